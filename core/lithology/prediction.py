"""A classifier applied to sections, and its result along a horizon."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..data import Floats, Horizon, Integers, Section
from ..data.units import FACIES_CLASS, PROBABILITY
from ..horizons.attributes import window_statistic
from ..progress import map_blocks
from .classifier import Classifier

_DOUBTFUL = "doubtful"
_STRANGE_DISTANCE = 4.0
"""A Gaussian of two attributes has 0.03% of its samples beyond this Mahalanobis distance."""
_SAMPLES_IN_A_BLOCK = 60_000


@dataclass(frozen=True, eq=False)
class FaciesPrediction:
    """`most_probable` always holds a real facies; `shown` has one more category, for doubtful samples.

    `confidence` is the probability of the most probable facies, and 0 where the rock is like none of them.
    """

    most_probable: Section
    shown: Section
    confidence: Section
    probabilities: tuple[Section, ...]
    doubtful_share: float


def predict(
    classifier: Classifier, attributes: Sequence[Section], names: tuple[str, ...], least_probability: float
) -> FaciesPrediction:
    """Where an attribute is masked, the probabilities are the priors and the sample is doubtful."""
    like, time = attributes[0], attributes[0].axis.values
    probabilities = np.empty((len(names), *like.values.shape), np.float32)
    confidence, facies = np.empty_like(probabilities[0]), np.empty_like(probabilities[0])

    def classify(rows: slice) -> None:
        values = np.array([section.values[rows] for section in attributes], np.float32)
        live = np.logical_and.reduce(
            [*np.isfinite(values), *(section.take(rows).live for section in attributes)]
        )
        values = np.where(live, values, 0)
        found = np.where(
            live, classifier.probabilities(values, time), classifier.priors[:, None, None].astype(np.float32)
        )
        familiar = live & (classifier.strangeness(values, time) < _STRANGE_DISTANCE)
        probabilities[:, rows], facies[rows], confidence[rows] = (
            found,
            found.argmax(axis=0),
            found.max(axis=0) * familiar,
        )

    map_blocks(classify, len(like.geometry), max(_SAMPLES_IN_A_BLOCK // like.axis.count, 1))
    doubtful = confidence < least_probability
    most_probable = replace(like.derived(facies, "Facies", FACIES_CLASS), categories=names)
    return FaciesPrediction(
        most_probable,
        replace(
            most_probable,
            values=np.where(doubtful, np.float32(len(names)), facies),
            categories=(*names, _DOUBTFUL),
        ),
        like.derived(confidence, "Confidence", replace(PROBABILITY, name="Confidence")),
        tuple(
            like.derived(np.asarray(values), name, PROBABILITY)
            for name, values in zip(names, probabilities, strict=True)
        ),
        float(doubtful.mean()),
    )


@dataclass(frozen=True, eq=False)
class Strip:
    """`probabilities` is (facies, position), NaN off the horizon.

    `facies` is then −1. It is one more than the last facies where most of the window is doubtful.
    """

    probabilities: Floats
    facies: Integers


def strip_along(prediction: FaciesPrediction, horizon: Horizon, above: float, below: float) -> Strip:
    """Mean probabilities from `above` seconds before the horizon to `below` seconds after it."""
    means = np.array([window_statistic(each, horizon, above, below) for each in prediction.probabilities])
    shown = prediction.shown
    doubt = shown.derived((shown.values == len(means)).astype(np.float32), _DOUBTFUL, PROBABILITY)
    facies = np.where(window_statistic(doubt, horizon, above, below) > 0.5, len(means), means.argmax(axis=0))
    return Strip(means, np.where(np.isnan(means[0]), -1, facies))
