"""How often a classifier is right on samples that it has not seen, and whether it knows how often."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import maximum_filter1d

from ..data import Flags, Floats, Integers
from ..errors import Unavailable
from .classifier import Classifier, Training

FOLDS = 5
_TRIAL_SAMPLES = 2000
"""Enough to choose between two classifiers. Finely sampled logs are thinned to it."""
_LEAST_PROBABILITY = 0.01
_CLEARLY_BETTER = 0.02
"""In the mean log probability. On generated wells, which compact, the two differ by under 0.01; on the four
Johan Sverdrup wells trends lose about 0.1."""
_CONFIDENCE_EDGES = (0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.97)

Fit = Callable[[Training], Classifier]


@dataclass(frozen=True, eq=False)
class Confusion:
    """`counts[true, predicted]` of samples that the classifier had not seen."""

    names: tuple[str, ...]
    counts: Integers

    @property
    def accuracy(self) -> float:
        return float(np.trace(self.counts) / max(self.counts.sum(), 1))

    @property
    def shares(self) -> Floats:
        """Each row over its sum; NaN for a facies with no samples."""
        totals = self.counts.sum(axis=1, keepdims=True)
        return self.counts / np.where(totals > 0, totals, np.nan)

    @property
    def f1(self) -> Floats:
        """NaN for a facies with no samples."""
        known = self.counts.sum(axis=1)
        return 2 * np.diag(self.counts) / np.where(known > 0, known + self.counts.sum(axis=0), np.nan)


@dataclass(frozen=True, eq=False)
class Fold:
    """The samples that are trained on, and those that are then predicted."""

    kept: Integers
    held: Integers


@dataclass(frozen=True)
class WellScore:
    """`guess` is the share that is right if all is called `commonest`, the other wells' commonest facies."""

    well: int
    samples: int
    accuracy: float
    commonest: int
    guess: float


@dataclass(frozen=True, eq=False)
class Validation:
    """`wells` is empty where depth blocks were held out. `untested` facies lie in only one of those wells.

    `reliability` is (3, bin): the mean probability of the likeliest facies, the share that was right, and the
    number of samples.
    """

    confusion: Confusion
    wells: tuple[WellScore, ...]
    untested: tuple[int, ...]
    reliability: Floats

    @property
    def held_out(self) -> str:
        return "a whole well at a time" if self.wells else f"{FOLDS} depth blocks of each facies"

    @property
    def accuracy(self) -> float:
        """The mean of the wells', so that a long well does not outvote the rest."""
        return (
            float(np.mean([each.accuracy for each in self.wells])) if self.wells else self.confusion.accuracy
        )

    @property
    def guess(self) -> float:
        """The accuracy of calling everything the commonest facies."""
        if self.wells:
            return float(np.mean([each.guess for each in self.wells]))
        totals = self.confusion.counts.sum(axis=1)
        return float(totals.max() / max(totals.sum(), 1))

    @property
    def confidence(self) -> float:
        return float(self.reliability[0] @ self.reliability[2] / max(self.reliability[2].sum(), 1))

    @property
    def look_alikes(self) -> tuple[tuple[int, int], ...]:
        """Each facies more often taken for another than recognised, with that other; the largest first."""
        counts = self.confusion.counts
        largest_first = np.argsort(-counts.sum(axis=1), kind="stable").tolist()
        pairs = [(each, int(counts[each].argmax())) for each in largest_first if each not in self.untested]
        return tuple((own, other) for own, other in pairs if counts[own, other] > counts[own, own])


def depth_blocks(facies: Integers) -> Integers:
    """The fold of each sample: every facies is cut, from the top down, into `FOLDS` equal blocks."""
    folds = np.zeros(len(facies), int)
    for each in np.unique(facies):
        own = np.flatnonzero(facies == each)
        folds[own] = np.arange(len(own)) * FOLDS // len(own)
    return folds


def _by_wells(training: Training) -> bool:
    return len(np.unique(training.owners)) > 1


def folds_of(training: Training, testable: Flags, gap: int) -> Iterator[Fold]:
    """Whole wells, or in a single well depth blocks less `gap` samples on either side.

    Neighbouring samples are alike, so holding them out at random would flatter.
    """
    groups, reach = (training.owners, 0) if _by_wells(training) else (depth_blocks(training.facies), gap)
    for group in np.unique(groups[testable]):
        near = maximum_filter1d((groups == group).view(np.uint8), 2 * reach + 1)
        yield Fold(np.flatnonzero(near == 0), np.flatnonzero((groups == group) & testable))


def held_out_probabilities(training: Training, tested: Floats, fit: Fit, gap: int) -> Floats:
    """(facies, sample). `tested` are the values to be classified at the training samples. Both have NaN."""
    found, testable = np.full((training.count, len(training.facies)), np.nan), np.isfinite(tested.sum(axis=0))
    for fold in folds_of(training, testable, gap):
        try:
            classifier = fit(training.take(fold.kept))
        except Unavailable:
            continue
        well = np.flatnonzero(testable & (training.owners == training.owners[fold.held[0]]))
        probabilities = classifier.probabilities(tested[:, well], training.take(well).time)
        found[:, fold.held] = probabilities[:, np.isin(well, fold.held)]
    return found


def validation_of(training: Training, probabilities: Floats, names: tuple[str, ...]) -> Validation:
    seen = np.isfinite(probabilities[0])
    true, owners, probabilities = training.facies[seen], training.owners[seen], probabilities[:, seen]
    predicted, confidence = probabilities.argmax(axis=0), probabilities.max(axis=0)
    counts, scores, untested = np.zeros((training.count, training.count), int), [], []
    np.add.at(counts, (true, predicted), 1)
    if _by_wells(training):
        for well in np.unique(owners).tolist():
            own, others = owners == well, training.facies[training.logged & (training.owners != well)]
            commonest = int(np.bincount(others, minlength=1).argmax())
            accuracy, guess = (float(np.mean((true == each)[own])) for each in (predicted, commonest))
            scores.append(WellScore(well, int(own.sum()), accuracy, commonest, guess))
        untested = [f for f in np.unique(true).tolist() if np.ptp(training.owners[training.facies == f]) == 0]
    bins = np.digitize(confidence, _CONFIDENCE_EDGES)
    members = [bins == each for each in np.unique(bins)]
    reliability = [(confidence[own].mean(), np.mean((true == predicted)[own]), own.sum()) for own in members]
    return Validation(
        Confusion(names, counts), tuple(scores), tuple(untested), np.reshape(reliability, (-1, 3)).T
    )


def cross_validate(training: Training, names: tuple[str, ...], fit: Fit, gap: int) -> Validation:
    """Of the training samples' own values."""
    return validation_of(training, held_out_probabilities(training, training.values, fit, gap), names)


def with_proven_trends(training: Training, fit: Fit) -> Training:
    """Without its times, if several wells predict one another clearly better with no depth trends.

    The score is the logarithm of the probability given to the true facies, which is steadier than accuracy.
    Where formations lie at different depths from well to well, a trend in one says nothing of the next.
    """
    if training.time is None or not _by_wells(training):
        return training
    some = training.take(np.flatnonzero(training.logged)[:: len(training.facies) // _TRIAL_SAMPLES + 1])
    groups, scores = replace(some, wells=np.unique(some.owners, return_inverse=True)[1] % FOLDS), []
    for each in (groups, replace(groups, time=None)):
        found = held_out_probabilities(each, each.values, fit, 0)[each.facies, np.arange(len(each.facies))]
        scores.append(np.log(np.fmax(found, _LEAST_PROBABILITY)).sum())
    return (
        training
        if scores[1] - scores[0] <= _CLEARLY_BETTER * len(some.facies)
        else replace(training, time=None)
    )
