"""Which files make up a survey, and how to read them. Paths are absolute; numbers are SI."""

from dataclasses import dataclass
from enum import Enum
from pathlib import Path

from .axis import Mode
from .seismic import SeismicKind
from .well import Anchor, Role

WELL_TABLES = ("time_depth", "deviation", "tops", "facies")


class ByteOrder(Enum):
    BIG = "big"
    LITTLE = "little"


@dataclass(frozen=True)
class SegyOptions:
    """What the user knows better than a SEG-Y or SU file's headers. None leaves a fact to the file.

    Bytes count from 1 and start a four-byte word. `offset_unit` is "m" or "ft" for offsets and "deg",
    "0.1deg" or "0.01deg" for angles. `inline` or `crossline` chooses the line of a 3D file.
    Without `reverse_polarity`, an angle stack that is opposed to the others is reversed.
    """

    inline_byte: int | None = None
    crossline_byte: int | None = None
    x_byte: int | None = None
    y_byte: int | None = None
    offset_byte: int | None = None
    coordinate_scalar: int | None = None
    interval: float | None = None
    start: float | None = None
    byte_order: ByteOrder | None = None
    sample_format: int | None = None
    offset_unit: str | None = None
    whole_traces_only: bool = False
    inline: int | None = None
    crossline: int | None = None
    reverse_polarity: bool | None = None


class Column(Enum):
    """What a column of a table holds."""

    SKIP = "skip"
    NAME = "name"
    WELL = "well"
    TRACE = "trace"
    INLINE = "inline"
    CROSSLINE = "crossline"
    X = "x"
    Y = "y"
    TWO_WAY_TIME = "twt"
    ONE_WAY_TIME = "owt"
    MD = "md"
    TVD = "tvd"
    TVDSS = "tvdss"
    TOP = "top"
    BASE = "base"
    INCLINATION = "inclination"
    AZIMUTH = "azimuth"
    AMPLITUDE = "amplitude"
    RMS_VELOCITY = "vrms"
    INTERVAL_VELOCITY = "vint"
    PS_VELOCITY = "vps"
    TVDSD = "tvdsd"


@dataclass(frozen=True)
class TableOptions:
    """How to read a text table. An empty field is worked out from the file.

    `columns` go from left to right; `preset` names a layout instead. `select` picks one well or horizon
    from a file of several. `skip_lines` drops lines from the top, and `sheet` names one of a workbook.
    """

    columns: tuple[Column, ...] = ()
    preset: str | None = None
    depth_unit: str | None = None
    time_unit: str | None = None
    velocity_unit: str | None = None
    select: str | None = None
    null: float | None = None
    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    skip_lines: int = 0
    sheet: str | None = None


@dataclass(frozen=True)
class CurveChoice:
    """The role and unit of one curve. A role of None means that the curve is only shown.

    With `unit_only`, the role is left to the file.
    """

    name: str
    role: Role | None = None
    unit: str | None = None
    unit_only: bool = False


@dataclass(frozen=True)
class LogOptions:
    """How to read a LAS or delimited log file. An empty field is worked out from the file."""

    curves: tuple[CurveChoice, ...] = ()
    depth_curve: str | None = None
    depth_unit: str | None = None
    null: float | None = None
    decimal: str | None = None
    encoding: str | None = None
    select: str | None = None
    sheet: str | None = None


@dataclass(frozen=True)
class SeismicSource:
    path: Path
    mode: Mode = Mode.PP
    kind: SeismicKind = SeismicKind.STACK
    angle: float | None = None
    trace_byte: int | None = None
    options: SegyOptions = SegyOptions()

    @property
    def paths(self) -> tuple[Path, ...]:
        return (self.path,)


@dataclass(frozen=True)
class WellSource:
    """`log_options` go with `logs`, in order. `x` and `y` are in the unit of the seismic's coordinates.

    `datum` is the height of depth zero above the seismic datum. `elevation` is its height above sea level, as
    are those of the `ground` and of `time_datum`, from which the checkshots' or the anchor's times count.
    `cover_velocity` holds from the ground or the sea floor to the top of the sonic.
    """

    name: str
    logs: tuple[Path, ...]
    time_depth: Path | None = None
    anchor: Anchor | None = None
    deviation: Path | None = None
    tops: Path | None = None
    facies: Path | None = None
    datum: float | None = None
    trace: int | None = None
    x: float | None = None
    y: float | None = None
    log_options: tuple[LogOptions, ...] = ()
    time_depth_options: TableOptions = TableOptions()
    deviation_options: TableOptions = TableOptions()
    tops_options: TableOptions = TableOptions()
    facies_options: TableOptions = TableOptions()
    elevation: float | None = None
    time_datum: float | None = None
    ground: float | None = None
    water_depth: float | None = None
    water_velocity: float | None = None
    cover_velocity: float | None = None

    @property
    def paths(self) -> tuple[Path, ...]:
        tables = (self.time_depth, self.deviation, self.tops, self.facies)
        return (*self.logs, *(path for path in tables if path is not None))


@dataclass(frozen=True)
class HorizonSource:
    """Without `guides`, the background model leaves it out."""

    name: str
    pp: Path | None = None
    ps: Path | None = None
    pp_options: TableOptions = TableOptions()
    ps_options: TableOptions = TableOptions()
    guides: bool = True

    @property
    def paths(self) -> tuple[Path, ...]:
        return tuple(path for path in (self.pp, self.ps) if path is not None)

    @property
    def files(self) -> tuple[tuple[Mode, Path, TableOptions], ...]:
        both = ((Mode.PP, self.pp, self.pp_options), (Mode.PS, self.ps, self.ps_options))
        return tuple((mode, path, options) for mode, path, options in both if path is not None)


@dataclass(frozen=True)
class FaultSource:
    """A table of the sticks of any number of faults."""

    path: Path
    options: TableOptions = TableOptions()

    @property
    def paths(self) -> tuple[Path, ...]:
        return (self.path,)


VELOCITY_KINDS = {"rms": Column.RMS_VELOCITY, "interval": Column.INTERVAL_VELOCITY}


@dataclass(frozen=True)
class VelocitySource:
    """Tables or SEG-Y sections. `ps` holds PS stacking velocities at PS times.

    `kind` is one of `VELOCITY_KINDS`, for a `pp` file that does not say which it holds.
    """

    pp: Path
    ps: Path | None = None
    pp_options: TableOptions = TableOptions()
    ps_options: TableOptions = TableOptions()
    kind: Column | None = None

    @property
    def paths(self) -> tuple[Path, ...]:
        return (self.pp,) if self.ps is None else (self.pp, self.ps)


NEAR_SURFACE_VELOCITIES = (300.0, 7000.0)
"""From loose soil to basement. A value outside them is in another unit."""


@dataclass(frozen=True)
class SeismicDatum:
    """The height of time zero above sea level, and the velocity with which processing filled up to it."""

    elevation: float | None = None
    replacement_velocity: float | None = None


@dataclass(frozen=True)
class Survey:
    """`synthetic` marks modelled data, which the window and the reports then label as such.

    `doubts` are warnings on the text of the survey file.
    """

    seismic: tuple[SeismicSource, ...] = ()
    wells: tuple[WellSource, ...] = ()
    horizons: tuple[HorizonSource, ...] = ()
    title: str = ""
    synthetic: bool = False
    velocities: VelocitySource | None = None
    seismic_datum: SeismicDatum = SeismicDatum()
    faults: tuple[FaultSource, ...] = ()
    doubts: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        """The title, or without one that of the first seismic file or well."""
        names = (self.title, *(each.path.stem for each in self.seismic), *(each.name for each in self.wells))
        return next(filter(None, names), "")

    @property
    def has_ps(self) -> bool:
        return any(source.mode is Mode.PS for source in self.seismic)

    @property
    def paths(self) -> tuple[Path, ...]:
        """Every input file; an export must not overwrite one."""
        sources = (*self.seismic, *self.wells, *self.horizons, *self.faults, *filter(None, [self.velocities]))
        return tuple(path for source in sources for path in source.paths)
