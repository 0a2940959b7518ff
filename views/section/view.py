"""One section on a plot."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyqtgraph as pg
from pyqtgraph.GraphicsScene.mouseEvents import MouseClickEvent, MouseDragEvent
from PySide6.QtCore import QObject, QPointF, Qt, Slot

from ...controllers.cursor import Cursor, Pointer
from ...core.data import Flags, Floats, Geometry, Integers, Scale, Section
from ..plotting.canvas import Canvas, Plot, display_unit
from ..plotting.images import ColourBar, Colouring, TraceImage, colour_limits, shifted_rows
from ..plotting.names import NO_NAMES
from ..plotting.positions import PositionPlot
from ..plotting.theme import OUTLINE, current_theme
from ..plotting.time_link import TimeLink
from ..plotting.units import value_text
from ..plotting.wiggles import Wiggles
from .tools import Tool, Touch

_PIXELS_A_WIGGLE = 9
_MOST_TRACES_COUNTED = 200


class _ToolBox(pg.ViewBox):
    def __init__(self, view: "SectionView") -> None:
        super().__init__(enableMenu=False)
        self._view = view

    def mouseClickEvent(self, ev: MouseClickEvent) -> None:
        tool, view = self._view.tool, self._view
        if tool is not None and ev.button() == Qt.MouseButton.LeftButton:
            ev.accept()
            touch = view.touch_at(ev.scenePos(), ev.modifiers())
            tool.press(view, touch)
            tool.release(view, touch)

    def mouseDragEvent(self, ev: MouseDragEvent, axis: Any = None) -> None:
        tool, view = self._view.tool, self._view
        if tool is None or axis is not None or ev.button() != Qt.MouseButton.LeftButton:
            super().mouseDragEvent(ev, axis)
            return
        ev.accept()
        if ev.isStart():
            tool.press(view, view.touch_at(ev.buttonDownScenePos(), ev.modifiers()))
        (tool.release if ev.isFinish() else tool.move)(view, view.touch_at(ev.scenePos(), ev.modifiers()))


class SectionView(QObject):
    """`section` may hold only some of the line's positions, as a preview does; `positions` says which.

    `flattening` is None, or the time that is taken off each position of the line for display. Overlays
    place things with `plot_y` and `image`, which allow for it.
    """

    def __init__(self, canvas: Canvas, cursor: Cursor, colour_bar: bool = True, row: int = 0) -> None:
        super().__init__(canvas)
        self.section: Section | None = None
        self.line = Geometry.regular(0)
        self.positions: Integers = np.arange(0)
        self.colouring: Colouring | None = None
        self.flattening: Floats | None = None
        self.tool: Tool | None = None
        self._wiggled: tuple[Section, Colouring] | None = None
        self.plot = PositionPlot(cursor=cursor, downward=True, viewBox=_ToolBox(self))
        canvas.add(self.plot, row)
        self.bar = ColourBar() if colour_bar else None
        if self.bar:
            canvas.add(self.bar, row, stretch=0)
        self.picture, self._wiggles = TraceImage(), Wiggles()
        for height, item in enumerate((self.picture, self._wiggles)):
            item.setZValue(height)
            self.plot.addItem(item)
        self.link = TimeLink(cursor, [self.plot], self, self._describe)
        self.plot.box.sigXRangeChanged.connect(self._draw_wiggles)

    def clear(self) -> None:
        self.section, self.line, self.flattening = None, Geometry.regular(0), None
        self._wiggled = None

    def show_title(self, title: str) -> None:
        """Plain text above the section."""
        for plot in filter(None, (self.plot, self.bar)):
            plot.show_bare_top()
        self.plot.caption("top", title)

    def set_visible(self, visible: bool) -> None:
        for plot in filter(None, (self.plot, self.bar)):
            plot.setVisible(visible)

    def use_tool(self, tool: Tool | None) -> None:
        self.tool, self.link.selects_on_click = tool, tool is None
        self.plot.box.setProperty(NO_NAMES, tool is not None)
        self.plot.box.update()
        self.plot.box.setCursor(Qt.CursorShape.CrossCursor if tool else Qt.CursorShape.ArrowCursor)

    def show_section(
        self,
        section: Section,
        line: Geometry,
        colouring: Colouring,
        density: bool = True,
        wiggles: Section | None = None,
    ) -> None:
        """`wiggles` are those of the section itself, or of seismic that is drawn over it."""
        another_line = not np.array_equal(line.numbers, self.line.numbers)
        self.section, self.line, self.colouring = section, line, colouring
        self._wiggled = wiggles and (wiggles, colouring if wiggles is section else _swing_of(wiggles))
        self.positions = line.indices_of(section.geometry)
        if another_line:
            self.plot.label_positions(line.numbers, line.label)
            self.plot.show_whole_line()
        self.link.show_domain(section.axis.domain, section.axis.start, section.axis.end)
        self.picture.setVisible(density)
        if density:
            self.image(self.picture, colouring.rows(section.values, self._live()), colouring)
        if self.bar:
            self.bar.describe(colouring, section.quantity, section.categories)
        self._draw_wiggles()

    def values_on_screen(self) -> Floats:
        """The live ones, or an even sample of very many."""
        if (section := self.section) is None:
            return np.empty(0)
        (left, right), (top, base) = self.plot.box.viewRange()
        rows = np.flatnonzero((self.positions >= left - 0.5) & (self.positions <= right + 0.5))
        rows = rows[:: len(rows) // _MOST_TRACES_COUNTED + 1]
        shape = len(rows), section.axis.count
        y = self.plot_y(self.positions[rows, None], np.broadcast_to(section.axis.values, shape))
        live = True if section.weight is None else section.weight[rows] > 0
        return section.values[rows][(y >= top) & (y <= base) & live]

    def plot_y(self, positions: Integers | int, times: Floats | float) -> Floats:
        """The plot's y of SI times at these positions."""
        unit = display_unit(self.link.domain)
        return np.asarray(times if self.flattening is None else times - self.flattening[positions]) / unit

    def image(
        self, item: TraceImage, rows: Integers, colouring: Colouring, like: Section | None = None
    ) -> None:
        """Show colour rows that have the positions and axis of `like`, by default of the section."""
        like = like or self.section
        assert like is not None
        positions, axis = self.line.indices_of(like.geometry), like.axis
        if self.flattening is not None:
            rows, axis = shifted_rows(rows, axis, self.flattening[positions], colouring.smooth)
        first, count = int(positions[0]), int(positions[-1] - positions[0]) + 1
        if count != len(positions):
            rows, some = np.zeros((count, axis.count), np.uint8), rows
            rows[positions - first] = some
        item.show_rows(rows, colouring, axis, first - 0.5, count)

    def touch_at(self, scene_point: QPointF, modifiers: Qt.KeyboardModifier) -> Touch:
        point = self.plot.box.mapSceneToView(scene_point)
        place = min(max(point.x(), 0), len(self.line) - 1)
        time = self._unflattened(round(place), point.y() * display_unit(self.link.domain))
        return Touch(round(place), time, modifiers, place)

    def _unflattened(self, position: int, time: float) -> float:
        return time if self.flattening is None else time + float(self.flattening[position])

    def _live(self) -> Flags | None:
        return None if self.section is None or self.section.weight is None else self.section.live

    def _describe(self, _: Plot, x: float, pointer: Pointer) -> Pointer:
        section, position = self.section, round(x)
        if section is None or pointer.time is None or not 0 <= position < len(self.line):
            return pointer
        time, text = self._unflattened(position, pointer.time), ""
        row = np.flatnonzero(self.positions == position)
        if row.size and section.axis.start <= time <= section.axis.end:
            text = _reading(section, int(row[0]), section.axis.nearest(time))
        return replace(pointer, time=time, position=position, value=text)

    @Slot()
    def _draw_wiggles(self) -> None:
        self._wiggles.setVisible(self._wiggled is not None)
        if self._wiggled is None or self.section is None:
            return
        section, colouring = self._wiggled
        positions = self.line.indices_of(section.geometry)
        left, right = self.plot.box.viewRange()[0]
        stride = max(int(np.ceil((right - left) * _PIXELS_A_WIGGLE / max(self.plot.box.width(), 1))), 1)
        rows = np.flatnonzero((positions >= left) & (positions <= right) & (positions % stride == 0))
        middle, reach = (colouring.high + colouring.low) / 2, (colouring.high - colouring.low) / 2
        traces = (section.values[rows] - middle) / reach * section.live[rows]
        places = positions[rows]
        times = self.plot_y(places[:, None], np.broadcast_to(section.axis.values, traces.shape))
        # Over colours, the peaks let those show through.
        self._wiggles.setOpacity(0.7 if self.picture.isVisible() else 1)
        ink = OUTLINE if self.picture.isVisible() else current_theme().ink
        self._wiggles.show_traces(traces, places, times, stride, ink)


def _swing_of(seismic: Section) -> Colouring:
    return Colouring.of(Scale.DIVERGING, *colour_limits(seismic.values, seismic.live, Scale.DIVERGING, 99.8))


def _reading(section: Section, row: int, sample: int) -> str:
    value, quantity = float(section.values[row, sample]), section.quantity
    if section.weight is not None and section.weight[row, sample] == 0:
        return "no data"
    if section.categories:
        return section.categories[round(value)]
    return f"{quantity.name} {value_text(value, quantity)}"
