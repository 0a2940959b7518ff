"""The joint estimate while a slider moves: that at the estimated weights, moved by a few cheap steps."""

import numpy as np

from ...data import Floats
from ...graph.inputs import Inputs
from ...graph.request import Request
from ...graph.stage import preview_of
from ...inversion.joint import preview
from ...inversion.joint_estimate import Joint
from ...inversion.observations import Observations
from ...inversion.prior import Weights
from ..profiles.stages import WINDOW
from ..registration.previews import warp_is_adjusted, with_settled_warp
from ..registration.warp import REGISTRATION
from .joint import JOINT, JOINT_ESTIMATED, PS_OBSERVED, chosen_weights
from .settings import ElasticSettings, Modes


@preview_of(PS_OBSERVED)
def _with_the_settled_warp(inputs: Inputs) -> Observations | None:
    """The problem, and so its solution, stay as they were before the warp was adjusted."""
    if not inputs.read(warp_is_adjusted):
        return None
    return inputs.varied(PS_OBSERVED, lambda request: Request(with_settled_warp(request.project)))


def _ps_shift(inputs: Inputs) -> Floats | None:
    """(position, sample): how many samples earlier the adjusted warp puts the PS events."""
    if inputs.fields(ElasticSettings).modes is Modes.PP or not inputs.read(warp_is_adjusted):
        return None
    if (registration := inputs.maybe(REGISTRATION)) is None:
        return None
    chosen = slice(None) if (positions := inputs.positions) is None else positions
    settled = registration.warp.solution.ps_time[chosen]
    change = (registration.ps_time.values[chosen] - settled).astype(np.float32)
    return change / np.gradient(settled.astype(np.float32), axis=1)


@preview_of(JOINT)
def _moved_estimate(inputs: Inputs) -> Joint | None:
    estimated, weights, shift = inputs.get(JOINT_ESTIMATED), chosen_weights(inputs), _ps_shift(inputs)
    if weights == Weights() and shift is None:
        return None
    return Joint.of(preview(estimated, weights, shift), weights, inputs.get(WINDOW))
