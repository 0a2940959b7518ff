"""The distributions that the bodies of a facies are drawn from."""

import math
from dataclasses import dataclass
from enum import Enum

from ...errors import InputError


class Shape(Enum):
    BOX = "box"
    """Nowak's rectangular prism."""
    LENS = "lens"
    """The lower half of an ellipsoid: a flat top, and a base that thins to the edge."""


@dataclass(frozen=True)
class Bodies:
    """Bodies of the facies with the code `facies`, which fill the share `proportion` of the zone.

    `length` and `width` (m) and `thickness` (in the unit of the horizons) are the means of log-normal
    distributions, whose standard deviation is `spread` times the mean. `azimuth` is the direction of the
    length, clockwise from north (the y axis), and is normal with the deviation `azimuth_spread`; radians.
    """

    facies: int
    proportion: float
    length: float
    width: float
    thickness: float
    azimuth: float = 0.0
    shape: Shape = Shape.BOX
    spread: float = 0.2
    azimuth_spread: float = math.radians(10)

    def __post_init__(self) -> None:
        if not 0 <= self.proportion <= 1:
            raise InputError("the proportion of a facies must be from 0 to 100%")
        if not all(0 < size < math.inf for size in (self.length, self.width, self.thickness)):
            raise InputError("the length, width and thickness of bodies must be above 0")
        if not 0 <= self.spread <= 1:
            raise InputError("the spread of the bodies' sizes must be from 0 to 100%")
        if not (math.isfinite(self.azimuth) and 0 <= self.azimuth_spread <= math.pi):
            raise InputError("the azimuth must be a number, and its spread from 0 to 180°")
