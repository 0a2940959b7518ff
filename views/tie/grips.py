"""Tracks on which the left button edits, in place of panning."""

from typing import Any, Protocol

import pyqtgraph as pg
from pyqtgraph.GraphicsScene.mouseEvents import MouseClickEvent, MouseDragEvent
from PySide6.QtCore import Qt

from ..plotting.tracks import Track


class Grip(Protocol):
    """Takes the left button on a plot. Places are the plot's y."""

    def take(self, y: float, modifiers: Qt.KeyboardModifier) -> bool:
        """Whether it wants this drag, which otherwise pans."""
        ...

    def pull(self, y: float, finished: bool) -> None: ...

    def click(self, y: float, button: Qt.MouseButton, modifiers: Qt.KeyboardModifier) -> None: ...


class _GripBox(pg.ViewBox):
    def __init__(self, grip: Grip) -> None:
        super().__init__(enableMenu=False)
        self._grip, self._taken = grip, False

    def mouseClickEvent(self, ev: MouseClickEvent) -> None:
        self._grip.click(self.mapSceneToView(ev.scenePos()).y(), ev.button(), ev.modifiers())

    def mouseDragEvent(self, ev: MouseDragEvent, axis: Any = None) -> None:
        if ev.isStart():
            wanted = axis is None and ev.button() == Qt.MouseButton.LeftButton
            start = self.mapSceneToView(ev.buttonDownScenePos()).y()
            self._taken = wanted and self._grip.take(start, ev.modifiers())
        if self._taken:
            ev.accept()
            self._grip.pull(self.mapSceneToView(ev.scenePos()).y(), ev.isFinish())
        else:
            super().mouseDragEvent(ev, axis)


class GripTrack(Track):
    def __init__(self, grip: Grip, first: bool = False) -> None:
        super().__init__(first, viewBox=_GripBox(grip))
