"""Starting, following and stopping a run on the whole survey."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal, Slot

from ..core.errors import RaylithError
from ..core.methods.maps.settings import MapSettings
from ..core.runs.report import Report
from ..core.runs.run import run
from ..core.runs.streaming.workers import Cluster
from .tasks import Task
from .workbench import Workbench

TITLE = "Run on the volume"


class VolumeRun(QObject):
    """The run takes the project as it is at the start. Opening another project stops it.

    `ended` says how it ended, in words for the interpreter.
    """

    changed = Signal()
    ended = Signal(str)

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench, self._folder = workbench, Path()
        self._task: Task | None = None
        workbench.document.opened.connect(self.stop)
        workbench.tasks.busy_changed.connect(self._follow)

    @property
    def running(self) -> bool:
        return self._task is not None and self._workbench.tasks.holds(self._task)

    def start(self, folder: Path, cluster: Cluster | None) -> None:
        if not self.running:
            project, self._folder = self._workbench.project, folder
            self._task = self._workbench.tasks.start(
                TITLE, lambda: run(project, folder, cluster), self._finish, self._fail
            )
            self.changed.emit()

    @Slot()
    def stop(self) -> None:
        if self._task is not None:
            self._task.cancel()

    @Slot()
    def _follow(self) -> None:
        if self._task is not None and not self.running:
            stopped, self._task = self._task.stop.is_set(), None
            self.changed.emit()
            self.ended.emit("Stopped. A run into the same folder goes on from here." * stopped)

    def _finish(self, report: Report) -> None:
        if report.streamed:
            self._workbench.edit(lambda project: project.changed(MapSettings, results=self._folder), TITLE)
        text = f"Wrote {len(report.names)} results, the report and the project to {self._folder}"
        self._workbench.noted.emit(text)
        self.ended.emit(text)

    def _fail(self, error: RaylithError) -> None:
        self.ended.emit(f"The run failed. {error}")
