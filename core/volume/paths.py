"""Arbitrary lines: the bins under a path over the map."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..data import Floats, Geometry
from .grid import Cells, Grid

_BEYOND_WELLS = 12
"""Bins by which a line goes on past its first and last well, so that noise is averaged there as elsewhere."""


def cells_along(grid: Grid, corners: Floats) -> Cells:
    """`corners` is (2, corner): fractional rows and columns. Each bin with seismic comes once, where it is
    first met; traces are those of the bins, and are not interpolated."""
    size = np.array(grid.shape)[:, None]
    corners = np.rint(np.clip(corners, -size, 2 * size))
    legs = [np.linspace(a, b, int(np.abs(b - a).max()) + 1).T for a, b in pairwise(corners.T)]
    cells = np.floor(np.hstack([corners[:, :1], *legs]) + 0.5).astype(int)
    cells = cells[:, np.all((cells >= 0) & (cells < size), axis=0)]
    rows, columns = cells[:, np.sort(np.unique(cells, axis=1, return_index=True)[1])]
    return rows[grid.present[rows, columns]], columns[grid.present[rows, columns]]


def through_wells(holes: Sequence[Floats]) -> Floats:
    """Corners along these holes, each (2, station), in their order and straight on at both ends."""
    ordered = list(holes)
    for index, hole in enumerate(holes if len(holes) > 1 else ()):
        # A hole is entered from the end that is nearer the well before it.
        ends = np.hypot(*(hole[:, [0, -1]] - ordered[index - 1 if index else 1].mean(axis=1)[:, None]))
        ordered[index] = hole[:, ::-1] if (ends[0] > ends[1]) == bool(index) else hole
    corners = np.hstack(ordered)

    def beyond(path: Floats, default: int) -> Floats:
        away = path[:, :1] - path
        apart = np.flatnonzero(np.hypot(*away) > 2)
        heading = away[:, apart[0]] if apart.size else np.array([0.0, default])
        return path[:, 0] + _BEYOND_WELLS * heading / np.hypot(*heading)

    return np.column_stack([beyond(corners, -1), corners, beyond(corners[:, ::-1], 1)])


def geometry_along(grid: Grid, cells: Cells) -> Geometry:
    """Positions are numbered from 1."""
    return replace(grid.geometry(cells), numbers=1 + np.arange(len(cells[0])), label="Trace")
