"""Which curves are Vp, Vs, density and gamma ray, and in which unit their values make sense."""

import re
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ...data import Role
from ...data.arrays import Floats
from ...data.survey import Column
from ..aliases import aliases
from ..grids import Grid
from ..headings import Heading, read_heading
from ..unit_names import DENSITIES, SLOWNESSES, VELOCITIES, Measure, plain_unit

_SLOWNESS_UNITS = ("us/ft", "us/m")
_VELOCITY_UNITS = ("m/s", "km/s", "ft/s", *_SLOWNESS_UNITS)
_GROUPS = {
    "p_slowness": (Role.VP, _SLOWNESS_UNITS),
    "s_slowness": (Role.VS, _SLOWNESS_UNITS),
    "p_velocity": (Role.VP, _VELOCITY_UNITS),
    "s_velocity": (Role.VS, _VELOCITY_UNITS),
    "density": (Role.DENSITY, ("g/cm3", "kg/m3")),
    "gamma": (Role.GAMMA, ()),
}
# A curve's median in SI: what rock usually has, and the widest for which a stated unit is believed.
_USUAL = {Role.VP: (1400, 7000), Role.VS: (200, 4200), Role.DENSITY: (1000, 3300)}
_POSSIBLE = {Role.VP: (700, 9000), Role.VS: (50, 6000), Role.DENSITY: (800, 5500)}
_SUFFIX = re.compile(r"(?:[_:. -](?!.*(?:ERR|FLAG|QC|STD|RATIO|VS|CORR?$|MA|FL|MUD)).*|\d{1,2})")
DERIVED = 1000
"""Added to the rank of a known mnemonic with a prefix or a suffix."""
DESCRIBED = 2000
"""The rank of a curve that is known by its unit and description."""
_SONIC = (Measure.VELOCITY, Measure.SLOWNESS)
_MEASURES = {Role.VP: _SONIC, Role.VS: _SONIC, Role.DENSITY: (Measure.DENSITY,), Role.GAMMA: (Measure.OTHER,)}
_SHEAR = re.compile(r"\b(shear|s ?wave|s (sonic|slowness|velocity))\b")
_COMPRESSIONAL = re.compile(r"\b(compress\w*|p ?wave|p (sonic|slowness|velocity))\b")
_ANY_SONIC = re.compile(r"\b(sonic|slowness|delta t|transit|acoustic)\b")
_NEVER_ELASTIC = re.compile(r"\b(stoneley|vert(ical)? sect(ion)?)\b")


@dataclass(frozen=True)
class Mnemonic:
    """What a curve's name says. Of curves with one role, that of least `rank` is used."""

    role: Role
    units: tuple[str, ...]
    rank: int


@cache
def _mnemonics() -> dict[str, Mnemonic]:
    return {
        name: Mnemonic(role, units, rank)
        for group, (role, units) in _GROUPS.items()
        for rank, name in enumerate(aliases("curves")[group])
    }


def recognise_curves(grid: Grid) -> list[Mnemonic | None]:
    """One for each column. Beside an inclination, a VS without a unit is the path's vertical section."""
    headings = [grid.heading(column) for column in range(len(grid.columns))]
    surveyed = any(heading.role is Column.INCLINATION for heading in headings)
    return [
        None if surveyed and name.upper() == "VS" and not heading.unit else recognise(name, heading)
        for name, heading in zip(grid.headings, headings, strict=True)
    ]


def recognise(name: str, heading: Heading | None = None) -> Mnemonic | None:
    """By name, unless the unit or the description contradicts it; failing that, by those two."""
    heading = heading or read_heading(name)
    # What a curve was made from, or for, is not what it is.
    said = re.split(r"\b(?:from|using|for|with)\b", " ".join(heading.words + heading.remarks))[0]
    other = not set(said.split()).isdisjoint(aliases("words")["other_quantities"])
    found = named(name) or (None if other else _described(name, said, heading.measure))
    if found is None or contradicts(heading, found) or _NEVER_ELASTIC.search(said):
        return None
    if found.role is Role.VP and _SHEAR.search(said) and not _COMPRESSIONAL.search(said):
        return None if other else Mnemonic(Role.VS, found.units, DESCRIBED)
    return found


def contradicts(heading: Heading, mnemonic: Mnemonic) -> bool:
    """Whether the unit is of another quantity. A sonic's is often cut short, to "us"."""
    cut_short = heading.unit.startswith("us") and mnemonic.units == _SLOWNESS_UNITS
    return heading.measure not in (None, *_MEASURES[mnemonic.role]) and not cut_short


def _described(name: str, said: str, measure: Measure | None) -> Mnemonic | None:
    # A known name after a prefix: LFP_VP, HRHOZ. A leading D is a difference, as in DRHO.
    stem = re.fullmatch(r"(?:[^_]+_(.+)|[A-CE-Z]([A-Z]{3,}))", name.upper())
    if measure and stem and (known := named(stem[1] or stem[2])):
        return replace(known, rank=known.rank + DERIVED)
    if measure is Measure.DENSITY and "density" in said:
        return replace(chosen(Role.DENSITY), rank=DESCRIBED)
    units, shear = _SLOWNESS_UNITS if measure is Measure.SLOWNESS else _VELOCITY_UNITS, _SHEAR.search(said)
    if measure in _SONIC and bool(shear) != bool(_COMPRESSIONAL.search(said)):
        return Mnemonic(Role.VS if shear else Role.VP, units, DESCRIBED)
    if measure is Measure.SLOWNESS and not shear and _ANY_SONIC.search(said):
        return Mnemonic(Role.VP, units, DESCRIBED + 1)
    return None


def named(name: str) -> Mnemonic | None:
    name = name.upper()
    if known := _mnemonics().get(re.sub(r"[_ -]", "", name)):
        return known
    for stem in sorted(_mnemonics(), key=len, reverse=True):
        if name.startswith(stem) and _SUFFIX.fullmatch(name, len(stem)):
            known = _mnemonics()[stem]
            return Mnemonic(known.role, known.units, known.rank + DERIVED)
    return None


def chosen(role: Role) -> Mnemonic:
    """For a curve to which the user gave a role."""
    units = {Role.DENSITY: _GROUPS["density"][1], Role.GAMMA: ()}.get(role, _VELOCITY_UNITS)
    return Mnemonic(role, units, -1)


def to_si(values: Floats, unit: str, role: Role) -> Floats | None:
    """Positive values as m/s or kg/m³; None if the unit is not one of this role."""
    unit = plain_unit(unit)
    if role is Role.DENSITY:
        return values * DENSITIES[unit] if unit in DENSITIES else None
    if unit in SLOWNESSES:
        return 1 / (values * SLOWNESSES[unit])
    return values * VELOCITIES[unit] if unit in VELOCITIES else None


def settle_unit(values: Floats, stated: str, mnemonic: Mnemonic, likely: str) -> tuple[str | None, str]:
    """The unit to read positive `values` in, or None if none makes rock of them, and any remark.

    `likely` is tried first among the alternatives: a shear sonic is in the unit of the P sonic.
    """
    role, middle = mnemonic.role, float(np.median(values))

    def fits(unit: str, limits: dict[Role, tuple[int, int]]) -> bool:
        converted = to_si(np.array([middle]), unit, role)
        return converted is not None and bool(limits[role][0] <= converted[0] <= limits[role][1])

    if fits(stated, _USUAL):
        return stated, ""
    if fits(stated, _POSSIBLE):
        return stated, f"a median of {middle:.4g} {stated} is unusual for {role.value}; check the unit"
    likely = plain_unit(likely)
    fitting = [unit for unit in mnemonic.units if fits(unit, _USUAL)]
    same = [unit for unit in fitting if to_si(np.ones(1), unit, role) == to_si(np.ones(1), likely, role)]
    fault = f"the unit {stated} does not suit values near {middle:.4g}" if stated else "no unit is given"
    if not fitting:
        return None, f"{fault}, and no usual unit gives rock; it is not used as {role.value}"
    doubt = f", though {fitting[1]} would fit too (set its unit)" if len(fitting) > 1 and not same else ""
    unit = (same or fitting)[0]
    return unit, f"{fault}; read as {unit}{doubt}"
