"""A well's tables: checkshots, deviation, tops and facies intervals.

`well` is the well's name, which picks its rows from a file of several wells.
"""

import re
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

import numpy as np

from ...data import Checkshots, DepthKind, Deviation, FaciesInterval, Top
from ...data.arrays import Floats, Integers
from ...data.survey import Column, TableOptions
from ...data.units import MILLISECOND
from ...errors import InputError
from ...notices import minor, serious
from ...wells.path import tied_in
from ...wording import count_of
from ..aliases import plain_heading
from ..headings import says_which_way
from ..notes import Notes
from ..unit_names import is_unit
from ..well_names import rows_of_well
from .columns import TableKind
from .table import Table

ToMeasured = Callable[[Floats, DepthKind], Floats]
"""Turns a well's depths of any kind into measured depths."""

_DEPTH_KINDS = {
    Column.MD: DepthKind.MD,
    Column.TVDSS: DepthKind.TVDSS,
    Column.TVDSD: DepthKind.TVDSD,
    Column.TVD: DepthKind.TVD,
}
_SLOWEST_AVERAGE, _FASTEST_AVERAGE = 900.0, 5500.0
_FROM_SEA_LEVEL = (
    "its MD is said to count from sea level, but is taken from the well's depth zero; add the rig's height "
    "to it, or set columns if the logs count from sea level too"
)
_UNSAID_DEPTHS = ("", "depth")
_UNSAID_TIMES = ("", "time", "t", "traveltime")


def read_checkshots(
    path: Path | str, options: TableOptions | None = None, notes: Notes | None = None, well: str | None = None
) -> Checkshots:
    """From a table or a LAS file. Measured depth is preferred to TVDSS, TVDSD and TVD."""
    table = Table(path, TableKind.TIME_DEPTH, options, notes)
    depth_role, time_role = _depth_role(table), table.first_of(Column.TWO_WAY_TIME, Column.ONE_WAY_TIME)
    depth, time = table.values(depth_role), table.values(time_role)
    if _heading(table, depth_role) in _UNSAID_DEPTHS and table.heading(depth_role).datum is None:
        table.notes.warn(
            table.path, "the file does not say which depth it gives; taken as MD (or set columns)"
        )
    rows = _ascending(table, _complete_rows(table, well, depth, time), depth)
    rising = time[rows] > np.maximum.accumulate(np.concatenate([[-np.inf], time[rows][:-1]]))
    falling = np.flatnonzero(np.diff(time[rows]) < 0)
    if falling.size:
        cause = "time falls as depth grows; mend or remove this row or the one before it"
        # In a hole that turns upwards the vertical time does fall.
        if rising[falling[0] + 1 :].any() or depth_role is not Column.MD or falling[0] < len(rows) / 2:
            raise InputError(cause, table.path, f"line {table.lines[rows[falling[0] + 1]]}")
    if not rising.all():
        stalled = count_of(np.count_nonzero(~rising), "row is", "rows are")
        table.notes.warn(table.path, f"{stalled} left out, where time does not grow")
    depth, time = depth[rows[rising]], time[rows[rising]]
    if len(depth) < 2:
        raise InputError("a time-depth table needs two rows at least; for one, use anchor", table.path)
    one_way = time_role is Column.ONE_WAY_TIME or _is_one_way(table, depth, time)
    time = 2 * time if one_way else time
    velocity = 2 * (depth[-1] - depth[0]) / (time[-1] - time[0])
    if not _SLOWEST_AVERAGE / 3 < velocity < 3 * _FASTEST_AVERAGE:
        cause = f"depths and times give an average velocity of {velocity:.4g} m/s"
        raise InputError(f"{cause}; set columns, depth_unit or time_unit", table.path)
    if not _SLOWEST_AVERAGE < velocity < _FASTEST_AVERAGE:
        table.notes.warn(
            table.path, serious(f"the average velocity is {velocity:.0f} m/s; check the units and columns")
        )
    table.describe(
        points=len(depth),
        depth_kind=depth_role.value,
        one_way=one_way,
        depth_m=_span(depth),
        time_ms=_span(time / MILLISECOND),
    )
    return Checkshots(depth, time, _DEPTH_KINDS[depth_role])


def _depth_role(table: Table) -> Column:
    """MD from sea level is not the well's MD, so any vertical depth serves better."""
    role = table.first_of(*_DEPTH_KINDS)
    if role is Column.MD and table.heading(role).along_hole_from_sea_level and not table.options.columns:
        role = table.first_of(*list(_DEPTH_KINDS)[1:], Column.MD)
        if role is Column.MD:
            table.notes.warn(table.path, serious(_FROM_SEA_LEVEL))
    return role


def _heading(table: Table, role: Column) -> str | None:
    """What the file calls a column, apart from a plain unit; None if the user gave its role."""
    column = table.roles.index(role)
    remark = "" if is_unit(table.grid.units[column]) else table.grid.units[column]
    return None if table.options.columns else plain_heading(table.grid.headings[column] + remark)


def _is_one_way(table: Table, depth: Floats, time: Floats) -> bool:
    """For a column that is only called "time": what the header says, or else what rock allows."""
    if _heading(table, Column.TWO_WAY_TIME) not in _UNSAID_TIMES or says_which_way(
        table.heading(Column.TWO_WAY_TIME)
    ):
        return False
    one, two = (
        re.search(rf"\b{word}[- ]?way|\b{short}\b", table.grid.preamble, re.IGNORECASE)
        for word, short in (("one", "owt"), ("two", "twt"))
    )
    if bool(one) != bool(two):
        return bool(one)
    one_way = bool(2 * (depth[-1] - depth[0]) / (time[-1] - time[0]) > _FASTEST_AVERAGE)
    taken = f"taken as {'one' if one_way else 'two'}-way"
    table.notes.warn(
        table.path, f"the file does not say whether times are one-way or two-way; {taken} (or set columns)"
    )
    return one_way


def read_deviation(
    path: Path | str,
    options: TableOptions | None = None,
    notes: Notes | None = None,
    well: str | None = None,
    elevation: float | None = None,
) -> tuple[Deviation, float | None]:
    """The stations, and the height of depth zero (m) if the file gives it; else TVDSS needs `elevation`.

    A path given as MD and TVD alone becomes straight pieces that honour each TVD. A survey that starts
    below the surface keeps the TVD that it states there.
    """
    table = Table(path, TableKind.DEVIATION, options, notes)
    role = table.first_of(Column.INCLINATION, Column.TVD, Column.TVDSS, Column.TVDSD)
    depth, values = table.values(Column.MD), table.values(role)
    rows = _ascending(table, _complete_rows(table, well, depth, values), depth)
    depth, values = depth[rows], values[rows]
    if role is Column.INCLINATION:
        wrong = np.flatnonzero((values < 0) | (values > np.radians(135)))
        if wrong.size:
            cause = f"an inclination of {np.degrees(values[wrong[0]]):g}° is not credible; set columns"
            raise InputError(cause, table.path, f"line {table.lines[rows[wrong[0]]]}")
        azimuth = table.values(Column.AZIMUTH)[rows] if Column.AZIMUTH in table else np.zeros(len(rows))
        deviation = Deviation(depth, values, np.nan_to_num(azimuth), Column.AZIMUTH in table)
    else:
        deviation = _straight_pieces(table, rows, depth, values)
    steepest = float(np.degrees(deviation.inclination.max()))
    first = {role: float(table.values(role)[rows[0]]) for role in (Column.TVD, Column.TVDSS) if role in table}
    vertical, datum = first.get(Column.TVD, 0.0 if depth[0] == 0 else np.nan), table.datum
    if datum is None and abs(implied := vertical - first.get(Column.TVDSS, np.nan)) > 0:
        datum = round(implied, 6)
    if np.isnan(vertical) and (height := elevation if datum is None else datum) is not None:
        vertical = first.get(Column.TVDSS, np.nan) + height
    if np.isfinite(vertical):
        deviation = tied_in(deviation, vertical)
    table.describe(
        stations=len(depth), depth_m=_span(depth), greatest_inclination_deg=steepest, datum_m=datum
    )
    return deviation, datum


def _straight_pieces(table: Table, rows: Integers, depth: Floats, vertical: Floats) -> Deviation:
    steps = np.diff(depth)
    if not steps.size or (np.abs(np.diff(vertical)) > 1.01 * steps + 0.1).any():
        raise InputError("a path needs two stations at least, and TVD cannot grow faster than MD", table.path)
    inclination = np.repeat(np.arccos(np.clip(np.diff(vertical) / steps, -1, 1)), 2)
    stations = np.column_stack([depth[:-1], depth[1:] - 1e-4 * steps]).ravel()
    if Column.X in table and Column.Y in table:
        east, north = (np.diff(table.values(role)[rows]) for role in (Column.X, Column.Y))
        if np.isfinite(east + north).all():
            return Deviation(stations, inclination, np.repeat(np.arctan2(east, north) % (2 * np.pi), 2))
    return Deviation(stations, inclination, np.zeros(len(stations)), has_azimuth=False)


def read_tops(
    path: Path | str,
    options: TableOptions | None = None,
    notes: Notes | None = None,
    well: str | None = None,
    measured: ToMeasured | None = None,
) -> tuple[Top, ...]:
    """In order of measured depth."""
    table = Table(path, TableKind.TOPS, options, notes)
    role = _depth_role(table)
    depth, names = _along_hole(table, role, _DEPTH_KINDS[role], measured), table.texts(Column.NAME)
    rows = _complete_rows(table, well, depth)
    tops = sorted((Top(names[row], float(depth[row])) for row in rows), key=lambda top: top.measured_depth)
    table.describe(tops=len(tops), depth_m=_span(depth[rows]))
    return tuple(dict.fromkeys(tops))


def read_facies(
    path: Path | str,
    options: TableOptions | None = None,
    notes: Notes | None = None,
    well: str | None = None,
    measured: ToMeasured | None = None,
) -> tuple[FaciesInterval, ...]:
    """In order of measured depth."""
    table = Table(path, TableKind.FACIES, options, notes)
    kind, names = table.heading(Column.TOP).datum or DepthKind.MD, table.texts(Column.NAME)
    top, base = (_along_hole(table, role, kind, measured) for role in (Column.TOP, Column.BASE))
    rows = _complete_rows(table, well, top, base)
    for row in rows:
        if base[row] < top[row] or not names[row]:
            cause = "the base lies above the top" if names[row] else "the interval has no facies name"
            raise InputError(cause, table.path, f"line {table.lines[row]}")
    # "Shale" and "shale" are one facies, under the spelling met first.
    spellings = {names[row].casefold(): names[row] for row in rows[::-1]}
    intervals = [
        FaciesInterval(float(top[row]), float(base[row]), spellings[names[row].casefold()])
        for row in rows[np.argsort(top[rows], kind="stable")]
    ]
    if overlaps := sum(below.top < above.base - 1e-6 for above, below in pairwise(intervals)):
        overlapping = count_of(overlaps, "interval overlaps", "intervals overlap")
        table.notes.warn(table.path, f"{overlapping} the one above")
    table.describe(
        intervals=len(intervals),
        names=sorted(spellings.values()),
        depth_m=_span(np.append(top[rows], base[rows])),
    )
    return tuple(intervals)


def _along_hole(table: Table, role: Column, kind: DepthKind, measured: ToMeasured | None) -> Floats:
    depth = table.values(role)
    if measured is None and kind is not DepthKind.MD:
        table.notes.warn(table.path, f"the depths are {kind.name}, and become MD only with their well")
    return depth if measured is None or np.isnan(depth).all() else measured(depth, kind)


def _span(values: Floats) -> list[float]:
    return [float(values.min()), float(values.max())]


def _complete_rows(table: Table, well: str | None, *columns: Floats) -> Integers:
    names = table.texts(Column.WELL) if Column.WELL in table else [""] * len(table.lines)
    rows = rows_of_well(names, well, table.options.select, table.path, table.notes)
    known = np.isfinite(columns)[:, rows]
    partial = rows[known.any(axis=0) & ~known.all(axis=0) if len(columns) > 1 else ~known[0]]
    if not known.all(axis=0).any():
        raise InputError("no row has all the values that are needed", table.path)
    if partial.size:
        lacking = count_of(partial.size, "row lacks a value and is", "rows lack a value and are")
        table.notes.warn(table.path, f"{lacking} left out, from line {table.lines[partial[0]]}")
    return rows[known.all(axis=0)]


def _ascending(table: Table, rows: Integers, depth: Floats) -> Integers:
    _, firsts = np.unique(depth[rows], return_index=True)
    if len(firsts) < len(rows):
        repeated = count_of(len(rows) - len(firsts), "row repeats", "rows repeat")
        table.notes.warn(table.path, minor(f"{repeated} a depth; the first of each is used"))
    return rows[firsts]
