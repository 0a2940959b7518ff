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
from typing import TypeVar

import numpy as np
from scipy import fft

from ..compiled import lanes
from ..data import Floats, Integers
from ..progress import checkpoint, map_blocks
from ..signals.interpolation import sample_rows
from .descent import conjugate_gradients, dot
from .joint_problem import Basis, JointProblem, mixed
from .low_band import Guides, correct_low_band
from .modelling import rock_of, with_margins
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
_BLOCKS, _PREVIEW_BLOCK = {3: 112, 1: 192}, 112
"""The most traces solved together, by the number of components. They affect speed, and which lines are long
enough for a thinned preview."""


@dataclass(frozen=True, eq=False)
class FirstSolution:
    """`departure` is the model less `problem.start`, which is the corrected background.

    `history` is (round, position): the objective for each sample, from the start to the result.
    """

    problem: JointProblem
    departure: Floats
    history: Floats


@dataclass(frozen=True, eq=False)
class Solution(FirstSolution):
    """`prior_gradient` is the gradient of half the prior's penalty, which the data's gradient cancels.

    `spread` is as in `local_spread`.
    """

    prior_gradient: Floats
    spread: Floats


_Found = TypeVar("_Found", bound=FirstSolution)


class _Descent:
    """The solver's state for a block of traces side by side: z as `whitened`, and as `coefficients`."""

    def __init__(self, problem: JointProblem, basis: Basis, weights: Weights, departure: Floats) -> None:
        self.problem, self.basis, self.weights = problem, basis, weights
        self.start, self.whitened = lanes.side_by_side(problem.start), mixed(basis.inverse_root, departure)
        self.coefficients = basis.coefficients(self.whitened)
        self.damping = lanes.side_by_side(
            problem.prior.damping(basis.frequencies, problem.low_band_variance, weights)[None]
        )
        self._start_contrasts = mixed(basis.inverse_root, np.diff(self.start, axis=2))

    @property
    def departure(self) -> Floats:
        return mixed(self.basis.root, self.whitened)

    @property
    def contrasts(self) -> Floats:
        return self._start_contrasts + np.diff(self.whitened, axis=2)

    def change(
        self, normal: Callable[[Floats], Floats], gradient: Floats, cauchy_weights: Floats, steps: int
    ) -> Floats:
        """`normal` and `gradient` hold all but the prior's Gaussian term."""
        basis, damping = self.basis, self.damping
        diagonal = basis.curvature + (
            damping + cauchy_weights.mean(axis=1, keepdims=True) * basis.difference_power
        )
        right_side = -gradient - damping * self.coefficients
        return conjugate_gradients(normal, damping, right_side, 1 / diagonal, steps)

    def move(self, change: Floats, as_traces: Floats) -> None:
        self.coefficients += change
        self.whitened += as_traces


class _ExactDescent(_Descent):
    """Gauss-Newton rounds on the data themselves, with backtracking."""

    def __init__(self, problem: JointProblem, basis: Basis, weights: Weights, departure: Floats) -> None:
        super().__init__(problem, basis, weights, departure)
        self._modes = problem.modelling(self.start, weights.noise)
        self._stack_rock = rock_of(self.start) if len(self.whitened) == 1 else self.start
        self._objectives = [self._linearise()]

    @property
    def history(self) -> Floats:
        return lanes.one_by_one(np.array(self._objectives), len(self.problem.geometry))[..., 0]

    def run(self, rounds: Sequence[int]) -> "_ExactDescent":
        for steps in rounds:
            change = self.change(
                self._normal, self.basis.coefficients(self._gradient), self._cauchy_weights, steps
            )
            traces = self.basis.traces(change)
            sizes = np.abs(mixed(self.basis.root, traces))
            if sizes.max() > _LARGEST_STEP:
                share = _LARGEST_STEP / np.maximum(sizes.max(axis=(0, 2))[:, None], _LARGEST_STEP)
                change, traces = share * change, share * traces
            self.move(change, traces)
            objective = self._linearise()
            for back in _BACKTRACKING:
                worse = objective > self._objectives[-1] * _TOLERATED_RISE
                if not worse.any():
                    break
                share = np.float32(-back) * worse
                self.move(share * change, share * traces)
                objective = self._linearise()
            self._objectives.append(objective)
        return self

    def so_far(self, earlier: Sequence[Floats]) -> FirstSolution:
        departure = lanes.one_by_one(self.departure, len(self.problem.geometry))
        return FirstSolution(self.problem, departure, np.array([*earlier, *self.history]))

    def solution(self, earlier: Sequence[Floats]) -> Solution:
        basis, count, found = self.basis, len(self.problem.geometry), self.so_far(earlier)
        weighted = np.concatenate(
            [mode.sensitivity * np.sqrt(mode.coverage()) for mode in self._modes], axis=1
        )
        checkpoint()
        spread = local_spread(
            self.problem,
            self.weights,
            mixed(basis.directions, weighted),
            self._cauchy_weights,
            found.departure,
        )
        prior = self.damping * self.coefficients + basis.coefficients(self._cauchy_weights * self.contrasts)
        prior_gradient = lanes.one_by_one(mixed(basis.inverse_root.T, basis.traces(prior)), count)
        return Solution(self.problem, found.departure, found.history, prior_gradient, spread)

    def _rock(self) -> Floats:
        if len(self.whitened) > 1:
            return rock_of(self.start + self.departure)
        # At normal incidence only P impedance reflects, so the background's density can carry all its change.
        np.exp(
            self.start[2] + (self.basis.root[0, 0] + self.basis.root[2, 0]) * self.whitened[0],
            self._stack_rock[2],
        )
        return self._stack_rock

    def _linearise(self) -> Floats:
        """Returns each trace's objective for a sample. The gradient is by the contrasts of z."""
        checkpoint()
        rock, contrasts = self._rock(), self.contrasts
        cauchy, self._cauchy_weights = self.problem.prior.cauchy_term(contrasts, self.weights)
        self._gradient = self._cauchy_weights * contrasts
        misfit = sum(mode.linearise(rock, self.basis.root, self._gradient) for mode in self._modes)
        gaussian = dot(self.coefficients, self.damping * self.coefficients)
        return (misfit + gaussian + np.einsum("gtx->gx", cauchy)[:, None]) / rock.shape[2]

    def _normal(self, coefficients: Floats) -> Floats:
        contrasts = self.basis.traces(coefficients, differenced=True)
        total = self._cauchy_weights * contrasts
        for mode in self._modes:
            mode.add_normal(contrasts, total)
        return self.basis.coefficients(total)


def _block_size(problem: JointProblem) -> int:
    """Whole groups of lanes, in blocks of much the same size, so that the cores finish together."""
    count = len(problem.geometry)
    blocks = -(-count // _BLOCKS[problem.components])
    return lanes.LANES * -(-count // (lanes.LANES * blocks)) if count else 1


def _joined(problem: JointProblem, parts: Sequence[_Found]) -> _Found:
    names = vars(parts[0]).keys() - {"problem"}
    whole = {name: np.concatenate([getattr(part, name) for part in parts], axis=1) for name in names}
    return replace(parts[0], problem=problem, **whole)


def first_solution(problem: JointProblem, guides: Guides) -> FirstSolution:
    """A nearly converged solution at the estimated weights, with the background corrected on the way."""
    weights = Weights()
    # Where the wells' shear logs differ from the line shows which beds have changed, even beside a stack.
    basis, full_basis = Basis(problem, weights), Basis(problem, weights, in_full=True)

    def descend(block: slice) -> FirstSolution:
        part, count = problem.take(block), block.stop - block.start
        nothing = lanes.side_by_side(np.zeros_like(part.start))
        opening = _ExactDescent(part, basis, weights, nothing).run(_OPENING_ROUNDS)
        shift, departure, mismatch = correct_low_band(part, guides.take(block), full_basis, opening.departure)
        shift, mismatch = lanes.one_by_one(shift, count), lanes.one_by_one(mismatch, count)[:, 0]
        low_band_variance = np.minimum(_LEAST_LOW_BAND_VARIANCE + _VARIANCE_PER_MISMATCH * mismatch, 1)
        part = replace(part, start=part.start + shift, low_band_variance=low_band_variance)
        return (
            _ExactDescent(part, basis, weights, departure)
            .run(_SETTLING_ROUNDS)
            .so_far(list(opening.history[:-1]))
        )

    parts = map_blocks(descend, len(problem.geometry), _block_size(problem))
    start = np.concatenate([part.problem.start for part in parts], axis=1)
    low_band_variance = np.concatenate([part.problem.low_band_variance for part in parts])
    return _joined(replace(problem, start=start, low_band_variance=low_band_variance), parts)


def final_solution(first: FirstSolution, weights: Weights) -> Solution:
    """At the estimated weights the history continues the first solution's; at others it starts anew."""
    problem, basis = first.problem, Basis(first.problem, weights)

    def descend(block: slice) -> Solution:
        descent = _ExactDescent(
            problem.take(block), basis, weights, lanes.side_by_side(first.departure[:, block])
        )
        earlier = list(first.history[:-1, block]) if weights == Weights() else []
        return descent.run(_FINAL_ROUNDS).solution(earlier)

    return _joined(problem, map_blocks(descend, len(problem.geometry), _block_size(problem)))


def _shifted_ps_gradient(problem: JointProblem, departure: Floats, ps_shift: Floats) -> Floats:
    """Minus the change in the gradient of χ²/2 when PS asks for the rock `ps_shift` samples lower."""
    model = problem.start + departure
    places = np.arange(model.shape[-1], dtype=np.float32) + with_margins(ps_shift, problem.axis)
    wanted = fft.dct(np.stack([sample_rows(log, places) for log in model]) - model, norm="ortho")
    curvature = np.ascontiguousarray(problem.converted_curvature.transpose(1, 2, 0), np.float32)
    return np.asarray(
        fft.idct(np.einsum("ijf,jxf->ixf", curvature, np.asarray(wanted)), norm="ortho"), np.float32
    )


def preview(estimated: Solution, weights: Weights, ps_shift: Floats | None = None) -> Solution:
    """The solution at the estimated weights moved to others, with χ² taken as its mean quadratic there.

    `ps_shift` is (position, sample): how many samples earlier a changed registration puts the PS events.
    On a long line the change is found at every other position, and interpolated between.
    """
    problem, basis = estimated.problem, Basis(estimated.problem, weights)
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
        part, start, gradient = (
            bare.take(rows),
            estimated.departure[:, rows],
            estimated.prior_gradient[:, rows],
        )
        if ps_shift is not None:
            gradient = gradient + _shifted_ps_gradient(part, start, ps_shift[rows])
        descent = _Descent(part, basis, weights, lanes.side_by_side(start))
        _descend_quadratic(
            descent, basis.coefficients(mixed(to_gradient, lanes.side_by_side(gradient))), rounds
        )
        return lanes.one_by_one(descent.departure, len(rows)) - start

    change = np.empty_like(estimated.departure)
    change[:, solved] = np.concatenate(map_blocks(descend, len(solved), _PREVIEW_BLOCK), axis=1)
    change[:, between] = (change[:, between - 1] + change[:, between + 1]) / 2
    return replace(estimated, departure=estimated.departure + change)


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
        cauchy_weights = descent.problem.prior.cauchy_term(contrasts, descent.weights)[1]

        def normal(y: Floats, cauchy_weights: Floats = cauchy_weights) -> Floats:
            return basis.curvature * y + basis.coefficients(
                cauchy_weights * basis.traces(y, differenced=True)
            )

        gradient = offset + basis.curvature * descent.coefficients
        gradient += basis.coefficients(cauchy_weights * contrasts)
        change = descent.change(normal, gradient, cauchy_weights, steps)
        descent.move(change, basis.traces(change))
