"""A colour bar that lies under its map."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF

from ...core.data import Quantity
from ..plotting.canvas import BOTTOM_AXIS_HEIGHT, Plot
from ..plotting.images import Colouring
from ..plotting.units import on_screen

_THICKNESS = 9


class ColourStrip(Plot):
    def __init__(self) -> None:
        super().__init__()
        self.hideAxis("left")
        self.box.setMouseEnabled(False, False)
        self.setFixedHeight(_THICKNESS + BOTTOM_AXIS_HEIGHT + 2)
        self._ramp = pg.ImageItem(np.arange(1, 256, dtype=np.uint8)[None], axisOrder="row-major")
        self._ramp.setLevels((0, 255))
        self.addItem(self._ramp)

    def describe(self, colouring: Colouring, quantity: Quantity, categories: tuple[str, ...]) -> None:
        quantity = on_screen(quantity)
        low, high = colouring.low / quantity.display_unit, colouring.high / quantity.display_unit
        self._ramp.setLookupTable(colouring.table)
        self._ramp.setRect(QRectF(low, 0, high - low, 1))
        self.box.setRange(xRange=(low, high), yRange=(0, 1), padding=0)
        self.getAxis("bottom").setTicks([list(enumerate(categories)), []] if categories else None)
        self.caption("bottom", quantity.caption)
