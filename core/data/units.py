"""Conversion factors, and the quantities that results carry. Everything inside Raylith is SI."""

import math
from dataclasses import dataclass
from enum import Enum

MILLISECOND = 1e-3
MICROSECOND = 1e-6
FOOT = 0.3048
KILOMETRE = 1e3
SECOND_PER_KILOMETRE = 1e-3
GRAM_PER_CUBIC_CENTIMETRE = 1e3
MEGAPASCAL = 1e6
GIGAPASCAL = 1e9
PERCENT = 1e-2
DECIBEL = math.log(10) / 20
"""In the natural logarithm of an amplitude."""


class Scale(Enum):
    """The kind of colour map that suits a quantity."""

    SEQUENTIAL = "sequential"
    DIVERGING = "diverging"
    CATEGORICAL = "categorical"


@dataclass(frozen=True)
class Quantity:
    """What a number measures. An SI value divided by `display_unit` reads in `display_label`.

    `limits` fix the ends of the colour scale, for a quantity such as a probability.
    """

    name: str
    display_label: str = ""
    display_unit: float = 1.0
    scale: Scale = Scale.SEQUENTIAL
    limits: tuple[float, float] | None = None

    @property
    def caption(self) -> str:
        return f"{self.name} ({self.display_label})" if self.display_label else self.name

    @property
    def held_in(self) -> str:
        """The unit of the values as they are held."""
        if self.display_unit == 1:
            return self.display_label
        return _HELD_IN.get(self.display_label, f"{1 / self.display_unit:.7g} {self.display_label}")


_HELD_IN = {"m/s·g/cm³": "kg/m²/s", "g/cm³": "kg/m³", "ms": "s", "%": "fraction", "ft": "m", "ft/s": "m/s"}


AMPLITUDE = Quantity("Amplitude", "as recorded", scale=Scale.DIVERGING)
REFLECTIVITY = Quantity("Reflection coefficient", scale=Scale.DIVERGING)
IMPEDANCE = Quantity("Impedance", "m/s·g/cm³", GRAM_PER_CUBIC_CENTIMETRE)
RELATIVE_IMPEDANCE = Quantity("Relative impedance", "%", PERCENT, Scale.DIVERGING)
VELOCITY = Quantity("Velocity", "m/s")
DENSITY = Quantity("Density", "g/cm³", GRAM_PER_CUBIC_CENTIMETRE)
TIME = Quantity("Time", "ms", MILLISECOND)
DELAY = Quantity("Delay", "ms", MILLISECOND, Scale.DIVERGING)
FACIES_CLASS = Quantity("Facies", scale=Scale.CATEGORICAL)
PROBABILITY = Quantity("Probability", limits=(0.0, 1.0))
FOLD = Quantity("Fold", "traces")
RELATIVE_ERROR = Quantity("Standard deviation", "%", PERCENT)

UNIT_CHOICES = {
    "Depth": {"m": 1.0, "ft": FOOT},
    "Velocity": {VELOCITY.display_label: 1.0, "km/s": KILOMETRE, "ft/s": FOOT},
    "Density": {DENSITY.display_label: GRAM_PER_CUBIC_CENTIMETRE, "kg/m³": 1.0},
    "Impedance": {
        IMPEDANCE.display_label: GRAM_PER_CUBIC_CENTIMETRE,
        "km/s·g/cm³": KILOMETRE * GRAM_PER_CUBIC_CENTIMETRE,
        "ft/s·g/cm³": FOOT * GRAM_PER_CUBIC_CENTIMETRE,
        "kg/m²/s": 1.0,
    },
}
"""For each measure, the SI size of the units that the window offers. Quantities are declared in the first."""
