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
from scipy.ndimage import gaussian_filter1d, minimum_filter1d, uniform_filter1d

from ..data import Axis, Background, Flags, Floats, Integers
from ..data.units import MILLISECOND
from ..signals.filters import low_pass_response
from .descent import TINY, conjugate_gradients
from .joint_problem import Basis, JointProblem, mixed
from .modelling import MARGIN, model_length, with_margins
from .observations import Observations
from .prior import Weights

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


class _TravelTimes:
    """The misfit of Vp/Vs as a quadratic in z. An error of time is an error of Vp/Vs that grows as 2πf."""

    def __init__(self, problem: JointProblem, guides: Guides, basis: Basis, departure: Floats) -> None:
        model, self._ratio_weight, step = problem.start + departure, guides.ratio_weight, problem.axis.step
        ratio = np.exp(model[0] - model[1])
        self._miss = (ratio - guides.ratio) / uniform_filter1d(ratio, 4 * _EDGE)
        self._row = basis.root[0] - basis.root[1]
        error = _RATIO_ERROR**2 + (2 * np.pi * basis.frequencies * _TIME_ERROR) ** 2
        measured = basis.frequencies < problem.prior.cutoff
        self._precision = (measured * step / (_ERROR_DURATION * error)).astype(np.float32)
        self.diagonal = (
            self._precision * basis.along(self._row) ** 2 * self._ratio_weight.mean(axis=1)[:, None]
        )

    def gradient(self, change: Floats, with_miss: bool = False) -> Floats:
        miss = np.einsum("i,ixt->xt", self._row, change) + (self._miss if with_miss else 0)
        weighted = np.asarray(fft.idct(self._precision * np.asarray(fft.dct(self._ratio_weight * miss))))
        return self._row[:, None, None] * (self._ratio_weight * weighted)


def _similarity(found: Floats, expected: Floats, inside: Flags) -> Floats:
    """For each trace, from 1 where the seismic shows the wells' beds to little where it shows others."""
    found, expected = found[..., inside], expected[..., inside]
    # Each sample has one vote, so that a thick gas sand at the well does not outweigh all other beds.
    sizes = np.sum(found**2, axis=0) * np.sum(expected**2, axis=0)
    correlation = np.mean(np.sum(found * expected, axis=0) / np.sqrt(sizes + TINY), axis=1, keepdims=True)
    return np.interp(correlation, _SIMILAR_CORRELATIONS, (_LEAST_SIMILARITY, 1)).astype(np.float32)


def correct_low_band(
    problem: JointProblem, guides: Guides, basis: Basis, departure: Floats
) -> tuple[Floats, Floats, Floats]:
    """From a first solution: the change of the background, the departure from that, and the mismatch.

    The mismatch is each trace's mean squared difference from the wells' beds, in the wells' variance.
    """
    band, inside = basis.frequencies < problem.prior.cutoff, guides.inside > 0
    whitened, detail = mixed(basis.inverse_root, departure), mixed(basis.inverse_root, guides.detail)
    first, difference = basis.coefficients(whitened), whitened - detail
    times, change = _TravelTimes(problem, guides, basis, departure), np.zeros_like(first)
    similarity = _similarity(whitened, detail, inside)
    sparsity = _SPARSITY * problem.axis.step * guides.coverage * similarity
    # Where the wells' beds are a guide, they take over from the prior's hold on the background.
    damping = problem.prior.damping(basis.frequencies, problem.low_band_variance, Weights())
    precision = basis.curvature + (1 + _LEAST_SIMILARITY - similarity) * damping
    for _ in range(_ROUNDS):
        moved = basis.traces(change)
        size = gaussian_filter1d(np.sum((difference + moved) ** 2, axis=0), _SMOOTHING)
        weight = sparsity / (_LEAST_SCALE + _SCALE * np.median(size[:, inside], axis=1, keepdims=True) + size)

        def normal(coefficients: Floats, weight: Floats = weight) -> Floats:
            traces = basis.traces(coefficients)
            return band * (
                precision * coefficients + basis.coefficients(weight * traces + times.gradient(traces))
            )

        gradient = basis.coefficients(weight * (difference + moved) + times.gradient(moved, with_miss=True))
        diagonal = precision + weight.mean(axis=1, keepdims=True) + times.diagonal
        change += conjugate_gradients(normal, -(gradient + precision * change) * band, diagonal, _STEPS)
    passed = low_pass_response(basis.frequencies, problem.prior.cutoff).astype(np.float32)
    shift, rest = (
        mixed(basis.root, basis.traces((first + change) * share)) for share in (passed, 1 - passed)
    )
    return shift, rest, np.mean((difference + basis.traces(change))[..., inside] ** 2, axis=(0, 2))
