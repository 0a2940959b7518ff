"""Horizons on a section."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QGraphicsItem

from ...controllers.results import Results
from ...core.data import Horizon
from ...core.workflow.graph import Stage
from ...core.workflow.stages.horizons import HORIZONS
from ..plotting.canvas import pen, text_label
from .tools import Overlay
from .view import SectionView

_COLOURS = ("#ff8c1a", "#ff4fd8", "#20d0e0", "#9be015", "#ffd21f", "#b48cff")


def horizon_colour(horizon: Horizon, horizons: Sequence[Horizon]) -> str:
    """Its own colour if it has one; a PP and a PS horizon of one name share theirs."""
    names = list(dict.fromkeys(each.name for each in horizons))
    return horizon.colour or _COLOURS[names.index(horizon.name) % len(_COLOURS)]


class HorizonsOverlay(Overlay):
    title = "Horizons"

    def stages(self) -> Sequence[Stage[Any]]:
        return (HORIZONS,)

    def items(self, view: SectionView, results: Results) -> Sequence[QGraphicsItem]:
        horizons = results.value(HORIZONS) or ()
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
