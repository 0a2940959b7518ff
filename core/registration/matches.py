"""Places where a PP and a PS time are known to belong to one event."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..data import Domain, Floats, Geometry, Horizon, Integers
from ..errors import InputError


@dataclass(frozen=True)
class MatchingPoint:
    """One event's two times, in seconds, on the trace with this key: in 2D, its number."""

    trace: int
    pp_time: float
    ps_time: float

    def __post_init__(self) -> None:
        if not 0 < self.pp_time < self.ps_time < math.inf:
            raise InputError("a matching point's PS time must be later than its PP time, and both positive")


@dataclass(frozen=True, eq=False)
class Matches:
    """Flat arrays with one entry a match. Those of one horizon, or of one point, share an `event`."""

    position: Integers
    pp_time: Floats
    ps_time: Floats
    event: Integers

    def __len__(self) -> int:
        return len(self.position)

    @classmethod
    def of_points(cls, points: Sequence[MatchingPoint], geometry: Geometry) -> "Matches":
        """Points on traces that the line lacks are left out."""
        placed = [(geometry.index_of_key(point.trace), point.pp_time, point.ps_time) for point in points]
        position, pp, ps = np.array([row for row in placed if row[0] is not None], float).reshape(-1, 3).T
        return cls(position.astype(int), pp, ps, np.arange(len(pp)))

    @classmethod
    def of_horizons(cls, horizons: Sequence[Horizon]) -> "Matches":
        """Wherever a PP horizon and its PS namesake are both picked, and the PS pick is the later."""
        converted = {item.name: item.times for item in horizons if item.domain is Domain.PS_TIME}
        pairs = [
            (item.times, converted[item.name])
            for item in horizons
            if item.domain is Domain.PP_TIME and item.name in converted
        ]
        pp, ps = np.array(pairs).swapaxes(0, 1) if pairs else np.empty((2, 0, 0))
        event, position = np.nonzero((pp > 0) & (ps > pp))
        return cls(position, pp[event, position], ps[event, position], event)

    def event_medians(self, values: Floats) -> tuple[Floats, Floats]:
        """Each event's median PP time, ascending, and its median of `values`."""
        members = [self.event == event for event in np.unique(self.event)]
        rows = sorted((np.median(self.pp_time[member]), np.median(values[member])) for member in members)
        times, medians = np.array(rows).T
        return times, medians
