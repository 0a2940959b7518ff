"""File > Run on the volume: where the results go, who does the work, and how far it has come."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QLineEdit,
    QProgressBar,
    QPushButton,
    QRadioButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from ...controllers.volume_run import TITLE, VolumeRun
from ...core.errors import InputError
from ...core.runs.streaming.workers import Cluster, why_no_cluster
from ..panels.panel import plain_label
from ..window.file_prompts import ask_folder

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

_ABOUT = (
    "Inverts the whole survey, or the whole 2D line, with the parameters as they are now. You can work on "
    "meanwhile. A run that was stopped goes on if the folder, the project and its files are the same."
)
_WIDTH = 520


class VolumeRunDialog(QDialog):
    """Closing it leaves the run going. It comes back to say how the run ended."""

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self.setWindowTitle(TITLE)
        self.setMinimumWidth(_WIDTH)
        self._run, self._choices = VolumeRun(window.workbench), self._build_choices()
        self.progress, self.status = QProgressBar(), plain_label(wrap=True)
        self.status.setMinimumHeight(3 * self.fontMetrics().height())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.start = buttons.addButton("&Run", QDialogButtonBox.ButtonRole.ActionRole)
        self.start.setDefault(True)
        self.stop = buttons.addButton("S&top", QDialogButtonBox.ButtonRole.ActionRole)
        self.start.setDefault(True)
        layout = QVBoxLayout(self)
        for widget in (plain_label(_ABOUT, wrap=True), self._choices, self.progress, self.status, buttons):
            layout.addWidget(widget)
        buttons.rejected.connect(self.reject)
        self.start.clicked.connect(self._start)
        self.stop.clicked.connect(self._run.stop)
        self.folder.textChanged.connect(self._enable)
        self._run.changed.connect(self._enable)
        self._run.ended.connect(self._end)
        window.workbench.tasks.progressed.connect(self._report)
        self._enable()

    def _build_choices(self) -> QWidget:
        self.folder, browse = QLineEdit(), QPushButton("Choose…", autoDefault=False)
        self.here, self.local, self.joined = (
            QRadioButton(text) for text in ("In this &window", "On &local workers", "On a Dask &scheduler")
        )
        self.workers = QSpinBox(minimum=1, maximum=256, value=os.cpu_count() or 1)
        self.address = QLineEdit(placeholderText="tcp://HOST:PORT")
        self.address.setToolTip("Its workers need this version of Raylith, and the data at the same paths.")
        self.here.setChecked(True)
        self.workers.setEnabled(False)
        self.address.setEnabled(False)
        self.local.toggled.connect(self.workers.setEnabled)
        self.joined.toggled.connect(self.address.setEnabled)
        browse.clicked.connect(self._ask_for_folder)
        choices = QWidget()
        grid = QGridLayout(choices)
        grid.setContentsMargins(0, 6, 0, 6)
        rows = (
            (plain_label("Folder for the results"), self.folder, browse),
            (self.here,),
            (self.local, self.workers),
            (self.joined, self.address),
        )
        for row, widgets in enumerate(rows):
            for column, widget in enumerate(widgets):
                grid.addWidget(widget, row, column)
        if reason := why_no_cluster():
            self.local.setEnabled(False)
            self.joined.setEnabled(False)
            grid.addWidget(plain_label(reason, wrap=True, small=True), len(rows), 0, 1, -1)
        return choices

    @Slot()
    def _ask_for_folder(self) -> None:
        ask_folder(self, "Folder for the results", self._take_folder)

    def _take_folder(self, folder: Path) -> None:
        self.folder.setText(str(folder))

    @Slot()
    def _enable(self) -> None:
        running = self._run.running
        self._choices.setEnabled(not running)
        self.start.setEnabled(not running and bool(self.folder.text().strip()))
        self.stop.setEnabled(running)
        self.progress.setVisible(running)

    def _cluster(self) -> Cluster | None:
        if self.local.isChecked():
            return Cluster(workers=self.workers.value())
        return Cluster(scheduler=self.address.text()) if self.joined.isChecked() else None

    @Slot()
    def _start(self) -> None:
        folder = Path(self.folder.text().strip())
        try:
            if not folder.is_absolute():
                raise InputError("give the folder's whole path, or choose it")
            cluster = self._cluster()
        except InputError as error:
            self.status.setText(f"Not started: {error}")
            return
        self.status.setText("Starting")
        self.progress.setMaximum(0)
        self._run.start(folder, cluster)

    @Slot(str, float)
    def _report(self, title: str, fraction: float) -> None:
        if self._run.running:
            self.status.setText(title)
            self.progress.setMaximum(100 if fraction > 0 else 0)
            self.progress.setValue(round(100 * fraction))

    @Slot(str)
    def _end(self, text: str) -> None:
        self.status.setText(text)
        if (window := self.parentWidget()) and window.isVisible():
            self.show()


class _Entry(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self._dialog: VolumeRunDialog | None = None
        window.menus.add("File", "Run on the &volume…", self._show, 41, "Ctrl+Shift+R")

    @Slot()
    def _show(self) -> None:
        self._dialog = self._dialog or VolumeRunDialog(self._window)
        self._dialog.show()
        self._dialog.raise_()


def install(window: "MainWindow") -> None:
    _Entry(window)
