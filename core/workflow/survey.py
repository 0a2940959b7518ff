"""Which files make up a survey, and how to read them. Paths are absolute; numbers are SI."""

from dataclasses import dataclass
from pathlib import Path

from ..data import Anchor, Mode, SeismicKind


@dataclass(frozen=True)
class SeismicSource:
    path: Path
    mode: Mode = Mode.PP
    kind: SeismicKind = SeismicKind.STACK
    angle: float | None = None
    trace_byte: int | None = None


@dataclass(frozen=True)
class WellSource:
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


@dataclass(frozen=True)
class HorizonSource:
    name: str
    pp: Path | None = None
    ps: Path | None = None


@dataclass(frozen=True)
class Survey:
    """`synthetic` marks modelled data, which the window and the reports then label as such."""

    seismic: tuple[SeismicSource, ...] = ()
    wells: tuple[WellSource, ...] = ()
    horizons: tuple[HorizonSource, ...] = ()
    title: str = ""
    synthetic: bool = False
