"""Where a well ties: the window that the evidence favours, and the quality of the tie from place to place."""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..data import Flags, Floats, Integers
from ..data.units import MILLISECOND
from .alignment import LagTable

_SHORTEST_CHOSEN = 300 * MILLISECOND
"""About twice a wavelet's length. Shorter windows match by luck, and cannot define the wavelet."""
_EDGE_SPACING, _MOST_EDGES = 30 * MILLISECOND, 64
_TRUST_STEPS, _EDGE_COSTS = (0.2, 0.5), (4.0, 1.0)
"""The logarithm of the prior odds against ending the window at a given place. It is about ln 64 anywhere,
and that of a handful of places where the trust in the logs steps, as where the density log starts."""
_BEST_EXPLAINED = 0.9
"""Of the energy, the most that convolution is expected to explain. Without this ceiling a near-perfect part
would outbid a longer window that is merely good."""
_RUNNING = 40 * MILLISECOND
"""The deviation of the running correlation's Gaussian. It spans four or five periods."""
_LOCAL = 25 * MILLISECOND
"""That of the local misfit: about one wavelet, which is how far one error of the logs reaches."""
_USUAL_MISFIT = 2.0
"""The multiple of its median up to which misfit has full weight. Band-limited noise seldom exceeds it."""
_NEGLIGIBLE_MISFIT = 1e-3
"""Of the energy, so that the rounding errors of a perfect tie set no weights."""


def best_window(table: LagTable, fold: int, prior: Floats, cost_of_a_second: float = 0.0) -> Flags:
    """The samples in which the logs tie, judged by those that a fold fits.

    The window maximises ln p(τ) − (N/2) ln(1 − 0.9 ρ²) over both ends and the lag τ: the logarithm of the
    odds that its N independent samples are related to the synthetic, at any phase, and the rest are not.
    Samples count by their weight, and the whole span is kept unless a part beats it clearly.
    `cost_of_a_second` pays for a fitted stretch.
    """
    count, duration = len(table.times), table.times[-1] - table.times[0]
    edges = (
        np.linspace(0, count, int(np.clip(duration / _EDGE_SPACING, 2, min(_MOST_EDGES, count))))
        .round()
        .astype(int)
    )
    first, stop = np.triu_indices(len(edges), 1)
    lengths = (edges[stop] - edges[first]) * duration / count
    allowed = lengths >= min(_SHORTEST_CHOSEN, lengths.max())
    first, stop, (starting, ending) = first[allowed], stop[allowed], _edge_costs(table.fitted[-1], edges)
    # Of windows that differ only in samples that the fold leaves out, the shortest is taken.
    costs = starting[first] + ending[stop] + (cost_of_a_second + 1e-6) * lengths[allowed]

    def sums(values: Floats) -> Floats:
        parts = np.add.reduceat(table.fitted[fold, :, None] * values, edges[:-1])
        running = np.insert(np.cumsum(parts, axis=0), 0, 0, axis=0)
        return running[stop] - running[first]

    observed = table.observed[:, None]
    norm = sums(observed**2) * sums(np.abs(table.synthetic) ** 2) / 2
    explained = np.abs(sums(observed * table.synthetic)) ** 2 / (norm + 1e-9 * norm.max() + 1e-300)
    independent = table.independent_share * sums(np.ones_like(observed))
    odds = prior - independent / 2 * np.log1p(-_BEST_EXPLAINED * np.minimum(explained, 1))
    best = np.argmax(odds.max(axis=1) - costs)
    return (np.arange(count) >= edges[first[best]]) & (np.arange(count) < edges[stop[best]])


def _edge_costs(trust: Floats, edges: Integers) -> tuple[Floats, Floats]:
    """Of starting and of ending at each edge: none at the logs' ends, and little where trust steps."""
    level = np.pad(np.add.reduceat(trust, edges[:-1]) / np.diff(edges), 2, "edge")
    rise = (level[3:] + level[2:-1] - level[1:-2] - level[:-3]) / 2
    starting, ending = (np.interp(step, _TRUST_STEPS, _EDGE_COSTS) for step in (rise, -rise))
    starting[0] = ending[-1] = 0
    return starting, ending


def _local_means(products: list[Floats], used: Flags, width: float) -> Floats:
    share, *totals = gaussian_filter1d(np.array([used, *products]) * used, width, mode="constant")
    return np.array(totals) / np.maximum(share, 1e-9)


def running_correlation(observed: Floats, predicted: Floats, used: Flags, step: float) -> Floats:
    """⟨d s⟩/√(⟨d²⟩⟨s²⟩) under a moving Gaussian, over the `used` samples; NaN at the others."""
    cross, first, second = _local_means(
        [observed * predicted, observed**2, predicted**2], used, _RUNNING / step
    )
    return np.where(used, cross / np.sqrt(first * second + np.finfo(float).tiny), np.nan)


def relative_explained(running: Floats, judged: Flags) -> Floats:
    """The part of the energy that a running correlation explains, over its median where `judged`; up to 1."""
    explained = np.clip(np.nan_to_num(running), 0, 1) ** 2
    return np.minimum(explained / max(float(np.median(explained[judged])), 1e-6), 1)


def local_quality(observed: Floats, predicted: Floats, used: Flags, judged: Flags, step: float) -> Floats:
    """From 0 to 1: inversely as the local misfit of the `used` samples, where that is unusually large.

    These are the weights of a robust fit: min(1, 2m/⟨r²⟩), for the residual r and the median m of its local
    mean square. That median, and the synthetic's scale, are of the `judged` samples.
    """
    if not np.any(predicted[judged] * observed[judged]):
        return np.ones(len(observed))
    scale = observed[judged] @ predicted[judged] / np.sum(predicted[judged] ** 2)
    (misfit,) = _local_means([(observed - scale * predicted) ** 2], used, _LOCAL / step)
    tolerated = _USUAL_MISFIT * np.median(misfit[judged]) + _NEGLIGIBLE_MISFIT * np.mean(
        observed[judged] ** 2
    )
    return tolerated / np.maximum(misfit, tolerated)
