"""Faults and their throw, which dip alone cannot follow.

Arrays are (position, level) and already flattened along the dip, so an offset that remains between the
two sides of a fault is its throw. A whole fault is judged at once: a short window would match the wrong
cycle too easily.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d, maximum_filter1d, uniform_filter1d

from ..data import Floats, Integers
from ..progress import checkpoint

_WIDTHS = (4, 16)
"""Positions on either side that a fault disturbs: a sharp one, and one that imaging has smeared."""
_LARGEST_THROW_PERIODS = 4.0
_LEAST_BROKEN = 0.03
_SIDESTEP_COST = 0.03
_THROW_CHANGE_COST = 1.5
_LEAST_GAIN = 0.15
_CHANCE = 2.4
"""Unrelated traces n periods long can be warped to a correlation of up to about this over √n."""


@dataclass(frozen=True, eq=False)
class _Fault:
    """At each level: the position that it cuts, and how far the far side is thrown down."""

    path: Floats
    throw: Floats
    width: int
    correlation: float


def fault_offsets(flattened: Floats, continuity: Floats, period: float) -> Floats:
    """How far each bed has been thrown down since the first position, in samples."""
    accepted: list[_Fault] = []
    for path in _broken_paths(1 - continuity, period):
        checkpoint()
        # A path that joins a known fault would measure its throw a second time.
        room = min(
            (np.abs(path - other.path).min() - 2 * other.width for other in accepted), default=math.inf
        )
        fits = (_measured(flattened, path, width, period) for width in _WIDTHS if width < room)
        fault = max(filter(None, fits), key=lambda fit: fit.correlation, default=None)
        if fault:
            accepted.append(fault)
    jumps, levels = np.zeros((len(flattened) + 1, flattened.shape[1])), np.arange(flattened.shape[1])
    for fault in accepted:
        jumps[np.rint(fault.path).astype(int) + 1, levels] += fault.throw
    return np.cumsum(jumps[:-1], axis=0)


def _accumulate(gain: Floats, cost: float) -> tuple[Floats, Integers]:
    """The best sum of `gain` down to each (level, place), moving one place a level at most, at a cost.

    Also returns the move that leads back up from there.
    """
    total, back = gain.astype(np.float64), np.zeros(gain.shape, np.int8)
    options, moves = np.full((3, gain.shape[1]), -np.inf), np.array([0, -1, 1], np.int8)
    for level in range(1, len(gain)):
        above = total[level - 1]
        options[0], options[1, 1:], options[2, :-1] = above, above[:-1] - cost, above[1:] - cost
        back[level] = moves[options.argmax(axis=0)]
        total[level] += options.max(axis=0)
    return total, back


def _trace_back(back: Integers, place: int) -> list[int]:
    """The best path from the first level to `place` on the last."""
    path = [place]
    for moves in back[:0:-1]:
        path.append(path[-1] + int(moves[path[-1]]))
    return path[::-1]


def _broken_paths(broken: Floats, period: float) -> list[Floats]:
    """Paths from top to bottom through the breaks, the most broken first."""
    gain, middle = broken.T, broken.shape[1] // 2
    upper, up = _accumulate(gain[: middle + 1], _SIDESTEP_COST)
    lower, down = _accumulate(gain[middle:][::-1], _SIDESTEP_COST)
    score = (upper[-1] + lower[-1]) / len(gain)
    peaks = np.flatnonzero((score == maximum_filter1d(score, 4 * _WIDTHS[0] + 1)) & (score > _LEAST_BROKEN))
    paths = (
        np.array(_trace_back(up, peak) + _trace_back(down, peak)[-2::-1], float)
        for peak in peaks[np.argsort(-score[peaks])].tolist()
    )
    return [gaussian_filter1d(path, period, mode="nearest") for path in paths]


def _side(flattened: Floats, path: Floats, away: Integers) -> Floats:
    """The mean trace at some distances from a path, at unit power."""
    positions = np.rint(path).astype(int) + away[:, None]
    inside = (positions >= 0) & (positions < len(flattened))
    trace = (flattened[positions * inside, np.arange(path.size)] * inside).sum(axis=0)
    return trace / (np.sqrt(np.mean(trace**2)) or 1)


def _measured(flattened: Floats, path: Floats, width: int, period: float) -> _Fault | None:
    """The throw by dynamic warping, if it matches the two sides beyond chance and better than no throw."""
    away = np.arange(width, 2 * width)
    near, far = _side(flattened, path, -away), _side(flattened, path, away + 1)
    largest = round(_LARGEST_THROW_PERIODS * period)
    thrown = np.lib.stride_tricks.sliding_window_view(np.pad(near, largest), 2 * largest + 1)[:, ::-1]
    match = uniform_filter1d(thrown * far[:, None], round(period), axis=0, mode="constant")
    total, back = _accumulate(match, _THROW_CHANGE_COST)
    end = int(total[-1].argmax())
    correlation = float(total[-1, end]) / path.size
    if correlation < max(_CHANCE * math.sqrt(period / path.size), match[:, largest].mean() + _LEAST_GAIN):
        return None
    throw = gaussian_filter1d(np.array(_trace_back(back, end), float) - largest, period, mode="nearest")
    return _Fault(path, throw, width, correlation)
