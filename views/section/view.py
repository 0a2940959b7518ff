"""One section on a plot."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyqtgraph as pg
from pyqtgraph.GraphicsScene.mouseEvents import MouseClickEvent, MouseDragEvent
from PySide6.QtCore import QObject, QPointF, Qt, Slot

from ...controllers.cursor import Cursor, Pointer
from ...core.data import Flags, Floats, Geometry, Integers, Section
from ..plotting.canvas import Canvas, Plot, display_unit
from ..plotting.images import ColourBar, Colouring, TraceImage, shifted_rows
from ..plotting.positions import PositionPlot
from ..plotting.theme import OUTLINE, current_theme
from ..plotting.time_link import TimeLink
from ..plotting.units import value_text
from ..plotting.wiggles import Wiggles
from .tools import Tool, Touch

_PIXELS_A_WIGGLE = 9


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
        self._with_wiggles = False
        self.plot = PositionPlot(cursor=cursor, downward=True, viewBox=_ToolBox(self))
        canvas.add(self.plot, row)
        self._bar = ColourBar() if colour_bar else None
        if self._bar:
            canvas.add(self._bar, row, stretch=0)
        self.picture, self._wiggles = TraceImage(), Wiggles()
        for height, item in enumerate((self.picture, self._wiggles)):
            item.setZValue(height)
            self.plot.addItem(item)
        self.link = TimeLink(cursor, [self.plot], self, self._describe)
        self.plot.box.sigXRangeChanged.connect(self._draw_wiggles)

    def clear(self) -> None:
        self.section, self.line, self.flattening = None, Geometry.regular(0), None

    def show_title(self, title: str) -> None:
        """Plain text above the section."""
        for plot in filter(None, (self.plot, self._bar)):
            plot.show_bare_top()
        self.plot.caption("top", title)

    def set_visible(self, visible: bool) -> None:
        for plot in filter(None, (self.plot, self._bar)):
            plot.setVisible(visible)

    def use_tool(self, tool: Tool | None) -> None:
        self.tool, self.link.selects_on_click = tool, tool is None
        self.plot.box.setCursor(Qt.CursorShape.CrossCursor if tool else Qt.CursorShape.ArrowCursor)

    def show_section(
        self,
        section: Section,
        line: Geometry,
        colouring: Colouring,
        density: bool = True,
        wiggles: bool = False,
    ) -> None:
        another_line = not np.array_equal(line.numbers, self.line.numbers)
        self.section, self.line, self.colouring, self._with_wiggles = section, line, colouring, wiggles
        self.positions = line.indices_of(section.geometry)
        if another_line:
            self.plot.label_positions(line.numbers, line.label)
            self.plot.show_whole_line()
        self.link.show_domain(section.axis.domain, section.axis.start, section.axis.end)
        self.picture.setVisible(density)
        if density:
            self.image(self.picture, colouring.rows(section.values, self._live()), colouring)
        if self._bar:
            self._bar.describe(colouring, section.quantity, section.categories)
        self._draw_wiggles()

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
        section, colouring = self.section, self.colouring
        self._wiggles.setVisible(self._with_wiggles)
        if not self._with_wiggles or section is None or colouring is None:
            return
        left, right = self.plot.box.viewRange()[0]
        stride = max(int(np.ceil((right - left) * _PIXELS_A_WIGGLE / max(self.plot.box.width(), 1))), 1)
        rows = np.flatnonzero(
            (self.positions >= left) & (self.positions <= right) & (self.positions % stride == 0)
        )
        middle, reach = (colouring.high + colouring.low) / 2, (colouring.high - colouring.low) / 2
        traces = (section.values[rows] - middle) / reach * section.live[rows]
        places = self.positions[rows]
        times = self.plot_y(places[:, None], np.broadcast_to(section.axis.values, traces.shape))
        ink = OUTLINE if self.picture.isVisible() else current_theme().ink
        self._wiggles.show_traces(traces, places, times, stride, ink)


def _reading(section: Section, row: int, sample: int) -> str:
    value, quantity = float(section.values[row, sample]), section.quantity
    if section.weight is not None and section.weight[row, sample] == 0:
        return "no data"
    if section.categories:
        return section.categories[round(value)]
    return f"{quantity.name} {value_text(value, quantity)}"
