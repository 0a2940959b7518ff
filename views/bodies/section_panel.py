"""Realisations and probabilities as a section."""

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ..lithology.overlays import WellFaciesOverlay
from ..section.horizons_overlay import HorizonsOverlay
from ..section.panel import SectionPanel
from ..section.wells_overlay import WellsOverlay


class BodySectionPanel(SectionPanel):
    """It zooms to the zone whenever that is new."""

    title = "Stochastic facies"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench, "body_realisation")
        for overlay in (WellsOverlay(), HorizonsOverlay(), WellFaciesOverlay()):
            self.add_overlay(overlay)

    def draw(self, results: Results) -> None:
        super().draw(results)
        section = self.view.section
        if self.layer.key.startswith("body_") and section is not None and self.is_new(section.axis):
            self._zoom_to_fit()
