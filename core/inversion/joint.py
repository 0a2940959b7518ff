"""The most probable ln Vp, ln Vs and ln density, given all PP and PS profiles and the prior.

For each trace the model m minimises

    Σ_profiles (d − w * r(m))ᵀ N⁻¹ (d − w * r(m))  +  the penalty of `prior`,

where d is a constant-p profile, w its wavelet, N its noise covariance and r the exact Zoeppritz coefficient.
Each Gauss-Newton round linearises r about the model so far (Aki and Richards 1980), bounds the Cauchy term by
a quadratic (reweighted least squares), and takes some steps of preconditioned conjugate gradients. Traces are
solved side by side, each on its own. The minimum is local: the background must be on the right cycle.

Tuned constants were chosen on the synthetic lines and field wells of `benchmarks/accuracy.py`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import fft

from ..data import Floats, Integers
from ..progress import checkpoint, map_blocks
from ..signals.interpolation import sample_rows
from .descent import TINY, conjugate_gradients, dot
from .joint_problem import Basis, JointProblem, mixed
from .low_band import Guides, correct_low_band
from .modelling import contrasts_adjoint, with_margins
from .posterior import local_spread
from .prior import Weights

# Conjugate-gradient steps in each round, which trade time against convergence. The opening rounds come before
# the low band is corrected, and the settling ones after. Only the final ones are repeated for new weights.
_OPENING_ROUNDS = (4, 4)
_SETTLING_ROUNDS = (4,)
_FINAL_ROUNDS = (6, 6, 6)
_PREVIEW_ROUNDS = (3, 2)
_WARP_PREVIEW_ROUNDS = (2,)

_LARGEST_STEP = 0.7
"""Of a logarithm, in one round. Only data that the wavelets do not explain ask for more."""
_BACKTRACKING = (0.6, 0.4)
"""Shares of a step that are taken back in turn while a trace is worse for it."""
_TOLERATED_RISE = 1.01
"""Of a trace's objective. The gradient is that of the linearised coefficient, so it may rise a little."""
_LEAST_LOW_BAND_VARIANCE, _VARIANCE_PER_MISMATCH = 0.005, 0.3
"""The corrected background's error variance, as a line in the trace's mismatch with the wells' beds. Tuned:
more frees the low band where the rock is new, and lets noise into it."""
_PREVIEW_DAMPING = 0.4
"""Curvature that a preview adds, as a share of the prior's. Tuned: more is steadier, and moves too little."""
_BLOCK, _PREVIEW_BLOCK = 32, 104
"""Traces solved together. They affect speed, and which lines are long enough for a thinned preview."""


@dataclass(frozen=True, eq=False)
class Solution:
    """`departure` is the model less `problem.start`, which is the corrected background.

    `prior_gradient` is the gradient of half the prior's penalty, which the data's gradient cancels.
    `history` is (round, position): the objective for each sample, from the start to the result. `spread` is
    as in `local_spread`.
    """

    problem: JointProblem
    departure: Floats
    prior_gradient: Floats
    history: Floats
    spread: Floats


class _Descent:
    """The solver's state for a block of traces. `whitened` is z, and `coefficients` the same in the basis."""

    def __init__(self, problem: JointProblem, basis: Basis, weights: Weights, departure: Floats) -> None:
        self.problem, self.basis, self.weights = problem, basis, weights
        self.whitened = mixed(basis.inverse_root, departure)
        self.coefficients = basis.coefficients(self.whitened)
        self.damping = problem.prior.damping(basis.frequencies, problem.low_band_variance, weights)
        self._start = mixed(basis.inverse_root, np.diff(problem.start))

    @property
    def departure(self) -> Floats:
        return mixed(self.basis.root, self.whitened)

    @property
    def contrasts(self) -> Floats:
        return self._start + np.diff(self.whitened)

    def from_contrasts(self, values: Floats) -> Floats:
        return self.basis.coefficients(contrasts_adjoint(values))

    def change(
        self, normal: Callable[[Floats], Floats], gradient: Floats, cauchy_weights: Floats, steps: int
    ) -> Floats:
        """`normal` and `gradient` hold all but the prior's Gaussian term."""
        basis, damping = self.basis, self.damping
        diagonal = basis.curvature + (
            damping + cauchy_weights.mean(axis=1, keepdims=True) * basis.difference_power
        )
        right_side = -gradient - damping * self.coefficients
        return conjugate_gradients(lambda y: normal(y) + damping * y, right_side, diagonal, steps)

    def move(self, change: Floats) -> None:
        self.coefficients += change
        self.whitened += self.basis.traces(change)


class _ExactDescent(_Descent):
    """Gauss-Newton rounds on the data themselves, with backtracking."""

    def __init__(self, problem: JointProblem, basis: Basis, weights: Weights, departure: Floats) -> None:
        super().__init__(problem, basis, weights, departure)
        self._modes = problem.modelling()
        self.history = [self._linearise()]

    def run(self, rounds: Sequence[int]) -> "_ExactDescent":
        for steps in rounds:
            change = self.change(
                self._normal, self._total(self._gradient, self._cauchy_gradient), self._cauchy_weights, steps
            )
            largest = np.abs(mixed(self.basis.root, self.basis.traces(change))).max(axis=(0, 2))[:, None]
            change *= np.minimum(1, _LARGEST_STEP / np.maximum(largest, TINY))
            self.move(change)
            objective = self._linearise()
            for back in _BACKTRACKING:
                worse = (objective > self.history[-1] * _TOLERATED_RISE)[:, None]
                if not worse.any():
                    break
                self.move(np.float32(-back) * worse * change)
                objective = self._linearise()
            self.history.append(objective)
        return self

    def solution(self, earlier: Sequence[Floats] = ()) -> Solution:
        pairs = zip(self._modes, self._sensitivities, strict=True)
        rows = np.concatenate([rows * np.sqrt(mode.coverage()) for mode, rows in pairs], axis=1)
        checkpoint()
        spread = local_spread(self.problem, self.weights, rows, self._cauchy_weights, self.departure)
        prior = self.basis.traces(self.damping * self.coefficients) + contrasts_adjoint(self._cauchy_gradient)
        prior_gradient = mixed(self.basis.inverse_root.T, prior)
        return Solution(
            self.problem, self.departure, prior_gradient, np.array([*earlier, *self.history]), spread
        )

    def _linearise(self) -> Floats:
        """Returns each trace's objective for a sample."""
        checkpoint()
        model, contrasts, prior = self.problem.start + self.departure, self.contrasts, self.problem.prior
        self._sensitivities = [mode.sensitivity(model) for mode in self._modes]
        checkpoint()
        fits = [mode.misfit(model, rows) for mode, rows in zip(self._modes, self._sensitivities, strict=True)]
        misfit, self._gradient = (np.sum(part, axis=0) for part in zip(*fits, strict=True))
        checkpoint()
        self._cauchy_weights = prior.cauchy_weights(contrasts, self.weights)
        self._cauchy_gradient = self._cauchy_weights * contrasts
        gaussian = dot(self.coefficients, self.damping * self.coefficients)[:, 0]
        objective = misfit / self.weights.noise + gaussian + prior.cauchy_penalty(contrasts, self.weights)
        return objective / model.shape[-1]

    def _total(self, data: Floats, prior: Floats) -> Floats:
        return self.from_contrasts(mixed(self.basis.root.T / np.float32(self.weights.noise), data) + prior)

    def _normal(self, coefficients: Floats) -> Floats:
        contrasts = np.diff(self.basis.traces(coefficients))
        physical = mixed(self.basis.root, contrasts)
        first, *others = (
            mode.normal(physical, rows) for mode, rows in zip(self._modes, self._sensitivities, strict=True)
        )
        return self._total(sum(others, first), self._cauchy_weights * contrasts)


def _joined(problem: JointProblem, parts: Sequence[Solution]) -> Solution:
    names = ("departure", "prior_gradient", "history", "spread")
    return Solution(
        problem, *(np.concatenate([getattr(part, name) for part in parts], axis=1) for name in names)
    )


def first_solution(problem: JointProblem, guides: Guides) -> Solution:
    """A nearly converged solution at the estimated weights, with the background corrected on the way."""
    weights = Weights()
    basis = Basis(problem, weights)

    def descend(block: slice) -> Solution:
        part = problem.take(block)
        opening = _ExactDescent(part, basis, weights, np.zeros_like(part.start)).run(_OPENING_ROUNDS)
        shift, departure, mismatch = correct_low_band(part, guides.take(block), basis, opening.departure)
        low_band_variance = np.minimum(_LEAST_LOW_BAND_VARIANCE + _VARIANCE_PER_MISMATCH * mismatch, 1)
        part = replace(part, start=part.start + shift, low_band_variance=low_band_variance)
        return (
            _ExactDescent(part, basis, weights, departure)
            .run(_SETTLING_ROUNDS)
            .solution(opening.history[:-1])
        )

    parts = map_blocks(descend, len(problem.geometry), _BLOCK)
    start = np.concatenate([part.problem.start for part in parts], axis=1)
    low_band_variance = np.concatenate([part.problem.low_band_variance for part in parts])
    return _joined(replace(problem, start=start, low_band_variance=low_band_variance), parts)


def final_solution(first: Solution, weights: Weights) -> Solution:
    """At the estimated weights the history continues the first solution's; at others it starts anew."""
    problem, basis = first.problem, Basis(first.problem, weights)

    def descend(block: slice) -> Solution:
        descent = _ExactDescent(problem.take(block), basis, weights, first.departure[:, block])
        earlier = list(first.history[:-1, block]) if weights == Weights() else []
        return descent.run(_FINAL_ROUNDS).solution(earlier)

    return _joined(problem, map_blocks(descend, len(problem.geometry), _BLOCK))


def _shifted_ps_gradient(problem: JointProblem, departure: Floats, ps_shift: Floats) -> Floats:
    """Minus the change in the gradient of χ²/2 when PS asks for the rock `ps_shift` samples lower."""
    model = problem.start + departure
    places = np.arange(model.shape[-1], dtype=np.float32) + with_margins(ps_shift, problem.axis)
    wanted = fft.dct(np.stack([sample_rows(log, places) for log in model]) - model, norm="ortho")
    curvature = np.ascontiguousarray(problem.converted_curvature.transpose(1, 2, 0), np.float32)
    return np.asarray(
        fft.idct(np.einsum("ijf,jxf->ixf", curvature, np.asarray(wanted)), norm="ortho"), np.float32
    )


def preview(first: Solution, weights: Weights, ps_shift: Floats | None = None) -> Solution:
    """The first solution moved to other weights, with the data's χ² taken as its mean quadratic there.

    `ps_shift` is (position, sample): how many samples earlier a changed registration puts the PS events.
    On a long line the change is found at every other position, and interpolated between.
    """
    if weights == Weights() and ps_shift is None:
        return first
    problem, basis = first.problem, Basis(first.problem, weights)
    to_gradient = basis.root.T / np.float32(-weights.noise)
    # The mean quadratic misses what masks and changes of velocity let the data resolve.
    extra_curvature = np.float32(_PREVIEW_DAMPING / weights.noise) * problem.prior.typical_precision(
        basis.difference_power
    )
    basis.curvature += extra_curvature
    between = _between_neighbours(problem.geometry.numbers)
    solved = np.delete(np.arange(len(problem.geometry)), between)
    rounds = _WARP_PREVIEW_ROUNDS if weights == Weights() else _PREVIEW_ROUNDS
    bare = replace(problem, observed=())

    def descend(block: slice) -> Floats:
        rows = solved[block]
        part, start, gradient = bare.take(rows), first.departure[:, rows], first.prior_gradient[:, rows]
        if ps_shift is not None:
            gradient = gradient + _shifted_ps_gradient(part, start, ps_shift[rows])
        descent = _Descent(part, basis, weights, start)
        _descend_quadratic(descent, basis.coefficients(mixed(to_gradient, gradient)), rounds)
        return descent.departure - start

    change = np.empty_like(first.departure)
    change[:, solved] = np.concatenate(map_blocks(descend, len(solved), _PREVIEW_BLOCK), axis=1)
    change[:, between] = (change[:, between - 1] + change[:, between + 1]) / 2
    return replace(first, departure=first.departure + change)


def _between_neighbours(numbers: Integers) -> Integers:
    """Every other position of a long line, if both of its neighbours are there."""
    if len(numbers) <= _PREVIEW_BLOCK:
        return np.arange(0)
    steps, odd = np.abs(np.diff(numbers)), np.arange(1, len(numbers) - 1, 2)
    return odd[np.maximum(steps[odd - 1], steps[odd]) <= np.median(steps)]


def _descend_quadratic(descent: _Descent, data_gradient: Floats, rounds: Sequence[int]) -> None:
    basis = descent.basis
    offset = data_gradient - basis.curvature * descent.coefficients
    for steps in rounds:
        contrasts = descent.contrasts
        cauchy_weights = descent.problem.prior.cauchy_weights(contrasts, descent.weights)

        def normal(y: Floats, cauchy_weights: Floats = cauchy_weights) -> Floats:
            return basis.curvature * y + descent.from_contrasts(cauchy_weights * np.diff(basis.traces(y)))

        gradient = offset + basis.curvature * descent.coefficients
        gradient += descent.from_contrasts(cauchy_weights * contrasts)
        descent.move(descent.change(normal, gradient, cauchy_weights, steps))
