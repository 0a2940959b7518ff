"""Themed plots. Captions are plain text; times are drawn in milliseconds and run down."""

import html
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QFont, QPen
from PySide6.QtWidgets import QFrame, QGraphicsGridLayout, QSizePolicy, QWidget

from ...core.data import Domain, Floats
from ...core.data.units import MILLISECOND
from .axes import GuardedAxis, RoomyAxis
from .depths import shown_depth
from .legend import POINT, Legend
from .symbols import Symbols
from .theme import Theme, current_theme

_AXIS_CELLS = {"top": (0, 1), "left": (1, 0), "right": (1, 2), "bottom": (2, 1)}
_TEXT_POINTS = 8
_LEFT_AXIS_WIDTH = 48
_OFF_EVERY_PLOT = QPointF(-1e4, -1e4)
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


def cased_curve(x: Any, y: Any, line: QPen, casing: Any, connect: Any = "finite") -> list[pg.PlotCurveItem]:
    """A curve over a wider one of another colour, so that it shows on any image."""
    pens = (pen(casing, line.widthF() + 2), line)
    return [pg.PlotCurveItem(x, y, pen=each, connect=connect, antialias=True) for each in pens]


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


class Plot(pg.GraphicsWidget):
    """A view box with axes. Its ranges move only when it is told to, or by the user.

    It stands in for pyqtgraph's PlotItem, with the same names, because each of those builds a hidden
    menu of some sixty widgets, and the window has over eighty plots.
    """

    def __init__(
        self,
        bottom: str = "",
        left: str = "",
        downward: bool = False,
        viewBox: pg.ViewBox | None = None,
        axisItems: Mapping[str, pg.AxisItem] | None = None,
    ) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.box = viewBox or pg.ViewBox(enableMenu=False)
        self.box.invertY(downward)
        self.box.disableAutoRange()
        self.items: list[Any] = []
        self.key = Legend(self.box, small_font())
        self.grid = QGraphicsGridLayout()
        self.grid.setContentsMargins(1, 1, 1, 1)
        self.grid.setSpacing(0)
        self.setLayout(self.grid)
        self.grid.addItem(self.box, 1, 1)
        self.grid.setRowStretchFactor(1, 100)
        self.grid.setColumnStretchFactor(1, 100)
        self._axes: dict[str, pg.AxisItem] = {}
        self._captions: dict[str, str] = {}
        given = axisItems or {}
        self._add_axis("left", given.get("left") or GuardedAxis("left")).setWidth(_LEFT_AXIS_WIDTH)
        self._add_axis("bottom", given.get("bottom") or RoomyAxis()).setHeight(BOTTOM_AXIS_HEIGHT)
        self.caption("bottom", bottom)
        self.caption("left", left)

    def getAxis(self, side: str) -> pg.AxisItem:
        """The top and right axes are made, hidden, when first asked for."""
        if side not in self._axes:
            self._add_axis(side, GuardedAxis(side)).hide()
        return self._axes[side]

    def showAxis(self, side: str, show: bool = True) -> None:
        if show:
            self.getAxis(side).show()
        else:
            self.hideAxis(side)

    def hideAxis(self, side: str) -> None:
        self.getAxis(side).hide()

    def setVisible(self, visible: bool) -> None:
        """pyqtgraph takes the room from an axis that is captioned while hidden, until its own `show`."""
        returning = visible and not self.isVisible()
        super().setVisible(visible)
        for axis in self._axes.values():
            if returning and axis.isVisible():
                axis.show()

    def addItem(self, item: Any, ignoreBounds: bool = False) -> None:
        if item not in self.items:
            self.items.append(item)
            self.box.addItem(item, ignoreBounds)

    def removeItem(self, item: Any) -> None:
        if item in self.items:
            self.items.remove(item)
            self.box.removeItem(item)

    def caption(self, side: str, text: str) -> None:
        if text and text != self._captions.get(side):
            self._captions[side] = text
            self._write_caption(side, current_theme())

    def show_bare_top(self) -> None:
        """Room for a caption above the plot, on an axis without ticks."""
        if not (axis := self.getAxis("top")).isVisibleTo(self):
            self.showAxis("top")
            axis.setTicks([])
            axis.setStyle(showValues=False)
            axis.setHeight(16)

    def show_title(self, title: str) -> None:
        self.show_bare_top()
        self.caption("top", title)

    def dots(self, colour: Any, size: float, name: str = "", x: Any = (), y: Any = ()) -> Symbols:
        """Add round marks. With a `name` they enter the legend."""
        item = Symbols(x=x, y=y, size=size, pen=None, brush=colour)
        self.addItem(item)
        if name:
            self.key.add(name, colour, POINT)
        return item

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
        while self.items:
            self.box.removeItem(self.items.pop())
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
        for axis in self._axes.values():
            axis.setPen(theme.faint)
            axis.setTextPen(theme.ink)
        for side in self._captions:
            self._write_caption(side, theme)
        self.key.apply_theme(theme)

    def _add_axis(self, side: str, axis: pg.AxisItem) -> pg.AxisItem:
        theme = current_theme()
        axis.enableAutoSIPrefix(False)
        axis.setStyle(tickFont=small_font(), maxTickLevel=1)
        axis.setPen(theme.faint)
        axis.setTextPen(theme.ink)
        axis.setZValue(0.5)
        axis.linkToView(self.box)
        self.grid.addItem(axis, *_AXIS_CELLS[side])
        self._axes[side] = axis
        return axis

    def _write_caption(self, side: str, theme: Theme) -> None:
        style: dict[str, Any] = {"color": theme.ink, "font-size": f"{_TEXT_POINTS}pt"}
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

    def show_only(self, plots: Sequence[Plot], stretches: Sequence[int] = ()) -> None:
        """In one row, in place of those there now."""
        if list(plots) != self.plots:
            for plot in (*self.plots, *plots):
                plot.setVisible(plot in plots)
            self.ci.clear()
            self.plots.clear()
            for column in range(self.grid.columnCount()):
                self.grid.setColumnStretchFactor(column, 0)
            for column, plot in enumerate(plots):
                self.add(plot, column=column, stretch=stretches[column] if stretches else 1)
            self.apply_theme(current_theme())

    def leaveEvent(self, ev: QEvent) -> None:
        """Read-outs and pointer lines go with the mouse."""
        super().leaveEvent(ev)
        if isinstance(scene := self.scene(), pg.GraphicsScene):
            scene.sigMouseMoved.emit(_OFF_EVERY_PLOT)

    def apply_theme(self, theme: Theme) -> None:
        self.setBackground(theme.paper)
        for plot in self.plots:
            plot.apply_theme(theme)
