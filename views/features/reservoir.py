"""The Reservoir workspace: target waveform inversion and net pay."""

from functools import partial
from typing import TYPE_CHECKING

from ...controllers.long_runner import LongRunner
from ...core.data.units import MILLISECOND, PERCENT
from ...core.methods.target.exports import write_target_table
from ...core.methods.target.settings import MOST_LAYERS, PaySettings, TargetSettings
from ...core.methods.target.stages import TARGET_PLACEMENT, TARGET_SOLUTION
from ..parameters.specs import Count, Estimate, Number, Switch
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
_EXTENT = (
    Number(
        TargetSettings,
        "top_offset",
        "Top offset (ms)",
        "From the top horizon down to the target. Start in shale: the rock above is held as in the well.",
        -200,
        200,
        estimate=Estimate(TARGET_PLACEMENT, lambda placement: placement.top_offset),
        unit=MILLISECOND,
    ),
    Number(
        TargetSettings,
        "base_offset",
        "Base offset (ms)",
        "From the base horizon, or from the top one if there is none. End in shale. A longer target needs "
        "more layers.",
        -100,
        300,
        estimate=Estimate(TARGET_PLACEMENT, lambda placement: placement.base_offset),
        unit=MILLISECOND,
    ),
    Count(
        TargetSettings,
        "layers",
        "Layers",
        "The well is blocked into this many. More fit the data better, but are slower and less determined.",
        1,
        MOST_LAYERS,
    ),
)
_PAY = (
    Number(
        PaySettings,
        "least_gas_fraction",
        "Gas cut-off",
        "A layer with a smaller gas fraction is not pay. A higher cut-off rejects noise, and thin pay too.",
        0,
        1,
    ),
    Switch(
        PaySettings, "calibrate", "Calibrate at the well", "Scale net pay so that it is right at the well."
    ),
    Number(
        PaySettings,
        "well_pay",
        "Pay in the well (m)",
        "By default the vertical thickness of the facies with gas in their name, within the target.",
        0,
        100,
        estimate=Estimate(TARGET_PLACEMENT, lambda placement: placement.logged_pay or 0.0),
    ),
)
_INVERSION = (
    Number(
        TargetSettings,
        "damping",
        "Damping",
        "At 1 the noise is twice the misfit of the tie. More stays nearer the layers of the well.",
        0.03,
        30,
        logarithmic=True,
    ),
    Number(
        TargetSettings,
        "thickness_spread",
        "Thickness spread (%)",
        "How far a layer's thickness is expected to stray from that in the well.",
        5,
        150,
        unit=PERCENT,
    ),
    Switch(
        TargetSettings,
        "strip",
        "Strip the overburden",
        "Subtract what the well's rock above and below reflects into the target's window.",
    ),
    *(
        Number(
            TargetSettings, field, label, "The layers' quality factor: lower absorbs more.", 10, 1000, True
        )
        for field, label in (("p_quality", "Q of P waves"), ("s_quality", "Q of S waves"))
    ),
    Number(
        TargetSettings,
        "residual_decibels",
        "Stop at (dB)",
        "Stop when the residual's power is this far below the data's. Going further fits more noise.",
        6,
        60,
    ),
    Count(TargetSettings, "iterations", "Most iterations", "On all the data, from each start.", 1, 100),
)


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
    window.add_workspace(Workspace(_NAME, 50, beside((3, left), (2, right))))
    controls = TargetControls(workbench, LongRunner(workbench, "Invert the target", TARGET_SOLUTION))
    parameters.add_group("Target", (controls, *_EXTENT), (_NAME,), 10)
    parameters.add_group("Net pay", _PAY, (_NAME,), 11)
    parameters.add_group("Waveform inversion", _INVERSION, (_NAME,), 12, folded=True)
    for text, table in (("&Net pay as CSV…", "net_pay"), ("Target &layers as CSV…", "target_layers")):
        add_export(window, "File/Export", text, 61, f"{table}.csv", partial(write_target_table, table))
