"""What the report says of the files that were read."""

from dataclasses import dataclass
from typing import Any

from ...graph.inputs import Inputs
from ...graph.stage import Publication, Stage
from ...notices import Topic, serious
from ..faults.stages import FAULT_FILES
from ..horizons.files import HORIZON_READING
from .sources import SEISMIC_READING, SYNTHETIC, WELL_READING

SYNTHETIC_WARNING = serious("The seismic is synthetic: these results describe a model, not the earth.")


@dataclass(frozen=True)
class InputFiles:
    """A description of each file read, and the readers' warnings."""

    files: tuple[dict[str, Any], ...]
    warnings: tuple[str, ...]
    title: str
    synthetic: bool


def _describe(inputs: Inputs) -> InputFiles:
    readings = (
        inputs.maybe(SEISMIC_READING),
        inputs.get(WELL_READING),
        inputs.get(HORIZON_READING),
        inputs.get(FAULT_FILES),
    )
    all_notes = [reading.notes for reading in readings if reading is not None]
    files = [facts for notes in all_notes for facts in notes.inputs]
    if inputs.read(lambda project: project.survey.synthetic):
        files = [{**facts, "synthetic": True} for facts in files]
    warnings = tuple(dict.fromkeys(warning for notes in all_notes for warning in notes.warnings))
    title, doubts = inputs.read(lambda project: (project.survey.title, project.survey.doubts))
    return InputFiles(tuple(files), (*doubts, *warnings), title, inputs.get(SYNTHETIC))


def _publish(found: InputFiles) -> Publication:
    label = (SYNTHETIC_WARNING,) if found.synthetic else ()
    figures = {"inputs": list(found.files), "title": found.title, "synthetic": found.synthetic}
    return Publication(figures, (*label, *found.warnings), topic=Topic.FILES)


INPUTS = Stage("inputs", "Describing the inputs", _describe, _publish)
