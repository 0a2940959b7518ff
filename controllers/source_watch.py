"""Notices input files that change, vanish or come back while the project is open."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal, Slot

from ..core.io.files import Stamp, stamp_of
from .tasks import Tasks
from .workbench import Workbench

_INTERVAL_MS = 1500
_Stamps = dict[Path, Stamp | None]


def _stamps(paths: Sequence[Path]) -> _Stamps:
    return {path: stamp_of(path) for path in paths}


class SourceWatch(QObject):
    """`noticed` fires when `missing` or `changed` do, and `altered` when results are refreshed for that.

    Files are polled on a worker thread, because network drives send no notices and may be slow to answer.
    A change counts once two looks agree, so a file that is being copied is not read halfway.
    """

    noticed = Signal()
    altered = Signal()

    def __init__(self, workbench: Workbench, parent: QObject) -> None:
        super().__init__(parent)
        self.missing: tuple[Path, ...] = ()
        self.changed: tuple[Path, ...] = ()
        self._workbench = workbench
        self._paths: tuple[Path, ...] = ()
        self._settled: _Stamps = {}
        self._last: _Stamps = {}
        self._tasks = Tasks(False, self)
        self.timer = QTimer(self, interval=_INTERVAL_MS)
        self.timer.timeout.connect(self._look)
        workbench.document.changed.connect(self._follow_project)

    @Slot()
    def close(self) -> None:
        self.timer.stop()
        self._tasks.close()

    @Slot()
    def acknowledge(self) -> None:
        self.changed = ()

    @Slot()
    def _follow_project(self) -> None:
        paths = self._workbench.project.survey.paths
        if paths != self._paths:
            self._paths = paths
            self._settled = {path: stamp for path, stamp in self._settled.items() if path in paths}
            self._report(())
            self.timer.start()
            self._look()

    @Slot()
    def _look(self) -> None:
        if not self._tasks.busy:
            self._tasks.start("Looking at the inputs", partial(_stamps, self._paths), self._compare)

    def _compare(self, stamps: _Stamps) -> None:
        stamps = {path: stamp for path, stamp in stamps.items() if path in self._paths}
        last, self._last = self._last, stamps
        self._settled = stamps | self._settled
        altered = [path for path, stamp in stamps.items() if self._settled[path] != stamp == last.get(path)]
        self._settled |= {path: stamps[path] for path in altered}
        self._report(altered)
        if altered:
            self._workbench.live.refresh()
            self.altered.emit()

    def _report(self, altered: Sequence[Path]) -> None:
        missing = tuple(path for path, stamp in self._settled.items() if stamp is None)
        changed = tuple(path for path in dict.fromkeys((*self.changed, *altered)) if self._settled.get(path))
        if (missing, changed) != (self.missing, self.changed):
            self.missing, self.changed = missing, changed
            self.noticed.emit()
