"""Traces as a variable-density image, and its colour bar."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from ...core.data import Axis, Flags, Floats, Integers, Quantity, Scale
from ...core.data.display import colour_limits as colour_limits
from .canvas import BOTTOM_AXIS_HEIGHT, Plot, display_unit
from .colours import colour_table, default_colour_map
from .painting import guarded
from .units import on_screen


@dataclass(frozen=True, eq=False)
class Colouring:
    """SI values from `low` to `high` run through rows 1 to 255 of `table`."""

    low: float
    high: float
    table: Integers
    smooth: bool = True

    @classmethod
    def of(cls, scale: Scale, low: float, high: float, smooth: bool = True) -> "Colouring":
        """In the colour map that is usual for the scale."""
        return cls(low, high, colour_table(default_colour_map(scale)), smooth)

    def rows(self, values: Floats, live: Flags | None = None) -> Integers:
        scaled = (values - np.float32(self.low)) * np.float32(255 / (self.high - self.low)) + 1
        rows = np.fmin(np.fmax(scaled, 1), 255).astype(np.uint8)
        return rows if live is None else rows * live


def shifted_rows(rows: Integers, axis: Axis, shifts: Floats, smooth: bool) -> tuple[Integers, Axis]:
    """Colour rows with each trace moved up by its shift, on an axis that holds them all."""
    extra = int(np.ceil(np.ptp(shifts) / axis.step))
    moved = replace(axis, start=axis.start - float(shifts.max()), count=axis.count + extra)
    places = np.arange(moved.count) + ((shifts - shifts.max()) / axis.step)[:, None]
    padded = np.pad(rows, ((0, 0), (extra + 1, extra + 1)))
    above = np.floor(places).astype(int) + extra + 1
    upper, lower = (np.take_along_axis(padded, above + step, axis=1) for step in (0, 1))
    fraction = places % 1
    nearest = np.where(fraction < 0.5, upper, lower)
    if not smooth:
        return nearest, moved
    blend = np.rint(upper * (1 - fraction) + lower * fraction).astype(np.uint8)
    return np.where((upper > 0) & (lower > 0), blend, nearest), moved


class TraceImage(pg.ImageItem):
    def __init__(self) -> None:
        super().__init__(axisOrder="row-major")
        self._smooth = True

    def show_rows(self, rows: Integers, colouring: Colouring, axis: Axis, left: float, width: float) -> None:
        """`rows` is (trace, sample) from `Colouring.rows`; `left` and `width` are the image's outer edges."""
        self._smooth = colouring.smooth
        self.setImage(np.ascontiguousarray(rows.T), autoLevels=False, levels=None, lut=colouring.table)
        unit = display_unit(axis.domain)
        self.setRect(QRectF(left, (axis.start - axis.step / 2) / unit, width, axis.count * axis.step / unit))

    @guarded
    def paint(self, painter: QPainter, *args: Any) -> None:
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, self._smooth)
        super().paint(painter, *args)


class ColourBar(Plot):
    def __init__(self) -> None:
        super().__init__()
        self.hideAxis("left")
        self.showAxis("right")
        self.hideAxis("bottom")
        self.box.setMouseEnabled(False, False)
        self.grid.setContentsMargins(1, 1, 1, BOTTOM_AXIS_HEIGHT + 1)
        self.box.setFixedWidth(11)
        self._ramp = pg.ImageItem(np.arange(1, 256, dtype=np.uint8)[:, None], axisOrder="row-major")
        self.addItem(self._ramp)
        self._shown: tuple[Any, ...] = ()

    def describe(self, colouring: Colouring, quantity: Quantity, categories: tuple[str, ...] = ()) -> None:
        quantity = on_screen(quantity)
        state = (colouring.low, colouring.high, colouring.table.tobytes(), quantity, categories)
        if state == self._shown:
            return
        self._shown = state
        low, high = colouring.low / quantity.display_unit, colouring.high / quantity.display_unit
        self._ramp.setLevels((0, 255))
        self._ramp.setLookupTable(colouring.table)
        self._ramp.setRect(QRectF(0, low, 1, high - low))
        self.box.setRange(xRange=(0, 1), yRange=(low, high), padding=0)
        axis = self.getAxis("right")
        axis.setTicks([list(enumerate(categories)), []] if categories else None)
        longest = max(categories or (f"{low:.0f}", f"{high:.0f}", "0.000"), key=len)
        width = min(20 + 7 * len(longest), 130)
        axis.setWidth(width)
        self.setFixedWidth(width + 14)
        self.caption("right", quantity.caption)
