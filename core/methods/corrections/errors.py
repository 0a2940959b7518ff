"""What the corrections leave uncertain, for the joint inversion's intervals."""

from ...corrections.leftovers import relative_error
from ...data import Floats, Mode
from ...graph.inputs import Inputs
from ..profiles.stages import PP_FLATTENING
from ..registration.converted import PS_FLATTENING
from .lateral import GAINS
from .settings import CorrectionSettings


def data_error(inputs: Inputs, mode: Mode) -> Floats | float:
    """As in `relative_error`, for each position."""
    moveout = inputs.maybe((PP_FLATTENING if mode is Mode.PP else PS_FLATTENING).measured)
    gain, settings = inputs.maybe(GAINS[mode].measured), inputs.fields(CorrectionSettings)
    return relative_error(moveout, gain, moveout_removed=settings.moveout, gain_removed=settings.lateral_gain)
