"""Many points on a plot: as dots while they are few, and as a density image beyond that."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt, QTimer, Slot
from PySide6.QtGui import QPainter, QPen, QPolygonF

from ...core.data import Floats, Integers
from ..plotting.canvas import Plot
from ..plotting.colours import colour_rows
from ..plotting.painting import guarded, paint_in_pixels

_MOST_DOTS = 6000
_MOST_BINNED = 400_000
_BIN_PIXELS = 2
_OUTLINED_DOTS = 1200


class _Dots(pg.GraphicsObject):
    def __init__(self) -> None:
        super().__init__()
        self._strokes: list[tuple[QPen, QPolygonF]] = []
        self._bounds = QRectF()

    def show_dots(
        self, x: Floats, y: Floats, shades: Integers, table: Integers, size: float, rim: Any
    ) -> None:
        """The commonest shade is painted first, so that it cannot hide the rare ones."""
        solid = table[shades, 3] == 255
        few = np.count_nonzero(solid) <= _OUTLINED_DOTS
        self._strokes = [_stroke(x[solid], y[solid], rim, size + 1.6)] if rim and few else []
        present, counts = np.unique(shades, return_counts=True)
        for shade in present[np.argsort(-counts)]:
            own = shades == shade
            self._strokes.append(
                _stroke(
                    x[own],
                    y[own],
                    tuple(table[shade].tolist()),
                    size if few and table[shade, 3] == 255 else 0.7 * size,
                )
            )
        self.update()

    def cover(self, view: QRectF) -> None:
        self.prepareGeometryChange()
        self._bounds = view

    def boundingRect(self) -> QRectF:
        return self._bounds

    @guarded
    def paint(self, painter: QPainter, option: Any, widget: Any = None) -> None:
        transform = self.sceneTransform()
        paint_in_pixels(self, painter)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for line, points in self._strokes:
            painter.setPen(line)
            painter.drawPoints(transform.map(points))


def _stroke(x: Floats, y: Floats, colour: Any, size: float) -> tuple[QPen, QPolygonF]:
    points = pg.functions.create_qpolygonf(len(x))
    if len(x):
        pg.functions.ndarray_from_qpolygonf(points)[:] = np.column_stack([x, y])
    return QPen(pg.mkBrush(colour), size, c=Qt.PenCapStyle.RoundCap), points


class Cloud(pg.ItemGroup):
    """`dense` says that the points are shown as an image.

    The image is binned anew for each zoom. A bin's opacity follows its count.
    """

    def __init__(self, plot: Plot, height: int, size: float = 4.0) -> None:
        super().__init__()
        self.x_values: Floats = np.empty(0)
        self.y_values: Floats = np.empty(0)
        self._box, self._size = plot.box, size
        self._shades: Integers | None = None
        self._table, self._ordered = colour_rows(["k"]), False
        self._dots, self._image = _Dots(), pg.ImageItem(axisOrder="row-major")
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._follow_view)
        self.addItem(self._dots)
        self.addItem(self._image)
        self.setZValue(height)
        plot.box.addItem(self, ignoreBounds=True)
        plot.box.sigRangeChanged.connect(self._view_changed)
        plot.box.sigResized.connect(self._view_changed)

    @property
    def dense(self) -> bool:
        return len(self.x_values) > _MOST_DOTS

    @property
    def coloured(self) -> bool:
        return self._shades is not None

    def show_points(
        self,
        x: Floats,
        y: Floats,
        table: Integers,
        shades: Integers | None = None,
        ordered: bool = False,
        rim: Any = None,
    ) -> None:
        """`shades` index the RGBA rows of `table`. A bin takes their mean if `ordered`, else one of them."""
        self.x_values, self.y_values, self._table, self._shades, self._ordered = x, y, table, shades, ordered
        self._dots.setVisible(not self.dense)
        self._image.setVisible(self.dense)
        if not self.dense:
            self._dots.show_dots(
                x, y, np.zeros(len(x), int) if shades is None else shades, table, self._size, rim
            )
        self._follow_view()

    def show_nothing(self) -> None:
        self.show_points(np.empty(0), np.empty(0), self._table)

    @Slot()
    def _view_changed(self) -> None:
        self._soon.start()

    @Slot()
    def _follow_view(self) -> None:
        self._soon.stop()
        view = self._box.viewRect()
        self._dots.cover(view)
        if self.dense and view.width() > 0 and view.height() > 0:
            self._image.setImage(self._binned(view), autoLevels=False, levels=None)
            self._image.setRect(view)

    def _binned(self, view: QRectF) -> Integers:
        columns, rows = (
            max(int(pixels / _BIN_PIXELS), 8) for pixels in (self._box.width(), self._box.height())
        )
        some = slice(None, None, len(self.x_values) // _MOST_BINNED | 1)
        # A border of bins takes what lies outside the view.
        across = np.clip((self.x_values[some] - view.left()) * (columns / view.width()) + 1, 0, columns + 1)
        down = np.clip((self.y_values[some] - view.top()) * (rows / view.height()) + 1, 0, rows + 1)
        bins, shape = down.astype(np.intp) * (columns + 2) + across.astype(np.intp), (rows + 2, columns + 2)
        counts = np.bincount(bins, minlength=shape[0] * shape[1])
        shades = np.zeros(len(counts), np.uint8)
        if self._shades is not None and self._ordered:
            shades = np.rint(np.bincount(bins, self._shades[some], len(counts)) / np.maximum(counts, 1))
        elif self._shades is not None:
            shades[bins] = self._shades[some]
        counts = counts.reshape(shape)[1:-1, 1:-1]
        most = max(int(counts.max()), 2)
        faintest = 0.15 if self._shades is None else 0.4
        opacity = 255 * (faintest + (1 - faintest) * np.log(np.arange(1, most + 1)) / np.log(most))
        packed = np.ascontiguousarray(self._table).view(np.uint32)[:, 0]
        image = (
            packed[shades.astype(np.uint8).reshape(shape)[1:-1, 1:-1]]
            .view(np.uint8)
            .reshape(rows, columns, 4)
        )
        image[..., 3] = np.append(0, opacity).astype(np.uint8)[counts]
        return image
