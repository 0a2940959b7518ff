"""Writing sections, pictures and whole runs in the background."""

from functools import partial
from pathlib import Path
from typing import Any

from ..core.graph.stage import Layer
from ..core.io.files import replacing
from ..core.runs.report import Report
from ..core.runs.run import run_line
from ..core.runs.section_exports import write_layer
from .workbench import Workbench


def export_section(workbench: Workbench, layer: Layer[Any], name: str, path: Path) -> None:
    """The section of `layer` that has this name, on the whole line and fully computed."""
    work = partial(write_layer, layer=layer, name=name, path=path)
    workbench.compute("Export section", work, lambda _: workbench.noted.emit(f"Wrote {path}"))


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
