"""Traces as wiggles with their peaks filled."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QPainter, QPainterPath
from PySide6.QtWidgets import QGraphicsPathItem

from ...core.data import Floats
from .canvas import pen

_LARGEST_SWING = 2.0


class _Shape(QGraphicsPathItem):
    def paint(self, painter: QPainter, *args: Any) -> None:  # pyright: ignore[reportIncompatibleMethodOverride]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, self.path().elementCount() < 4000)
        super().paint(painter, *args)


class Wiggles(pg.ItemGroup):
    def __init__(self) -> None:
        super().__init__()
        self._shapes: list[_Shape] = []

    def show_traces(self, traces: Floats, places: Floats, times: Floats, spacing: float, colour: Any) -> None:
        """`traces` is (trace, sample) and scaled so that 1 swings by `spacing`.

        `times` are in plot units, for each trace or for all.
        """
        # One item a trace: Qt fills many small paths much faster than one large one.
        while len(self._shapes) < 2 * len(traces):
            self._shapes.append(_Shape(self))
        for index, shape in enumerate(self._shapes):
            shape.setVisible(index < 2 * len(traces))
        swings = spacing * np.clip(np.nan_to_num(traces), -_LARGEST_SWING, _LARGEST_SWING)
        all_times = np.broadcast_to(times, traces.shape)
        for index, (swing, place, times) in enumerate(zip(swings, places, all_times, strict=True)):
            line, peaks = self._shapes[2 * index : 2 * index + 2]
            line.setPen(pen(colour))
            line.setPath(pg.arrayToQPath(place + swing, times))
            peaks.setPen(pg.mkPen(None))
            peaks.setBrush(pg.mkBrush(colour))
            peaks.setPath(_peaks(swing, place, times))


def _peaks(swing: Floats, place: float, times: Floats) -> QPainterPath:
    before = np.flatnonzero(swing[:-1] * swing[1:] < 0)
    crossings = times[before] + (times[before + 1] - times[before]) * swing[before] / (
        swing[before] - swing[before + 1]
    )
    heights, times = np.insert(np.maximum(swing, 0), before + 1, 0), np.insert(times, before + 1, crossings)
    return pg.arrayToQPath(
        place + np.concatenate([[0], heights, [0]]), np.concatenate([times[:1], times, times[-1:]])
    )
