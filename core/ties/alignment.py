"""The best shift, and the best bounded stretch, of a synthetic for every trial phase.

Each is found once for every fold, without the samples that the fold leaves out, and then once from all
samples. Scores are logarithms of posterior probability, so that those of several wells add.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.ndimage import gaussian_filter1d

from ..compiled import kernel, lanes
from ..data import Floats, Integers
from ..data.units import MILLISECOND
from ..signals.filters import analytic_signal

_LAG_STEP = 1 * MILLISECOND
"""About 11° of phase at 30 Hz. A parabola refines a bulk shift below it."""
KNOT_SPACING = 150 * MILLISECOND
"""A few periods. Closer knots follow more of the sonic's drift, and more of the noise. Tuned."""
_LARGEST_STRAIN = 0.08
"""Interval velocity changes by exactly the strain, measured along the seismic's time. This stays below
the 10% at which a tie is warned of."""
_TYPICAL_STRAIN = 0.03
"""The prior's standard deviation, of the order of sonic drift. More lets the stretch chase noise. Tuned."""
_EXACT_CHECKSHOT_ERROR = 1 * MILLISECOND
"""The width of the prior's spike at zero shift: a checkshot's picking error."""
_TYPICAL_CORRELATION = 0.75
"""ρ of the stretch's likelihood, which must be fixed for its terms to add. More trusts the seismic over the
sonic. Tuned."""


@dataclass(frozen=True, eq=False)
class LagTable:
    """`synthetic` is (sample, lag): the analytic synthetic delayed by each of `lags`, at `times`.

    `fitted` is (fold, sample): each sample's weight, up to 1. `independent_share` is the degrees of freedom
    in one sample: 2BΔt, for a statistical bandwidth B.
    """

    times: Floats
    observed: Floats
    synthetic: Floats
    lags: Floats
    fitted: Floats
    independent_share: float


@dataclass(frozen=True, eq=False)
class Alignment:
    """`scores` is (fold, phase); `shifts` is (fold, phase, knot), at the seismic's times `knots`."""

    scores: Floats
    knots: Floats
    shifts: Floats

    def curve(self, fold: int, phase: int, times: Floats) -> Floats:
        """The shift at evenly spaced times. Rounding its corners cannot make it steeper."""
        straight = np.interp(times, self.knots, self.shifts[fold, phase])
        if len(self.knots) < 3:
            return straight
        width = (self.knots[1] - self.knots[0]) / 6 / (times[1] - times[0])
        return gaussian_filter1d(straight, width, mode="nearest")


def delayed_copies(synthetic: Floats, step: float, samples: Floats, reach: float) -> tuple[Floats, Floats]:
    """Lags up to `reach`, and the analytic signal at `samples` under each; zero beyond its ends."""
    factor = max(round(step / _LAG_STEP), 1)
    steps = np.arange(-int(reach / step * factor), int(reach / step * factor) + 1)
    room = int(reach / step) + 8
    size = len(synthetic) + 2 * room
    fine = factor * np.fft.irfft(np.fft.rfft(np.pad(synthetic, room)), size * factor)
    return steps * step / factor, analytic_signal(fine)[(samples[:, None] + room) * factor - steps]


def lag_correlations(table: LagTable, phases: Floats) -> Floats:
    """(fold, phase, lag): ρ = Σ d s / √(Σ d² Σ s²) over each fold's fitted samples.

    s = Re(a e^{iθ}) is the analytic synthetic a rotated by θ, so s² = (|a|² + Re(a² e^{2iθ}))/2, and three
    sums serve every phase.
    """
    fitted, turn = table.fitted, np.exp(1j * phases)[:, None]
    cross = np.real(((fitted * table.observed) @ table.synthetic)[:, None] * turn)
    oscillating = np.real((fitted @ table.synthetic**2)[:, None] * turn**2)
    energy = (fitted @ np.abs(table.synthetic) ** 2)[:, None] + oscillating
    norm = energy / 2 * (fitted @ table.observed**2)[:, None, None]
    return cross / np.sqrt(np.maximum(norm, 1e-9 * norm.max() + np.finfo(float).tiny))


def shift_prior(lags: Floats, has_checkshots: bool) -> Floats:
    """The logarithm of a Gaussian whose deviation is half the range searched.

    Checkshots are given even odds of being right as they stand, by a second, narrow Gaussian.
    """
    broad = lags[-1] / 2 + _LAG_STEP
    density = np.exp(-0.5 * (lags / broad) ** 2) / broad
    if has_checkshots:
        density += np.exp(-0.5 * (lags / _EXACT_CHECKSHOT_ERROR) ** 2) / _EXACT_CHECKSHOT_ERROR
    return np.log(density)


def align_rigidly(table: LagTable, phases: Floats, prior: Floats) -> Alignment:
    """The bulk shift τ that maximises ln p(τ) − (N/2) ln(1 − ρ(τ)²), between the lags by a parabola.

    The second term is the Gaussian likelihood of N independent samples, with the synthetic's scale and the
    noise at their best values. Negative ρ counts as 0: reversed polarity is one of the trial phases.
    """
    explained = np.clip(lag_correlations(table, phases), 0, 1 - 1e-6) ** 2
    independent = table.independent_share * table.fitted.sum(axis=1)[:, None, None]
    best = np.argmax(prior - independent / 2 * np.log1p(-explained), axis=2)
    around = np.clip(best[..., None] + np.arange(-1, 2), 0, len(table.lags) - 1)
    before, peak, after = np.moveaxis(np.take_along_axis(explained, around, axis=2), 2, 0)
    curvature = np.minimum(before - 2 * peak + after, -1e-12)
    is_peak = (peak >= np.maximum(before, after)) & (np.ptp(around, axis=2) == 2)
    offset = np.where(is_peak, (before - after) / (2 * curvature), 0)
    top = np.clip(peak + (after - before) * offset / 2 + curvature * offset**2 / 2, 0, 1 - 1e-6)
    lags = np.interp(best + offset, np.arange(len(table.lags)), table.lags)
    scores = np.interp(lags, table.lags, prior) - independent[..., 0] / 2 * np.log1p(-top)
    return Alignment(scores, table.times[:1], lags[..., None])


def align_with_stretch(table: LagTable, phases: Floats, prior: Floats) -> Alignment:
    """The most probable shifts at knots about 150 ms apart, by dynamic programming (after Hale 2013).

    With d and s at unit variance, d = ρs + noise of variance 1 − ρ² gives the log-likelihood
    Σ (ρ d s − ρ² s²/2)/(1 − ρ²) over independent samples. Each segment pays (strain/typical strain)²/2, and
    its part of the shift's prior. The search is global, so it cannot skip a cycle as a descent can.
    """
    count, lag_count = len(table.times), len(table.lags)
    segments = max(round((table.times[-1] - table.times[0]) / KNOT_SPACING), 1)
    edges = np.linspace(0, count - 1, segments + 1).round().astype(int)
    shortest, lag_step = np.diff(table.times[edges]).min(), table.lags[1] - table.lags[0]
    widest = int(_LARGEST_STRAIN * shortest / lag_step)
    changes = np.arange(-widest, widest + 1)
    sources = np.arange(lag_count)[:, None] - changes
    penalty = 0.5 * (changes * lag_step / shortest / _TYPICAL_STRAIN) ** 2
    penalty = np.where((sources >= 0) & (sources < lag_count), penalty - prior[:, None] / segments, np.inf)
    sources = np.clip(sources, 0, lag_count - 1)
    turns = np.array([np.cos(phases), -np.sin(phases), -np.ones(len(phases))], np.float32)
    across, folds = lanes.side_by_side(turns.T), np.arange(len(table.fitted))[:, None, None]
    totals, terms = lanes.zeros(segments + 1, len(folds), len(across), lag_count), []
    for segment, (first, last) in enumerate(pairwise(edges)):
        rows = np.arange(first, last + (last == count - 1))
        terms.append(_segment_terms(table, rows, (last - rows) / (last - first), changes, penalty))
        _add_best_segment(totals[segment], terms[-1], sources, across, totals[segment + 1])
    totals, columns = lanes.one_by_one(totals, len(phases)), np.arange(len(phases))[:, None]
    path = [totals[-1].argmax(axis=2)]
    for before, own in zip(totals[-2::-1], terms[::-1], strict=True):
        starts, ending = sources[path[-1]], own[folds[..., 0], :, path[-1]]
        options = before[folds, columns, starts] + np.einsum("fpkc,kp->fpc", ending, turns)
        path.append(np.take_along_axis(starts, options.argmax(axis=2)[..., None], axis=2)[..., 0])
    return Alignment(totals[-1].max(axis=2), table.times[edges], table.lags[np.stack(path[::-1], axis=2)])


@kernel()
def _add_best_segment(before: Floats, terms: Floats, sources: Integers, turns: Floats, after: Floats) -> None:
    """The best score of a path to each lag, from those at the knot before. The phases are in the lanes."""
    for fold in range(len(terms)):
        for group in range(len(turns)):
            earlier, turn = lanes.rows(before, fold, group), lanes.rows(turns, group)
            for lag in range(len(sources)):
                best = lanes.filled(-np.inf)
                for change in range(sources.shape[1]):
                    gain = turn[0] * terms[fold, 0, lag, change] + turn[1] * terms[fold, 1, lag, change]
                    best = lanes.greatest(
                        earlier[sources[lag, change]] + gain - terms[fold, 2, lag, change], best
                    )
                lanes.rows(after, fold, group)[lag] = best


def _segment_terms(
    table: LagTable, rows: Floats, remaining: Floats, changes: Floats, penalty: Floats
) -> Floats:
    """(fold, 3, end lag, change): the real and imaginary gain of each straight path, and its cost."""
    rho, tiny, widest = _TYPICAL_CORRELATION, np.finfo(float).tiny, int(changes[-1])
    observed = table.observed[rows] / np.sqrt(np.mean(table.observed**2) + tiny)
    own = table.synthetic[rows] * (rho / np.sqrt(np.mean(np.abs(table.synthetic) ** 2) / 2 + tiny))
    parts = np.array(
        [own.real * observed[:, None], own.imag * observed[:, None], np.abs(own) ** 2 / 4], np.float32
    )
    delayed = sliding_window_view(
        np.pad(parts, ((0, 0), (0, 0), (widest, widest)), "edge"), len(table.lags), 2
    )
    paths = delayed[
        :, np.arange(len(rows))[:, None], widest - np.rint(remaining[:, None] * changes).astype(int)
    ]
    weights = table.fitted[:, rows] * (table.independent_share / (1 - rho**2))
    terms = np.ascontiguousarray(np.tensordot(weights.astype(np.float32), paths, (1, 1)).swapaxes(2, 3))
    terms[:, 2] += np.minimum(penalty, 1e9)
    return terms
