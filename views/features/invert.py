"""The Invert workspace: the five panels, and the parameters of the inversion."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot

from ...controllers.first_range import FirstRange
from ...core.data import SeismicKind
from ...core.data.units import MILLISECOND, SECOND_PER_KILOMETRE
from ...core.methods.background.settings import CUTOFF_RANGE, BackgroundSettings
from ...core.methods.background.stages import SEISMIC_CUTOFF
from ...core.methods.inversion.elastic import COMPACTION
from ...core.methods.inversion.nu import NU_ESTIMATE
from ...core.methods.inversion.settings import ElasticSettings, ImpedanceSettings
from ...core.methods.profiles.settings import ProfileSettings
from ...core.methods.profiles.stages import PP_PROFILES, WINDOW
from ...core.methods.reflectivity.settings import MOST_ITERATIONS, ReflectivitySettings
from ...core.methods.reflectivity.stages import PP_STATISTICS
from ..lithology.crossplot_panel import CrossplotPanel
from ..panels.gather_panel import GatherPanel
from ..panels.log_panel import LogPanel
from ..panels.spectrum_panel import SpectrumPanel
from ..parameters.specs import Count, Estimate, Number, NumberList, Switch
from ..section.horizons_overlay import HorizonsOverlay
from ..section.wells_overlay import LogStripOverlay, TopsOverlay, WellsOverlay
from ..window.workspaces import Workspace, beside, stacked

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

NU = Number(
    ImpedanceSettings,
    "nu",
    "ν  density against Vs",
    "How density changes with S velocity, (Δρ/ρ)/(ΔVs/Vs). A larger ν gives shear contrasts more weight in "
    "ray impedance at large p, and sets how density follows Vs in the joint inversion. Estimated by "
    "regression on the wells in the window.",
    -0.5,
    1.0,
    estimate=Estimate(NU_ESTIMATE, lambda estimate: estimate.window.nu),
)
LAMBDA = Number(
    ReflectivitySettings,
    "cauchy_scale",
    "λ  Cauchy scale",
    "The size of a typical reflection coefficient. A smaller λ gives a blockier, quieter result and loses "
    "weak reflectors; a larger one keeps them, and more noise. Estimated from the wells at the seismic's "
    "sampling.",
    0.001,
    0.2,
    logarithmic=True,
    estimate=Estimate(PP_STATISTICS, lambda statistics: statistics.cauchy_scale),
)
PREWHITENING = Number(
    ReflectivitySettings,
    "prewhitening",
    "η  pre-whitening",
    "Noise power over signal power. A larger η trusts the seismic less: a smoother result, nearer the "
    "background. A smaller one widens the band and lets noise in. Estimated from the misfit at the wells.",
    0.002,
    20,
    logarithmic=True,
    estimate=Estimate(PP_STATISTICS, lambda statistics: statistics.prewhitening),
)
ELASTIC_PRIOR = Number(
    ElasticSettings,
    "prior_weight",
    "η  elastic prior",
    "The weight of the wells' covariance in Ip, Is and density. At 1 it counts as measured. A larger η holds "
    "them nearer the background and the wells' trend; a smaller one follows the amplitudes, and their noise.",
    0.1,
    10,
    logarithmic=True,
)

_METHOD = (
    Count(
        ReflectivitySettings,
        "iterations",
        "Cauchy iterations",
        "0 is least squares. Each iteration sharpens strong reflectors and erases more weak ones.",
        0,
        MOST_ITERATIONS,
    ),
    Switch(
        ReflectivitySettings,
        "merge_spectra",
        "Merge with least squares",
        "Take the seismic band from least squares, which keeps weak reflectors, and the rest from the "
        "Cauchy result.",
    ),
    Switch(
        ElasticSettings,
        "two_parameters",
        "Tie density to Ip and Is",
        "Solve for two parameters, which is all that ordinary offsets resolve. Switch off to free Vp, Vs "
        "and density.",
    ),
)
_DATA = (
    NumberList(
        ProfileSettings,
        "window",
        "Window (ms)",
        "First and last PP time to invert. Left empty, it is where the wells have logs.",
        MILLISECOND,
        count=2,
        estimate=Estimate(WINDOW, lambda window: window),
    ),
    NumberList(
        ProfileSettings,
        "ray_parameters",
        "Ray parameters (s/km)",
        "One profile for each. Large p sees shear contrasts, and has less fold. Left empty, three share the "
        "traces equally.",
        SECOND_PER_KILOMETRE,
        estimate=Estimate(
            PP_PROFILES, lambda profiles: tuple(each.ray_parameter for each in profiles.profiles)
        ),
    ),
)
_BACKGROUND = (
    Number(
        BackgroundSettings,
        "cutoff",
        "Cut-off (Hz)",
        "The wells give what lies below this frequency, and the seismic what lies above. A higher cut-off "
        "puts more of the wells into the result, also where they do not apply.",
        *CUTOFF_RANGE,
        logarithmic=True,
        estimate=Estimate(SEISMIC_CUTOFF, float),
    ),
    Number(
        BackgroundSettings,
        "compaction",
        "Compaction share",
        "The share of the logs' trend that depends on burial and stays at its time. The rest follows the "
        "beds. Left to its estimate it is a half, which the joint method corrects from PS travel times.",
        0,
        1,
        estimate=Estimate(COMPACTION, lambda share: share),
    ),
    Switch(
        BackgroundSettings,
        "use_horizons",
        "Follow the horizons",
        "Switch off to follow the seismic's dip alone.",
    ),
)


class _SpectrumForStacks(QObject):
    """The gather and the spectrum share a place, and a stack has no gather to show there."""

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._stacked = window, False
        window.workbench.document.changed.connect(self._follow)

    @Slot()
    def _follow(self) -> None:
        kinds = {source.kind for source in self._window.workbench.project.survey.seismic}
        if (kinds == {SeismicKind.STACK}) != self._stacked:
            self._stacked = not self._stacked
            if self._window.area.workspace == "Invert":
                self._window.area.docks["spectrum" if self._stacked else "gather"].raise_()


def install(window: "MainWindow") -> None:
    workbench, section = window.workbench, window.section
    FirstRange(workbench)
    for overlay in (WellsOverlay(), LogStripOverlay(section), HorizonsOverlay(), TopsOverlay()):
        section.add_overlay(overlay)
    window.area.add_panel("gather", GatherPanel(workbench))
    window.area.add_panel("logs", LogPanel(workbench))
    window.area.add_panel("spectrum", SpectrumPanel(workbench))
    window.area.add_panel("crossplot", CrossplotPanel(workbench))
    _SpectrumForStacks(window)
    below = beside((1, ("gather", "spectrum")), (1, "crossplot"))
    window.add_workspace(
        Workspace("Invert", 20, beside((2, stacked((1, "section"), (1, below))), (1, "logs")), "ri")
    )
    window.parameters.add_group(
        "Inversion", (NU, LAMBDA, PREWHITENING, ELASTIC_PRIOR), ("Invert", "Classify"), 10
    )
    window.parameters.add_group("Reflectivity and two-step", _METHOD, ("Invert",), 20, folded=True)
    window.parameters.add_group("Window and ray parameters", _DATA, ("Invert", "Tie"), 60, folded=True)
    window.parameters.add_group("Background model", _BACKGROUND, ("Invert",), 70, folded=True)
