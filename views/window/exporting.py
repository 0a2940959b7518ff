"""Writing a file from the project's full results, off the GUI thread."""

from collections.abc import Callable
from pathlib import Path

from ...controllers.workbench import Workbench
from ...core.workflow.evaluation import Evaluation


def export_to(workbench: Workbench, write: Callable[[Evaluation, Path], None], path: Path) -> None:
    workbench.compute(
        "Export", lambda evaluation: write(evaluation, path), lambda _: workbench.noted.emit(f"Wrote {path}")
    )
