"""The target on the seismic, and its inverted layers once there are any."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Slot
from PySide6.QtWidgets import QGraphicsItem

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Domain
from ...core.graph.stage import Stage
from ...core.methods.target.settings import SavedTarget
from ...core.methods.target.stages import TARGET, TARGET_PLACEMENT
from ..plotting.canvas import pen
from ..plotting.names import CurveNames
from ..plotting.theme import GREEN
from ..section.horizons_overlay import HorizonsOverlay
from ..section.panel import SectionPanel
from ..section.tools import Overlay
from ..section.view import SectionView
from ..section.wells_overlay import WellsOverlay

_SEISMIC, _LAYERS = "pp_stack", "target"


class TargetOverlay(Overlay):
    title = "Target"

    def stages(self) -> Sequence[Stage[Any]]:
        return (TARGET_PLACEMENT,)

    def items(self, view: SectionView, results: Results) -> Sequence[QGraphicsItem]:
        placement, positions = results.value(TARGET_PLACEMENT), np.arange(len(view.line))
        if (
            placement is None
            or view.link.domain is not Domain.PP_TIME
            or len(placement.tops) != len(positions)
        ):
            return ()
        top, base = (view.plot_y(positions, times) for times in (placement.tops, placement.bases))
        line = pen(GREEN, 1.5, dashed=True)
        label = CurveNames(view.plot.box, [("Target", positions, base), ("", positions, top)])
        return [*(pg.PlotCurveItem(positions, y, pen=line, connect="finite") for y in (top, base)), label]


class TargetSectionPanel(SectionPanel):
    """It turns to the layers when a run's results arrive, and back to the seismic when they are undone."""

    title = "Target"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench, _SEISMIC)
        self._saved = SavedTarget()
        for overlay in (WellsOverlay(), HorizonsOverlay(), TargetOverlay()):
            self.add_overlay(overlay)
        workbench.document.changed.connect(self._follow_results)

    @Slot()
    def _follow_results(self) -> None:
        saved = self.workbench.project.get(SavedTarget)
        if saved != self._saved:
            self._saved = saved
            self.show_layer(_LAYERS if saved.values else _SEISMIC)

    def draw(self, results: Results) -> None:
        super().draw(results)
        if self.layer.stage is TARGET and self.is_new(TARGET):
            self._zoom_to_fit()
