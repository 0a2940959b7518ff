"""Writing sections, pictures and whole runs in the background."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ..core.errors import Unavailable
from ..core.io.files import replacing
from ..core.io.segy import write_section
from ..core.workflow.evaluation import Evaluation
from ..core.workflow.graph import Layer
from ..core.workflow.report import Report
from ..core.workflow.run import describe_parameters, run_line
from ..core.workflow.stages.sources import INPUTS
from .workbench import Workbench


def export_section(workbench: Workbench, layer: Layer[Any], name: str, path: Path) -> None:
    """The section of `layer` that has this name, on the whole line and fully computed."""
    work = partial(_write_layer, layer=layer, name=name, path=path)
    workbench.compute("Export section", work, lambda _: workbench.noted.emit(f"Wrote {path}"))


def _write_layer(evaluation: Evaluation, layer: Layer[Any], name: str, path: Path) -> None:
    sections = layer.sections(evaluation.get(layer.stage))
    section = next((section for section in sections if section.name == name), None)
    if section is None:
        raise Unavailable(f"{name} is no longer among the results; show it and export again.")
    # Only the stages that this section went through have been settled, so these are its own parameters.
    parameters: dict[str, Any] = {}
    for stage, outcome in evaluation.outcomes.items():
        if stage.publish is not None and outcome.error is None:
            parameters |= stage.publish(outcome.value).figures.get("parameters", {})
    project, inputs = evaluation.request.project, evaluation.outcome(INPUTS).value
    if inputs is not None:
        project = project.with_survey(replace(project.survey, synthetic=inputs.synthetic))
    description = describe_parameters(Report({"parameters": parameters}, (), {}, {}), project)
    write_section(section, path, description, project.survey.paths)


def export_bytes(workbench: Workbench, title: str, content: bytes, path: Path) -> None:
    inputs = workbench.project.survey.paths

    def write() -> None:
        with replacing(path, inputs) as file:
            file.write(content)

    workbench.tasks.start(title, write, lambda _: workbench.noted.emit(f"Wrote {path}"))


def export_run(workbench: Workbench, folder: Path) -> None:
    def announce(report: Report) -> None:
        workbench.noted.emit(f"Wrote {len(report.files)} sections, the report and the project to {folder}")

    workbench.compute("Run and write all results", partial(run_line, folder=folder), announce)
