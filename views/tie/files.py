"""Importing a wavelet, and exporting wavelets, logs, ties and time-depth curves."""

from pathlib import Path

from PySide6.QtCore import QObject, Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from ...controllers.tying import Tying
from ...controllers.wavelet_choices import WaveletChoices
from ...core.methods.ties import exports as tie_files
from ...core.methods.ties.table import export_ties
from ..window.exporting import Write, ask_to_export
from ..window.file_prompts import ask_open_paths
from .base import NO_WELLS


class TieFiles(QObject):
    """Each acts on the well, mode and profile that the Tie workspace shows."""

    def __init__(self, window: QWidget, tying: Tying, choices: WaveletChoices) -> None:
        super().__init__(window)
        self._window, self._tying, self._choices = window, tying, choices

    @Slot()
    def import_wavelet(self) -> None:
        """An action may bring the path of a dropped file as its data."""
        action = self.sender()
        if isinstance(action, QAction) and action.data():
            path = Path(action.data())
            action.setData(None)
            self._choices.import_file(path)
        else:
            filters = "Time and amplitude (*.txt *.csv *.dat *.wvlt *.wlt *.xlsx)"
            ask_open_paths(self._window, "Import a wavelet", filters, self._import_first)

    @Slot()
    def export_wavelet(self) -> None:
        mode, profile = self._tying.mode, self._choices.profile
        self._ask(
            f"Export the wavelet of {mode.value} profile {profile + 1}",
            f"wavelet {mode.value} {profile + 1}.csv",
            lambda evaluation, path: tie_files.export_wavelet(evaluation, mode, profile, path),
        )

    @Slot()
    def export_logs(self) -> None:
        well = self._tying.well
        self._ask_for_well("logs", "las", lambda results, path: tie_files.export_logs(results, well, path))

    @Slot()
    def export_tie(self) -> None:
        well, mode = self._tying.well, self._tying.mode
        self._ask_for_well(
            f"{mode.value} tie", "las", lambda results, path: tie_files.export_tie(results, well, mode, path)
        )

    @Slot()
    def export_time_depth(self) -> None:
        well = self._tying.well
        self._ask_for_well(
            "time-depth", "csv", lambda results, path: tie_files.export_time_depth(results, well, path)
        )

    @Slot()
    def export_table(self) -> None:
        self._ask("Export the table of ties", "ties.csv", export_ties)

    def _import_first(self, paths: list[Path]) -> None:
        self._choices.import_file(paths[0])

    def _ask_for_well(self, subject: str, ending: str, write: Write) -> None:
        if well := self._tying.well:
            self._ask(f"Export the {subject} of {well}", f"{well} {subject}.{ending}", write)
        else:
            self._tying.workbench.noted.emit(NO_WELLS)

    def _ask(self, title: str, name: str, write: Write) -> None:
        ask_to_export(self._window, self._tying.workbench, title, name, write)
