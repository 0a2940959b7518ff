"""The joint estimate's uncertainty, from the posterior of a medium that is everywhere as it is at a sample.

At each frequency that posterior is a 3×3 matrix, made of the sample's own sensitivities, fold and Cauchy
weight. Its mean over frequency is the covariance at the sample. The cost is linear in the samples.

    C = mean over f of (Σ_profiles information(f) a aᵀ + prior precision(f) I)⁻¹

is the Gaussian (Laplace) approximation about the solution, with a the whitened sensitivities. It knows only
the noise that the observations state; `joint_trials.with_error_scales` calibrates it at the wells.
"""

import numpy as np

from ..compiled import kernel, lanes
from ..compiled.lanes import greatest, rows
from ..data import Floats
from ..signals.smoothing import gaussian_filter1d
from .elastic import IMPEDANCES
from .joint_problem import JointProblem, difference_power, mixed
from .modelling import MARGIN
from .prior import Weights

_NODES = 48
"""Frequencies in the mean. They trade time against how well the band's edges are sampled."""
_SMOOTHING = 1.0
"""Samples over which the Cauchy variance is averaged: a boundary's error reaches the samples beside it."""
_WAVELET_TIME = 0.02
"""Seconds over which an error in a reflection spreads: about half a period."""
_AWAY_FROM_WELLS = (0.15, 0.07)
"""Errors of wavelet, warp and background away from the wells, in the wells' variance: these times the square
of the low band's variance, and that variance. Tuned for 90% coverage on the synthetic lines of
`benchmarks/accuracy.py`; more widens the intervals wherever the rock differs from the wells'."""


def _frequency_nodes(step: float) -> tuple[Floats, Floats]:
    """Frequencies (Hz) up to Nyquist, closest where the background ends, and each one's share of the band."""
    edges = np.linspace(0, 1, _NODES + 1) ** 1.6
    return (edges[1:] + edges[:-1]) / (4 * step), np.diff(edges)


def _local_covariance(
    sensitivity: Floats,
    information: Floats,
    damping: Floats,
    cauchy_weights: Floats,
    difference_power: Floats,
    shares: Floats,
    along_second: bool = False,
) -> Floats:
    """Σ_f share · (Σ_k information_k(f) a_k a_kᵀ + prior(f) I)⁻¹, for traces side by side.

    The prior is `damping` at each frequency + `cauchy_weights` at each sample · `difference_power`.
    `sensitivity` holds the a_k, and `information` is (profile, frequency). The result is
    (4, group, sample, lane): the elements 11, 22 and 12, and the variance without data.
    `along_second` says that there is one a_k, which has no other component.
    """
    result, products = lanes.empty(4, *cauchy_weights.shape[:2]), lanes.empty(len(information), 6)
    nodes = np.ascontiguousarray(np.vstack([information, difference_power, shares]).T, np.float32)
    _sum_inverses(sensitivity, nodes, damping, cauchy_weights, products, result, along_second)
    return result


@kernel()
def _sum_inverses(
    sensitivity: Floats,
    nodes: Floats,
    damping: Floats,
    cauchy_weights: Floats,
    products: Floats,
    result: Floats,
    along_second: bool,
) -> None:
    """By elimination, which single precision can bear. No pivot is truly less than the prior."""
    profiles = len(products)
    for group in range(len(damping)):
        for k in range(result.shape[2]):
            for profile in range(profiles):
                x, y = rows(sensitivity, 0, profile, group)[k], rows(sensitivity, 1, profile, group)[k]
                z, own = rows(sensitivity, 2, profile, group)[k], rows(products, profile)
                own[0], own[1], own[2], own[3], own[4], own[5] = x * x, y * y, z * z, x * y, x * z, y * z
            first = second = mixed = prior_variance = lanes.filled(0)
            for node in range(len(nodes)):
                prior = rows(damping, group)[node] + rows(cauchy_weights, group)[k] * nodes[node, profiles]
                if along_second:
                    b = prior + rows(products, 0)[1] * nodes[node, 0]
                    first += nodes[node, profiles + 1] / b
                    second = prior_variance = prior_variance + nodes[node, profiles + 1] / prior
                    continue
                a = b = c = prior
                ab = ac = bc = lanes.filled(0)
                for profile in range(profiles):
                    own, precision = rows(products, profile), nodes[node, profile]
                    a, b, c = a + own[0] * precision, b + own[1] * precision, c + own[2] * precision
                    ab, ac, bc = ab + own[3] * precision, ac + own[4] * precision, bc + own[5] * precision
                share, pivot = nodes[node, profiles + 1], 1 / a
                b, c, bc = b - ab * ab * pivot, c - ac * ac * pivot, bc - ab * ac * pivot
                pivot = 1 / greatest(b, prior)
                slope = bc * pivot
                last = share / greatest(c - bc * slope, prior)
                first, second = first + share * pivot + slope * slope * last, second + last
                mixed, prior_variance = mixed - slope * last, prior_variance + share / prior
            rows(result, 0, group)[k], rows(result, 1, group)[k] = first, second
            rows(result, 2, group)[k], rows(result, 3, group)[k] = mixed, prior_variance


def local_spread(
    problem: JointProblem, weights: Weights, sensitivity: Floats, cauchy_weights: Floats, departure: Floats
) -> Floats:
    """(5, position, sample) on the problem's axis, from the weighted sensitivities and the Cauchy precision.

    Those two are side by side, and the sensitivities are to the whitened contrasts.
    The five are the standard deviations of ln Ip and ln Is, the correlation of their errors, and the share of
    each one's prior variance that the data removed.
    """
    axis, root = problem.axis, problem.prior.root(weights)
    samples, (frequencies, shares) = slice(MARGIN, MARGIN + axis.count), _frequency_nodes(axis.step)
    # Turned so that ln Ip and ln Is lie in the plane of the last two components.
    turn, upper = np.linalg.qr((IMPEDANCES @ root).T, "complete")
    (p, s0), (_, s1) = upper[:2].tolist()
    found = _local_covariance(
        mixed(turn.T[[2, 0, 1]].astype(np.float32), sensitivity[..., samples, :]),
        problem.information(frequencies) / weights.noise,
        lanes.side_by_side(problem.prior.damping(frequencies, problem.low_band_variance, weights)),
        1 / gaussian_filter1d(1 / cauchy_weights, _SMOOTHING, 1)[:, samples],
        difference_power(frequencies, axis.step),
        shares,
        problem.components == len(sensitivity[0]) == 1,
    )
    first, second, across, prior_variance = lanes.one_by_one(found, len(problem.geometry))
    p_variance, s_variance = p**2 * first, s0**2 * first + 2 * s0 * s1 * across + s1**2 * second
    resolved = np.clip(
        [1 - first / prior_variance, 1 - s_variance / ((s0**2 + s1**2) * prior_variance)], 0, 1
    )
    p_scale, s_scale = problem.error_scales
    p_variance, s_variance = p_scale**2 * p_variance, s_scale**2 * s_variance
    covariance = p_scale * s_scale * p * (s0 * first + s1 * across)
    model_error = np.polyval([*_AWAY_FROM_WELLS, 0], problem.low_band_variance)[:, None].astype(np.float32)
    impedances = IMPEDANCES.astype(np.float32)
    # Reflections cannot tell how much a bed stiffens where it lies deeper than at the wells.
    p_burial, s_burial = problem.compaction_spread * np.tensordot(impedances, problem.burial[..., samples], 1)
    # What is left of moveout and gain errs in proportion to the contrasts nearby.
    nearby = gaussian_filter1d(np.tensordot(impedances, departure, 1) ** 2, _WAVELET_TIME / axis.step)
    p_left, s_left = np.array(problem.data_error, np.float32).reshape(-1, 1) ** 2 * nearby[..., samples]
    p_error = np.sqrt(p_variance + model_error * p**2 + p_burial**2 + p_left)
    s_error = np.sqrt(s_variance + model_error * (s0**2 + s1**2) + s_burial**2 + s_left)
    correlation = (covariance + model_error * p * s0 + p_burial * s_burial) / (p_error * s_error)
    return np.array([p_error, s_error, correlation, *resolved], np.float32)
