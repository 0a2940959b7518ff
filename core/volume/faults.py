"""The surface through a fault's sticks, and where it cuts any line or horizon of a 3D survey."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..data import Fault, Floats, Geometry
from ..faults.sticks import NamedFault, Stick, sticks_on
from .grid import Grid

_LEVELS = 48
_END_BINS = 0.5
"""A surface reaches this far beyond its first and last stick."""
_LONGEST_JUMP = 12
"""Positions by which a crossing may move from one level to the next, and still be the same one."""
_SAME_BINS, _OBLIQUITY = 3.0, 0.5
"""Two sticks line up if they are this many bins apart along their lines, and so many more for each line."""


@dataclass(frozen=True, eq=False)
class FaultSurface:
    """Straight at each time from stick to stick, as are its upper and lower edges.

    `strike` is 0 if it runs from row to row of the grid, and 1 if from column to column. `along` and
    `across` are (stick, level): the fractional row or column in that direction and in the other, at `times`.
    `tips` is (stick, 2), the first and last time of each.
    """

    strike: int
    times: Floats
    along: Floats
    across: Floats
    tips: Floats

    @classmethod
    def through(cls, fault: NamedFault, grid: Grid) -> "FaultSurface | None":
        """None unless there are sticks on two lines at least."""
        sticks = [stick for stick in fault.sticks if stick.inlines and len(stick.times) > 1]
        if len(sticks) < 2:
            return None
        tips = np.array([(stick.times[0], stick.times[-1]) for stick in sticks])
        times = np.linspace(tips.min(), tips.max(), _LEVELS)
        cells = np.array(
            [
                [
                    _continued(times, np.array(stick.times), own)
                    for own in grid.cells_at(np.array(stick.inlines), np.array(stick.traces))
                ]
                for stick in sticks
            ]
        )
        between, within = cells.mean(axis=2).var(axis=0), cells.var(axis=2).mean(axis=0)
        strike = int(np.argmax(between / (within + 0.01)))
        order = np.argsort(cells[:, strike].mean(axis=1))
        along = np.maximum.accumulate(cells[order, strike], axis=0)
        return cls(strike, times, along, cells[order, 1 - strike], tips[order]) if between.any() else None

    def offsets(self, rows: Floats, columns: Floats, times: Floats) -> tuple[Floats, Floats, Floats]:
        """For points of one shape: how many bins each lies across the surface, with a sign; and how far
        beyond its edges, in bins along the strike and in seconds."""
        rows, columns, times = np.broadcast_arrays(rows, columns, np.nan_to_num(times, nan=-np.inf))
        along, across = (rows, columns) if self.strike == 0 else (columns, rows)
        known, which = np.unique(along, return_inverse=True)
        which, levels = which.reshape(along.shape), np.interp(times, self.times, np.arange(_LEVELS))
        table = np.array([np.interp(known, *pair) for pair in zip(self.along.T, self.across.T, strict=True)])
        above = np.minimum(levels.astype(int), _LEVELS - 2)
        at = table[above, which] + (levels - above) * (table[above + 1, which] - table[above, which])
        top, base = (np.interp(along, self.along.mean(axis=1), tip) for tip in self.tips.T)
        past = np.maximum(self.along[0, above] - along, along - self.along[-1, above]) - _END_BINS
        return across - at, np.maximum(past, 0), np.maximum(np.maximum(top - times, times - base), 0)

    def side(self, rows: Floats, columns: Floats, times: Floats) -> Floats:
        """The first of `offsets`, NaN beyond the edges."""
        across, past, outside = self.offsets(rows, columns, times)
        return np.where((past > 0) | (outside > 1e-9), np.nan, across)

    def on_line(self, name: str, rows: Floats, columns: Floats) -> list[Fault]:
        """Where it cuts the line through these bins: a bent line can cross it more than once."""
        side, paths = self.side(rows, columns, self.times[:, None]), []
        for level, own in enumerate(side):
            steps = np.flatnonzero(((own[:-1] > 0) != (own[1:] > 0)) & np.isfinite(np.diff(own)))
            for position in (steps + own[steps] / (own[steps] - own[steps + 1])).tolist():
                open_ = [path for path in paths if path[-1][0] == level - 1]
                path = min(open_, key=lambda path: abs(path[-1][1] - position), default=None)
                if path is None or abs(path[-1][1] - position) > _LONGEST_JUMP:
                    paths.append(path := [])
                path.append((level, position))
        corners = [np.array(path).T for path in paths if len(path) > 1]
        return [Fault(name, positions, self.times[levels.astype(int)]) for levels, positions in corners]

    def trace(self, times: Floats) -> tuple[Floats, Floats]:
        """Rows and columns, NaN in gaps, of its crossing with a surface that has a time for each bin."""
        rows, columns = np.meshgrid(*map(np.arange, times.shape), indexing="ij")
        side = self.side(rows, columns, times)
        side = side if self.strike == 0 else side.T
        cut = ((side[:, :-1] > 0) != (side[:, 1:] > 0)) & np.isfinite(np.diff(side))
        along, steps = np.arange(len(side)), cut.argmax(axis=1)
        before, after = side[along, steps], side[along, steps + 1]
        across = steps + before / np.where(cut.any(axis=1), before - after, np.nan)
        return (along.astype(float), across) if self.strike == 0 else (across, along.astype(float))


def _continued(times: Floats, known: Floats, values: Floats) -> Floats:
    """A stick goes on at its mean dip, so that a short one does not bend the surface beside it."""
    beyond = times - np.clip(times, known[0], known[-1])
    return np.interp(times, known, values) + beyond * (values[-1] - values[0]) / (known[-1] - known[0])


def faults_on(line: Geometry, faults: Sequence[NamedFault], grid: Grid | None) -> tuple[Fault, ...]:
    """Each fault's sticks on this line, or else where its surface cuts the line."""
    placed: list[Fault] = []
    for fault in faults:
        own = sticks_on(line, fault.sticks, fault.name)
        if not own and grid is not None and (surface := FaultSurface.through(fault, grid)):
            own = surface.on_line(fault.name, *np.array(grid.cells_under(line), float))
        placed += own
    return tuple(placed)


def continued_by(stick: Stick, faults: Sequence[NamedFault], grid: Grid) -> NamedFault | None:
    """The fault that a stick on another line lines up with best, if any does."""
    times, own = (
        np.array(stick.times),
        np.array(grid.cells_at(np.array(stick.inlines), np.array(stick.traces))),
    )
    way = int(np.ptp(own, axis=1).argmax())

    def excess(other: Stick) -> float:
        cells = grid.cells_at(np.array(other.inlines), np.array(other.traces))
        apart = np.median(np.abs(own - [np.interp(times, other.times, each) for each in cells]), axis=1)
        return float(apart[way] - _SAME_BINS - _OBLIQUITY * apart[1 - way])

    misses = {
        fault: min((excess(each) for each in fault.sticks if each.inlines), default=1) for fault in faults
    }
    return min((fault for fault, miss in misses.items() if miss <= 0), key=misses.__getitem__, default=None)
