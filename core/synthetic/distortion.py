"""A recipe's flaws as they fall on one mode: shifts, gains and filters that vary with place and time.

Shifts and gains are functions of x and y, so the lines of a 3D survey share them.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..data import Axis, Floats, Mode, Numbers
from .rays import shoot
from .recipe import Recipe
from .rocks import shale, trend_depth

_WAVES = 24
_LATERAL_LENGTH = 500.0
"""Metres over which moveout and gain keep their value: the correlation falls to 0.6 there."""
_RECORD_SHARE = 0.15
"""The same in time, as a share of the record."""
_OFFSET_SHARE = 0.4
_STATIC_POSITIONS = 2.0
_TREND_LAYERS = 160


def _random_field(seed: list[int], lengths: list[float], grid: list[Numbers]) -> Callable[..., Floats]:
    """A sum of cosines with a Gaussian correlation of these `lengths`, of mean 0 and RMS 1 on the `grid`."""
    random = np.random.default_rng(seed)
    wavenumbers = random.standard_normal((_WAVES, len(lengths))) / lengths
    phases = random.uniform(0, 2 * np.pi, _WAVES)

    def raw(*place: Numbers) -> Floats:
        angles = sum(np.multiply.outer(along, k) for along, k in zip(place, wavenumbers.T, strict=True))
        return np.cos(angles + phases).sum(axis=-1)

    sample = raw(*grid)
    return lambda *place: (raw(*place) - sample.mean()) / (sample.std() or 1.0)


def absorption(frequencies: Floats, loss_time: Floats, reference: float) -> Floats:
    """exp(−πf·t* + 2if·t*·ln(f/f₀)): constant Q, with t* = ∫dt/Q, and no delay at the frequency f₀."""
    dispersion = 2j * np.log(np.maximum(frequencies, 1e-6) / reference)
    return np.exp(frequencies * loss_time * (dispersion - np.pi))


@dataclass(frozen=True, eq=False)
class Distortion:
    """For the gathers at the points (`x`, `y`), in metres, whose record is `axis`."""

    recipe: Recipe
    mode: Mode
    axis: Axis
    x: Floats
    y: Floats

    @property
    def frequency(self) -> float:
        return self.recipe.pp_frequency if self.mode is Mode.PP else self.recipe.ps_frequency

    @property
    def phase(self) -> float:
        return self.recipe.pp_phase if self.mode is Mode.PP else self.recipe.ps_phase

    def statics(self) -> Floats:
        """Seconds, for each gather."""
        size = self.recipe.flaws.ps_statics if self.mode is Mode.PS else 0.0
        return size * self._along_line(0, _STATIC_POSITIONS * self.recipe.spacing)

    def residual_moveout(self, times: Floats) -> Floats:
        """(gather, offset, event): the delay of events whose zero-offset `times` are (gather, event)."""
        flaws, offsets = self.recipe.flaws, np.array(self.recipe.offsets)
        lengths = [_LATERAL_LENGTH, _LATERAL_LENGTH, _RECORD_SHARE]
        field = _random_field(self._seed(1), lengths, [self._line()[:, None], 0.0, np.linspace(0, 1, 32)])
        knots = np.linspace(-0.5, 1.5, 200)
        curves = field(self.x[:, None], self.y[:, None], knots)
        far = np.array(
            [np.interp(at, knots, own) for at, own in zip(self._share(times), curves, strict=True)]
        )
        size = flaws.pp_moveout if self.mode is Mode.PP else flaws.ps_moveout
        return size * far[:, None] * (offsets[:, None] / (offsets[-1] or 1.0)) ** 2

    def gain(self) -> Floats:
        """(gather, offset, sample)."""
        flaws, offsets = self.recipe.flaws, np.array(self.recipe.offsets)
        times, spread = self._share(self.axis.values), offsets / (offsets[-1] or 1.0)
        return np.exp(
            flaws.time_gain * _random_field(self._seed(2), [_RECORD_SHARE], [times])(times)
            + flaws.offset_gain * _random_field(self._seed(3), [_OFFSET_SHARE], [spread])(spread)[:, None]
            + flaws.lateral_gain * self._along_line(4, _LATERAL_LENGTH)[:, None, None]
        )

    def cloud(self, frequencies: Floats) -> Floats:
        """(gather, frequency): the filter of the shallow gas. It is half as strong at the cloud's edge."""
        flaws, length = self.recipe.flaws, self.recipe.length
        if self.mode is Mode.PS or not flaws.cloud_width:
            return np.ones((len(self.x), 1))
        radius = np.hypot(self.x / length - flaws.cloud_centre, self.y / length) / (flaws.cloud_width / 2)
        loss_time = -math.log1p(-flaws.cloud_loss) / (np.pi * self.frequency) * np.exp2(-(radius**4))
        return absorption(frequencies, loss_time[:, None], self.frequency)

    def uncorrected(self, times: Floats) -> Floats:
        """Where `times`, (..., offset, event), lay before the moveout correction stretched them."""
        vertical, slant, _ = self._trend()
        moveouts = self.recipe.flaws.stretch * (slant - vertical)
        delays = [np.interp(times[..., index, :], vertical, own) for index, own in enumerate(moveouts)]
        return times + np.stack(delays, axis=-2)

    def loss_times(self) -> Floats:
        """(offset, sample): t*, less that of a vertical ray to the middle of the record."""
        vertical, _, losses = self._trend()
        middle = np.interp((self.axis.start + self.axis.end) / 2, vertical, losses[0])
        return np.array([np.interp(self.axis.values, vertical, own) for own in losses[1:]]) - middle

    def _trend(self) -> tuple[Floats, Floats, Floats]:
        """For reflectors in average shale: vertical time, time at each offset, and t* at 0 and each offset.

        A ray's time is p·x + Σ h·(q_down + q_up), with q the vertical slowness.
        """
        flaws, offsets = self.recipe.flaws, np.array([0.0, *self.recipe.offsets])
        depth = np.linspace(0, trend_depth(self.recipe.axis.end + 1.0), _TREND_LAYERS + 1)
        rock, thickness = shale((depth[1:] + depth[:-1]) / 2), np.diff(depth)
        down = np.asarray(rock.p_velocity), flaws.p_quality
        up = down if self.mode is Mode.PP else (np.asarray(rock.s_velocity), flaws.s_quality)
        rays = shoot(thickness, down[0][None], up[0][None], offsets)[0]
        times, losses = rays * offsets[:, None], np.zeros(rays.shape)
        for velocity, quality in (down, up):
            cosine = np.sqrt(np.maximum(1 - (rays[..., None] * velocity) ** 2, 0.01))
            above = np.tri(_TREND_LAYERS) * thickness / velocity
            times, losses = times + np.sum(above * cosine, 2), losses + np.sum(above / cosine, 2) / quality
        return times[0], times[1:], losses

    def _seed(self, flaw: int) -> list[int]:
        return [self.recipe.seed, 3, list(Mode).index(self.mode), flaw]

    def _line(self) -> Floats:
        return self.recipe.spacing * np.arange(self.recipe.positions)

    def _share(self, times: Floats) -> Floats:
        return (times - self.axis.start) / (self.axis.end - self.axis.start)

    def _along_line(self, flaw: int, length: float) -> Floats:
        return _random_field(self._seed(flaw), [length, length], [self._line(), 0.0])(self.x, self.y)
