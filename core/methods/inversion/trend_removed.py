"""Impedance with its trend removed, in which shallow and deep beds can be seen in the same colours."""

import numpy as np

from ...data import Floats, Section
from ...data.units import RELATIVE_IMPEDANCE
from ...graph.inputs import Inputs
from ...graph.stage import Layer, Stage
from ...signals.filters import low_pass
from ..background.stages import BACKGROUND
from .elastic import ELASTIC


def _relative(inputs: Inputs) -> tuple[Section, ...]:
    """ln Z above the background's cut-off, which is the band that the seismic supplies."""
    result, cutoff = inputs.get(ELASTIC), inputs.get(BACKGROUND).cutoff
    model = result.model

    def without_trend(impedance: Floats, name: str) -> Section:
        values = np.log(impedance)
        return model.section(values - low_pass(values, model.axis.step, cutoff), name, RELATIVE_IMPEDANCE)

    impedances = ((model.p_impedance, "Ip"), (model.s_impedance, "Is"))
    return tuple(without_trend(*each) for each in impedances[: 1 + result.prestack])


DETRENDED = Stage("detrended_impedance", "Removing the trend", _relative)
LAYERS = (
    Layer("detrended", "Impedance, trend removed", "Ip, Is and Vp/Vs", DETRENDED, lambda sections: sections),
)
