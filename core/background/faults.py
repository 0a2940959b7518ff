"""The throw of faults, which dip alone cannot follow."""

import numpy as np
from scipy.ndimage import gaussian_filter1d, maximum_filter1d, median_filter, uniform_filter1d

from ..data import Floats
from ..progress import checkpoint

_GAP = 4
"""Positions left out on either side of a fault, where it disturbs the traces."""
_SIDE = 5
"""Positions averaged on either side."""
_WINDOW_PERIODS = 2.0
_LARGEST_THROW_PERIODS = 2.0
_LEAST_CORRELATION = 0.6
_LEAST_GAIN = 0.2


def fault_offsets(flattened: Floats, continuity: Floats, period: float) -> Floats:
    """How far each bed has been thrown down since the first position, in samples.

    The arguments are (position, level), already flattened along the dip, so what offset remains between
    the traces on the two sides of a position is a throw. It is accepted where it correlates them well and
    clearly better than no throw, and is placed at the worst continuity nearby.
    """
    offsets = np.zeros(flattened.shape)
    reach = _GAP + _SIDE
    if len(flattened) < 2 * reach:
        return offsets
    throw, gain = _best_throws(flattened, period)
    evidence = gain * (1.05 - gaussian_filter1d(continuity, period / 2, axis=1))
    strongest = evidence >= maximum_filter1d(evidence, 2 * reach + 1, axis=0)
    jumps = np.where(strongest & (gain > _LEAST_GAIN), throw, 0.0)
    levels = np.arange(flattened.shape[1])
    for position, jump in enumerate(jumps[:-1]):
        offsets[position + 1] = np.interp(levels - jump, levels, offsets[position]) + jump
    # Levels decide one by one; a throw that its neighbours do not share is a false match.
    width = 2 * round(2 * _WINDOW_PERIODS * period) + 1
    return np.array([median_filter(row, width, mode="mirror") for row in offsets])


def _best_throws(flattened: Floats, period: float) -> tuple[Floats, Floats]:
    """The best lag across each position, and how much correlation it gains over lag zero."""
    mean = uniform_filter1d(flattened, _SIDE, axis=0, mode="nearest")
    positions, away = np.arange(len(mean)), _GAP + _SIDE // 2
    left = mean[np.maximum(positions - away, 0)]
    right = mean[np.minimum(positions + 1 + away, len(mean) - 1)]
    width = 2 * round(1.2 * _WINDOW_PERIODS * period) + 1

    def smooth(product: Floats) -> Floats:
        return uniform_filter1d(uniform_filter1d(product, width, mode="constant"), width, mode="constant")

    largest, count = round(_LARGEST_THROW_PERIODS * period), mean.shape[1]
    left = np.pad(left, ((0, 0), (largest, largest)))
    left_power, right_power = smooth(left**2) + 0.01, smooth(right**2) + 0.01
    best, throw, unthrown = np.full(mean.shape, -1.0), np.zeros(mean.shape), np.zeros(mean.shape)
    for lag in range(-largest, largest + 1):
        checkpoint()
        moved = slice(largest - lag, largest - lag + count)
        correlation = smooth(left[:, moved] * right) / np.sqrt(left_power[:, moved] * right_power)
        throw[correlation > best] = lag
        np.maximum(best, correlation, out=best)
        if lag == 0:
            unthrown = correlation
    return throw, np.where(best > _LEAST_CORRELATION, best - unthrown, 0.0)
