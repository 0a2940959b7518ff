"""Facies and their probabilities along the line, from a classifier trained at the wells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...data import Floats, Integers, Role, Section
from ...errors import Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Layer, Publication, Stage
from ...inversion.result import Elastic
from ...lithology.attributes import ATTRIBUTES
from ...lithology.classifier import Classifier, Method, Training, error_covariance, train
from ...lithology.prediction import FaciesPrediction, predict
from ...lithology.samples import LogSamples
from ...lithology.separation import pair_separations, usual_pair
from ...lithology.validation import FOLDS, Confusion, cross_validate
from ...wording import count_of
from ..inversion.elastic import ELASTIC
from ..profiles.stages import PP_PROFILES
from ..survey.volume import Fitted
from .attributes import Variable, common_sections, variable_named
from .crossplot_settings import CrossplotSettings
from .facies_logs import UPSCALED_SAMPLES, require_facies
from .settings import FaciesSettings

__all__ = ["FACIES", "PRIORS", "Confusion", "Facies", "Method", "confusion_figures"]

_SIGNED = ("λρ", "λ/μ", "Poisson's ratio")
_FEW_SAMPLES = 10
_GAP = 2
_MUCH_DOUBT = 0.25


@dataclass(frozen=True, eq=False)
class Trained:
    """`counts` are the training samples of each facies.

    `confusion` and `separations`, which is Lu's figure for each pair of facies, are those of the inverted
    traces at the wells. `pair` is the reservoir and its cap rock.
    """

    names: tuple[str, ...]
    attributes: tuple[str, ...]
    method: Method
    classifier: Classifier
    counts: Integers
    confusion: Confusion
    separations: Floats
    pair: tuple[int, int] | None
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Facies(Trained):
    prediction: FaciesPrediction


def _feature(variable: Variable, values: Floats) -> Floats:
    """Logarithms, in which impedances scatter evenly and their errors add."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return values if variable.name in _SIGNED else np.log(values)


def _own_error(variable: Variable, elastic: Elastic) -> float:
    """The typical standard deviation that the inversion gives itself, where it gives one."""
    section = {"Ip": elastic.deviation.p_impedance, "Is": elastic.deviation.s_impedance}.get(variable.name)
    return 0.0 if section is None else float(section.values.mean())


def _training(
    variables: Sequence[Variable],
    samples: LogSamples,
    inverted: Floats,
    elastic: Elastic,
    settings: FaciesSettings,
) -> tuple[Training, Floats]:
    """The training set, and the inverted values at its samples."""
    logged = np.array([_feature(each, each.of_logs(samples)) for each in variables])
    weights = samples.weights + 1e-6
    weights /= weights.max(initial=1e-6)
    error = error_covariance(inverted - logged, [_own_error(each, elastic) for each in variables], weights)
    kept = np.flatnonzero((samples.facies >= 0) & np.isfinite(logged).all(axis=0))
    if len(np.unique(samples.facies[kept])) < 2:
        raise Unavailable("The wells have fewer than two facies within the window: widen it, or label more.")
    time = samples.time if settings.depth_trends else None
    error *= settings.error_scale**2
    training = Training(logged, samples.facies, len(samples.names), time, error, weights)
    return training.take(kept), inverted[:, kept]


def _warnings(
    variables: Sequence[Variable], samples: LogSamples, counts: Integers, prestack: bool
) -> list[str]:
    warnings = []
    if len(variables) == 1:
        reason = "the inversion gives no second attribute" if prestack else "a stack measures nothing else"
        warnings.append(f"Facies are classified on {variables[0].name} alone: {reason}.")
    else:
        measured = np.bincount(
            samples.facies[samples.measured(Role.VS) & (samples.facies >= 0)], minlength=len(counts)
        )
        guessed = (counts > 0) & (measured < np.minimum(counts / 2, _FEW_SAMPLES))
        names = ", ".join(f"“{name}”" for name, lacks in zip(samples.names, guessed, strict=True) if lacks)
        if names:
            warnings.append(
                "Facies are trained on an estimated Vs, which shows no fluid or lithology of its own: "
                f"{names}."
            )
    for name, count in zip(samples.names, counts, strict=True):
        if count == 0:
            warnings.append(f"“{name}” fills no seismic sample within the window, so it is never predicted.")
        elif count < _FEW_SAMPLES:
            warnings.append(f"“{name}” is trained on only {count_of(count, 'seismic sample')}.")
    return warnings


def _shortcomings(confusion: Confusion) -> list[str]:
    totals = confusion.counts.sum(axis=1)
    if totals.any() and np.trace(confusion.counts) <= totals.max():
        commonest = confusion.names[int(totals.argmax())]
        return [f"At the wells the facies are no more often right than calling everything “{commonest}”."]
    missed = [
        f"“{name}”"
        for name, share in zip(confusion.names, np.diag(confusion.shares), strict=True)
        if share < 0.5
    ]
    return [f"At the wells the classification misses most of {', '.join(missed)}."] if missed else []


def _features(inputs: Inputs) -> tuple[list[Variable], list[Section]]:
    """The attributes to classify on, of those that the inversion gives, and their sections as features."""
    names = ("Ip", "Is")
    if inputs.fields(FaciesSettings).on_crossplot_axes:
        names = inputs.fields(CrossplotSettings).x, inputs.fields(CrossplotSettings).y or "RI"
    wanted = [variable_named(inputs, name) for name in dict.fromkeys(names)]
    variables = [each for each in wanted if each.name in ATTRIBUTES and each.section]
    if not variables:
        lacking = " or ".join(each.name for each in wanted if each.section is None)
        raise Unavailable(f"The inversion gives no {lacking} to classify: choose other axes.")
    sections = [section for section in common_sections(variables) if section is not None]
    return variables, [
        replace(s, values=_feature(v, s.values)) for v, s in zip(variables, sections, strict=True)
    ]


def _labelled(inputs: Inputs) -> LogSamples:
    samples = inputs.get(UPSCALED_SAMPLES)
    require_facies(samples.names)
    return samples


def _train(inputs: Inputs) -> Trained:
    samples, elastic, settings = _labelled(inputs), inputs.get(ELASTIC), inputs.settings(FaciesSettings)
    (variables, features), names = inputs.get(_FEATURES), samples.names
    line = inputs.get(PP_PROFILES).geometry
    at_wells = np.array([samples.read(section, line) for section in features])
    training, inverted = _training(variables, samples, at_wells, elastic, settings)
    priors = settings.priors_of(names, training.facies)
    classifier = train(training, settings.method, priors)
    counts = np.bincount(training.facies, minlength=len(names))
    confusion = cross_validate(training, inverted, names, settings.method, priors, _GAP)
    return Trained(
        names,
        tuple(each.quantity.name for each in variables),
        settings.method,
        classifier,
        counts,
        confusion,
        pair_separations(classifier, training, inverted),
        usual_pair(training.facies, names) if np.count_nonzero(counts > 1) > 1 else None,
        (*_shortcomings(confusion), *_warnings(variables, samples, counts, elastic.prestack)),
    )


def _facies(inputs: Inputs) -> Facies:
    trained, (_, features) = inputs.get(_TRAINED), inputs.get(_FEATURES)
    least = inputs.fields(FaciesSettings).least_probability
    return Facies(**vars(trained), prediction=predict(trained.classifier, features, trained.names, least))


def confusion_figures(confusion: Confusion) -> dict[str, Any]:
    """For report.json."""
    return {
        "held_out": f"{FOLDS} depth blocks of each facies; rows are the wells' facies, columns the predicted",
        "matrix": confusion.counts,
        "accuracy": confusion.accuracy,
        "f1": dict(zip(confusion.names, confusion.f1, strict=True)),
    }


def _publish(result: Facies) -> Publication:
    prediction, names = result.prediction, result.names
    figures: dict[str, Any] = {
        "names": names,
        "attributes": result.attributes,
        "method": result.method.value,
        "priors": dict(zip(names, result.classifier.priors, strict=True)),
        "training_samples": dict(zip(names, result.counts, strict=True)),
        "doubtful_fraction": prediction.doubtful_share,
        "confusion": confusion_figures(result.confusion),
        "separation": {"matrix": result.separations},
    }
    if result.pair is not None:
        figures["separation"] |= {
            "between": [names[f] for f in result.pair],
            "value": result.separations[result.pair],
        }
    files = {"facies": prediction.most_probable, "facies_confidence": prediction.confidence}
    for index, section in enumerate(prediction.probabilities):
        files[f"probability_{index}_{re.sub('[^a-z0-9]+', '_', section.name.lower())[:40]}".strip("_")] = (
            section
        )
    warnings = result.warnings
    if prediction.doubtful_share > _MUCH_DOUBT:
        warnings += (f"The facies of {prediction.doubtful_share:.0%} of the samples is doubtful.",)
    return Publication({"facies": figures}, warnings, files)


def _priors(inputs: Inputs) -> tuple[tuple[str, float], ...]:
    samples, settings = _labelled(inputs), inputs.settings(FaciesSettings)
    priors = settings.priors_of(samples.names, samples.facies[samples.facies >= 0])
    return tuple(zip(samples.names, priors.tolist(), strict=True))


PRIORS = Fitted("facies_priors", "Classifying facies", _priors)
_FEATURES = Stage("facies_features", "Working out attributes", _features)
_TRAINED = Fitted("facies_classifier", "Training the classifier", _train)
FACIES = Stage("facies", "Classifying facies", _facies, _publish, outputs=("facies",))

LAYERS = (
    Layer("facies", "Facies", "Lithology", FACIES, lambda result: (result.prediction.shown,)),
    Layer(
        "facies_probability",
        "Facies probability",
        "Lithology",
        FACIES,
        lambda result: result.prediction.probabilities,
        first_shown=-1,
    ),
    Layer(
        "facies_confidence",
        "Facies confidence",
        "Lithology",
        FACIES,
        lambda result: (result.prediction.confidence,),
    ),
)
