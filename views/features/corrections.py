"""The corrections' estimates of Q, and buttons that show what each correction found."""

from typing import TYPE_CHECKING

from ...core.methods.corrections.settings import CORRECTIONS_GROUP, CorrectionSettings
from ...core.methods.corrections.stages import PP_FINDINGS, PS_FINDINGS
from ..parameters.specs import Estimate
from ..register.layer_buttons import LayerButtons

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

AFTER = ("invert",)

_LAYERS = {"Moveout": "pp_moveout", "Attenuation": "pp_attenuation", "Gain": "pp_gain"}


def install(window: "MainWindow") -> None:
    window.parameters.link(
        CorrectionSettings,
        pp_quality=Estimate(PP_FINDINGS, lambda found: found.quality),
        ps_quality=Estimate(PS_FINDINGS, lambda found: found.quality),
    )
    window.parameters.add_group(CORRECTIONS_GROUP, LayerButtons(window.section, _LAYERS))
