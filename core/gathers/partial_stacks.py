"""Partial stacks that hold one ray parameter, or one angle, all the way down (Lu 4.1).

A plain mean over a band of p drifts with depth, as the offsets cover less and less of the band. So each
mean is moved to its nominal value along the two-term curve fitted to the whole gather:
a + b·u² for PP and u·(a + b·u²) for PS, where u is p or the sine of the angle.
"""

from collections.abc import Sequence

import numpy as np

from ..data import Floats, GatherBlock, Mode

_EDGE_SOFTNESS = 0.2
_LONE_BAND_HALF_WIDTH = 0.3
_CURVE_DAMPING = 1e-4
_LEAST_TRACES = 0.2
_LEAST_FOLD = 0.25


def band_membership(abscissa: Floats, centres: Sequence[float]) -> Floats:
    """How much each sample belongs to the band about each ascending centre, on a new first axis.

    Bands meet midway between centres. Their edges are soft, so that no trace enters a stack abruptly.
    """
    middles = np.asarray(centres, float)
    if len(middles) == 1:
        half_widths = np.full(2, max(_LONE_BAND_HALF_WIDTH * middles[0], 0.1 * np.nanmax(abscissa), 1e-12))
    else:
        half_widths = np.diff(middles)[[0, *range(len(middles) - 1), -1]] / 2
    edges = np.append(middles - half_widths[:-1], middles[-1] + half_widths[-1])
    if edges[0] < half_widths[0]:
        edges[0] = -half_widths[0]
    known = np.nan_to_num(abscissa, nan=np.inf, posinf=np.inf)
    beyond = [
        np.clip(0.5 + (known - edge) / (2 * _EDGE_SOFTNESS * half_width), 0, 1).astype(np.float32)
        for edge, half_width in zip(edges, half_widths, strict=True)
    ]
    return -np.diff(np.stack(beyond), axis=0)


def _curve_terms(abscissa: Floats, mode: Mode) -> tuple[Floats, Floats]:
    first = np.ones_like(abscissa) if mode is Mode.PP else abscissa
    return first, first * abscissa**2


def _sum_over_traces(left: Floats, right: Floats) -> Floats:
    return np.einsum("pts,pts->ps", left, right)[:, None].astype(np.float64)


def partial_stacks(
    block: GatherBlock, abscissa: Floats, centres: Sequence[float], membership: Floats, mode: Mode
) -> tuple[Floats, Floats]:
    """The stacks and their effective folds, both (centre, position, sample). Fold 0 marks no data.

    `abscissa` is u for each sample of the block, and `membership` is (centre, position, trace, sample).
    The effective fold is 1/Σw² of the weights used, so it is the factor by which noise power falls.
    """
    live = block.live & np.isfinite(abscissa)
    scale = max(centres[-1], 1e-12)
    used = (live & (membership.sum(axis=0) > 0)).astype(np.float32)
    normalised = np.where(used > 0, abscissa / scale, 0).astype(np.float32)
    first, second = (term * used for term in _curve_terms(normalised, mode))
    n11, n12, n22 = (_sum_over_traces(*pair) for pair in ((first, first), (first, second), (second, second)))
    n11 += 1e-9
    n22 += _CURVE_DAMPING * (n11 + n22)
    determinant = n11 * n22 - n12**2
    stacks, folds = [], []
    for centre, member in zip(centres, membership, strict=True):
        weights = member * used
        traces = weights.sum(axis=1, keepdims=True)
        weights /= np.maximum(traces, 1e-6)
        wanted = _curve_terms(np.array(centre / scale), mode)
        short_first = wanted[0] - _sum_over_traces(weights, first)
        short_second = wanted[1] - _sum_over_traces(weights, second)
        weights += first * ((n22 * short_first - n12 * short_second) / determinant).astype(np.float32)
        weights += second * ((n11 * short_second - n12 * short_first) / determinant).astype(np.float32)
        fold = 1 / np.maximum(_sum_over_traces(weights, weights), 1e-6)
        covered = (traces >= _LEAST_TRACES) & (fold >= _LEAST_FOLD) & (fold < 1e5)
        stacks.append(np.where(covered, _sum_over_traces(weights, block.values), 0)[:, 0])
        folds.append(np.where(covered, fold, 0)[:, 0])
    return np.stack(stacks).astype(np.float32), np.stack(folds).astype(np.float32)
