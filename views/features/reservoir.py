"""The Reservoir workspace: target waveform inversion and net pay."""

from functools import partial
from typing import TYPE_CHECKING

from ...controllers.long_runner import LongRunner
from ...core.methods.target.exports import write_target_table
from ...core.methods.target.settings import TARGET_GROUP, PaySettings, TargetSettings
from ...core.methods.target.stages import TARGET_PLACEMENT, TARGET_SOLUTION
from ..parameters.specs import Estimate
from ..reservoir.controls import TargetControls
from ..reservoir.misfit_panel import MisfitPanel
from ..reservoir.pay_panel import PayPanel
from ..reservoir.position_panels import GathersPanel, LayersPanel, TrendsPanel
from ..reservoir.section_panel import TargetSectionPanel
from ..window.exporting import add_export
from ..window.workspaces import Workspace, beside, stacked

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

_NAME = "Reservoir"


def install(window: "MainWindow") -> None:
    workbench, area, parameters = window.workbench, window.area, window.parameters
    section = TargetSectionPanel(workbench)
    area.add_panel("reservoir", section, _NAME)
    area.add_panel("net_pay", PayPanel(workbench, section.view))
    area.add_panel("reservoir_qc", GathersPanel(workbench), "Fit to the data")
    area.add_panel("reservoir_qc", MisfitPanel(workbench))
    area.add_panel("target_rocks", TrendsPanel(workbench), "Rocks")
    area.add_panel("target_rocks", LayersPanel(workbench))
    left, right = stacked((3, "reservoir"), (2, "net_pay")), stacked((1, "reservoir_qc"), (1, "target_rocks"))
    window.add_workspace(Workspace(_NAME, 50, beside((3, left), (2, right)), zooms_alone=True))
    controls = TargetControls(workbench, LongRunner(workbench, "Invert the target", TARGET_SOLUTION))
    parameters.link(
        TargetSettings,
        top_offset=Estimate(TARGET_PLACEMENT, lambda placement: placement.top_offset),
        base_offset=Estimate(TARGET_PLACEMENT, lambda placement: placement.base_offset),
    )
    parameters.link(
        PaySettings, well_pay=Estimate(TARGET_PLACEMENT, lambda placement: placement.logged_pay or 0.0)
    )
    parameters.add_group(TARGET_GROUP, controls)
    for text, table in (("&Net pay as CSV…", "net_pay"), ("Target &layers as CSV…", "target_layers")):
        add_export(window, "File/Export", text, 61, f"{table}.csv", partial(write_target_table, table))
