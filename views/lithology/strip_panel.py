"""The facies along a horizon."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Integers
from ...core.data.units import MILLISECOND
from ...core.graph.stage import Stage
from ...core.methods.lithology.studies import FACIES_STRIPS, Strip
from ..panels.panel import Panel
from ..plotting.colours import colour_rows, facies_colour
from ..plotting.legend import PATCH
from ..plotting.positions import PositionPlot

_PROBABILITY_ROWS, _GAP_ROWS, _STRIP_ROWS = 100, 8, 26


class StripPanel(Panel):
    """Above and below the horizon: a strip of the facies, over their stacked probabilities."""

    title = "Horizon"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.toolbar.hide()
        self.above, self.below = (PositionPlot(name, workbench.cursor) for name in ("P above", "P below"))
        self.images = [pg.ImageItem(axisOrder="row-major") for _ in range(2)]
        for row, plot in enumerate((self.above, self.below)):
            self.canvas.add(plot, row, 0)
            plot.addItem(self.images[row])
            plot.box.setMouseEnabled(y=False)
            plot.getAxis("left").setTicks([[(0, "0"), (0.5, "0.5"), (1, "1"), (1.21, "facies")], []])
            plot.getAxis("left").setWidth(58)
        self.above.hideAxis("bottom")
        self.above.box.setYRange(0, 1.75, padding=0)
        self.below.box.setYRange(0, 1.4, padding=0)
        self.above.box.setXLink(self.below.box)

    def required(self) -> Sequence[Stage[Any]]:
        return (FACIES_STRIPS,)

    def draw(self, results: Results) -> None:
        strips = results.value(FACIES_STRIPS)
        assert strips is not None
        if (strips.above.facies < 0).all() and (strips.below.facies < 0).all():
            self.show_hint(
                f"{strips.horizon} has no picks within the classified window. Choose another horizon under "
                "“Crossplot points”, or widen the window."
            )
            return
        line, colours = strips.line, [facies_colour(name) for name in strips.categories]
        if self.below.label_positions(line.numbers, line.label):
            self.below.box.setXRange(-0.5, len(line) - 0.5, padding=0)
        table = colour_rows([*colours, (0, 0, 0, 0)])
        for image, strip in zip(self.images, (strips.above, strips.below), strict=True):
            codes = _picture(strip)
            whole = np.full((len(codes), len(line)), -1)
            whole[:, line.indices_of(strips.part)] = codes
            image.setImage(table[whole], autoLevels=False, levels=None)
            image.setRect(QRectF(-0.5, 0, len(line), len(codes) / _PROBABILITY_ROWS))
        self.above.key.clear()
        for name, colour in zip(strips.categories, colours, strict=True):
            self.above.key.add(name, colour, PATCH)
        self.note(
            f"Facies, and their mean probabilities P, in {strips.length / MILLISECOND:g} ms above and below",
            f"{strips.horizon}. Choose the horizon under “Crossplot points”.",
        )


def _picture(strip: Strip) -> Integers:
    """(row, position) of categories, from the bottom up; −1 is empty."""
    levels = (np.arange(_PROBABILITY_ROWS) + 0.5) / _PROBABILITY_ROWS
    stacked = (np.cumsum(strip.probabilities, axis=0)[:-1, None] < levels[:, None]).sum(axis=0)
    gap = np.full((_GAP_ROWS, len(strip.facies)), -1)
    return np.vstack([np.where(strip.facies < 0, -1, stacked), gap, np.tile(strip.facies, (_STRIP_ROWS, 1))])
