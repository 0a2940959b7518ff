"""What the mouse does on the map."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pyqtgraph as pg
from pyqtgraph.GraphicsScene.mouseEvents import MouseClickEvent, MouseDragEvent
from PySide6.QtCore import QPointF, Qt, Signal

from ...controllers.survey_lines import SurveyLines
from ...core.data import Floats
from ...core.methods.maps.overlays import path_bins

if TYPE_CHECKING:
    from .plot import MapPlot

_GRAB_PIXELS = 8


class MapBox(pg.ViewBox):
    """A click goes to a well, or moves the line there. A drag that starts on the line takes it along, or one
    corner of an arbitrary line; other drags pan.

    `sketch` is None, or the corners so far of the line being drawn. `sketched` fires when that ends.
    """

    sketched = Signal()

    def __init__(self, plot: "MapPlot", lines: SurveyLines) -> None:
        super().__init__(enableMenu=False, lockAspect=True)
        self._plot, self._lines = plot, lines
        self.sketch: list[tuple[float, float]] | None = None
        self._held: int | None = None

    def start_sketch(self) -> None:
        self.sketch = []
        self.setCursor(Qt.CursorShape.CrossCursor)

    def end_sketch(self, keep: bool = True) -> None:
        corners, self.sketch = self.sketch, None
        self.unsetCursor()
        self._plot.show_sketch([])
        if keep and corners and len(corners) > 1:
            self._lines.add_line(np.transpose(corners))
        self.sketched.emit()

    def mouseClickEvent(self, ev: MouseClickEvent) -> None:
        if ev.button() != Qt.MouseButton.LeftButton:
            return
        ev.accept()
        lines, point = self._lines, ev.scenePos()
        if self.sketch is not None:
            if self.sketch and self._nearest(np.transpose(self.sketch[-1:]), point) is not None:
                self.end_sketch()
            else:
                self.sketch.append(self._corner_at(point))
                self._plot.show_sketch(self.sketch)
        elif well := next(
            (well for well in lines.wells if self._nearest(path_bins(well), point) is not None), None
        ):
            lines.show_well(well)
        else:
            lines.show_through(*self._plot.cell_under(point))

    def mouseDragEvent(self, ev: MouseDragEvent, axis: Any = None) -> None:
        lines, cell = self._lines, self._plot.cell_under(ev.scenePos())
        own = axis is None and ev.button() == Qt.MouseButton.LeftButton
        if ev.isStart():
            first, last = np.transpose(lines.cells)[[0, -1]]
            grips = lines.corners if lines.arbitrary else np.linspace(first, last, 1000).T
            self._held = self._nearest(grips, ev.buttonDownScenePos()) if own else None
        if own and self.sketch is not None:
            ev.accept()
            self.sketch = self.sketch or [self._corner_at(ev.buttonDownScenePos())]
            self._plot.show_sketch([*self.sketch, cell])
            if ev.isFinish():
                self.sketch.append(self._corner_at(ev.scenePos()))
                self.end_sketch()
        elif self._held is None:
            super().mouseDragEvent(ev, axis)
        else:
            ev.accept()
            if lines.arbitrary:
                lines.move_corner(self._held, *self._corner_at(ev.scenePos()))
            else:
                lines.show_through(*cell, dragging=True)
            if ev.isFinish():
                lines.workbench.finish_drag()

    def _corner_at(self, scene_point: QPointF) -> tuple[float, float]:
        """A corner near a well goes through it."""
        cells = np.reshape([well.cell or () for well in self._lines.wells], (-1, 2)).T
        near = self._nearest(cells, scene_point)
        return self._plot.cell_under(scene_point) if near is None else tuple(cells[:, near].tolist())

    def _nearest(self, cells: Floats, scene_point: QPointF) -> int | None:
        """Which of these rows and columns is under the mouse."""
        (x, y), point = self._plot.places(*cells), self.mapSceneToView(scene_point)
        pixels = np.hypot(x - point.x(), y - point.y()) / self.viewPixelSize()[0]
        return int(pixels.argmin()) if pixels.min(initial=np.inf) <= _GRAB_PIXELS else None
