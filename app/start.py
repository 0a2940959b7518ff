"""Start-up and shut-down of the window."""

import gc
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication

from ..controllers.user_folders import user_folder
from ..controllers.workbench import Workbench
from ..core.workflow.demo import write_demo
from ..core.workflow.opening import open_project
from ..core.workflow.project import Project
from ..views.plotting.theme import DARK, LIGHT, apply_theme
from ..views.window.main_window import MainWindow
from .collector import Collector

_SWITCH_INTERVAL = 0.0005


def prepare(application: QApplication) -> None:
    application.setApplicationName("Raylith")
    application.setStyle("Fusion")
    apply_theme(DARK if application.styleHints().colorScheme() is Qt.ColorScheme.Dark else LIGHT)
    # A paint enters Python hundreds of times, and each entry may wait this long for a worker.
    sys.setswitchinterval(_SWITCH_INTERVAL)


def _demo() -> Project:
    return open_project(write_demo(user_folder("demo")))


def start(path: Path | None) -> int:
    """Show the window until it is closed. A file that cannot be opened raises before anything is shown."""
    project = open_project(path) if path else None
    application = QApplication(sys.argv[:1])
    prepare(application)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = MainWindow(Workbench())
    Collector(application)
    gc.freeze()
    window.show()
    if project is not None:
        window.workbench.document.open(project)
    else:
        window.workbench.tasks.start("Making the demo", _demo, window.workbench.document.open)
    code = application.exec()
    window.deleteLater()
    application.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    return code
