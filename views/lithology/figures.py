"""The confusion matrix and the projected distributions, as plots that several panels use."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetrics, QPainter

from ...core.methods.lithology.crossplot_settings import LogScale
from ...core.methods.lithology.facies import Confusion
from ...core.methods.lithology.separation import Appraisal, Projection
from ..plotting.canvas import Plot, pen, small_font
from ..plotting.painting import guarded, paint_in_pixels
from ..plotting.theme import BLUE, RED, current_theme
from .scatter import group_colour

_WIDEST_NAME = 100
_SOURCES = {
    LogScale.LOGGED: "the logs at their own sampling",
    LogScale.SEISMIC: "the logs at seismic scale",
    LogScale.INVERTED: "the inverted traces at the wells",
}


class _Cells(pg.GraphicsObject):
    """Shaded by their share of the row: blue where the prediction is right, red where it is wrong."""

    def __init__(self) -> None:
        super().__init__()
        self.confusion = Confusion((), np.zeros((0, 0), int))

    def boundingRect(self) -> QRectF:
        return QRectF(-0.5, -0.5, *self.confusion.counts.shape)

    @guarded
    def paint(self, painter: QPainter, option: Any, widget: Any = None) -> None:
        transform, theme, shares = self.sceneTransform(), current_theme(), self.confusion.shares
        paint_in_pixels(self, painter)
        painter.setFont(small_font())
        for (row, column), count in np.ndenumerate(self.confusion.counts):
            cell = transform.mapRect(QRectF(column - 0.5, row - 0.5, 1, 1)).adjusted(1, 1, -1, -1)
            share, colour = (
                float(np.nan_to_num(shares[row, column])),
                pg.mkColor(BLUE if row == column else RED),
            )
            colour.setAlphaF(0.04 + 0.96 * share**0.8)
            painter.fillRect(cell, colour)
            painter.setPen(pg.mkColor("w" if share > 0.7 else theme.ink if count else theme.faint))
            roomy = count and cell.height() > 30 and cell.width() > 30
            painter.drawText(
                cell, Qt.AlignmentFlag.AlignCenter, f"{count}\n{share:.0%}" if roomy else str(count)
            )


class ConfusionPlot(Plot):
    """Rows carry a number and a name; columns the name too, where there is room for it."""

    def __init__(self, row_names: bool = True) -> None:
        super().__init__("Predicted", "Known" if row_names else "", downward=True)
        self._cells, self._row_names = _Cells(), row_names
        self.box.setMouseEnabled(False, False)
        self.addItem(self._cells)
        for side in ("left", "bottom"):
            self.getAxis(side).setStyle(tickLength=0, tickTextOffset=4)

    @property
    def confusion(self) -> Confusion:
        return self._cells.confusion

    def show_confusion(self, confusion: Confusion) -> None:
        self._cells.prepareGeometryChange()
        self._cells.confusion = confusion
        self._cells.update()
        metrics, count = QFontMetrics(small_font()), len(confusion.names)
        names = [
            metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, _WIDEST_NAME) for name in confusion.names
        ]
        numbers = [str(index + 1) for index in range(count)]
        named = [f"{name} ({number})" for name, number in zip(names, numbers, strict=True)]
        rows = named if self._row_names else numbers
        self.getAxis("left").setTicks([list(enumerate(rows)), []])
        self.getAxis("left").setWidth(
            max(map(metrics.horizontalAdvance, rows)) + (30 if self._row_names else 10)
        )
        self.getAxis("bottom").setTicks([list(enumerate(names if count <= 3 else numbers)), []])
        self.box.setRange(xRange=(-0.5, count - 0.5), yRange=(-0.5, count - 0.5), padding=0)


class ProjectionPlot(Plot):
    """Each facies' fitted Gaussian, and the histograms of the two that are compared."""

    def __init__(self) -> None:
        super().__init__(left="Density (peak 1)")
        self._fitted_to: tuple[Any, ...] = ()

    def show_projection(
        self, projection: Projection, names: tuple[str, ...], caption: str, source: str, legend: bool = True
    ) -> None:
        self.clear()
        for index, name in enumerate(names):
            colour, compared = pg.mkColor(group_colour(name)), index in projection.pair
            if np.isfinite(projection.means[index]):
                line = pen(colour, 2.5 if compared else 1)
                self.curve(projection.places, projection.gaussians[index], line, name if legend else "")
            if compared:
                colour.setAlpha(80)
                steps = np.repeat(projection.edges, 2)[1:-1], np.repeat(projection.histograms[index], 2)
                self.addItem(pg.PlotCurveItem(*steps, pen=None, fillLevel=0, brush=colour))
        self.caption("bottom", caption)
        subject = (caption, source, names, projection.pair)
        if subject != self._fitted_to:
            self._fitted_to = subject
            self.box.setRange(xRange=tuple(projection.edges[[0, -1]]), yRange=(0, 1.6), padding=0)


def pair_name(projection: Projection, names: tuple[str, ...]) -> str:
    return " from ".join(names[each] for each in projection.pair)


def source_name(appraisal: Appraisal) -> str:
    crossplot = appraisal.crossplot
    return _SOURCES[crossplot.sources.scale] if appraisal.points is crossplot.logs else "inverted averages"
