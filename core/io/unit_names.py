"""The spellings of units in files, and their SI values."""

import math
import re
from enum import Enum

from ..data.units import FOOT, GRAM_PER_CUBIC_CENTIMETRE, KILOMETRE, MICROSECOND, MILLISECOND

DEEPEST = 20_000.0
"""Metres. A greater depth shows a wrong unit or column."""
_POUND = 0.45359237
_INCH = FOOT / 12


def _spellings(*groups: tuple[str, float]) -> dict[str, float]:
    return {name: factor for names, factor in groups for name in names.split()}


LENGTHS = _spellings(
    ("m meter meters metre metres mtr", 1.0),
    ("ft f feet foot ftus usft", FOOT),
    ("km", KILOMETRE),
    ("cm", 0.01),
    ("0.1in 1in", _INCH / 10),  # ".1IN" loses its point as the LAS delimiter.
)
TIMES = _spellings(
    ("s sec secs second seconds", 1.0),
    ("ms msec msecs millisecond milliseconds", MILLISECOND),
    ("us usec microsecond microseconds", MICROSECOND),
)
ANGLES = _spellings(("deg degree degrees dega °", math.radians(1)), ("rad radian radians", 1.0))
VELOCITIES = {
    f"{length}/{time}": metres / seconds
    for length, metres in LENGTHS.items()
    for time, seconds in TIMES.items()
} | _spellings(("mps ms-1", 1.0), ("fps", FOOT), ("kft/s", KILOMETRE * FOOT), ("kmps", KILOMETRE))
SLOWNESSES = {
    f"{time}/{length}": seconds / metres
    for length, metres in LENGTHS.items()
    for time, seconds in TIMES.items()
} | _spellings(("uspf usf usft", MICROSECOND / FOOT), ("uspm usm", MICROSECOND))
DENSITIES = _spellings(
    ("g/cm3 g/cc g/c3 gm/cc gr/cc gr/cm3 gm/cm3 gcc g/ml g/cm t/m3 kg/l sg", GRAM_PER_CUBIC_CENTIMETRE),
    ("kg/m3 k/m3 kgm3 kgm-3", 1.0),
    ("lb/ft3 lbm/ft3", _POUND / FOOT**3),
)
OTHER_LOG_UNITS = (
    "api",
    "gapi",
    "v/v",
    "%",
    "pu",
    "frac",
    "ohmm",
    "ohm.m",
    "in",
    "inches",
    "mv",
    "degc",
    "unitless",
)
"""Never converted; they tell a row of units from a row of names, and rule roles out."""
_KNOWN = LENGTHS | TIMES | ANGLES | VELOCITIES | SLOWNESSES | DENSITIES
_LETTERS = str.maketrans({"µ": "u", "μ": "u", "³": "3", "\\": "/"})


def plain_unit(unit: str) -> str:
    """The form in which the tables above hold a unit: "[µSEC/F]" gives "usec/f"."""
    return re.sub(r"[\s()\[\]{}^*]", "", unit.lower().translate(_LETTERS)).strip(".")


class Measure(Enum):
    """What a unit measures. OTHER is anything that Raylith does not convert."""

    LENGTH = "length"
    TIME = "time"
    ANGLE = "angle"
    VELOCITY = "velocity"
    SLOWNESS = "slowness"
    DENSITY = "density"
    OTHER = "other"


UNITS = {
    Measure.LENGTH: LENGTHS,
    Measure.TIME: TIMES,
    Measure.ANGLE: ANGLES,
    Measure.VELOCITY: VELOCITIES,
    Measure.SLOWNESS: SLOWNESSES,
    Measure.DENSITY: DENSITIES,
}


def measure_of(unit: str) -> Measure | None:
    """None for no unit, or for one that is not known."""
    unit = plain_unit(unit)
    other = Measure.OTHER if unit in OTHER_LOG_UNITS and unit != "unitless" else None
    return next((measure for measure, units in UNITS.items() if unit in units), other)


def is_unit(text: str) -> bool:
    return plain_unit(text) in _KNOWN
