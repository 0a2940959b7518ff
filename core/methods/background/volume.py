"""The structure of a whole 3D survey, from which each line takes its own."""

from ...data import Domain, Geometry, Mode, Section
from ...graph.inputs import Inputs
from ...volume.scaffold import Scaffold, ScaffoldLine, follow_beds, read_scaffold
from ...volume.structure import SurveyStructure
from ..conditioning.moveout import MOVEOUTS, stack_reader
from ..faults.settings import FaultSettings
from ..faults.stages import STICKS
from ..horizons.stages import SURFACES
from ..profiles.stages import WINDOW, padded_axis
from ..survey.volume import GRID, VOLUME, Fitted
from .settings import BackgroundSettings


def _read_lines(inputs: Inputs) -> tuple[ScaffoldLine, ...]:
    volume, window = inputs.get(VOLUME), inputs.get(WINDOW)
    read = stack_reader(volume, Mode.PP, inputs.get(MOVEOUTS[Mode.PP]))

    def stack_of(geometry: Geometry) -> Section:
        stack = read(geometry)
        axis = padded_axis(stack.axis, window)
        return stack.crop(axis.start, axis.end)

    return read_scaffold(volume.grid, stack_of)


def _follow_beds(inputs: Inputs) -> Scaffold:
    grid, lines = inputs.get(GRID), inputs.get(_SCAFFOLD_LINES)
    return follow_beds(grid, lines, inputs.get(STICKS), inputs.fields(FaultSettings).deleted)


def _guided(inputs: Inputs) -> SurveyStructure:
    scaffold = inputs.get(SURVEY_BEDS)
    surfaces = inputs.maybe(SURFACES) if inputs.fields(BackgroundSettings).use_horizons else None
    return scaffold.guided_by([surface for surface in surfaces or () if surface.domain is Domain.PP_TIME])


_SCAFFOLD_LINES = Fitted("scaffold_lines", "Reading lines across the survey", _read_lines)
SURVEY_BEDS = Fitted("survey_beds", "Following the beds over the survey", _follow_beds)
SURVEY_STRUCTURE = Fitted("survey_structure", "Following the structure", _guided)
