"""One section of a layer as SEG-Y. It never replaces one of the project's inputs."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from ..errors import Unavailable
from ..graph.evaluation import Evaluation
from ..graph.stage import Layer
from ..io.segy import write_section
from ..methods.exports.settings import ExportSettings
from ..methods.survey.sources import SYNTHETIC
from .report import Report, describe_parameters


def write_layer(evaluation: Evaluation, layer: Layer[Any], name: str, path: Path) -> None:
    """The section of this name, with the parameters that made it in the text header."""
    sections = layer.sections(evaluation.get(layer.stage))
    section = next((section for section in sections if section.name == name), None)
    if section is None:
        raise Unavailable(f"{name} is no longer among the results; show it and export again.")
    # Only the stages that this section went through have been settled, so these are its own parameters.
    parameters: dict[str, Any] = {}
    for stage, outcome in evaluation.outcomes.items():
        if stage.publish is not None and outcome.error is None:
            parameters |= stage.publish(outcome.value).figures.get("parameters", {})
    figures = {"parameters": parameters, "synthetic": evaluation.get(SYNTHETIC)}
    description = describe_parameters(Report(figures, (), {}, {}))
    project = evaluation.request.project
    titled = replace(layer.as_written(section), name=layer.title_of(section))
    write_section(project.get(ExportSettings).as_written(titled), path, description, project.survey.paths)
