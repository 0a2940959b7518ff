"""The PS statics that the warp and the mean along the beds follow."""

from dataclasses import replace

import numpy as np

from ...corrections.statics import measure_statics
from ...data import Floats
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ..profiles.stages import PP_PROFILES
from ..registration.converted import OVERBURDEN, PS_PROFILES
from .settings import CorrectionSettings


def _measure(inputs: Inputs) -> Floats:
    ps, pp, overburden = inputs.get(PS_PROFILES), inputs.get(PP_PROFILES), inputs.get(OVERBURDEN)
    # The PS record may end within the window.
    first, last = np.interp(ps.window, overburden.ps_time, overburden.pp_time)
    return measure_statics(ps, replace(pp, window=(first, last)))


def _applied(inputs: Inputs) -> Floats:
    statics = inputs.get(MEASURED_STATICS)
    return (
        statics if inputs.fields(CorrectionSettings).statics or not statics.any() else np.zeros_like(statics)
    )


MEASURED_STATICS = Stage("measured_statics", "Measuring PS statics", _measure)
PS_STATICS = Stage("ps_statics", "Measuring PS statics", _applied)
"""Seconds, for each position."""
