"""The faults in PS time."""

from dataclasses import replace

from ...data import Fault
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...registration.warp import continued
from ..registration.converted import OVERBURDEN
from .stages import FAULTS


def _in_ps_time(inputs: Inputs) -> tuple[Fault, ...]:
    if not (faults := inputs.get(FAULTS)):
        return faults
    warp = inputs.get(OVERBURDEN)
    return tuple(replace(fault, times=continued(fault.times, warp.pp_time, warp.ps_time)) for fault in faults)


PS_FAULTS = Stage("ps_faults", "Placing faults in PS time", _in_ps_time)
"""By the one warp of the whole line, which is near enough for a steep fault, and which no edit of the
registration changes."""
