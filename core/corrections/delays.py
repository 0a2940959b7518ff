"""The delay of far traces behind near ones, smooth in time and position, whatever their polarity.

For each pair of partial stacks, ρ(lag) is their correlation over about two periods and a few positions. The
delay τ maximises

    Σ_cells Σ_pairs 1/(1 − κ ρ²(τ · Δu)),

under the prior of `smooth_field`, where τ · u is the delay of one stack. Since ρ is squared, an amplitude
that changes with offset does not move the peak, and nor does a reversal of polarity. A scan finds the right
cycle, and Gauss-Newton steps the rest.

Rock whose gradient is out of phase with its intercept looks like a delay of a fiftieth of a period or so.
Tuned constants were chosen on seven synthetic lines, each clean and with three sizes of flaw.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.ndimage import map_coordinates

from ..data import Flags, Floats, Integers
from ..progress import checkpoint
from ..signals.smoothing import gaussian_filter
from .smooth_field import fit_field, local_size, share_kept

REACH = 0.9
"""Periods: the largest delay that is looked for. Beyond it the next cycle matches as well."""
ROCK_LIMITS = (0.025, 0.045)
"""Periods RMS. Clean lines show delays up to the first, so those are left, and those above the second are
wholly removed. Tuned: lower limits correct slighter moveout, and take some of the rock's gradient with it."""

_CELL = 4
"""Positions in a cell. Cells are a period apart in time."""
_WIDTHS = (2.5, 4.0)
"""Of the field, in cells along the line and in time. Tuned: less follows moveout better, and rock too."""
_COHERENCE = 0.9
"""κ. It caps the weight of a cell in which two stacks happen to be alike."""
_EVIDENCE = 2.0
"""The precision that a cell's curvature is worth, for two stacks. Tuned: less shrinks true moveout."""
_TRIALS, _SCAN_WIDTH, _SCAN_PENALTY = 37, 1.5, 0.3
"""Delays scanned, the cells that each is judged on, and the share of its score lost at a period."""
_FIRST_SIZE, _STEPS = 0.15, 3
"""The field's RMS in periods before it is measured, and the Gauss-Newton steps."""
_FARTHEST_PAIR = 3
_TAPS = 3
"""Either side, of the Lanczos kernel that reads ρ between whole lags."""


@dataclass(frozen=True, eq=False)
class _Pair:
    """`correlation` is (cell, time, lag), `weight` (cell, time), and `separation` Δu at each time."""

    correlation: Floats
    weight: Floats
    separation: Floats

    def _kernel(self, lags: Floats) -> tuple[Integers, Floats]:
        """The whole lags round each of `lags`, as indices, and their weights; both on a new first axis."""
        count = self.correlation.shape[-1]
        places = (lags + count // 2).astype(np.float32)
        indices = np.add.outer(np.arange(1 - _TAPS, _TAPS + 1, dtype=np.float32), np.floor(places))
        distance = places - indices
        kernel = np.sinc(distance) * np.sinc(distance / _TAPS) * ((indices >= 0) & (indices < count))
        return np.clip(indices, 0, count - 1).astype(np.intp), kernel / np.maximum(kernel.sum(axis=0), 0.5)

    def scores(self, delays: Floats) -> Floats:
        """(cell, time, delay): −ln(1 − κρ²), which one strong cell does not rule."""
        indices, kernel = self._kernel(np.outer(self.separation, delays))
        found = np.einsum(
            "xktd,ktd->xtd", self.correlation[:, np.arange(kernel.shape[1])[:, None], indices], kernel
        )
        return -self.weight[..., None] * np.log1p(-_COHERENCE * np.minimum(found**2, 1))

    def derivatives(self, delay: Floats, period: float) -> Floats:
        """Half the objective's slope and, as for a sinusoid, its curvature."""
        indices, kernel = self._kernel(np.add.outer([-0.5, 0, 0.5], self.separation * delay))
        firsts = np.arange(0, self.correlation.size, self.correlation.shape[-1]).reshape(delay.shape)
        early, here, late = np.sum(self.correlation.take(firsts + indices) * kernel, axis=0)
        weight = self.weight * _COHERENCE * here / (1 - _COHERENCE * np.minimum(here**2, 1)) ** 2
        curvature = here * (2 * np.pi / period * self.separation) ** 2
        return weight * np.array([(late - early) * self.separation, curvature])


def _pair(traces: Floats, live: Flags, separation: Floats, windows: Floats, period: float) -> _Pair:
    count, reach = live.shape[1], int(np.abs(separation).max() * REACH * period) + _TAPS

    def in_cells(values: Floats, margin: int = 0) -> Floats:
        """(cell, position in it, sample)."""
        values = np.pad(values, ((0, -len(values) % _CELL), (margin, margin)))
        return values.reshape(-1, _CELL, values.shape[1])

    def in_windows(values: Floats) -> Floats:
        """From (cell, lag, sample) to (cell, time, lag)."""
        return np.ascontiguousarray(np.tensordot(values, windows, 1).swapaxes(1, 2))

    first, second = in_cells(traces[0] * live), in_cells(traces[1] * live, reach)
    own = in_windows(np.sum(first**2, axis=1, keepdims=True))
    other = in_windows(sliding_window_view(np.sum(second**2, axis=1), count, axis=1))
    products = in_windows(np.einsum("xct,xclt->xlt", first, sliding_window_view(second, count, axis=2)))
    covered = in_cells(live).sum(axis=1, dtype=np.float32) @ windows / (_CELL * period)
    return _Pair(products / (np.sqrt(own) * np.sqrt(other) + 1e-30), covered**2, separation)


def measure_delay(traces: Floats, live: Flags, shape: Floats, period: float) -> tuple[Floats, Floats]:
    """τ in samples, (position, sample), and the share of it kept at each position, which is applied to it.

    `traces` and `live` are (stack, position, sample). `shape` is u, (stack, sample), about 1 on the last
    stack. `period` is in samples.
    """
    stacks, positions, count = traces.shape
    samples, centres = np.arange(count), np.arange(period / 2, count, period)
    windows = np.cos(np.pi / 2 * np.clip((samples[:, None] - centres) / period, -1, 1), dtype=np.float32) ** 2
    pairs = []
    for near, far in combinations(range(stacks), 2):
        if far - near <= _FARTHEST_PAIR:
            checkpoint()
            separation = np.interp(centres, samples, shape[far] - shape[near])
            pairs.append(_pair(traces[[near, far]], live[near] & live[far], separation, windows, period))

    trials = np.linspace(-REACH, REACH, _TRIALS)
    # Where nothing is live, the small constant makes the penalty choose no delay.
    scores = np.asarray(sum(pair.scores(period * trials) for pair in pairs)) + 1e-3
    scores = gaussian_filter(scores, (_SCAN_WIDTH, _SCAN_WIDTH, 0), mode="nearest")
    best = period * trials[np.argmax(scores * (1 - _SCAN_PENALTY * trials**2), axis=-1)]
    delay, size = gaussian_filter(best, (1, 1), mode="nearest"), np.full((len(best), 1), _FIRST_SIZE * period)
    for _ in range(_STEPS):
        checkpoint()
        slope, curvature = np.sum([pair.derivatives(delay, period) for pair in pairs], axis=0)
        scale = _EVIDENCE / (stacks - 1)
        delay = fit_field(scale * curvature, scale * (curvature * delay + slope), size, _WIDTHS)
        delay = np.clip(delay, -REACH * period, REACH * period)
        size = local_size(delay, _WIDTHS[0])

    cells = (np.arange(positions) - (_CELL - 1) / 2) / _CELL
    kept = np.interp(cells, np.arange(len(size)), share_kept(size[:, 0] / period, ROCK_LIMITS))
    places = np.meshgrid(cells, samples / period - 0.5, indexing="ij")
    return kept[:, None] * map_coordinates(delay, places, order=1, mode="nearest"), kept
