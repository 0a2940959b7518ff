"""The mouse on a tie: shifting and pinning the synthetic, and the ends of the window."""

from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import QObject, Qt, Slot
from PySide6.QtGui import QAction

from ...controllers.tying import Tying
from ...core.data.units import MILLISECOND
from ...core.methods.ties.settings import Pin
from ..plotting.canvas import Plot, pen
from ..plotting.theme import GREEN, ORANGE

_REACH_PIXELS = 6
_FAR = 1e6
_SHADE = (128, 128, 128, 50)


class SyntheticGrip:
    """A drag shifts the well. With `stretch` on or Shift held, it moves one event or its pin."""

    def __init__(self, tying: Tying, stretch: QAction) -> None:
        self.plot: Plot | None = None
        self._tying, self._stretch = tying, stretch
        self._start, self._event = 0.0, None

    def take(self, y: float, modifiers: Qt.KeyboardModifier) -> bool:
        pin, self._start = self._pin_near(y), y * MILLISECOND
        self._event = (pin.time if pin else self._start) if self._stretching(modifiers) else None
        self._tying.begin_drag()
        return True

    def pull(self, y: float, finished: bool) -> None:
        further = y * MILLISECOND - self._start
        if self._event is None:
            self._tying.drag_shift(further)
        else:
            self._tying.drag_event(self._event, self._event + further)
        if finished:
            self._tying.end_drag()

    def click(self, y: float, button: Qt.MouseButton, modifiers: Qt.KeyboardModifier) -> None:
        pin = self._pin_near(y)
        if pin and button == Qt.MouseButton.RightButton:
            self._tying.remove_pin(pin)
        elif not pin and button == Qt.MouseButton.LeftButton and self._stretching(modifiers):
            self.take(y, modifiers)
            self.pull(y, finished=True)

    def _stretching(self, modifiers: Qt.KeyboardModifier) -> bool:
        return self._stretch.isChecked() or bool(modifiers & Qt.KeyboardModifier.ShiftModifier)

    def _pin_near(self, y: float) -> Pin | None:
        assert self.plot is not None
        pin = min(self._tying.edit.pins, key=lambda pin: abs(pin.time / MILLISECOND - y), default=None)
        reach = _REACH_PIXELS * self.plot.box.viewPixelSize()[1]
        return pin if pin and abs(pin.time / MILLISECOND - y) <= reach else None


class PinMarks:
    def __init__(self, plot: Plot) -> None:
        self.lines: list[pg.InfiniteLine] = []
        self._plot = plot

    def show(self, pins: Sequence[Pin]) -> None:
        while len(self.lines) < len(pins):
            line = pg.InfiniteLine(angle=0, pen=pen(ORANGE), markers=[("o", 0.02, 6), ("o", 0.98, 6)])
            line.setZValue(30)
            self._plot.box.addItem(line, ignoreBounds=True)
            self.lines.append(line)
        for index, line in enumerate(self.lines):
            line.setVisible(index < len(pins))
            if index < len(pins):
                line.setValue(pins[index].time / MILLISECOND)


class WindowHandles(QObject):
    """Two lines to drag on `plot`. What lies outside them is shaded on all of `shaded`."""

    def __init__(self, tying: Tying, plot: Plot, shaded: Sequence[Plot]) -> None:
        super().__init__(plot)
        self._tying, self._dragging = tying, False
        self.lines = [self._handle(plot), self._handle(plot)]
        self._shades = [[self._shade(each) for each in shaded] for _ in self.lines]

    def show(self, window: tuple[float, float]) -> None:
        for line, shades, time, beyond in zip(self.lines, self._shades, window, (-_FAR, _FAR), strict=True):
            if not self._dragging:
                line.setValue(time / MILLISECOND)
            for shade in shades:
                shade.setRegion((time / MILLISECOND, beyond))

    def _handle(self, plot: Plot) -> pg.InfiniteLine:
        line = pg.InfiniteLine(
            angle=0,
            movable=True,
            pen=pen(GREEN, 3),
            hoverPen=pen(GREEN, 5),
            markers=[("o", 0.06, 10), ("o", 0.94, 10)],
        )
        line.setZValue(60)
        line.setCursor(Qt.CursorShape.SplitVCursor)
        line.setToolTip("Drag to move this end of the tie window")
        line.sigDragged.connect(self._drag)
        line.sigPositionChangeFinished.connect(self._finish)
        plot.box.addItem(line, ignoreBounds=True)
        return line

    @staticmethod
    def _shade(plot: Plot) -> pg.LinearRegionItem:
        shade = pg.LinearRegionItem(orientation="horizontal", movable=False, brush=_SHADE, pen=pg.mkPen(None))
        shade.setZValue(-5)
        plot.box.addItem(shade, ignoreBounds=True)
        return shade

    @Slot()
    def _drag(self) -> None:
        if not self._dragging:
            self._dragging = True
            self._tying.begin_drag()
        first, last = (line.pos().y() * MILLISECOND for line in self.lines)
        self._tying.drag_window(first, last)

    @Slot()
    def _finish(self) -> None:
        self._dragging = False
        self._tying.end_drag()
        if self._tying.tie is not None:
            self.show(self._tying.tie.window)
