"""A histogram of the values on screen, with the colour limits as handles."""

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ...core.data import Floats
from ..plotting.canvas import pen
from ..plotting.images import Colouring
from ..plotting.theme import current_theme

_BINS = 80
_RAMP_PIXELS = 12
_GRIP_PIXELS = 10
_MARGIN = 0.12
"""Of the span, on each side: room into which a limit can be dragged."""


class Histogram(QWidget):
    """A drag between the limits moves both, and any other the nearer. `dragged` carries them, in SI."""

    dragged = Signal(float, float)

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(320, 96)
        self.setCursor(Qt.CursorShape.SizeHorCursor)
        self.setAccessibleName("Histogram and colour limits")
        self.counts, self.edges = np.zeros(_BINS), np.linspace(0, 1, _BINS + 1)
        self._colouring: Colouring | None = None
        self._grip: tuple[float, Floats, Floats] | None = None

    def show_values(self, values: Floats, colouring: Colouring) -> None:
        """The scale holds still during a drag."""
        self._colouring = colouring
        if self._grip is None:
            extremes = np.percentile(values, [0.1, 99.9]) if values.size else ()
            ends = [colouring.low, colouring.high, *extremes]
            margin = _MARGIN * (max(ends) - min(ends))
            span = float(min(ends) - margin), float(max(ends) + margin)
            self.counts, self.edges = np.histogram(values.astype(float), _BINS, span)
        self.update()

    @property
    def moves_low(self) -> bool:
        return self._grip is not None and bool(self._grip[2][0])

    def x_of(self, value: float) -> float:
        return float((value - self.edges[0]) / np.ptp(self.edges) * self.width())

    def paintEvent(self, event: QPaintEvent) -> None:
        if (colouring := self._colouring) is None:
            return
        painter, theme = QPainter(self), current_theme()
        painter.fillRect(self.rect(), theme.paper)
        floor, width = self.height() - _RAMP_PIXELS, self.width() / _BINS
        # The root keeps thin beds, which are few samples, in sight.
        heights = np.sqrt(self.counts / max(self.counts.max(), 1)) * (floor - 4)
        for index, row in enumerate(colouring.rows((self.edges[1:] + self.edges[:-1]) / 2)):
            painter.fillRect(QRectF(index * width, floor - 1, width + 0.5, -heights[index]), theme.faint)
            colour = QColor(*colouring.table[row].tolist())
            painter.fillRect(QRectF(index * width, floor, width + 1, _RAMP_PIXELS), colour)
        painter.setBrush(self.palette().highlight())
        painter.setPen(pen(theme.ink, 1.5))
        for x in map(self.x_of, (colouring.low, colouring.high)):
            painter.drawLine(QLineF(x, 0, x, self.height()))
            painter.drawRect(QRectF(x - 3, floor / 2 - 9, 6, 18))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._colouring is not None:
            x, limits = event.position().x(), np.array([self._colouring.low, self._colouring.high])
            left, right = map(self.x_of, limits)
            between = left + _GRIP_PIXELS < x < right - _GRIP_PIXELS
            moving = (1, 1) if between else (1, 0) if x < (left + right) / 2 else (0, 1)
            self._grip = x, limits, np.array(moving, float)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip is not None:
            start, limits, moving = self._grip
            step = (event.position().x() - start) / self.width() * np.ptp(self.edges)
            self.dragged.emit(*(limits + step * moving).tolist())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._grip = None
