"""One-off work off the GUI thread, such as opening, exporting or a long run."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal, Slot

from ..core.errors import Cancelled, RaylithError
from ..core.progress import Monitor, monitored, step

T = TypeVar("T")

_PROGRESS_INTERVAL = 0.1


@dataclass(eq=False)
class Task:
    title: str
    done: Callable[[Any], None] | None
    failed: Callable[[RaylithError], None] | None
    stop: threading.Event = field(default_factory=threading.Event)
    thread: threading.Thread | None = None

    def cancel(self) -> None:
        self.stop.set()


class Tasks(QObject):
    """`done` and `failed` are called on the GUI thread, and neither after a cancel.

    An error with no `failed` to take it goes to `refused`; anything unforeseen goes to `crashed`.
    """

    busy_changed = Signal(bool)
    progressed = Signal(str, float)
    refused = Signal(str, RaylithError)
    crashed = Signal(Exception)

    _finished = Signal(object, object, object)

    def __init__(self, synchronous: bool, parent: QObject) -> None:
        super().__init__(parent)
        self._synchronous = synchronous
        self._running: list[Task] = []
        kind = Qt.ConnectionType.DirectConnection if synchronous else Qt.ConnectionType.QueuedConnection
        self._finished.connect(self._finish, kind)

    @property
    def busy(self) -> bool:
        return bool(self._running)

    def holds(self, task: Task) -> bool:
        """Whether the task has yet to end."""
        return task in self._running

    def start(
        self,
        title: str,
        work: Callable[[], T],
        done: Callable[[T], None] | None = None,
        failed: Callable[[RaylithError], None] | None = None,
    ) -> Task:
        """`work` must touch no Qt object."""
        task = Task(title, done, failed)
        self._running.append(task)
        self.busy_changed.emit(True)
        self.progressed.emit(title, 0.0)
        if self._synchronous:
            self._run(task, work)
        else:
            task.thread = threading.Thread(
                target=self._run, args=(task, work), name="raylith-task", daemon=True
            )
            task.thread.start()
        return task

    @Slot()
    def cancel(self) -> None:
        for task in self._running:
            task.cancel()

    def close(self) -> None:
        self.cancel()
        for task in self._running:
            if task.thread:
                task.thread.join()

    def _run(self, task: Task, work: Callable[[], Any]) -> None:
        last_report = 0.0

        def report(title: str, fraction: float) -> None:
            nonlocal last_report
            if time.monotonic() - last_report > _PROGRESS_INTERVAL:
                last_report = time.monotonic()
                self.progressed.emit(title, fraction)

        try:
            with monitored(Monitor(task.stop.is_set, report)), step(task.title):
                result = work()
        except Exception as error:
            self._finished.emit(task, None, error)
        else:
            self._finished.emit(task, result, None)

    @Slot(object, object, object)
    def _finish(self, task: Task, result: Any, error: Exception | None) -> None:
        if task.thread:
            task.thread.join()
        self._running.remove(task)
        self.busy_changed.emit(self.busy)
        # The callbacks hold Qt objects, which must not be released on another thread.
        done, failed, task.done, task.failed = task.done, task.failed, None, None
        if task.stop.is_set() or isinstance(error, Cancelled):
            return
        if error is None:
            if done:
                done(result)
        elif not isinstance(error, RaylithError):
            self.crashed.emit(error)
        elif failed:
            failed(error)
        else:
            self.refused.emit(task.title, error)
