"""Horizons on a section."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QGraphicsItem

from ...controllers.results import Results
from ...core.data.display import horizon_colour as horizon_colour
from ...core.graph.stage import Stage
from ...core.methods.horizons.stages import HORIZONS
from ..plotting.canvas import pen, text_label
from .tools import Overlay
from .view import SectionView


class HorizonsOverlay(Overlay):
    title = "Horizons"
    source = HORIZONS

    def stages(self) -> Sequence[Stage[Any]]:
        return (self.source,)

    def items(self, view: SectionView, results: Results) -> Sequence[QGraphicsItem]:
        horizons = results.value(self.source) or ()
        positions = np.arange(len(view.line))
        items: list[QGraphicsItem] = []
        for horizon in horizons:
            picked = np.flatnonzero(np.isfinite(horizon.times))
            if (
                horizon.domain is not view.link.domain
                or len(horizon.times) != len(positions)
                or not picked.size
            ):
                continue
            y = view.plot_y(positions, horizon.times)
            label = text_label(horizon.name)
            label.setPos(float(picked[0]), float(y[picked[0]]))
            line = pen(horizon_colour(horizon, horizons), 1.5)
            items += [pg.PlotCurveItem(positions, y, pen=line, connect="finite", antialias=True), label]
        return items
