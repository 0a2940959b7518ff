"""The Classify workspace, and the crossplot's links to the section and the logs."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot

from ...core.methods.lithology.crossplot import write_points
from ...core.methods.lithology.crossplot_settings import SelectionSettings
from ...core.parameters import DockGroup
from ...core.project.project import Project
from ..lithology.confusion_panel import ConfusionPanel
from ..lithology.crossplot_panel import CrossplotPanel
from ..lithology.overlays import BrushOverlay, BrushTool, HighlightOverlay, WellFaciesOverlay
from ..lithology.parameters import add_groups
from ..lithology.polygon_list import PolygonList
from ..lithology.predicted_log_panel import PredictedLogPanel
from ..lithology.separation_panels import ComparisonPanel, SeparationPanel
from ..lithology.strip_panel import StripPanel
from ..lithology.study_panels import BestPPanel, NuPanel
from ..panels.log_panel import LogPanel
from ..rock_physics.controls import ScenarioList
from ..rock_physics.panel import ScenarioPanel
from ..window.exporting import add_export
from ..window.workspaces import Variant, Workspace, beside, stacked

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

AFTER = ("invert",)

_NAME = "Classify"
_POLYGONS = DockGroup("Polygons", (_NAME,), 13, folded=True)
_PAGES = (
    ConfusionPanel,
    SeparationPanel,
    ScenarioPanel,
    PredictedLogPanel,
    ComparisonPanel,
    BestPPanel,
    NuPanel,
    StripPanel,
)


def _has_logs_only(project: Project) -> bool:
    return bool(project.survey.wells) and not project.survey.seismic


_WORKSPACE = Workspace(
    _NAME,
    40,
    beside((13, stacked((4, "section"), (3, "lithology"))), (7, stacked((6, "crossplot"), (5, "logs")))),
    "facies",
    (
        Variant(
            "logs only", _has_logs_only, beside((2, stacked((1, "crossplot"), (1, "lithology"))), (1, "logs"))
        ),
    ),
)


class _Classify(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._crossplot = window, window.panel(CrossplotPanel)
        self._labels, self._incidence = add_groups(window.parameters, window.panel(LogPanel))
        self._scenarios = ScenarioList(window.workbench, window.parameters)
        self._polygons = window.parameters.add_group(_POLYGONS, PolygonList(window.workbench))
        self._unlabelled = self._drawn = self._logs_only = False
        window.panel(ScenarioPanel).opened.connect(self._offer_scenarios)
        window.panel(PredictedLogPanel).section_wanted.connect(self._show_predicted_log)
        window.workbench.document.changed.connect(self._list_polygons)
        self._brush = window.section.add_tool(BrushTool(window.workbench))
        window.area.workspace_changed.connect(self._enter)
        window.workbench.document.changed.connect(self._offer_incidence)
        window.workbench.document.changed.connect(self._offer_labelling)
        window.workbench.document.opened.connect(self._start_with_the_logs)
        export = add_export(window, "File/Export", "Crossplot points…", 50, "crossplot.csv", write_points)
        self._crossplot.menu.addAction(export)

    @Slot(str)
    def _enter(self, name: str) -> None:
        self._brush.setVisible(name in ("Invert", _NAME))
        self._crossplot.contours.setChecked(name == _NAME)
        self._crossplot.line.setChecked(name == _NAME)

    @Slot()
    def _offer_incidence(self) -> None:
        """Without seismic, the ray parameter is the interpreter's to choose."""
        if _has_logs_only(self._window.workbench.project) != self._logs_only:
            self._logs_only = not self._logs_only
            self._incidence.unfold(self._logs_only)

    @Slot()
    def _offer_labelling(self) -> None:
        """Where the wells bring no facies, making some is the first step here."""
        wells = self._window.workbench.project.survey.wells
        unlabelled = bool(wells) and not any(well.facies for well in wells)
        if unlabelled != self._unlabelled:
            self._unlabelled = unlabelled
            self._labels.unfold(unlabelled)

    @Slot()
    def _list_polygons(self) -> None:
        drawn = bool(self._window.workbench.project.get(SelectionSettings).polygons)
        if drawn != self._drawn:
            self._drawn = drawn
            self._polygons.unfold(drawn)

    @Slot()
    def _offer_scenarios(self) -> None:
        self._scenarios.group.unfold(True)

    @Slot()
    def _show_predicted_log(self) -> None:
        self._window.section.show_layer("predicted_log")

    @Slot()
    def _start_with_the_logs(self) -> None:
        if _has_logs_only(self._window.workbench.project):
            self._window.show_workspace(_NAME)


def install(window: "MainWindow") -> None:
    workbench = window.workbench
    for overlay in (HighlightOverlay(), WellFaciesOverlay(), BrushOverlay(workbench)):
        window.section.add_overlay(overlay)
    for panel in _PAGES:
        window.area.add_panel("lithology", panel(workbench), "Lithology")
    window.add_workspace(_WORKSPACE)
    _Classify(window)
