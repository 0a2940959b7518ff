"""What the panels of the Tie workspace share: the well and mode on show, and tracks that take a drag."""

from collections.abc import Callable
from typing import Any, Protocol

import pyqtgraph as pg
from pyqtgraph.GraphicsScene.mouseEvents import MouseClickEvent, MouseDragEvent
from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QLabel, QToolButton

from ...controllers.results import Results
from ...controllers.tying import Tying
from ...core.data import Mode
from ...core.workflow.stages.ties import WellTie
from ..panels.chooser import Chooser
from ..panels.panel import Panel, plain_label

NO_WELLS = "No wells yet. Add one with File ▸ Import ▸ Well."


class TyingPanel(Panel):
    """Drawn again for another well or mode."""

    def __init__(self, tying: Tying) -> None:
        super().__init__(tying.workbench)
        self.tying = tying
        tying.chosen.connect(self.redraw)

    def add_footer(self) -> QLabel:
        footer = plain_label(wrap=True, small=True)
        footer.setContentsMargins(6, 2, 6, 2)
        self.column.addWidget(footer)
        return footer

    def add_button(self, slot: Callable[[], None]) -> QToolButton:
        """Raised, because its text changes and would read as a label."""
        button = QToolButton()
        self.toolbar.addWidget(button)
        button.setAutoRaise(False)
        button.clicked.connect(slot)
        return button

    def tie_in(self, results: Results) -> WellTie | None:
        """Shows why, if the well has no tie."""
        calibration, well = results.value(self.tying.stages.ties), self.tying.well
        tie = calibration.ties.get(well) if calibration else None
        if tie is None:
            reasons = [
                text for text in (calibration.warnings if calibration else ()) if f"Well {well}" in text
            ]
            needs = f"Well {well} is not tied. It needs a place on the line, and checkshots or an anchor."
            self.show_hint((" ".join(reasons) or needs) if well else NO_WELLS)
        return tie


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


class Grip(Protocol):
    """Takes the left button on a plot. Places are the plot's y."""

    def take(self, y: float, modifiers: Qt.KeyboardModifier) -> bool:
        """Whether it wants this drag, which otherwise pans."""
        ...

    def pull(self, y: float, finished: bool) -> None: ...

    def click(self, y: float, button: Qt.MouseButton, modifiers: Qt.KeyboardModifier) -> None: ...


class GripBox(pg.ViewBox):
    def __init__(self, grip: Grip) -> None:
        super().__init__(enableMenu=False)
        self._grip, self._taken = grip, False

    def mouseClickEvent(self, ev: MouseClickEvent) -> None:
        self._grip.click(self.mapSceneToView(ev.scenePos()).y(), ev.button(), ev.modifiers())

    def mouseDragEvent(self, ev: MouseDragEvent, axis: Any = None) -> None:
        if ev.isStart():
            wanted = axis is None and ev.button() == Qt.MouseButton.LeftButton
            start = self.mapSceneToView(ev.buttonDownScenePos()).y()
            self._taken = wanted and self._grip.take(start, ev.modifiers())
        if self._taken:
            ev.accept()
            self._grip.pull(self.mapSceneToView(ev.scenePos()).y(), ev.isFinish())
        else:
            super().mouseDragEvent(ev, axis)
