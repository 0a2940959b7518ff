"""The stages between a mode's gathers and its profiles, which find and remove residual moveout."""

from collections.abc import Callable
from dataclasses import dataclass

from ...corrections.moveout import ResidualMoveout, flattened, measure_moveout
from ...data import Mode, ProfileSet, SeismicLine
from ...errors import Unavailable
from ...gathers.profiles import constant_p_profiles
from ...gathers.rays import RayTable
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ..conditioning.gathers import GATHERS
from .settings import CorrectionSettings


@dataclass(frozen=True)
class MoveoutStages:
    """`measured` runs even with the correction off, for its warning; the others obey the switch.

    `stacked` are the profiles before the correction. `left` is the RMS moveout, in seconds, after it.
    """

    stacked: Stage[ProfileSet]
    measured: Stage[ResidualMoveout]
    left: Stage[float]
    gathers: Stage[SeismicLine]
    profiles: Stage[ProfileSet]


def moveout_stages(
    mode: Mode, routed: Stage[SeismicLine], rays: Stage[RayTable], stack: Callable[[Inputs], ProfileSet]
) -> MoveoutStages:
    """`stack` makes the profiles of the `routed` line as it is."""
    prefix, label = mode.value.lower(), mode.value

    def measure(inputs: Inputs) -> ResidualMoveout:
        table, profiles = inputs.get(rays), inputs.get(stacked)
        if len(profiles.profiles) < 2:
            raise Unavailable(
                f"Residual moveout is measured between {label} profiles, and there is only one."
            )
        return measure_moveout(inputs.get(routed), table, profiles)

    def flat(inputs: Inputs, line: SeismicLine) -> SeismicLine:
        return flattened(line, inputs.maybe(measured)) if inputs.fields(CorrectionSettings).moveout else line

    def restack(inputs: Inputs) -> ProfileSet:
        line, first = inputs.get(routed), inputs.get(stacked)
        if (corrected := flat(inputs, line)) is line:
            return first
        return constant_p_profiles(corrected, inputs.get(rays), first.ray_parameters, first.window)

    def measure_again(inputs: Inputs) -> float:
        line, corrected = inputs.get(routed), inputs.get(profiles)
        if (flat_line := flat(inputs, line)) is line:
            return 0.0
        return measure_moveout(flat_line, inputs.get(rays), corrected).size(corrected.window)

    profiles = Stage(f"{prefix}_flat_profiles", f"Stacking flattened {label} gathers", restack)
    left = Stage(f"{prefix}_moveout_left", f"Checking the flattened {label} gathers", measure_again)
    stacked = Stage(f"{prefix}_first_profiles", f"Building constant-p {label} profiles", stack)
    measured = Stage(f"{prefix}_residual_moveout", f"Measuring {label} residual moveout", measure)
    gathers = Stage(
        f"{prefix}_flattened",
        f"Flattening {label} gathers",
        lambda inputs: flat(inputs, inputs.get(GATHERS[mode])),
    )
    return MoveoutStages(stacked, measured, left, gathers, profiles)
