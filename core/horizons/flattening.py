"""Shifting each trace so that a horizon lies flat."""

from dataclasses import dataclass, replace

import numpy as np

from ..data import Floats, Horizon, Section
from ..errors import Unavailable
from ..signals.interpolation import RowReader, sample_rows


@dataclass(frozen=True, eq=False)
class Flattening:
    """`shifts` (s) is the horizon's time less `datum` at each position: flat time = time − shift.

    Gaps in the horizon are bridged, and its ends continued level.
    """

    horizon: Horizon
    datum: float
    shifts: Floats

    @classmethod
    def on(cls, horizon: Horizon, datum: float | None = None) -> "Flattening":
        """The horizon goes to `datum`, by default its median time."""
        picked = np.flatnonzero(np.isfinite(horizon.times))
        if picked.size == 0:
            raise Unavailable(f"Horizon {horizon.name} has no picks on this line to flatten on.")
        datum = float(np.median(horizon.times[picked])) if datum is None else datum
        times = np.interp(np.arange(horizon.times.size), picked, horizon.times[picked])
        return cls(horizon, datum, times - datum)

    def flatten(self, section: Section) -> Section:
        """The section on the same axis. Samples that come from beyond it are masked."""
        axis = section.axis
        axis.require(self.horizon.domain)
        places = np.arange(axis.count) + self.shifts[:, None] / axis.step
        weight = np.ones(places.shape) if section.weight is None else section.weight
        nearest = np.rint(places)
        weight = sample_rows(weight, nearest) * ((nearest >= 0) & (nearest < axis.count))
        return replace(section, values=np.where(weight > 0, read_between(section, places), 0), weight=weight)


def read_between(section: Section, places: Floats) -> Floats:
    """A section at (position, any) fractional samples, by cubic spline.

    Categories, and samples next to a mute, take the nearest value instead.
    """
    last = section.axis.count - 1
    places = np.clip(places, 0, last)
    nearest = np.take_along_axis(section.values, np.rint(places).astype(np.intp), axis=1)
    if section.categories or last < 2:
        return nearest
    values = RowReader(places, last + 1, float).spline(_held(section))
    return np.where(sample_rows(section.live.astype(np.float32), places) == 1, values, nearest)


def _held(section: Section) -> Floats:
    """Muted samples repeat a live one, so that a spline does not ring at the mute's edge."""
    live = section.live
    if live.all():
        return section.values
    latest = np.maximum.accumulate(np.where(live, np.arange(live.shape[1]), 0), axis=1)
    return np.take_along_axis(section.values, np.maximum(latest, live.argmax(axis=1)[:, None]), axis=1)
