"""The change that a tie makes to a well's times."""

from dataclasses import dataclass, replace

import numpy as np

from ..data import Domain, Floats, TimedWell
from .edits import Pin


@dataclass(frozen=True, eq=False)
class TimeCorrection:
    """`shifts` are added at the untied `times`: linear between them, and constant beyond. Seconds."""

    times: Floats
    shifts: Floats

    @classmethod
    def rigid(cls, shift: float) -> "TimeCorrection":
        return cls(np.zeros(1), np.array([shift]))

    @classmethod
    def through(cls, pins: tuple[Pin, ...], well: TimedWell, domain: Domain) -> "TimeCorrection":
        """Pins beyond the logs are ignored; if all are, the well stays where it is."""
        depths, wanted = np.array([(pin.measured_depth, pin.time) for pin in pins]).T
        logged = (depths >= well.measured_depth[0]) & (depths <= well.measured_depth[-1])
        times = np.interp(depths[logged], well.measured_depth, well.along(domain))
        return cls(times, wanted[logged] - times) if logged.any() else cls.rigid(0.0)

    def tied(self, times: Floats) -> Floats:
        return times + np.interp(times, self.times, self.shifts)

    def applied_to(self, well: TimedWell, domain: Domain) -> TimedWell:
        times = self.tied(well.along(domain))
        return replace(well, pp_time=times) if domain is Domain.PP_TIME else replace(well, ps_time=times)

    def mean_shift(self, window: tuple[float, float]) -> float:
        """Over a window of tied times."""
        return float(np.interp(np.linspace(*window, 101), self.times + self.shifts, self.shifts).mean())

    @property
    def velocity_changes(self) -> Floats:
        """The relative change of interval velocity between consecutive `times`: Δt/Δt′ − 1."""
        return np.diff(self.times) / np.diff(self.times + self.shifts) - 1

    @property
    def largest_velocity_change(self) -> float:
        return float(np.abs(self.velocity_changes).max(initial=0.0))
