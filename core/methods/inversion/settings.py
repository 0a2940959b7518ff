"""How the elastic properties are estimated, and from which data."""

import math
from dataclasses import dataclass
from enum import Enum

from ...inversion.result import Method
from ...parameters import DockGroup, Range, parameter
from ...project.project import Settings
from ..reflectivity.settings import INVERSION_GROUP, TWO_STEP_GROUP

__all__ = ["ElasticSettings", "ImpedanceSettings", "Method", "Modes"]

_ESTIMATE = DockGroup("Estimate", ("Invert", "Tune", "QC"), 15)


class Modes(Enum):
    """`BOTH` is PP alone where no PS is tied to a well."""

    BOTH = "PP and PS"
    PP = "PP"
    PS = "PS"


@dataclass(frozen=True)
class ElasticSettings(Settings, key="elastic", table="inversion", group=_ESTIMATE):
    """`prior_weight` is η of Lu eq. 5.2: at 1 the wells' covariance counts as it was measured.

    `modes` belongs to the joint method. `two_parameters` belongs to the two-step one: only Ip and Is are
    free, and density follows them as it does in the wells.
    """

    prior_weight: float = parameter(
        1.0,
        "Background weight",
        "How firmly Ip, Is and density are held to the background and to the wells' trend. At 1 the wells' "
        "covariance counts as measured. Less follows the amplitudes, and their noise. It is the elastic "
        "prior, η in Lu's equation 5.2.",
        valid=Range(1e-3, below=math.inf),
        slider=(0.1, 30),
        logarithmic=True,
        ends=("seismic", "model"),
        group=INVERSION_GROUP,
        row=4,
        key="elastic_prior",
    )
    two_parameters: bool = parameter(
        True,
        "Tie density to Ip and Is",
        "Solve for two parameters, which is all that ordinary offsets resolve. Switch off to free Vp, Vs "
        "and density.",
        group=TWO_STEP_GROUP,
        row=3,
    )
    method: Method = parameter(
        Method.JOINT,
        "Method",
        "Joint fits all profiles at once and corrects the background: the most accurate. Two-step inverts "
        "each PP profile to ray impedance on its own, then those to Ip and Is, as Lu published it.",
        options={"Joint": Method.JOINT, "Two-step (Lu)": Method.TWO_STEP},
    )
    modes: Modes = parameter(
        Modes.BOTH,
        "Data",
        "What the joint method fits. PS sharpens Is, and counts where it is tied to a well and registered "
        "with certainty. One mode alone shows what the other adds; PS alone does not measure Ip.",
        options={"PP and PS": Modes.BOTH, "PP only": Modes.PP, "PS only": Modes.PS},
        needs_ps=True,
    )


@dataclass(frozen=True)
class ImpedanceSettings(Settings, key="impedance", table="inversion", group=INVERSION_GROUP):
    """`nu` is ν = (Δρ/ρ)/(ΔVs/Vs); by default the wells' regression in the window."""

    nu: float | None = parameter(
        None,
        "ν  density against Vs",
        "How density changes with S velocity, (Δρ/ρ)/(ΔVs/Vs). A larger ν gives shear contrasts more weight "
        "in ray impedance at large p, and sets how density follows Vs in the joint inversion. Estimated by "
        "regression on the wells in the window.",
        valid=Range(above=-2, most=4),
        slider=(-0.5, 1),
        ends=("opposed", "together"),
        name="ν",
        row=1,
    )
