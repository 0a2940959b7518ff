"""The survey's seismic and wells, read and put on the line that is worked on.

Each reading stage depends on its own part of the survey, so an edit to one part leaves the others alone.
"""

from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Generic, TypeVar

from ...data import Geometry, Mode, SeismicLine, TimedWell, Well
from ...data.survey import SeismicDatum, WellSource
from ...errors import InputError, Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...io.files import Stamp, stamp_of
from ...io.notes import Notes
from ...io.seismic import OpenSeismic, open_seismic
from ...io.volumes import located_well
from ...io.wells import placed_well, read_well
from ...volume.paths import geometry_along
from ...volume.wells import calibration_cells, on_line, tied_on_line
from .arbitrary import cells_of
from .settings import ArbitraryLineSettings, LineSettings
from .volume import GRID, VOLUME, Fitted, sources_of

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Loaded(Generic[T]):
    value: T
    notes: Notes


@lru_cache(maxsize=16)
def _read_one_well(source: WellSource, datum: SeismicDatum, _: tuple[Stamp | None, ...]) -> Loaded[Well]:
    """Kept apart from the stage's cache, so that adding or moving a well does not read the others again."""
    notes = Notes()
    return Loaded(read_well(source, notes, datum), notes)


def _read_wells(inputs: Inputs, seismic: OpenSeismic | None) -> Loaded[tuple[Well, ...]]:
    notes, wells, datum = Notes(), [], inputs.read(lambda project: project.survey.seismic_datum)
    for source in sources_of(inputs, lambda survey: survey.wells):
        loaded = _read_one_well(
            replace(source, trace=None, x=None, y=None), datum, tuple(map(stamp_of, source.paths))
        )
        notes.warnings += loaded.notes.warnings
        notes.inputs += [{**facts, "well": source.name} for facts in loaded.notes.inputs]
        well = loaded.value
        wells.append(
            placed_well(well, source, seismic.geometry, seismic.map_unit, notes) if seismic else well
        )
    return Loaded(tuple(wells), notes)


def _survey_wells(inputs: Inputs) -> Loaded[tuple[Well, ...]]:
    volume, sources = inputs.get(VOLUME), sources_of(inputs, lambda survey: survey.wells)
    loaded = _read_wells(inputs, None)
    pairs = zip(loaded.value, sources, strict=True)
    wells = tuple(located_well(well, source, volume, loaded.notes) for well, source in pairs)
    return Loaded(wells, loaded.notes)


def _calibration_line(inputs: Inputs) -> Geometry:
    grid, wells = inputs.get(GRID), inputs.get(SURVEY_WELLS).value
    return grid.geometry(calibration_cells(grid, wells))


def _volume_line(inputs: Inputs) -> Geometry:
    grid, line = inputs.get(GRID), inputs.settings(LineSettings)
    if line.at_wells:
        return inputs.get(_CALIBRATION_LINE)
    if line.arbitrary is not None:
        if (
            path := inputs.read(lambda project: project.get(ArbitraryLineSettings).named(line.arbitrary))
        ) is None:
            raise InputError(f"there is no arbitrary line called {line.arbitrary}")
        return geometry_along(grid, cells_of(path, grid, inputs.get(SURVEY_WELLS).value))
    number = grid.nearest_line(line.direction, line.number)
    cells = grid.cells_of(line.direction, number, line.span)
    if not cells[0].size:
        raise InputError(f"{line.direction.value.lower()} {number} has no trace within {line.span}")
    return grid.geometry(cells, line.direction)


def _open_line(inputs: Inputs) -> OpenSeismic:
    if (volume := inputs.maybe(VOLUME)) is None:
        return open_seismic(sources_of(inputs, lambda survey: survey.seismic))
    geometry, notes = inputs.get(VOLUME_LINE), Notes(list(volume.warnings))
    lines = {mode: volume.line(mode, geometry, notes) for mode in Mode if mode in volume.modes}
    return OpenSeismic(lines, next(iter(lines.values())).geometry, volume.map_unit, notes)


def _line_of(mode: Mode, inputs: Inputs) -> SeismicLine:
    seismic = inputs.maybe(SEISMIC_READING)
    if seismic is None or mode not in seismic.lines:
        raise Unavailable(f"No {mode.value} seismic is loaded. Import a {mode.value} SEG-Y file.")
    return seismic.lines[mode]


def _line_wells(inputs: Inputs) -> Loaded[tuple[Well, ...]]:
    if (grid := inputs.maybe(GRID)) is None:
        return _read_wells(inputs, inputs.maybe(SEISMIC_READING))
    wells, geometry = inputs.get(SURVEY_WELLS), inputs.get(VOLUME_LINE)
    return Loaded(tuple(on_line(well, grid, geometry) for well in wells.value), wells.notes)


def moved_to_line(inputs: Inputs, wells: tuple[TimedWell, ...]) -> tuple[TimedWell, ...]:
    """Wells of a survey's calibration line, on this line. Each stays in the bin where its tie put it."""
    grid, geometry = inputs.get(GRID), inputs.get(VOLUME_LINE)
    rows, columns = grid.cells_under(inputs.get(_CALIBRATION_LINE))

    def moved(well: TimedWell) -> TimedWell:
        cell = int(rows[well.position or 0]), int(columns[well.position or 0])
        return tied_on_line(replace(well, source=replace(well.source, cell=cell)), grid, geometry)

    return tuple(map(moved, wells))


def _is_synthetic(inputs: Inputs) -> bool:
    seismic = inputs.maybe(SEISMIC_READING)
    labelled = seismic is not None and any(facts.get("synthetic") for facts in seismic.notes.inputs)
    return labelled or inputs.read(lambda project: project.survey.synthetic)


SURVEY_WELLS = Fitted("survey_wells", "Reading wells", _survey_wells)
"""Those of a 3D survey, each in its bin."""
_CALIBRATION_LINE = Fitted("calibration_line", "Choosing the line", _calibration_line)
VOLUME_LINE = Stage("volume_line", "Choosing the line", _volume_line)
"""The bins of a 3D survey that are worked on."""
SEISMIC_READING = Stage("seismic_files", "Indexing seismic", _open_line)
PP_SEISMIC = Stage("pp_seismic", "Opening PP seismic", partial(_line_of, Mode.PP))
PS_SEISMIC = Stage("ps_seismic", "Opening PS seismic", partial(_line_of, Mode.PS))
SEISMIC = {Mode.PP: PP_SEISMIC, Mode.PS: PS_SEISMIC}
WELL_READING = Stage("well_reading", "Reading wells", _line_wells)
WELL_FILES = Stage("well_files", "Reading wells", lambda inputs: inputs.get(WELL_READING).value)
SYNTHETIC = Stage("synthetic", "Describing the inputs", _is_synthetic)
"""Whether the survey, or the text header of any of its seismic, says that it is synthetic."""
