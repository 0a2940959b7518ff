"""The classifier, as trained at the wells, with its scores. It needs no seismic."""

from dataclasses import dataclass

import numpy as np

from ...data import Floats, Integers
from ...graph.inputs import Inputs
from ...graph.stage import Publication
from ...inversion.result import Elastic
from ...lithology.attributes import WITH_SHEAR, Incidence
from ...lithology.classifier import Classifier, Method
from ...lithology.separation import Projection, levelled_for, pair_separations, project
from ...lithology.validation import Validation, validation_of
from ...notices import Topic
from ...physics.reflection import Medium
from ..inversion.elastic import ELASTIC
from ..survey.volume import Fitted
from .findings import shortcomings, training_warnings, validation_figures
from .settings import FaciesSettings, SeparationSettings
from .training_set import TRAINING_SET
from .trial import FEATURES, TRIAL, Trial, features_of


@dataclass(frozen=True, eq=False)
class Trained:
    """`counts` are the wells' samples of each facies, and `modelled` names those that only scenarios give.

    `validation`, `projection` and `separations`, which is Lu's figure for each pair of facies, are all of
    the same samples, which `subject` describes. `wells` names those of the validation.
    """

    names: tuple[str, ...]
    attributes: tuple[str, ...]
    inputs: tuple[tuple[str, Incidence], ...]
    subject: str
    inverted: bool
    method: Method
    classifier: Classifier
    variance: float
    counts: Integers
    modelled: tuple[str, ...]
    wells: tuple[str, ...]
    validation: Validation
    separations: Floats
    projection: Projection | None
    estimated: str
    warnings: tuple[str, ...]

    def features_of(self, rock: Medium) -> Floats:
        return features_of(self.inputs, rock)

    def publication(self) -> Publication:
        names, projection = self.names, self.projection
        separation = {"of": self.subject, "matrix": self.separations}
        if projection is not None:
            separation |= {
                "between": [names[each] for each in projection.pair],
                "value": projection.separation,
            }
        figures = {
            "names": names,
            "modelled": self.modelled,
            "attributes": self.attributes,
            "method": self.method.value,
            "priors": dict(zip(names, self.classifier.priors, strict=True)),
            "training_samples": dict(zip(names, self.counts, strict=True)),
            "confusion": validation_figures(self.validation, self.wells),
            "separation": separation,
        }
        return Publication({"facies": figures}, self.warnings, topic=Topic.FACIES)


def _projection(
    trial: Trial, classifier: Classifier, names: tuple[str, ...], settings: SeparationSettings
) -> Projection | None:
    seen = np.isfinite(trial.tested).all(axis=0)
    groups = trial.training.facies[seen]
    if np.count_nonzero(np.bincount(groups) > 1) < 2:
        return None
    pair = settings.pair_in(groups, names)
    values = levelled_for(classifier, trial.training, trial.tested, pair)[:, seen]
    scales = np.where(np.ptp(values, axis=1) > 0, values.std(axis=1), 1)
    return project(values, groups, len(names), pair, settings.axis, scales)


def _train(inputs: Inputs) -> Trained:
    found, features, trial = inputs.get(TRAINING_SET), inputs.get(FEATURES), inputs.get(TRIAL)
    settings, samples, names = inputs.settings(FaciesSettings), found.samples, found.names
    classifier = settings.classifier_of(names, samples.step is not None, trial.training)
    validation = validation_of(trial.training, trial.probabilities, names)
    attributes, inverted = tuple(each.quantity.name for each in features.variables), bool(features.sections)
    listed = " and ".join(attributes) + " alone" * (len(attributes) == 1)
    shear = any(each.name in WITH_SHEAR for each in features.variables)
    alone = len(attributes) == 1 and inverted
    return Trained(
        names,
        attributes,
        tuple((each.name, each.incidence) for each in features.variables),
        f"{listed}, inverted at the wells" if inverted else f"{listed}, from the logs",
        inverted,
        settings.method,
        classifier,
        trial.variance,
        found.counts,
        found.modelled,
        tuple(well.name for well in samples.wells),
        validation,
        pair_separations(classifier, trial.training, trial.tested),
        _projection(trial, classifier, names, inputs.settings(SeparationSettings)),
        samples.estimate_note(among=samples.facies >= 0) if shear else "",
        (
            *shortcomings(validation),
            *([_alone_warning(attributes[0], inputs.get(ELASTIC))] if alone else []),
            *training_warnings(found, shear),
        ),
    )


def _alone_warning(name: str, elastic: Elastic) -> str:
    reason = (
        "the inversion gives no second attribute" if elastic.prestack else "a stack measures nothing else"
    )
    return f"Facies are classified on {name} alone: {reason}."


TRAINED = Fitted(
    "facies_classifier",
    "Training the classifier",
    _train,
    # With an inversion, the facies section publishes these figures.
    lambda trained: Publication() if trained.inverted else trained.publication(),
)
