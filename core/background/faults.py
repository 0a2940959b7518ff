"""Faults and their throw, which dip alone cannot follow.

Arrays are (position, level) and already flattened along the dip, so an offset that remains between the
two sides of a fault is its throw. A whole fault is judged at once: a short window would match the wrong
cycle too easily.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import maximum_filter1d

from ..compiled import kernel
from ..data import Flags, Floats, Integers
from ..progress import checkpoint
from ..signals.interpolation import sample_rows
from ..signals.smoothing import gaussian_filter1d, uniform_filter1d

_WIDTHS = (4, 16)
"""Positions on either side that a fault disturbs: a sharp one, and one that imaging has smeared."""
_LARGEST_THROW_PERIODS = 4.0
_LEAST_BROKEN = 0.03
_SIDESTEP_COST = 0.03
_THROW_CHANGE_COST = 1.5
_LEAST_GAIN = 0.15
"""Of correlation, over that with no throw. A picked fault needs none."""
_CHANCE, _PICKED_CHANCE = 2.4, 1.2
"""Unrelated traces n periods long can be warped to a correlation of up to about the first over √n.

Half of that will do where the interpreter vouches for the fault.
"""
_SAME_FAULT = 8
"""Positions within which a path is taken for a fault that the interpreter has deleted."""
_BREAK_PERIODS = 1.5
_UNBROKEN_SHARE = 2e-3
"""What an unbroken step counts for when a throw is shared out; a clean break counts 1. Less keeps a faint
fault sharper, and puts more of a smeared one on a chance flaw. Tuned on Penobscot and generated lines."""


@dataclass(frozen=True, eq=False)
class Throw:
    """At each level: the fractional position of a fault, and how far its far side is thrown down (samples).

    `picked` marks the levels at which the interpreter drew it.
    """

    path: Floats
    throw: Floats
    picked: Flags
    width: int
    correlation: float


def measure_throws(
    flattened: Floats, continuity: Floats, period: float, picked: Sequence[Floats], deleted: Sequence[Floats]
) -> list[Throw]:
    """Of the `picked` faults, and of any others that the seismic shows and that are not `deleted`.

    Both give a position for each level, NaN beyond their tips. From there a picked fault is followed on
    through the breaks, since a stick is seldom drawn to its end.
    """
    throws: list[Throw] = []

    def measure(path: Floats, drawn: Flags) -> None:
        checkpoint()
        apart = [np.abs(path - other.path) for other in throws]
        # A path that joins a known fault would measure its throw a second time.
        room = min(
            (each.min() - 2 * other.width for each, other in zip(apart, throws, strict=True)),
            default=math.inf,
        )
        widths = [width for width in _WIDTHS if width < room or (drawn.any() and width == _WIDTHS[0])]
        sides = _restored(flattened, throws, continuity, period) if drawn.any() and throws else flattened
        fits = (_measured(sides, path, drawn, width, period) for width in widths)
        if best := max(filter(None, fits), key=lambda fit: fit.correlation, default=None):
            throws.append(best)

    for stick in sorted(picked, key=lambda stick: -np.isfinite(stick).sum()):
        if np.isfinite(stick).sum() > 1:
            measure(_extended(stick, 1 - continuity, period), np.isfinite(stick))
    for path in _broken_paths(1 - continuity, period):
        if not any(_follows(path, stick) for stick in (*picked, *deleted)):
            measure(path, np.zeros(path.size, bool))
    return throws


def fault_offsets(throws: Sequence[Throw], continuity: Floats, period: float) -> Floats:
    """How far each bed has been thrown down since the first position, in samples.

    A picked fault has all its throw at one step. Elsewhere the throw is shared among the steps of the fault's
    zone by how broken each is, so that the offset is no sharper than the seismic.
    """
    count, levels = len(continuity), np.arange(continuity.shape[1])
    jumps = np.zeros((count + 1, levels.size))
    for each in throws:
        away = np.arange(-2 * _WIDTHS[-1], 2 * _WIDTHS[-1] + 1)[:, None]
        steps = np.clip(np.floor(each.path).astype(int) + away, 0, count - 1)
        broken = gaussian_filter1d(1 - continuity[steps, levels], _BREAK_PERIODS * period, axis=1)
        shares = (np.square(broken**2) + _UNBROKEN_SHARE) * np.exp(-2 * (away / each.width) ** 2)
        shares = np.where(each.picked, away == 0, shares / shares.sum(axis=0))
        np.add.at(jumps, (steps + 1, levels), shares * each.throw)
    return np.cumsum(jumps[:-1], axis=0)


def _restored(flattened: Floats, throws: Sequence[Throw], continuity: Floats, period: float) -> Floats:
    """Without these throws, so that a fault which joins them measures only its own."""
    levels = np.arange(flattened.shape[1])
    return sample_rows(flattened, levels + fault_offsets(throws, continuity, period))


def _follows(path: Floats, stick: Floats) -> bool:
    drawn = np.isfinite(stick)
    return bool(drawn.any() and np.median(np.abs(path - stick)[drawn]) < _SAME_FAULT)


def _extended(stick: Floats, broken: Floats, period: float) -> Floats:
    """A stick, continued from each tip along the most broken path."""
    first, last = np.flatnonzero(np.isfinite(stick))[[0, -1]]
    ends = []
    for gain, tip in ((broken.T[: first + 1], stick[first]), (broken.T[last:][::-1], stick[last])):
        path = _trace_back(_accumulate(gain, _SIDESTEP_COST)[1], int(np.clip(tip, 0, len(broken) - 1)))
        ends.append(gaussian_filter1d(np.array(path) + 0.5, period, mode="nearest")[:-1])
    return np.concatenate([ends[0], stick[first : last + 1], ends[1][::-1]])


def _accumulate(gain: Floats, cost: float) -> tuple[Floats, Integers]:
    """The best sum of `gain` down to each (level, place), moving one place a level at most, at a cost.

    Also returns the move that leads back up from there.
    """
    total, back = gain.astype(np.float64, order="C"), np.zeros(gain.shape, np.int8)
    _add_best_above(total, cost, back)
    return total, back


@kernel()
def _add_best_above(total: Floats, cost: float, back: Integers) -> None:
    last = total.shape[1] - 1
    for level in range(1, len(total)):
        for place in range(last + 1):
            best, move = total[level - 1, place], 0
            for step in (-1, 1):
                if 0 <= place + step <= last and total[level - 1, place + step] - cost > best:
                    best, move = total[level - 1, place + step] - cost, step
            total[level, place] += best
            back[level, place] = move


def _trace_back(back: Integers, place: int) -> list[int]:
    """The best path from the first level to `place` on the last."""
    path = [place]
    for level in range(len(back) - 1, 0, -1):
        path.append(place := place + back.item(level, place))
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
    return [gaussian_filter1d(path + 0.5, period, mode="nearest") for path in paths]


def _side(flattened: Floats, path: Floats, away: Integers) -> Floats:
    """The mean trace at some distances from a path, at unit power."""
    positions = np.floor(path).astype(int) + away[:, None]
    inside = (positions >= 0) & (positions < len(flattened))
    trace = (flattened[positions * inside, np.arange(path.size)] * inside).sum(axis=0)
    return trace / (np.sqrt(np.mean(trace**2)) or 1)


def _measured(flattened: Floats, path: Floats, picked: Flags, width: int, period: float) -> Throw | None:
    """The throw by dynamic warping, if it matches the two sides beyond chance and better than no throw."""
    away = np.arange(width, 2 * width)
    near, far = _side(flattened, path, -away), _side(flattened, path, away + 1)
    largest = round(_LARGEST_THROW_PERIODS * period)
    thrown = np.lib.stride_tricks.sliding_window_view(np.pad(near, largest), 2 * largest + 1)[:, ::-1]
    match = uniform_filter1d(thrown * far[:, None], round(period), axis=0, mode="constant")
    total, back = _accumulate(match, _THROW_CHANGE_COST)
    end = int(total[-1].argmax())
    correlation = float(total[-1, end]) / path.size
    chance, gain = (_PICKED_CHANCE, 0) if picked.any() else (_CHANCE, _LEAST_GAIN)
    if correlation < max(chance * math.sqrt(period / path.size), match[:, largest].mean() + gain):
        return None
    throw = gaussian_filter1d(np.array(_trace_back(back, end), float) - largest, period, mode="nearest")
    return Throw(path, throw, picked, width, correlation)
