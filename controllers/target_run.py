"""Starting, cancelling and exporting the target waveform inversion."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal, Slot

from ..core.io.exports import write_csv
from ..core.workflow.evaluation import Evaluation
from ..core.workflow.stages.target import TARGET, TARGET_SOLUTION
from ..core.workflow.stages.target_settings import SavedTarget
from .tasks import Task
from .workbench import Workbench


class TargetRun(QObject):
    """Edits leave a run alone; opening another project cancels it. Its result is one undo step."""

    changed = Signal()

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench = workbench
        self._task: Task | None = None
        workbench.document.opened.connect(self.cancel)
        workbench.tasks.busy_changed.connect(self.changed)

    @property
    def running(self) -> bool:
        return self._task is not None and self._workbench.tasks.holds(self._task)

    @Slot()
    def start(self) -> None:
        if not self.running:
            self._task = self._workbench.compute(
                "Invert the target", lambda evaluation: evaluation.get(TARGET_SOLUTION), self._keep
            )
            self.changed.emit()

    @Slot()
    def cancel(self) -> None:
        if self._task is not None:
            self._task.cancel()

    def _keep(self, saved: SavedTarget) -> None:
        self._workbench.edit(lambda project: project.with_settings(saved), "Invert the target")


def write_target_table(name: str, evaluation: Evaluation, path: Path) -> None:
    write_csv(evaluation.get(TARGET).tables()[name], path, evaluation.request.project.survey.paths)
