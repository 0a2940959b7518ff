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
from scipy.ndimage import gaussian_filter, map_coordinates

from ..data import Flags, Floats
from ..progress import checkpoint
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

    def _kernel(self, lags: Floats) -> Floats:
        count = self.correlation.shape[-1]
        distance = (lags[..., None] - (np.arange(count) - count // 2)).astype(np.float32)
        kernel = np.sinc(distance) * np.sinc(distance / _TAPS) * (np.abs(distance) < _TAPS)
        return kernel / np.maximum(kernel.sum(axis=-1, keepdims=True), 0.5)

    def scores(self, delays: Floats) -> Floats:
        """(cell, time, delay): −ln(1 − κρ²), which one strong cell does not rule."""
        kernel = self._kernel(np.outer(self.separation, delays))
        found = (self.correlation.swapaxes(0, 1) @ kernel.swapaxes(1, 2)).swapaxes(0, 1)
        return -self.weight[..., None] * np.log1p(-_COHERENCE * np.minimum(found**2, 1))

    def derivatives(self, delay: Floats, period: float) -> Floats:
        """Half the objective's slope and, as for a sinusoid, its curvature."""
        kernel = self._kernel((self.separation * delay)[..., None] + np.array([-0.5, 0, 0.5]))
        early, here, late = np.einsum("xtl,xtsl->sxt", self.correlation, kernel)
        weight = self.weight * _COHERENCE * here / (1 - _COHERENCE * np.minimum(here**2, 1)) ** 2
        curvature = here * (2 * np.pi / period * self.separation) ** 2
        return weight * np.array([(late - early) * self.separation, curvature])


def _pair(traces: Floats, live: Flags, separation: Floats, windows: Floats, period: float) -> _Pair:
    count, reach = live.shape[1], int(np.abs(separation).max() * REACH * period) + _TAPS
    first, second = traces[0] * live, np.pad(traces[1] * live, ((0, 0), (reach, reach)))

    def in_cells(values: Floats) -> Floats:
        return np.add.reduceat(values, np.arange(0, len(values), _CELL))

    own, other, correlation = in_cells(first**2) @ windows, in_cells(second**2), []
    for lag in range(2 * reach + 1):
        norm = np.sqrt(own) * np.sqrt(other[:, lag : lag + count] @ windows)
        correlation.append(in_cells(first * second[:, lag : lag + count]) @ windows / (norm + 1e-30))
    covered = in_cells(live.astype(np.float32)) @ windows / (_CELL * period)
    return _Pair(np.stack(correlation, axis=-1), covered**2, separation)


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
    scores = sum(pair.scores(period * trials) for pair in pairs) + 1e-3
    scores = gaussian_filter(scores, (_SCAN_WIDTH, _SCAN_WIDTH, 0), mode="nearest")
    best = period * trials[np.argmax(scores * (1 - _SCAN_PENALTY * trials**2), axis=-1)]
    delay, size = gaussian_filter(best, 1.0, mode="nearest"), np.full((len(best), 1), _FIRST_SIZE * period)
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
