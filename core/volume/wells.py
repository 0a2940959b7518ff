"""Wells among the bins of a 3D survey: the line that follows them all, and their places on any line."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..data import Floats, Geometry, Integers, TimedWell, Well
from ..wells.path import logged_stations
from .grid import WELL_STRIP, Cells, Grid

_NEAR_BINS = 2.5
"""A well this near a line is drawn on it."""


def path_bins(well: Well) -> Floats:
    """(2, station): the rows and columns of a well in the survey. A vertical one has a single station."""
    cell = np.array(well.cell, float)[:, None]
    return cell if well.trajectory is None or well.trajectory.bins is None else cell + well.trajectory.bins


def _logged_bins(well: Well) -> Floats:
    bins = path_bins(well)
    return bins if well.trajectory is None else bins[:, logged_stations(well, well.trajectory.measured_depth)]


def _strip_along(path: Floats) -> Integers:
    """(2, bin): the bins under a path, in order, continued straight on at both ends."""
    heading = path[:, -1] - path[:, 0]
    steps = np.outer(heading / np.abs(heading).max(), np.arange(1, WELL_STRIP + 1))
    ends = np.rint(path[:, [0, -1]])
    return np.rint(np.hstack([ends[:, :1] - steps[:, ::-1], path, ends[:, 1:] + steps])).astype(int)


def calibration_cells(grid: Grid, wells: Sequence[Well]) -> Cells:
    """The calibration line: a strip of inline through each upright well, and one along each deviated well.

    Each bin comes once. A strip that follows the hole keeps its neighbours on the line beside it in the
    earth, so a deviated well is tied, registered and inverted there as it would be on a 2D line.
    """
    paths = [(well.cell, _logged_bins(well)) for well in wells if well.cell is not None]
    strips = [_strip_along(path) for _, path in paths if np.abs(path[:, -1] - path[:, 0]).max() > 1]
    upright = [cell for cell, path in paths if np.abs(path[:, -1] - path[:, 0]).max() <= 1]
    if upright or not strips:
        strips.insert(0, np.array(grid.cells_around(upright)))
    cells = np.hstack(strips)
    cells = cells[:, np.all((cells >= 0) & (cells < np.array(grid.shape)[:, None]), axis=0)]
    rows, columns = cells[:, np.sort(np.unique(cells, axis=1, return_index=True)[1])]
    return rows[grid.present[rows, columns]], columns[grid.present[rows, columns]]


def on_line(well: Well, grid: Grid, geometry: Geometry) -> Well:
    """The well at the nearest positions of a line; at none unless its logs come near it."""
    from scipy.spatial import KDTree

    if well.cell is None:
        return replace(well, position=None)
    cells = np.array(grid.cells_under(geometry))
    line, path = KDTree(cells.T), path_bins(well)
    if np.min(line.query(_logged_bins(well).T)[0]) > _NEAR_BINS:
        return replace(well, position=None)
    position = int(np.hypot(*(cells.T - well.cell).T).argmin())
    if well.trajectory is None:
        return replace(well, position=position)
    nearest = np.asarray(line.query(path.T)[1])
    distance = np.hypot(*((cells[:, nearest] - path) * grid.bin_size[:, None]))
    trajectory = replace(well.trajectory, traces=nearest - position, distance=distance)
    return replace(well, position=position, trajectory=trajectory)


def tied_on_line(well: TimedWell, grid: Grid, geometry: Geometry) -> TimedWell:
    """The same for a well that has its times."""
    source = on_line(well.source, grid, geometry)
    return replace(well, source=source, position=source.position)
