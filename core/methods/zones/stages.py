"""The limits of the window and of the zone at each position."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ...data import Floats, TimedWell
from ...graph.inputs import Inputs
from ...graph.stage import Publication, Stage
from ...horizons.zones import Interval
from ..horizons.stages import HORIZONS, SURFACES
from ..profiles.stages import WINDOW, window_interval
from ..survey.sources import PP_SEISMIC
from ..survey.volume import GRID
from .settings import ZoneSettings


@dataclass(frozen=True, eq=False)
class Zone:
    """`limits` is (2, position): its top and base (s), NaN where a horizon has no pick. In a 3D survey
    `surfaces` is the same as (2, row, column). `default` stands for the ends that `interval` leaves open."""

    interval: Interval
    default: tuple[float, float]
    limits: Floats
    surfaces: Floats | None

    @property
    def text(self) -> str:
        return self.interval.describe(self.default)

    def at_well(self, well: TimedWell) -> Floats:
        """Where the middle of its logs lies. NaN for a well that is off the seismic."""
        if self.surfaces is not None and well.source.cell is not None:
            return self.surfaces[:, well.source.cell[0], well.source.cell[1]]
        return np.full(2, np.nan) if well.position is None else self.limits[:, well.position]


def _placed(inputs: Inputs, interval: Interval, subject: str) -> Zone:
    count, grid, window = len(inputs.get(PP_SEISMIC).geometry), inputs.maybe(GRID), inputs.get(WINDOW)
    hung = any(interval.horizons)
    limits = partial(interval.limits, default=window, subject=subject)
    surfaces = grid and limits(inputs.get(SURFACES) if hung else (), grid.present.size).reshape(
        2, *grid.shape
    )
    return Zone(interval, window, limits(inputs.get(HORIZONS) if hung else (), count), surfaces)


def _zone(inputs: Inputs) -> Zone | None:
    if (own := inputs.settings(ZoneSettings).interval) != Interval():
        return _placed(inputs, own, "zone")
    return inputs.get(WINDOW_ZONE) if any(window_interval(inputs).horizons) else None


def _publish(zone: Zone | None) -> Publication:
    return Publication({} if zone is None else {"parameters": {"zone": zone.text}})


WINDOW_ZONE = Stage(
    "window_zone", "Choosing the window", lambda inputs: _placed(inputs, window_interval(inputs), "window")
)
"""The window as it was given. `WINDOW` is the range of times that holds it all."""
ZONE = Stage("zone", "Placing the zone", _zone, _publish)
"""None while it is simply the window's range of times."""
