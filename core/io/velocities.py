"""Velocity functions from a table or a SEG-Y section, and which of them belong to a line."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from ..data import Geometry
from ..data.survey import Column, TableOptions
from ..errors import InputError
from .detect import is_seismic
from .notes import Notes
from .segy import read_velocity_section
from .tables import VelocityTable, read_velocities
from .tables.horizons import nearest_positions

_REACH = 40
"""Trace spacings, or lines of the grid. Velocity analyses usually stand closer together than twice this."""
_LATEST = 60.0


def read_velocity_file(path: Path, options: TableOptions, kind: Column | None, notes: Notes) -> VelocityTable:
    """`kind` says which velocity the file holds; without it a table's headings do, and SEG-Y is RMS."""
    own = Notes()
    if is_seismic(path):
        if kind is None:
            own.warn(path, "the file does not say which velocity it holds; taken as RMS (or set kind)")
        table = read_velocity_section(path, kind or Column.RMS_VELOCITY, options.velocity_unit, notes=own)
    else:
        table = read_velocities(path, options, own, kind)
    latest = max(float(function.times[-1]) for function in table.functions)
    if latest > _LATEST:
        raise InputError(f"a time of {latest:g} s is not credible; set time_unit or columns", path)
    notes.warnings += own.warnings
    points = sum(len(function.times) for function in table.functions)
    notes.describe(
        path, "velocities", functions=len(table.functions), points=points, velocity=table.kind.value
    )
    return table


def near_line(
    table: VelocityTable, geometry: Geometry, map_unit: float, path: Path, notes: Notes
) -> VelocityTable:
    """The functions on or beside the line; all of them if none is, or if they cannot be placed."""

    def column(role: Column) -> np.ndarray:
        return np.array([function.place.get(role, np.nan) for function in table.functions])

    inlines, crosslines, x, y, traces = map(
        column, (Column.INLINE, Column.CROSSLINE, Column.X, Column.Y, Column.TRACE)
    )
    if (
        geometry.inlines is not None
        and geometry.crosslines is not None
        and np.isfinite(inlines + crosslines).any()
    ):
        cells = geometry.inlines + 1j * geometry.crosslines
        near = np.array([np.abs(cells - cell).min() <= _REACH for cell in inlines + 1j * crosslines])
    elif np.isfinite(geometry.x).any() and np.isfinite(x + y).any():
        near = nearest_positions(x * map_unit, y * map_unit, geometry, _REACH)[0] >= 0
    elif np.isfinite(traces).any():
        near = (traces >= geometry.numbers.min() - _REACH) & (traces <= geometry.numbers.max() + _REACH)
    else:
        return table
    if not near.any():
        notes.warn(path, "no velocity function lies near the line; the mean of them all is used")
        return table
    return replace(table, functions=tuple(table.functions[index] for index in np.flatnonzero(near)))
