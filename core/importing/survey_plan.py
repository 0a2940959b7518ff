"""A first guess at what some files are and which of them belong together, for the user to confirm."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..data import Mode, SeismicKind
from ..data.survey import Column, LogOptions, SeismicSource, Survey, TableOptions
from ..errors import InputError
from ..io.detect import FileKind, detect_kind
from ..io.well_names import name_parts
from ..progress import checkpoint
from .survey_edits import LOGS, Part
from .survey_preview import TableKind, preview_logs, preview_rows, preview_seismic

__all__ = ["FileKind", "Plan", "Proposal", "plan_imports"]

_WELL_ROLES = {
    FileKind.LOGS: LOGS,
    FileKind.TIME_DEPTH: "time_depth",
    FileKind.DEVIATION: "deviation",
    FileKind.TOPS: "tops",
    FileKind.FACIES: "facies",
}
_TIMES = {Column.TWO_WAY_TIME, Column.ONE_WAY_TIME}
_MODE = re.compile(r"(?<![a-z])p[ps](?![a-z])", re.IGNORECASE)
_ANGLE = re.compile(r"(?<![\d.-])([0-8]?\d(?:\.\d+)?)[ _]?deg", re.IGNORECASE)
_VELOCITY = re.compile(r"(?<![a-z])(vel|velocity|velocities|vrms|vint|vstk|vnmo)(?![a-z])", re.IGNORECASE)


@dataclass(frozen=True)
class Proposal:
    """The files for one dialog. `kind` is LOGS for any of a well's, and `name` may be a known well's."""

    kind: FileKind
    parts: tuple[Part, ...]
    name: str = ""


@dataclass(frozen=True)
class Plan:
    """In the order in which to import. `others` are surveys, projects and wavelets."""

    seismic: tuple[SeismicSource, ...]
    proposals: tuple[Proposal, ...]
    others: tuple[tuple[FileKind, Path], ...]
    refused: tuple[InputError, ...]


def plan_imports(paths: Sequence[Path], survey: Survey, kind: FileKind | None = None, well: str = "") -> Plan:
    """Without `kind` each file's contents decide. `well` names the well that is selected."""
    files: list[tuple[FileKind, Path]] = []
    refused = []
    for path in dict.fromkeys(path.absolute() for path in paths):
        checkpoint()
        try:
            files.append((_kind_of(path, kind), path))
        except InputError as error:
            refused.append(error)

    def of(*kinds: FileKind) -> list[tuple[FileKind, Path]]:
        return [file for file in files if file[0] in kinds]

    seismic = sorted(
        (_seismic(path, survey) for _, path in of(FileKind.SEISMIC)), key=lambda each: each.mode.value
    )
    proposals = [
        *_wells(of(*_WELL_ROLES), survey, well),
        *_horizons([path for _, path in of(FileKind.HORIZON)]),
    ]
    if velocities := of(FileKind.VELOCITIES):
        proposals.append(Proposal(FileKind.VELOCITIES, tuple(_by_mode(path) for _, path in velocities)))
    others = of(FileKind.SURVEY, FileKind.PROJECT, FileKind.WAVELET)
    return Plan(tuple(seismic), tuple(proposals), tuple(others), tuple(refused))


def _kind_of(path: Path, asked: FileKind | None) -> FileKind:
    if asked is FileKind.LOGS:
        # A well's tables may be chosen together with its logs.
        try:
            found = detect_kind(path)
        except InputError:
            return asked
        return found if found in _WELL_ROLES else asked
    found = asked or detect_kind(path)
    by_name = asked is None and found is FileKind.SEISMIC and _VELOCITY.search(path.stem)
    return FileKind.VELOCITIES if by_name else found


def _by_mode(path: Path) -> Part:
    return Part("ps" if "ps" in _MODE.findall(path.stem.lower()) else "pp", path)


def _seismic(path: Path, survey: Survey) -> SeismicSource:
    """Headers cannot tell an angle stack from a full stack; its name, or the stacks before it, may."""
    preview, mode = preview_seismic(SeismicSource(path)), Mode(_by_mode(path).role.upper())
    kind, angle = preview.suggested if preview else SeismicKind.STACK, _ANGLE.search(path.stem)
    beside = any(each.mode is mode and each.kind is SeismicKind.ANGLE_STACK for each in survey.seismic)
    if kind is SeismicKind.STACK and (angle or beside):
        return SeismicSource(path, mode, SeismicKind.ANGLE_STACK, angle and math.radians(float(angle[1])))
    return SeismicSource(path, mode, kind)


def _horizons(paths: Sequence[Path]) -> list[Proposal]:
    groups: dict[str, list[Part]] = {}
    for path in paths:
        name, part = _MODE.sub("", path.stem).strip("_-. ") or path.stem, _by_mode(path)
        taken = part.role in [other.role for other in groups.get(name, ())]
        groups.setdefault(path.name if taken else name, []).append(part)
    return [
        Proposal(FileKind.HORIZON, tuple(sorted(parts, key=lambda part: part.role)), name)
        for name, parts in groups.items()
    ]


def _wells(files: Sequence[tuple[FileKind, Path]], survey: Survey, selected: str) -> list[Proposal]:
    """Logs go together by the well in their headers, and a table with the logs that it is named after."""
    groups: dict[str, list[Part]] = {}
    spellings = {_plain(well.name): well.name for well in survey.wells}
    for path in (path for kind, path in files if kind is FileKind.LOGS):
        file = preview_logs(path, LogOptions(), None).file
        name = (file and file.well.strip()) or path.stem
        groups.setdefault(spellings.setdefault(_plain(name), name), []).append(Part(LOGS, path))
    logs = {name: parts[0].path for name, parts in groups.items()}
    if not logs:
        ranked = sorted(survey.wells, key=lambda well: well.name != selected)
        logs = {well.name: well.logs[0] for well in ranked if well.logs}
    for kind, path in files:
        if kind is not FileKind.LOGS:
            name = max(logs, key=lambda name: _likeness(path, name, logs[name]), default="")
            groups.setdefault(name, []).append(Part(_WELL_ROLES[kind], path))
    return [Proposal(FileKind.LOGS, _with_time_depth(parts), name) for name, parts in groups.items()]


def _with_time_depth(parts: Sequence[Part]) -> tuple[Part, ...]:
    """Of several log files without checkshots, the only one with a time curve is the time-depth table."""
    logs, role = [part for part in parts if part.role == LOGS], _WELL_ROLES[FileKind.TIME_DEPTH]
    if len(logs) < 2 or any(part.role == role for part in parts):
        return tuple(parts)
    previews = {part: preview_rows(part.path, TableKind.TIME_DEPTH, TableOptions()) for part in logs}
    timed = [part for part, rows in previews.items() if rows and _TIMES.intersection(rows.roles)]
    return tuple(Part(role, part.path) if [part] == timed else part for part in parts)


def _plain(name: str) -> str:
    return " ".join(name_parts(name))


def _likeness(table: Path, well: str, logs: Path) -> int:
    """The length of the well's name, or of its log file's, if the table's name holds it."""
    return max(
        (len(name) for name in map(_plain, (well, logs.stem)) if f" {name} " in f" {_plain(table.stem)} "),
        default=0,
    )
