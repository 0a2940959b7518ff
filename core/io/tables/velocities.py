"""Tables of RMS, interval or PS stacking velocity against two-way time."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...data.arrays import Floats
from ...data.survey import Column, TableOptions
from ...errors import InputError
from ..aliases import plain_heading
from ..headings import VELOCITY_COLUMNS
from ..notes import Notes
from .columns import TableKind
from .table import Table

_PLACES = (Column.TRACE, Column.INLINE, Column.CROSSLINE, Column.X, Column.Y)
SLOWEST, FASTEST = 100.0, 9000.0


@dataclass(frozen=True, eq=False)
class VelocityFunction:
    """Velocities (m/s) at strictly ascending two-way times (s). `place` is as in the file, or empty."""

    place: dict[Column, float]
    times: Floats
    velocities: Floats


@dataclass(frozen=True, eq=False)
class VelocityTable:
    """`kind` is the velocity column's role. The times of PS stacking velocities are PS times."""

    kind: Column
    functions: tuple[VelocityFunction, ...]


def read_velocities(
    path: Path | str,
    options: TableOptions | None = None,
    notes: Notes | None = None,
    wanted: Column | None = None,
) -> VelocityTable:
    """`wanted` is the velocity to take from a table of several, and what an unnamed one is taken as."""
    table = Table(path, TableKind.VELOCITIES, options, notes)
    kind, time_role = (
        table.first_of(*sorted(VELOCITY_COLUMNS, key=lambda role: role is not wanted)),
        table.first_of(Column.TWO_WAY_TIME, Column.ONE_WAY_TIME),
    )
    velocities = table.values(kind)
    times = table.values(time_role) * (2 if time_role is Column.ONE_WAY_TIME else 1)
    kind = _settled_kind(table, kind, wanted)
    rows = np.flatnonzero(np.isfinite(times) & np.isfinite(velocities))
    table.note_incomplete(np.isfinite(times) != np.isfinite(velocities))
    if not rows.size:
        raise InputError("no row has both a time and a velocity", table.path)
    wrong = rows[(velocities[rows] < SLOWEST) | (velocities[rows] > FASTEST)]
    if wrong.size:
        cause = f"a velocity of {velocities[wrong[0]]:g} m/s is not credible; set velocity_unit or columns"
        raise InputError(cause, table.path, f"line {table.lines[wrong[0]]}")
    places = {place: table.values(place) for place in _PLACES if place in table}
    groups: dict[tuple[float, ...], list[int]] = {}
    current: tuple[float, ...] = ()
    for row in rows:
        # The place is often written only in a function's first row.
        place = tuple(float(values[row]) for values in places.values())
        current = place if np.isfinite(place).all() else current
        groups.setdefault(current, []).append(int(row))
    functions = []
    for place, members in groups.items():
        ordered = np.array(members)[np.argsort(times[members], kind="stable")]
        repeated = ordered[1:][np.diff(times[ordered]) == 0]
        if repeated.size:
            raise InputError(
                "this time is given twice at one place", table.path, f"line {table.lines[repeated[0]]}"
            )
        functions.append(
            VelocityFunction(dict(zip(places, place, strict=False)), times[ordered], velocities[ordered])
        )
    table.describe(functions=len(functions), points=len(rows), velocity=kind.value)
    return VelocityTable(kind, tuple(functions))


def _settled_kind(table: Table, found: Column, wanted: Column | None) -> Column:
    heading = plain_heading(table.grid.headings[table.roles.index(found)])
    unnamed = not table.options.columns and heading in ("", "velocity", "vel", "v")
    if wanted is None and unnamed:
        table.notes.warn(
            table.path, "the file does not say which velocity it holds; taken as RMS (or set columns)"
        )
    # Velocity analysis heads a PS stacking velocity as it does any other.
    stacking = wanted is Column.PS_VELOCITY and found is Column.RMS_VELOCITY
    if wanted not in (None, found) and not (unnamed or stacking):
        cause = f"the table holds {found.value}, but {wanted.value} is wanted; set columns or kind"
        raise InputError(cause, table.path)
    return wanted or found
