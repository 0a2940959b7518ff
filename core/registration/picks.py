"""Matches as uncertain constraints on a warp: tied wells, horizon pairs and the interpreter's points.

A pick that misses the warp by r, with standard deviation σ, costs (ν²/2)·ln(1 + r²/(ν²σ²)). That is least
squares for a small miss and grows only slowly for a mispick. It is minimised by reweighting.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..data import Axis, Domain, Floats, Integers
from ..data.units import MILLISECOND
from ..ties.quality import WellTie
from .lattice import Equations, Lattice
from .matches import Matches

_WELL_DEVIATION = 1 * MILLISECOND
"""σ of a tied well. Smaller pins the warp to the tie, errors and all. Tuned."""
_WELL_SPACING = 20 * MILLISECOND
"""Between a well's picks: under a PS period, so that its knots are held. Closer ones would weigh it more."""
_POINT_DEVIATION = 0.2 * MILLISECOND
"""σ of a matching point: far below a sample, so that the warp passes through it."""
_HORIZON_POSITIONS = 10
"""A picker's error lasts about this many traces, which therefore count as one pick."""
_OUTLIER_DEVIATIONS = 3.0
"""ν: a pick that misses by this many σ has half its weight."""
_POINT_POSITIONS = 10.0
"""Half-width of the taper around a point. Wider bends the warp more gently, and ignores more seismic. Tuned.
"""
_POINT_TIME = 0.07
"""The same in seconds of age."""
_WEIGHT_AT_A_POINT = 0.02
"""What the seismic keeps there: too little to pull the warp back to its own cycle."""


@dataclass(frozen=True, eq=False)
class Picks:
    """Flat arrays. `deviation` is σ, in PS seconds. `weight` is below 1 for picks that share an error."""

    position: Integers
    pp_time: Floats
    ps_time: Floats
    deviation: Floats
    weight: Floats

    @classmethod
    def of(cls, matches: Matches, axis: Axis, deviation: float, weight: float = 1.0) -> "Picks":
        """Those of the matches that lie on the PP axis."""
        kept = (matches.pp_time >= axis.start) & (matches.pp_time <= axis.end)
        errors = (np.full(kept.sum(), value) for value in (deviation, weight))
        return cls(matches.position[kept], matches.pp_time[kept], matches.ps_time[kept], *errors)

    @classmethod
    def joined(cls, groups: Iterable["Picks"]) -> "Picks":
        parts = [vars(group).values() for group in groups]
        position, *rest = [np.concatenate(part) for part in zip(*parts, strict=True)] or np.empty((5, 0))
        return cls(position.astype(int), *rest)

    def __len__(self) -> int:
        return len(self.position)

    def misses(self, lattice: Lattice, ps_time: Floats) -> Floats:
        """How much later each pick is than the warp."""
        return self.ps_time - lattice.read(ps_time, self.position, self.pp_time)

    def cost(self, misses: Floats) -> Floats:
        """Student's negative log likelihood, with picks along the last axis: a wild one costs little more."""
        spread = _OUTLIER_DEVIATIONS**2
        return self.weight * spread / 2 * np.log1p((misses / self.deviation) ** 2 / spread)

    def equations(self, lattice: Lattice, base: Floats, current: Floats | None = None) -> Equations:
        """For a correction to `base`. Picks far from the `current` warp lose their weight."""
        weight = self.weight / self.deviation**2
        if current is not None:
            weight = weight / (
                1 + (self.misses(lattice, current) / self.deviation / _OUTLIER_DEVIATIONS) ** 2
            )
        return lattice.point_equations(self.position, self.pp_time, weight, self.misses(lattice, base))


def horizon_picks(matches: Matches, axis: Axis, deviation: float) -> Picks:
    return Picks.of(matches, axis, deviation, 1 / _HORIZON_POSITIONS)


def point_picks(matches: Matches, axis: Axis) -> Picks:
    return Picks.of(matches, axis, _POINT_DEVIATION)


def _is_trusted(tie: WellTie) -> bool:
    """Whether a PS tie fixes the warp: it beats chance in a blind test, or was set by hand."""
    return tie.by_hand or tie.blind_correlation > tie.chance_correlation


def well_picks(ties: Iterable[WellTie], axis: Axis, positions: int) -> Picks:
    """The two tied times of each trusted well, along its hole and over its PS tie window."""
    groups = []
    for tie in filter(_is_trusted, ties):
        ps_time = np.arange(*tie.window, _WELL_SPACING)
        pp_time = np.interp(ps_time, tie.well.along(Domain.PS_TIME), tie.well.pp_time)
        position = np.clip(tie.well.positions_at(pp_time, Domain.PP_TIME), 0, positions - 1)
        groups.append(Picks.of(Matches(position, pp_time, ps_time, position), axis, _WELL_DEVIATION))
    return Picks.joined(groups)


def taper_around(points: Picks, lattice: Lattice, positions: int) -> Floats:
    """(position, age knot): the weight of the seismic, low around a point so the warp can bend to it."""
    taper = np.ones((positions, lattice.shape[1]))
    for position, place in zip(
        points.position, lattice.places_of(points.position, points.pp_time), strict=True
    ):
        along = np.exp(-(((np.arange(positions) - position) / _POINT_POSITIONS) ** 4))
        down = np.exp(-(((np.arange(lattice.shape[1]) - place) * lattice.spacing / _POINT_TIME) ** 4))
        taper = np.minimum(taper, 1 - (1 - _WEIGHT_AT_A_POINT) * np.outer(along, down))
    return taper
