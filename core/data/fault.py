"""A fault where it cuts the current line."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .arrays import Flags, Floats
from .axis import Axis

_CUT_SAMPLES = 2
"""A cut reaches this far above and below the fault, so that no dipping bed slips between two samples."""


@dataclass(frozen=True, eq=False)
class Fault:
    """A polyline from the upper tip to the lower: fractional `positions`, and ascending `times` (s).

    `found` marks one that Raylith found in the seismic, and that nobody has accepted.
    """

    name: str
    positions: Floats
    times: Floats
    found: bool = False

    def position_at(self, times: Floats) -> Floats:
        """NaN beyond the tips."""
        return np.interp(times, self.times, self.positions, left=np.nan, right=np.nan)

    def crosses(self, positions: Floats, times: Floats) -> Flags:
        """Whether it cuts each segment of another polyline. One that ends in NaN is not cut."""
        start, step = positions[:-1] + 1j * times[:-1], np.diff(positions + 1j * times)
        corners = (self.positions + 1j * self.times)[:, None]
        own = np.diff(corners, axis=0)
        ends = [(own.conj() * (point - corners[:-1])).imag < 0 for point in (start, start + step)]
        sides = (step.conj() * (corners - start)).imag < 0
        return np.any((ends[0] != ends[1]) & (sides[:-1] != sides[1:]), axis=0) & np.isfinite(step)


def crossed(faults: Sequence[Fault], positions: Floats, times: Floats) -> Flags:
    """The segments of a polyline that any of the faults cuts."""
    cut = np.zeros(max(len(times) - 1, 0), bool)
    for fault in faults:
        cut |= fault.crosses(positions, times)
    return cut


def cut_steps(faults: Sequence[Fault], axis: Axis, count: int) -> Flags:
    """(position, sample): whether a fault lies between a position and the next."""
    cut, steps = np.zeros((count, axis.count), bool), np.arange(count)[:, None]
    around = axis.values + axis.step * np.arange(-_CUT_SAMPLES, _CUT_SAMPLES + 1)[:, None]
    for fault in faults:
        places = np.floor(fault.position_at(around))
        cut |= (steps >= np.fmin.reduce(places)) & (steps <= np.fmax.reduce(places))
    return cut
