"""The choice of the well and of the wave mode to tie."""

from PySide6.QtCore import Slot

from ...controllers.tying import Tying
from ...core.data import Mode
from ..panels.chooser import Chooser


class WellChooser(Chooser):
    def __init__(self, tying: Tying) -> None:
        super().__init__("Well")
        self._tying = tying
        tying.chosen.connect(self._show)
        self.chosen.connect(self._choose)

    @Slot()
    def _show(self) -> None:
        self.offer(self._tying.wells)
        if self._tying.well in self._tying.wells:
            self.setCurrentIndex(self._tying.wells.index(self._tying.well))

    @Slot()
    def _choose(self) -> None:
        self._tying.workbench.cursor.choose("well", self.currentText())


class ModeChooser(Chooser):
    def __init__(self, tying: Tying) -> None:
        super().__init__("The seismic to tie to", [mode.value for mode in Mode])
        self._tying = tying
        tying.chosen.connect(self._show)
        self.chosen.connect(self._choose)

    @Slot()
    def _show(self) -> None:
        self.setCurrentText(self._tying.mode.value)

    @Slot()
    def _choose(self) -> None:
        self._tying.choose_mode(Mode(self.currentText()))
