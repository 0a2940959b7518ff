"""How the misfit changes with any two parameters of the target's layers."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Quantity
from ...core.data.units import PERCENT
from ...core.graph.stage import Stage
from ...core.methods.target.checks import CHANGES, PROPERTIES, MisfitMap, misfit_stage
from ..panels.chooser import Chooser
from ..panels.labels import plain_label
from ..panels.panel import Panel
from ..plotting.canvas import Plot
from ..plotting.images import ColourBar, Colouring
from .position_panels import describe_model

_RESIDUAL = Quantity("Residual power", "%", PERCENT)
_CONTOURS = (1.5, 3.0, 10.0)
"""Multiples of the least misfit."""


def _names(count: int) -> list[str]:
    return [f"{name} {layer}" for layer in range(1, count + 1) for name in PROPERTIES]


class MisfitPanel(Panel):
    title = "Misfit map"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.choosers = [Chooser(f"The property and layer {way}", _names(2)) for way in ("across", "upwards")]
        self.choosers[0].setCurrentIndex(len(PROPERTIES))
        self.choosers[1].setCurrentIndex(len(PROPERTIES) + PROPERTIES.index("Density"))
        for text, chooser in zip((" Across ", " Up "), self.choosers, strict=True):
            self.toolbar.addWidget(plain_label(text))
            self.toolbar.addWidget(chooser)
            chooser.chosen.connect(self.redraw)
        self.plot, self._bar = self.canvas.add(Plot()), ColourBar()
        self.canvas.add(self._bar, stretch=0)
        self.picture = pg.ImageItem(axisOrder="col-major")
        self._contours = [pg.IsocurveItem(pen="white", axisOrder="col-major") for _ in _CONTOURS]
        for contour in self._contours:
            contour.setParentItem(self.picture)
        self.plot.addItem(self.picture)
        self.plot.addItem(pg.ScatterPlotItem([0], [0], symbol="+", pen=None, brush="white", size=11))

    def _stage(self) -> Stage[MisfitMap]:
        return misfit_stage(*(divmod(chooser.currentIndex(), len(PROPERTIES)) for chooser in self.choosers))

    def required(self) -> Sequence[Stage[Any]]:
        return (self._stage(),)

    def draw(self, results: Results) -> None:
        stage = self._stage()
        found = results.value(stage)
        assert found is not None
        count, least = found.at.layers.count, float(found.residual.min())
        for chooser, side in zip(self.choosers, ("bottom", "left"), strict=True):
            layer, kind = divmod(chooser.currentIndex(), len(PROPERTIES))
            chooser.offer(_names(count), min(layer, count - 1) * len(PROPERTIES) + kind)
            self.plot.caption(side, f"Change of {chooser.currentText()} (%)")
        if self._stage() is not stage:
            self.redraw()
            return
        highest = max(float(np.percentile(found.residual, 95)), 1.01 * least)
        colouring = Colouring.of(_RESIDUAL.scale, least, highest)
        self.picture.setImage(
            colouring.rows(found.residual), autoLevels=False, levels=None, lut=colouring.table
        )
        reach = (CHANGES[-1] + (CHANGES[1] - CHANGES[0]) / 2) / PERCENT
        self.picture.setRect(QRectF(-reach, -reach, 2 * reach, 2 * reach))
        self.plot.box.setRange(xRange=(-reach, reach), yRange=(-reach, reach), padding=0)
        for contour, multiple in zip(self._contours, _CONTOURS, strict=True):
            contour.setData(found.residual, multiple * least)
        self._bar.describe(colouring, _RESIDUAL)
        multiples = ", ".join(f"{multiple:g}" for multiple in _CONTOURS)
        self.note(f"{describe_model(found.at)}. Contours at {multiples} times the least misfit.")
