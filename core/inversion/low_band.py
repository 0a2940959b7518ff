"""Correcting the background below its cut-off, where reflections say little.

Two things do. Rock differs from the same beds at the wells in few places (a gas leg, a channel), so the
difference that the seismic band shows is given the low frequencies that make it sparsest. And the
registration measures Vp/Vs by travel time, 2ψ′ − 1 (Lu eq. 6.7), best at the lowest frequencies. The logs'
detail only steers the correction, which holds nothing above the cut-off.

With u the whitened change of the first solution z, and z_w the wells' detail carried along the beds, this is
minimised below the cut-off by reweighted least squares:

    Σ_f precision(f) |u(f)|²  +  sparsity · Σ_t ln(s² + |z + u − z_w|²)  +  Σ_f |miss of Vp/Vs|² / error(f).

Tuned constants were chosen on the synthetic lines and field wells of `benchmarks/accuracy.py`.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import fft
from scipy.ndimage import minimum_filter1d

from ..compiled import lanes
from ..data import Axis, Background, Floats, Integers
from ..data.units import MILLISECOND
from ..signals.filters import low_pass_response
from ..signals.smoothing import gaussian_filter1d, uniform_filter1d
from .descent import TINY, conjugate_gradients
from .joint_problem import Basis, JointProblem, mixed
from .modelling import MARGIN, model_length, with_margins
from .observations import Observations
from .prior import Weights, squared_length

_ROUNDS, _STEPS = 4, 3
"""Reweightings, and conjugate-gradient steps in each."""
_SPARSITY = 750.0
"""The weight of the sparsity term for each second. Tuned: more makes unchanged beds match the wells, and
hides a slow change that is real."""
_SCALE, _LEAST_SCALE = 0.3, 0.02
"""Its Cauchy scale², as a share of the trace's median squared difference, and in the wells' variance. Tuned:
less singles out fewer beds as changed, and follows noise more."""
_SIMILAR_CORRELATIONS, _LEAST_SIMILARITY = (0.1, 0.35), 0.02
"""Between these correlations with the wells' beds, the sparsity term goes from this share to its full weight.
Tuned so that a wrong structure leaves the low band no worse than the background's."""
_RATIO_ERROR, _TIME_ERROR, _ERROR_DURATION = 0.005, 1.5 * MILLISECOND, 40 * MILLISECOND
"""Errors of a registration, in ln Vp/Vs and in time, as white noise averaged over that duration. The time is
about what registration achieves on the synthetic lines; less turns its errors into false Vp/Vs."""
_EDGE = 7
"""Samples beside a mask or an end that count as not covered, since part of their wavelet is missing."""
_SMOOTHING = 0.7
"""Samples over which the squared difference is averaged, so that a zero crossing is not taken for a match."""


@dataclass(frozen=True, eq=False)
class Guides:
    """On the model's samples. `detail` is the background's; `ratio` is Vp/Vs by travel time.

    From 0 to 1, `ratio_weight` says where that was measured and `coverage` where there is any seismic.
    `inside` marks the window.
    """

    detail: Floats
    ratio: Floats
    ratio_weight: Floats
    coverage: Floats
    inside: Floats

    def take(self, positions: Integers | slice) -> "Guides":
        ratio, ratio_weight, coverage = (
            field[positions] for field in (self.ratio, self.ratio_weight, self.coverage)
        )
        return Guides(self.detail[:, positions], ratio, ratio_weight, coverage, self.inside)


def _covered(observed: Observations, axis: Axis) -> Floats:
    """(position, model sample): 1 where a profile has at least half its usual weight."""
    weight = np.minimum(2 * observed.weight.max(axis=0), 1)
    if observed.ps_time is not None:
        places = np.rint((observed.ps_time - observed.axis.start) / observed.axis.step).astype(int)
        nearest = np.clip(places, 0, observed.axis.count - 1)
        weight = np.take_along_axis(weight, nearest, axis=1) * (places == nearest)
    covered = np.zeros((len(weight), model_length(axis)), np.float32)
    covered[:, MARGIN : MARGIN + axis.count] = weight
    return minimum_filter1d(covered, 2 * _EDGE + 1)


def gather_guides(
    background: Background, observed: Sequence[Observations], window: tuple[float, float]
) -> Guides:
    axis, detail = background.model.axis, with_margins(background.detail, background.model.axis)
    ratio, ratio_weight, coverage = (np.zeros_like(detail[0]) for _ in range(3))
    inside = np.zeros(detail.shape[-1], np.float32)
    inside[MARGIN:][axis.between(*window)] = 1
    for mode in observed:
        covered = _covered(mode, axis)
        coverage = np.maximum(coverage, covered)
        if mode.ps_time is not None:
            ratio[:] = with_margins(2 * np.gradient(mode.ps_time, axis=1) / axis.step - 1, axis)
            ratio_weight = np.maximum(uniform_filter1d(covered * inside, _EDGE), 0)
    return Guides(detail, ratio, ratio_weight, coverage, inside)


def _coarse(weight: Floats, count: int) -> Floats:
    """On `count` samples. It couples cosines of up to half that many half-cycles exactly as it did."""
    spectra = np.asarray(fft.dct(weight, axis=1, norm="forward"))
    return np.asarray(fft.idct(spectra[:, :count], axis=1, norm="forward"))


class _TravelTimes:
    """The misfit of Vp/Vs as a quadratic in z. An error of time is an error of Vp/Vs that grows as 2πf."""

    def __init__(
        self, problem: JointProblem, guides: Guides, basis: Basis, departure: Floats, count: int
    ) -> None:
        model, step = lanes.side_by_side(problem.start) + departure, problem.axis.step
        ratio, self._weight = np.exp(model[0] - model[1]), lanes.side_by_side(guides.ratio_weight)
        self._miss = (ratio - lanes.side_by_side(guides.ratio)) / uniform_filter1d(ratio, 4 * _EDGE, 1)
        self._coarse_weight = _coarse(self._weight, count)
        self._row = basis.root[0] - basis.root[1]
        error = _RATIO_ERROR**2 + (2 * np.pi * basis.frequencies * _TIME_ERROR) ** 2
        measured = basis.frequencies < problem.prior.cutoff
        self._precision = lanes.side_by_side((measured * step / (_ERROR_DURATION * error))[None])
        self.diagonal = (
            self._precision * basis.along(self._row) ** 2 * self._weight.mean(axis=1, keepdims=True)
        )

    def gradient(self, change: Floats) -> Floats:
        return self._weighted(np.tensordot(self._row, change, 1) + self._miss, self._weight)

    def normal(self, coarse_change: Floats) -> Floats:
        return self._weighted(np.tensordot(self._row, coarse_change, 1), self._coarse_weight)

    def _weighted(self, miss: Floats, weight: Floats) -> Floats:
        spectra = self._precision[:, : miss.shape[1]] * np.asarray(fft.dct(weight * miss, axis=1))
        return np.multiply.outer(self._row, weight * np.asarray(fft.idct(spectra, axis=1)))


def _similarity(found: Floats, expected: Floats) -> Floats:
    """For each trace, from 1 where the seismic shows the wells' beds to little where it shows others."""
    # Each sample has one vote, so that a thick gas sand at the well does not outweigh all other beds.
    sizes = squared_length(found) * squared_length(expected)
    correlation = np.mean(np.sum(found * expected, axis=0) / np.sqrt(sizes + TINY), axis=1, keepdims=True)
    return np.interp(correlation, _SIMILAR_CORRELATIONS, (_LEAST_SIMILARITY, 1)).astype(np.float32)


def _median(values: Floats) -> Floats:
    """Of each trace. A vectorised sort is quicker than `np.median`."""
    ordered, count = np.sort(values, axis=1), values.shape[1]
    return (ordered[:, [count // 2]] + ordered[:, [(count - 1) // 2]]) / 2


def correct_low_band(
    problem: JointProblem, guides: Guides, basis: Basis, departure: Floats
) -> tuple[Floats, Floats, Floats]:
    """From a first solution: the change of the background, the departure from that, and the mismatch.

    The mismatch is each trace's mean squared difference from the wells' beds, in the wells' variance.
    `departure` and the results are side by side.
    """
    # Only the lowest frequencies change, so the conjugate gradients need few samples.
    low = basis.frequencies < problem.prior.cutoff
    count = min(fft.next_fast_len(2 * int(low.sum()), real=True) or 0, len(low))
    band, coarse = lanes.side_by_side(low[None, :count]), basis.lowest(count)
    inside = slice(*np.flatnonzero(guides.inside)[[0, -1]] + (0, 1))
    whitened = mixed(basis.inverse_root, departure)
    detail = mixed(basis.inverse_root, lanes.side_by_side(guides.detail))
    first, difference = basis.coefficients(whitened), whitened - detail
    times = _TravelTimes(problem, guides, basis, departure, count) if guides.ratio_weight.any() else None
    similarity = _similarity(whitened[:, :, inside], detail[:, :, inside])
    sparsity = _SPARSITY * problem.axis.step * lanes.side_by_side(guides.coverage) * similarity
    # Where the wells' beds are a guide, they take over from the prior's hold on the background.
    damping = lanes.side_by_side(
        problem.prior.damping(basis.frequencies, problem.low_band_variance, Weights())
    )
    precision = basis.curvature + (1 + _LEAST_SIMILARITY - similarity) * damping
    diagonal = (precision + times.diagonal if times else precision)[:, :, :count]
    precision = np.ascontiguousarray(precision[:, :, :count])
    change, moved = np.zeros_like(first), np.zeros_like(first)
    for _ in range(_ROUNDS):
        left = difference + moved
        size = gaussian_filter1d(squared_length(left), _SMOOTHING, 1)
        weight = sparsity / (_LEAST_SCALE + _SCALE * _median(size[:, inside]) + size)
        coarse_weight = _coarse(weight, count)

        def normal(coefficients: Floats, weight: Floats = coarse_weight) -> Floats:
            traces = coarse.traces(coefficients)
            return coarse.coefficients(weight * traces + times.normal(traces) if times else weight * traces)

        left *= weight
        gradient = basis.coefficients(left + times.gradient(moved) if times else left)[:, :, :count]
        gradient = gradient + precision * change[:, :, :count]
        preconditioner = band / (diagonal + weight.mean(axis=1, keepdims=True))
        change[:, :, :count] -= conjugate_gradients(normal, precision, gradient, preconditioner, _STEPS)
        moved = basis.traces(change)
    passed = lanes.side_by_side(low_pass_response(basis.frequencies, problem.prior.cutoff)[None])
    shift = basis.traces((first + change) * passed)
    mismatch = squared_length(difference + moved)[:, inside].mean(axis=1, keepdims=True) / 3
    return mixed(basis.root, shift), mixed(basis.root, whitened + moved - shift), mismatch
