"""The choice of inversion method, and of the data that it takes."""

from typing import TYPE_CHECKING

from ...core.methods.inversion.settings import ElasticSettings, Method, Modes
from ..parameters.specs import Choice

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

AFTER = ("invert",)

_CHOICES = (
    Choice(
        ElasticSettings,
        "method",
        "Method",
        "Joint fits all profiles at once and corrects the background: the most accurate. Two-step inverts "
        "each PP profile to ray impedance on its own, then those to Ip and Is, as Lu published it.",
        {"Joint": Method.JOINT, "Two-step (Lu)": Method.TWO_STEP},
    ),
    Choice(
        ElasticSettings,
        "modes",
        "Data",
        "What the joint method fits. PS sharpens Is, and counts where it is tied to a well and registered "
        "with certainty. One mode alone shows what the other adds; PS alone does not measure Ip.",
        {"PP and PS": Modes.BOTH, "PP only": Modes.PP, "PS only": Modes.PS},
        needs_ps=True,
    ),
)


def install(window: "MainWindow") -> None:
    window.parameters.add_group("Estimate", _CHOICES, ("Invert", "QC"), 15)
