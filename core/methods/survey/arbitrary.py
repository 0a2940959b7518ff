"""Where an arbitrary line runs."""

from collections.abc import Sequence

import numpy as np

from ...data import Floats, Well
from ...errors import InputError
from ...volume.grid import Cells, Grid
from ...volume.paths import cells_along, through_wells
from ...volume.wells import path_bins
from .settings import ArbitraryLine


def corners_of(line: ArbitraryLine, grid: Grid, wells: Sequence[Well]) -> Floats:
    """(2, corner): fractional rows and columns."""
    if line.inlines or not line.wells:
        return np.array(grid.cells_at(np.array(line.inlines, float), np.array(line.crosslines, float)))
    placed = {well.name: well for well in wells if well.cell is not None}
    if missing := [name for name in line.wells if name not in placed]:
        raise InputError(f"line {line.name} goes through well {missing[0]}, which is not in the survey")
    return through_wells([path_bins(placed[name]) for name in line.wells])


def cells_of(line: ArbitraryLine, grid: Grid, wells: Sequence[Well]) -> Cells:
    cells = cells_along(grid, corners_of(line, grid, wells))
    if len(cells[0]) < 2:
        raise InputError(f"line {line.name} needs two corners or more, and must cross the seismic")
    return cells
