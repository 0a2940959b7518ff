"""The Classify workspace, and the crossplot's links to the section and the logs."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot

from ...core.methods.lithology.crossplot import write_points
from ..lithology.crossplot_panel import CrossplotPanel
from ..lithology.overlays import BrushOverlay, BrushTool, HighlightOverlay, WellFaciesOverlay
from ..lithology.parameters import add_groups
from ..lithology.separation_panels import ComparisonPanel, ConfusionPanel, SeparationPanel
from ..lithology.strip_panel import StripPanel
from ..lithology.study_panels import BestPPanel, NuPanel
from ..panels.log_panel import LogPanel
from ..window.exporting import add_export
from ..window.workspaces import Workspace, beside, stacked

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

AFTER = ("invert",)

_NAME = "Classify"
_WITH_SEISMIC = Workspace(
    _NAME,
    40,
    beside((11, stacked((1, "section"), (1, "lithology"))), (9, stacked((6, "crossplot"), (5, "logs")))),
    "facies",
)
_LOGS_ONLY = Workspace(
    _NAME, 40, beside((2, stacked((1, "crossplot"), (1, "lithology"))), (1, "logs")), "facies"
)


class _Classify(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._crossplot = window, window.panel(CrossplotPanel)
        self._labels, self._incidence = add_groups(window.parameters, window.panel(LogPanel))
        self._unlabelled = False
        self._brush = window.section.add_tool(BrushTool(window.workbench))
        window.area.workspace_changed.connect(self._enter)
        window.workbench.document.changed.connect(self._suit_the_survey)
        window.workbench.document.changed.connect(self._offer_labelling)
        window.workbench.document.opened.connect(self._start_with_the_logs)
        export = add_export(window, "File/Export", "Crossplot points…", 50, "crossplot.csv", write_points)
        self._crossplot.menu.addAction(export)

    @property
    def _logs_only(self) -> bool:
        survey = self._window.workbench.project.survey
        return bool(survey.wells) and not survey.seismic

    @Slot(str)
    def _enter(self, name: str) -> None:
        self._brush.setVisible(name in ("Invert", _NAME))
        self._crossplot.contours.setChecked(name == _NAME)
        self._crossplot.line.setChecked(name == _NAME)

    @Slot()
    def _suit_the_survey(self) -> None:
        """Without seismic, the section's room goes to the crossplot."""
        area, workspace = self._window.area, _LOGS_ONLY if self._logs_only else _WITH_SEISMIC
        if area.workspaces[_NAME] is not workspace:
            self._window.add_workspace(workspace)
            self._incidence.unfold(self._logs_only)
            area.layouts.pop(_NAME, None)
            if area.workspace == _NAME:
                area.reset_layout()

    @Slot()
    def _offer_labelling(self) -> None:
        """Where the wells bring no facies, making some is the first step here."""
        wells = self._window.workbench.project.survey.wells
        unlabelled = bool(wells) and not any(well.facies for well in wells)
        if unlabelled != self._unlabelled:
            self._unlabelled = unlabelled
            self._labels.unfold(unlabelled)

    @Slot()
    def _start_with_the_logs(self) -> None:
        self._suit_the_survey()
        if self._logs_only:
            self._window.show_workspace(_NAME)


def install(window: "MainWindow") -> None:
    workbench = window.workbench
    for overlay in (HighlightOverlay(), WellFaciesOverlay(), BrushOverlay(workbench)):
        window.section.add_overlay(overlay)
    for panel in (ConfusionPanel, SeparationPanel, ComparisonPanel, BestPPanel, NuPanel, StripPanel):
        window.area.add_panel("lithology", panel(workbench), "Lithology")
    window.add_workspace(_WITH_SEISMIC)
    _Classify(window)
