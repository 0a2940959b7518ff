"""How the elastic properties are estimated, and from which data."""

import math
from dataclasses import dataclass
from enum import Enum

from ...errors import InputError
from ...inversion.result import Method
from ...project.project import Settings

__all__ = ["ElasticSettings", "ImpedanceSettings", "Method", "Modes"]


class Modes(Enum):
    """`BOTH` is PP alone where no PS is tied to a well."""

    BOTH = "PP and PS"
    PP = "PP"
    PS = "PS"


@dataclass(frozen=True)
class ElasticSettings(Settings, key="elastic"):
    """`prior_weight` is η of Lu eq. 5.2: at 1 the wells' covariance counts as it was measured.

    `modes` belongs to the joint method. `two_parameters` belongs to the two-step one: only Ip and Is are
    free, and density follows them as it does in the wells.
    """

    prior_weight: float = 1.0
    two_parameters: bool = True
    method: Method = Method.JOINT
    modes: Modes = Modes.BOTH

    def __post_init__(self) -> None:
        if not 1e-3 <= self.prior_weight < math.inf:
            raise InputError(f"the elastic prior's weight must be at least 0.001, not {self.prior_weight}")


@dataclass(frozen=True)
class ImpedanceSettings(Settings, key="impedance"):
    """`nu` is ν = (Δρ/ρ)/(ΔVs/Vs); by default the wells' regression in the window."""

    nu: float | None = None

    def __post_init__(self) -> None:
        if self.nu is not None and not -2 < self.nu <= 4:
            raise InputError(f"ν must be above −2 and at most 4, not {self.nu}")
