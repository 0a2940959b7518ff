"""The depth unit of a well's file that states none: that of the well's other files."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from ..data import Floats
from ..data.survey import WELL_TABLES, Column, LogOptions, TableOptions, WellSource
from ..data.units import FOOT
from .headings import DEPTHS, TIMES
from .logs import LogFile, read_log_file
from .notes import Notes
from .tables import Table, TableKind
from .unit_names import LENGTHS
from .well_names import rows_of_well

_SLOWEST_AVERAGE = 1200.0
"""m/s. Metres that are taken for feet put the average of all but the fastest rock below it."""
_SAME_REACH = 1.25
"""The ratio within which two files end at about one depth. Feet and metres differ by 3.28."""


def read_logs_in_units(source: WellSource, notes: Notes) -> tuple[list[LogFile], WellSource]:
    """The log files, and the source with a depth unit for each table that needs one.

    The logs are followed first, and then the tables.
    """
    given = (*source.log_options, *[LogOptions()] * len(source.logs))
    logs = [(path, options, Notes()) for path, options in zip(source.logs, given, strict=False)]
    files = [read_log_file(path, options, own, source.name) for path, options, own in logs]
    tables = {
        key: Table(path, TableKind(key.replace("_", "-")), getattr(source, f"{key}_options"))
        for key in WELL_TABLES
        if (path := getattr(source, key)) is not None
    }
    stated = [(f.depth_unit, path) for f, path in zip(files, source.logs, strict=True) if f.states_depth_unit]
    stated += [(unit, table.path) for table in tables.values() if (unit := table.stated_depth_unit)]
    in_feet = [path for unit, path in stated if LENGTHS[unit] == FOOT]
    leader = stated[0][1] if stated else None
    for index, (path, options, own) in enumerate(logs):
        if leader in in_feet and not files[index].states_depth_unit:
            own = Notes()
            files[index] = read_log_file(path, replace(options, depth_unit="ft"), own, source.name)
            own.warn(path, _followed("feet", leader))
        notes.warnings += own.warnings
        notes.inputs += own.inputs
    base = max(float(file.logs.measured_depth[-1]) for file in files)
    changes: dict[str, TableOptions] = {}
    for key, table in tables.items():
        if table.stated_depth_unit or not in_feet:
            continue
        if leader not in in_feet:
            notes.warn(table.path, _followed("metres", leader))
        elif _fits_only_metres(table, source.name, base):
            taken = f"is taken as metres, because feet, as in {in_feet[0].name}, would not fit the well"
            notes.warn(table.path, f"depth has no unit, and {taken} (or set depth_unit)")
        else:
            notes.warn(table.path, _followed("feet", leader))
            changes[f"{key}_options"] = replace(table.options, depth_unit="ft")
    return files, replace(source, **changes)


def _followed(unit: str, leader: Path | None) -> str:
    assert leader is not None
    return f"depth has no unit, and is taken as {unit}, as in {leader.name} (or set depth_unit)"


def _fits_only_metres(table: Table, well: str, base: float) -> bool:
    """By the velocity of checkshots; else if, in metres, the table ends where the logs do."""
    names = table.texts(Column.WELL) if Column.WELL in table else [""] * len(table.lines)
    rows = rows_of_well(names, well, table.options.select, table.path, Notes())
    in_feet = Table(table.path, table.kind, replace(table.options, depth_unit="ft"))
    depth = in_feet.values(in_feet.first_of(Column.BASE, *DEPTHS))[rows]
    if table.kind is TableKind.TIME_DEPTH:
        role = table.first_of(*TIMES)
        one_way = table.values(role)[rows] / (2 if role is Column.TWO_WAY_TIME else 1)
        return _extent(depth) < _SLOWEST_AVERAGE * _extent(one_way)
    deepest = float(np.nanmax(depth, initial=0)) / FOOT
    return base / _SAME_REACH < deepest < base * _SAME_REACH


def _extent(values: Floats) -> float:
    known = values[np.isfinite(values)]
    return float(np.ptp(known)) if known.size else 0.0
