"""Unexpected exceptions: written to a log and shown once, while the window stays open for saving."""

import faulthandler
import platform
import sys
import traceback
from contextlib import suppress
from datetime import datetime
from importlib.metadata import version
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal, Slot
from PySide6.QtWidgets import QMessageBox

from ..controllers.user_folders import user_folder
from ..views.window.main_window import MainWindow
from ..views.window.messages import tell

_LARGEST_LOG = 2**20


def log_path() -> Path:
    return user_folder("raylith.log")


def log_hard_crashes() -> None:
    """Leave a traceback in the log if the process is killed by a fault in compiled code."""
    with suppress(OSError):
        path = log_path()
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LARGEST_LOG:
            path.replace(path.with_suffix(".old.log"))
        faulthandler.enable(path.open("a"))


class CrashReporter(QObject):
    """Takes over `sys.excepthook` until the window closes."""

    _raised = Signal(str)

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window, self._previous_hook = window, sys.excepthook
        self._seen: set[str] = set()
        # Queued, because the exception may come from inside a paint.
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)
        window.workbench.crashed.connect(self._report)
        window.closing.connect(self._retire)
        sys.excepthook = self._hook

    def _hook(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        self._report(error)

    @Slot(Exception)
    def _report(self, error: BaseException) -> None:
        details = "".join(traceback.format_exception(error))
        if details in self._seen:
            self._window.workbench.noted.emit(f"The same unexpected error again: {error}")
            return
        self._seen.add(details)
        heading = f"{datetime.now():%Y-%m-%d %H:%M:%S} Raylith {version('raylith')} on {platform.platform()}"
        with suppress(OSError):
            log_path().parent.mkdir(parents=True, exist_ok=True)
            with log_path().open("a", encoding="utf-8", errors="backslashreplace") as log:
                log.write(f"{heading}\n{details}\n")
        self._raised.emit(details)

    @Slot(str)
    def _show(self, details: str) -> None:
        self._window.files.controller.autosave.save_now()
        text = (
            f"Raylith met an error that it did not expect:\n{details.strip().splitlines()[-1]}\n\n"
            "The panels may be out of date, but your work is intact and can be saved with File ▸ Save. "
            f"The details are in {log_path()}."
        )
        tell(self._window, "Unexpected error", text, details, QMessageBox.Icon.Critical)

    @Slot()
    def _retire(self) -> None:
        sys.excepthook = self._previous_hook
