"""Drawing and editing polygons on the crossplot."""

from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np
import pyqtgraph as pg
from pyqtgraph.GraphicsScene.mouseEvents import MouseClickEvent, MouseDragEvent
from PySide6.QtCore import QPointF, Qt, Signal, Slot
from PySide6.QtGui import QPen, QPolygonF

from ...controllers.workbench import Edit, Workbench
from ...core.data import Floats
from ...core.methods.lithology.crossplot_settings import Polygon, SelectionSettings
from ..plotting.canvas import pen, text_label
from ..plotting.colours import polygon_colour
from ..plotting.symbols import Symbols

_GRIP_PIXELS = 8
_LASSO_PIXELS = 18
_LEFT, _RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton


class _Outline:
    def __init__(self, box: pg.ViewBox) -> None:
        self._line, self._corners = pg.PlotCurveItem(), Symbols(symbol="s", size=7, pen=None)
        self._name = text_label("")
        for item in (self._line, self._corners, self._name):
            item.setZValue(60)
            box.addItem(item, ignoreBounds=True)
        self._name.hide()

    def show(self, corners: Floats, line: QPen, name: str = "") -> None:
        self._name.setVisible(bool(name))
        if name:
            self._name.setText(name, line.color())
            self._name.setPos(*corners[corners[:, 1].argmax()])
        self._line.setData(*corners.T, pen=line, antialias=True)
        self._corners.setData(*corners.T, brush=line.color())

    def hide(self) -> None:
        self.show(np.empty((0, 2)), QPen())


class PolygonBox(pg.ViewBox):
    """While `drawing`, clicks add corners and a drag is a lasso; `finished` fires when that ends.

    Otherwise a drag moves a corner, a new corner from a side's middle, or a whole polygon, and a right click
    removes a corner or a polygon. `clicked` carries any other left click.
    """

    finished = Signal()
    clicked = Signal(QPointF)

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(enableMenu=False)
        self.drawing = False
        self._workbench = workbench
        self._axes, self._units = ("", ""), np.ones(2)
        self._corners: list[QPointF] = []
        self._before_drag = 0
        self._held: tuple[int, Floats, int | slice] | None = None
        self._outlines: list[_Outline] = []
        self._draft = _Outline(self)
        self._shown: tuple[Any, ...] = ()
        workbench.document.changed.connect(self._show_polygons)

    def use_axes(self, names: tuple[str, str], units: tuple[float, float]) -> None:
        if names != self._axes:
            self._corners.clear()
        self._axes, self._units = names, np.array(units)
        self._show_polygons()

    @Slot(bool)
    def set_drawing(self, drawing: bool) -> None:
        self.drawing = drawing
        self._corners.clear()
        self._draft.hide()
        self.setCursor(Qt.CursorShape.CrossCursor if drawing else Qt.CursorShape.ArrowCursor)

    def mouseClickEvent(self, ev: MouseClickEvent) -> None:
        ev.accept()
        if self.drawing:
            closes = len(self._corners) > 2 and self._pixels_to(self._corners[0], ev) < _GRIP_PIXELS
            if closes or ev.double() or ev.button() == _RIGHT:
                self._close()
            else:
                self._add_corner(self.mapSceneToView(ev.scenePos()))
        elif ev.button() == _LEFT:
            self.clicked.emit(self.mapSceneToView(ev.scenePos()))
        elif ev.button() == _RIGHT and (grip := self._grip(ev.scenePos())):
            index, corners, corner = grip
            kept = np.delete(corners, corner, axis=0)
            self._workbench.edit(self._replacing(index, kept), "Remove from a polygon")

    def mouseDragEvent(self, ev: MouseDragEvent, axis: Any = None) -> None:
        left = axis is None and ev.button() == _LEFT
        if left and ev.isStart():
            self._held = None if self.drawing else self._grip(ev.buttonDownScenePos())
        if not left or not (self.drawing or self._held):
            super().mouseDragEvent(ev, axis)
            return
        ev.accept()
        start, point = self.mapSceneToView(ev.buttonDownScenePos()), self.mapSceneToView(ev.scenePos())
        if self._held is None:
            self._lasso(ev, start, point)
            return
        index, corners, corner = self._held
        moved = corners.copy()
        moved[corner] += (point.x() - start.x(), point.y() - start.y())
        self._outline(index, moved)
        self._workbench.drag(self._replacing(index, moved), "Edit a polygon")
        if ev.isFinish():
            self._held = None
            self._workbench.finish_drag()

    def _lasso(self, event: MouseDragEvent, start: QPointF, point: QPointF) -> None:
        """A click that slips a little only adds its corner."""
        if event.isStart():
            self._before_drag = len(self._corners)
            self._add_corner(start)
        if self._corners and self._pixels_to(self._corners[-1], event) >= _LASSO_PIXELS:
            self._add_corner(point)
        if event.isFinish() and len(self._corners) - self._before_drag > 2:
            self._close()

    def _pixels_to(self, corner: QPointF, event: MouseClickEvent | MouseDragEvent) -> float:
        return (self.mapViewToScene(corner) - event.scenePos()).manhattanLength()

    def _add_corner(self, point: QPointF) -> None:
        self._corners.append(point)
        colour = polygon_colour(self._free_number())
        self._draft.show(self._drafted(), pen(colour, 1.5, dashed=True))

    def _drafted(self) -> Floats:
        return np.array([(each.x(), each.y()) for each in self._corners])

    def _close(self) -> None:
        corners = self._drafted()
        self.set_drawing(False)
        self.finished.emit()
        if len(corners) > 2:
            number = self._free_number()
            polygons = (
                *self._polygons(),
                Polygon(*self._axes, self._vertices(corners), f"polygon {number + 1}", number),
            )
            self._workbench.change(SelectionSettings, "Draw a polygon", polygons=polygons)

    def _polygons(self) -> tuple[Polygon, ...]:
        return self._workbench.project.get(SelectionSettings).polygons

    def _free_number(self) -> int:
        """Whose colour and name no polygon has."""
        polygons = list(enumerate(self._polygons()))
        taken = {key for index, each in polygons for key in (each.colour_at(index), each.name_at(index))}
        return next(number for number in count() if not taken & {number, f"polygon {number + 1}"})

    def _on_these_axes(self) -> dict[int, Floats]:
        polygons = enumerate(self._polygons())
        return {
            i: np.array(each.vertices) / self._units
            for i, each in polygons
            if (each.x, each.y) == self._axes and not each.hidden
        }

    def _vertices(self, corners: Floats) -> tuple[tuple[float, float], ...]:
        return tuple((x, y) for x, y in (corners * self._units).tolist())

    def _replacing(self, index: int, corners: Floats) -> Edit:
        """Fewer than three corners remove the polygon."""
        polygons = list(self._polygons())
        kept = [
            replace(each, vertices=self._vertices(corners))
            for each in polygons[index : index + 1]
            if len(corners) > 2
        ]
        polygons[index : index + 1] = kept
        return lambda project: project.changed(SelectionSettings, polygons=tuple(polygons))

    def _grip(self, scene_point: QPointF) -> tuple[int, Floats, int | slice] | None:
        """The polygon under the mouse, its corners, and which of them are taken."""
        point = self.mapSceneToView(scene_point)
        place, pixel = np.array([point.x(), point.y()]), np.abs(self.viewPixelSize())
        for index, corners in reversed(self._on_these_axes().items()):
            middles = (corners + np.roll(corners, -1, axis=0)) / 2
            for grips in (corners, middles):
                distances = np.hypot(*((grips - place) / pixel).T)
                nearest = int(distances.argmin())
                if distances[nearest] < _GRIP_PIXELS and grips is corners:
                    return index, corners, nearest
                if distances[nearest] < _GRIP_PIXELS:
                    return index, np.insert(corners, nearest + 1, middles[nearest], axis=0), nearest + 1
            if QPolygonF([QPointF(*each) for each in corners]).containsPoint(point, Qt.FillRule.OddEvenFill):
                return index, corners, slice(None)
        return None

    def _outline(self, index: int, corners: Floats) -> None:
        while len(self._outlines) <= index:
            self._outlines.append(_Outline(self))
        for polygon in self._polygons()[index : index + 1]:
            line = pen(polygon_colour(polygon.colour_at(index)), 2)
            self._outlines[index].show(np.vstack([corners, corners[:1]]), line, polygon.name_at(index))

    @Slot()
    def _show_polygons(self) -> None:
        state = (self._polygons(), self._axes, tuple(self._units))
        if state == self._shown:
            return
        self._shown = state
        for outline in self._outlines:
            outline.hide()
        for index, corners in self._on_these_axes().items():
            self._outline(index, corners)
