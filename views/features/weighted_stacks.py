"""The Stacks workspace: weighted-stack inversion of PP, PS or both, to compare with the main result."""

import math
from typing import TYPE_CHECKING

from ...core.data import Domain
from ...core.data.units import MILLISECOND
from ...core.methods.horizons.stages import HORIZONS
from ...core.methods.weighted_stacks.settings import MOST_STACKS, WeightedStackSettings
from ...core.methods.weighted_stacks.stages import Method
from ..parameters.specs import Choice, Count, Estimate, Named, Number, Switch
from ..weighted_stacks.amplitude_panel import AmplitudePanel
from ..weighted_stacks.section_panel import StackSectionPanel
from ..weighted_stacks.weights_panel import WeightsPanel
from ..weighted_stacks.wells_panel import StackWellsPanel
from ..window.workspaces import Workspace, beside, stacked

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

_NAME = "Stacks"
_STACKS = (
    Choice(
        WeightedStackSettings,
        "method",
        "Method",
        "PP alone measures ΔI/I well and ΔJ/J poorly, and PS alone the reverse. Joint needs PS seismic.",
        {"All the data": None, **{method.title: method for method in Method}},
    ),
    Count(
        WeightedStackSettings,
        "stacks",
        "Limited-offset stacks",
        "Each overlaps half of the next. More stacks follow the change with offset more closely.",
        2,
        MOST_STACKS,
    ),
    Number(
        WeightedStackSettings,
        "largest_angle",
        "Maximum angle (°)",
        "Samples whose P wave arrives more steeply are left out. Wide angles measure shear contrasts, but "
        "the linear equations fail towards the critical angle.",
        15,
        60,
        unit=math.radians(1),
    ),
    Switch(
        WeightedStackSettings,
        "restore_amplitudes",
        "Restore amplitude with offset",
        "Scale each stack to the wells' synthetics, which undoes trace equalisation. Switch off if the "
        "gathers are true in amplitude and the S logs are doubtful.",
    ),
)
_ALIGNMENT = (
    Named(
        WeightedStackSettings,
        "horizon",
        "Flatten on",
        "Show, and write, the results flattened on this horizon.",
        Estimate(HORIZONS, lambda every: tuple(each.name for each in every if each.domain is Domain.PP_TIME)),
        "No horizon",
    ),
    Switch(
        WeightedStackSettings,
        "hang_ps",
        "Hang PS from that horizon",
        "Make the horizon's PP and PS picks meet, and go on from them with the background's Vp/Vs, in place "
        "of the registration. It is best near the horizon.",
        needs_ps=True,
    ),
    Number(
        WeightedStackSettings,
        "ps_shift",
        "PS shift (ms)",
        "Moves the PS data down, in PP time. The right shift gives the best match of ΔJ/J at the wells.",
        -30,
        30,
        unit=MILLISECOND,
        needs_ps=True,
    ),
)
_WEIGHTS = (
    Number(
        WeightedStackSettings,
        "prewhitening",
        "η  pre-whitening",
        "The share of the wavelet's peak power at which the common band is halved. A smaller η widens the "
        "band and lets noise in.",
        0.0003,
        0.3,
        logarithmic=True,
    ),
    Number(
        WeightedStackSettings,
        "ps_weight",
        "PS weight",
        "At 1 each mode counts as its misfit at the wells deserves. Lower it where PS is badly registered.",
        0.03,
        30,
        logarithmic=True,
        needs_ps=True,
    ),
    Number(
        WeightedStackSettings,
        "damping",
        "Damping",
        "0 is plain least squares. At 1 the contrasts are held to their size in the wells: quieter, but "
        "biased towards zero.",
        0,
        2,
    ),
    Number(
        WeightedStackSettings,
        "density_share",
        "Density share of ΔI/I",
        "The part of the P impedance contrast that is density. Gardner's relation gives 0.2.",
        0,
        0.6,
    ),
)
_OUTPUT = (
    Switch(WeightedStackSettings, "write", "Write in a run", "A run also writes these sections as SEG-Y."),
    Switch(
        WeightedStackSettings, "write_depth", "Write in depth", "A run writes them in depth, not in time."
    ),
)


def install(window: "MainWindow") -> None:
    workbench, area, parameters = window.workbench, window.area, window.parameters
    area.add_panel("stack_section", StackSectionPanel(workbench))
    area.add_panel("stack_weights", WeightsPanel(workbench))
    area.add_panel("stack_amplitudes", AmplitudePanel(workbench))
    area.add_panel("stack_wells", StackWellsPanel(workbench))
    left = stacked((3, "stack_section"), (2, beside((1, "stack_weights"), (1, "stack_amplitudes"))))
    window.add_workspace(Workspace(_NAME, 35, beside((2, left), (1, "stack_wells"))))
    parameters.add_group("Weighted stacks", _STACKS, (_NAME,), 10)
    parameters.add_group("Horizon and PS shift", _ALIGNMENT, (_NAME,), 20)
    parameters.add_group("Band and weights", _WEIGHTS, (_NAME,), 30)
    parameters.add_group("Output", _OUTPUT, (_NAME,), 40, folded=True)
