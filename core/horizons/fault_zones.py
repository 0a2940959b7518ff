"""Finding where a tracked event has run through a fault that imaging has smeared.

There one event merges gradually into another, so each trace is like the last. But a fault breaks the beds
both above and below the event, where a change of rock or fluid leaves those on one side whole.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.ndimage import uniform_filter1d

from ..data import Floats, Integers, Section
from ..signals.interpolation import sample_rows

_NEAREST, _FARTHEST = 0.5, 3.0
"""Periods from the event between which the beds are compared."""
_TRACES_EACH_SIDE = 8
_QUIETEST_BED = 0.1
_LEAST_USUAL_CONTINUITY = 0.7
_SHARE_OF_SIMILARITY = 0.8


def seeded_block(
    section: Section, positions: Integers, places: Floats, seed: int, period: float, similarity: float
) -> slice:
    """The picks that no fault parts from pick number `seed`. `places` and `period` are in samples.

    A fault is where the beds' continuity falls below 0.8 `similarity` of its median. A track that only ends
    in a fault is kept whole, as is one among beds too noisy to judge.
    """
    if len(positions) <= 3 * _TRACES_EACH_SIDE:
        return slice(None)
    continuity = _continuity(section.take(positions), places, period)
    usual = float(np.median(continuity))
    if usual < _LEAST_USUAL_CONTINUITY:
        return slice(None)
    shares = np.pad(continuity / usual, _TRACES_EACH_SIDE, constant_values=1)
    least = _SHARE_OF_SIMILARITY * similarity
    before, after = (_reach(part, least) for part in (shares[:seed][::-1], shares[seed + 1 :]))
    return slice(seed - before, seed + 1 + after)


def _reach(shares: Floats, least: float) -> int:
    """How many picks come before the middle of the first broken zone that the track has left again."""
    broken, zone = np.flatnonzero(shares < least), 2 * _TRACES_EACH_SIDE
    if not broken.size:
        return len(shares)
    weakest = int(broken[0] + np.argmin(shares[broken[0] : broken[0] + zone]))
    return weakest if len(shares) - weakest > zone else len(shares)


def _continuity(picked: Section, places: Floats, period: float) -> Floats:
    """The mean traces before and after each pick, correlated above it or below, whichever is the better."""
    reach, side = round(_FARTHEST * period), _TRACES_EACH_SIDE
    away = np.arange(-reach, reach + 1)
    beds = sample_rows(np.where(picked.live, picked.values, 0).astype(float), places[:, None] + away)
    tiny = np.finfo(float).tiny
    # Balanced, so that the event's own side lobes do not outweigh the weaker beds.
    power = uniform_filter1d(beds**2, round(2 * period), axis=1) + _QUIETEST_BED * np.mean(beds**2)
    means = sliding_window_view(beds / np.sqrt(power + tiny), side, axis=0).mean(axis=2)
    scores = []
    for part in (away < -_NEAREST * period, away > _NEAREST * period):
        before, after = means[: -side - 1, part], means[side + 1 :, part]
        norms = np.linalg.norm(before, axis=1) * np.linalg.norm(after, axis=1)
        scores.append(np.sum(before * after, axis=1) / (norms + tiny))
    return np.maximum(*scores)
