"""The inversion window and the ray parameters."""

from dataclasses import dataclass, replace

from ...data.units import SECOND_PER_KILOMETRE
from ...errors import InputError
from ...horizons.zones import Interval
from ...parameters import DockGroup, Range, Unit, parameter
from ...project.project import Settings

_GROUP = DockGroup("Window and ray parameters", ("Invert", "Tie", "QC"), 60, folded=True)
_MOST_PROFILES = 12


@dataclass(frozen=True)
class ProfileSettings(Settings, key="profiles", table="inversion", group=_GROUP):
    """`window` is in PP time; by default it is where the wells have logs.

    With `window_top` or `window_base`, that end of `window` is an offset below the horizon of this name.
    """

    window: tuple[float, float] | None = parameter(
        None,
        "Window",
        "First and last PP time to invert, or their offsets below horizons. Left empty, it is where the "
        "wells have logs.",
        unit=Unit.MILLISECOND,
    )
    ray_parameters: tuple[float, ...] | None = parameter(
        None,
        "Ray parameters",
        "One profile for each. Large p sees shear contrasts, and has less fold. Left empty, three share the "
        "traces equally.",
        unit=Unit.SECOND_PER_KILOMETRE,
        valid=Range(0, below=1),
        sort=True,
    )
    window_top: str | None = parameter(
        None, "Top of the window", "The horizon that the first time counts from.", group=()
    )
    window_base: str | None = parameter(
        None, "Base of the window", "The horizon that the last time counts from.", group=()
    )

    @property
    def interval(self) -> Interval:
        return Interval((self.window_top, self.window_base), self.window)

    def with_interval(self, interval: Interval) -> "ProfileSettings":
        top, base = interval.horizons
        return replace(self, window=interval.times, window_top=top, window_base=base)

    def __post_init__(self) -> None:
        super().__post_init__()
        self.interval.check("window")
        if self.ray_parameters is None:
            return
        distinct = {round(p / SECOND_PER_KILOMETRE, 3) for p in self.ray_parameters}
        if not 0 < len(distinct) == len(self.ray_parameters) <= _MOST_PROFILES:
            raise InputError(f"give 1 to {_MOST_PROFILES} ray parameters that differ by 0.001 s/km or more")
