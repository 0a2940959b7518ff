"""What the crossplot shows, and what the interpreter has drawn on it."""

import math
from dataclasses import dataclass
from enum import Enum

from ...data.units import MILLISECOND
from ...errors import InputError
from ...parameters import POSITIVE, DockGroup, Unit, parameter
from ...project.project import Settings

WELL_FACIES, PREDICTED_FACIES = "Facies", "Predicted facies"
_GROUP = DockGroup("Crossplot points", ("Classify",), 42, folded=True)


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
class CrossplotSettings(Settings, key="crossplot", group=_GROUP):
    """`x`, `y` and `colour` name attributes. `y` is by default RI, or PP time for a stack.

    Logs are by default at seismic scale if there is seismic. `zone` says which points come from the
    section: those in `window` (s; by default all), those from horizon `top` to horizon `base`, or the means
    over `length` seconds above and below `top`. A zone is by default from the first horizon to the
    last, and the means are taken at the horizon nearest the top of the reservoir.
    """

    x: str = parameter(
        "AI", "x", "The attribute along the horizontal axis, as the crossplot names it.", group=()
    )
    y: str | None = parameter(
        None, "y", "That along the vertical axis: by default RI, or PP time for a stack.", group=()
    )
    colour: str = parameter(WELL_FACIES, "Colour", "The attribute that colours the points.", group=())
    log_scale: LogScale | None = parameter(
        None,
        "Wells",
        "Logs as logged show the rock; at seismic scale, what the seismic could resolve; the inverted "
        "traces, what it did.",
        key="wells",
    )
    zone: Zone = parameter(
        Zone.WINDOW,
        "Section",
        "Which of the inversion's samples are plotted.",
        options={
            "None": Zone.NONE,
            "In the zone": Zone.WINDOW,
            "Between horizons": Zone.BETWEEN,
            "Around a horizon": Zone.AROUND,
        },
    )
    window: tuple[float, float] | None = parameter(
        None,
        "Window",
        "First and last PP time. Left empty, the zone.",
        unit=Unit.MILLISECOND,
        shown_if=("zone", Zone.WINDOW),
    )
    top: str | None = parameter(
        None,
        "Horizon",
        "The top of the zone, and the horizon of the averages and of the facies strip. By default "
        "the first, or for those two the one nearest the top of the reservoir.",
    )
    base: str | None = parameter(
        None, "Down to", "The base of the zone; by default the last horizon.", shown_if=("zone", Zone.BETWEEN)
    )
    length: float = parameter(
        28 * MILLISECOND,
        "Average over",
        "Above and below the horizon, for the crossplot and the facies strip. About the reservoir's "
        "thickness.",
        unit=Unit.MILLISECOND,
        valid=POSITIVE,
        slider=(4, 100),
        name="length of the averages",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.window is not None and not self.window[0] < self.window[1]:
            raise InputError("the crossplot's window must end after it starts")


@dataclass(frozen=True)
class Polygon:
    """`vertices` are SI values of the attributes `x` and `y`. It is shown while those are the axes.

    `colour` indexes the polygons' palette; by default it is the polygon's own index. With `facies`, what lies
    inside is the facies `name`, in the logs and on the section, whatever the axes are.
    """

    x: str
    y: str
    vertices: tuple[tuple[float, float], ...]
    name: str = ""
    colour: int | None = None
    hidden: bool = False
    facies: bool = False

    def colour_at(self, index: int) -> int:
        return index if self.colour is None else self.colour

    def name_at(self, index: int) -> str:
        return self.name or f"polygon {index + 1}"

    def __post_init__(self) -> None:
        if self.facies and not self.name.strip():
            raise InputError("a polygon needs a name to be a facies")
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
