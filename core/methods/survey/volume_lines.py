"""A 3D survey's wells, horizons and structure, and any one of its lines with its share of them."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...background.structure import Structure
from ...conditioning.flow import Flow, conditioned_line
from ...data import Domain, Geometry, Horizon, Mode, ProfileSet, Section, SeismicLine, Well
from ...data.survey import HorizonSource, WellSource
from ...errors import InputError
from ...gathers.profiles import full_stack
from ...graph.stage import Choose, Maybe, Stage, setting
from ...horizons.edits import apply_edits
from ...io.notes import Notes
from ...io.seismic import OpenSeismic
from ...io.tables import read_horizon_points
from ...io.volumes import Volume, bin_of_well, grid_horizon
from ...volume.grid import Grid
from ...volume.structure import SurveyStructure, survey_structure
from ..background.settings import BackgroundSettings
from ..conditioning.moveout import LineMoveout, moveout_input
from ..conditioning.settings import ConditioningSettings
from ..horizons.settings import HorizonSettings
from ..profiles.stages import PP_PROFILES, WINDOW, padded_axis
from .settings import LineSettings
from .sources import VOLUME, Loaded, Stamps, read_wells, stamped

_NEAR_BINS = 2.5
"""A well this near a line is drawn on it."""


def _locate_wells(
    sources: tuple[WellSource, ...], stamps: Stamps, volume: Volume
) -> Loaded[tuple[Well, ...]]:
    loaded = read_wells(sources, stamps, None)
    pairs = zip(loaded.value, sources, strict=True)
    wells = tuple(replace(well, cell=bin_of_well(source, volume, loaded.notes)) for well, source in pairs)
    return Loaded(wells, loaded.notes)


def _calibration_line(volume: Volume, wells: Loaded[tuple[Well, ...]]) -> Geometry:
    return volume.grid.geometry(volume.grid.cells_around([well.cell for well in wells.value if well.cell]))


def _chosen_line(volume: Volume, line: LineSettings) -> Geometry:
    grid = volume.grid
    number = grid.nearest_line(line.direction, line.number)
    cells = grid.cells_of(line.direction, number, line.span)
    if not cells[0].size:
        raise InputError(f"{line.direction.value.lower()} {number} has no trace within {line.span}")
    return grid.geometry(cells, line.direction)


def _open_line(volume: Volume, geometry: Geometry) -> OpenSeismic:
    notes = Notes(list(volume.warnings))
    lines = {mode: volume.line(mode, geometry, notes) for mode in Mode if mode in volume.modes}
    return OpenSeismic(lines, next(iter(lines.values())).geometry, volume.map_unit, notes)


def position_near(cell: tuple[int, int] | None, grid: Grid, geometry: Geometry) -> int | None:
    """The position of a line that is nearest a bin, if it is near."""
    if cell is None:
        return None
    distances = np.hypot(*(np.array(grid.cells_under(geometry)).T - cell).T)
    return int(distances.argmin()) if distances.min() <= _NEAR_BINS else None


def _wells_on_line(
    wells: Loaded[tuple[Well, ...]], grid: Grid, geometry: Geometry
) -> Loaded[tuple[Well, ...]]:
    placed = (replace(well, position=position_near(well.cell, grid, geometry)) for well in wells.value)
    return Loaded(tuple(placed), wells.notes)


def _read_surfaces(
    sources: tuple[HorizonSource, ...], _: Stamps, volume: Volume
) -> Loaded[tuple[Horizon, ...]]:
    notes, surfaces = Notes(), []
    for source in sources:
        for mode, path, options in source.files:
            points = read_horizon_points(path, options, notes, source.name)
            times, inside = grid_horizon(points, volume)
            outside = len(points.times) - inside
            notes.inputs[-1].update(
                horizon=source.name, mode=mode.value, points_in_survey=inside, points_off_survey=outside
            )
            if outside:
                notes.warn(path, f"{inside} points of {source.name} fall on the seismic and {outside} do not")
            if inside:
                surfaces.append(Horizon(source.name, mode.domain, times))
    return Loaded(tuple(surfaces), notes)


def _surfaces_on_line(
    surfaces: Loaded[tuple[Horizon, ...]], grid: Grid, geometry: Geometry
) -> Loaded[tuple[Horizon, ...]]:
    bins = np.ravel_multi_index(grid.cells_under(geometry), grid.shape)
    return Loaded(tuple(replace(each, times=each.times[bins]) for each in surfaces.value), surfaces.notes)


def _edited(files: Loaded[tuple[Horizon, ...]], grid: Grid, settings: HorizonSettings) -> tuple[Horizon, ...]:
    return apply_edits(files.value, settings.edits, grid.geometry()) if settings.edits else files.value


def flat_line(volume: Volume, mode: Mode, moveout: LineMoveout | None, geometry: Geometry) -> SeismicLine:
    """Gathers with their moveout corrected and no other conditioning, which is quick."""
    return conditioned_line(volume.line(mode, geometry), Flow(), moveout and moveout.moveout)


def stack_reader(volume: Volume, mode: Mode, moveout: LineMoveout | None) -> Callable[[Geometry], Section]:
    return lambda geometry: full_stack(flat_line(volume, mode, moveout, geometry))


@lru_cache(maxsize=2)
def _follow_beds(volume: Volume, moveout: LineMoveout | None, window: tuple[float, float]) -> SurveyStructure:
    """Kept apart from the stage's cache, which would drop it at each edit of a log."""
    read = stack_reader(volume, Mode.PP, moveout)

    def stack_of(geometry: Geometry) -> Section:
        stack = read(geometry)
        axis = padded_axis(stack.axis, window)
        return stack.crop(axis.start, axis.end)

    return survey_structure(volume.grid, stack_of)


def _guided(
    structure: SurveyStructure, surfaces: tuple[Horizon, ...] | None, wanted: bool
) -> SurveyStructure:
    guides = [surface for surface in surfaces or () if surface.domain is Domain.PP_TIME]
    return structure.guided_by(guides if wanted else ())


def _structure_on_line(structure: SurveyStructure, profiles: ProfileSet, at_wells: bool) -> Structure:
    return structure.on_line(profiles.geometry, profiles.axis, at_wells)


def _survey_moveout(mode: Mode) -> Stage[LineMoveout | None]:
    name = f"{mode.value.lower()}_survey_moveout"
    found = moveout_input(name, mode, lambda project: project.get(ConditioningSettings))
    return Stage(name, "Finding the moveout", lambda moveout: moveout, (found,), survey_wide=True)


_AT_WELLS = setting(LineSettings, "at_wells")
GRID: Stage[Grid] = Stage("grid", "Indexing seismic", lambda volume: volume.grid, (VOLUME,))
_WELLS = Stage(
    "survey_wells",
    "Reading wells",
    _locate_wells,
    (*stamped(lambda request: request.project.survey.wells), VOLUME),
    survey_wide=True,
)
SURVEY_WELLS: Stage[tuple[Well, ...]] = Stage(
    "well_bins", "Reading wells", lambda wells: wells.value, (_WELLS,)
)
_SURFACE_FILES = Stage(
    "surface_files",
    "Reading horizons",
    _read_surfaces,
    (*stamped(lambda request: request.project.survey.horizons), VOLUME),
    survey_wide=True,
)
SURFACES = Stage(
    "surfaces", "Applying horizon edits", _edited, (_SURFACE_FILES, GRID, HorizonSettings), survey_wide=True
)
"""The horizons as edited, with a time for each bin of the grid, row after row."""
MOVEOUTS = {mode: _survey_moveout(mode) for mode in Mode}

_CALIBRATION = Stage("calibration_line", "Choosing the line", _calibration_line, (VOLUME, _WELLS))
_CHOSEN = Stage("chosen_line", "Choosing the line", _chosen_line, (VOLUME, LineSettings))
LINE = Choose(lambda request: _CALIBRATION if _AT_WELLS.pick(request) else _CHOSEN, (_CALIBRATION, _CHOSEN))
LINE_SEISMIC = Stage("line_seismic", "Opening the line", _open_line, (VOLUME, LINE))
LINE_WELLS = Stage("line_wells", "Placing the wells", _wells_on_line, (_WELLS, GRID, LINE))
LINE_HORIZONS = Stage("line_horizons", "Reading horizons", _surfaces_on_line, (_SURFACE_FILES, GRID, LINE))

_BEDS = Stage(
    "survey_beds", "Following the beds over the survey", _follow_beds, (VOLUME, MOVEOUTS[Mode.PP], WINDOW)
)
_USE_HORIZONS = setting(BackgroundSettings, "use_horizons")
_STRUCTURE = Stage(
    "survey_structure",
    "Following the structure",
    _guided,
    (_BEDS, Maybe(SURFACES), _USE_HORIZONS),
    survey_wide=True,
)
LINE_STRUCTURE = Stage(
    "line_structure", "Following the structure", _structure_on_line, (_STRUCTURE, PP_PROFILES, _AT_WELLS)
)
