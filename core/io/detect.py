"""What kind of file this is, from its contents, so that a dropped file finds its importer."""

from enum import Enum
from pathlib import Path

import numpy as np

from ..data import Role
from ..data.arrays import Floats
from ..data.survey import Column, TableOptions
from ..errors import InputError
from .aliases import aliases, plain_heading
from .files import opened
from .grids import Grid, read_grid
from .grids.well_exports import is_path
from .logs.roles import recognise_curves
from .notes import Notes
from .other_formats import ZIP, refuse_other_formats
from .tables.columns import is_time_axis
from .text import marked_encoding


class FileKind(Enum):
    """A table's kind has the same value as its `TableKind`."""

    SEISMIC = "seismic"
    LOGS = "logs"
    HORIZON = "horizon"
    TIME_DEPTH = "time-depth"
    DEVIATION = "deviation"
    TOPS = "tops"
    FACIES = "facies"
    WAVELET = "wavelet"
    VELOCITIES = "velocities"
    SURVEY = "survey"
    PROJECT = "project"


_BY_ENDING = {".toml": FileKind.SURVEY, ".raylith": FileKind.PROJECT}
_SEISMIC_ENDINGS = (".sgy", ".segy", ".su")
_HEAD_BYTES = 4096
_STRAY_ZEROS = 20


def detect_kind(path: Path | str, notes: Notes | None = None) -> FileKind:
    """Raises `InputError`, with the cause, for a file that is none of these."""
    path, notes = Path(path), notes or Notes()
    ending = path.suffix.lower()
    if ending in _BY_ENDING:
        with opened(path):
            return _BY_ENDING[ending]
    if is_seismic(path):
        return FileKind.SEISMIC
    grid = read_grid(path, TableOptions(), Notes())
    if grid.holds:
        return FileKind(grid.holds)
    if kind := _from_headings(grid):
        return kind
    if ending == ".las":
        raise InputError("this is not a LAS file: it has no ~ sections and no curve names", path)
    kind = _from_values(grid)
    if kind is None:
        advice = "add a row of headings such as MD, TWT, CDP or Name, or name its columns when importing it"
        raise InputError(f"what this table holds cannot be told; {advice}", path)
    notes.warn(path, f"no heading says what this is; its values look like {kind.value}")
    return kind


def is_seismic(path: Path) -> bool:
    """Whether to read this as SEG-Y or SU, and not as text. Raises `InputError` if it can be neither."""
    with opened(path) as file:
        head = file.read(_HEAD_BYTES)
    if path.suffix.lower() in _SEISMIC_ENDINGS:
        return True
    if head.startswith(ZIP):
        return False
    refuse_other_formats(head, path)
    return head.rstrip(b"\0").count(0) > _STRAY_ZEROS and marked_encoding(head) is None


def _from_headings(grid: Grid) -> FileKind | None:
    columns = range(len(grid.columns))
    roles = {grid.heading(column).role for column in columns if grid.is_numeric(column)}
    texts = {grid.heading(column).role for column in columns if not grid.is_numeric(column)}
    curves = {known.role for known in recognise_curves(grid) if known}
    stratigraphic = any(
        plain_heading(heading) in aliases("words")["stratigraphy"] for heading in grid.headings
    )

    def has(*wanted: Column) -> bool:
        return not roles.isdisjoint(wanted)

    timed = has(Column.TWO_WAY_TIME, Column.ONE_WAY_TIME)
    placed = has(Column.TRACE, Column.INLINE, Column.CROSSLINE, Column.X)
    along_well = has(Column.MD, Column.TVD, Column.TVDSD) or (has(Column.TVDSS) and (timed or not placed))
    named = bool(texts & {Column.NAME, Column.TOP}) or (Column.SKIP in texts and not timed)
    rules = (
        (has(Column.TOP) or has(Column.MD)) and has(Column.BASE) and not stratigraphic and FileKind.FACIES,
        along_well and bool(curves - {Role.VP} or (curves and not timed)) and FileKind.LOGS,
        along_well and has(Column.INCLINATION) and Column.NAME not in texts and FileKind.DEVIATION,
        (along_well or has(Column.TOP)) and named and FileKind.TOPS,
        along_well and timed and FileKind.TIME_DEPTH,
        has(Column.MD) and has(Column.TVD, Column.TVDSS, Column.TVDSD) and FileKind.DEVIATION,
        timed
        and has(Column.RMS_VELOCITY, Column.INTERVAL_VELOCITY, Column.PS_VELOCITY)
        and FileKind.VELOCITIES,
        placed and not along_well and FileKind.HORIZON,
        has(Column.AMPLITUDE) and not along_well and FileKind.WAVELET,
        roles == {Column.TWO_WAY_TIME, Column.SKIP}
        and any(is_time_axis(grid.numbers(c)) for c in columns if grid.heading(c).role is Column.TWO_WAY_TIME)
        and FileKind.WAVELET,
        # A place and a depth alone: reading it says that horizons must be in time.
        placed and not has(Column.SKIP) and FileKind.HORIZON,
        has(Column.MD) and FileKind.LOGS,
    )
    return next((kind for kind in rules if kind), None)


def _from_values(grid: Grid) -> FileKind | None:
    filled = [column for column, cells in enumerate(grid.columns) if any(cells)]
    values = [grid.numbers(column) for column in filled if grid.is_numeric(column)]
    if len(filled) - len(values) > 2:
        return None
    if len(values) < len(filled) and len(values) < 3:
        return {1: FileKind.TOPS, 2: FileKind.FACIES}.get(len(values))
    complete = np.isfinite(values[:3]).all(axis=0) if values else np.zeros(0, bool)
    if np.count_nonzero(complete) < 2:
        return None
    first, *others = (column[complete] for column in values)
    if not others:
        return FileKind.WAVELET if first.min() < 0 < first.max() else None
    if len(others) == 1:
        return _from_pairs(first, others[0])
    if is_time_axis(first) and all(each.min() < 0 < each.max() for each in others):
        return FileKind.WAVELET
    if len(others) > 2 and is_path(np.column_stack([first, *others[:3]])):
        return FileKind.DEVIATION
    inclination, azimuth = others[:2]
    is_line_number = np.ptp(inclination) == 0 and inclination[0] > 0
    if (
        (np.diff(first) >= 0).all()
        and len(np.unique(first)) > 0.8 * len(first)
        and not is_line_number
        and np.abs(inclination).max() <= 135
        and np.abs(azimuth).max() <= 360
    ):
        return FileKind.DEVIATION
    return FileKind.HORIZON


def _from_pairs(first: Floats, second: Floats) -> FileKind | None:
    if first.min() < 0 < first.max() and second.min() < 0 < second.max():
        return FileKind.WAVELET
    order = np.argsort(np.abs(first))
    first, second = np.abs(first[order]), np.abs(second[order])
    whole = not (first % 1).any()
    numbered = whole and np.median(np.diff(first)) <= 2
    if (np.diff(second) > 0).all() and not numbered:
        # A time-depth curve starts from the origin; a velocity function does not.
        from_origin = second[0] / second[-1] < first[0] / max(first[-1], 1e-9) + 0.25
        return (
            FileKind.TIME_DEPTH
            if from_origin
            else FileKind.VELOCITIES
            if second[0] > 1000 > first[0]
            else FileKind.HORIZON
            if whole
            else None
        )
    return FileKind.HORIZON if whole else None
