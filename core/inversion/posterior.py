"""The joint estimate's uncertainty, from the posterior of a medium that is everywhere as it is at a sample.

At each frequency that posterior is a 3×3 matrix, made of the sample's own sensitivities, fold and Cauchy
weight. Its mean over frequency is the covariance at the sample. The cost is linear in the samples.

    C = mean over f of (Σ_profiles information(f) a aᵀ + prior precision(f) I)⁻¹

is the Gaussian (Laplace) approximation about the solution, with a the whitened sensitivities. It knows only
the noise that the observations state; `joint_trials.with_error_scales` calibrates it at the wells.
"""

import numpy as np
from numba import njit
from scipy.ndimage import gaussian_filter1d

from ..data import Floats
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


@njit(cache=True, nogil=True, fastmath=True, error_model="numpy")
def _local_covariance(
    rows: Floats,
    information: Floats,
    damping: Floats,
    cauchy_weights: Floats,
    difference_power: Floats,
    shares: Floats,
) -> Floats:
    """Σ_f share · (Σ_k information_k(f) row_k row_kᵀ + prior(f) I)⁻¹.

    The prior is `damping` (position, frequency) + `cauchy_weights` (position, sample) · `difference_power`.
    `rows` is (3, profile, position, sample) and `information` (profile, frequency). The result is
    (4, position, sample): the elements 00, 11 and 01, and the variance without data.
    """
    _, profiles, positions, count = rows.shape
    result, matrix = np.empty((4, positions, count), np.float32), np.empty((6, len(shares)))
    for position in range(positions):
        for sample in range(count):
            matrix[:] = 0.0
            for profile in range(profiles):
                x, y, z = (
                    np.float64(rows[0, profile, position, sample]),
                    np.float64(rows[1, profile, position, sample]),
                    np.float64(rows[2, profile, position, sample]),
                )
                for element, product in enumerate((x * x, y * y, z * z, x * y, x * z, y * z)):
                    for node in range(len(shares)):
                        matrix[element, node] += product * information[profile, node]
            first = second = mixed = prior_variance = 0.0
            for node in range(len(shares)):
                prior = damping[position, node] + cauchy_weights[position, sample] * difference_power[node]
                a, b, c = matrix[0, node] + prior, matrix[1, node] + prior, matrix[2, node] + prior
                ab, ac, bc = matrix[3, node], matrix[4, node], matrix[5, node]
                minor, across = b * c - bc * bc, ac * bc - ab * c
                share = shares[node] / (a * minor + ab * across + ac * (ab * bc - ac * b))
                first += share * minor
                second += share * (a * c - ac * ac)
                mixed += share * across
                prior_variance += shares[node] / prior
            for element, value in enumerate((first, second, mixed, prior_variance)):
                result[element, position, sample] = value
    return result


def local_spread(
    problem: JointProblem, weights: Weights, rows: Floats, cauchy_weights: Floats, departure: Floats
) -> Floats:
    """(5, position, sample) on the problem's axis, from the weighted sensitivities and the Cauchy precision.

    They are the standard deviations of ln Ip and ln Is, the correlation of their errors, and the share of
    each one's prior variance that the data removed.
    """
    axis, root = problem.axis, problem.prior.root(weights)
    samples, (frequencies, shares) = slice(MARGIN, MARGIN + axis.count), _frequency_nodes(axis.step)
    # Turned so that ln Ip and ln Is lie in the plane of the first two components.
    turn, upper = np.linalg.qr((IMPEDANCES @ root).T, "complete")
    (p, s0), (_, s1) = upper[:2].tolist()
    first, second, across, prior_variance = _local_covariance(
        mixed((root @ turn).T.astype(np.float32), rows[..., samples]),
        problem.information(frequencies) / weights.noise,
        problem.prior.damping(frequencies, problem.low_band_variance, weights),
        1 / gaussian_filter1d(1 / cauchy_weights, _SMOOTHING)[:, samples],
        difference_power(frequencies, axis.step),
        shares,
    )
    p_variance, s_variance = p**2 * first, s0**2 * first + 2 * s0 * s1 * across + s1**2 * second
    resolved = np.clip(
        [1 - first / prior_variance, 1 - s_variance / ((s0**2 + s1**2) * prior_variance)], 0, 1
    )
    p_scale, s_scale = problem.error_scales
    p_variance, s_variance = p_scale**2 * p_variance, s_scale**2 * s_variance
    covariance = p_scale * s_scale * p * (s0 * first + s1 * across)
    model_error = np.polyval([*_AWAY_FROM_WELLS, 0], problem.low_band_variance)[:, None]
    # Reflections cannot tell how much a bed stiffens where it lies deeper than at the wells.
    p_burial, s_burial = problem.compaction_spread * np.tensordot(IMPEDANCES, problem.burial[..., samples], 1)
    # What is left of moveout and gain errs in proportion to the contrasts nearby.
    nearby = gaussian_filter1d(np.tensordot(IMPEDANCES, departure, 1) ** 2, _WAVELET_TIME / axis.step)
    p_left, s_left = np.reshape(problem.data_error, (-1, 1)) ** 2 * nearby[..., samples]
    p_error = np.sqrt(p_variance + model_error * p**2 + p_burial**2 + p_left)
    s_error = np.sqrt(s_variance + model_error * (s0**2 + s1**2) + s_burial**2 + s_left)
    correlation = (covariance + model_error * p * s0 + p_burial * s_burial) / (p_error * s_error)
    return np.array([p_error, s_error, correlation, *resolved], np.float32)
