"""The facies of each log sample: from intervals, a curve of codes, or cut-offs."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..data import FaciesInterval, Flags, Floats, Integers, Role, TimedWell
from ..errors import InputError, Unavailable
from ..physics.reflection import Medium
from .attributes import ROCK_ATTRIBUTES, rock_attribute

UNLABELLED = -1
CURVE_PREFIX = "Log "
"""A log curve as an attribute is this and its mnemonic, so that it cannot be taken for a computed one."""
_MOST_FACIES = 24


class FaciesSource(Enum):
    FILE = "file"
    CURVE = "curve"
    CUTOFFS = "cut-offs"


@dataclass(frozen=True)
class Cutoff:
    """`facies` needs `low` ≤ attribute < `high`: SI, or the file's unit for a log curve."""

    facies: str
    attribute: str
    low: float = -math.inf
    high: float = math.inf

    def __post_init__(self) -> None:
        if not self.facies.strip():
            raise InputError("a cut-off needs the name of its facies")
        if self.attribute not in ROCK_ATTRIBUTES and not self.attribute.startswith(CURVE_PREFIX):
            raise InputError(f"a cut-off cannot be set on {self.attribute!r}")
        if not self.low < self.high:
            raise InputError(f"the lower cut-off of {self.facies} must be below the upper one")


@dataclass(frozen=True)
class Painted:
    """Measured depths that the interpreter has given a facies. An empty name takes the facies away."""

    well: str
    top: float
    base: float
    facies: str


@dataclass(frozen=True, eq=False)
class FaciesLogs:
    """`codes` holds, for each well, the index into `names` of each log sample, or `UNLABELLED`.

    `only_drawn` are the names that polygons give, and nothing else.
    """

    names: tuple[str, ...]
    wells: tuple[TimedWell, ...]
    codes: tuple[Integers, ...]
    intervals: tuple[tuple[FaciesInterval, ...], ...]
    only_drawn: frozenset[str] = frozenset()

    def intervals_of(self, well: str) -> tuple[FaciesInterval, ...]:
        return next(
            (found for each, found in zip(self.wells, self.intervals, strict=True) if each.name == well), ()
        )


Labels = list[tuple[str, Flags]]
"""Names with the samples that they are given to. A later entry overrules an earlier one."""


def curve_attributes(wells: Iterable[TimedWell]) -> tuple[str, ...]:
    """The log curves that are not the elastic logs themselves. Gamma ray, the usual cut-off, comes first."""
    curves = [curve for well in wells for curve in well.source.logs.curves]
    curves.sort(key=lambda curve: curve.role is not Role.GAMMA)
    return tuple(dict.fromkeys(CURVE_PREFIX + c.name for c in curves if c.role in (None, Role.GAMMA)))


def curve_values(well: TimedWell, name: str) -> Floats:
    """The nearest reading to each of the well's samples, so that codes stay whole. NaN without the curve."""
    logs = well.source.logs
    curve = logs.named(name.removeprefix(CURVE_PREFIX))
    if curve is None:
        return np.full(len(well.measured_depth), np.nan)
    edges = (logs.measured_depth[1:] + logs.measured_depth[:-1]) / 2
    return curve.values[np.searchsorted(edges, well.measured_depth)]


def in_intervals(well: TimedWell, intervals: Iterable[FaciesInterval]) -> Flags:
    """The log samples within any of the intervals. A base belongs to the interval below it."""
    inside = np.zeros(len(well.measured_depth), bool)
    for each in intervals:
        inside |= (well.measured_depth >= each.top) & (well.measured_depth < each.base)
    return inside


def from_intervals(well: TimedWell, intervals: Iterable[FaciesInterval]) -> Labels:
    return [(each.name, in_intervals(well, [each])) for each in intervals]


def from_curve(well: TimedWell, name: str, code_names: Sequence[tuple[int, str]]) -> Labels:
    """Each whole number of the curve is a facies. One with no name is called after the curve."""
    values, named = curve_values(well, name), dict(code_names)
    codes, mnemonic = np.unique(values[np.isfinite(values)]), name.removeprefix(CURVE_PREFIX)
    if len(codes) > _MOST_FACIES or np.any(codes % 1):
        raise Unavailable(f"{mnemonic} of well {well.name} does not hold facies codes: use cut-offs on it.")
    return [(named.get(int(code), f"{mnemonic} {int(code)}"), values == code) for code in codes]


def from_cutoffs(well: TimedWell, cutoffs: Sequence[Cutoff]) -> Labels:
    """A sample takes the first facies whose cut-offs it meets, all of them."""
    rock = Medium.of(well)
    members: dict[str, Flags] = {}
    undecided: dict[str, Flags] = {}
    for cutoff in cutoffs:
        name = cutoff.attribute
        values = rock_attribute(name, rock) if name in ROCK_ATTRIBUTES else curve_values(well, name)
        met = (values >= cutoff.low) & (values < cutoff.high)
        members[cutoff.facies] = met & members.get(cutoff.facies, True)
        undecided[cutoff.facies] = (met | np.isnan(values)) & undecided.get(cutoff.facies, True)
    in_order = [(name, np.zeros_like(own)) for name, own in members.items()]
    # A gap in a curve must not hand its samples to a later facies.
    return in_order + [
        entry for name in reversed(members) for entry in (("", undecided[name]), (name, members[name]))
    ]


def merged(labels: Labels, groups: Sequence[Sequence[str]]) -> Labels:
    """The facies of each group under one name."""
    return [(merged_name(name, groups), members) for name, members in labels]


def merged_name(name: str, groups: Sequence[Sequence[str]]) -> str:
    return next((" + ".join(group) for group in groups if name in group), name)


def runs(codes: Integers) -> list[tuple[int, int]]:
    """The first index and the stop of each stretch of equal codes."""
    starts = np.flatnonzero(np.diff(codes, prepend=codes[:1] - 1)).tolist()
    return list(zip(starts, [*starts[1:], len(codes)], strict=False))


def facies_logs(wells: Sequence[TimedWell], labels: Sequence[Labels]) -> FaciesLogs:
    """Only names that label a sample are kept, in the order in which they were first given."""
    given = list(dict.fromkeys(name for each in labels for name, _ in each if name))
    numbers = {name: number for number, name in enumerate(given)}
    codes = [np.full(len(well.measured_depth), UNLABELLED) for well in wells]
    for log, entries in zip(codes, labels, strict=True):
        for name, members in entries:
            log[members] = numbers.get(name, UNLABELLED)
    used = sorted({int(code) for log in codes for code in np.unique(log)} - {UNLABELLED})
    if len(used) > _MOST_FACIES:
        raise Unavailable(f"The wells name {len(used)} facies; lump them into at most {_MOST_FACIES}.")
    renumbered = np.full(len(given) + 1, UNLABELLED)
    renumbered[used] = np.arange(len(used))
    names, kept = tuple(given[code] for code in used), tuple(renumbered[log] for log in codes)
    intervals = tuple(_intervals(well, log, names) for well, log in zip(wells, kept, strict=True))
    return FaciesLogs(names, tuple(wells), kept, intervals)


def _intervals(well: TimedWell, codes: Integers, names: Sequence[str]) -> tuple[FaciesInterval, ...]:
    edges = np.append(well.measured_depth, well.measured_depth[-1])
    return tuple(
        FaciesInterval(float(edges[first]), float(edges[stop]), names[int(codes[first])])
        for first, stop in runs(codes)
        if codes[first] != UNLABELLED
    )
