"""The Stacks workspace: weighted-stack inversion of PP, PS or both, to compare with the main result."""

from typing import TYPE_CHECKING

from ...core.data import Domain
from ...core.methods.horizons.stages import HORIZONS
from ...core.methods.weighted_stacks.settings import WeightedStackSettings
from ..parameters.specs import Estimate
from ..weighted_stacks.amplitude_panel import AmplitudePanel
from ..weighted_stacks.section_panel import StackSectionPanel
from ..weighted_stacks.weights_panel import WeightsPanel
from ..weighted_stacks.wells_panel import StackWellsPanel
from ..window.workspaces import Workspace, beside, stacked

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

_NAME = "Stacks"


def install(window: "MainWindow") -> None:
    workbench, area, parameters = window.workbench, window.area, window.parameters
    area.add_panel("stack_section", StackSectionPanel(workbench))
    area.add_panel("stack_weights", WeightsPanel(workbench))
    area.add_panel("stack_amplitudes", AmplitudePanel(workbench))
    area.add_panel("stack_wells", StackWellsPanel(workbench))
    left = stacked((3, "stack_section"), (2, beside((1, "stack_weights"), (1, "stack_amplitudes"))))
    window.add_workspace(Workspace(_NAME, 35, beside((2, left), (1, "stack_wells"))))
    names = Estimate(
        HORIZONS, lambda every: tuple(each.name for each in every if each.domain is Domain.PP_TIME)
    )
    parameters.link(WeightedStackSettings, horizon=names)
