"""Stochastic facies models, as pages of the Reservoir workspace."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot

from ...core.methods.bodies.settings import SIMULATION_GROUP, ZONE_GROUP, BodySettings
from ...core.methods.bodies.zone import BODY_ZONE, HORIZON_NAMES
from ..bodies.controls import BodyControls
from ..bodies.panels import PlanPanel, ProportionsPanel, SearchPanel
from ..bodies.parameters import FaciesChoice
from ..bodies.section_panel import BodySectionPanel
from ..panels.panel import Panel
from ..parameters.dock import Group
from ..parameters.specs import Estimate

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

AFTER = ("reservoir",)

_WORKSPACES = ("Reservoir",)


class _Pages(QObject):
    """The section's page brings its method's other pages to the front, and unfolds only its parameters."""

    def __init__(self, window: "MainWindow", panels: dict[str, Panel], groups: Sequence[Group]) -> None:
        super().__init__(window)
        self._docks, self._panels, self._groups = window.area.docks, panels, groups
        self._dock = window.parameters
        self._docks["reservoir"].pages.currentChanged.connect(self._turn)

    @Slot()
    def _turn(self) -> None:
        shown = self._docks["reservoir"].pages.currentWidget() is self._panels["reservoir"]
        for name, panel in self._panels.items():
            dock = self._docks[name]
            dock.pages.setCurrentWidget(panel if shown else dock.panels[0])
        for group in self._dock.groups:
            if group in self._groups:
                group.unfold(shown)
            elif group.declared.workspaces == _WORKSPACES and not group.declared.folded:
                group.unfold(not shown)


def install(window: "MainWindow") -> None:
    workbench, parameters = window.workbench, window.parameters
    panels: dict[str, Panel] = {
        "reservoir": BodySectionPanel(workbench),
        "net_pay": PlanPanel(workbench),
        "target_rocks": ProportionsPanel(workbench),
        "reservoir_qc": SearchPanel(workbench),
    }
    for dock, panel in panels.items():
        window.area.add_panel(dock, panel)
    horizons = Estimate(HORIZON_NAMES, tuple)
    parameters.link(
        BodySettings, top=horizons, base=horizons, background=Estimate(BODY_ZONE, lambda site: site.names)
    )
    groups = (
        parameters.add_group(SIMULATION_GROUP, BodyControls(workbench)),
        parameters.add_group(ZONE_GROUP),
        FaciesChoice(workbench, parameters).group,
    )
    _Pages(window, panels, groups)
