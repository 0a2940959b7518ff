"""How far two facies stand apart on a crossplot (Lu 1.4 and 4.3). Values are (2, sample)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum
from itertools import combinations

import numpy as np

from ..data import Domain, Floats, Horizon, Integers
from ..errors import Unavailable
from ..physics.impedance import LARGEST_SINE
from ..physics.reflection import Medium
from .attributes import Incidence, attribute
from .classifier import Classifier, Training
from .densities import covariance_of
from .samples import LogSamples

_BINS = 48
_LEAST_USABLE_SHARE = 0.9
_CURVE_POINTS = 200
_PAY_WORDS = ("gas", "oil", "pay", "sand", "sandstone")


class ProjectionAxis(Enum):
    DISCRIMINANT = "discriminant"
    MAIN = "main axis"


@dataclass(frozen=True, eq=False)
class Projection:
    """Points slid along a line through `origin`: their distance from it is `normal` · (x − `origin`).

    Each group has a mean, a standard deviation, a histogram over `edges` and a Gaussian over `places`, both
    scaled so that the Gaussian peaks at 1. A group with fewer than two points has NaN.
    `separation` is that of the groups `pair`.
    """

    origin: Floats
    normal: Floats
    pair: tuple[int, int]
    separation: float
    means: Floats
    deviations: Floats
    edges: Floats
    histograms: Floats
    places: Floats
    gaussians: Floats


def usual_pair(groups: Integers, names: tuple[str, ...]) -> tuple[int, int]:
    """The likeliest reservoir, by its name, and the group that most often lies above it."""
    present = [group for group in range(len(names)) if np.count_nonzero(groups == group) > 1]
    if len(present) < 2:
        raise Unavailable("Separation needs two facies with two or more samples each.")
    named = (group for word in _PAY_WORDS for group in present if word in names[group].lower().split())
    first, order = next(named, present[-1]), groups[np.isin(groups, present)]
    above = order[:-1][(order[1:] == first) & (order[:-1] != first)]
    return first, int(np.bincount(above if above.size else order[order != first]).argmax())


def reservoir_top(samples: LogSamples, horizons: Sequence[Horizon]) -> Horizon:
    """The horizon that passes nearest the top of the likeliest reservoir in a well, or else the first."""
    try:
        members = samples.facies == usual_pair(samples.facies, samples.names)[0]
    except Unavailable:
        return horizons[0]
    for index, well in enumerate(samples.wells):
        times = samples.time[members & (samples.well == index)]
        if times.size and well.position is not None:
            position = well.positions_at(times[0], Domain.PP_TIME)
            misses = np.abs([horizon.times.take(position, mode="clip") - times[0] for horizon in horizons])
            return horizons[int(np.nan_to_num(misses, nan=np.inf).argmin())]
    return horizons[0]


def discriminant(first: Floats, second: Floats, error: Floats | None = None) -> tuple[Floats, float]:
    """Fisher's normal (Σ₁ + Σ₂)⁻¹(m₂ − m₁), and Lu's separation across it: |M₂ − M₁| over the mean σ.

    `error` is a covariance that is added to both groups'.
    """
    covariances = [covariance_of(values) + (0 if error is None else error) for values in (first, second)]
    normal = np.linalg.solve(covariances[0] + covariances[1], second.mean(axis=1) - first.mean(axis=1))
    return normal, _separation(normal, second.mean(axis=1) - first.mean(axis=1), covariances)


def _separation(normal: Floats, difference: Floats, covariances: list[Floats]) -> float:
    spread = float(np.mean([np.sqrt(normal @ covariance @ normal) for covariance in covariances]))
    return abs(float(normal @ difference)) / spread if spread else 0.0


def project(
    values: Floats, groups: Integers, count: int, pair: tuple[int, int], axis: ProjectionAxis, scales: Floats
) -> Projection:
    """The main axis is the first principal axis of all groups together.

    Directions and distances are taken after dividing the two attributes by `scales`.
    """
    values, groups = values[:, groups >= 0] / scales[:, None], groups[groups >= 0]
    first, second = (values[:, groups == group] for group in pair)
    difference = second.mean(axis=1) - first.mean(axis=1)
    normal, origin = np.linalg.eigh(covariance_of(values))[1][:, 0], values.mean(axis=1)
    if axis is ProjectionAxis.DISCRIMINANT and difference.any():
        normal, origin = discriminant(first, second)[0], first.mean(axis=1) + difference / 2
    normal = normal / np.linalg.norm(normal) * (1 if normal @ difference >= 0 else -1)
    separation = _separation(normal, difference, [covariance_of(first), covariance_of(second)])
    distances = normal @ (values - origin[:, None])
    return Projection(
        origin * scales, normal / scales, pair, separation, *_distributions(distances, groups, count)
    )


def _distributions(distances: Floats, groups: Integers, count: int) -> tuple[Floats, ...]:
    members = [distances[groups == group] for group in range(count)]
    means, deviations = np.array(
        [(own.mean(), max(own.std(ddof=1), 1e-12)) if len(own) > 1 else (np.nan, np.nan) for own in members]
    ).T
    edges = np.linspace(np.nanmin(means - 3.5 * deviations), np.nanmax(means + 3.5 * deviations), _BINS + 1)
    places = np.linspace(edges[0], edges[-1], _CURVE_POINTS)
    shares = np.array([np.histogram(own, edges)[0] / max(len(own), 1) for own in members])
    histograms = shares * np.sqrt(2 * np.pi) * deviations[:, None] / max(edges[1] - edges[0], 1e-30)
    gaussians = np.exp(-0.5 * np.square((places - means[:, None]) / deviations[:, None]))
    return means, deviations, edges, histograms, places, gaussians


def separation_against_p(
    name: str, rocks: tuple[Medium, Medium], incidence: Incidence, ray_parameters: Floats, errors: Floats
) -> Floats:
    """The separation of two rocks on the crossplot of RI, EI or CRI against AI, at each p.

    `errors` are the relative errors of the impedance at each p, and the first is also that of AI. Without
    them p would hardly matter, as a small difference between RI and AI would serve as well as a large one.
    NaN where p is too near critical in more than a tenth of either rock.
    """
    found = np.full(len(ray_parameters), np.nan)
    for index, (ray_parameter, error) in enumerate(zip(ray_parameters, errors, strict=True)):
        angle = float(np.arcsin(min(ray_parameter * float(incidence.reference.p_velocity), LARGEST_SINE)))
        at = replace(incidence, ray_parameter=ray_parameter, angle=angle)
        pairs = [np.log([attribute("AI", rock, at), attribute(name, rock, at)]) for rock in rocks]
        usable = [np.isfinite(values[1]) for values in pairs]
        if min(each.mean() for each in usable) >= _LEAST_USABLE_SHARE:
            first, second = (values[:, own] for values, own in zip(pairs, usable, strict=True))
            found[index] = discriminant(first, second, np.diag([errors[0] ** 2, error**2]))[1]
    return found


def levelled_for(classifier: Classifier, training: Training, values: Floats, pair: tuple[int, int]) -> Floats:
    """Values at the training samples, less the mean depth trend of two facies."""
    known = [each for each in (classifier.densities[facies] for facies in pair) if each is not None]
    return np.mean([each.levelled(values, training.time) for each in known], axis=0) if known else values


def pair_separations(classifier: Classifier, training: Training, tested: Floats) -> Floats:
    """(facies, facies): the separation of the `tested` training samples, less each pair's mean trend."""
    found = np.full((training.count, training.count), np.nan)
    seen = np.isfinite(tested).all(axis=0)
    members = [seen & (training.facies == facies) for facies in range(training.count)]
    for one, other in combinations(range(training.count), 2):
        if min(members[one].sum(), members[other].sum()) > 1:
            values = levelled_for(classifier, training, tested, (one, other))
            first, second = values[:, members[one]], values[:, members[other]]
            found[one, other] = found[other, one] = discriminant(first, second)[1]
    return found
