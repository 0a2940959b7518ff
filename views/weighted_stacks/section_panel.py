"""The workspace's own section, which follows the chosen horizon and has horizons in depth too."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.graph.stage import Stage
from ...core.methods.weighted_stacks.stages import DEPTH_HORIZONS, STACKS_FLATTENING
from ..section.horizons_overlay import HorizonsOverlay
from ..section.panel import SectionPanel
from ..section.wells_overlay import LogStripOverlay, TopsOverlay, WellsOverlay


class DepthHorizonsOverlay(HorizonsOverlay):
    title = "Horizons in depth"
    source = DEPTH_HORIZONS


class StackSectionPanel(SectionPanel):
    title = "Weighted stack"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench, "stack_contrasts")
        overlays = (WellsOverlay(), LogStripOverlay(self), HorizonsOverlay(), DepthHorizonsOverlay())
        for overlay in (*overlays, TopsOverlay()):
            self.add_overlay(overlay)

    def required(self) -> Sequence[Stage[Any]]:
        return (*super().required(), STACKS_FLATTENING)

    def draw(self, results: Results) -> None:
        sections = self.layer.sections(results.value(self.layer.stage))
        flattening = (
            (results.value(STACKS_FLATTENING) or {}).get(sections[0].axis.domain) if sections else None
        )
        shifts, before = flattening and flattening.shifts, self.view.flattening
        self.view.flattening = shifts
        super().draw(results)
        if not np.array_equal(np.asarray(shifts), np.asarray(before)):
            self.overlays.redraw()
