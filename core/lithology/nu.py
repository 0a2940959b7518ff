"""ν of the wells together: in the window, and in each facies (Lu eq. 1.22)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..data import Flags, TimedWell
from ..errors import Unavailable
from ..physics.impedance import NuFit, fit_nu
from .labels import in_intervals


@dataclass(frozen=True)
class NuEstimate:
    window: NuFit
    by_facies: Mapping[str, NuFit]


def estimate_nu(wells: tuple[TimedWell, ...], window: tuple[float, float] | None) -> NuEstimate:
    if not wells:
        raise Unavailable("ν is estimated from logs: import a well.")
    s_velocity = np.concatenate([well.s_velocity for well in wells])
    density = np.concatenate([well.density for well in wells])
    time = np.concatenate([well.pp_time for well in wells])
    inside = (time >= window[0]) & (time <= window[1]) if window else np.zeros(len(time), bool)
    if inside.sum() < 3:
        inside[:] = True
    by_facies = {}
    for name in dict.fromkeys(interval.name for well in wells for interval in well.source.facies):
        member = np.concatenate([_in_facies(well, name) for well in wells])
        if member.sum() >= 3 and np.ptp(s_velocity[member]) > 0:
            by_facies[name] = fit_nu(s_velocity[member], density[member])
    return NuEstimate(fit_nu(s_velocity[inside], density[inside]), by_facies)


def _in_facies(well: TimedWell, name: str) -> Flags:
    return in_intervals(well, (each for each in well.source.facies if each.name == name))
