"""The Register workspace: PP against PS, what the warp gives, and the curves that judge it."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot

from ...core.methods.registration.converted import OVERBURDEN
from ...core.methods.registration.previews import WARP_LADDER
from ...core.methods.registration.settings import MatchSettings, RegistrationSettings
from ...core.parameters import DockGroup
from ..parameters.specs import Estimate
from ..register.curves import CorrelationPanel, ScanPanel, SpectraPanel, WarpPanel
from ..register.layer_buttons import LayerButtons
from ..register.pair_panel import PairPanel
from ..window.workspaces import Workspace, beside, stacked

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

AFTER = ("invert",)

_LAYERS = {"Vp/Vs": "warp_vp_vs", "Confidence": "registration_confidence", "Joint Is": "is", "CRI": "cri"}
_ALSO_IN = ("Invert", "Tune", "Classify")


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
    workbench, dock = window.workbench, window.parameters
    window.area.add_panel("pair", PairPanel(workbench))
    for panel in (CorrelationPanel, WarpPanel, SpectraPanel, ScanPanel):
        window.area.add_panel("registration", panel(workbench), "Registration")
    below = beside((6, "section"), (5, "registration"))
    window.add_workspace(Workspace("Register", 30, stacked((1, "pair"), (1, below)), "warp_vp_vs"))
    _LadderKeeper(window)
    dock.link(MatchSettings, overburden_ratio=Estimate(OVERBURDEN, lambda above: above.ratio))
    dock.link(RegistrationSettings, constant_ratio=Estimate(OVERBURDEN, lambda above: above.interval_ratio))
    dock.add_group(DockGroup("Show in the section", ("Register",), 15), LayerButtons(window.section, _LAYERS))
