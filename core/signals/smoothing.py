"""Running means and medians, with the arguments and results of `scipy.ndimage`, at several times its speed.

Sums have the precision of their values, where scipy's are always double.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import prod
from typing import Any, Literal

import numpy as np

from ..compiled import kernel, subroutine
from ..compiled.lanes import LANES, greatest, least, rows, where_less
from ..data import Floats, Integers

Ends = Literal["reflect", "mirror", "nearest", "constant"]

_PADDING: dict[Ends, Any] = {"reflect": "symmetric", "mirror": "reflect", "nearest": "edge"}
_STRIDE = 4 * LANES
"""Numbers summed at once: enough to hide the wait for each sum."""


@lru_cache(maxsize=256)
def _sources(count: int, size: int, mode: Ends) -> Integers:
    """The sample that stands at each place of a padded series; −1 for a zero."""
    samples, widths = np.arange(count), (size // 2, (size - 1) // 2)
    return np.pad(samples, widths, _PADDING[mode]) if mode in _PADDING else np.pad(samples + 1, widths) - 1


def _filtered(values: Floats, taps: Floats, axis: int, mode: Ends, median: bool = False) -> Floats:
    values = np.ascontiguousarray(values, np.result_type(values, np.float32))
    if not values.size:
        return values.copy()
    real, count = np.finfo(values.dtype).dtype, values.shape[axis]
    series = values.view(real).reshape(prod(values.shape[:axis]), count, -1)
    sources, inner = _sources(count, len(taps), mode), series.shape[2]
    padded, result = np.zeros(len(sources) * inner + _STRIDE, real), np.empty(series.size + _STRIDE, real)
    if median:
        _median(series, sources, np.empty((len(taps) + 1, LANES), real), padded, result)
    else:
        _correlate(series, sources, np.ascontiguousarray(taps, real), padded, result)
    return result[: series.size].view(values.dtype).reshape(values.shape)


@subroutine
def _pad(series: Floats, outer: int, sources: Integers, padded: Floats) -> None:
    (_, count, inner), before = series.shape, (len(sources) - series.shape[1] + 1) // 2
    whole = count * inner // LANES
    for row in range(whole):
        rows(padded, before * inner)[row] = rows(series, outer)[row]
    copied = whole * LANES // inner
    for step in range(len(sources) - copied):
        place = step if step < before else step + copied
        for column in range(inner if sources[place] >= 0 else 0):
            padded[np.uint64(place * inner + column)] = series[outer, sources[place], column]


@kernel()
def _correlate(series: Floats, sources: Integers, taps: Floats, padded: Floats, result: Floats) -> None:
    """`series` is (outer, sample, inner). Each writes beyond its end, and the next one over that."""
    inner, size = series.shape[2], series.shape[1] * series.shape[2]
    for outer in range(len(series)):
        _pad(series, outer, sources, padded)
        for first in range(0, size, _STRIDE):
            x, tap = rows(padded, first), taps[0]
            a, b, c, d = x[0] * tap, x[1] * tap, x[2] * tap, x[3] * tap
            for lag in range(1, len(taps)):
                x, tap = rows(padded, first + lag * inner), taps[lag]
                a, b, c, d = a + x[0] * tap, b + x[1] * tap, c + x[2] * tap, d + x[3] * tap
            y = rows(result, outer * size + first)
            y[0], y[1], y[2], y[3] = a, b, c, d


@kernel()
def _median(series: Floats, sources: Integers, work: Floats, padded: Floats, result: Floats) -> None:
    """`work` holds a window in order. At each step one value leaves it and one joins, with no branch."""
    (_, count, inner), size, ordered = series.shape, len(work) - 1, rows(work)
    for outer in range(len(series)):
        _pad(series, outer, sources, padded)
        for first in range(0, inner, LANES):
            for rank in range(size + 1):
                ordered[rank] = np.inf
            for place in range(len(sources)):
                joining, top = rows(padded, first + place * inner)[0], place + 1 - size
                leaving = rows(padded, first + (top - 1) * inner)[0] if top > 0 else ordered[size]
                below = least(ordered[size], -np.inf)
                for rank in range(size):
                    kept = where_less(ordered[rank], leaving, ordered[rank], ordered[rank + 1])
                    ordered[rank], below = greatest(below, least(kept, joining)), kept
                if top >= 0:
                    rows(result, (outer * count + top) * inner + first)[0] = ordered[size // 2]


def correlate1d(values: Floats, taps: Floats, axis: int = -1, mode: Ends = "reflect") -> Floats:
    return _filtered(values, taps, axis, mode)


def uniform_filter1d(values: Floats, size: int, axis: int = -1, mode: Ends = "reflect") -> Floats:
    return _filtered(values, np.full(size, 1 / size), axis, mode)


@lru_cache(maxsize=256)
def gaussian_taps(sigma: float, truncate: float) -> Floats:
    radius = int(truncate * sigma + 0.5)
    taps = np.exp(-0.5 * (np.arange(-radius, radius + 1) / sigma) ** 2) if radius else np.ones(1)
    return taps / taps.sum()


def gaussian_filter1d(
    values: Floats, sigma: float, axis: int = -1, mode: Ends = "reflect", truncate: float = 4.0
) -> Floats:
    return _filtered(values, gaussian_taps(float(sigma), truncate), axis, mode)


def gaussian_filter(
    values: Floats, sigmas: Sequence[float], mode: Ends = "reflect", truncate: float = 4.0
) -> Floats:
    for axis, sigma in enumerate(sigmas):
        values = gaussian_filter1d(values, sigma, axis, mode, truncate)
    return values


def median_filter1d(values: Floats, size: int, axis: int = -1, mode: Ends = "reflect") -> Floats:
    return _filtered(values, np.empty(size), axis, mode, median=True)
