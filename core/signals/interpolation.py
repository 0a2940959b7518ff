"""Reading, integrating and choosing among regular samples. Places are fractional indices."""

from typing import TypeVar

import numpy as np
from numpy.typing import DTypeLike
from scipy.ndimage import spline_filter1d

from ..data import Floats, Integers

_Value = TypeVar("_Value", float, Floats)


def sample_rows(values: Floats, places: Floats) -> Floats:
    """Each row of `values` at its own row of fractional indices, linearly; the ends are held."""
    last = values.shape[1] - 1
    places = np.clip(places, 0, last)
    whole = np.floor(places)
    below = whole.astype(np.intp)
    first = np.take_along_axis(values, below, axis=1)
    return first + (places - whole) * (np.take_along_axis(values, np.minimum(below + 1, last), 1) - first)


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
        index, after, before = self._index, self._after, 1 - self._after
        knots = self._padded(spline_filter1d(values, axis=1).astype(after.dtype))
        after_squared, before_squared = after * after, before * before
        return (
            knots.take(index) * (before_squared * before)
            + knots[1:].take(index) * (4 + 3 * after_squared * (after - 2))
            + knots[2:].take(index) * (4 + 3 * before_squared * (before - 2))
            + knots[3:].take(index) * (after_squared * after)
        ) / 6

    def least(self, values: Floats) -> Floats:
        """The smaller of the two samples round each place."""
        padded = self._padded(values)
        return np.minimum(padded[1:].take(self._index), padded[2:].take(self._index))

    @staticmethod
    def _padded(values: Floats) -> Floats:
        return np.pad(values, ((0, 0), (1, 2)), mode="reflect").ravel()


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
