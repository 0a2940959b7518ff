"""ν, the relation of density to S velocity."""

from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...lithology.nu import NuEstimate, estimate_nu
from ..graph import Maybe, Publication, Stage, setting
from ..project import Settings
from .profiles import WINDOW
from .wells import WELLS


@dataclass(frozen=True)
class ImpedanceSettings(Settings, key="impedance"):
    """`nu` is ν = (Δρ/ρ)/(ΔVs/Vs); by default the wells' regression in the window."""

    nu: float | None = None

    def __post_init__(self) -> None:
        if self.nu is not None and not -2 < self.nu <= 4:
            raise InputError(f"ν must be above −2 and at most 4, not {self.nu}")


def _nu(estimate: NuEstimate | None, chosen: float | None) -> float:
    if chosen is not None:
        return chosen
    return 0.0 if estimate is None else float(np.clip(estimate.window.nu, -1, 2))


def _nu_change(estimate: NuEstimate | None, nu: float) -> float:
    return nu - _nu(estimate, None)


def _publish_nu(estimate: NuEstimate) -> Publication:
    by_facies = {name: fit.nu for name, fit in estimate.by_facies.items()}
    return Publication({"nu": {"estimated": estimate.window.nu, "by_facies": by_facies}})


NU_ESTIMATE = Stage("nu_estimate", "Estimating ν", estimate_nu, (WELLS, Maybe(WINDOW)), _publish_nu)
NU = Stage("nu", "Choosing ν", _nu, (Maybe(NU_ESTIMATE), setting(ImpedanceSettings, "nu")))
NU_CHANGE = Stage("nu_change", "Choosing ν", _nu_change, (Maybe(NU_ESTIMATE), NU))
