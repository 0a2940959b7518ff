"""Starting and cancelling a long run, whose outcome the project keeps."""

from typing import Any

from PySide6.QtCore import QObject, Signal, Slot

from ..core.graph.stage import Stage
from ..core.project.project import Settings
from .tasks import Task
from .workbench import Workbench


class LongRunner(QObject):
    """`stage` gives the settings to keep, as one undo step.

    Edits neither stop nor restart a run; opening another project cancels it.
    """

    changed = Signal()

    def __init__(self, workbench: Workbench, title: str, stage: Stage[Any]) -> None:
        super().__init__(workbench)
        self._workbench, self._title, self._stage = workbench, title, stage
        self._task: Task | None = None
        workbench.tasks.busy_changed.connect(self.changed)

    @property
    def running(self) -> bool:
        return self._task is not None and self._workbench.tasks.holds(self._task)

    @Slot()
    def start(self) -> None:
        if not self.running:
            stage = self._stage
            self._task = self._workbench.compute(
                self._title, lambda evaluation: evaluation.get(stage), self._keep
            )
            self._workbench.for_this_project(self._task)
            self.changed.emit()

    @Slot()
    def cancel(self) -> None:
        if self._task is not None:
            self._task.cancel()

    def _keep(self, saved: Settings) -> None:
        self._workbench.edit(lambda project: project.with_settings(saved), self._title)
        self.changed.emit()
