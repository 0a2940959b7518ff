"""A well set against the seismic at given times: its reflectivity, its window and the blind folds."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..data import Axis, Flags, Floats, Integers, ProfileSet, TimedWell
from ..data.units import MILLISECOND
from ..physics.upscaling import resample_log, well_reflectivity
from ..wavelets.matching import Match
from .correction import TimeCorrection
from .traces import WellTraces

FOLDS = 5
"""Of the cross-validation. More folds fit each on more data, and cost a search each."""
SHORTEST_WINDOW = 80 * MILLISECOND
"""Two or three periods: any log matches less."""
CREDIBLE_CORRELATION = 0.4
"""A stretch or a freer wavelet that predicts less than this blind is only fitting noise. Tuned."""
_FEWEST_SAMPLES = 3 * FOLDS
_LONGEST_BLOCK = 70 * MILLISECOND
"""Longer than a period, so that a left-out block cannot be interpolated from its sides, and under half the
stretch's knot spacing, so that no knot is left without data."""
_GUARD = 8 * MILLISECOND
"""About a quarter of a period, where band-limited noise first decorrelates."""
_LOG_END = 8 * MILLISECOND
"""Rock beyond the logs reflects into their ends."""


@dataclass(frozen=True)
class Folds:
    """Blocks of `length` seconds from `start`, dealt in turn to the folds that are left out of a fit."""

    start: float
    length: float

    @classmethod
    def over(cls, window: tuple[float, float]) -> "Folds":
        duration = window[1] - window[0]
        return cls(window[0], duration / (FOLDS * np.ceil(duration / (FOLDS * _LONGEST_BLOCK))) * (1 + 1e-9))

    def block(self, times: Floats) -> Integers:
        return np.floor((times - self.start) / self.length + 1e-9).astype(int)

    def held_out(self, times: Floats) -> Flags:
        """(fold, sample)."""
        return self.block(times) % FOLDS == np.arange(FOLDS)[:, None]

    def fitted(self, times: Floats) -> Flags:
        """(fold, sample). A guard beside each block is not fitted either, as near samples share noise."""
        guard = min(_GUARD, self.length / 4)
        return ~(self.held_out(times - guard) | self.held_out(times) | self.held_out(times + guard))


@dataclass(frozen=True, eq=False)
class Placement:
    """`reflectivity` is (profile, sample), with a wavelet's half length more at each end than the axis.

    `samples` is the tie window.
    """

    traces: WellTraces
    axis: Axis
    correction: TimeCorrection
    reflectivity: Floats
    samples: slice

    @property
    def times(self) -> Floats:
        return self.axis.values[self.samples]

    @property
    def window(self) -> tuple[float, float]:
        return float(self.times[0]), float(self.times[-1])

    @property
    def designs(self) -> Floats:
        """(profile, sample, wavelet sample): each profile's convolution matrix, over the whole axis."""
        count = self.reflectivity.shape[1] - self.axis.count + 1
        return sliding_window_view(self.reflectivity, count, axis=1)[..., ::-1]

    def stack_match(self) -> Match:
        traces, samples = self.traces, self.samples
        design = np.einsum("ps,psw->sw", traces.mix[:, samples], self.designs[:, samples])
        return Match(traces.stack[samples], design, traces.live[samples])

    def profile_match(self, index: int) -> Match:
        observed, live = self.traces.averaged[index, self.samples], self.traces.mix[index, self.samples] > 0
        return Match(observed, self.designs[index, self.samples], live)


def reflectivity_of(well: TimedWell, profiles: ProfileSet, margin: int = 0) -> Floats:
    """Zoeppritz reflectivity for each profile, on their axis with `margin` more samples at each end."""
    inner = profiles.axis
    axis = Axis(inner.start - margin * inner.step, inner.step, inner.count + 2 * margin, inner.domain)
    velocity = np.ones(axis.count)
    if any(profile.angle is not None for profile in profiles.profiles):
        velocity = np.exp(resample_log(well.along(axis.domain), np.log(well.p_velocity), axis))
    return np.stack(
        [well_reflectivity(well, axis, p.ray_parameter_in(velocity), p.mode) for p in profiles.profiles]
    )


def tie_window(
    logged: Floats, traces: WellTraces, profiles: ProfileSet, wanted: tuple[float, float] | None
) -> slice | None:
    """The logged and live part of the wanted window; None if that is too short to tie.

    With none wanted it is the inversion's window, or the whole axis if the logs miss that.
    """
    axis = profiles.axis
    for first, last in [wanted] if wanted else [profiles.window, (axis.start, axis.end)]:
        samples = axis.between(max(first, logged[0] + _LOG_END), min(last, logged[-1] - _LOG_END))
        live = samples.start + np.flatnonzero(traces.live[samples] & (traces.stack[samples] != 0))
        if len(live) >= max(SHORTEST_WINDOW / axis.step, _FEWEST_SAMPLES):
            return slice(int(live[0]), int(live[-1]) + 1)
    return None
