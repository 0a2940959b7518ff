"""Each well against the result that the other wells give at its position."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ...errors import InputError, Unavailable
from ...graph.evaluation import Evaluation
from ...graph.inputs import Inputs
from ...graph.request import Outcome
from ...graph.stage import Publication, Stage
from ...notices import Topic
from ...quality.match import Match
from ...quality.well_checks import BAND_NAME, Comparison, WellCheck, check_warnings, check_well
from ...ties.synthetics import WellSynthetics
from ..background.stages import BACKGROUND
from ..impedance.ray import RAY_IMPEDANCE
from ..inversion.elastic import ELASTIC
from ..profiles.stages import PP_PROFILES, WINDOW
from ..reflectivity.stages import PP_STATISTICS
from ..registration.converted import OVERBURDEN, PS_PROFILES
from ..survey.sources import WELL_FILES
from ..survey.volume import Fitted
from ..ties.well_traces import WELL_TRACES
from ..velocities.stages import VELOCITY
from .well_checks import check_figures

LEFT_IN = (
    "A blind well is left out of the wavelets, the noise, λ, ν, the background, its covariance and the PS "
    "registration. It still counts in the window and in the overburden velocities that sort the gathers by "
    "p, and its own tie places its log in time. Horizons and values set by hand stay as they are."
)
SCORE_HEADINGS = ("Log", "Result", "Correlation", f"At {BAND_NAME}", "RMS error", "Within 2σ")

_NEIGHBOURS = 16
_HELD: tuple[Stage[Any], ...] = (WINDOW, VELOCITY, PP_PROFILES, OVERBURDEN, PS_PROFILES)
_ONLY_WELL = (
    "It is the only well on the line. Without it there is no background and no scale for the wavelet, so its "
    "match shows that the result is consistent with it, not that the result predicts a new well."
)


@dataclass(frozen=True, eq=False)
class BlindWells:
    """By well name: each check with that well left out, or the reason for none. A preview has no checks."""

    checks: Mapping[str, WellCheck]
    reasons: Mapping[str, str]

    def of(self, well: str, key: str) -> Comparison | None:
        found = self.checks[well].comparisons if well in self.checks else ()
        return next((each for each in found if each.key == key), None)


def _score(name: str, match: Match, coverage: float | None = None) -> tuple[str, ...]:
    pairs = (
        (match.correlation, ".2f"),
        (match.band_correlation, ".2f"),
        (match.error, ".1%"),
        (coverage, ".0%"),
    )
    return (
        name,
        *("–" if value is None or math.isnan(value) else format(value, form) for value, form in pairs),
    )


def score_rows(
    well: str, comparison: Comparison, blind: BlindWells | None, label: str
) -> list[tuple[str, ...]]:
    """Text under `SCORE_HEADINGS` for the log `label`: the result, the blind one and their backgrounds."""
    rows = [
        _score("Inverted", comparison.inverted, comparison.coverage),
        _score("Background", comparison.background),
    ]
    if unseen := blind and blind.of(well, comparison.key):
        rows += [
            _score("Blind", unseen.inverted, unseen.coverage),
            _score("Blind background", unseen.background),
        ]
    return [("" if index else label, *row) for index, row in enumerate(rows)]


def _without(evaluation: Evaluation, traces: WellSynthetics, reach: int) -> Evaluation:
    """The project as if this well had not been drilled, on the traces around it.

    The well is taken out where the files are read, so no later stage can see it unless it is held.
    """
    name, profiles = traces.well.name, evaluation.get(PP_PROFILES)
    nearby = traces.well.positions_near(profiles.axis, len(profiles.geometry), reach)
    others = tuple(well for well in evaluation.get(WELL_FILES) if well.name != name)
    given = {stage: evaluation.outcome(stage) for stage in _HELD}
    given[WELL_FILES] = Outcome((evaluation.outcome(WELL_FILES).key, name), others)
    scope = replace(evaluation.request.scope, positions=tuple(nearby))
    return evaluation.variant(replace(evaluation.request, scope=scope), given)


def blind_checks(evaluation: Evaluation, reach: int) -> BlindWells:
    """`reach` traces on either side of each well are inverted with it."""
    wells, statistics = evaluation.get(WELL_TRACES), evaluation.get(PP_STATISTICS)
    if len(wells) == 1:
        return BlindWells({}, {wells[0].well.name: _ONLY_WELL})
    checks, reasons = {}, {}
    for traces in wells:
        name, blind = traces.well.name, _without(evaluation, traces, reach)
        try:
            check = check_well(
                traces, blind.get(BACKGROUND), statistics, blind.get(RAY_IMPEDANCE), blind.get(ELASTIC)
            )
        except (Unavailable, InputError) as reason:
            reasons[name] = f"The other wells give no result. {reason}"
            continue
        if check is None:
            reasons[name] = "Too little of its logs lies in the window."
        else:
            checks[name] = check
    return BlindWells(checks, reasons)


def _blind(inputs: Inputs) -> BlindWells:
    # Asked for here, so that a change to a file reruns the stage.
    inputs.get(WELL_TRACES)
    inputs.get(WELL_FILES)
    inputs.get(PP_STATISTICS)
    return blind_checks(inputs.evaluation, _NEIGHBOURS)


def _publish(blind: BlindWells) -> Publication:
    wells = {name: {"blind": {"not_tested": reason}} for name, reason in blind.reasons.items()}
    wells |= {
        name: {"blind": {**check_figures(check), "method": LEFT_IN}} for name, check in blind.checks.items()
    }
    warnings = (
        text for name, check in blind.checks.items() for text in check_warnings(check, f"Well {name}, blind")
    )
    return Publication({"wells": wells}, tuple(warnings), topic=Topic.INVERSION)


BLIND_WELLS = Fitted("blind_wells", "Leaving each well out", _blind, _publish)
