"""Fault sticks in a form that can be hashed and saved, and that outlives a change of line."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..data import Fault, Floats, Geometry
from ..errors import InputError


@dataclass(frozen=True)
class Stick:
    """Corners from the top down: fractional trace numbers, and PP times (s).

    In a 3D survey `traces` are crossline numbers, and there are `inlines` too.
    """

    traces: tuple[float, ...]
    times: tuple[float, ...]
    inlines: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        if (
            not self.times
            or len(self.traces) != len(self.times)
            or len(self.inlines) not in (0, len(self.times))
        ):
            raise InputError("each corner of a fault stick needs a place and a time")
        if not all(map(math.isfinite, (*self.traces, *self.times, *self.inlines))):
            raise InputError("the corners of a fault stick must be finite")
        if any(upper >= lower for upper, lower in pairwise(self.times)):
            raise InputError("the corners of a fault stick must go down in time")

    @classmethod
    def through(cls, traces: Floats, times: Floats, inlines: Floats | None = None) -> "Stick":
        """From corners in any order. Of several at one time, the first is kept."""
        times, kept = np.unique(np.round(times, 6), return_index=True)
        across = () if inlines is None else tuple(np.round(inlines[kept], 3).tolist())
        return cls(tuple(np.round(traces[kept], 3).tolist()), tuple(times.tolist()), across)

    @classmethod
    def on(cls, line: Geometry, positions: Floats, times: Floats) -> "Stick":
        """From fractional positions of a line."""
        known = np.arange(len(line))
        if not line.in_volume or line.inlines is None or line.crosslines is None:
            return cls.through(np.interp(positions, known, line.numbers), times)
        crosslines, inlines = (np.interp(positions, known, own) for own in (line.crosslines, line.inlines))
        return cls.through(crosslines, times, inlines)

    def placed(self, name: str, line: Geometry) -> Fault | None:
        """The stick on a line, or on a stretch of it. None if it was drawn on another line."""
        if len(line) < 2:
            return None
        if not self.inlines:
            return Fault(name, _places_among(line.numbers, np.array(self.traces)), np.array(self.times))
        if not line.in_volume or line.inlines is None or line.crosslines is None:
            return None
        bins, corners = line.inlines + 1j * line.crosslines, np.add(self.inlines, 1j * np.array(self.traces))
        steps, towards = np.diff(bins), corners[:, None] - bins[:-1]
        parts = np.clip((towards / steps).real, 0, 1)
        misses = np.abs(towards - parts * steps)
        if misses.min(axis=1).max() > 0.01:
            return None
        nearest = misses.argmin(axis=1)
        return Fault(name, nearest + parts[np.arange(len(corners)), nearest], np.array(self.times))


@dataclass(frozen=True)
class NamedFault:
    """In a 3D survey its sticks, on several lines, make one surface."""

    name: str
    sticks: tuple[Stick, ...] = ()

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError("a fault needs a name")


def sticks_on(line: Geometry, sticks: Iterable[Stick], name: str = "") -> list[Fault]:
    """Those that were drawn on this line."""
    return [placed for stick in sticks if (placed := stick.placed(name, line))]


def _places_among(numbers: Floats, wanted: Floats) -> Floats:
    """Fractional indices, which go on beyond the ends of the line."""
    order = np.argsort(numbers)
    known = numbers[order].astype(float)
    beyond = wanted - np.clip(wanted, known[0], known[-1])
    return np.interp(wanted, known, order) + beyond * (order[-1] - order[0]) / (np.ptp(known) or 1)
