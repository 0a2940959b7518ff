"""An interval's limits on the section, and the tool that drags them."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QGraphicsItem, QGraphicsPathItem

from ...controllers.intervals import IntervalEditor
from ...controllers.results import Results
from ...core.data import Domain, Floats
from ...core.data.units import MILLISECOND
from ...core.methods.zones.settings import Interval
from ..plotting.canvas import cased_curve, pen, text_label
from ..plotting.theme import OUTLINE, current_theme
from ..section.tools import Overlay, Tool, Touch
from ..section.view import SectionView

_GRAB_PIXELS = 7
_VEIL_ALPHA = 200


class IntervalOverlay(Overlay):
    """Thin dotted lines. With `veils`, what a result holds beyond them is faded."""

    def __init__(self, editor: IntervalEditor, veils: bool) -> None:
        super().__init__()
        self._editor, self._veils, self._in_hand = editor, veils, False
        self._dragged: Interval | None = None
        self._shown: tuple[object, ...] = ()
        editor.changed.connect(self._follow)

    def set_in_hand(self, in_hand: bool) -> None:
        """While its tool is chosen, even the default is drawn."""
        self._in_hand = in_hand
        self.show_drag(None)

    def show_drag(self, interval: Interval | None) -> None:
        self._dragged = interval
        self._follow()

    def items(self, view: SectionView, results: Results) -> Sequence[QGraphicsItem]:
        editor, section = self._editor, view.section
        interval = self._dragged or editor.interval
        worth_drawing = any(interval.horizons) if self._veils else interval != Interval()
        if (
            section is None
            or self.domain is not Domain.PP_TIME
            or len(editor.horizons.line) != len(view.line)
        ):
            return ()
        if not (worth_drawing or self._in_hand):
            return ()
        positions = np.arange(len(view.line))
        items: list[QGraphicsItem] = []
        is_result = np.allclose((section.axis.start, section.axis.end), editor.window)
        for end, times in enumerate(editor.limits(interval)):
            y, picked = view.plot_y(positions, times), np.flatnonzero(np.isfinite(times))
            if not picked.size:
                continue
            if self._veils and is_result:
                edge = view.plot_y(
                    positions, np.full(len(y), editor.window[end] + (end - 0.5) * section.axis.step)
                )
                items.append(_veil(np.interp(positions, picked, y[picked]), edge))
            line = pen(OUTLINE)
            line.setDashPattern([2, 3])
            label = text_label(f"{editor.subject.capitalize()} {('top', 'base')[end]}", anchor=(1, end))
            label.setPos(float(picked[-1]), float(y[picked[-1]]))
            items += [*cased_curve(positions, y, line, "#ffffffb0"), label]
        return items

    def _follow(self) -> None:
        editor = self._editor
        shown = (self._dragged, self._in_hand, editor.interval, editor.window, editor.horizons.horizons)
        if shown != self._shown:
            self._shown = shown
            self.changed.emit()


def _veil(limit: Floats, edge: Floats) -> QGraphicsPathItem:
    x = np.arange(len(limit), dtype=float)
    x[[0, -1]] += [-0.5, 0.5]
    item = QGraphicsPathItem(pg.arrayToQPath(np.append(x, x[::-1]), np.append(limit, edge[::-1])))
    colour = QColor(current_theme().paper)
    colour.setAlpha(_VEIL_ALPHA)
    item.setBrush(colour)
    item.setPen(pg.mkPen(None))
    item.setZValue(5)
    return item


class IntervalTool(Tool):
    """The project changes when the button is let go, since a new window reruns everything."""

    title = "Drag on the section"
    tooltip = "Drag a limit, or from top to base. A limit let go on a horizon follows it"

    def __init__(self, editor: IntervalEditor, overlay: IntervalOverlay) -> None:
        super().__init__()
        self._editor, self.overlay = editor, overlay
        self._start: Touch | None = None
        self._end: int | None = None
        self._dragged: Interval | None = None

    def press(self, view: SectionView, touch: Touch) -> None:
        editor, self._start, self._dragged = self._editor, None, None
        if view.link.domain is not Domain.PP_TIME or len(editor.horizons.line) != len(view.line):
            editor.workbench.noted.emit(f"The {editor.subject} is dragged on a section in PP time")
            return
        misses = np.nan_to_num(
            np.abs(editor.limits(editor.interval)[:, touch.position] - touch.time), nan=np.inf
        )
        self._start, self._end = touch, int(misses.argmin()) if misses.min() <= self._reach(view) else None

    def move(self, view: SectionView, touch: Touch) -> None:
        if self._start is None:
            return
        if self._end is None:
            ends, interval = enumerate(sorted((self._start, touch), key=lambda each: each.time)), Interval()
        else:
            ends, interval = [(self._end, touch)], self._editor.interval
        for end, at in ends:
            interval = self._editor.moved(interval, end, at.position, at.time, self._reach(view))
        self._dragged = interval
        self.overlay.show_drag(interval)

    def release(self, view: SectionView, touch: Touch) -> None:
        if self._dragged is not None:
            self.move(view, touch)
            self._editor.set(self._dragged)
        self._start = self._dragged = None
        self.overlay.show_drag(None)

    def _reach(self, view: SectionView) -> float:
        return _GRAB_PIXELS * view.plot.box.viewPixelSize()[1] * MILLISECOND
