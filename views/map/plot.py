"""A survey in plan: its outline, a map on it, the wells and the line on show."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from pyqtgraph.GraphicsScene.mouseEvents import MouseClickEvent, MouseDragEvent
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QTransform

from ...controllers.survey_lines import SurveyLines
from ...core.data import Flags, Floats, Well
from ...core.data.units import KILOMETRE
from ...core.methods.maps.stages import Grid
from ...core.methods.survey.sources import path_bins
from ..plotting.canvas import Plot, pen, text_label
from ..plotting.images import Colouring
from ..plotting.theme import ORANGE, OUTLINE, current_theme

_GRAB_PIXELS = 8
_LEFT_AXIS_WIDTH = 58


class _MapBox(pg.ViewBox):
    """A click moves the line there, and a drag that starts on the line takes it along. Other drags pan."""

    def __init__(self, plot: "MapPlot", lines: SurveyLines) -> None:
        super().__init__(enableMenu=False, lockAspect=True)
        self._plot, self._lines, self._held = plot, lines, False

    def mouseClickEvent(self, ev: MouseClickEvent) -> None:
        if ev.button() == Qt.MouseButton.LeftButton:
            ev.accept()
            self._lines.show_through(*self._plot.cell_under(ev.scenePos()), self._lines.direction)

    def mouseDragEvent(self, ev: MouseDragEvent, axis: Any = None) -> None:
        if ev.isStart():
            start = self.mapSceneToView(ev.buttonDownScenePos())
            near = self._plot.distance_to_line(start) <= _GRAB_PIXELS * self.viewPixelSize()[0]
            self._held = near and axis is None and ev.button() == Qt.MouseButton.LeftButton
        if not self._held:
            super().mouseDragEvent(ev, axis)
            return
        ev.accept()
        self._lines.show_through(*self._plot.cell_under(ev.scenePos()), self._lines.direction, dragging=True)
        if ev.isFinish():
            self._lines.workbench.finish_drag()


def _edges(present: Flags) -> tuple[Floats, Floats]:
    """Rows and columns, in pairs: the ends of each side between a bin with seismic and one without."""
    padded = np.pad(present, 1)
    across = np.argwhere(padded[1:, 1:-1] != padded[:-1, 1:-1])[:, None] + [[0, 0], [0, 1]]
    along = np.argwhere(padded[1:-1, 1:] != padded[1:-1, :-1])[:, None] + [[0, 0], [1, 0]]
    rows, columns = np.concatenate([across, along]).reshape(-1, 2).T - 0.5
    return rows, columns


class MapPlot(Plot):
    """North is up, in kilometres. A survey without coordinates is drawn by inline and crossline."""

    def __init__(self, lines: SurveyLines) -> None:
        super().__init__(viewBox=_MapBox(self, lines))
        self._lines, self._frame = lines, np.eye(3, 2, -1)
        self.getAxis("left").setWidth(_LEFT_AXIS_WIDTH)
        self._grid: Grid | None = None
        self._labels: list[pg.TextItem] = []
        self.picture = pg.ImageItem(axisOrder="row-major")
        self.outline = pg.PlotCurveItem(antialias=True)
        self._casing, self.line = (
            pg.PlotCurveItem(pen=pen(*look), antialias=True) for look in ((OUTLINE, 4), (ORANGE, 2))
        )
        self.wells = pg.ScatterPlotItem(size=8, pen=pen(OUTLINE, 1.5), brush="w")
        self.paths = [
            pg.PlotCurveItem(pen=pen(*look), antialias=True) for look in ((OUTLINE, 3.5), ("w", 1.5))
        ]
        self._selected = pg.ScatterPlotItem(size=7, symbol="s", pen=pen(OUTLINE), brush=ORANGE)
        for item in (
            self.picture,
            self.outline,
            self._casing,
            self.line,
            *self.paths,
            self._selected,
            self.wells,
        ):
            self.addItem(item)

    def places(self, rows: Any, columns: Any) -> Floats:
        """The plot's x and y of rows and columns."""
        return (self._frame[0] + np.column_stack([rows, columns]) @ self._frame[1:]).T

    def cell_under(self, scene_point: QPointF) -> tuple[float, float]:
        point = self.box.mapSceneToView(scene_point)
        row, column = ([point.x(), point.y()] - self._frame[0]) @ np.linalg.inv(self._frame[1:])
        return float(row), float(column)

    def distance_to_line(self, point: QPointF) -> float:
        x, y = self.places(*(np.linspace(ends[0], ends[-1], 1000) for ends in self._lines.cells))
        return float(np.hypot(x - point.x(), y - point.y()).min())

    def show_survey(self, grid: Grid, wells: Sequence[Well]) -> None:
        if grid is not self._grid:
            self._take_grid(grid)
        self.outline.setPen(pen(current_theme().ink))
        for label in self._labels:
            self.removeItem(label)
        placed = [well for well in wells if well.cell is not None]
        holes = [path_bins(well) for well in placed]
        x, y = self.places(*np.reshape([bins[:, 0] for bins in holes], (-1, 2)).T)
        broken = np.hstack(
            [np.empty((2, 0)), *(np.pad(bins, ((0, 0), (0, 1)), constant_values=np.nan) for bins in holes)]
        )
        for item in self.paths:
            item.setData(*self.places(*broken), connect="finite")
        self.wells.setData(x, y)
        self._labels = [text_label(well.name, anchor=(0.5, 1.3)) for well in placed]
        for label, *place in zip(self._labels, x, y, strict=True):
            label.setPos(*place)
            self.addItem(label)
        self.show_line()

    def show_values(self, values: Floats, colouring: Colouring) -> None:
        rows = colouring.rows(values, np.isfinite(values))
        self.picture.setImage(rows, autoLevels=False, levels=None, lut=colouring.table)
        self.picture.show()

    def show_line(self) -> None:
        lines = self._lines
        if lines.grid is not None and lines.grid is self._grid:
            for item in (self._casing, self.line):
                item.setData(*self.places(*(ends[[0, -1]] for ends in lines.cells)))
            self._selected.setData(*self.places(*lines.selected_bin))

    def show_whole(self) -> None:
        x, y = self.outline.getData()
        if x is not None and y is not None and len(x):
            self.box.setRange(xRange=(x.min(), x.max()), yRange=(y.min(), y.max()), padding=0.06)

    def _take_grid(self, grid: Grid) -> None:
        self._grid = grid
        if grid.frame is None:
            steps = [np.ptp(own) / max(len(own) - 1, 1) or 1 for own in (grid.inlines, grid.crosslines)]
            self._frame = np.array([[grid.crosslines[0], grid.inlines[0]], [0, steps[0]], [steps[1], 0]])
        else:
            self._frame = grid.frame / KILOMETRE
        self.caption("bottom", "Crossline" if grid.frame is None else "X (km)")
        self.caption("left", "Inline" if grid.frame is None else "Y (km)")
        corner = self.places(-0.5, -0.5)[:, 0]
        self.picture.setTransform(QTransform(*self._frame[2], *self._frame[1], *corner))
        self.outline.setData(*self.places(*_edges(grid.present)), connect="pairs")
        self.show_whole()
