"""Porosity or any log curve, predicted along the line from the classified attributes."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...data import Floats, Integers, Quantity, Role, Section
from ...data.units import PERCENT
from ...errors import InputError, Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Layer, Publication, Stage, as_it_is
from ...lithology.labels import CURVE_PREFIX, curve_attributes
from ...lithology.regression import BlindScore, Regression, blind_prediction, fit_regression
from ...notices import Topic, serious
from ...physics.reflection import Medium
from ...rock_physics.scenario import Scenario
from ..survey.volume import Fitted
from .attributes import variable_named
from .facies import CLASSIFIED
from .settings import POROSITY, PredictedLogSettings
from .training import TRAINED
from .training_set import TRAINING_SET, TrainingSet
from .trial import FEATURES, TRIAL


@dataclass(frozen=True, eq=False)
class LogFit:
    """`logged`, `predicted` and `facies` are the held-out samples, of which `score` is the whole's.

    `notes` say what the score rests on.
    """

    quantity: Quantity
    regression: Regression
    names: tuple[str, ...]
    logged: Floats
    predicted: Floats
    facies: Integers
    score: BlindScore | None
    by_facies: dict[str, BlindScore]
    notes: tuple[str, ...]

    def error_text(self, error: float) -> str:
        return f"{error / self.quantity.display_unit:.3g} {self.quantity.display_label}".strip()

    @property
    def verdict(self) -> str:
        if self.score is None:
            return "No well could be held out, so there is no blind score."
        return (
            f"Blind correlation {self.score.correlation:.2f} and error {self.error_text(self.score.error)}; "
            f"guessing the mean errs by {self.error_text(self.score.guess_error)}."
        )


def _porosity(found: TrainingSet) -> Floats:
    """From density, with the minerals and the fluid that each facies' name suggests."""
    samples, porosity = found.samples, np.full(len(found.samples.time), np.nan)
    for facies, name in enumerate(samples.names):
        own = samples.facies == facies
        rock = Medium(*np.array(samples.rock)[:, own])
        porosity[own] = Scenario(f"{name} as logged", name).porosity_of(rock, samples.depth[own])
    return np.maximum(porosity[found.rows] + found.porosity_change, 0)


def _fit(inputs: Inputs) -> LogFit:
    found, trial, trained = inputs.get(TRAINING_SET), inputs.get(TRIAL), inputs.get(TRAINED)
    name, samples = inputs.settings(PredictedLogSettings).curve, found.samples
    notes = [f"From {trained.subject}, holding out {trained.validation.held_out}.", trained.estimated]
    if name == POROSITY:
        quantity, log = Quantity(POROSITY, "%", PERCENT), _porosity(found)
        notes += ["Porosity is from density.", samples.estimate_note(Role.DENSITY, samples.facies >= 0)]
    elif name in curve_attributes(samples.wells):
        quantity, log = variable_named(inputs, name).quantity, samples.curve(name)[found.rows]
    else:
        raise Unavailable(f"No well has the curve {name.removeprefix(CURVE_PREFIX)!r} to predict.")
    training, log = trial.training, log[trial.entries]
    regression = fit_regression(training, log)
    predicted, guessed = blind_prediction(training, log, trial.tested, trial.probabilities, samples.gap)
    seen = np.isfinite(predicted)
    table, facies = np.array([log, predicted, guessed])[:, seen], training.facies[seen]
    return LogFit(
        replace(quantity, name=f"Predicted {quantity.name.lower() if name == POROSITY else quantity.name}"),
        regression,
        found.names,
        table[0],
        table[1],
        facies,
        BlindScore.of(*table) if seen.any() else None,
        {found.names[each]: BlindScore.of(*table[:, facies == each]) for each in np.unique(facies)},
        tuple(filter(None, notes)),
    )


def _predict(inputs: Inputs) -> Section:
    fit, classified, sections = inputs.get(LOG_FIT), inputs.get(CLASSIFIED), inputs.get(FEATURES).sections
    values = np.array([each.values for each in sections])
    live = np.logical_and.reduce([*np.isfinite(values), *(each.live for each in sections)])
    predicted = fit.regression.predict(np.where(live, values, 0), classified.probabilities)
    section = sections[0].derived((predicted * live).astype(np.float32), fit.quantity.name, fit.quantity)
    return section if live.all() else replace(section, weight=live.astype(np.float32))


def _score_figures(score: BlindScore, unit: float) -> dict[str, Any]:
    return {**vars(score), "error": score.error / unit, "guess_error": score.guess_error / unit}


def _report(inputs: Inputs) -> Publication:
    """A run predicts a log only when one has been chosen."""
    settings = inputs.settings(PredictedLogSettings)
    if settings.log is None:
        return Publication()
    if settings.curve not in (
        POROSITY,
        *(offered := curve_attributes(inputs.get(TRAINING_SET).samples.wells)),
    ):
        choices = ", ".join((POROSITY, *offered))
        raise InputError(
            f"no well has {settings.log!r}; the choices are {choices}", place="predicted_log, log"
        )
    fit, section = inputs.get(LOG_FIT), inputs.maybe(PREDICTED_LOG)
    unit = fit.quantity.display_unit
    figures = {
        "log": fit.quantity.caption,
        "notes": fit.notes,
        "blind": fit.score and _score_figures(fit.score, unit),
        "by_facies": {name: _score_figures(score, unit) for name, score in fit.by_facies.items()},
    }
    useless = fit.score is not None and fit.score.error >= fit.score.guess_error
    warnings = (serious(f"{fit.quantity.name} is no better than a guess. {fit.verdict}"),) if useless else ()
    return Publication(
        {"predicted_log": figures},
        warnings,
        {"predicted_log": section} if section else {},
        topic=Topic.FACIES,
    )


LOG_FIT = Fitted("log_fit", "Fitting the log", _fit)
PREDICTED_LOG = Stage("predicted_log", "Predicting the log", _predict)
PREDICTED_LOG_REPORT = Stage("predicted_log_report", "Predicting the log", _report, as_it_is)

LAYERS = (Layer("predicted_log", "Predicted log", "Lithology", PREDICTED_LOG, lambda section: (section,)),)
