"""The QC workspace, the pin, and File > Write report."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot

from ...core.workflow.html_report import write_report
from ..quality.compare_page import ComparePage
from ..quality.reflectivity_pages import DistributionPage, IterationsPage
from ..quality.section_pages import DataFitPage, UncertaintyPage
from ..quality.warnings_panel import WarningsPanel
from ..quality.wells_page import WellsPage
from ..window.exporting import export_to
from ..window.file_prompts import ask_save_path
from ..window.workspaces import Workspace, stacked

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

AFTER = ("invert",)

_NAME = "QC"
_PAGES = (WellsPage, DataFitPage, UncertaintyPage, DistributionPage, IterationsPage, ComparePage)


class _ReportCommand(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window

    @Slot()
    def ask(self) -> None:
        ask_save_path(self._window, "Write the report", "report.html", "Web page (*.html)", self._write)

    def _write(self, path: Path) -> None:
        export_to(self._window.workbench, write_report, path)


def install(window: "MainWindow") -> None:
    for page in _PAGES:
        window.area.add_panel("quality", page(window.workbench), "Quality control")
    window.area.add_panel("warnings", WarningsPanel(window.workbench))
    window.add_workspace(Workspace(_NAME, 25, stacked((11, "quality"), (2, "warnings"))))
    for group in window.parameters.groups:
        if "Invert" in group.workspaces:
            group.workspaces = (*group.workspaces, _NAME)
    window.menus.add("File", "Write re&port…", _ReportCommand(window).ask, 41)
    window.menus.add("Edit", "&Pin the result to compare with", window.panel(ComparePage).pin, 30)
