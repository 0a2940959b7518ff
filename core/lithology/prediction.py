"""A classifier applied to sections, and its result along a horizon."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..data import Flags, Floats, Horizon, Integers, Section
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


def classify_sections(
    classifier: Classifier, attributes: Sequence[Section], error_ratio: Floats | None = None
) -> tuple[Floats, Flags]:
    """(facies, position, sample) probabilities, and where the rock is like one of the facies.

    Where an attribute is masked, the probabilities are the priors and the rock is like none.
    """
    like, time = attributes[0], attributes[0].axis.values
    probabilities = np.empty((len(classifier.priors), *like.values.shape), np.float32)
    familiar = np.empty(like.values.shape, bool)

    def classify(rows: slice) -> None:
        values = np.array([section.values[rows] for section in attributes], np.float32)
        live = np.logical_and.reduce(
            [*np.isfinite(values), *(section.take(rows).live for section in attributes)]
        )
        ratio = 1.0 if error_ratio is None else error_ratio[rows]
        found, distance = classifier.classify(np.where(live, values, 0), time, ratio, live)
        probabilities[:, rows] = np.where(live, found, classifier.priors[:, None, None].astype(np.float32))
        familiar[rows] = live & (distance < _STRANGE_DISTANCE)

    map_blocks(classify, len(like.geometry), max(_SAMPLES_IN_A_BLOCK // like.axis.count, 1))
    return probabilities, familiar


def with_polygons(
    probabilities: Floats, drawn: Sequence[tuple[int, Flags]], only_drawn: Sequence[int]
) -> Floats:
    """Each facies is certain inside what is `drawn` for it, the last on top; `only_drawn` ones end there.

    Where that leaves no facies, all probabilities are 0.
    """
    result = probabilities.copy()
    result[list(only_drawn)] = 0
    result /= np.maximum(result.sum(axis=0), np.finfo(np.float32).tiny)
    for facies, inside in drawn:
        result[:, inside] = 0
        result[facies, inside] = 1
    return result


def prediction_of(
    probabilities: Floats,
    familiar: Flags,
    like: Section,
    names: tuple[str, ...],
    labels: tuple[str, ...],
    least_probability: float,
) -> FaciesPrediction:
    """`labels` are the names as the legend shows them."""
    facies, confidence = probabilities.argmax(axis=0).astype(np.float32), probabilities.max(axis=0) * familiar
    doubtful = confidence < least_probability
    most_probable = replace(like.derived(facies, "Facies", FACIES_CLASS), categories=names)
    return FaciesPrediction(
        most_probable,
        replace(
            most_probable,
            values=np.where(doubtful, np.float32(len(names)), facies),
            categories=(*labels, _DOUBTFUL),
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
