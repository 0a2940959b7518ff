"""The inversion window and the ray parameters."""

import math
from dataclasses import dataclass

from ...data.units import SECOND_PER_KILOMETRE
from ...errors import InputError
from ...project.project import Settings

_LARGEST_RAY_PARAMETER = 1.0 * SECOND_PER_KILOMETRE
_MOST_PROFILES = 12


@dataclass(frozen=True)
class ProfileSettings(Settings, key="profiles"):
    """`window` is in PP time; by default it is where the wells have logs."""

    window: tuple[float, float] | None = None
    ray_parameters: tuple[float, ...] | None = None

    def __post_init__(self) -> None:
        if self.window is not None and not (-math.inf < self.window[0] < self.window[1] < math.inf):
            raise InputError("the window must start before it ends")
        if self.ray_parameters is None:
            return
        if not all(0 <= p < _LARGEST_RAY_PARAMETER for p in self.ray_parameters):
            raise InputError("ray parameters must be at least 0 and below 1 s/km")
        distinct = {round(p / SECOND_PER_KILOMETRE, 3) for p in self.ray_parameters}
        if not 0 < len(distinct) == len(self.ray_parameters) <= _MOST_PROFILES:
            raise InputError(f"give 1 to {_MOST_PROFILES} ray parameters that differ by 0.001 s/km or more")
