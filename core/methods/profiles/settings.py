"""The inversion window and the ray parameters."""

import math
from dataclasses import dataclass

from ...data.units import SECOND_PER_KILOMETRE
from ...errors import InputError
from ...parameters import DockGroup, Range, Unit, parameter
from ...project.project import Settings

_GROUP = DockGroup("Window and ray parameters", ("Invert", "Tie", "QC"), 60, folded=True)
_MOST_PROFILES = 12


@dataclass(frozen=True)
class ProfileSettings(Settings, key="profiles", table="inversion", group=_GROUP):
    """`window` is in PP time; by default it is where the wells have logs."""

    window: tuple[float, float] | None = parameter(
        None,
        "Window",
        "First and last PP time to invert. Left empty, it is where the wells have logs.",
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

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.window is not None and not (-math.inf < self.window[0] < self.window[1] < math.inf):
            raise InputError("the window must start before it ends")
        if self.ray_parameters is None:
            return
        distinct = {round(p / SECOND_PER_KILOMETRE, 3) for p in self.ray_parameters}
        if not 0 < len(distinct) == len(self.ray_parameters) <= _MOST_PROFILES:
            raise InputError(f"give 1 to {_MOST_PROFILES} ray parameters that differ by 0.001 s/km or more")
