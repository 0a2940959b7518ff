"""The Register workspace: PP against PS, what the warp gives, and the curves that judge it."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot

from ...core.data.units import MILLISECOND
from ...core.methods.impedance.settings import ConvertedForm, ConvertedImpedanceSettings
from ...core.methods.registration.converted import OVERBURDEN
from ...core.methods.registration.previews import WARP_LADDER
from ...core.methods.registration.settings import SMOOTHNESS_RANGE, MatchSettings, RegistrationSettings, Start
from ..parameters.specs import Choice, Estimate, Number, Switch
from ..register.curves import CorrelationPanel, ScanPanel, SpectraPanel, WarpPanel
from ..register.layer_buttons import LayerButtons
from ..register.pair_panel import PairPanel
from ..window.workspaces import Workspace, beside, stacked

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

AFTER = ("invert",)

_WARP = (
    Number(
        RegistrationSettings,
        "smoothness",
        "η  warp smoothness",
        "A larger η keeps Vp/Vs near that of the first warp and even along the beds. A smaller one matches "
        "more events, and some that do not belong together. At 1 it allows the usual variation of Vp/Vs.",
        *SMOOTHNESS_RANGE,
        logarithmic=True,
    ),
    Choice(
        RegistrationSettings,
        "start",
        "First warp",
        "Where the refinement starts. The best available takes Vp/Vs from the wells and bends it through the "
        "horizon pairs. Choose the wells or a constant to leave doubtful horizons out.",
        {start.value[0].upper() + start.value[1:]: start for start in Start},
    ),
    Switch(
        RegistrationSettings,
        "refine",
        "Refine on the seismic",
        "Switch off to use the first warp, bent through the matching points, as it is.",
    ),
)
_LIMITS = (
    Number(
        MatchSettings,
        "overburden_ratio",
        "Vp/Vs above the window",
        "The average from the datum down. It places the window in PS time and steers the PS rays. "
        "Estimated from horizon pairs, else from matching points, else by a scan. A change stacks and ties "
        "PS again.",
        1.4,
        5.0,
        estimate=Estimate(OVERBURDEN, lambda overburden: overburden.ratio),
    ),
    Number(
        RegistrationSettings,
        "constant_ratio",
        "Constant Vp/Vs",
        "Within the window, for a first warp that does not come from the wells.",
        1.4,
        4.0,
        estimate=Estimate(OVERBURDEN, lambda overburden: overburden.interval_ratio),
    ),
    Number(
        RegistrationSettings,
        "picking_error",
        "Horizon error (ms)",
        "How far a pair of picks may be from one event, in PS time. A smaller error holds the warp to "
        "the horizons; a larger one lets the seismic overrule them.",
        0.5,
        50,
        logarithmic=True,
        unit=MILLISECOND,
    ),
    Number(
        RegistrationSettings, "lowest_ratio", "Lowest Vp/Vs", "The warp is never flatter than this.", 1.2, 2.0
    ),
    Number(
        RegistrationSettings,
        "highest_ratio",
        "Highest Vp/Vs",
        "The warp is never steeper than this.",
        2.1,
        8.0,
    ),
)
_FORM = Choice(
    ConvertedImpedanceSettings,
    "form",
    "CRI",
    "Lu's published CRI leaves out a density term that can be half of the PS reflection. With it, "
    "CRI from the logs agrees better with CRI from the seismic.",
    {form.value.capitalize(): form for form in ConvertedForm},
    needs_ps=True,
)
_LAYERS = {"Vp/Vs": "warp_vp_vs", "Confidence": "registration_confidence", "Joint Is": "is", "CRI": "cri"}
_ALSO_IN = ("Invert", "Classify")


class _LadderKeeper(QObject):
    """Has the smoothness's previews ready before its slider is touched."""

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._live = window.workbench.live
        window.area.workspace_changed.connect(self._follow)

    @Slot(str)
    def _follow(self, workspace: str) -> None:
        self._live.watch(self, (WARP_LADDER,) if workspace in ("Register", *_ALSO_IN) else (), urgency=-2)


def install(window: "MainWindow") -> None:
    workbench, here = window.workbench, ("Register",)
    window.area.add_panel("pair", PairPanel(workbench))
    for panel in (CorrelationPanel, WarpPanel, SpectraPanel, ScanPanel):
        window.area.add_panel("registration", panel(workbench), "Registration")
    below = beside((6, "section"), (5, "registration"))
    window.add_workspace(Workspace("Register", 30, stacked((1, "pair"), (1, below)), "warp_vp_vs"))
    window.parameters.add_group("Warp", _WARP, here, 10)
    window.parameters.add_group(
        "Registration", (replace(_WARP[0], needs_ps=True),), _ALSO_IN, 15, folded=True
    )
    _LadderKeeper(window)
    window.parameters.add_group("Show in the section", (LayerButtons(window.section, _LAYERS),), here, 15)
    window.parameters.add_group("Vp/Vs and picks", _LIMITS, here, 20, folded=True)
    window.parameters.add_group("Converted-wave impedance", (_FORM,), ("Register", "Invert"), 80, folded=True)
