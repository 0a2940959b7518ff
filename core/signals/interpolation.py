"""Reading, integrating and choosing among regular samples. Places are fractional indices."""

from typing import TypeVar

import numpy as np
from numpy.typing import DTypeLike
from scipy.ndimage import spline_filter1d

from ..compiled import kernel
from ..data import Floats, Integers

_Value = TypeVar("_Value", float, Floats)


def sample_rows(values: Floats, places: Floats) -> Floats:
    """Each row of `values` at its own row of fractional indices, linearly; the ends are held."""
    kind = np.result_type(values, places, np.float32)
    result = np.empty((np.broadcast_shapes(len(values), len(places))[0], places.shape[1]), kind)
    _read_linearly(_writable(values, kind), _writable(places, np.finfo(kind).dtype), result)
    return result


def _writable(values: Floats, kind: DTypeLike) -> Floats:
    """Each layout of an array, and a read-only one, would have its kernel compiled again."""
    return np.require(values, kind, ["C", "W", "E"])


@kernel()
def _read_linearly(values: Floats, places: Floats, result: Floats) -> None:
    last = values.shape[1] - 1
    for row in range(len(result)):
        source, wanted = min(row, len(values) - 1), min(row, len(places) - 1)
        for column in range(result.shape[1]):
            place = places[wanted, column]
            if 0 <= place < last:
                below = np.uint64(np.int64(place))
                first, second = values[source, below], values[source, below + np.uint64(1)]
                result[row, column] = first + (place - np.floor(place)) * (second - first)
            else:
                result[row, column] = values[source, 0 if place < 0 else last] if place == place else np.nan


def integrated(values: Floats, along: Floats) -> Floats:
    """The running integral over `along` from its first entry, by the trapezoid rule on the last axis."""
    steps = np.diff(along) * (values[..., 1:] + values[..., :-1]) / 2
    return np.concatenate([np.zeros((*steps.shape[:-1], 1)), np.cumsum(steps, axis=-1)], axis=-1)


class RowReader:
    """Reads rows of `count` samples, each at its own row of `places`; the ends are held."""

    def __init__(self, places: Floats, count: int, precision: DTypeLike = np.float32) -> None:
        places = np.clip(places, 0, count - 1)
        above = places.astype(np.intp)
        self._index = above + (count + 3) * np.arange(len(places))[:, None]
        self._after = (places - above).astype(precision)

    def spline(self, values: Floats) -> Floats:
        """By cubic spline."""
        knots = self._padded(spline_filter1d(values, axis=1).astype(self._after.dtype))
        result = np.empty(self._index.shape, knots.dtype)
        _read_spline(knots, self._index.ravel(), self._after.ravel(), result.ravel())
        return result

    def least(self, values: Floats) -> Floats:
        """The smaller of the two samples round each place."""
        padded = self._padded(values)
        return np.minimum(padded[1:].take(self._index), padded[2:].take(self._index))

    @staticmethod
    def _padded(values: Floats) -> Floats:
        return np.pad(values, ((0, 0), (1, 2)), mode="reflect").ravel()


@kernel(boundscheck=True)
def _read_spline(knots: Floats, index: Integers, after: Floats, result: Floats) -> None:
    for k in range(len(result)):
        late, early, first = after[k], 1.0 - after[k], index[k]
        result[k] = (
            knots[first] * early * early * early
            + knots[first + 1] * (4 + 3 * late * late * (late - 2))
            + knots[first + 2] * (4 + 3 * early * early * (early - 2))
            + knots[first + 3] * late * late * late
        ) * (1 / 6)


def peak_offset(before: _Value, peak: _Value, after: _Value) -> _Value:
    """From the middle of three samples to the vertex of their parabola. They must not lie on a line."""
    return (before - after) / (2 * (before - 2 * peak + after))


def nearest_ascending(rows: Floats) -> Floats:
    """The mean of the nearest rows above and below that never fall. It differs only around a fall."""
    above = np.maximum.accumulate(rows, axis=1)
    below = np.minimum.accumulate(rows[:, ::-1], axis=1)[:, ::-1]
    return (above + below) / 2


def spread_indices(count: int, most: int) -> Integers:
    """At most so many of `range(count)`, evenly spread from the first to the last."""
    return np.unique(np.linspace(0, count - 1, most).astype(np.intp))


def spline_rows(values: Floats, places: Floats) -> Floats:
    """Each row at its own fractional indices, by cubic spline; the ends are held."""
    return RowReader(places, values.shape[1]).spline(values)
