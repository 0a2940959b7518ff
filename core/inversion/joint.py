"""The most probable ln Vp, ln Vs and ln density, given all PP and PS profiles and the prior.

Each round linearises exact Zoeppritz about the model so far, bounds the Cauchy term by a quadratic, and
takes some steps of preconditioned conjugate gradients. Traces are solved side by side, each on its own.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..data import Floats
from ..progress import checkpoint, map_blocks
from .elastic import IMPEDANCES
from .joint_problem import Basis, JointProblem, mixed, roughness
from .modelling import MARGIN, contrasts_adjoint
from .posterior import frequency_nodes, local_covariance
from .prior import Weights

FIRST_ROUNDS = (5, 4)
FINAL_ROUNDS = (6, 6, 6, 6)
"""Conjugate-gradient steps in each round."""

_PREVIEW_ROUNDS = (3, 3)
_LARGEST_STEP = 0.7
"""Of a logarithm, in one round. Only data that the wavelets do not explain ask for more."""
_RETREATS = (0.6, 0.4)
"""Shares of a step that are taken back in turn while a trace is worse for it."""
_TOLERATED_RISE = 1.01
_BLOCK = 32
_TINY = np.float32(1e-30)


@dataclass(frozen=True, eq=False)
class Solution:
    """`departure` is the model less the background, (3, position, sample), with the model's margins.

    `gradient` is that of half the data's χ² there, at the estimated noise. `history` is (round, position):
    the objective for each sample, from the start to the result. `spread` is (5, position, sample), without
    margins: the standard deviations of ln Ip and ln Is, their correlation, and the share of each one's prior
    variance that the data removed.
    """

    departure: Floats
    gradient: Floats
    history: Floats
    spread: Floats


def _dot(left: Floats, right: Floats) -> Floats:
    return np.einsum("ixt,ixt->x", left, right)[:, None]


def _conjugate_gradients(
    normal: Callable[[Floats], Floats], residual: Floats, diagonal: Floats, steps: int
) -> Floats:
    solution, direction = np.zeros_like(residual), residual / diagonal
    size = _dot(residual, direction)
    for left in range(steps - 1, -1, -1):
        checkpoint()
        image = normal(direction)
        length = size / (_dot(direction, image) + _TINY)
        solution += length * direction
        if left:
            residual -= length * image
            scaled = residual / diagonal
            size, previous = _dot(residual, scaled), size
            direction = scaled + size / (previous + _TINY) * direction
    return solution


class _Descent:
    """A block of traces on its way down. `whitened` is z, and `coefficients` the same in the basis."""

    def __init__(
        self, problem: JointProblem, basis: Basis, weights: Weights, departure: Floats | None
    ) -> None:
        self.problem, self.basis, self.weights, self.start = problem, basis, weights, problem.start()
        self.whitened = (
            np.zeros_like(self.start) if departure is None else mixed(basis.inverse_root, departure)
        )
        self.coefficients = basis.coefficients(self.whitened)
        self.level = problem.prior.level(basis.frequencies, problem.remoteness, weights)
        self._start_contrasts = mixed(basis.inverse_root, np.diff(self.start))

    @property
    def departure(self) -> Floats:
        return mixed(self.basis.root, self.whitened)

    def prior_terms(self) -> tuple[Floats, Floats, Floats]:
        """The prior's penalty, the Cauchy precision of each contrast, and that times the contrast."""
        contrasts = self._start_contrasts + np.diff(self.whitened)
        penalty, stiffness = self.problem.prior.blockiness(contrasts, self.weights)
        penalty += _dot(self.coefficients, self.level * self.coefficients)[:, 0]
        return penalty, stiffness, stiffness * contrasts

    def from_contrasts(self, values: Floats) -> Floats:
        return self.basis.coefficients(contrasts_adjoint(values))

    def step(
        self, normal: Callable[[Floats], Floats], gradient: Floats, stiffness: Floats, steps: int
    ) -> Floats:
        """Move, and return the change. `normal` and `gradient` hold all but the prior's first term."""
        basis, level = self.basis, self.level
        diagonal = basis.curvature + (level + stiffness.mean(axis=1, keepdims=True) * basis.roughness)
        residual = -gradient - level * self.coefficients
        change = _conjugate_gradients(lambda y: normal(y) + level * y, residual, diagonal, steps)
        moved = basis.traces(change)
        largest = np.abs(mixed(basis.root, moved)).max(axis=(0, 2))[:, None]
        share = np.minimum(1, np.float32(_LARGEST_STEP) / (largest + _TINY))
        self.coefficients += share * change
        self.whitened += share * moved
        return share * change

    def move(self, change: Floats) -> None:
        self.coefficients += change
        self.whitened += self.basis.traces(change)


class _ExactDescent(_Descent):
    def run(self, rounds: Sequence[int]) -> Solution:
        self._modes = self.problem.modelling(self.start)
        history = [self._linearise()]
        for steps in rounds:
            change = self.step(self._normal, self._total(self._gradient, self._pull), self._stiffness, steps)
            objective = self._linearise()
            for back in _RETREATS:
                worse = ~(objective <= history[-1] * _TOLERATED_RISE)[:, None]
                if not worse.any():
                    break
                self.move(np.float32(-back) * worse * change)
                objective = self._linearise()
            history.append(objective)
        return Solution(self.departure, contrasts_adjoint(self._gradient), np.array(history), self._spread())

    def _linearise(self) -> Floats:
        """Returns each trace's objective for a sample."""
        model = self.start + self.departure
        self._sensitivities = [mode.sensitivity(model) for mode in self._modes]
        fits = [mode.misfit(model, rows) for mode, rows in zip(self._modes, self._sensitivities, strict=True)]
        misfit, self._gradient = (np.sum(part, axis=0) for part in zip(*fits, strict=True))
        penalty, self._stiffness, self._pull = self.prior_terms()
        return (misfit / self.weights.noise + penalty) / model.shape[-1]

    def _total(self, data: Floats, prior: Floats) -> Floats:
        return self.from_contrasts(mixed(self.basis.root.T / np.float32(self.weights.noise), data) + prior)

    def _normal(self, coefficients: Floats) -> Floats:
        contrasts = np.diff(self.basis.traces(coefficients))
        physical = mixed(self.basis.root, contrasts)
        first, *others = (
            mode.normal(physical, rows) for mode, rows in zip(self._modes, self._sensitivities, strict=True)
        )
        return self._total(sum(others, first), self._stiffness * contrasts)

    def _spread(self) -> Floats:
        problem, axis = self.problem, self.problem.background.axis
        samples = slice(MARGIN, MARGIN + axis.count)
        # Turned so that ln Ip and ln Is lie in the plane of the first two components.
        turn, upper = np.linalg.qr((IMPEDANCES @ self.basis.root).T, "complete")
        (p, s0), (_, s1) = upper[:2].tolist()
        pairs = zip(self._modes, self._sensitivities, strict=True)
        rows = np.concatenate([rows * np.sqrt(mode.coverage()) for mode, rows in pairs], axis=1)
        frequencies, shares = frequency_nodes(axis.step)
        first, second, across, alone = local_covariance(
            mixed((self.basis.root @ turn).T.astype(np.float32), rows[..., samples]),
            problem.information(frequencies) / self.weights.noise,
            problem.prior.level(frequencies, problem.remoteness, self.weights),
            1 / gaussian_filter1d(1 / self._stiffness, _SPREAD_SMOOTHING)[:, samples],
            roughness(frequencies, axis.step),
            shares,
        )
        p_variance, s_variance = p**2 * first, s0**2 * first + 2 * s0 * s1 * across + s1**2 * second
        correlation = p * (s0 * first + s1 * across) / np.sqrt(p_variance * s_variance)
        learnt = np.clip([1 - first / alone, 1 - s_variance / ((s0**2 + s1**2) * alone)], 0, 1)
        return np.array([np.sqrt(p_variance), np.sqrt(s_variance), correlation, *learnt], np.float32)


_SPREAD_SMOOTHING = 2.0


def solve(
    problem: JointProblem, weights: Weights, rounds: Sequence[int], start: Solution | None = None
) -> Solution:
    """From an earlier solution of the same problem, whose history is continued, or from the background."""
    basis = Basis(problem, weights)

    def descend(block: slice) -> Solution:
        departure = None if start is None else start.departure[:, block]
        return _ExactDescent(problem.take(block), basis, weights, departure).run(rounds)

    parts = map_blocks(descend, len(problem.remoteness), _BLOCK)
    return Solution(
        *(np.concatenate([vars(part)[name] for part in parts], axis=1) for name in vars(parts[0]))
    )


def preview(problem: JointProblem, weights: Weights, start: Solution) -> Floats:
    """The departure under other weights, with the data's χ² taken as its mean quadratic about `start`."""
    basis = Basis(problem, weights)

    def descend(block: slice) -> Floats:
        descent = _Descent(problem.take(block), basis, weights, start.departure[:, block])
        at_start = basis.coefficients(
            mixed(basis.root.T / np.float32(weights.noise), start.gradient[:, block])
        )
        at_start -= basis.curvature * descent.coefficients
        for steps in _PREVIEW_ROUNDS:
            _, stiffness, pull = descent.prior_terms()

            def normal(y: Floats, stiffness: Floats = stiffness) -> Floats:
                return basis.curvature * y + descent.from_contrasts(stiffness * np.diff(basis.traces(y)))

            gradient = at_start + basis.curvature * descent.coefficients + descent.from_contrasts(pull)
            descent.step(normal, gradient, stiffness, steps)
        return descent.departure

    return np.concatenate(map_blocks(descend, len(problem.remoteness), 2 * _BLOCK), axis=1)
