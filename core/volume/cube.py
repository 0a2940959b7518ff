"""A stacked survey thinned to fit in memory, and the maps that are cut from it."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..data import Axis, Floats, Geometry, Section
from ..progress import checkpoint
from ..signals.interpolation import sample_rows
from .grid import Grid

_MOST_SAMPLES, _MOST_BYTES_READ, _BYTES_AT_ONCE = 2**24, 2**30, 2**25


@dataclass(frozen=True, eq=False)
class Cube:
    """`values` is (row, column, sample) for every `stride`-th row and column of `grid`; NaN without data.

    Maps have the grid's whole shape: a bin that was not read takes the value of the one that stands for it.
    """

    values: Floats
    axis: Axis
    grid: Grid
    stride: int

    def at(self, times: Floats | float, nearest: bool = False) -> Floats:
        """At one time, or at a time for each bin of the grid. `nearest` does not interpolate."""
        wanted = np.broadcast_to(times, self.grid.shape)[:: self.stride, :: self.stride].reshape(-1, 1)
        places = np.round((wanted - self.axis.start) / self.axis.step, 6)
        inside = (places >= 0) & (places <= self.axis.count - 1)
        places, traces = np.where(inside, places, 0), self.values.reshape(-1, self.axis.count)
        found, between = (
            np.take_along_axis(traces, np.rint(places).astype(int), 1),
            sample_rows(traces, places),
        )
        found = np.where(np.isnan(between) | nearest, found, between)
        return self._on_grid(np.where(inside, found, np.nan).reshape(self.values.shape[:2]))

    def over(self, limits: Floats | None, values: Floats | None = None) -> tuple[Floats, Floats]:
        """The integral over time of the cube, or of other `values` of its shape; and the time with data.

        `limits` is (2, row, column), for the grid; None is all times. A sample counts by its part inside.
        """
        values, step = self.values if values is None else values, self.axis.step
        if limits is None:
            limits = np.broadcast_to(np.array([-np.inf, np.inf])[:, None, None], (2, *self.grid.shape))
        sums = np.zeros((2, *self.values.shape[:2]))
        for row, (top, base) in enumerate(limits[:, :: self.stride, :: self.stride, None].swapaxes(0, 1)):
            inside = np.minimum(base, self.axis.values + step / 2) - np.maximum(
                top, self.axis.values - step / 2
            )
            inside = np.where((inside > 0) & np.isfinite(self.values[row]), inside, 0)
            sums[:, row] = np.sum(inside * np.nan_to_num(values[row]), axis=1), inside.sum(axis=1)
        total, duration = (self._on_grid(np.where(sums[1] > 0, each, np.nan)) for each in sums)
        return total, duration

    def _on_grid(self, values: Floats) -> Floats:
        rows, columns = (
            np.minimum((np.arange(size) + self.stride // 2) // self.stride, count - 1)
            for size, count in zip(self.grid.shape, values.shape, strict=True)
        )
        return np.where(self.grid.present, values[np.ix_(rows, columns)], np.nan)


def read_cube(grid: Grid, stack_of: Callable[[Geometry], Section], bytes_a_bin: float) -> Cube:
    """From as many bins as a gigabyte of reading, and 64 MB of memory, allow."""
    rows, columns = np.nonzero(grid.present)
    axis = stack_of(grid.geometry((rows[:1], columns[:1]))).axis
    excess = max(grid.present.size * axis.count / _MOST_SAMPLES, len(rows) * bytes_a_bin / _MOST_BYTES_READ)
    stride = math.ceil(math.sqrt(excess))
    present = grid.present[::stride, ::stride]
    values = np.full((*present.shape, axis.count), np.nan, np.float32)
    (rows, columns), size = np.nonzero(present), max(int(_BYTES_AT_ONCE / bytes_a_bin), 1)
    for first in range(0, len(rows), size):
        checkpoint(first / len(rows))
        cells = rows[first : first + size], columns[first : first + size]
        stack = stack_of(grid.geometry((stride * cells[0], stride * cells[1])))
        values[cells] = np.where(stack.live, stack.values, np.nan)
    return Cube(values, axis, grid, stride)
