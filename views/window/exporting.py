"""Writing a file from the project's full results, off the GUI thread."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from ...controllers.workbench import Workbench
from ...core.graph.evaluation import Evaluation
from .file_prompts import ask_save_path

if TYPE_CHECKING:
    from .main_window import MainWindow

Write = Callable[[Evaluation, Path], None]

_FILTERS = {
    ".csv": "CSV (*.csv)",
    ".html": "Web page (*.html)",
    ".las": "LAS (*.las)",
    ".sgy": "SEG-Y (*.sgy *.segy)",
}


def export_to(workbench: Workbench, write: Write, path: Path) -> None:
    workbench.compute(
        "Export", lambda evaluation: write(evaluation, path), lambda _: workbench.noted.emit(f"Wrote {path}")
    )


def ask_to_export(parent: QWidget, workbench: Workbench, title: str, name: str, write: Write) -> None:
    """The ending of the suggested `name` gives the kind of file."""
    filters = next(text for ending, text in _FILTERS.items() if name.endswith(ending))
    ask_save_path(parent, title, name, filters, partial(export_to, workbench, write))


class _Export(QObject):
    def __init__(self, window: "MainWindow", title: str, name: str, write: Write) -> None:
        super().__init__(window)
        self._window, self._title, self._name, self._write = window, title, name, write

    @Slot()
    def ask(self) -> None:
        ask_to_export(self._window, self._window.workbench, self._title, self._name, self._write)


def add_export(window: "MainWindow", menu: str, text: str, order: int, name: str, write: Write) -> QAction:
    """A menu entry that asks for a file and writes it."""
    export = _Export(window, text.replace("&", "").rstrip("…"), name, write)
    return window.menus.add(menu, text, export.ask, order)
