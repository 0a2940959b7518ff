"""Narrow plots for well logs, and what is drawn across them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from pyqtgraph.GraphicsScene.mouseEvents import MouseDragEvent
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QGraphicsRectItem

from ...core.data import FaciesInterval, Floats, TimedWell
from .canvas import Plot, pen
from .colours import facies_colour
from .painting import guarded
from .theme import GREY

_MOST_POINTS = 3000
_GAMMA_PERCENTILES = (0.5, 98)


class Track(Plot):
    """Its name stands above it and its unit below. Only the first of a row shows the vertical axis."""

    def __init__(self, first: bool = False, **options: Any) -> None:
        super().__init__(downward=True, **options)
        self.box.setMouseEnabled(x=False)
        self.box.setBorder(pen(GREY))
        self.showAxis("left", first)
        self.show_bare_top()

    def name_it(self, name: str, unit: str, values: bool = True) -> None:
        self.caption("top", name)
        self.caption("bottom", unit or " ")
        self.getAxis("bottom").setTicks(None if values else [])

    def fit_gamma(self, values: Floats) -> None:
        """Leaves out the highest values: a hot shale would squeeze the rest into a line."""
        if np.isfinite(values).any():
            self.fit_x(np.nanpercentile(values, _GAMMA_PERCENTILES), padding=0.15)


def thinned(values: Floats, places: Floats) -> tuple[Floats, Floats]:
    """A log with few enough points to draw at once; means, so that it is not aliased."""
    stride = len(values) // _MOST_POINTS
    if stride < 2:
        return values, places
    whole = len(values) // stride * stride
    return values[:whole].reshape(-1, stride).mean(axis=1), places[:whole].reshape(-1, stride).mean(axis=1)


class IntervalBox(pg.ViewBox):
    """While it `takes_drags`, a drag with the left button marks an interval, which `dragged` carries."""

    dragged = Signal(float, float)

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.takes_drags = False
        self._mark = pg.LinearRegionItem(orientation="horizontal", movable=False)
        self._mark.hide()
        self.addItem(self._mark, ignoreBounds=True)

    def mouseDragEvent(self, ev: MouseDragEvent, axis: Any = None) -> None:
        if not self.takes_drags or axis is not None or ev.button() != Qt.MouseButton.LeftButton:
            super().mouseDragEvent(ev, axis)
            return
        ev.accept()
        top, base = sorted(
            self.mapSceneToView(point).y() for point in (ev.buttonDownScenePos(), ev.scenePos())
        )
        self._mark.setRegion((top, base))
        self._mark.setVisible(not ev.isFinish())
        if ev.isFinish():
            self.dragged.emit(top, base)


class Bands(pg.GraphicsObject):
    """Coloured intervals across the whole width of a track. `bands` holds each one's top, base and colour."""

    def __init__(self, track: Plot) -> None:
        super().__init__()
        self.bands: list[tuple[float, float, str]] = []
        self.setZValue(-5)
        self.setOpacity(0.45)
        track.box.addItem(self, ignoreBounds=True)

    def show_bands(self, bands: list[tuple[float, float, str]]) -> None:
        self.bands = bands
        self.update()

    def viewRangeChanged(self, *_: Any) -> None:
        self.prepareGeometryChange()

    def boundingRect(self) -> QRectF:
        return self.viewRect() or QRectF()

    @guarded
    def paint(self, painter: QPainter, option: Any, widget: Any = None) -> None:
        view, least = self.boundingRect(), self.pixelHeight()
        for top, base, colour in self.bands:
            painter.fillRect(QRectF(view.left(), top, view.width(), max(base - top, least)), QColor(colour))


def draw_facies(
    track: Plot,
    well: TimedWell,
    y: Floats,
    left: float,
    right: float,
    intervals: Sequence[FaciesInterval],
) -> None:
    """`y` is the plot's coordinate of each log sample."""
    for interval in intervals:
        top, base = np.interp([interval.top, interval.base], well.measured_depth, y)
        block = QGraphicsRectItem(left, top, right - left, base - top)
        colour = pg.mkColor(facies_colour(interval.name))
        colour.setAlpha(150)
        block.setPen(pg.mkPen(None))
        block.setBrush(colour)
        block.setZValue(-10)
        track.addItem(block)


def tops_along(well: TimedWell, y: Floats) -> list[tuple[str, float]]:
    """The name and the plot's coordinate of each top within the logs, given that of each log sample."""
    depths = well.measured_depth
    inside = (top for top in well.source.tops if depths[0] <= top.measured_depth <= depths[-1])
    return [(top.name, float(np.interp(top.measured_depth, depths, y))) for top in inside]
