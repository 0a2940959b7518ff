"""Fault sticks in text tables: read from those of other programs, and written as CSV."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from ...data import Floats, Geometry, Integers
from ...data.survey import Column, TableOptions
from ...data.units import MILLISECOND
from ...errors import InputError
from ...faults.sticks import NamedFault, Stick
from ...volume.grid import Grid
from ...wording import count_of
from ..exports import write_csv
from ..notes import Notes
from .columns import TableKind
from .horizons import nearest_positions
from .table import Table

_LATEST = 60.0
_REACH = 1.0
"""Trace spacings from a 2D line within which a corner given by X and Y is on it."""


def read_faults(
    path: Path, options: TableOptions, seismic: Geometry | Grid, map_unit: float, notes: Notes
) -> tuple[NamedFault, ...]:
    """A row for each corner, with the columns of a horizon. Rows without a name take the file's.

    A stick ends where its number changes or, in a file without such numbers, where time turns back.
    """
    table = Table(path, TableKind.HORIZON, options, notes)
    table.require_time()
    role = table.first_of(Column.TWO_WAY_TIME, Column.ONE_WAY_TIME)
    times = table.values(role) * (2 if role is Column.ONE_WAY_TIME else 1)
    if np.any(np.abs(times) > _LATEST):
        raise InputError(f"a time of {np.nanmax(np.abs(times)):g} s is not credible; set time_unit", path)
    traces, inlines = _places(table, seismic, map_unit)
    placed = np.isfinite(times + traces + (0 if inlines is None else inlines))
    names, numbers = np.array(_names(table)), _stick_numbers(table, role)
    faults = []
    for name in dict.fromkeys(names[placed].tolist()):
        rows = np.flatnonzero(placed & (names == name))
        runs = np.split(
            rows, _turns(times[rows]) if numbers is None else np.flatnonzero(np.diff(numbers[rows])) + 1
        )
        sticks = (
            Stick.through(traces[run], times[run], None if inlines is None else inlines[run]) for run in runs
        )
        if kept := tuple(stick for stick in sticks if len(stick.times) > 1):
            faults.append(NamedFault(name, kept))
    if not faults:
        raise InputError("no fault stick with two corners or more lies on the seismic", path)
    if not placed.all():
        corners = count_of(np.count_nonzero(~placed), "corner lies", "corners lie")
        notes.warn(path, f"{corners} off the seismic, or without a time")
    table.describe(faults=[fault.name for fault in faults], sticks=sum(len(f.sticks) for f in faults))
    return tuple(faults)


def _places(table: Table, seismic: Geometry | Grid, map_unit: float) -> tuple[Floats, Floats | None]:
    """Trace numbers, or crosslines and inlines. NaN off the seismic."""
    mapped = [table.values(role) * map_unit for role in (Column.X, Column.Y) if role in table]
    numbered = [role for role in (Column.TRACE, Column.INLINE, Column.CROSSLINE) if role in table]
    if isinstance(seismic, Grid):
        if Column.INLINE in table and Column.CROSSLINE in table:
            rows, columns = seismic.cells_at(table.values(Column.INLINE), table.values(Column.CROSSLINE))
        elif len(mapped) == 2 and seismic.frame is not None:
            rows, columns = seismic.located(*mapped)
        else:
            cause = "sticks of a 3D survey need inline and crossline, or X and Y that the seismic also has"
            raise InputError(cause, table.path)
        inlines, crosslines = seismic.numbers_at(rows, columns)
        inside = (np.abs(np.array([rows, columns]).T - np.divide(seismic.shape, 2)) < seismic.shape).all(
            axis=1
        )
        return np.where(inside, crosslines, np.nan), inlines
    if Column.TRACE in table or (len(numbered) == 1):
        traces, (first, last) = table.values(numbered[0]), (seismic.numbers.min(), seismic.numbers.max())
        return np.where((traces >= first) & (traces <= last), traces, np.nan), None
    if len(numbered) == 2 and seismic.inlines is not None and seismic.crosslines is not None:
        on_grid = Geometry(seismic.numbers, seismic.inlines.astype(float), seismic.crosslines.astype(float))
        inlines, crosslines = map(table.values, numbered)
        positions = nearest_positions(inlines, crosslines, on_grid, 0.51)[0]
    elif len(mapped) == 2 and np.isfinite(seismic.x).any():
        positions = nearest_positions(mapped[0], mapped[1], seismic, _REACH)[0]
    else:
        raise InputError(
            "the sticks need trace numbers, or places that the seismic's headers give", table.path
        )
    return np.where(positions >= 0, seismic.numbers[positions], np.nan), None


def _column_headed(table: Table, pattern: str) -> int | None:
    headings = enumerate(table.grid.headings)
    return next((column for column, text in headings if re.match(pattern, text, re.IGNORECASE)), None)


def _names(table: Table) -> list[str]:
    column = _column_headed(table, r"fault[ _]?(name)?$")
    if column is None and Column.NAME not in table:
        return [table.path.stem] * len(table.lines)
    names = table.texts(Column.NAME) if column is None else table.grid.columns[column]
    # The apostrophe is the one that keeps a spreadsheet from running a name.
    return [re.sub("^'(?=[-=+@])", "", name.strip()) or table.path.stem for name in names]


def _stick_numbers(table: Table, time: Column) -> Floats | None:
    """Without headings they are the first column of whole numbers after the time."""
    grid, column = table.grid, _column_headed(table, "(fault[ _]?)?(stick|segment)")
    if column is None and not any(grid.headings):
        later = range(table.roles.index(time) + 1, len(grid.columns))
        column = next((c for c in later if grid.is_numeric(c) and not (grid.numbers(c) % 1).any()), None)
    return None if column is None else np.unique(grid.columns[column], return_inverse=True)[1].astype(float)


def _turns(times: Floats) -> Integers:
    """The first row of each stick but the first."""
    starts, way = [], 0.0
    for row, step in enumerate(np.sign(np.diff(times)).tolist(), 1):
        turned = step * way < 0
        starts += [row] * turned
        way = 0.0 if turned else step or way
    return np.array(starts, int)


def write_faults(
    faults: Sequence[NamedFault],
    seismic: Geometry | Grid,
    path: Path,
    inputs: Iterable[Path],
    map_unit: float,
) -> None:
    """A row for each corner, with X and Y in units of `map_unit` metres."""
    corners = [
        (fault.name, number, *corner)
        for fault in faults
        for number, stick in enumerate(fault.sticks, 1)
        for corner in zip(
            stick.inlines or [np.nan] * len(stick.times), stick.traces, stick.times, strict=True
        )
    ]
    if not corners:
        raise InputError("there are no fault sticks to write; pick a fault, or accept a found one", path)
    names, numbers, *columns = zip(*corners, strict=True)
    inlines, traces, times = np.array(columns)
    if isinstance(seismic, Grid):
        places = {"Inline": inlines, "Crossline": traces}
        x, y = seismic.places(*seismic.cells_at(inlines, traces))
    else:
        order, places = np.argsort(seismic.numbers), {"CDP": traces}
        x, y = (np.interp(traces, seismic.numbers[order], own[order]) for own in (seismic.x, seismic.y))
    mapped = {"X": np.round(x / map_unit, 2), "Y": np.round(y / map_unit, 2)} if np.isfinite(x).all() else {}
    write_csv(
        {"Fault": names, "Stick": numbers, **places, **mapped, "TWT (ms)": times / MILLISECOND}, path, inputs
    )
