"""Gain and bandwidth along the line, and the profiles without them, which are the ones inverted."""

from dataclasses import dataclass

from ...corrections.lateral_gain import Beds, GainReference, LateralGain, fit_reference, measure_lateral_gain
from ...data import Mode, ProfileSet
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...wavelets.operations import band_of
from ...wavelets.variation import without_variation
from ..background.stages import STRUCTURE
from ..profiles.stages import WINDOW
from ..registration.converted import PS_TIE_STAGES
from ..registration.warp import LINE_WARP
from ..survey.volume import Fitted
from ..ties.stages import PP_TIE_STAGES, TieStages
from .settings import CorrectionSettings


@dataclass(frozen=True)
class GainStages:
    """`measured` runs even with the correction off, for its warning. `applied` is None then."""

    measured: Stage[LateralGain]
    applied: Stage[LateralGain | None]
    balanced: Stage[ProfileSet]


def _gain_stages(mode: Mode, ties: TieStages) -> GainStages:
    prefix, title = mode.value.lower(), f"Measuring {mode.value} gain along the line"

    def beds(inputs: Inputs) -> Beds:
        ps_time = inputs.get(LINE_WARP).solution.ps_time if mode is Mode.PS else None
        return Beds(inputs.get(ties.stationary), inputs.get(STRUCTURE), ps_time)

    def fit(inputs: Inputs) -> GainReference:
        # The automatic ties, so that dragging one does not measure the line again.
        search = inputs.get(ties.search)
        wells = [tie.well.position or 0 for tie in search.ties]
        return fit_reference(beds(inputs), inputs.get(WINDOW), band_of(search.shapes.common), wells)

    def choose(inputs: Inputs) -> LateralGain | None:
        found = inputs.maybe(measured) if inputs.fields(CorrectionSettings).lateral_gain else None
        return found if found is not None and found.found else None

    def balance(inputs: Inputs) -> ProfileSet:
        profiles, gain = inputs.get(ties.stationary), inputs.get(applied)
        return profiles if gain is None else gain.removed_from(profiles)

    reference = Fitted(f"{prefix}_gain_reference", title, fit)
    measured = Stage(
        f"{prefix}_lateral_gain",
        title,
        lambda inputs: measure_lateral_gain(beds(inputs), inputs.get(reference)),
    )
    applied = Stage(f"{prefix}_applied_gain", title, choose)
    return GainStages(measured, applied, Stage(f"{prefix}_balanced", f"Balancing {mode.value}", balance))


def corrected(inputs: Inputs, profiles: ProfileSet) -> ProfileSet:
    """Other partial stacks of the flattened gathers, one for each profile, with the profiles' corrections."""
    ties = PP_TIE_STAGES if profiles.mode is Mode.PP else PS_TIE_STAGES
    steady, gain = (
        without_variation(profiles, inputs.maybe(ties.variation)),
        inputs.get(GAINS[profiles.mode].applied),
    )
    return steady if gain is None else gain.removed_from(steady)


GAINS = {Mode.PP: _gain_stages(Mode.PP, PP_TIE_STAGES), Mode.PS: _gain_stages(Mode.PS, PS_TIE_STAGES)}
PP_BALANCED, PS_BALANCED = GAINS[Mode.PP].balanced, GAINS[Mode.PS].balanced
"""The profiles with all corrections."""
