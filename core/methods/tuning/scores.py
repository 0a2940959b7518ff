"""Five figures of merit, cheap enough to follow a slider.

Traces are inverted each on its own, so those at the wells give the figures that the whole line gives.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from ...errors import Unavailable
from ...graph.evaluation import Evaluation
from ...quality.well_checks import WellCheck
from ...signals.interpolation import spread_indices
from ..inversion.elastic import ELASTIC
from ..lithology.training import TRAINED, Trained
from ..profiles.stages import PP_PROFILES
from ..quality.blind_wells import blind_checks
from ..quality.data_fit import DATA_FIT
from ..quality.well_checks import WELL_CHECKS
from ..registration.quality import REGISTRATION_QUALITY
from ..survey.volume import Fitted
from ..ties.stages import PP_TIES

_SPREAD_TRACES = 16
"""Along the line, for the fit to the seismic. More come nearer the whole line's figure, and cost time."""
_MOST_BLIND_SAMPLES = 400_000
"""Wells × positions × samples. Each blind well sets up the whole line again; beyond this, that would push the
results on show out of the cache."""


class Figure(Enum):
    FIT = "Fit to the seismic"
    WELL_ERROR = "Error at the wells"
    REGISTRATION = "PP–PS correlation"
    SEPARATION = "Facies separation"
    ACCURACY = "Facies accuracy"


@dataclass(frozen=True)
class Score:
    """`meaning` says what was measured. With `blind`, each well was left out of its own result."""

    figure: Figure
    value: float
    meaning: str
    blind: bool = False

    @property
    def title(self) -> str:
        return "Blind error at wells" if self.blind else self.figure.value

    @property
    def merit(self) -> float:
        """Larger is better."""
        return -self.value if self.figure is Figure.WELL_ERROR else self.value


def _on_few_traces(evaluation: Evaluation) -> Evaluation:
    """Of the calibration line: those that the wells cross, and some spread along it."""
    request = Fitted.home(evaluation.request, lambda stage: evaluation.outcome(stage).error is None)
    line = evaluation.variant(request)
    profiles, wells = line.get(PP_PROFILES), line.get(PP_TIES).wells
    count = len(profiles.geometry)
    positions = set(spread_indices(count, _SPREAD_TRACES).tolist())
    for well in wells:
        positions.update(() if well.position is None else well.positions_near(profiles.axis, count))
    scope = replace(request.scope, positions=tuple(sorted(positions)) if len(positions) < count else None)
    return line.variant(replace(request, scope=scope))


def _fit(evaluation: Evaluation) -> Score:
    shares = [fit.explained for fit in _on_few_traces(evaluation).get(DATA_FIT).named.values()]
    return Score(
        Figure.FIT,
        _mean(shares),
        "The share of the profiles' energy that the synthetic explains, on a sample of the traces. "
        "It also rises when noise is fitted, so judge by the wells.",
    )


def _mean(values: Iterable[float]) -> float:
    known = [value for value in values if math.isfinite(value)]
    return float(np.mean(known)) if known else math.nan


def _mean_error(checks: Iterable[WellCheck]) -> float:
    return _mean(
        each.inverted.error
        for check in checks
        for each in check.comparisons
        if not (each.profile or each.estimated)
    )


def _well_error(evaluation: Evaluation) -> Score:
    few = _on_few_traces(evaluation)
    logs = "Ip and Is against the measured logs" if few.get(ELASTIC).prestack else "Ip against the log"
    wells = sum(well.position is not None for well in few.get(PP_TIES).wells)
    affordable = wells * few.get(PP_PROFILES).stack.values.size <= _MOST_BLIND_SAMPLES
    if affordable and math.isfinite(error := _mean_error(blind_checks(few, reach=0).checks.values())):
        meaning = f"The RMS error of {logs}, with each well left out of the inversion in turn."
        return Score(Figure.WELL_ERROR, error, meaning, blind=True)
    reason = "a blind test needs a second well" if affordable else "QC ▸ Wells has the blind test"
    meaning = f"The RMS error of {logs}. The wells are in the inversion, so a new one will match less well: "
    return Score(Figure.WELL_ERROR, _mean_error(few.get(WELL_CHECKS)), f"{meaning}{reason}.")


def _registration(evaluation: Evaluation) -> Score:
    return Score(
        Figure.REGISTRATION,
        evaluation.get(REGISTRATION_QUALITY).means[1],
        "The mean correlation of PP with the warped PS, along the line. A loose warp raises it even where it "
        "matches the wrong events.",
    )


def _trained(evaluation: Evaluation) -> Trained:
    return (evaluation if evaluation.maybe(PP_PROFILES) is None else _on_few_traces(evaluation)).get(TRAINED)


def _separation(evaluation: Evaluation) -> Score:
    trained = _trained(evaluation)
    if trained.projection is None:
        raise Unavailable("The wells have fewer than two facies to tell apart.")
    first, second = (trained.names[each] for each in trained.projection.pair)
    meaning = f"How far {first} lies from {second}, against their scatter, in {trained.subject}."
    return Score(Figure.SEPARATION, trained.projection.separation, meaning)


def _accuracy(evaluation: Evaluation) -> Score:
    validation = _trained(evaluation).validation
    meaning = (
        f"The share of the wells' samples that the classifier gets right, holding out {validation.held_out}. "
        f"Naming the commonest facies everywhere scores {validation.guess:.0%}."
    )
    return Score(Figure.ACCURACY, validation.accuracy, meaning)


_MEASURES: dict[Figure, Callable[[Evaluation], Score]] = {
    Figure.FIT: _fit,
    Figure.WELL_ERROR: _well_error,
    Figure.REGISTRATION: _registration,
    Figure.SEPARATION: _separation,
    Figure.ACCURACY: _accuracy,
}


def score(evaluation: Evaluation, figure: Figure) -> Score:
    """Raises `Unavailable` where the data do not give the figure."""
    found = _MEASURES[figure](evaluation)
    if not math.isfinite(found.value):
        raise Unavailable(f"These data give no figure for “{figure.value}”.")
    return found
