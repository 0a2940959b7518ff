"""The wells as tied, and each beside the seismic."""

from ...data import Mode, TimedWell
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...ties.calibration import Calibration
from ...ties.synthetics import WellSynthetics, well_traces
from ...wells.hole import Hole, hole_of
from ..registration.converted import PS_STATIONARY, PS_TIES
from ..survey.volume import Fitted
from ..wells.stages import WELLS
from ..wells.tops import TopSettings
from .stages import PP_STATIONARY, PP_TIES

__all__ = [
    "PLACED_WELLS",
    "PS_PLACED_WELLS",
    "TIED_WELLS",
    "TRACES_AT_WELLS",
    "WELL_TRACES",
    "Hole",
    "WellSynthetics",
    "hole_of",
]


def _placed(wells: tuple[TimedWell, ...], calibration: Calibration | None) -> tuple[TimedWell, ...]:
    tied = {well.name: well for well in calibration.wells} if calibration else {}
    return tuple(tied.get(well.name, well) for well in wells)


def _with_tops(inputs: Inputs, wells: tuple[TimedWell, ...]) -> tuple[TimedWell, ...]:
    return tuple(map(inputs.settings(TopSettings).applied_to, wells))


TIED_WELLS = Stage(
    "tied_wells",
    "Placing the wells",
    lambda inputs: _placed(wells=inputs.get(WELLS), calibration=inputs.maybe(PP_TIES)),
)
"""Every well, with its tied times if it has a tie. What computes takes these, and ignores a moved top."""
PLACED_WELLS = Stage(
    "placed_wells", "Placing the wells", lambda inputs: _with_tops(inputs, inputs.get(TIED_WELLS))
)
"""The same with their tops as edited."""
PS_PLACED_WELLS = Stage(
    "ps_placed_wells",
    "Placing the wells",
    lambda inputs: _with_tops(
        inputs, _placed(wells=inputs.get(TIED_WELLS), calibration=inputs.maybe(PS_TIES))
    ),
)
"""The same with tied PS times as well. It waits for the PS tie, so only what is in PS time asks for it."""
WELL_TRACES = Fitted(
    "well_traces",
    "Making synthetics",
    lambda inputs: well_traces(profiles=inputs.get(PP_STATIONARY), calibration=inputs.get(PP_TIES)),
)
_PS_WELL_TRACES = Fitted(
    "ps_well_traces",
    "Making PS synthetics",
    lambda inputs: well_traces(profiles=inputs.get(PS_STATIONARY), calibration=inputs.get(PS_TIES)),
)
TRACES_AT_WELLS = {Mode.PP: WELL_TRACES, Mode.PS: _PS_WELL_TRACES}
