"""Start-up and shut-down of the window."""

import gc
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication

from ..controllers.preferences import preferences
from ..controllers.workbench import Workbench
from ..core.project_files.opening import open_project
from ..views.plotting.theme import DARK, LIGHT, apply_theme
from ..views.window.main_window import MainWindow
from .collector import Collector
from .compile_notice import CompileNotice
from .crash_log import CrashReporter, log_hard_crashes
from .memory import keep_freed_memory

_SWITCH_INTERVAL = 0.001 if sys.platform == "win32" else 0.0005
"""Seconds. Windows waits in whole milliseconds, so there anything less is no wait at all."""


def prepare(application: QApplication) -> None:
    application.setApplicationName("Raylith")
    application.setStyle("Fusion")
    desktop = "dark" if application.styleHints().colorScheme() is Qt.ColorScheme.Dark else "light"
    apply_theme(DARK if preferences().value("theme", desktop) == "dark" else LIGHT)
    # A paint enters Python hundreds of times, and each entry may wait this long for a worker.
    sys.setswitchinterval(_SWITCH_INTERVAL)


def open_window(application: QApplication) -> MainWindow:
    """The window, shown and empty."""
    prepare(application)
    keep_freed_memory()
    log_hard_crashes()
    Collector(application)
    window = MainWindow(Workbench(), show_at_once=True)
    CrashReporter(window)
    CompileNotice(window.workbench.live.progressed.emit)
    gc.freeze()
    return window


def start(path: Path | None) -> int:
    """Show the window until it is closed. A file that cannot be opened raises before anything is shown."""
    project = open_project(path) if path else None
    application = QApplication(sys.argv[:1])
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = open_window(application)
    if path is None or project is None:
        window.files.start()
    elif not window.files.offer_recovery():
        window.files.controller.show(project, path)
    code = application.exec()
    window.deleteLater()
    application.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    return code
