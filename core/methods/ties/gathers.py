"""The gather along each tied well, and the one that its logs predict."""

from collections.abc import Mapping

from ...data import Mode, SeismicLine
from ...gathers.profiles import choose_ray_parameters
from ...gathers.rays import RayTable
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...ties.well_gathers import GatherPair, gather_pair
from ..conditioning.gathers import PP_ROUTED, PS_ROUTED
from ..profiles.stages import PP_PROFILES, PP_RAYS
from ..registration.converted import PS_PROFILES, PS_RAYS
from ..survey.volume import Fitted
from .exports import TIE_STAGES

__all__ = ["TIE_GATHERS", "GatherPair"]

_TRACES = 7
"""Enough to show a trend with offset, and few enough to stack some noise out of each."""


def _gather_stage(
    mode: Mode, line: Stage[SeismicLine], rays: Stage[RayTable]
) -> Stage[Mapping[str, GatherPair]]:
    name, title = mode.value.lower(), f"Modelling the wells' {mode.value} gathers"
    profiles = PP_PROFILES if mode is Mode.PP else PS_PROFILES

    def choose(inputs: Inputs) -> tuple[float, ...]:
        return choose_ray_parameters(inputs.get(line), inputs.get(rays), inputs.get(profiles).window, _TRACES)

    def pairs(inputs: Inputs) -> Mapping[str, GatherPair]:
        calibration = inputs.get(TIE_STAGES[mode].ties)
        given = inputs.get(line), inputs.get(rays), inputs.get(centres), inputs.get(profiles), calibration
        return {well: gather_pair(tie.well, *given) for well, tie in calibration.ties.items()}

    centres = Fitted(f"{name}_tie_gather_rays", title, choose)
    return Fitted(f"{name}_tie_gathers", title, pairs)


TIE_GATHERS = {
    Mode.PP: _gather_stage(Mode.PP, PP_ROUTED, PP_RAYS),
    Mode.PS: _gather_stage(Mode.PS, PS_ROUTED, PS_RAYS),
}
"""By the wells' names. `Unavailable` for a stack."""
