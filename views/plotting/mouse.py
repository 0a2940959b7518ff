"""The mouse over a plot, in the plot's own coordinates."""

import pyqtgraph as pg
from pyqtgraph.GraphicsScene.mouseEvents import MouseClickEvent
from PySide6.QtCore import QObject, QPointF, Qt, Signal, Slot

from .canvas import Plot


class PlotMouse(QObject):
    """Add the plot to its canvas first. Clicks are those of the left button."""

    clicked = Signal(QPointF)
    double_clicked = Signal(QPointF)
    moved = Signal(QPointF)

    def __init__(self, plot: Plot) -> None:
        super().__init__(plot)
        self._plot, scene = plot, plot.scene()
        assert isinstance(scene, pg.GraphicsScene)
        scene.sigMouseClicked.connect(self._click)
        scene.sigMouseMoved.connect(self._move)

    @Slot(object)
    def _click(self, event: MouseClickEvent) -> None:
        point = self._plot.point_under(event.scenePos())
        if point is not None and event.button() == Qt.MouseButton.LeftButton:
            (self.double_clicked if event.double() else self.clicked).emit(point)

    @Slot(object)
    def _move(self, scene_point: QPointF) -> None:
        if (point := self._plot.point_under(scene_point)) is not None:
            self.moved.emit(point)
