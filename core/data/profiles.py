"""The partial stacks of one mode."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .arrays import Floats, Integers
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

    @classmethod
    def of(cls, profiles: Sequence[Profile], window: tuple[float, float]) -> "ProfileSet":
        """With their stack."""
        first = profiles[0].section
        unstacked = cls(tuple(profiles), first, window)
        fold = unstacked.weights.sum(axis=0)
        mean = np.sum(unstacked.weights * unstacked.values, axis=0) / np.maximum(fold, 1e-6)
        return replace(unstacked, stack=Section(mean, first.axis, first.geometry, "Stack", weight=fold))

    @property
    def values(self) -> Floats:
        """(profile, position, sample), 0 where masked."""
        return np.array([each.section.values * each.section.live for each in self.profiles])

    @property
    def weights(self) -> Floats:
        sections = (profile.section for profile in self.profiles)
        return np.array([each.live if each.weight is None else each.weight for each in sections], np.float32)

    def with_values(self, values: Floats, weights: Floats | None = None) -> "ProfileSet":
        """The same profiles after a correction. Masks stay."""
        weights = self.weights if weights is None else weights
        changed = [
            replace(profile, section=replace(profile.section, values=traces * (weight > 0), weight=weight))
            for profile, traces, weight in zip(self.profiles, values, weights, strict=True)
        ]
        return ProfileSet.of(changed, self.window)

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
