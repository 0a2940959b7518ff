"""A second section, so that facies can be seen beside the impedance that they come from."""

from ...controllers.workbench import Workbench
from ..lithology.overlays import WellFaciesOverlay
from ..section.horizons_overlay import HorizonsOverlay
from ..section.panel import SectionPanel
from ..section.wells_overlay import WellsOverlay


class FaciesPanel(SectionPanel):
    title = "Facies"
    urgency = 1

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench, "facies")
        for overlay in (WellsOverlay(), HorizonsOverlay(), WellFaciesOverlay()):
            self.add_overlay(overlay)
