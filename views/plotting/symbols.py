"""Marks at points of a plot."""

import pyqtgraph as pg
from pyqtgraph.GraphicsScene.mouseEvents import MouseClickEvent


class Symbols(pg.ScatterPlotItem):
    """Leaves clicks to the plot beneath."""

    def mouseClickEvent(self, ev: MouseClickEvent) -> None:
        ev.ignore()
