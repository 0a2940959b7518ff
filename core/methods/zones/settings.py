"""The zone of interest."""

from dataclasses import dataclass

from ...horizons.zones import Interval
from ...parameters import DockGroup, Unit, parameter
from ...project.project import Settings

__all__ = ["Interval", "ZoneSettings"]

_GROUP = DockGroup("Zone", ("Pick", "Invert", "Classify", "Map"), 28)


@dataclass(frozen=True)
class ZoneSettings(Settings, key="zone", group=_GROUP):
    """The fields are those of an `Interval`. With none set, the zone is the inversion's window."""

    times: tuple[float, float] | None = parameter(
        None,
        "Top and base",
        "The zone that crossplots, statistics and maps are taken over: PP times, or offsets below the "
        "horizons. Left empty, it is the inversion's window.",
        unit=Unit.MILLISECOND,
        name="zone",
    )
    top: str | None = parameter(
        None, "Top of the zone", "The horizon that the first time counts from.", group=()
    )
    base: str | None = parameter(
        None, "Base of the zone", "The horizon that the second time counts from.", group=()
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        self.interval.check("zone")

    @property
    def interval(self) -> Interval:
        return Interval((self.top, self.base), self.times)

    def with_interval(self, interval: Interval) -> "ZoneSettings":
        return ZoneSettings(interval.times, *interval.horizons)
