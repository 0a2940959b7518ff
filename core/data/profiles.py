"""The partial stacks of one mode."""

from dataclasses import dataclass, replace

from .arrays import Integers
from .axis import Axis, Mode
from .geometry import Geometry
from .section import Profile, Section


@dataclass(frozen=True, eq=False)
class ProfileSet:
    """Profiles in ascending order of ray parameter, on one axis.

    `window` is the first and last time to be inverted. The axis reaches beyond it where the data do, so
    that wavelets and tie shifts have room. `stack` is the mean of the profiles, weighted by fold.
    """

    profiles: tuple[Profile, ...]
    stack: Section
    window: tuple[float, float]

    @property
    def axis(self) -> Axis:
        return self.stack.axis

    @property
    def geometry(self) -> Geometry:
        return self.stack.geometry

    @property
    def mode(self) -> Mode:
        return self.profiles[0].mode

    @property
    def ray_parameters(self) -> tuple[float, ...]:
        return tuple(profile.ray_parameter for profile in self.profiles)

    @property
    def angles(self) -> tuple[float, ...]:
        """Radians, of angle stacks; 0 for any other profile."""
        return tuple(profile.angle or 0.0 for profile in self.profiles)

    def take(self, positions: Integers | slice) -> "ProfileSet":
        profiles = tuple(profile.take(positions) for profile in self.profiles)
        return replace(self, profiles=profiles, stack=self.stack.take(positions))
