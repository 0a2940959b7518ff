"""The Invert workspace: the five panels, and the parameters of the inversion."""

from typing import TYPE_CHECKING

from ...controllers.first_range import FirstRange
from ...core.data import SeismicKind
from ...core.methods.background.settings import BackgroundSettings
from ...core.methods.background.stages import SEISMIC_CUTOFF
from ...core.methods.inversion.elastic import COMPACTION
from ...core.methods.inversion.nu import NU_ESTIMATE
from ...core.methods.inversion.settings import ImpedanceSettings
from ...core.methods.profiles.settings import ProfileSettings
from ...core.methods.profiles.stages import PP_PROFILES, PROFILE_ANGLES
from ...core.methods.reflectivity.settings import ReflectivitySettings
from ...core.methods.reflectivity.stages import PP_STATISTICS
from ...core.project.project import Project
from ..lithology.crossplot_panel import CrossplotPanel
from ..panels.gather_panel import GatherPanel
from ..panels.log_panel import LogPanel
from ..panels.spectrum_panel import SpectrumPanel
from ..parameters.dock import ParameterDock
from ..parameters.remark import Remark
from ..parameters.specs import Estimate
from ..section.horizons_overlay import HorizonsOverlay
from ..section.wells_overlay import LogStripOverlay, TopsOverlay, WellsOverlay
from ..window.workspaces import Variant, Workspace, beside, stacked

if TYPE_CHECKING:
    from ..window.main_window import MainWindow


def _is_stack(project: Project) -> bool:
    return {source.kind for source in project.survey.seismic} == {SeismicKind.STACK}


_STACK = Variant(
    "stack",
    _is_stack,
    beside((5, stacked((7, "section"), (3, ("spectrum", "crossplot")))), (2, "logs")),
)
"""A stack has no gather, and only one attribute to crossplot."""


def install(window: "MainWindow") -> None:
    workbench, section = window.workbench, window.section
    FirstRange(workbench)
    for overlay in (WellsOverlay(), LogStripOverlay(section), HorizonsOverlay(), TopsOverlay()):
        section.add_overlay(overlay)
    window.area.add_panel("gather", GatherPanel(workbench))
    window.area.add_panel("logs", LogPanel(workbench))
    window.area.add_panel("spectrum", SpectrumPanel(workbench))
    window.area.add_panel("crossplot", CrossplotPanel(workbench))
    left, right = stacked((4, "section"), (3, ("gather", "spectrum"))), stacked((1, "logs"), (1, "crossplot"))
    window.add_workspace(Workspace("Invert", 20, beside((2, left), (1, right)), "ri", (_STACK,)))
    _link_estimates(window.parameters)
    angles = Remark(workbench.live, Estimate(PROFILE_ANGLES, "{} at the window's mean velocity".format))
    window.parameters.put_under(ProfileSettings, ray_parameters=angles)


def _link_estimates(dock: ParameterDock) -> None:
    dock.link(ImpedanceSettings, nu=Estimate(NU_ESTIMATE, lambda estimate: estimate.window.nu))
    dock.link(
        ReflectivitySettings,
        cauchy_scale=Estimate(PP_STATISTICS, lambda statistics: statistics.cauchy_scale),
        prewhitening=Estimate(PP_STATISTICS, lambda statistics: statistics.prewhitening),
    )
    dock.link(
        ProfileSettings,
        ray_parameters=Estimate(
            PP_PROFILES, lambda profiles: tuple(each.ray_parameter for each in profiles.profiles)
        ),
    )
    dock.link(
        BackgroundSettings,
        cutoff=Estimate(SEISMIC_CUTOFF, float),
        compaction=Estimate(COMPACTION, lambda share: share),
    )
