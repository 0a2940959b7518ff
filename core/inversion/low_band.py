"""Correcting the background below its cut-off, where reflections say little.

Two things do. Rock differs from the same beds at the wells in few places (a gas leg, a channel), so the
difference that the seismic band shows is given the low frequencies that make it sparsest. And the
registration measures Vp/Vs by travel time, 2ψ′ − 1 (Lu eq. 6.7), best at the lowest frequencies. The logs'
detail only steers the correction, which holds nothing above the cut-off.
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
_SPARSITY = 750.0
"""The weight of the sparsity term for each second."""
_SCALE, _LEAST_SCALE = 0.3, 0.02
"""Its Cauchy scale², as a share of the trace's median squared difference, and in the wells' variance."""
_KIN_CORRELATIONS, _LEAST_KINSHIP = (0.1, 0.35), 0.02
_RATIO_ERROR, _TIME_ERROR, _ERROR_DURATION = 0.005, 1.5 * MILLISECOND, 40 * MILLISECOND
"""Errors of a registration, in ln Vp/Vs and in time, as white noise averaged over that duration."""
_EDGE, _SMOOTHING = 7, 0.7
"""Samples."""


@dataclass(frozen=True, eq=False)
class Guides:
    """On the model's samples. `detail` is the background's; `ratio` is Vp/Vs by travel time.

    From 0 to 1, `trust` says where that was measured and `seen` where there is any seismic. `inside` marks
    the window.
    """

    detail: Floats
    ratio: Floats
    trust: Floats
    seen: Floats
    inside: Floats

    def take(self, positions: Integers | slice) -> "Guides":
        ratio, trust, seen = (field[positions] for field in (self.ratio, self.trust, self.seen))
        return Guides(self.detail[:, positions], ratio, trust, seen, self.inside)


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
    ratio, trust, seen = (np.zeros_like(detail[0]) for _ in range(3))
    inside = np.zeros(detail.shape[-1], np.float32)
    inside[MARGIN:][axis.between(*window)] = 1
    for mode in observed:
        covered = _covered(mode, axis)
        seen = np.maximum(seen, covered)
        if mode.ps_time is not None:
            ratio[:] = with_margins(2 * np.gradient(mode.ps_time, axis=1) / axis.step - 1, axis)
            trust = np.maximum(uniform_filter1d(covered * inside, _EDGE), 0)
    return Guides(detail, ratio, trust, seen, inside)


class _TravelTimes:
    """The misfit of Vp/Vs as a quadratic in z."""

    def __init__(self, problem: JointProblem, guides: Guides, basis: Basis, departure: Floats) -> None:
        model, self._trust, step = problem.start + departure, guides.trust, problem.axis.step
        ratio = np.exp(model[0] - model[1])
        self._miss = (ratio - guides.ratio) / uniform_filter1d(ratio, 4 * _EDGE)
        self._row = basis.root[0] - basis.root[1]
        error = _RATIO_ERROR**2 + (2 * np.pi * basis.frequencies * _TIME_ERROR) ** 2
        measured = basis.frequencies < problem.prior.cutoff
        self._precision = (measured * step / (_ERROR_DURATION * error)).astype(np.float32)
        self.diagonal = self._precision * basis.along(self._row) ** 2 * self._trust.mean(axis=1)[:, None]

    def pull(self, change: Floats, with_miss: bool = False) -> Floats:
        miss = np.einsum("i,ixt->xt", self._row, change) + (self._miss if with_miss else 0)
        weighted = np.asarray(fft.idct(self._precision * np.asarray(fft.dct(self._trust * miss))))
        return self._row[:, None, None] * (self._trust * weighted)


def _kinship(found: Floats, expected: Floats, inside: Flags) -> Floats:
    """For each trace, from 1 where the seismic shows the wells' beds to little where it shows others."""
    found, expected = found[..., inside], expected[..., inside]
    # Each sample has one vote, so that a thick gas sand at the well does not outweigh all other beds.
    sizes = np.sum(found**2, axis=0) * np.sum(expected**2, axis=0)
    correlation = np.mean(np.sum(found * expected, axis=0) / np.sqrt(sizes + TINY), axis=1, keepdims=True)
    return np.interp(correlation, _KIN_CORRELATIONS, (_LEAST_KINSHIP, 1)).astype(np.float32)


def correct_low_band(
    problem: JointProblem, guides: Guides, basis: Basis, departure: Floats
) -> tuple[Floats, Floats, Floats]:
    """From a first solution: the change of the background, the departure from that, and the strangeness.

    Strangeness is each trace's mean squared difference from the wells' beds, in the wells' variance.
    """
    band, inside = basis.frequencies < problem.prior.cutoff, guides.inside > 0
    whitened, detail = mixed(basis.inverse_root, departure), mixed(basis.inverse_root, guides.detail)
    first, difference = basis.coefficients(whitened), whitened - detail
    times, change = _TravelTimes(problem, guides, basis, departure), np.zeros_like(first)
    kinship = _kinship(whitened, detail, inside)
    counted = _SPARSITY * problem.axis.step * guides.seen * kinship
    # Where the wells' beds are a guide, they take over from the prior's hold on the background.
    level = problem.prior.level(basis.frequencies, problem.doubt, Weights())
    known = basis.curvature + (1 + _LEAST_KINSHIP - kinship) * level
    for _ in range(_ROUNDS):
        moved = basis.traces(change)
        size = gaussian_filter1d(np.sum((difference + moved) ** 2, axis=0), _SMOOTHING)
        weight = counted / (_LEAST_SCALE + _SCALE * np.median(size[:, inside], axis=1, keepdims=True) + size)

        def normal(coefficients: Floats, weight: Floats = weight) -> Floats:
            traces = basis.traces(coefficients)
            return band * (known * coefficients + basis.coefficients(weight * traces + times.pull(traces)))

        gradient = basis.coefficients(weight * (difference + moved) + times.pull(moved, with_miss=True))
        diagonal = known + weight.mean(axis=1, keepdims=True) + times.diagonal
        change += conjugate_gradients(normal, -(gradient + known * change) * band, diagonal, _STEPS)
    passed = low_pass_response(basis.frequencies, problem.prior.cutoff).astype(np.float32)
    shift, rest = (
        mixed(basis.root, basis.traces((first + change) * share)) for share in (passed, 1 - passed)
    )
    return shift, rest, np.mean((difference + basis.traces(change))[..., inside] ** 2, axis=(0, 2))
