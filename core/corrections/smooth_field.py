"""A smooth field from noisy measurements on a grid, which comes out as 0 where noise explains them.

The field is a Gaussian process u = s·G z, with G a Gaussian filter of unit power and z white. It minimises

    Σ precision · (u − measured)²  +  Σ z².

Its size s is not known beforehand, so it is set to the field's own RMS nearby and the fit repeated. It then
shrinks towards 0 unless the measurements vary by well over their error. The first axis runs along the line.
"""

from collections.abc import Sequence

import numpy as np

from ..data import Floats
from ..signals.banded import solve_damped
from ..signals.smoothing import gaussian_filter, gaussian_filter1d, gaussian_taps

_TOLERANCE, _MOST_STEPS = 1e-3, 100
"""Of the conjugate gradients. The field is far less certain than this."""
_SIZE_REACH = 4.0
"""The size is averaged along the line over this many of the field's own widths."""


def fit_field(precision: Floats, weighted: Floats, size: Floats, widths: Sequence[float]) -> Floats:
    """`weighted` is precision · measured, `size` is s, and `widths` are G's standard deviations in cells."""
    # The margins hold no data, so that the field may slope at the grid's edges.
    margins = [(int(2 * width) + 1,) * 2 for width in widths]
    inside = tuple(slice(margin, -margin) for margin, _ in margins)
    norm = np.prod(np.sqrt(2 * np.sqrt(np.pi) * np.array(widths)))
    held = np.pad(precision * (norm * size) ** 2, margins)

    def smooth(values: Floats) -> Floats:
        return gaussian_filter(values, widths, mode="constant", truncate=3)

    direction = residual = smooth(np.pad(norm * size * weighted, margins))
    if held.ndim == 1:
        # Along a line alone the equations are banded, and one direct solve is quicker than a few steps.
        white = solve_damped(gaussian_taps(widths[0], 3), held[None], residual[None], np.ones((1, len(held))))
        return norm * size * smooth(white[0].astype(float))[inside]
    field, first = np.zeros(held.shape), np.vdot(residual, residual)
    left = first
    for _ in range(_MOST_STEPS):
        if left <= _TOLERANCE**2 * first:
            break
        smoothed = smooth(direction)
        image = direction + smooth(held * smoothed)
        length = left / np.vdot(direction, image)
        field, residual = field + length * smoothed, residual - length * image
        before, left = left, np.vdot(residual, residual)
        direction = residual + left / before * direction
    return norm * size * field[inside]


def local_size(field: Floats, width: float) -> Floats:
    """The RMS about each place along the line, shaped to multiply the field."""
    power = np.mean(field**2, axis=tuple(range(1, field.ndim)), keepdims=True)
    return np.sqrt(gaussian_filter1d(power, _SIZE_REACH * width, axis=0))


def share_kept(size: Floats, limits: tuple[float, float]) -> Floats:
    """0 for a field that rock could have caused, 1 for one that it could not, and linear between."""
    return np.interp(size, limits, (0.0, 1.0))
