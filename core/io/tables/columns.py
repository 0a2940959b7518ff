"""What each column of a table holds: from the user, a preset, its heading or, failing those, its values."""

import re
from collections.abc import Sequence
from enum import Enum

import numpy as np

from ...data import DepthKind
from ...data.survey import Column, TableOptions
from ...errors import InputError
from ..aliases import plain_heading
from ..grids import Grid
from ..grids.well_exports import is_path
from ..headings import MEASURES
from ..notes import Notes
from ..numbers import is_blank, parse_number


class TableKind(Enum):
    HORIZON = "horizon"
    TIME_DEPTH = "time-depth"
    DEVIATION = "deviation"
    TOPS = "tops"
    FACIES = "facies"
    WAVELET = "wavelet"
    VELOCITIES = "velocities"


def _roles(names: str) -> tuple[Column, ...]:
    return tuple(Column(name) for name in names.split())


PRESETS = {
    "seisworks": _roles("inline crossline x y twt"),
    "kingdom": _roles("x y inline crossline twt"),
    "xyz": _roles("x y twt"),
    "inline-crossline": _roles("inline crossline twt"),
    "trace": _roles("trace twt"),
}
_WANTED = {
    TableKind.HORIZON: _roles("name trace inline crossline x y twt owt"),
    TableKind.TIME_DEPTH: _roles("well md tvd tvdss tvdsd twt owt"),
    TableKind.DEVIATION: _roles("well md tvd tvdss tvdsd inclination azimuth x y"),
    TableKind.TOPS: _roles("well name md tvd tvdss tvdsd"),
    TableKind.FACIES: _roles("well name top base md"),
    TableKind.WAVELET: _roles("twt amplitude"),
    TableKind.VELOCITIES: _roles("trace inline crossline x y twt owt vrms vint vps"),
}
_MOST_SHOTS_A_CDP = 4
_INTERVAL = _roles("top base")
_MAP_SIZED = 50_000
"""Larger than any line number, smaller than most map coordinates."""
NULLS = (-999.25, -9999.25, -99999.0, -999999.0, -9999999.0)
DOUBTFUL_NULLS = (-999.0, -9999.0)
_LAST_RESORT = 100
"""Added to the rank of a column that serves only if no other does."""


def roles_for(kind: TableKind) -> tuple[Column, ...]:
    """The roles that a column of this kind of table can have."""
    return _WANTED[kind]


def assign_roles(grid: Grid, kind: TableKind, options: TableOptions, notes: Notes) -> list[Column]:
    """One role a column. A role is repeated only where a row holds several records."""
    width = len(grid.columns)
    if options.preset is not None and options.preset not in PRESETS:
        raise InputError(f"the presets are {', '.join(PRESETS)}, not {options.preset!r}", grid.path)
    given = options.columns or PRESETS.get(options.preset or "", ())
    if len(given) > width:
        raise InputError(f"{len(given)} columns are named, but the file has {width}", grid.path)
    if given:
        return [*given, *[Column.SKIP] * (width - len(given))]
    roles = _from_headings(grid, kind)
    # Headings that are partly understood are not overruled by a guess.
    if any(grid.heading(c).role is not Column.SKIP and grid.is_numeric(c) for c in range(width)):
        return _completed(roles, grid, kind, notes)
    roles = _from_values(grid, kind)
    # Two columns can hardly be anything else; more, or headings that were not understood, deserve a word.
    if any(role is not Column.SKIP for role in roles) and (width > 2 or any(grid.headings)):
        guess = ", ".join(role.value for role in roles)
        notes.warn(grid.path, f"no known headings; the columns are taken as {guess} (or set columns)")
    return roles


def _from_headings(grid: Grid, kind: TableKind) -> list[Column]:
    named = []
    for column in range(len(grid.columns)):
        heading = grid.heading(column)
        role, rank = heading.role, heading.rank
        if kind is TableKind.HORIZON and plain_heading(grid.headings[column]) == "z":
            role, rank = Column.TWO_WAY_TIME, _LAST_RESORT
        elif kind is TableKind.TOPS and role is Column.TOP:
            depth = heading.datum or DepthKind.MD
            role = Column(depth.value) if grid.is_numeric(column) else Column.NAME
        elif kind is TableKind.FACIES and role is Column.MD:
            role, rank = Column.TOP, _LAST_RESORT + rank
        elif role is Column.NAME and kind in (TableKind.TIME_DEPTH, TableKind.DEVIATION):
            role = Column.SKIP
        rank += _LAST_RESORT * heading.along_hole_from_sea_level
        named.append((role if role in _WANTED[kind] else Column.SKIP, rank))
    # An export lists every attribute, also those that were never filled.
    for column, (role, _) in enumerate(named):
        if role in MEASURES and _is_void(grid.columns[column]):
            others = (other for c, (other, _) in enumerate(named) if c != column)
            if any(MEASURES.get(other) is MEASURES[role] for other in others) and role not in _INTERVAL:
                named[column] = Column.SKIP, 0
    best = dict(sorted(named, key=lambda entry: -entry[1]))
    return [role if rank == best[role] else Column.SKIP for role, rank in named]


def _is_void(cells: Sequence[str]) -> bool:
    return all(is_blank(cell) or parse_number(cell) in (*NULLS, *DOUBTFUL_NULLS) for cell in cells)


def _completed(roles: list[Column], grid: Grid, kind: TableKind, notes: Notes) -> list[Column]:
    """Give a missing role to the one column that can have it, as when a horizon's name heads its times."""
    needs = {
        TableKind.TOPS: Column.NAME,
        TableKind.FACIES: Column.NAME,
        TableKind.HORIZON: Column.TWO_WAY_TIME,
        TableKind.WAVELET: Column.AMPLITUDE,
    }
    role = needs.get(kind)
    spare = [
        column
        for column in range(len(roles))
        if grid.heading(column).role is Column.SKIP
        and grid.is_numeric(column) != (role is Column.NAME)
        and any(grid.columns[column])
    ]
    if kind is TableKind.WAVELET and role not in roles and len(spare) > 1:
        roles[spare[0]] = Column.AMPLITUDE
    if role is not None and role not in roles and Column.ONE_WAY_TIME not in roles and len(spare) == 1:
        roles[spare[0]] = role
        notes.warn(grid.path, f"column {spare[0] + 1} ({grid.headings[spare[0]]}) is taken as {role.value}")
    return roles


def _from_values(grid: Grid, kind: TableKind) -> list[Column]:
    filled = [column for column, cells in enumerate(grid.columns) if any(cells)]
    numeric = [column for column in filled if grid.is_numeric(column)]
    texts = [column for column in filled if column not in numeric]
    values = [(numbers := grid.numbers(column))[np.isfinite(numbers)] for column in numeric]
    roles = [Column.SKIP] * len(grid.columns)
    if any(not column.size for column in values[:3]):
        return roles
    for column, role in zip(numeric, _numeric_roles(values, kind, bool(texts)), strict=False):
        roles[column] = role
    if kind in (TableKind.TOPS, TableKind.FACIES, TableKind.HORIZON) and texts:
        roles[texts[-1]] = Column.NAME
    if texts and (len(texts) > 1 or Column.NAME not in _WANTED[kind]) and Column.WELL in _WANTED[kind]:
        roles[texts[0]] = Column.WELL
    return roles


def _numeric_roles(values: list[np.ndarray], kind: TableKind, has_text: bool) -> tuple[Column, ...]:
    count = len(values)
    if kind is TableKind.HORIZON:
        return _horizon_roles(values, has_text)
    if kind is TableKind.TIME_DEPTH and count in (2, 4):
        sizes = [np.median(np.abs(column)) if column.size else 0 for column in values]
        # A depth stands first by custom, unless the first column can only be seconds.
        record = _roles("twt md" if sizes[0] < 20 < sizes[1] else "md twt")
        repeats = (
            count == 4
            and all(0.4 * sizes[c] < sizes[c + 2] < 4 * sizes[c] for c in (0, 1))
            and values[2].size > 0
            and values[2][0] > values[0][0]
        )
        return record * (count // 2) if count == 2 or repeats else ()
    complete = count > 3 and len({len(column) for column in values[:4]}) == 1
    if kind is TableKind.DEVIATION and complete and is_path(np.column_stack(values[:4])):
        return _roles("x y tvdss md")
    if kind is TableKind.DEVIATION and count in (3, 6):
        return _roles("md inclination azimuth") * (count // 3)
    if kind is TableKind.WAVELET and count > 2 and is_time_axis(values[0]):
        return _roles("twt amplitude")
    layouts = {
        (TableKind.TOPS, 1): "md",
        (TableKind.FACIES, 2): "top base",
        (TableKind.FACIES, 3): "" if has_text else "top base name",
        (TableKind.WAVELET, 1): "amplitude",
        (TableKind.WAVELET, 2): "twt amplitude",
        (TableKind.VELOCITIES, 2): "twt vrms",
        (TableKind.VELOCITIES, 3): "trace twt vrms",
    }
    return _roles(layouts.get((kind, count), ""))


def is_time_axis(values: np.ndarray) -> bool:
    """Whether these can be a wavelet's times: evenly spaced, through zero."""
    steps = np.diff(values)
    return bool(
        len(values) > 2 and values.min() < 0 < values.max() and np.allclose(steps, steps[0], rtol=0.02)
    )


def _in_step(first: np.ndarray, second: np.ndarray) -> bool:
    """Whether these run as shot points and CDPs do. Each line of a file may start anew."""
    if len(first) != len(second) or not (moved := np.diff(second) != 0).any():
        return False
    rates = np.diff(first)[moved] / np.diff(second)[moved]
    return bool(
        0 < abs(np.median(rates)) <= _MOST_SHOTS_A_CDP
        and np.isclose(rates, np.median(rates), rtol=0.05).mean() > 0.7
    )


def _horizon_roles(values: list[np.ndarray], has_text: bool) -> tuple[Column, ...]:
    """By the pattern of map coordinates (m), whole numbers (i) and other numbers (f)."""
    pattern = "".join(
        "f"
        if not column.size
        else "m"
        if np.median(np.abs(column)) > _MAP_SIZED
        else "f"
        if (column % 1).any()
        else "i"
        for column in values
    )
    if re.fullmatch("mmfi." if has_text else "mmfif", pattern) and _in_step(values[2], values[3]):
        return _roles("x y skip trace twt")  # A 2D line's shot points, before its CDPs.
    layouts = (
        ("[im].$", "trace twt"),
        ("ii(m.|.m).", "inline crossline x y twt"),
        ("(m.|.m)ii.", "x y inline crossline twt"),
        ("imm.", "trace x y twt"),
        ("mmif$", "x y trace twt"),
        ("ii.", "inline crossline twt"),
        ("...", "x y twt"),
    )
    return next((_roles(names) for shape, names in layouts if re.match(shape, pattern)), ())
