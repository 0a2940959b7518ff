"""Themed plots. Captions are plain text; times are drawn in milliseconds and run down."""

import html
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFont, QPen
from PySide6.QtWidgets import QFrame, QWidget

from ...core.data import Domain, Floats
from ...core.data.units import MILLISECOND
from .depths import shown_depth
from .legend import Legend
from .theme import Theme, current_theme

_SIDES = ("left", "bottom", "right", "top")
_TEXT_POINTS = 8
_LEFT_AXIS_WIDTH = 48
BOTTOM_AXIS_HEIGHT = 32


def small_font() -> QFont:
    font = QFont()
    font.setPointSize(_TEXT_POINTS)
    return font


def display_unit(domain: Domain) -> float:
    """The SI size of one unit of a vertical axis."""
    return shown_depth().display_unit if domain is Domain.DEPTH else MILLISECOND


def domain_caption(domain: Domain) -> str:
    return shown_depth().caption if domain is Domain.DEPTH else f"{domain.value} (ms)"


def pen(colour: Any, width: float = 1.0, dashed: bool = False) -> QPen:
    return pg.mkPen(colour, width=width, style=Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)


def text_label(text: str, colour: Any = None, anchor: tuple[float, float] = (0, 1)) -> pg.TextItem:
    """Plain text on a patch of background, legible over an image."""
    theme = current_theme()
    patch = pg.mkColor(theme.paper)
    patch.setAlpha(200)
    label = pg.TextItem(text, color=colour or theme.ink, anchor=anchor, fill=patch)
    label.setFont(small_font())
    label.textItem.document().setDocumentMargin(1)
    label.updateTextPos()
    return label


class _RoomyAxis(pg.AxisItem):
    """As many round values as fit side by side, which under a narrow plot may be one."""

    def tickValues(self, minVal: float, maxVal: float, size: float) -> list[tuple[float, list[float]]]:
        if self.logMode:
            return super().tickValues(minVal, maxVal, size)
        span = maxVal - minVal
        if not 0 < span < np.inf:
            return []
        for spacing in 10 ** np.floor(np.log10(span / 10)) * np.array([1, 2, 5, 10, 20, 50, 100]):
            ticks = (
                spacing * np.arange(np.ceil(minVal / spacing), np.floor(maxVal / spacing) + 1) + 0.0
            ).tolist()
            widest = max(map(len, self.tickStrings(ticks, 1.0, spacing)), default=0)
            if size * spacing / span >= 12 + 7 * widest or len(ticks) <= 1:
                return [(float(spacing), ticks)]
        return []

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return (
            super().tickStrings(values, scale, spacing)
            if self.logMode
            else [f"{value:.7g}" for value in values]
        )


class Plot(pg.PlotItem):
    """A plot whose ranges move only when it is told to, or by the user."""

    def __init__(self, bottom: str = "", left: str = "", downward: bool = False, **options: Any) -> None:
        options.setdefault("axisItems", {}).setdefault("bottom", _RoomyAxis("bottom"))
        super().__init__(enableMenu=False, **options)
        self.box: pg.ViewBox = self.getViewBox()  # pyright: ignore[reportAttributeAccessIssue]
        self.box.invertY(downward)
        self.box.disableAutoRange()
        self.hideButtons()
        self._captions: dict[str, str] = {}
        self.key = Legend(self.box, small_font())
        for side in _SIDES:
            self.getAxis(side).enableAutoSIPrefix(False)
            self.getAxis(side).setStyle(tickFont=small_font(), maxTickLevel=1)
        self.getAxis("left").setWidth(_LEFT_AXIS_WIDTH)
        self.getAxis("bottom").setHeight(BOTTOM_AXIS_HEIGHT)
        self.caption("bottom", bottom)
        self.caption("left", left)
        self.apply_theme(current_theme())

    def caption(self, side: str, text: str) -> None:
        if text and text != self._captions.get(side):
            self._captions[side] = text
            self._write_caption(side, current_theme())

    def show_bare_top(self) -> None:
        """Room for a caption above the plot, on an axis without ticks."""
        if not (axis := self.getAxis("top")).isVisible():
            self.showAxis("top")
            axis.setTicks([])
            axis.setStyle(showValues=False)
            axis.setHeight(16)

    def curve(self, x: Any = (), y: Any = (), line: QPen | None = None, name: str = "") -> pg.PlotCurveItem:
        """Add a curve, broken at NaN. With a `name` it enters the legend."""
        item = pg.PlotCurveItem(
            np.asarray(x, float), np.asarray(y, float), pen=line, connect="finite", antialias=True
        )
        self.addItem(item)
        if name and line is not None:
            self.key.add(name, line.color())
        return item

    def clear(self) -> None:
        super().clear()
        self.key.clear()

    def fit_x(self, *arrays: Floats, padding: float = 0.05) -> None:
        if limits := finite_limits(*arrays):
            self.box.setXRange(*limits, padding=padding)

    def fit_y(self, *arrays: Floats, padding: float = 0.05) -> None:
        if limits := finite_limits(*arrays):
            self.box.setYRange(*limits, padding=padding)

    def point_under(self, scene_point: QPointF) -> QPointF | None:
        """In the plot's own coordinates; None outside its area."""
        inside = self.isVisible() and self.box.sceneBoundingRect().contains(scene_point)
        return self.box.mapSceneToView(scene_point) if inside else None

    def apply_theme(self, theme: Theme) -> None:
        for side in _SIDES:
            self.getAxis(side).setPen(theme.faint)
            self.getAxis(side).setTextPen(theme.ink)
        for side in self._captions:
            self._write_caption(side, theme)
        self.key.apply_theme(theme)

    def _write_caption(self, side: str, theme: Theme) -> None:
        style = {"color": theme.ink, "font-size": f"{_TEXT_POINTS}pt"}
        self.getAxis(side).setLabel(html.escape(self._captions[side]), **style)
        self.getAxis(side).resizeEvent()  # Centres the new text.


def finite_limits(*arrays: Floats) -> tuple[float, float] | None:
    values = np.concatenate([np.ravel(array) for array in arrays]) if arrays else np.empty(0)
    values = values[np.isfinite(values)]
    return (float(values.min()), float(values.max())) if values.size else None


class Canvas(pg.GraphicsLayoutWidget):
    """A grid of plots."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setMinimumSize(160, 110)
        self.grid: Any = self.ci.layout
        self.ci.setContentsMargins(2, 6, 6, 0)
        self.ci.setSpacing(4)
        self.plots: list[Plot] = []
        self.apply_theme(current_theme())

    def add(self, plot: Plot, row: int = 0, column: int | None = None, stretch: int = 1) -> Plot:
        """By default to the right of the row's other plots."""
        column = len(self.ci.rows.get(row, {})) if column is None else column
        self.ci.addItem(plot, row, column)
        self.grid.setColumnStretchFactor(column, stretch)
        self.plots.append(plot)
        return plot

    def apply_theme(self, theme: Theme) -> None:
        self.setBackground(theme.paper)
        for plot in self.plots:
            plot.apply_theme(theme)
