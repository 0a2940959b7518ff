"""Stochastic facies models, as pages of the Reservoir workspace."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, Slot

from ..bodies.controls import BodyControls
from ..bodies.panels import PlanPanel, ProportionsPanel, SearchPanel
from ..bodies.parameters import SIMULATION, STYLE, FaciesChoice, zone_parameters
from ..bodies.section_panel import BodySectionPanel
from ..panels.panel import Panel
from ..parameters.dock import Group

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

AFTER = ("reservoir",)

_WORKSPACES = ("Reservoir",)


class _Pages(QObject):
    """The section's page brings its method's other pages to the front, and unfolds only its parameters."""

    def __init__(self, window: "MainWindow", panels: dict[str, Panel], groups: Sequence[Group]) -> None:
        super().__init__(window)
        self._docks, self._panels, self._groups = window.area.docks, panels, groups
        own = (group for group in window.parameters.groups if group.workspaces == _WORKSPACES)
        self._others = [group for group in own if group.heading.arrowType() == Qt.ArrowType.DownArrow]
        self._docks["reservoir"].pages.currentChanged.connect(self._turn)

    @Slot()
    def _turn(self) -> None:
        shown = self._docks["reservoir"].pages.currentWidget() is self._panels["reservoir"]
        for name, panel in self._panels.items():
            dock = self._docks[name]
            dock.pages.setCurrentWidget(panel if shown else dock.panels[0])
        for group in self._groups:
            group.unfold(shown)
        for group in self._others:
            group.unfold(not shown)


def install(window: "MainWindow") -> None:
    workbench, add = window.workbench, window.parameters.add_group
    panels: dict[str, Panel] = {
        "reservoir": BodySectionPanel(workbench),
        "net_pay": PlanPanel(workbench),
        "target_rocks": ProportionsPanel(workbench),
        "reservoir_qc": SearchPanel(workbench),
    }
    for dock, panel in panels.items():
        window.area.add_panel(dock, panel)
    facies = FaciesChoice(workbench)
    groups = (
        add("Stochastic facies", (BodyControls(workbench), *SIMULATION), _WORKSPACES, 20, folded=True),
        add("Zone of the bodies", zone_parameters(), _WORKSPACES, 21, folded=True),
        add("Bodies", (facies, *facies.controls, *STYLE), _WORKSPACES, 22, folded=True),
    )
    _Pages(window, panels, groups)
