"""Any log predicted from the classified attributes, with a regression for each facies.

    ŷ = Σ_f P(f | x) (ȳ_f + b_f · (x − x̄_f)),    b_f = (C_f + E)⁻¹ cov_f(x, y)

C_f is the facies' covariance of the attributes x. E is the inversion's error, which flattens the slopes as
far as that error would otherwise be amplified. The relation is linear within a facies, and so is poor for a
log that spans decades, such as resistivity.
"""

from dataclasses import dataclass

import numpy as np

from ..data import Floats
from ..errors import Unavailable
from .classifier import Training
from .densities import regular
from .validation import folds_of

_BORROWED_SAMPLES = 10
"""Each facies' slopes lean on those of all facies as if on this many samples."""


@dataclass(frozen=True, eq=False)
class Regression:
    """`intercepts` is (facies,) and `slopes` (facies, attribute). Predictions are held within `limits`."""

    intercepts: Floats
    slopes: Floats
    limits: tuple[float, float]

    def predict(self, values: Floats, probabilities: Floats) -> Floats:
        """From (attribute, ...) and (facies, ...)."""
        lines = zip(probabilities, self.intercepts, self.slopes, strict=True)
        found = sum(share * (start + np.tensordot(slope, values, 1)) for share, start, slope in lines)
        return np.clip(found, *self.limits)


@dataclass(frozen=True)
class BlindScore:
    """RMS errors in the log's unit: of the prediction, and of guessing the training samples' mean."""

    samples: int
    correlation: float
    error: float
    guess_error: float

    @classmethod
    def of(cls, logged: Floats, predicted: Floats, guessed: Floats) -> "BlindScore":
        varied = np.ptp(logged) > 0 and np.ptp(predicted) > 0
        return cls(
            len(logged),
            float(np.corrcoef(logged, predicted)[0, 1]) if varied else np.nan,
            *(float(np.sqrt(np.mean((each - logged) ** 2))) for each in (predicted, guessed)),
        )


def fit_regression(training: Training, log: Floats) -> Regression:
    """`log` has NaN where it is unknown. A facies without any takes the mean of all."""
    known = np.flatnonzero(np.isfinite(log))
    if len(known) < _BORROWED_SAMPLES:
        raise Unavailable("This log has too few samples with a facies within the window.")
    training, log = training.take(known), log[known]
    table, weights = np.vstack([training.values, log]), training.counts
    means = np.tile(np.average(table, 1, weights), (training.count, 1))
    members = [training.facies == facies for facies in range(training.count)]
    for facies in np.unique(training.facies):
        means[facies] = np.average(table[:, members[facies]], 1, weights[members[facies]])
    centred = (table - means[training.facies].T) * np.sqrt(weights)
    pooled, slopes = centred @ centred.T / weights.sum(), []
    for own in members:
        moments = centred[:, own] @ centred[:, own].T + _BORROWED_SAMPLES * pooled
        moments /= weights[own].sum() + _BORROWED_SAMPLES
        spread = regular(moments[:-1, :-1], means[0, :-1]) + (0 if training.error is None else training.error)
        slopes.append(np.linalg.solve(spread, moments[:-1, -1]))
    intercepts = means[:, -1] - np.sum(np.multiply(slopes, means[:, :-1]), axis=1)
    return Regression(intercepts, np.array(slopes), (float(log.min()), float(log.max())))


def blind_prediction(
    training: Training, log: Floats, tested: Floats, probabilities: Floats, gap: int
) -> tuple[Floats, Floats]:
    """The log at held-out samples, and the guess of its mean; NaN elsewhere.

    `probabilities` must have been held out in the same way, so that the facies are blind too.
    """
    predicted, guessed = np.full((2, len(log)), np.nan)
    for fold in folds_of(training, np.isfinite(probabilities[0]) & np.isfinite(log), gap):
        kept = training.take(fold.kept)
        try:
            regression = fit_regression(kept, log[fold.kept])
        except Unavailable:
            continue
        predicted[fold.held] = regression.predict(tested[:, fold.held], probabilities[:, fold.held])
        guessed[fold.held] = np.nanmean(log[fold.kept])
    return predicted, guessed
