"""A well as its files describe it. Depths are metres, times seconds."""

from dataclasses import dataclass
from enum import Enum

from .arrays import Floats, Integers


class Role(Enum):
    VP = "vp"
    VS = "vs"
    DENSITY = "density"
    GAMMA = "gamma"


@dataclass(frozen=True, eq=False)
class Curve:
    """NaN marks a gap. With a role, values are SI (a sonic becomes m/s); without, as in the file."""

    name: str
    values: Floats
    unit: str = ""
    role: Role | None = None
    estimated: bool = False


@dataclass(frozen=True, eq=False)
class WellLogs:
    """Curves on one strictly ascending measured depth. Of curves with the same role, the first is used."""

    measured_depth: Floats
    curves: tuple[Curve, ...]

    def with_role(self, role: Role) -> Curve | None:
        return next((curve for curve in self.curves if curve.role is role), None)

    def named(self, name: str) -> Curve | None:
        return next((curve for curve in self.curves if curve.name == name), None)


class DepthKind(Enum):
    MD = "md"
    """Along the hole, from the well's depth zero."""
    TVD = "tvd"
    """Vertical, from the well's depth zero."""
    TVDSS = "tvdss"
    """Vertical, from sea level, positive downwards."""
    TVDSD = "tvdsd"
    """Vertical, from the seismic datum."""


@dataclass(frozen=True, eq=False)
class Checkshots:
    """Two-way times from the seismic datum. Both arrays ascend strictly."""

    depth: Floats
    two_way_time: Floats
    depth_kind: DepthKind = DepthKind.MD


@dataclass(frozen=True, eq=False)
class Deviation:
    """Survey stations; angles in radians. Without `has_azimuth` they give depth alone, not place."""

    measured_depth: Floats
    inclination: Floats
    azimuth: Floats
    has_azimuth: bool = True


@dataclass(frozen=True, eq=False)
class Trajectory:
    """Where a deviated hole lies in the seismic, at close stations from its head to the base of its logs.

    Places count from the well's own `position` and `cell`, so that moving the well moves its path. `traces`
    are the nearest positions of the line, and `distance` (m) is how far they are. In a 3D survey `bins` is
    (2, station): rows and columns of the grid, not rounded.
    """

    measured_depth: Floats
    traces: Integers
    distance: Floats
    bins: Floats | None = None


@dataclass(frozen=True)
class Anchor:
    """One known two-way time, from which the sonic is integrated."""

    measured_depth: float
    two_way_time: float


@dataclass(frozen=True)
class Surface:
    """The sea floor or the ground: its depth below the seismic datum, and its two-way time.

    `cover_velocity` is the average from there to the top of the sonic, if it is known.
    """

    depth: float
    two_way_time: float
    cover_velocity: float | None = None


@dataclass(frozen=True)
class Top:
    name: str
    measured_depth: float


@dataclass(frozen=True)
class FaciesInterval:
    """Measured depths."""

    top: float
    base: float
    name: str


@dataclass(frozen=True, eq=False)
class Well:
    """`datum` is the height of the well's depth zero above the seismic datum, and `seismic_datum` that of
    the seismic datum above sea level.

    `position` is the index of the well's trace on the line; None without seismic, or off the line.
    In a 3D survey `cell` is its row and column of the grid, whichever line is on show. For a well with a
    `trajectory`, both are those of the middle of its logs.
    """

    name: str
    logs: WellLogs
    checkshots: Checkshots | None = None
    anchor: Anchor | None = None
    deviation: Deviation | None = None
    tops: tuple[Top, ...] = ()
    facies: tuple[FaciesInterval, ...] = ()
    datum: float = 0.0
    position: int | None = None
    cell: tuple[int, int] | None = None
    trajectory: Trajectory | None = None
    seismic_datum: float = 0.0
    replacement_velocity: float | None = None
    surface: Surface | None = None

    @property
    def elevation(self) -> float:
        """The height of depth zero above sea level."""
        return self.datum + self.seismic_datum

    @property
    def has_times(self) -> bool:
        """Whether anything places it in time. If not, its times are nominal."""
        return any(known is not None for known in (self.checkshots, self.anchor, self.surface))

    @property
    def crossed_positions(self) -> tuple[int, ...]:
        """Of the line: `position` first, then any others that the hole passes."""
        if self.position is None:
            return ()
        aside = () if self.trajectory is None else self.trajectory.traces.tolist()
        return tuple(self.position + each for each in dict.fromkeys([0, *aside]))
