"""Relative geological time over a survey. Every line reads the one field, so lines agree where they cross."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import ndimage

from ..background.structure import Structure, ascending
from ..data import Axis, Floats, Geometry, Integers, TimedWell
from ..signals.interpolation import sample_rows
from .faults import FaultSurface
from .grid import Cells, Grid
from .guides import Guide
from .wells import path_bins

_FAULT_NODES = 3.0
"""The field spreads a fault's throw over about this many nodes on either side."""
_TIP_TIME = 0.1
"""Seconds over which a step dies out above and below a fault's surface."""


@dataclass(frozen=True, eq=False)
class SurveyStructure:
    """`lead` is age minus time (s), as (node row, node column, level); `nodes` are their rows and columns."""

    grid: Grid
    nodes: Cells
    levels: Floats
    lead: Floats
    guides: tuple[Guide, ...] = ()
    faults: tuple[FaultSurface, ...] = ()

    def ages(self, cells: Cells, times: Floats) -> Floats:
        """At (bin, any) times."""
        points = np.array(np.broadcast_arrays(cells[0][:, None], cells[1][:, None], times))
        lead = self._lead_under(cells, times) if len(times) == 1 else self._lead_at(points)
        for fault in self.faults:
            self._sharpen(lead, points, fault)
        ages = times + lead
        for guide in self.guides:
            ages = guide.applied(ages, cells)
        return ages

    def _lead_under(self, cells: Cells, times: Floats) -> Floats:
        """As `_lead_at` for the traces of a line, and quicker: whole columns first, and then their times."""
        corners = []
        for wanted, own in zip(cells, self.nodes, strict=True):
            place = np.interp(wanted, own, np.arange(len(own)))
            first, after = place.astype(int), (place % 1)[:, None]
            corners.append(((first, 1 - after), (np.minimum(first + 1, len(own) - 1), after)))
        parts = [self.lead[row, column] * (a * b) for (row, a), (column, b) in product(*corners)]
        return sample_rows(
            np.sum(parts, axis=0), np.interp(np.atleast_2d(times), self.levels, np.arange(len(self.levels)))
        )

    def _lead_at(self, points: Floats) -> Floats:
        """`points` are rows, columns and times."""
        known = (*self.nodes, self.levels)
        places = [
            np.interp(wanted, own, np.arange(len(own))) for wanted, own in zip(points, known, strict=True)
        ]
        return ndimage.map_coordinates(self.lead, places, order=1, mode="nearest")

    def _sharpen(self, lead: Floats, points: Floats, fault: FaultSurface) -> None:
        """Continue the beds of either block at their own dip up to the fault, which so gets all its throw."""
        way = 1 - fault.strike
        width = _FAULT_NODES * float(np.diff(self.nodes[way]).max(initial=1))
        across, past, outside = fault.offsets(*points)
        near = np.abs(across) < width
        inward, side, moved = width - np.abs(across[near]), np.where(across[near] > 0, 1, -1), points[:, near]
        moved[way] += side * inward
        edge = self._lead_at(moved)
        moved[way] += side * width
        block = edge + (edge - self._lead_at(moved)) * inward / width
        lead[near] += (block - lead[near]) * np.exp(
            -((past[near] / width) ** 2) - (outside[near] / _TIP_TIME) ** 2
        )

    def on_line(self, geometry: Geometry, axis: Axis, holds_wells: bool) -> Structure:
        """With `holds_wells`, wells are at their positions on this line; otherwise in their own bins."""
        cells = self.grid.cells_under(geometry)
        ages = axis.step * ascending(self.ages(cells, axis.values[None]) / axis.step)
        return Structure(ages, axis, _Around(self, cells, axis, holds_wells))


@dataclass(frozen=True, eq=False)
class _Around:
    survey: SurveyStructure
    cells: Cells
    axis: Axis
    holds_wells: bool

    def _bins(self, well: TimedWell, times: Floats) -> Integers:
        """(2, time)."""
        if self.holds_wells:
            positions = well.positions_at(times, self.axis.domain)
            return np.array(self.cells).take(positions, axis=1, mode="clip")
        bins = path_bins(well.source)[:, well.stations_at(times, self.axis.domain)]
        return np.clip(np.rint(bins), 0, np.array(self.survey.grid.shape)[:, None] - 1).astype(int)

    def ages_at(self, well: TimedWell) -> Floats:
        rows, columns = self._bins(well, self.axis.values)
        return self.survey.ages((rows, columns), self.axis.values[:, None])[:, 0]

    def distances_along(self, well: TimedWell, times: Floats) -> Floats:
        size = self.survey.grid.bin_size
        apart = np.array(self.cells)[:, :, None] - self._bins(well, times)[:, None]
        return np.hypot(*(apart * size[:, None, None])) / size.mean()
