"""ν, the relation of density to S velocity."""

import numpy as np

from ...graph.inputs import Inputs
from ...graph.stage import Publication, Stage
from ...lithology.nu import NuEstimate, estimate_nu
from ..profiles.stages import WINDOW
from ..survey.volume import Fitted
from ..wells.stages import WELLS
from .settings import ImpedanceSettings


def usual_nu(inputs: Inputs) -> float:
    """The wells' estimate, kept within what rocks show; without wells, density does not follow Vs."""
    estimate = inputs.maybe(NU_ESTIMATE)
    return 0.0 if estimate is None else float(np.clip(estimate.window.nu, -1, 2))


def _nu(inputs: Inputs) -> float:
    usual, chosen = usual_nu(inputs), inputs.fields(ImpedanceSettings).nu
    return usual if chosen is None else chosen


def _publish_nu(estimate: NuEstimate) -> Publication:
    by_facies = {name: fit.nu for name, fit in estimate.by_facies.items()}
    return Publication({"nu": {"estimated": estimate.window.nu, "by_facies": by_facies}})


NU_ESTIMATE = Fitted(
    "nu_estimate",
    "Estimating ν",
    lambda inputs: estimate_nu(wells=inputs.get(WELLS), window=inputs.maybe(WINDOW)),
    _publish_nu,
)
NU = Stage("nu", "Choosing ν", _nu)
