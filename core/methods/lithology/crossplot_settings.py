"""What the crossplot shows, and what the interpreter has drawn on it."""

import math
from dataclasses import dataclass
from enum import Enum

from ...data.units import MILLISECOND
from ...errors import InputError
from ...project.project import Settings

WELL_FACIES, PREDICTED_FACIES = "Facies", "Predicted facies"


class LogScale(Enum):
    LOGGED = "as logged"
    SEISMIC = "at seismic scale"
    INVERTED = "inverted at the wells"


class Zone(Enum):
    NONE = "none"
    WINDOW = "window"
    BETWEEN = "between horizons"
    AROUND = "above and below a horizon"


@dataclass(frozen=True)
class CrossplotSettings(Settings, key="crossplot"):
    """`x`, `y` and `colour` name attributes. `y` is by default RI, or PP time for a stack.

    Logs are by default at seismic scale if there is seismic. `zone` says which points come from the
    section: those in `window` (s; by default all), those from horizon `top` to horizon `base`, or the means
    over `length` seconds above and below `top`. A zone is by default from the first horizon to the
    last, and the means are taken at the horizon nearest the top of the reservoir.
    """

    x: str = "AI"
    y: str | None = None
    colour: str = WELL_FACIES
    log_scale: LogScale | None = None
    zone: Zone = Zone.WINDOW
    window: tuple[float, float] | None = None
    top: str | None = None
    base: str | None = None
    length: float = 28 * MILLISECOND

    def __post_init__(self) -> None:
        if self.window is not None and not self.window[0] < self.window[1]:
            raise InputError("the crossplot's window must end after it starts")
        if not 0 < self.length < math.inf:
            raise InputError("the length of the averages must be above 0")


@dataclass(frozen=True)
class Polygon:
    """`vertices` are SI values of the attributes `x` and `y`. It applies while those are the axes."""

    x: str
    y: str
    vertices: tuple[tuple[float, float], ...]

    def __post_init__(self) -> None:
        if len(self.vertices) < 3 or not all(math.isfinite(x + y) for x, y in self.vertices):
            raise InputError("a polygon needs at least three corners, all finite")


@dataclass(frozen=True)
class Brush:
    """A box on the section: its least and greatest trace number, and its first and last PP time."""

    numbers: tuple[int, int]
    times: tuple[float, float]


@dataclass(frozen=True)
class SelectionSettings(Settings, key="selection"):
    polygons: tuple[Polygon, ...] = ()
    brush: Brush | None = None
