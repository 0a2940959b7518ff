"""The attributes that are classified, and the classifier's trial on held-out samples at the wells."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...data import Floats, Integers, Section
from ...errors import Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...inversion.result import Elastic
from ...lithology.attributes import ATTRIBUTES, Incidence, attribute
from ...lithology.classifier import Training, error_covariance
from ...lithology.validation import held_out_probabilities
from ...physics.reflection import Medium
from ..inversion.elastic import ELASTIC
from ..profiles.stages import PP_PROFILES
from ..survey.volume import Fitted
from .attributes import Variable, common_sections, variable_named
from .crossplot_settings import CrossplotSettings
from .settings import FaciesSettings
from .training_set import TRAINING_SET, TrainingSet

_SIGNED = ("λρ", "λ/μ", "Poisson's ratio")


def _feature(name: str, values: Floats) -> Floats:
    """Logarithms, in which impedances scatter evenly and their errors add."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return values if name in _SIGNED else np.log(values)


def features_of(attributes: Sequence[tuple[str, Incidence]], rock: Medium) -> Floats:
    return np.array([_feature(name, attribute(name, rock, incidence)) for name, incidence in attributes])


@dataclass(frozen=True, eq=False)
class Features:
    """The attributes to classify on. Without an inversion there are no `sections`.

    `variance` is the inversion's own, of ln Ip plus that of ln Is where it measures both.
    """

    variables: list[Variable]
    sections: list[Section]
    variance: Section | None = None


def _features(inputs: Inputs) -> Features:
    names, elastic = ("Ip", "Is"), inputs.maybe(ELASTIC)
    if inputs.fields(FaciesSettings).on_crossplot_axes:
        names = inputs.fields(CrossplotSettings).x, inputs.fields(CrossplotSettings).y or "RI"
    wanted = [variable_named(inputs, name) for name in dict.fromkeys(names)]
    variables = [each for each in wanted if each.name in ATTRIBUTES and (each.section or elastic is None)]
    if not variables:
        lacking = " or ".join(each.name for each in wanted)
        raise Unavailable(f"The inversion gives no {lacking} to classify: choose other axes.")
    if elastic is None:
        return Features(variables, [])
    errors = [elastic.deviation.p_impedance, elastic.deviation.s_impedance][: 1 + elastic.prestack]
    variance = replace(errors[0], values=np.sum([each.values**2 for each in errors], axis=0))
    *sections, variance = common_sections([*variables, replace(variables[0], section=variance)])
    pairs = zip(variables, sections, strict=True)
    return Features(
        variables, [replace(s, values=_feature(v.name, s.values)) for v, s in pairs if s], variance
    )


@dataclass(frozen=True, eq=False)
class Trial:
    """The `entries` of a training set that have features, with the values that are classified at each.

    `tested` are inverted, or without an inversion the logs' own; `probabilities` are held out. Both have NaN.
    `variance` is the inversion's own at the wells.
    """

    entries: Integers
    training: Training
    tested: Floats
    probabilities: Floats
    variance: float


def _at_wells(inputs: Inputs, found: TrainingSet, section: Section) -> Floats:
    values = found.samples.read(section, inputs.get(PP_PROFILES).geometry)
    return np.where(found.made_from < 0, values[found.rows], np.nan)


def _mean_at_wells(inputs: Inputs, found: TrainingSet, section: Section | None) -> float:
    """Over the whole section, if no well lies on it."""
    if section is None:
        return 0.0
    values = _at_wells(inputs, found, section)
    return float(np.nanmean(values) if np.isfinite(values).any() else section.values.mean())


def _own_errors(elastic: Elastic) -> dict[str, Section]:
    return {"Ip": elastic.deviation.p_impedance, "Is": elastic.deviation.s_impedance}


def _trial(inputs: Inputs) -> Trial:
    found, features = inputs.get(TRAINING_SET), inputs.get(FEATURES)
    settings, samples = inputs.settings(FaciesSettings), found.samples
    logged = features_of([(each.name, each.incidence) for each in features.variables], found.rock)
    tested, error = np.where(found.made_from < 0, logged, np.nan), None
    if features.sections:
        tested, own = (
            np.array([_at_wells(inputs, found, s) for s in features.sections]),
            _own_errors(inputs.get(ELASTIC)),
        )
        least = [_mean_at_wells(inputs, found, own.get(each.name)) for each in features.variables]
        error = settings.error_scale**2 * error_covariance(tested - logged, least, found.weights)
    kept = np.flatnonzero(np.isfinite(logged).all(axis=0))
    if len(np.unique(found.facies[kept])) < 2:
        raise Unavailable("The wells have fewer than two facies within the window: widen it, or label more.")
    time, wells = samples.time[found.rows] if settings.depth_trends else None, samples.well[found.rows]
    training = Training(
        logged, found.facies, len(found.names), time, error, found.weights, wells, found.made_from
    )
    training, tested = training.take(kept), tested[:, kept]
    fit = partial(settings.classifier_of, found.names, samples.step is not None)
    probabilities = held_out_probabilities(training, tested, fit, samples.gap)
    return Trial(kept, training, tested, probabilities, _mean_at_wells(inputs, found, features.variance))


FEATURES = Stage("facies_features", "Working out attributes", _features)
TRIAL = Fitted("facies_trial", "Testing the classifier", _trial)
