"""The survey's files, read and put on one line.

Each reading stage is keyed by its own part of the survey and by the size and time of its files, so a file
that changes or vanishes is read again, and an edit to one part leaves the others alone.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import takewhile
from typing import Any, Generic, TypeVar

import numpy as np

from ...data import Horizon, Mode, SeismicLine, Well
from ...data.survey import HorizonSource, SeismicSource, WellSource
from ...errors import Unavailable
from ...graph.request import Request
from ...graph.stage import Maybe, Publication, Read, Stage
from ...io.files import Stamp, stamp_of
from ...io.notes import Notes
from ...io.segy import open_volume
from ...io.seismic import OpenSeismic, in_order, open_seismic
from ...io.tables import place_horizon, read_horizon_points
from ...io.volumes import Volume, join_volumes
from ...io.wells import place_well, read_well
from ...wording import count_of

T = TypeVar("T")
Stamps = tuple[Stamp | None, ...]

SYNTHETIC_WARNING = "The seismic is synthetic: these results describe a model, not the earth."


@dataclass(frozen=True, eq=False)
class Loaded(Generic[T]):
    value: T
    notes: Notes


@dataclass(frozen=True)
class Inputs:
    """A description of each file read, and the readers' warnings.

    `synthetic` is set if the survey, or the text header of any of its seismic, says so.
    """

    files: tuple[dict[str, Any], ...]
    warnings: tuple[str, ...]
    title: str
    synthetic: bool


def stamped(pick: Callable[[Request], tuple[Any, ...]]) -> tuple[Read, Read]:
    def stamps(request: Request) -> Stamps:
        return tuple(stamp_of(path) for source in pick(request) for path in source.paths)

    return Read(pick), Read(stamps)


def _open_volume(sources: tuple[SeismicSource, ...], _: Stamps) -> Volume:
    files = list(takewhile(lambda file: file is not None, map(open_volume, in_order(sources))))
    if not sources or len(files) < len(sources):
        raise Unavailable("This needs a 3D survey. Import SEG-Y files with inline and crossline numbers.")
    return join_volumes([file for file in files if file])


def _open_line(sources: tuple[SeismicSource, ...], *_: object) -> OpenSeismic:
    return open_seismic(sources)


def _line_of(mode: Mode, seismic: OpenSeismic | None) -> SeismicLine:
    if seismic is None or mode not in seismic.lines:
        raise Unavailable(f"No {mode.value} seismic is loaded. Import a {mode.value} SEG-Y file.")
    return seismic.lines[mode]


@lru_cache(maxsize=16)
def _read_one_well(source: WellSource, _: Stamps) -> Loaded[Well]:
    """Kept apart from the stage's cache, so that adding or moving a well does not read the others again."""
    notes = Notes()
    return Loaded(read_well(source, notes), notes)


def read_wells(
    sources: tuple[WellSource, ...], _: Stamps, seismic: OpenSeismic | None
) -> Loaded[tuple[Well, ...]]:
    notes, wells = Notes(), []
    for source in sources:
        loaded = _read_one_well(
            replace(source, trace=None, x=None, y=None), tuple(map(stamp_of, source.paths))
        )
        notes.warnings += loaded.notes.warnings
        notes.inputs += [{**facts, "well": source.name} for facts in loaded.notes.inputs]
        position = None if seismic is None else place_well(source, seismic.geometry, seismic.map_unit, notes)
        wells.append(replace(loaded.value, position=position))
    return Loaded(tuple(wells), notes)


def _read_horizons(
    sources: tuple[HorizonSource, ...], _: Stamps, seismic: OpenSeismic | None
) -> Loaded[tuple[Horizon, ...]]:
    notes, horizons = Notes(), []
    for source in sources:
        for mode, path, options in source.files:
            points = read_horizon_points(path, options, notes, source.name)
            if seismic is None:
                notes.warn(path, "there is no seismic to place this horizon on")
                continue
            times, on_line = place_horizon(points, seismic.geometry, seismic.map_unit)
            off_line = len(points.times) - on_line
            notes.inputs[-1].update(
                horizon=source.name, mode=mode.value, points_on_line=on_line, points_off_line=off_line
            )
            if off_line:
                notes.warn(path, f"{on_line} points of {source.name} fall on the line and {off_line} do not")
            axis = seismic.lines[mode].axis if mode in seismic.lines else None
            if axis is not None and (outside := np.count_nonzero((times < axis.start) | (times > axis.end))):
                picks = count_of(outside, "pick lies", "picks lie")
                notes.warn(path, f"{picks} outside the {mode.value} record; check time_unit")
            if on_line:
                horizons.append(Horizon(source.name, mode.domain, times))
    return Loaded(tuple(horizons), notes)


def _gather_notes(
    seismic: OpenSeismic | None, wells: Loaded[Any], horizons: Loaded[Any], title: str, synthetic: bool
) -> Inputs:
    all_notes = [part.notes for part in (seismic, wells, horizons) if part is not None]
    files = [facts for notes in all_notes for facts in notes.inputs]
    if synthetic:
        files = [{**facts, "synthetic": True} for facts in files]
    warnings = tuple(dict.fromkeys(warning for notes in all_notes for warning in notes.warnings))
    return Inputs(tuple(files), warnings, title, _is_synthetic(seismic, synthetic))


def _is_synthetic(seismic: OpenSeismic | None, declared: bool) -> bool:
    return declared or (seismic is not None and any(facts.get("synthetic") for facts in seismic.notes.inputs))


def _publish(inputs: Inputs) -> Publication:
    label = (SYNTHETIC_WARNING,) if inputs.synthetic else ()
    figures = {"inputs": list(inputs.files), "title": inputs.title, "synthetic": inputs.synthetic}
    return Publication(figures, (*label, *inputs.warnings))


_SEISMIC_SOURCES = stamped(lambda request: request.project.survey.seismic)
VOLUME = Stage("volume", "Indexing seismic", _open_volume, _SEISMIC_SOURCES)
"""Where this has a result, `volume_rules` puts other stages in the place of the three that read a line."""
_SEISMIC = Stage("seismic_files", "Indexing seismic", _open_line, (*_SEISMIC_SOURCES, Maybe(VOLUME)))
_WELLS = Stage(
    "well_reading",
    "Reading wells",
    read_wells,
    (*stamped(lambda request: request.project.survey.wells), Maybe(_SEISMIC)),
)
_HORIZONS = Stage(
    "horizon_reading",
    "Reading horizons",
    _read_horizons,
    (*stamped(lambda request: request.project.survey.horizons), Maybe(_SEISMIC)),
)

PP_SEISMIC: Stage[SeismicLine] = Stage(
    "pp_seismic", "Opening PP seismic", partial(_line_of, Mode.PP), (Maybe(_SEISMIC),)
)
PS_SEISMIC: Stage[SeismicLine] = Stage(
    "ps_seismic", "Opening PS seismic", partial(_line_of, Mode.PS), (Maybe(_SEISMIC),)
)
MAP_UNIT: Stage[float] = Stage(
    "map_unit", "Reading the map unit", lambda seismic: seismic.map_unit, (_SEISMIC,)
)
WELL_FILES: Stage[tuple[Well, ...]] = Stage(
    "well_files", "Reading wells", lambda loaded: loaded.value, (_WELLS,)
)
HORIZON_FILES: Stage[tuple[Horizon, ...]] = Stage(
    "horizon_files", "Reading horizons", lambda loaded: loaded.value, (_HORIZONS,)
)
_DECLARED_SYNTHETIC = Read(lambda request: request.project.survey.synthetic)
SYNTHETIC = Stage("synthetic", "Describing the inputs", _is_synthetic, (Maybe(_SEISMIC), _DECLARED_SYNTHETIC))
"""As in `Inputs`, without reading wells or horizons."""
INPUTS = Stage(
    "inputs",
    "Describing the inputs",
    _gather_notes,
    (
        Maybe(_SEISMIC),
        _WELLS,
        _HORIZONS,
        Read(lambda request: request.project.survey.title),
        _DECLARED_SYNTHETIC,
    ),
    _publish,
)
