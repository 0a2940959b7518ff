"""Narrow plots for well logs, and what is drawn across them."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QGraphicsRectItem

from ...core.data import Floats, TimedWell
from .canvas import Plot, pen, text_label
from .colours import facies_colour
from .theme import GREY

_MOST_POINTS = 3000


class Track(Plot):
    """Its name stands above it and its unit below. Only the first of a row shows the vertical axis."""

    def __init__(self, first: bool = False, **options: Any) -> None:
        super().__init__(downward=True, **options)
        self.box.setMouseEnabled(x=False)
        self.box.setBorder(pen(GREY))
        self.showAxis("left", first)
        self.showAxis("top")
        self.getAxis("top").setTicks([])
        self.getAxis("top").setStyle(showValues=False)
        self.getAxis("top").setHeight(16)

    def name_it(self, name: str, unit: str, values: bool = True) -> None:
        self.caption("top", name)
        self.caption("bottom", unit or " ")
        self.getAxis("bottom").setTicks(None if values else [])


def thinned(values: Floats, places: Floats) -> tuple[Floats, Floats]:
    """A log with few enough points to draw at once; means, so that it is not aliased."""
    stride = len(values) // _MOST_POINTS
    if stride < 2:
        return values, places
    whole = len(values) // stride * stride
    return values[:whole].reshape(-1, stride).mean(axis=1), places[:whole].reshape(-1, stride).mean(axis=1)


def draw_facies(track: Plot, well: TimedWell, y: Floats, left: float, right: float) -> None:
    """`y` is the plot's coordinate of each log sample."""
    for interval in well.source.facies:
        top, base = np.interp([interval.top, interval.base], well.measured_depth, y)
        block = QGraphicsRectItem(left, top, right - left, base - top)
        colour = pg.mkColor(facies_colour(interval.name))
        colour.setAlpha(150)
        block.setPen(pg.mkPen(None))
        block.setBrush(colour)
        block.setZValue(-10)
        track.addItem(block)


def draw_tops(tracks: list[Plot], well: TimedWell, y: Floats) -> None:
    """A line across all tracks for each top, named in the first."""
    for top in well.source.tops:
        if well.measured_depth[0] <= top.measured_depth <= well.measured_depth[-1]:
            level = float(np.interp(top.measured_depth, well.measured_depth, y))
            for track in tracks:
                track.addItem(pg.InfiniteLine(level, angle=0, pen=pen(GREY)))
            label = text_label(top.name)
            label.setPos(tracks[0].box.viewRange()[0][0], level)
            tracks[0].addItem(label)
