"""Elastic properties from ray impedances at several ray parameters, by Gauss-Newton (Lu chapter 5).

At each sample this minimises  Σ (ln RI(m; p) − ln RI_observed)²/σ² + η² (m − m₀)ᵀ C⁻¹ (m − m₀)  (Lu eq. 5.2).
m is ln Vp, ln Vs and ln ρ: logarithms keep them positive, and make C free of units.
"""

from dataclasses import dataclass

import numpy as np

from ..compiled import kernel
from ..data import Floats
from ..physics.impedance import LARGEST_SINE
from ..progress import map_blocks

IMPEDANCES = np.array([[1.0, 0.0, 1.0], [0.0, 1.0, 1.0]])
"""ln Ip and ln Is from ln Vp, ln Vs and ln ρ."""

_LARGEST_STEP = 0.15
_LEAST_VARIANCE = 1e-8


@dataclass(frozen=True, eq=False)
class ElasticProblem:
    """`log_impedance` and `precision` (1/σ², 0 where masked) are (profile, position, sample).

    `start` is m₀, (3, position, sample), and `covariance` is C. `prior_weight` is η. With
    `two_parameters` the unknowns are ln Ip and ln Is, and density follows them as it does in C (Lu 5.3).
    """

    log_impedance: Floats
    precision: Floats
    ray_parameters: Floats
    nu: float
    start: Floats
    covariance: Floats
    prior_weight: float = 1.0
    two_parameters: bool = False

    def unknowns(self) -> tuple[Floats, Floats]:
        """B of m = m₀ + B z, as (3, unknown), and the prior precision of z."""
        covariance = self.covariance + _LEAST_VARIANCE * np.eye(3)
        if not self.two_parameters:
            return np.eye(3), self.prior_weight**2 * np.linalg.inv(covariance)
        precision = np.linalg.inv(IMPEDANCES @ covariance @ IMPEDANCES.T)
        return covariance @ IMPEDANCES.T @ precision, self.prior_weight**2 * precision


@kernel(fastmath=True, inline="always")
def _solve_symmetric(a: Floats, b: Floats) -> tuple[float, float, float]:
    l10, l20 = a[1, 0] / a[0, 0], a[2, 0] / a[0, 0]
    d1 = a[1, 1] - l10 * a[1, 0]
    l21 = (a[2, 1] - l20 * a[1, 0]) / d1
    d2 = a[2, 2] - l20 * a[2, 0] - l21**2 * d1
    y1 = b[1] - l10 * b[0]
    x2 = (b[2] - l20 * b[0] - l21 * y1) / d2
    x1 = y1 / d1 - l21 * x2
    return b[0] / a[0, 0] - l10 * x1 - l20 * x2, x1, x2


@kernel(fastmath=True, error_model="numpy")
def _gauss_newton(
    observed: Floats,
    precision: Floats,
    ray_parameters: Floats,
    exponent: float,
    start: Floats,
    basis: Floats,
    prior: Floats,
    iterations: int,
    tolerance: float,
) -> Floats:
    """Arrays are (profile or property, sample); `basis` and `prior` are 3×3."""
    model = start.copy()
    normal, gradient, row, unknown = np.empty((3, 3)), np.empty(3), np.empty(3), np.empty(3)
    for sample in range(start.shape[1]):
        unknown[:] = 0.0
        for _ in range(iterations):
            for i in range(3):
                gradient[i] = 0.0
                for j in range(3):
                    normal[i, j] = prior[i, j]
                    gradient[i] -= prior[i, j] * unknown[j]
                normal[i, i] += 1e-15
            p_squared, s_squared = np.exp(2 * model[0, sample]), np.exp(2 * model[1, sample])
            for profile in range(len(ray_parameters)):
                weight = precision[profile, sample]
                cos_p = 1 - min(p_squared * ray_parameters[profile] ** 2, LARGEST_SINE**2)
                cos_s = 1 - min(s_squared * ray_parameters[profile] ** 2, LARGEST_SINE**2)
                modelled = model[0, sample] + model[2, sample] - np.log(cos_p) / 2 + exponent * np.log(cos_s)
                by_p, by_s = 1 / cos_p, -2 * exponent * (1 - cos_s) / cos_s
                for i in range(3):
                    row[i] = by_p * basis[0, i] + by_s * basis[1, i] + basis[2, i]
                    gradient[i] += weight * row[i] * (observed[profile, sample] - modelled)
                    for j in range(i + 1):
                        normal[i, j] += weight * row[i] * row[j]
            step = _solve_symmetric(normal, gradient)
            size = max(abs(step[0]), abs(step[1]), abs(step[2]))
            for i in range(3):
                unknown[i] += step[i] * min(1.0, _LARGEST_STEP / max(size, 1e-300))
            for i in range(3):
                moved = basis[i, 0] * unknown[0] + basis[i, 1] * unknown[1] + basis[i, 2] * unknown[2]
                model[i, sample] = start[i, sample] + moved
            if size < tolerance:
                break
    return model


def invert_elastic(problem: ElasticProblem, iterations: int = 8, tolerance: float = 5e-3) -> Floats:
    """ln Vp, ln Vs and ln ρ as (3, position, sample). A sample stops at a step below `tolerance`."""
    basis, prior = np.zeros((3, 3)), np.eye(3)
    count = 2 if problem.two_parameters else 3
    basis[:, :count], prior[:count, :count] = problem.unknowns()
    ray_parameters, exponent = np.array(problem.ray_parameters, float), 2 * (problem.nu + 2.0)

    def invert(block: slice) -> Floats:
        observed, precision, start = (
            np.array(array[:, block], float).reshape(len(array), -1)
            for array in (problem.log_impedance, problem.precision, problem.start)
        )
        model = _gauss_newton(
            observed, precision, ray_parameters, exponent, start, basis, prior, iterations, tolerance
        )
        return model.reshape(3, -1, problem.start.shape[-1])

    return np.concatenate(map_blocks(invert, problem.start.shape[1]), axis=1)


@dataclass(frozen=True, eq=False)
class Appraisal:
    """How well the ray impedances determine the model (Lu 5.2.3). Arrays end in (position, sample).

    `deviation` is the relative standard deviation of Vp, Vs, ρ, Ip and Is. `resolution` has an entry for
    each unknown: its deviation with the prior over that without, from 0 (all prior) to 1 (all data).
    `condition` is the ratio of the extreme eigenvalues of the normal matrix.
    """

    deviation: Floats
    resolution: Floats
    condition: Floats


def _information(problem: ElasticProblem, model: Floats, precision: Floats, basis: Floats) -> Floats:
    """The data's normal matrix for the unknowns: (position, sample, unknown, unknown)."""
    ray_parameters = np.asarray(problem.ray_parameters)[:, None, None]
    sin_p, sin_s = (np.minimum(np.exp(model[i]) * ray_parameters, LARGEST_SINE) ** 2 for i in (0, 1))
    by_s = -4 * (problem.nu + 2) * sin_s / (1 - sin_s)
    jacobian = np.stack([1 / (1 - sin_p), by_s, np.ones_like(by_s)], axis=-1) @ basis
    return np.einsum("kps,kpsi,kpsj->psij", precision, jacobian, jacobian)


def trace_errors(problem: ElasticProblem) -> Floats:
    """(3, sample): the standard deviations of ln Ip and ln Is on the mean trace, and their correlation.

    They hold the seismic noise only, and not the error of the background or of the unresolved band.
    """
    basis, prior = problem.unknowns()
    start, precision = (array.mean(axis=1, keepdims=True) for array in (problem.start, problem.precision))
    impedances = IMPEDANCES @ basis
    covariance = impedances @ np.linalg.inv(_information(problem, start, precision, basis)[0] + prior)
    (p_variance, across), (_, s_variance) = np.moveaxis(covariance @ impedances.T, 0, -1)
    errors = [np.sqrt(p_variance), np.sqrt(s_variance), across / np.sqrt(p_variance * s_variance)]
    return np.array(errors, np.float32)


def appraise(problem: ElasticProblem, model: Floats) -> Appraisal:
    """The linearised posterior at `model`. Both terms of the resolution carry the data weights."""
    basis, prior = problem.unknowns()
    properties = np.vstack([np.eye(3), IMPEDANCES]) @ basis

    def block_appraisal(block: slice) -> tuple[Floats, Floats, Floats]:
        information = _information(problem, model[:, block], problem.precision[:, block], basis)
        # Without the prior the matrix is singular for fewer profiles than unknowns.
        floor = (1e-13 * np.trace(information, axis1=2, axis2=3) + 1e-12)[..., None, None] * np.eye(
            len(prior)
        )
        normal = information + prior + floor
        posterior, data_only = np.linalg.inv(normal), np.linalg.inv(information + floor)
        deviation = np.sqrt(np.einsum("qi,psij,qj->qps", properties, posterior, properties, optimize=True))
        resolution = np.sqrt(np.einsum("psii->ips", posterior) / np.einsum("psii->ips", data_only))
        eigenvalues = np.linalg.eigvalsh(normal)
        return deviation, resolution, eigenvalues[..., -1] / eigenvalues[..., 0]

    parts = zip(*map_blocks(block_appraisal, model.shape[1]), strict=True)
    return Appraisal(*(np.concatenate(part, axis=-2).astype(np.float32) for part in parts))
