"""Reads in the background for a dialog whose fields keep changing."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal, Slot

from .tasks import Task, Tasks

_PAUSE_MS = 150


class Previewer(QObject):
    """`ready` carries the result of the newest request only, which starts once typing pauses."""

    ready = Signal(object)

    def __init__(self, tasks: Tasks, parent: QObject) -> None:
        super().__init__(parent)
        self.pending = False
        self._tasks = tasks
        self._work: Callable[[], Any] | None = None
        self._task: Task | None = None
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._start)

    def request(self, work: Callable[[], Any]) -> None:
        """`work` must touch no Qt object."""
        self.stop()
        self.pending, self._work = True, work
        self._pause.start()

    @Slot()
    def stop(self) -> None:
        self.pending, self._work = False, None
        self._pause.stop()
        if self._task is not None:
            self._task.cancel()

    @Slot()
    def _start(self) -> None:
        if self._work is not None:
            self._task = self._tasks.start("Reading the file", self._work, self._deliver)

    def _deliver(self, result: Any) -> None:
        self.pending = False
        self.ready.emit(result)
