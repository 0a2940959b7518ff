"""The most probable ln Vp, ln Vs and ln density, given all PP and PS profiles and the prior.

Each round linearises exact Zoeppritz about the model so far, bounds the Cauchy term by a quadratic, and
takes some steps of preconditioned conjugate gradients. Traces are solved side by side, each on its own.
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

# Conjugate-gradient steps in each round.
_OPENING_ROUNDS = (4, 4)
_SETTLING_ROUNDS = (4,)
_FINAL_ROUNDS = (6, 6, 6)
_PREVIEW_ROUNDS = (3, 2)
_WARP_PREVIEW_ROUNDS = (2,)

_LARGEST_STEP = 0.7
"""Of a logarithm, in one round. Only data that the wavelets do not explain ask for more."""
_RETREATS = (0.6, 0.4)
"""Shares of a step that are taken back in turn while a trace is worse for it."""
_TOLERATED_RISE = 1.01
_LEAST_DOUBT, _DOUBT_PER_STRANGENESS = 0.005, 0.3
_PREVIEW_DAMPING = 0.4
_BLOCK = 32
_PREVIEW_BLOCK = 104


@dataclass(frozen=True, eq=False)
class Solution:
    """`departure` is the model less `problem.start`, which is the corrected background.

    `balance` is the gradient of half the prior's penalty, which the data's gradient cancels. `history` is
    (round, position): the objective for each sample, from the start to the result. `spread` is as in
    `local_spread`.
    """

    problem: JointProblem
    departure: Floats
    balance: Floats
    history: Floats
    spread: Floats


class _Descent:
    """A block of traces on its way down. `whitened` is z, and `coefficients` the same in the basis."""

    def __init__(self, problem: JointProblem, basis: Basis, weights: Weights, departure: Floats) -> None:
        self.problem, self.basis, self.weights = problem, basis, weights
        self.whitened = mixed(basis.inverse_root, departure)
        self.coefficients = basis.coefficients(self.whitened)
        self.level = problem.prior.level(basis.frequencies, problem.doubt, weights)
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
        self, normal: Callable[[Floats], Floats], gradient: Floats, stiffness: Floats, steps: int
    ) -> Floats:
        """`normal` and `gradient` hold all but the prior's first term."""
        basis, level = self.basis, self.level
        diagonal = basis.curvature + (level + stiffness.mean(axis=1, keepdims=True) * basis.roughness)
        right_side = -gradient - level * self.coefficients
        return conjugate_gradients(lambda y: normal(y) + level * y, right_side, diagonal, steps)

    def move(self, change: Floats) -> None:
        self.coefficients += change
        self.whitened += self.basis.traces(change)


class _ExactDescent(_Descent):
    def __init__(self, problem: JointProblem, basis: Basis, weights: Weights, departure: Floats) -> None:
        super().__init__(problem, basis, weights, departure)
        self._modes = problem.modelling()
        self.history = [self._linearise()]

    def run(self, rounds: Sequence[int]) -> "_ExactDescent":
        for steps in rounds:
            change = self.change(
                self._normal, self._total(self._gradient, self._pull), self._stiffness, steps
            )
            largest = np.abs(mixed(self.basis.root, self.basis.traces(change))).max(axis=(0, 2))[:, None]
            change *= np.minimum(1, _LARGEST_STEP / np.maximum(largest, TINY))
            self.move(change)
            objective = self._linearise()
            for back in _RETREATS:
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
        spread = local_spread(self.problem, self.weights, rows, self._stiffness)
        prior = self.basis.traces(self.level * self.coefficients) + contrasts_adjoint(self._pull)
        balance = mixed(self.basis.inverse_root.T, prior)
        return Solution(self.problem, self.departure, balance, np.array([*earlier, *self.history]), spread)

    def _linearise(self) -> Floats:
        """Returns each trace's objective for a sample."""
        checkpoint()
        model, contrasts, prior = self.problem.start + self.departure, self.contrasts, self.problem.prior
        self._sensitivities = [mode.sensitivity(model) for mode in self._modes]
        checkpoint()
        fits = [mode.misfit(model, rows) for mode, rows in zip(self._modes, self._sensitivities, strict=True)]
        misfit, self._gradient = (np.sum(part, axis=0) for part in zip(*fits, strict=True))
        checkpoint()
        self._stiffness = prior.stiffness(contrasts, self.weights)
        self._pull = self._stiffness * contrasts
        level = dot(self.coefficients, self.level * self.coefficients)[:, 0]
        return (misfit / self.weights.noise + level + prior.roughness(contrasts, self.weights)) / model.shape[
            -1
        ]

    def _total(self, data: Floats, prior: Floats) -> Floats:
        return self.from_contrasts(mixed(self.basis.root.T / np.float32(self.weights.noise), data) + prior)

    def _normal(self, coefficients: Floats) -> Floats:
        contrasts = np.diff(self.basis.traces(coefficients))
        physical = mixed(self.basis.root, contrasts)
        first, *others = (
            mode.normal(physical, rows) for mode, rows in zip(self._modes, self._sensitivities, strict=True)
        )
        return self._total(sum(others, first), self._stiffness * contrasts)


def _joined(problem: JointProblem, parts: Sequence[Solution]) -> Solution:
    names = ("departure", "balance", "history", "spread")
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
        shift, departure, strangeness = correct_low_band(part, guides.take(block), basis, opening.departure)
        doubt = np.minimum(_LEAST_DOUBT + _DOUBT_PER_STRANGENESS * strangeness, 1)
        part = replace(part, start=part.start + shift, doubt=doubt)
        return (
            _ExactDescent(part, basis, weights, departure)
            .run(_SETTLING_ROUNDS)
            .solution(opening.history[:-1])
        )

    parts = map_blocks(descend, len(problem.doubt), _BLOCK)
    start = np.concatenate([part.problem.start for part in parts], axis=1)
    doubt = np.concatenate([part.problem.doubt for part in parts])
    return _joined(replace(problem, start=start, doubt=doubt), parts)


def final_solution(first: Solution, weights: Weights) -> Solution:
    """At the estimated weights the history continues the first solution's; at others it starts anew."""
    problem, basis = first.problem, Basis(first.problem, weights)

    def descend(block: slice) -> Solution:
        descent = _ExactDescent(problem.take(block), basis, weights, first.departure[:, block])
        earlier = list(first.history[:-1, block]) if weights == Weights() else []
        return descent.run(_FINAL_ROUNDS).solution(earlier)

    return _joined(problem, map_blocks(descend, len(problem.doubt), _BLOCK))


def _converted_pull(problem: JointProblem, departure: Floats, lead: Floats) -> Floats:
    """Minus the change in the gradient of χ²/2 when PS asks for the rock that lay `lead` samples lower."""
    model = problem.start + departure
    places = np.arange(model.shape[-1], dtype=np.float32) + with_margins(lead, problem.axis)
    wanted = fft.dct(np.stack([sample_rows(log, places) for log in model]) - model, norm="ortho")
    curvature = np.ascontiguousarray(problem.converted_curvature.transpose(1, 2, 0), np.float32)
    return np.asarray(
        fft.idct(np.einsum("ijf,jxf->ixf", curvature, np.asarray(wanted)), norm="ortho"), np.float32
    )


def preview(first: Solution, weights: Weights, lead: Floats | None = None) -> Solution:
    """The first solution moved to other weights, with the data's χ² taken as its mean quadratic there.

    `lead` is (position, sample): how many samples earlier a changed registration puts the PS events.
    On a long line the change is found at every other position, and interpolated between.
    """
    if weights == Weights() and lead is None:
        return first
    problem, basis = first.problem, Basis(first.problem, weights)
    to_gradient = basis.root.T / np.float32(-weights.noise)
    # The mean quadratic misses what masks and changes of velocity let the data resolve.
    unseen = np.float32(_PREVIEW_DAMPING / weights.noise) * problem.prior.typical_precision(basis.roughness)
    basis.curvature += unseen
    between = _between_neighbours(problem.geometry.numbers)
    solved = np.delete(np.arange(len(problem.doubt)), between)
    rounds = _WARP_PREVIEW_ROUNDS if weights == Weights() else _PREVIEW_ROUNDS
    bare = replace(problem, observed=())

    def descend(block: slice) -> Floats:
        rows = solved[block]
        part, start, pull = bare.take(rows), first.departure[:, rows], first.balance[:, rows]
        if lead is not None:
            pull = pull + _converted_pull(part, start, lead[rows])
        descent = _Descent(part, basis, weights, start)
        _descend_quadratic(descent, basis.coefficients(mixed(to_gradient, pull)), rounds)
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
        stiffness = descent.problem.prior.stiffness(contrasts, descent.weights)

        def normal(y: Floats, stiffness: Floats = stiffness) -> Floats:
            return basis.curvature * y + descent.from_contrasts(stiffness * np.diff(basis.traces(y)))

        gradient = offset + basis.curvature * descent.coefficients
        gradient += descent.from_contrasts(stiffness * contrasts)
        descent.move(descent.change(normal, gradient, stiffness, steps))
