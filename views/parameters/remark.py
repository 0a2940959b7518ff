"""A line of small print under a control."""

from typing import Any

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QLabel

from ...controllers.live import Live
from ..plotting.canvas import small_font
from .specs import Estimate


class Remark(QLabel):
    """It shows the text that `source` picks from a result, and is empty without one."""

    def __init__(self, live: Live, source: Estimate[Any]) -> None:
        super().__init__(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self._live, self._source = live, source
        self.setFont(small_font())
        live.updated.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._live.watch(self, (self._source.stage,), urgency=-1)
        self._follow()

    def hideEvent(self, event: QHideEvent) -> None:
        self._live.watch(self, ())

    @Slot()
    def _follow(self) -> None:
        if self._live.results.settled(self._source.stage):
            result = self._live.results.value(self._source.stage)
            self.setText("" if result is None else self._source.pick(result))
