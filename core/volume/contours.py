"""Contours of a map."""

import math

import numpy as np
from scipy.ndimage import gaussian_filter

from ..data import Floats

_MOST_BINS = 300
"""Along a side. A larger map is thinned first."""
_SMOOTHING = 1.0
"""Bins, so that noise does not fray the lines."""
_ABOUT = 10


def round_levels(values: Floats, unit: float) -> Floats:
    """About ten, at steps of 1, 2 or 5 times a power of ten of `unit`."""
    known = values[np.isfinite(values)] / unit
    low, high = np.percentile(known, [0.5, 99.5]) if known.size else (0, 0)
    if high - low <= 1e-6 * abs(high):
        return np.empty(0)
    power = 10 ** math.floor(math.log10((high - low) / _ABOUT))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= 0.7 * (high - low) / _ABOUT)
    return unit * step * np.arange(math.ceil(low / step), math.floor(high / step) + 1)


def contours(values: Floats, levels: Floats) -> list[Floats]:
    """For each level, (2, point): the rows and columns of the ends of its segments, in pairs.

    Each square of four bins is cut into two triangles, which leaves no saddle to decide. NaN is a hole.
    """
    stride = math.ceil(max(values.shape) / _MOST_BINS)
    values = values[::stride, ::stride]
    known = np.isfinite(values)
    total, weight = (gaussian_filter(each, _SMOOTHING) for each in (np.where(known, values, 0), known * 1.0))
    points = np.array([*(stride * np.indices(values.shape)), total / np.where(known, weight, np.nan)])
    a, b, c, d = (
        each.reshape(3, -1)
        for each in (points[:, :-1, :-1], points[:, :-1, 1:], points[:, 1:, 1:], points[:, 1:, :-1])
    )
    triangles = np.concatenate([np.stack([a, b, c], axis=2), np.stack([a, c, d], axis=2)], axis=1)
    triangles = triangles[:, np.isfinite(triangles[2]).all(axis=1)]
    onward, found = np.roll(triangles, -1, axis=2), []
    for level in levels:
        cut = (triangles[2] < level) != (onward[2] < level)
        start, end = triangles[:, cut], onward[:, cut]
        found.append(start[:2] + (end[:2] - start[:2]) * (level - start[2]) / (end[2] - start[2]))
    return found
