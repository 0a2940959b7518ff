"""Tracks on which each curve has its own scale, and rulers of depth beside a time axis."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Slot
from PySide6.QtGui import QPainter, QPainterPath

from ...core.data import Floats
from .axes import GuardedAxis
from .canvas import pen, small_font
from .painting import guarded, paint_in_pixels
from .theme import GREY, current_theme
from .tracks import Track

SCALES_HEIGHT = 42
"""Of the axis under every track of a row that has scales: three lines of small text."""
_PERCENTILES = (0.5, 99.5)
_PIXELS_A_DEPTH = 34
_LEFT, _RIGHT, _MIDDLE = (
    Qt.AlignmentFlag.AlignLeft,
    Qt.AlignmentFlag.AlignRight,
    Qt.AlignmentFlag.AlignHCenter,
)


@dataclass(frozen=True)
class CurveScale:
    """`low` lies at the left edge of its track and `high` at the right. With no colour it is in ink."""

    name: str
    unit: str
    low: float
    high: float
    colour: str = ""

    @classmethod
    def around(cls, name: str, unit: str, values: Floats, colour: str = "") -> "CurveScale":
        """Round limits that hold all but a few spikes."""
        finite = values[np.isfinite(values)]
        low, high = np.percentile(finite, _PERCENTILES) if finite.size else (0.0, 1.0)
        span = high - low or abs(high) or 1.0
        step = 10 ** np.floor(np.log10(span / 2))
        first, last = np.floor(low / step), np.floor(high / step) + 1
        return cls(name, unit, float(first * step) + 0.0, float(last * step) + 0.0, colour)

    def across(self, values: Floats) -> Floats:
        """From 0 at the left edge to 1 at the right."""
        return (values - self.low) / (self.high - self.low)


def _short(value: float) -> str:
    """Thousands as k and millions as M, for a track that is too narrow for the digits."""
    size, letter = (1e6, "M") if abs(value) >= 1e6 else (1e3, "k") if abs(value) >= 1e3 else (1, "")
    return f"{value / size:.4g}{letter}"


class _ScaleAxis(GuardedAxis):
    def __init__(self) -> None:
        super().__init__("bottom")
        self.scales: Sequence[CurveScale] = ()

    @guarded
    def paint(self, p: Any, opt: Any, widget: Any = None) -> None:
        """A line for each scale. A unit that they share has a line of its own."""
        p.setFont(small_font())
        width, metrics, ink = self.size().width(), p.fontMetrics(), current_theme().ink
        shared = len({scale.unit for scale in self.scales}) == 1 and len(self.scales) < 3
        for row, scale in enumerate(self.scales):
            line = QRectF(2, 1 + row * SCALES_HEIGHT // 3, width - 4, SCALES_HEIGHT // 3)
            ends = f"{scale.low:g}", f"{scale.high:g}"
            if metrics.horizontalAdvance(f"{max(ends, key=len) * 2}    {scale.name}") > line.width():
                ends = _short(scale.low), _short(scale.high)
            room = width - 2 * max(map(metrics.horizontalAdvance, ends)) - 6
            names = [f"{scale.name} {scale.unit}"] * (not shared) + [scale.name]
            name = next((text for text in names if metrics.horizontalAdvance(text) <= room), "")
            p.setPen(pen(scale.colour or ink))
            for text, side in zip((*ends, name), (_LEFT, _RIGHT, _MIDDLE), strict=True):
                p.drawText(line, side, text)
        if shared:
            p.setPen(pen(ink))
            line = QRectF(0, 1 + len(self.scales) * SCALES_HEIGHT // 3, width, SCALES_HEIGHT // 3)
            p.drawText(line, _MIDDLE | Qt.TextFlag.TextDontClip, self.scales[0].unit)


class ScaledTrack(Track):
    """Its x runs from 0 to 1, and up to three scales stand under it."""

    def __init__(self, **options: Any) -> None:
        self._axis = _ScaleAxis()
        super().__init__(axisItems={"bottom": self._axis}, **options)
        self.box.setXRange(0, 1, padding=0)

    @property
    def scales(self) -> Sequence[CurveScale]:
        return self._axis.scales

    def show_scales(self, title: str, scales: Sequence[CurveScale]) -> None:
        self.caption("top", title)
        self._axis.scales = scales
        self._axis.update()


class DepthRuler(pg.GraphicsObject):
    """Round depths written down a track whose own axis is time. `written` holds each with its y."""

    def __init__(self, box: pg.ViewBox) -> None:
        super().__init__()
        self.written: list[tuple[float, float]] = []
        self._box, self._depths, self._y = box, np.empty(0), np.empty(0)
        box.addItem(self, ignoreBounds=True)
        box.sigTransformChanged.connect(self._refresh)

    def show_depths(self, depths: Floats, y: Floats) -> None:
        """Neither may fall."""
        self._depths, self._y = depths, y
        self.update()

    def boundingRect(self) -> QRectF:
        return self._box.viewRect()

    def shape(self) -> QPainterPath:
        return QPainterPath()

    @guarded
    def paint(self, painter: QPainter, option: Any, widget: Any = None) -> None:
        self.written, room = self._ticks(), self._box.sceneBoundingRect()
        paint_in_pixels(self, painter)
        painter.setFont(small_font())
        for depth, y in self.written:
            level = self._box.mapViewToScene(QPointF(0, y)).y()
            painter.setPen(pen(GREY))
            painter.drawLine(QLineF(room.right() - 3, level, room.right(), level))
            painter.setPen(pen(current_theme().ink))
            place = QRectF(room.left(), level - 7, room.width() - 4, 14)
            if room.top() <= place.top() and place.bottom() <= room.bottom():
                painter.drawText(place, _RIGHT | Qt.AlignmentFlag.AlignVCenter, f"{depth:g}")

    def _ticks(self) -> list[tuple[float, float]]:
        if not self._y.size:
            return []
        shown = np.clip(self._box.viewRange()[1], self._y[0], self._y[-1])
        top, base = np.interp(shown, self._y, self._depths)
        pixels = self._box.height() * np.ptp(shown) / np.ptp(self._box.viewRange()[1])
        if base <= top or pixels < 1:
            return []
        least = max((base - top) * _PIXELS_A_DEPTH / pixels, 1.0)
        step = next(s for s in 10 ** np.floor(np.log10(least)) * np.array([1, 2, 5, 10]) if s >= least)
        depths = step * np.arange(np.ceil(top / step), base / step) + 0.0
        return list(zip(depths.tolist(), np.interp(depths, self._depths, self._y).tolist(), strict=True))

    @Slot()
    def _refresh(self) -> None:
        self.prepareGeometryChange()
        self.update()
