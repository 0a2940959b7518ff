"""The wells as tied, and each beside the seismic."""

from ...data import TimedWell
from ...graph.stage import Stage
from ...ties.calibration import Calibration
from ...ties.synthetics import WellSynthetics, well_traces
from ..registration.converted import PS_TIES
from ..survey.volume import Fitted
from ..wells.stages import WELLS
from .stages import PP_STATIONARY, PP_TIES

__all__ = ["PLACED_WELLS", "PS_PLACED_WELLS", "WELL_TRACES", "WellSynthetics"]


def _placed(wells: tuple[TimedWell, ...], calibration: Calibration | None) -> tuple[TimedWell, ...]:
    tied = {well.name: well for well in calibration.wells} if calibration else {}
    return tuple(tied.get(well.name, well) for well in wells)


PLACED_WELLS = Stage(
    "placed_wells",
    "Placing the wells",
    lambda inputs: _placed(wells=inputs.get(WELLS), calibration=inputs.maybe(PP_TIES)),
)
"""Every well, with its tied times if it has a tie."""
PS_PLACED_WELLS = Stage(
    "ps_placed_wells",
    "Placing the wells",
    lambda inputs: _placed(wells=inputs.get(PLACED_WELLS), calibration=inputs.maybe(PS_TIES)),
)
"""The same with tied PS times as well. It waits for the PS tie, so only what is in PS time asks for it."""
WELL_TRACES = Fitted(
    "well_traces",
    "Making synthetics",
    lambda inputs: well_traces(profiles=inputs.get(PP_STATIONARY), calibration=inputs.get(PP_TIES)),
)
