"""Facies and their probabilities along the line, from a classifier trained at the wells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...data import Floats, Integers, ProfileSet, Role, Section
from ...errors import Unavailable
from ...graph.request import Request
from ...graph.stage import Layer, Publication, Stage
from ...lithology.classifier import Classifier, Method, Training, error_covariance, train
from ...lithology.prediction import FaciesPrediction, predict
from ...lithology.separation import pair_separations, usual_pair
from ...lithology.validation import FOLDS, Confusion, cross_validate
from ...wording import count_of
from ..inversion.elastic import ELASTIC, Elastic
from ..profiles.stages import PP_PROFILES
from .attributes import ATTRIBUTES, Variable, common_sections, variable_stage
from .crossplot_settings import CrossplotSettings
from .facies_logs import UPSCALED_SAMPLES, LogSamples, require_facies
from .settings import FaciesSettings

__all__ = ["FACIES", "PRIORS", "SHOWN_FACIES", "Confusion", "Facies", "Method", "confusion_figures"]

_SIGNED = ("λρ", "λ/μ", "Poisson's ratio")
_FEW_SAMPLES = 10
_GAP = 2
_MUCH_DOUBT = 0.25


@dataclass(frozen=True, eq=False)
class Facies:
    """`counts` are the training samples of each facies.

    `confusion` and `separations`, which is Lu's figure for each pair of facies, are those of the inverted
    traces at the wells. `pair` is the reservoir and its cap rock.
    """

    names: tuple[str, ...]
    attributes: tuple[str, ...]
    method: Method
    classifier: Classifier
    counts: Integers
    prediction: FaciesPrediction
    confusion: Confusion
    separations: Floats
    pair: tuple[int, int] | None
    warnings: tuple[str, ...]


def _feature(variable: Variable, values: Floats) -> Floats:
    """Logarithms, in which impedances scatter evenly and their errors add."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return values if variable.name in _SIGNED else np.log(values)


def _usable(x: Variable, y: Variable) -> list[Variable]:
    found = list({each.name: each for each in (x, y) if each.name in ATTRIBUTES and each.section}.values())
    lacking = [each.name for each in (x, y) if each.section is None]
    if not found:
        raise Unavailable(f"The inversion gives no {' or '.join(lacking)} to classify: choose other axes.")
    return found


def _features(variables: Sequence[Variable]) -> list[Section]:
    sections = [section for section in common_sections(variables) if section is not None]
    return [replace(s, values=_feature(v, s.values)) for v, s in zip(variables, sections, strict=True)]


def classify_line(
    classifier: Classifier, names: tuple[str, ...], x: Variable, y: Variable, settings: FaciesSettings
) -> FaciesPrediction:
    """With a classifier that was trained on another line."""
    return predict(classifier, _features(_usable(x, y)), names, settings.least_probability)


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
    error = error_covariance(inverted - logged, [_own_error(each, elastic) for each in variables])
    kept = np.flatnonzero((samples.facies >= 0) & np.isfinite(logged).all(axis=0))
    if len(np.unique(samples.facies[kept])) < 2:
        raise Unavailable("The wells have fewer than two facies within the window: widen it, or label more.")
    time = samples.time if settings.depth_trends else None
    training = Training(logged, samples.facies, len(samples.names), time, settings.error_scale**2 * error)
    return training.take(kept), inverted[:, kept]


def _warnings(
    variables: Sequence[Variable], samples: LogSamples, counts: Integers, prestack: bool
) -> list[str]:
    warnings = []
    if len(variables) == 1:
        reason = "the inversion gives no second attribute" if prestack else "a stack measures nothing else"
        warnings.append(f"Facies are classified on {variables[0].name} alone: {reason}.")
    elif any(Role.VS in well.estimated for well in samples.wells):
        warnings.append(
            "Facies are trained on an estimated Vs, which shows no fluid or lithology of its own."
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


def _facies(
    samples: LogSamples,
    elastic: Elastic,
    profiles: ProfileSet,
    x: Variable,
    y: Variable,
    settings: FaciesSettings,
) -> Facies:
    variables, names = _usable(x, y), samples.names
    features = _features(variables)
    at_wells = np.array([samples.read(section, profiles.geometry) for section in features])
    training, inverted = _training(variables, samples, at_wells, elastic, settings)
    priors = settings.priors_of(names, training.facies)
    classifier = train(training, settings.method, priors)
    counts = np.bincount(training.facies, minlength=len(names))
    confusion = cross_validate(training, inverted, names, settings.method, priors, _GAP)
    return Facies(
        names,
        tuple(each.quantity.name for each in variables),
        settings.method,
        classifier,
        counts,
        predict(classifier, features, names, settings.least_probability),
        confusion,
        pair_separations(classifier, training, inverted),
        usual_pair(training.facies, names) if np.count_nonzero(counts > 1) > 1 else None,
        (*_shortcomings(confusion), *_warnings(variables, samples, counts, elastic.prestack)),
    )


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


def _labelled(samples: LogSamples) -> LogSamples:
    require_facies(samples.names)
    return samples


def _priors(samples: LogSamples, settings: FaciesSettings) -> tuple[tuple[str, float], ...]:
    priors = settings.priors_of(samples.names, samples.facies[samples.facies >= 0])
    return tuple(zip(samples.names, priors.tolist(), strict=True))


def _axes(request: Request) -> tuple[str, str]:
    crossplot = request.project.get(CrossplotSettings)
    return (
        (crossplot.x, crossplot.y or "RI")
        if request.project.get(FaciesSettings).on_crossplot_axes
        else ("Ip", "Is")
    )


_LABELLED = Stage("training_samples", "Classifying facies", _labelled, (UPSCALED_SAMPLES,))
PRIORS = Stage("facies_priors", "Classifying facies", _priors, (_LABELLED, FaciesSettings))
_X = variable_stage("facies_x", lambda request: _axes(request)[0])
_Y = variable_stage("facies_y", lambda request: _axes(request)[1])
FACIES = Stage(
    "facies",
    "Classifying facies",
    _facies,
    (_LABELLED, ELASTIC, PP_PROFILES, _X, _Y, FaciesSettings),
    _publish,
    outputs=("facies",),
)
SHOWN_FACIES: Stage[Section] = Stage(
    "shown_facies", "Classifying facies", lambda result: result.prediction.shown, (FACIES,)
)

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
