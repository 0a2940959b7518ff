"""A slider's score curve, drawn under it at the same places. Up is better."""

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QStyle, QToolTip, QWidget

from ...core.data import Floats
from ...core.methods.tuning.curves import ScoreCurve
from ...core.parameters import Parameter
from ..panels.labels import plain_tooltip
from ..plotting.canvas import pen, small_font
from ..plotting.theme import BLUE, GREEN, GREY, current_theme
from .scoreboard import score_text

_HEIGHT, _TOP, _DEPTH, _DOT = 25, 4, 11, 2.6
_LEAST_SPAN = 0.05
"""Of the score. A curve that varies less does not fill the height, so that a flat one looks flat."""


class CurveStrip(QWidget):
    """`chosen` carries the value of the point clicked. A curve that is out of date is grey."""

    chosen = Signal(float)

    def __init__(self, parameter: Parameter) -> None:
        super().__init__()
        self.curve: ScoreCurve | None = None
        self.current = False
        self._parameter = parameter
        self._value: float | None = None
        self._best: float | None = None
        self.setFixedHeight(_HEIGHT)
        self.setFont(small_font())

    def show_curve(
        self, curve: ScoreCurve | None, current: bool, value: float | None, best: float | None
    ) -> None:
        self.curve, self.current, self._value, self._best = curve, current, value, best
        self.setCursor(Qt.CursorShape.PointingHandCursor if curve else Qt.CursorShape.ArrowCursor)
        self.update()

    def x_of(self, value: float) -> float:
        """Under the middle of the slider's handle."""
        handle = self.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength)
        return handle / 2 + self._parameter.place_of(value) * (self.width() - handle)

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if self.curve is not None:
            self._paint_curve(painter, *self._points(self.curve))
        painter.setPen(QColor(current_theme().faint))
        sides = (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
        for word, side in zip(self._parameter.ends, sides, strict=True):
            painter.drawText(self.rect().adjusted(0, 0, 0, 1), side | Qt.AlignmentFlag.AlignBottom, word)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.curve is not None and event.button() == Qt.MouseButton.LeftButton:
            self.chosen.emit(self.curve.values[self._nearest(self.curve, event.position().x())])

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (curve := self.curve) is not None:
            index = self._nearest(curve, event.x())
            score = curve.scores[index]
            text = f"{score.title}: {score_text(score)} at {curve.values[index]:g}. Click to go there.\n"
            QToolTip.showText(event.globalPos(), plain_tooltip(f"{text}Up is better. {score.meaning}"), self)
            return True
        return super().event(event)

    def _nearest(self, curve: ScoreCurve, x: float) -> int:
        return int(np.argmin(np.abs(self._points(curve)[0] - x)))

    def _points(self, curve: ScoreCurve) -> tuple[Floats, Floats]:
        merits = np.array([score.merit for score in curve.scores])
        span = max(np.ptp(merits), _LEAST_SPAN * np.abs(merits).max()) or 1.0
        depths = (merits.max() - merits) / span
        return np.array([self.x_of(value) for value in curve.values]), _TOP + depths * _DEPTH

    def _paint_curve(self, painter: QPainter, x: Floats, y: Floats) -> None:
        colour = QColor(BLUE if self.current else GREY)
        line = [QPointF(*point) for point in zip(x, y, strict=True)]
        painter.setPen(pen(colour, 1.2))
        painter.drawPolyline(QPolygonF(line))
        colour.setAlpha(36)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawPolygon(QPolygonF([*line, QPointF(x[-1], _HEIGHT), QPointF(x[0], _HEIGHT)]))
        for value, ink, size in (
            (self._best, GREEN, _DOT + 1),
            (self._value, current_theme().ink, _DOT - 0.6),
        ):
            if value is not None:
                place = self.x_of(value)
                painter.setBrush(QColor(ink if self.current else GREY))
                painter.drawEllipse(QPointF(place, float(np.interp(place, x, y))), size, size)
