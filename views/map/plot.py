"""A survey in plan: its outline, a map on it, the wells and the line on show."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF
from PySide6.QtGui import QTransform

from ...controllers.survey_lines import SurveyLines
from ...core.data import Flags, Floats
from ...core.data.units import KILOMETRE
from ...core.methods.maps.stages import Grid
from ..plotting.canvas import Plot, cased_curve, pen
from ..plotting.images import Colouring
from ..plotting.symbols import Symbols
from ..plotting.theme import ORANGE, OUTLINE, current_theme
from .mouse import MapBox

_LEFT_AXIS_WIDTH = 52
_MOST_HANDLES = 30
_MARGIN_PIXELS = 50
"""Round the survey, for the numbers of its lines."""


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
        box = MapBox(self, lines)
        super().__init__(viewBox=box)
        self.mouse, self._lines, self._frame = box, lines, np.eye(3, 2, -1)
        self.getAxis("left").setWidth(_LEFT_AXIS_WIDTH)
        self._grid: Grid | None = None
        self.marks: list[Any] = []
        self.picture = pg.ImageItem(axisOrder="row-major")
        self.outline = pg.PlotCurveItem(antialias=True)
        self._line = cased_curve([], [], pen(ORANGE, 2), OUTLINE)
        self._sketch = cased_curve([], [], pen("w", 1.5, dashed=True), OUTLINE)
        self._corners = Symbols(size=7, symbol="s", pen=pen(OUTLINE), brush="w")
        self._selected = Symbols(size=8, symbol="d", pen=pen(OUTLINE), brush=ORANGE)
        layers = (self.picture, self.outline, *self._line, *self._sketch, self._corners, self._selected)
        for item, height in zip(layers, (0, 1, 3, 3, 5, 5, 5, 5), strict=True):
            item.setZValue(height)
            self.addItem(item)

    def places(self, rows: Any, columns: Any) -> Floats:
        """The plot's x and y of rows and columns."""
        return (self._frame[0] + np.column_stack([rows, columns]) @ self._frame[1:]).T

    def cell_under(self, scene_point: QPointF) -> tuple[float, float]:
        point = self.box.mapSceneToView(scene_point)
        row, column = ([point.x(), point.y()] - self._frame[0]) @ np.linalg.inv(self._frame[1:])
        return float(row), float(column)

    def show_survey(self, grid: Grid) -> None:
        if grid is not self._grid:
            self._take_grid(grid)
        self.outline.setPen(pen(current_theme().ink))
        self.show_line()

    def show_marks(self, under: Sequence[Any], over: Sequence[Any]) -> None:
        """Items under the line on show, and over it, in place of the last."""
        for item in self.marks:
            self.removeItem(item)
        self.marks = [*under, *over]
        for index, item in enumerate(self.marks):
            item.setZValue(2 if index < len(under) else 4)
            self.addItem(item)

    def show_sketch(self, corners: Sequence[tuple[float, float]]) -> None:
        for item in self._sketch:
            item.setData(*self.places(*np.reshape(corners, (-1, 2)).T))

    def show_values(self, values: Floats, colouring: Colouring) -> None:
        rows = colouring.rows(values, np.isfinite(values))
        self.picture.setImage(rows, autoLevels=False, levels=None, lut=colouring.table)
        self.picture.show()

    def show_line(self) -> None:
        lines = self._lines
        if lines.grid is not None and lines.grid is self._grid:
            for item in self._line:
                item.setData(*self.places(*lines.corners))
            self._corners.setData(*self.places(*lines.corners))
            self._corners.setVisible(lines.arbitrary is not None and len(lines.corners[0]) <= _MOST_HANDLES)
            self._selected.setData(*self.places(*lines.selected_bin))

    def show_whole(self) -> None:
        x, y = self.outline.getData()
        if x is not None and y is not None and len(x):
            margin = min(_MARGIN_PIXELS / max(self.box.width() - 2 * _MARGIN_PIXELS, 1), 0.2)
            self.box.setRange(xRange=(x.min(), x.max()), yRange=(y.min(), y.max()), padding=margin)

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
