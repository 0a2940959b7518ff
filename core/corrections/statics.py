"""PS statics: shifts of whole traces that change within a few positions.

Converted waves come up as S through the slow near surface, so they have statics that PP lacks. From the lags
between neighbouring traces of each stack,

    static = Σ (PS lag − stretch · PP lag) − the smooth part of that sum.

Structure and faults are in both modes, and cancel. The smooth part is left to the warp. The traces are not
moved: the warp and the mean along the beds follow the statics, so every PS time stays as in the data given.
"""

import numpy as np
from scipy import fft
from scipy.linalg import solveh_banded

from ..background.dip import balanced_traces
from ..data import Floats, ProfileSet
from ..signals.interpolation import peak_offset
from ..signals.spectra import dominant_period
from .delays import ROCK_LIMITS
from .smooth_field import fit_field, local_size, share_kept

_GAPS = (1, 2, 3)
"""Each trace is compared with those so many positions on, which bridges a dead or noisy one."""
_SMOOTH_WIDTH = 6.0
"""Positions. Changes slower than this are the warp's, which has a knot at every third position."""
_UPSAMPLING = 4
_LEAST_CORRELATION = 0.3
_OUTLIER = 0.03
"""Periods. A lag that misses the others by this much has half its weight."""
_ROUNDS = 3
_LEVEL = 1e-4
"""The weight that holds each step at 0, for where nothing is measured."""


class _Neighbours:
    """The stack's traces in the window, ready to be correlated."""

    def __init__(self, profiles: ProfileSet) -> None:
        stack = profiles.stack.crop(*profiles.window)
        self._step, self._period = stack.axis.step, dominant_period(stack)
        self._length = fft.next_fast_len(stack.axis.count * 3 // 2, real=True) or 0
        traces = balanced_traces(stack, self._period)
        traces /= np.linalg.norm(traces, axis=1, keepdims=True) + 1e-30
        self._spectra = np.asarray(fft.rfft(traces, self._length))

    @property
    def period(self) -> float:
        return self._period * self._step

    def lags(self, gap: int) -> tuple[Floats, Floats]:
        """How many seconds later each trace is than the one `gap` before, and their correlation, or 0."""
        # Statics add up as a random walk.
        reach = max(int(_UPSAMPLING * self._period * np.sqrt(gap) / 2), 1)
        cross = self._spectra[gap:] * self._spectra[:-gap].conj()
        correlation = _UPSAMPLING * np.asarray(fft.irfft(cross, _UPSAMPLING * self._length))
        correlation = correlation[:, np.arange(-reach, reach + 1)]
        best = np.clip(correlation.argmax(axis=1), 1, 2 * reach - 1)
        before, peak, after = (correlation[np.arange(len(best)), best + side] for side in (-1, 0, 1))
        usable, lags = (peak > _LEAST_CORRELATION) & (peak > np.maximum(before, after)), np.zeros(len(best))
        lags[usable] = best[usable] - reach + peak_offset(before[usable], peak[usable], after[usable])
        return lags * self._step / _UPSAMPLING, usable * peak


def _summed(lags: dict[int, Floats], weights: dict[int, Floats], outlier: float) -> Floats:
    """The times, but for a constant, whose differences fit the lags: least squares with Cauchy weights."""
    times = np.zeros(len(lags[1]) + 1)
    for attempt in range(_ROUNDS):
        band, right_side = np.zeros((max(_GAPS) + 1, len(times))), np.zeros(len(times))
        band[0, 0] = 1
        for gap in _GAPS:
            miss = (times[gap:] - times[:-gap] - lags[gap]) / outlier if attempt else 0
            weight = weights[gap] / gap / (1 + miss**2)
            band[gap, :-gap] = -weight - _LEVEL
            for side, sign in ((slice(gap, None), 1), (slice(None, -gap), -1)):
                band[0, side] += weight + _LEVEL
                right_side[side] += sign * weight * lags[gap]
        times = solveh_banded(band, right_side, lower=True)
    return times


def measure_statics(ps: ProfileSet, pp: ProfileSet) -> Floats:
    """Seconds for each position, positive where PS is late. All 0 where rock and noise explain them.

    The two windows hold the same beds.
    """
    count = len(ps.geometry)
    if count < 2 * _SMOOTH_WIDTH:
        return np.zeros(count)
    stretch = np.ptp(ps.window) / np.ptp(pp.window)
    converted, plain, lags, weights = _Neighbours(ps), _Neighbours(pp), {}, {}
    for gap in _GAPS:
        (ps_lags, ps_likeness), (pp_lags, pp_likeness) = converted.lags(gap), plain.lags(gap)
        lags[gap], weights[gap] = ps_lags - stretch * pp_lags, ps_likeness * pp_likeness
    rest, places = _summed(lags, weights, _OUTLIER * converted.period), np.arange(count)
    rest -= np.polyval(np.polyfit(places, rest, 1), places)
    for _ in range(2):  # Once leaves a little of a large smooth change.
        rest = rest - fit_field(np.ones(count), rest, np.ones(count), (_SMOOTH_WIDTH,))
    return rest * share_kept(local_size(rest, _SMOOTH_WIDTH) / converted.period, ROCK_LIMITS)
