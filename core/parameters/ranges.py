"""The units in which people read and type parameters, and the values that a parameter may take."""

import math
from dataclasses import KW_ONLY, dataclass
from enum import Enum

from ..data import units


class Unit(Enum):
    """Its `symbol`, its `size` in SI, and the `suffix` of the survey file's keys."""

    NONE = "", 1.0, ""
    TIMES = "×", 1.0, ""
    MILLISECOND = "ms", units.MILLISECOND, "_ms"
    HERTZ = "Hz", 1.0, "_hz"
    METRE = "m", 1.0, "_m"
    METRE_PER_SECOND = "m/s", 1.0, "_m_s"
    SECOND_PER_KILOMETRE = "s/km", units.SECOND_PER_KILOMETRE, "_s_km"
    DEGREE = "°", math.radians(1), "_deg"
    PERCENT = "%", units.PERCENT, "_percent"
    DECIBEL = "dB", 1.0, "_db"
    MEGAPASCAL = "MPa", units.MEGAPASCAL, "_mpa"
    CELSIUS = "°C", 1.0, "_c"

    def __init__(self, symbol: str, size: float, suffix: str) -> None:
        self.symbol, self.size, self.suffix = symbol, size, suffix

    def shown(self, value: float) -> float:
        """An SI value in this unit, without the last digits that the conversion leaves."""
        return float(f"{value / self.size:.12g}")

    def after(self, numbers: str) -> str:
        """As in 12 ms and 40°."""
        return numbers + " " * self.symbol[:1].isalpha() + self.symbol


@dataclass(frozen=True)
class Range:
    """In the display unit. `least` and `most` are valid themselves; `above` and `below` are not.

    NaN is in no range. Infinity is in `Range(5)`, but not in `Range(5, below=math.inf)`.
    """

    least: float = -math.inf
    most: float = math.inf
    _: KW_ONLY
    above: float | None = None
    below: float | None = None

    @property
    def ends(self) -> tuple[float, float]:
        return (
            self.least if self.above is None else self.above,
            self.most if self.below is None else self.below,
        )

    def holds(self, value: float, unit: Unit) -> bool:
        """Of an SI value. The limits are converted as a typed value is, so that they can be typed."""
        return (
            self.least * unit.size <= value <= self.most * unit.size
            and (self.above is None or value > self.above * unit.size)
            and (self.below is None or value < self.below * unit.size)
        )

    def text(self, unit: Unit) -> str:
        if math.isfinite(self.least) and math.isfinite(self.most):
            return unit.after(f"{self.least:g}{'°' * (unit is Unit.DEGREE)} to {self.most:g}")
        limits = {"at least": self.least, "above": self.above, "at most": self.most, "below": self.below}
        words = [f"{word} {at:g}" for word, at in limits.items() if at is not None and math.isfinite(at)]
        return unit.after(" and ".join(words)) if words else "finite"


FINITE = Range(above=-math.inf, below=math.inf)
POSITIVE = Range(above=0, below=math.inf)
