"""ν, the relation of density to S velocity."""

import numpy as np

from ...graph.stage import Maybe, Publication, Stage, setting
from ...lithology.nu import NuEstimate, estimate_nu
from ..profiles.stages import WINDOW
from ..wells.stages import WELLS
from .settings import ImpedanceSettings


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
