"""A line through picks at a few times, edited with the mouse: a mute, or stacking velocities."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QPainter, QPainterPath

from ...core.data.units import MILLISECOND
from ...core.methods.conditioning.settings import Picks
from ..plotting.canvas import Plot, pen

HELP = "Drag the line or a point on it. Double-click to add a point; right-click a point to remove it."
_REACH = 8
"""Pixels within which the mouse takes a point or the line."""
_FAR = 1e3
"""Seconds beyond any record, to which the ends of the line are drawn."""


class PickedLine(pg.GraphicsObject):
    """Values lie across the plot, in `unit`s, and never go below `least`.

    `dragged` carries the picks during a drag, until `released`. `edited` carries them after a point was added
    or removed.
    """

    dragged = Signal(tuple)
    released = Signal()
    edited = Signal(tuple)

    def __init__(self, plot: Plot, colour: str, least: float) -> None:
        super().__init__()
        self.picks: Picks = ()
        self.unit = 1.0
        self._plot, self._least = plot, least
        self._grip: tuple[Picks, int | None] | None = None
        self._line = plot.curve(line=pen(colour, 2))
        self._points = pg.ScatterPlotItem(size=9, pen=pen("white"), brush=colour)
        self._points.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        plot.addItem(self._points)
        plot.box.addItem(self, ignoreBounds=True)
        for height, item in enumerate((self._line, self._points, self), 60):
            item.setZValue(height)
        self.setToolTip(f"<p>{HELP}</p>")

    def show_picks(self, picks: Picks, unit: float) -> None:
        """Ignored during a drag, when the line is ahead of the results."""
        if self._grip is None:
            self.unit = unit
            self._place(picks)

    def boundingRect(self) -> Any:
        return self._plot.box.viewRect()

    def viewRangeChanged(self) -> None:
        self.prepareGeometryChange()

    def shape(self) -> QPainterPath:
        path = QPainterPath()
        path.addRect(self.boundingRect())
        return path

    def paint(self, painter: QPainter, option: Any, /, widget: Any = None) -> None:
        pass

    def hoverEvent(self, event: Any) -> None:
        if not event.isExit() and self._on_line(event.pos()):
            self.setCursor(Qt.CursorShape.SizeHorCursor)
        else:
            self.unsetCursor()

    def mouseDragEvent(self, event: Any) -> None:
        start = event.buttonDownPos()
        if event.isStart() and event.button() == Qt.MouseButton.LeftButton and self._on_line(start):
            self._grip = (self.picks, self._point_at(start))
        if self._grip is None:
            return
        event.accept()
        self._place(self._moved(*self._grip, event.pos() - start))
        self.dragged.emit(self.picks)
        if event.isFinish():
            self._grip = None
            self.released.emit()

    def mouseClickEvent(self, event: Any) -> None:
        place, index = event.pos(), self._point_at(event.pos())
        if event.button() == Qt.MouseButton.RightButton and index is not None:
            picks = self.picks[:index] + self.picks[index + 1 :]
        elif event.button() == Qt.MouseButton.LeftButton and event.double() and index is None:
            added = {place.y() * MILLISECOND: max(place.x() * self.unit, self._least)}
            picks = tuple(sorted({**dict(self.picks), **added}.items()))
        else:
            return
        event.accept()
        self.edited.emit(picks)

    def _place(self, picks: Picks) -> None:
        self.picks = picks
        drawn = np.reshape(picks and ((-_FAR, picks[0][1]), *picks, (_FAR, picks[-1][1])), (-1, 2))
        across, down = drawn[:, 1] / self.unit, drawn[:, 0] / MILLISECOND
        self._line.setData(across, down)
        self._points.setData(across[1:-1], down[1:-1])

    def _moved(self, picks: Picks, index: int | None, by: QPointF) -> Picks:
        """One point, which stays between its neighbours, or else the whole line sideways."""
        shifted = [(time, max(value + by.x() * self.unit, self._least)) for time, value in picks]
        if index is None:
            return tuple(shifted)
        times = [-_FAR, *(time for time, _ in picks), _FAR]
        gap = min(MILLISECOND, (times[index + 2] - times[index]) / 3)
        time = min(max(times[index + 1] + by.y() * MILLISECOND, times[index] + gap), times[index + 2] - gap)
        return (*picks[:index], (time, shifted[index][1]), *picks[index + 1 :])

    def _point_at(self, place: QPointF) -> int | None:
        width, height = self._plot.box.viewPixelSize()
        distances = [
            np.hypot((value / self.unit - place.x()) / width, (time / MILLISECOND - place.y()) / height)
            for time, value in self.picks
        ]
        return int(np.argmin(distances)) if min(distances, default=np.inf) <= _REACH else None

    def _on_line(self, place: QPointF) -> bool:
        if not self.picks:
            return False
        value = np.interp(place.y() * MILLISECOND, *np.transpose(self.picks)) / self.unit
        near = abs(value - place.x()) <= _REACH * self._plot.box.viewPixelSize()[0]
        return bool(near) or self._point_at(place) is not None
