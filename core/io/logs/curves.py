"""Columns of numbers as curves with roles, in SI."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...data import Curve, Role
from ...data.arrays import Floats
from ...data.survey import CurveChoice, LogOptions
from ...errors import InputError
from ...notices import minor
from ...wording import count_of
from ..grids import Grid
from ..notes import Notes
from .roles import (
    DERIVED,
    DESCRIBED,
    Mnemonic,
    chosen,
    contradicts,
    named,
    recognise_curves,
    settle_unit,
    to_si,
)

_SI_UNITS = {Role.VP: "m/s", Role.VS: "m/s", Role.DENSITY: "kg/m3"}
ESTIMATED_MARK = "estimated, not measured"


@dataclass(frozen=True)
class CurveFacts:
    """`unit` is the one it was read in. `mean` is SI where there is a role, and None with no samples."""

    name: str
    role: Role | None

    unit: str
    count: int
    mean: float | None


def make_curves(
    columns: dict[str, tuple[int, Floats]], grid: Grid, options: LogOptions, notes: Notes
) -> tuple[tuple[Curve, ...], tuple[CurveFacts, ...]]:
    """The curves with the one to use first in each role, and their facts in the file's order.

    `columns` has each curve's place in the grid, and its values.
    """
    choices = {choice.name.upper(): choice for choice in options.curves}
    known = recognise_curves(grid)
    # A description is the weaker clue, so it only fills a role that no name does.
    filled = [known[column] for column, values in columns.values() if np.isfinite(values).any()]
    taken = {found.role for found in filled if found and found.rank < DESCRIBED}
    known = [None if found and found.rank >= DESCRIBED and found.role in taken else found for found in known]
    mnemonics = {
        name: _mnemonic(known[column], choices.get(name.upper())) for name, (column, _) in columns.items()
    }
    estimated = {
        line.partition(".")[0].strip() for line in grid.preamble.split("\n") if ESTIMATED_MARK in line
    }
    curves, facts, sonic_units = {}, {}, dict[tuple[str, ...], str]()
    # The P sonic goes first, because its unit settles that of the shear sonic; and Vp that of Vs.
    for name in sorted(
        columns, key=lambda name: (found := mnemonics[name]) is None or found.role is not Role.VP
    ):
        (column, values), found = columns[name], mnemonics[name]
        given = choices[name.upper()].unit if name.upper() in choices else None
        likely = sonic_units.get(found.units, "") if found else ""
        if found and found.rank < 0:
            likely = likely or next(iter(sonic_units.values()), "")
        role, unit, values = _converted(
            name, values, given or grid.units[column], bool(given), found, likely, grid.path, notes
        )
        if found and role is Role.VP:
            sonic_units.setdefault(found.units, unit)
        curves[name] = Curve(
            name, values, _SI_UNITS.get(role, unit) if role else unit, role, name in estimated
        )
        valid = values[np.isfinite(values)]
        facts[name] = CurveFacts(name, role, unit, valid.size, float(valid.mean()) if valid.size else None)

    def preference(name: str) -> tuple[bool, bool, int]:
        found, role = mnemonics[name], facts[name].role
        if found is None or role is None:
            return True, True, 0
        # A fragment does not displace a full curve for its name's sake.
        fullest = max(other.count for other in facts.values() if other.role is role)
        return False, found.rank >= 0 and 2 * facts[name].count < fullest, found.rank

    order = list(columns)
    for role in Role:
        places = [place for place, name in enumerate(order) if facts[name].role is role]
        for place, name in zip(
            places, sorted((order[place] for place in places), key=preference), strict=True
        ):
            order[place] = name
        used = mnemonics[order[places[0]]] if places else None
        if used is not None and used.rank >= DERIVED and role is not Role.GAMMA:
            clue = "its unit and description" if used.rank >= DESCRIBED else "a part of its name"
            notes.warn(grid.path, f"{order[places[0]]} is taken as {role.value} by {clue}")
    for name, (column, _) in columns.items():
        by_name = None if mnemonics[name] or name.upper() in choices else named(name)
        if by_name and contradicts(grid.heading(column), by_name):
            advice = "or set its role and unit"
            text = f"{name} is in {grid.units[column]}, so it is not {by_name.role.value} ({advice})"
            notes.warn(
                grid.path, minor(text) if any(each.role is by_name.role for each in facts.values()) else text
            )
    return tuple(curves[name] for name in order), tuple(facts[name] for name in columns)


def _mnemonic(found: Mnemonic | None, choice: CurveChoice | None) -> Mnemonic | None:
    if choice is None:
        return found
    role = found.role if found and choice.unit_only else choice.role
    if role is None:
        return None
    return Mnemonic(role, found.units, -1) if found and found.role is role else chosen(role)


def _converted(
    name: str,
    values: Floats,
    unit: str,
    insisted: bool,
    mnemonic: Mnemonic | None,
    likely: str,
    path: Path,
    notes: Notes,
) -> tuple[Role | None, str, Floats]:
    if mnemonic is None or not np.isfinite(values).any():
        return None, unit, values
    if mnemonic.role is Role.GAMMA:
        return Role.GAMMA, unit, values
    positive = np.where(values > 1e-12, values, np.nan)
    if not np.isfinite(positive).any():
        notes.warn(path, f"{name} has no positive values, and is not used as {mnemonic.role.value}")
        return None, unit, values
    settled, remark = (
        (unit, "") if insisted else settle_unit(positive[np.isfinite(positive)], unit, mnemonic, likely)
    )
    if remark:
        notes.warn(path, f"{name}: {remark}")
    if settled is None:
        return None, unit, values
    converted = to_si(positive, settled, mnemonic.role)
    if converted is None:
        raise InputError(f"{unit!r} is not a unit of {mnemonic.role.value}", path, f"curve {name}")
    if dropped := np.count_nonzero(values <= 1e-12):
        samples = count_of(dropped, "sample is", "samples are")
        notes.warn(path, minor(f"{name}: {samples} zero or negative, and taken as missing"))
    return mnemonic.role, settled, converted
