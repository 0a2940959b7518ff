"""Gathers that hold every internal multiple, conversion and transmission loss of flat elastic layers.

Kennett's plane-wave response R(p, ω) of the cells is summed into that of a point source,

    u(x, ω) = −iω ∫ R(p, ω) exp(−iωτ(p)) J(ωpx) p dp

with J = J₀ for PP and −iJ₁ for PS. τ is the intercept time through the overburden, which is smooth and
reflects nothing. The traces are then processed with smoothed velocities, as a processor's are: moveout is
removed, with its stretch, and the spreading √((x/p)·dx/dp) restored, so a lone weak reflector has the
amplitude of its coefficient. There is no free surface, absorption, or directivity of source and receiver.
"""

import math

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.special import j0, j1

from ..data import Floats, Mode
from ..progress import checkpoint
from ..reservoir.kennett import Propagation, layered_response
from .distortion import Distortion
from .earth import Columns
from .gathers import muted, overburden, ricker_spectrum

_ELASTIC = Propagation(math.inf, math.inf, 0.0)
_HIGHEST = 2.8
"""In peak frequencies, where Ricker's spectrum has fallen to 1%."""
_PERIOD = 2.0
"""Of the Fourier sum, over the PS time that the cells span. Later echoes wrap round."""
_WIDEST_SINE = 0.95
"""At the base of the overburden. A narrower sum leaves events of its own at near offsets."""
_TAPERED_SHARE = 0.2
_LEAST_COSINE = 0.2
_VELOCITY_SMOOTHING = 50.0
"""Metres: the standard deviation of the Gaussian that turns the rock into a processor's velocities."""


class _Rays:
    """A fan through smoothed velocities. Arrays are (ray, cell edge), for a reflection at that edge."""

    def __init__(self, columns: Columns, index: int, mode: Mode, fan: Floats) -> None:
        above, cell = overburden(columns.edges[0]), np.diff(columns.edges)
        thickness, up = np.append(np.diff(above.depth), cell), 0 if mode is Mode.PP else 1
        sums = np.zeros((3, len(fan), len(thickness)))
        for leg in (0, up):
            smooth = gaussian_filter1d(
                1 / np.asarray(columns.rock[leg])[index], _VELOCITY_SMOOTHING / cell[0]
            )
            slowness = np.append(1 / (above.p_velocity, above.s_velocity)[leg], smooth)
            vertical = np.sqrt(np.maximum(slowness**2 - fan[:, None] ** 2, (_LEAST_COSINE * slowness) ** 2))
            sums += np.cumsum(
                thickness * np.array([vertical, 1 / vertical, slowness**2 / vertical**3]), axis=2
            )
        self.fan = fan
        self.intercept, offset_over_p, offset_slope = sums[..., -len(columns.edges) :]
        self.offset, self.spreading = fan[:, None] * offset_over_p, np.sqrt(offset_over_p * offset_slope)

    def corrections(self, offsets: Floats, times: Floats) -> Floats:
        """(2, offset, sample): the travel time and the spreading of primaries with these vertical times."""
        found = []
        for reached, intercept, spreading in zip(
            self.offset.T, self.intercept.T, self.spreading.T, strict=True
        ):
            p, tau, size = (np.interp(offsets, reached, each) for each in (self.fan, intercept, spreading))
            found.append([tau + p * offsets, size])
        return np.apply_along_axis(
            lambda each: np.interp(times, self.intercept[0], each), 2, np.stack(found, -1)
        )


def _ray_parameters(columns: Columns, index: int, far: float, highest: float) -> Floats:
    """From 0, so closely that the sum's first alias, at the offset 1/(f·Δp), lies beyond every arrival."""
    widest = _WIDEST_SINE / overburden(columns.edges[0]).p_velocity[-1]
    reach = far + _Rays(columns, index, Mode.PP, np.array([widest])).offset[0, -1]
    return np.linspace(0, widest, math.ceil(widest * highest * reach))


def _gather(response: Floats, rays: _Rays, frequencies: Floats, setting: Distortion) -> Floats:
    """(offset, sample), from the `response` (ray, frequency) at the top of the cells."""
    fan, omega, offsets = rays.fan, 2 * np.pi * frequencies, np.array(setting.recipe.offsets)
    taper = np.sin(np.pi / 2 * np.minimum((1 - fan / fan[-1]) / _TAPERED_SHARE, 1)) ** 2
    weights = fan * fan[1] * taper
    # The end correction of the trapezoid rule: without it the ray at p = 0 is an event of its own.
    weights[0] = fan[1] ** 2 / 12
    waves = -1j * omega * response * np.exp(-1j * omega * rays.intercept[:, :1]) * weights[:, None]
    wavelet, traces = ricker_spectrum(frequencies, setting.frequency, setting.phase), []
    for offset, times, spreading in zip(
        offsets, *rays.corrections(offsets, setting.axis.values), strict=True
    ):
        argument = np.outer(fan, omega * offset)
        spectrum = wavelet * np.sum(
            waves * (j0(argument) if setting.mode is Mode.PP else -1j * j1(argument)), 0
        )
        traces.append(
            2 * frequencies[0] * spreading * np.real(np.exp(1j * np.outer(times, omega)) @ spectrum)
        )
    return np.array(traces)


def full_waveform_gathers(columns: Columns, modes: tuple[Distortion, Distortion]) -> list[Floats]:
    """PP and PS, each (column, offset, sample) without noise and NaN where muted. Flaws are not applied."""
    highest, far = _HIGHEST * max(each.frequency for each in modes), modes[0].recipe.offsets[-1]
    cells = np.stack(np.broadcast_arrays(*columns.rock, np.diff(columns.edges)), axis=-1)
    gathers: list[list[Floats]] = [[], []]
    for index, model in enumerate(cells):
        checkpoint()
        spacing = 1 / (_PERIOD * np.sum(model[:, 3] * (1 / model[:, 0] + 1 / model[:, 1])))
        frequencies = spacing * np.arange(1, math.ceil(highest / spacing) + 1)
        fan = _ray_parameters(columns, index, far, highest)
        responses = layered_response(model[None], fan, spacing, len(frequencies), _ELASTIC)[0]
        for found, response, own in zip(gathers, np.moveaxis(responses, -1, 0), modes, strict=True):
            found.append(_gather(response, _Rays(columns, index, own.mode, fan), frequencies, own))
    return [muted(np.array(found), columns, own) for found, own in zip(gathers, modes, strict=True)]
