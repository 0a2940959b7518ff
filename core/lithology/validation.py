"""Cross-validation in depth blocks, and the confusion matrix."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import maximum_filter1d

from ..data import Floats, Integers
from ..errors import Unavailable
from .classifier import Method, Training, train

FOLDS = 5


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
        totals = self.counts.sum(axis=0) + self.counts.sum(axis=1)
        return 2 * np.diag(self.counts) / np.where(totals > 0, totals, np.nan)


def depth_blocks(facies: Integers) -> Integers:
    """The fold of each sample: every facies is cut, from the top down, into `FOLDS` equal blocks."""
    folds = np.zeros(len(facies), int)
    for each in np.unique(facies):
        own = np.flatnonzero(facies == each)
        folds[own] = np.arange(len(own)) * FOLDS // len(own)
    return folds


def cross_validate(
    training: Training, tested: Floats, names: tuple[str, ...], method: Method, priors: Floats, gap: int
) -> Confusion:
    """Each block is predicted from the others, less `gap` samples on either side of it.

    Neighbouring samples are alike, so holding them out at random would flatter. `tested` are the values to
    be classified at the training samples, NaN where there are none.
    """
    counts, folds = np.zeros((training.count, training.count), int), depth_blocks(training.facies)
    for fold in range(FOLDS):
        held = np.flatnonzero((folds == fold) & np.isfinite(tested).all(axis=0))
        kept = np.flatnonzero(maximum_filter1d((folds == fold).view(np.uint8), 2 * gap + 1) == 0)
        try:
            classifier = train(training.take(kept), method, priors)
        except Unavailable:
            continue
        predicted = classifier.probabilities(tested[:, held], training.take(held).time).argmax(axis=0)
        np.add.at(counts, (training.facies[held], predicted), 1)
    return Confusion(names, counts)
