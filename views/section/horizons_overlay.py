"""Horizons on a section."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtWidgets import QGraphicsItem

from ...controllers.results import Results
from ...core.data import Domain
from ...core.data.display import horizon_colour as horizon_colour
from ...core.data.fault import crossed
from ...core.graph.stage import Stage
from ...core.methods.background.stages import HORIZON_CHECK
from ...core.methods.faults.stages import FAULTS
from ...core.methods.horizons.stages import HORIZONS
from ..plotting.canvas import cased_curve, pen
from ..plotting.names import CurveNames
from ..plotting.theme import OUTLINE
from .tools import Overlay
from .view import SectionView


class HorizonsOverlay(Overlay):
    title = "Horizons"
    source = HORIZONS

    def stages(self) -> Sequence[Stage[Any]]:
        return (self.source, FAULTS)

    def items(self, view: SectionView, results: Results) -> Sequence[QGraphicsItem]:
        horizons = results.value(self.source) or ()
        positions = np.arange(len(view.line))
        faults = (self.domain is Domain.PP_TIME and results.value(FAULTS)) or ()
        items: list[QGraphicsItem] = []
        named = []
        for horizon in horizons:
            picked = np.flatnonzero(np.isfinite(horizon.times))
            if (
                horizon.domain is not view.link.domain
                or len(horizon.times) != len(positions)
                or not picked.size
            ):
                continue
            y = view.plot_y(positions, horizon.times)
            named.append((horizon.name, positions, y))
            line = pen(horizon_colour(horizon, horizons), 1.5)
            joined = np.isfinite(np.diff(y)) & ~crossed(faults, positions.astype(float), horizon.times)
            y = np.interp(positions, picked, y[picked])
            items += cased_curve(positions, y, line, OUTLINE, np.append(joined, False))
        return [*items, CurveNames(view.plot.box, named)]


class DisagreementOverlay(Overlay):
    """Black and white dashes where a horizon has left its reflection."""

    title = "Where horizons leave the seismic"

    def stages(self) -> Sequence[Stage[Any]]:
        return (HORIZON_CHECK,) if self.domain is Domain.PP_TIME else ()

    def items(self, view: SectionView, results: Results) -> Sequence[QGraphicsItem]:
        check = results.value(HORIZON_CHECK) if self.domain is Domain.PP_TIME else None
        if check is None or len(check.line) != len(view.line):
            return ()
        positions = np.arange(len(view.line))
        items: list[QGraphicsItem] = []
        named = []
        for each in check.agreements:
            if each.flagged.any():
                y = np.where(each.flagged, view.plot_y(positions, each.horizon.times), np.nan)
                items += cased_curve(positions, y, pen("w", 3, dashed=True), OUTLINE)
                named.append(("Off its reflection", positions, y))
        for item in items:
            item.setZValue(40)
        return [*items, CurveNames(view.plot.box, named)]
