"""The interpreter's edits of the horizons, and the settings of the picking tools."""

import math
from dataclasses import dataclass, replace
from functools import partial

from ...data import Domain, Geometry, Horizon
from ...data.units import MILLISECOND
from ...errors import InputError
from ...horizons.edits import HorizonEdit
from ...horizons.snapping import Event
from ...horizons.tracking import TrackingLimits
from ...parameters import DockGroup, Range, Unit, parameter
from ...project.project import Settings

_PICKING_GROUP = DockGroup("Picking", ("Pick",), 20)
_reach = partial(
    parameter,
    12 * MILLISECOND,
    help="The window for the mean, RMS, minimum and maximum. A negative value moves its end past the "
    "horizon.",
    unit=Unit.MILLISECOND,
    slider=(0, 100),
    group=DockGroup("Attribute window", ("Pick",), 30),
)


@dataclass(frozen=True)
class HorizonSettings(Settings, key="horizons"):
    """The interpreter's edits. Each method returns new settings.

    Horizons that are passed in come from the `HORIZONS` stage for these settings; `shown` is all of them.
    A PP and a PS horizon of one name are one event, so they are renamed and coloured together.
    """

    edits: tuple[HorizonEdit, ...] = ()

    def with_new(self, name: str, domain: Domain, shown: tuple[Horizon, ...]) -> "HorizonSettings":
        """Add a horizon with no picks. It takes the colour of its namesake in the other domain."""
        name = name.strip()
        _require_free(name, domain, shown)
        colour = next((horizon.colour for horizon in shown if horizon.name == name), None)
        return HorizonSettings((*self.edits, HorizonEdit(name, domain, colour=colour)))

    def with_picks(self, before: Horizon, after: Horizon, geometry: Geometry) -> "HorizonSettings":
        """Record what a tool of `core.horizons` made of `before`."""
        edit = self._edit_of(before)
        changed = edit.with_changes(before, after, geometry)
        return self if changed == edit else self._replacing(edit, changed)

    def renamed(self, name: str, new_name: str, shown: tuple[Horizon, ...]) -> "HorizonSettings":
        settings, new_name = self, new_name.strip()
        for horizon in shown:
            if horizon.name == name != new_name:
                _require_free(new_name, horizon.domain, shown)
                edit = settings._edit_of(horizon)
                settings = settings._replacing(edit, replace(edit, name=new_name))
        return settings

    def coloured(self, name: str, colour: str, shown: tuple[Horizon, ...]) -> "HorizonSettings":
        settings = self
        for edit in [self._edit_of(horizon) for horizon in shown if horizon.name == name]:
            settings = settings._replacing(edit, replace(edit, colour=colour))
        return settings

    def guiding(self, horizon: Horizon, guides: bool) -> "HorizonSettings":
        """Switch a horizon on or off for the background model."""
        edit = self._edit_of(horizon)
        return self._replacing(edit, replace(edit, guides=guides))

    def without(self, horizon: Horizon) -> "HorizonSettings":
        """Delete a horizon in its own domain. Its file is left as it is."""
        edit = self._edit_of(horizon)
        if edit.source is None:
            return HorizonSettings(tuple(other for other in self.edits if other != edit))
        return self._replacing(edit, HorizonEdit(edit.source, edit.domain, edit.source, deleted=True))

    def _edit_of(self, horizon: Horizon) -> HorizonEdit:
        key = (horizon.name, horizon.domain)
        found = (edit for edit in self.edits if (edit.name, edit.domain) == key and not edit.deleted)
        return next(found, HorizonEdit.of_file(horizon, self.edits))

    def _replacing(self, old: HorizonEdit, new: HorizonEdit) -> "HorizonSettings":
        if old not in self.edits:
            return HorizonSettings((*self.edits, new))
        return HorizonSettings(tuple(new if edit == old else edit for edit in self.edits))


def _require_free(name: str, domain: Domain, shown: tuple[Horizon, ...]) -> None:
    if any((horizon.name, horizon.domain) == (name, domain) for horizon in shown):
        raise InputError(f"there is already a horizon called {name} in {domain.value}")


@dataclass(frozen=True)
class PickSettings(Settings, key="picking", group=_PICKING_GROUP):
    """`smoothing` counts traces each side. Attributes span `above` and `below` a horizon, in seconds."""

    event: Event = parameter(
        Event.PEAK,
        "Snap to",
        "The event that picks move to, between samples. Zero crossings are named as time increases.",
        options={
            "Peak": Event.PEAK,
            "Trough": Event.TROUGH,
            "Zero, − to +": Event.RISING_ZERO,
            "Zero, + to −": Event.FALLING_ZERO,
            "Nothing": Event.NONE,
        },
    )
    similarity: float = parameter(
        TrackingLimits.similarity,
        "Least similarity",
        "Tracking stops where a trace correlates less than this with those before it. A lower limit goes "
        "further through noise, and sooner across a fault.",
        valid=Range(0, 1),
        slider=(0.3, 1),
    )
    amplitude: float = parameter(
        TrackingLimits.amplitude,
        "Least amplitude",
        "Tracking stops where the event fades below this share of the seed's RMS amplitude.",
        valid=Range(0, 1),
    )
    smoothing: int = parameter(
        4,
        "Smooth over ± traces",
        "More traces remove more jitter, and small folds.",
        valid=Range(1),
        slider=(1, 50),
        name="smoothing each side",
    )
    above: float = _reach("Above the horizon")
    below: float = _reach("Below the horizon")

    def __post_init__(self) -> None:
        super().__post_init__()
        if not 0 < self.above + self.below < math.inf:
            raise InputError("the window around a horizon must have a length")
