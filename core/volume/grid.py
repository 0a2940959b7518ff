"""The bins of a 3D survey: which hold seismic, and where they lie."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..data import Flags, Floats, Geometry, Integers
from ..errors import InputError

Cells = tuple[Integers, Integers]
"""Rows and columns of a grid."""

_MOST_BINS = 10**8
_FITTED_BINS = 10_000
WELL_STRIP, _LONE_STRIP = 25, 100
"""Traces on either side of a well, and of the survey's middle if it has no well."""


class Direction(Enum):
    INLINE = "Inline"
    CROSSLINE = "Crossline"

    @property
    def other(self) -> "Direction":
        return Direction.CROSSLINE if self is Direction.INLINE else Direction.INLINE


@dataclass(frozen=True, eq=False)
class Grid:
    """A row for each inline and a column for each crossline, evenly numbered, missing lines included.

    `present` marks the bins with seismic. `frame` is (3, 2): X and Y (m) of the first bin, and their change
    for a row and for a column. It is None without coordinates.
    """

    inlines: Integers
    crosslines: Integers
    present: Flags
    frame: Floats | None

    @classmethod
    def of_bins(cls, inlines: Integers, crosslines: Integers, x: Floats, y: Floats) -> "Grid":
        """From the numbers and coordinates (NaN where unknown) of the bins that hold seismic."""
        (all_inlines, rows), (all_crosslines, columns) = _evenly(inlines), _evenly(crosslines)
        if len(all_inlines) * len(all_crosslines) > _MOST_BINS:
            raise InputError(
                f"inlines {inlines.min()} to {inlines.max()} and crosslines {crosslines.min()} to "
                f"{crosslines.max()} are no credible grid; set inline_byte and crossline_byte"
            )
        present = np.zeros((len(all_inlines), len(all_crosslines)), bool)
        present[rows, columns] = True
        return cls(np.array(all_inlines), np.array(all_crosslines), present, _frame(rows, columns, x, y))

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.inlines), len(self.crosslines)

    @property
    def bin_size(self) -> Floats:
        """The distances between inlines and between crosslines: metres, or 1 without coordinates."""
        return np.ones(2) if self.frame is None else np.hypot(*self.frame[1:].T)

    def numbers(self, direction: Direction) -> Integers:
        """The lines that hold any seismic."""
        if direction is Direction.INLINE:
            return self.inlines[self.present.any(axis=1)]
        return self.crosslines[self.present.any(axis=0)]

    def nearest_line(self, direction: Direction, number: float | None) -> int:
        """The middle line for None."""
        numbers, every = self.numbers(direction), self._every(direction)
        return int(numbers[np.abs(numbers - (every[len(every) // 2] if number is None else number)).argmin()])

    def line_beside(self, direction: Direction, number: int, steps: int) -> int | None:
        """The line so many rows or columns on, if it holds seismic."""
        every = self._every(direction)
        index = int(np.searchsorted(every, number)) + steps
        return (
            int(every[index]) if 0 <= index < len(every) and every[index] in self.numbers(direction) else None
        )

    def _every(self, direction: Direction) -> Integers:
        return self.inlines if direction is Direction.INLINE else self.crosslines

    def cells_of(self, direction: Direction, number: int, span: tuple[int, int] | None = None) -> Cells:
        """A line's bins with seismic, ascending; with `span`, only from one trace number to another."""
        by_row = direction is Direction.INLINE
        own, along = self._every(direction), self._every(direction.other)
        index = int(np.searchsorted(own, number))
        wanted = self.present[index] if by_row else self.present[:, index]
        places = np.flatnonzero(wanted if span is None else wanted & (along >= span[0]) & (along <= span[1]))
        fixed = np.full(len(places), index)
        return (fixed, places) if by_row else (places, fixed)

    def cells_around(self, wells: Sequence[tuple[int, int]]) -> Cells:
        """A strip of inline through each of these bins, each bin once."""
        reach = WELL_STRIP if wells else _LONE_STRIP
        if not wells:
            rows, columns = self.cells_of(Direction.INLINE, self.nearest_line(Direction.INLINE, None))
            wells = [(int(rows[0]), int(columns[len(columns) // 2]))]
        chosen = np.zeros(self.shape, bool)
        for row, column in wells:
            chosen[row, max(column - reach, 0) : column + reach + 1] = True
        rows, columns = np.nonzero(chosen & self.present)
        return rows, columns

    def cells_at(self, inlines: Floats | Integers, crosslines: Floats | Integers) -> tuple[Floats, Floats]:
        """Fractional rows and columns, which may lie outside the grid."""
        rows, columns = (
            (numbers - own[0]) / (own[1] - own[0] if len(own) > 1 else 1)
            for numbers, own in ((inlines, self.inlines), (crosslines, self.crosslines))
        )
        return rows, columns

    def numbers_at(self, rows: Floats, columns: Floats) -> tuple[Floats, Floats]:
        """The inverse of `cells_at`."""
        inlines, crosslines = (
            own[0] + cells * (own[1] - own[0] if len(own) > 1 else 1)
            for cells, own in ((rows, self.inlines), (columns, self.crosslines))
        )
        return inlines, crosslines

    def places(self, rows: Floats | Integers, columns: Floats | Integers) -> tuple[Floats, Floats]:
        """X and Y (m); NaN without coordinates."""
        frame = np.full((3, 2), np.nan) if self.frame is None else self.frame
        x, y = (frame[0] + np.column_stack([rows, columns]) @ frame[1:]).T
        return x, y

    def cells_under(self, geometry: Geometry) -> Cells:
        assert geometry.inlines is not None and geometry.crosslines is not None
        rows, columns = np.rint(self.cells_at(geometry.inlines, geometry.crosslines)).astype(int)
        return rows, columns

    def located(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Fractional rows and columns of map points (m); NaN without coordinates."""
        if self.frame is None:
            return np.full(len(x), np.nan), np.full(len(x), np.nan)
        rows, columns = ((np.column_stack([x, y]) - self.frame[0]) @ np.linalg.inv(self.frame[1:])).T
        return rows, columns

    def nearest_bin(self, row: float, column: float, reach: int) -> tuple[int, int] | None:
        """The nearest bin with seismic, within `reach` rows and columns."""
        if not (-reach <= row < self.shape[0] + reach and -reach <= column < self.shape[1] + reach):
            return None
        corner = np.maximum([round(row) - reach, round(column) - reach], 0)
        part = self.present[corner[0] : round(row) + reach + 1, corner[1] : round(column) + reach + 1]
        near = np.argwhere(part) + corner
        if not near.size:
            return None
        found = near[np.hypot(*((near - [row, column]) * self.bin_size).T).argmin()]
        return int(found[0]), int(found[1])

    def geometry(self, cells: Cells | None = None, along: Direction | None = None) -> Geometry:
        """Of some bins, or of all, row after row. Positions that follow no one line go by their keys."""
        rows, columns = np.indices(self.shape).reshape(2, -1) if cells is None else cells
        inlines, crosslines = self.inlines[rows], self.crosslines[columns]
        x, y = self.places(rows, columns)
        numbers = {Direction.INLINE: crosslines, Direction.CROSSLINE: inlines}
        label = "Bin" if along is None else along.other.value
        own = Geometry.bin_keys(inlines, crosslines) if along is None else numbers[along]
        return Geometry(own, x, y, inlines, crosslines, label=label, in_volume=True)


def _evenly(numbers: Integers) -> tuple[range, Integers]:
    known = np.unique(numbers).astype(np.int64)
    step = int(np.gcd.reduce(np.diff(known))) or 1
    return range(known[0], known[-1] + 1, step), (numbers - known[0]) // step


def _frame(rows: Integers, columns: Integers, x: Floats, y: Floats) -> Floats | None:
    """By least squares, and again without the bins whose coordinates are far out."""
    known = np.flatnonzero(np.isfinite(x + y))
    known = known[:: max(len(known) // _FITTED_BINS, 1)]
    if len(known) < 3:
        return None
    design = np.column_stack([np.ones(len(known)), rows[known], columns[known]])
    places = np.column_stack([x[known], y[known]])
    frame = np.linalg.lstsq(design, places)[0]
    misses = np.hypot(*(design @ frame - places).T)
    kept = misses <= 3 * np.median(misses) + 1
    frame, _, rank, _ = np.linalg.lstsq(design[kept], places[kept])
    return frame if rank == 3 and abs(np.linalg.det(frame[1:])) > 1e-6 else None
