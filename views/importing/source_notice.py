"""A bar that says which input files changed or are gone, and helps to find them."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QSizePolicy, QToolBar, QWidget

from ...controllers.source_watch import SourceWatch
from ...controllers.workbench import Workbench
from ...core.project.moved_files import relocated
from ..panels.labels import alert_label
from ..window.file_prompts import ask_open_paths

_MOST_NAMES = 3


def _named(paths: Sequence[Path]) -> str:
    more = len(paths) - _MOST_NAMES
    return ", ".join(path.name for path in paths[:_MOST_NAMES]) + (f" and {more} more" if more > 0 else "")


class SourceNotice(QToolBar):
    def __init__(self, workbench: Workbench, parent: QWidget) -> None:
        super().__init__("Input files", parent)
        self._workbench, self.watch = workbench, SourceWatch(workbench, self)
        self.setObjectName("Input files")
        self.setMovable(False)
        self.toggleViewAction().setVisible(False)
        self.text = alert_label()
        self.text.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.text.setMinimumWidth(1)
        self.addWidget(self.text)
        self.find_action = self.addAction("Locate…", self._ask)
        self.addAction("Dismiss", self._dismiss)
        self.watch.noticed.connect(self._tell)
        workbench.document.opened.connect(self._start_afresh)

    @Slot()
    def _tell(self) -> None:
        missing, changed, sentences = self.watch.missing, self.watch.changed, []
        if missing:
            sentences.append(f"Missing: {_named(missing)}. Your work is kept, and can be saved.")
        if changed:
            sentences.append(f"Changed on disk and read again: {_named(changed)}.")
        self.text.setText("  ".join(sentences))
        self.find_action.setVisible(bool(missing))
        self.setVisible(bool(sentences))

    @Slot()
    def _start_afresh(self) -> None:
        self.watch.acknowledge()
        self._tell()

    @Slot()
    def _dismiss(self) -> None:
        self.watch.acknowledge()
        self.hide()

    @Slot()
    def _ask(self) -> None:
        lost = self.watch.missing[0]
        ask_open_paths(
            self, f"Locate {lost.name}", f"Files of its kind (*{lost.suffix})", partial(self._relink, lost)
        )

    def _relink(self, lost: Path, found: list[Path]) -> None:
        self._workbench.edit(partial(relocated, old=lost, new=found[0]), f"Locate {lost.name}")
