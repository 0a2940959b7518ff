"""Ray-parameter gathers by mapping each sample along its local slope (Lu 1.5.2).

In flat layers the slope dt/dx of a reflection is its ray parameter. No sum alters the amplitudes.
Lu's formula for the slope is printed upside down. Under a dip γ the slope is p cos γ.
"""

import numpy as np
from scipy.ndimage import gaussian_filter

from ..data import Floats, Gather
from ..gathers.profiles import on_ray_parameters
from .moveout import Moveout

_ITERATIONS = 5
_TIME_SMOOTHING = 0.04
_TRACE_SMOOTHING = 0.1
"""As a share of the fold."""
_LARGEST_SHIFT = 2.0
"""Samples from trace to trace, beyond which the three-point filter fails."""


def plane_wave_slopes(gather: Gather) -> Floats:
    """dt/dx (s/m) at each sample, by plane-wave destruction (Fomel 2002).

    A shift of σ samples to the next trace is undone by the all-pass filter B(Z)/B(1/Z), where B has the taps
    (1 − σ)(2 − σ)/12, (2 + σ)(2 − σ)/6 and (1 + σ)(2 + σ)/12. Gauss–Newton steps, smoothed over time and
    offset, find the σ that leaves least. Events must move by under two samples a trace.
    """
    values, live, places = gather.values.astype(float), gather.live, gather.coordinates
    if len(places) < 2:
        return np.zeros(values.shape)
    padded, gaps = np.pad(values, ((0, 0), (1, 1)), mode="edge"), np.diff(places)[:, None]
    early, level, late = (
        padded[1:, :-2] - padded[:-1, 2:],
        np.diff(values, axis=0),
        padded[1:, 2:] - padded[:-1, :-2],
    )
    used, limit = live[1:] & live[:-1], _LARGEST_SHIFT / (gaps.mean() or 1)
    smoothing = (_TRACE_SMOOTHING * len(places), _TIME_SMOOTHING / gather.axis.step)
    slopes = np.zeros(level.shape)
    for _ in range(_ITERATIONS):
        shift = slopes * gaps
        left = (
            (1 - shift) * (2 - shift) * early + 2 * (4 - shift**2) * level + (1 + shift) * (2 + shift) * late
        )
        rate = ((2 * shift - 3) * early - 4 * shift * level + (2 * shift + 3) * late) * gaps * used
        weight = gaussian_filter(rate**2, smoothing)
        wanted = gaussian_filter(rate * (rate * slopes - left), smoothing)
        slopes = np.clip(wanted / (weight + 1e-3 * weight.mean() + 1e-300), -limit, limit)
    both_sides = np.pad(slopes, ((1, 1), (0, 0)), mode="edge")
    return (both_sides[1:] + both_sides[:-1]) / 2 * gather.axis.step


def measured_ray_parameters(flat: Gather, moveout: Moveout) -> Floats:
    """The slope that each sample had before its moveout was corrected, as (trace, sample).

    Recorded slopes are usually aliased. So the slope that is left after correction is measured, and the
    moveout's own is added back: p = ∂t/∂x + (∂t/∂t₀) dt₀/dx. An error in the velocities cancels.
    """
    offsets = flat.coordinates
    return moveout.slopes(offsets) + moveout.compression(offsets) * plane_wave_slopes(flat)


def slope_mapped(flat: Gather, moveout: Moveout, ray_parameters: Floats) -> Gather:
    """A corrected gather on these ray parameters, by interpolation between its live traces at each time."""
    return on_ray_parameters(flat, measured_ray_parameters(flat, moveout), ray_parameters)
