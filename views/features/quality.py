"""The QC workspace, the pin, and File > Write report."""

from typing import TYPE_CHECKING

from ...core.runs.html_report import write_report
from ..quality.compare_page import ComparePage
from ..quality.reflectivity_pages import DistributionPage, IterationsPage
from ..quality.section_pages import DataFitPage, UncertaintyPage
from ..quality.warnings_panel import WarningsPanel
from ..quality.wells_page import WellsPage
from ..window.exporting import add_export
from ..window.workspaces import Workspace, stacked

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

AFTER = ("invert",)

_NAME = "QC"
_PAGES = (WellsPage, DataFitPage, UncertaintyPage, DistributionPage, IterationsPage, ComparePage)


def install(window: "MainWindow") -> None:
    for page in _PAGES:
        window.area.add_panel("quality", page(window.workbench), "Quality control")
    window.area.add_panel("warnings", WarningsPanel(window.workbench))
    window.add_workspace(Workspace(_NAME, 25, stacked((11, "quality"), (2, "warnings"))))
    add_export(window, "File", "Write re&port…", 41, "report.html", write_report)
    window.menus.add("Edit", "&Pin the result to compare with", window.panel(ComparePage).pin, 30)
