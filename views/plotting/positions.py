"""Plots along the line. x is the position's index on the line, labelled with its number."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Slot

from ...controllers.cursor import Cursor
from ...core.data import Integers
from .axes import PositionAxis
from .canvas import Plot, pen
from .theme import PURPLE


class PositionPlot(Plot):
    """With a `cursor`, `trace_line` marks the selected position."""

    def __init__(
        self,
        left: str = "",
        cursor: Cursor | None = None,
        downward: bool = False,
        viewBox: pg.ViewBox | None = None,
    ) -> None:
        axis = PositionAxis()
        super().__init__("", left, downward, viewBox, {"bottom": axis})
        self._axis, self._cursor = axis, cursor
        if cursor is not None:
            self.trace_line = pg.InfiniteLine(cursor.position, pen=pen(PURPLE, dashed=True))
            self.trace_line.setZValue(50)
            self.box.addItem(self.trace_line, ignoreBounds=True)
            cursor.position_changed.connect(self._place_trace_line)

    @property
    def numbers(self) -> Integers:
        return self._axis.numbers

    def label_positions(self, numbers: Integers, label: str) -> bool:
        """Returns whether these are other numbers than before."""
        self.caption("bottom", label)
        if np.array_equal(numbers, self.numbers):
            return False
        self._axis.numbers, self._axis.picture = numbers, None
        self._axis.update()
        return True

    def show_whole_line(self) -> None:
        margin = 2.5 if len(self.numbers) == 1 else 0.5
        self.box.setXRange(-margin, len(self.numbers) - 1 + margin, padding=0)

    @Slot()
    def _place_trace_line(self) -> None:
        assert self._cursor is not None
        self.trace_line.setValue(self._cursor.position)
