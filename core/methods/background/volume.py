"""The structure of a whole 3D survey, from which each line takes its own."""

from ...data import Domain, Geometry, Mode, Section
from ...graph.inputs import Inputs
from ...volume.structure import SurveyStructure, survey_structure
from ..conditioning.moveout import MOVEOUTS, stack_reader
from ..horizons.stages import SURFACES
from ..profiles.stages import WINDOW, padded_axis
from ..survey.volume import VOLUME, Fitted
from .settings import BackgroundSettings


def _follow_beds(inputs: Inputs) -> SurveyStructure:
    volume, window = inputs.get(VOLUME), inputs.get(WINDOW)
    read = stack_reader(volume, Mode.PP, inputs.get(MOVEOUTS[Mode.PP]))

    def stack_of(geometry: Geometry) -> Section:
        stack = read(geometry)
        axis = padded_axis(stack.axis, window)
        return stack.crop(axis.start, axis.end)

    return survey_structure(volume.grid, stack_of)


def _guided(inputs: Inputs) -> SurveyStructure:
    structure = inputs.get(SURVEY_BEDS)
    surfaces = inputs.maybe(SURFACES) if inputs.fields(BackgroundSettings).use_horizons else None
    return structure.guided_by([surface for surface in surfaces or () if surface.domain is Domain.PP_TIME])


SURVEY_BEDS = Fitted("survey_beds", "Following the beds over the survey", _follow_beds)
SURVEY_STRUCTURE = Fitted("survey_structure", "Following the structure", _guided)
