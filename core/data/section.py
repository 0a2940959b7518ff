"""One trace a position: seismic, a constant-p profile or any result."""

from dataclasses import dataclass, replace

import numpy as np

from .arrays import Flags, Floats, Integers
from .axis import Axis, Mode
from .geometry import Geometry
from .units import AMPLITUDE, Quantity


@dataclass(frozen=True, eq=False)
class Section:
    """`values` is (position, sample), finite, SI.

    `weight` has the same shape and is proportional to the inverse variance of the noise; 0 marks a muted,
    dead or post-critical sample, whose value means nothing. None says that all samples count alike.
    `categories` names the values 0, 1, ... of a categorical section.
    """

    values: Floats
    axis: Axis
    geometry: Geometry
    name: str = ""
    quantity: Quantity = AMPLITUDE
    weight: Floats | None = None
    categories: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        expected = (len(self.geometry), self.axis.count)
        for array in (self.values, self.weight):
            if array is not None and array.shape != expected:
                raise ValueError(f"{self.name or 'section'} has shape {array.shape}; its axes say {expected}")

    @property
    def live(self) -> Flags:
        return np.ones(self.values.shape, bool) if self.weight is None else self.weight > 0

    def derived(self, values: Floats, name: str, quantity: Quantity) -> "Section":
        """Other values on the same axis and positions, with no mask."""
        return Section(values, self.axis, self.geometry, name, quantity)

    def take(self, positions: Integers | slice) -> "Section":
        weight = None if self.weight is None else self.weight[positions]
        geometry = self.geometry.take(positions)
        return replace(self, values=self.values[positions], geometry=geometry, weight=weight)

    def crop(self, first: float, last: float) -> "Section":
        samples = self.axis.between(first, last)
        weight = None if self.weight is None else self.weight[:, samples]
        return replace(self, values=self.values[:, samples], axis=self.axis.part(samples), weight=weight)


@dataclass(frozen=True, eq=False)
class Profile:
    """A partial stack at one ray parameter (s/m), or at one angle (radians) if `angle` is set.

    The section's weight is the effective fold. A plain stack has ray parameter 0. An angle stack's
    `ray_parameter` is that of its angle at the window's mean velocity.
    """

    section: Section
    mode: Mode
    ray_parameter: float
    angle: float | None = None

    def __post_init__(self) -> None:
        self.section.axis.require(self.mode.domain)

    def ray_parameter_in(self, p_velocity: Floats) -> Floats:
        """The ray parameter with which this profile meets rock of the given P velocity."""
        if self.angle is None:
            return np.full(np.shape(p_velocity), self.ray_parameter)
        return np.sin(self.angle) / p_velocity

    def take(self, positions: Integers | slice) -> "Profile":
        return replace(self, section=self.section.take(positions))
