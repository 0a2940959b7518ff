"""Bayesian classification of one or two attributes into facies, with depth trends and inversion error."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from ..data import Flags, Floats, Integers, Numbers
from ..errors import Unavailable
from .densities import Gaussian, Kernel, bell, regular, scott_factor
from .neighbours import along_traces, renewal_rate

_BORROWED_SAMPLES = 10
"""Each facies' covariance and trend lean on those of all facies as if on this many samples."""
MODELLED_SHARE = 0.1
"""Most sand is wet. A guess, not tuned: more finds fainter pay, and more false pay."""


class Method(Enum):
    GAUSSIAN = "Gaussian"
    KERNEL = "kernel"
    LINEAR = "linear discriminant"


@dataclass(frozen=True, eq=False)
class Training:
    """`values` is (attribute, sample), in depth order, and `facies` counts from 0 to below `count`.

    With `time`, each facies' mean follows a straight line in it. `error` is a covariance that the values to
    be classified have, and these have not. `weights` say how far each sample is trusted, up to 1. `wells`
    numbers each sample's well. A modelled sample is `made_from` a facies; a logged one has −1 there.
    """

    values: Floats
    facies: Integers
    count: int
    time: Floats | None = None
    error: Floats | None = None
    weights: Floats | None = None
    wells: Integers | None = None
    made_from: Integers | None = None

    @property
    def owners(self) -> Integers:
        return np.zeros(len(self.facies), int) if self.wells is None else self.wells

    @property
    def logged(self) -> Flags:
        return np.ones(len(self.facies), bool) if self.made_from is None else self.made_from < 0

    @property
    def counts(self) -> Floats:
        """How many samples each is worth."""
        return np.ones(len(self.facies)) if self.weights is None else self.weights

    def take(self, samples: Integers) -> "Training":
        fields = {
            name: getattr(self, name)
            for name in ("values", "facies", "time", "weights", "wells", "made_from")
        }
        return replace(
            self, **{name: each[..., samples] for name, each in fields.items() if each is not None}
        )


@dataclass(frozen=True, eq=False)
class FaciesDensity:
    """The density of the attributes less `slope` times the time from `centre`."""

    outline: Gaussian
    density: Gaussian | Kernel
    slope: Floats
    centre: float

    def levelled(self, values: Floats, time: Floats | None) -> Floats:
        if time is None or not self.slope.any():
            return values
        trend = np.multiply.outer(self.slope, time - self.centre).astype(values.dtype)
        return values - trend.reshape(len(values), *[1] * (values.ndim - trend.ndim), *time.shape)


@dataclass(frozen=True, eq=False)
class Classifier:
    """A facies that had no training samples has no density, and prior 0.

    Values are (attribute, ...), and `time` runs along their last axis. `error` is the covariance that has
    been added to every density. With a `renewal` rate, neighbours along the last axis count too.
    """

    densities: tuple[FaciesDensity | None, ...]
    priors: Floats
    error: Floats
    heavy_tails: bool = False
    renewal: float | None = None

    def probabilities(self, values: Floats, time: Floats | None = None) -> Floats:
        """(facies, ...): P(f | x) = P(f) p(x | f) / Σ P(g) p(x | g)."""
        return self.classify(values, time)[0]

    def classify(
        self,
        values: Floats,
        time: Floats | None = None,
        error_ratio: Numbers = 1.0,
        live: Flags | bool = True,
    ) -> tuple[Floats, Floats]:
        """The probabilities, and the Mahalanobis distance to the nearest facies.

        `error_ratio` is each sample's error variance over `error`. One that is not `live` is no evidence.
        """
        scores = np.full((len(self.priors), *values.shape[1:]), -np.inf, values.dtype)
        nearest, form = np.full(values.shape[1:], np.inf, values.dtype), (len(values), self.heavy_tails)
        for index, (facies, prior) in enumerate(zip(self.densities, self.priors, strict=True)):
            if facies is None:
                continue
            own = facies.levelled(values, time)
            distance, size = facies.outline.widened(own, self.error, error_ratio - 1)
            nearest, score = np.minimum(nearest, distance), bell(distance, size, *form)
            if isinstance(facies.density, Kernel):
                # The table holds the usual error. The local one changes it as it does the outline.
                score += facies.density.log_density(own) - bell(
                    *facies.outline.widened(own, self.error, 0), *form
                )
            if prior > 0:
                scores[index] = np.where(live, score, 0)
        if self.renewal is not None:
            return along_traces(scores, self.priors, self.renewal), np.sqrt(nearest)
        odds = (np.exp(scores - scores.max(axis=0)).T * self.priors.astype(values.dtype)).T
        return odds / odds.sum(axis=0), np.sqrt(nearest)


def proportions(facies: Integers, count: int, made_from: Integers | None = None) -> Floats:
    """Of the logged samples. A facies that is only modelled takes a part of the one that it is made from."""
    made_from = np.full(len(facies), -1) if made_from is None else made_from
    logged = facies[made_from < 0]
    shares = np.bincount(logged, minlength=count) / max(len(logged), 1)
    for each in np.setdiff1d(facies, logged):
        source = made_from[facies == each][0]
        shares[each] = MODELLED_SHARE * shares[source]
        shares[source] -= shares[each]
    return shares


def error_covariance(misses: Floats, least: Sequence[float], weights: Floats | None = None) -> Floats:
    """From (attribute, sample) misses at the wells, NaN where unknown; a bias counts as error.

    The wells have shaped the inversion, so each standard deviation is raised to at least `least`.
    """
    known = np.isfinite(misses).all(axis=0)
    misses, weights = misses[:, known], np.ones(known.sum()) if weights is None else weights[known]
    moments = (misses * weights) @ misses.T / (weights.sum() or 1)
    return moments + np.diag(np.maximum(np.square(least) - np.diag(moments), 0))


def train(
    training: Training, method: Method, priors: Floats, heavy_tails: bool = False, neighbours: bool = False
) -> Classifier:
    """`priors` are weights, one a facies. A linear discriminant gives all facies the same covariance.

    For `neighbours`, the training samples must be spaced as those to be classified are.
    """
    members = [np.flatnonzero(training.facies == facies) for facies in range(training.count)]
    weights = np.where([len(own) > 0 for own in members], priors, 0)
    if not weights.sum() > 0:
        raise Unavailable("No facies has both training samples and a prior above 0.")
    groups = {facies: training.take(own) for facies, own in enumerate(members) if len(own)}
    slopes = _slopes(training, groups)
    centres = {
        facies: 0.0 if g.time is None else float(np.average(g.time, weights=g.counts))
        for facies, g in groups.items()
    }
    levelled = {
        facies: g.values if g.time is None else g.values - np.outer(slopes[facies], g.time - centres[facies])
        for facies, g in groups.items()
    }
    centred = {facies: _centred(values, groups[facies].counts) for facies, values in levelled.items()}
    scatters = {facies: values @ values.T for facies, values in centred.items()}
    spare = max(float(training.counts.sum()) - len(groups), 1)
    pooled = regular(np.sum(list(scatters.values()), axis=0) / spare, training.values.mean(axis=1))
    error = np.zeros_like(pooled) if training.error is None else training.error
    densities: list[FaciesDensity | None] = [None] * training.count
    for facies, values in levelled.items():
        counts = groups[facies].counts
        dimensions, count = len(values), max(float(counts.sum()), 1)
        own = (scatters[facies] + _BORROWED_SAMPLES * pooled) / (count - 1 + _BORROWED_SAMPLES)
        density = outline = Gaussian(
            np.average(values, 1, counts), (pooled if method is Method.LINEAR else own) + error
        )
        if method is Method.KERNEL:
            density = Kernel.of(values, outline, scott_factor(count, dimensions) * own + error, counts)
        densities[facies] = FaciesDensity(outline, density, slopes[facies], centres[facies])
    renewal = renewal_rate(training.facies[training.logged]) if neighbours and training.logged.any() else None
    return Classifier(tuple(densities), weights / weights.sum(), error, heavy_tails, renewal)


def _centred(values: Floats, weights: Floats) -> Floats:
    """About the weighted mean, and times the root of each weight."""
    return (values - np.average(values, -1, weights, keepdims=True)) * np.sqrt(weights)


def _slopes(training: Training, groups: dict[int, Training]) -> dict[int, Floats]:
    """Regression within each facies. One that is seen at a single depth takes the trend of the others."""
    if training.time is None or np.ptp(training.time) == 0:
        return {facies: np.zeros(len(training.values)) for facies in groups}
    times = {facies: _centred(np.asarray(group.time), group.counts) for facies, group in groups.items()}
    moments = {
        facies: _centred(group.values, group.counts) @ times[facies] for facies, group in groups.items()
    }
    spreads = {facies: float(time @ time) for facies, time in times.items()}
    borrowed = _BORROWED_SAMPLES * float(np.var(training.time))
    common = np.sum(list(moments.values()), axis=0) / (sum(spreads.values()) + borrowed)
    return {facies: (moments[facies] + borrowed * common) / (spreads[facies] + borrowed) for facies in groups}
