"""Averaging profiles along the beds, at each frequency as far as lowers their error.

This is the joint inversion's only coupling between traces, and it reaches `REACH` positions. The width is
chosen by Stein's (1981) unbiased estimate of risk: for a smoother in which a trace has the share h of its
own result, error = |smoothed − data|² + (2h − 1) · noise.

Tuned constants were chosen on the synthetic lines and field wells of `benchmarks/accuracy.py`.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import fft

from ..compiled import kernel, lanes
from ..compiled.lanes import LANES, floor, greatest, least, picked, rows
from ..data import Axis, Floats, Integers, ProfileSet
from ..progress import map_blocks
from ..signals.interpolation import spread_indices
from ..signals.smoothing import gaussian_filter1d

REACH = 12
"""Positions either side: about two standard deviations of the widest mean."""

_WIDTHS = np.array([0.6, 1.0, 1.7, 3.0, 5.5])
"""Standard deviations of the Gaussian means on offer, in positions."""
_KERNELS = np.exp(
    -np.multiply.outer([0.5, 1], (np.arange(1, REACH + 1) / _WIDTHS[:, None]) ** 2), dtype=np.float32
)
"""The neighbours' weights in each mean, and the squares of those."""
_RAMP = np.arange(LANES, dtype=np.float32)
_SURVEYED_TRACES = 48
_BLOCK = 96
_SPECTRAL_SMOOTHING = 1.5
"""Hertz over which risks are averaged. Tuned: less follows the spectrum, and chooses widths by chance."""
_LOCAL_TIME, _NOISE_EXCESS = 0.016, 2.5
"""Over so many seconds, noise changes a trace by at most about this multiple of the median power. Tuned:
less keeps the edges of bodies sharper, and leaves more noise."""
_PHASES, _TAPS = 32, 6
"""Of the Kaiser-windowed sinc that reads a neighbour between its samples."""


def _sinc_table() -> Floats:
    distance = np.arange(_TAPS) - (_TAPS // 2 - 1) - np.arange(_PHASES + 1)[:, None] / _PHASES
    taps = np.sinc(distance) * np.i0(4.0 * np.sqrt(1 - (2 * distance / _TAPS) ** 2))
    return (taps / taps.sum(axis=1, keepdims=True)).astype(np.float32)


_SINC = _sinc_table()


@kernel()
def _refine(values: Floats, other: int, fine: Floats, slot: int) -> None:
    """One position's traces at each phase between their samples."""
    for profile in range(len(values)):
        for first in range(0, fine.shape[3], LANES):
            for phase in range(_PHASES + 1):
                total = lanes.filled(0)
                for tap in range(_TAPS):
                    total += rows(values, profile, other, first + tap)[0] * _SINC[phase, tap]
                rows(fine, slot, profile, phase)[first // LANES] = total


@kernel()
def _sum_neighbours(
    values: Floats,
    live: Floats,
    beds: Floats,
    positions: Integers,
    fine: Floats,
    held: Integers,
    read: Floats,
    sums: Floats,
) -> None:
    """Follow the bed of each sample to the neighbours, with consecutive samples in the lanes.

    `sums` is (kind, profile, position, width, sample), and the kinds are the neighbours' weights, these times
    their values, and perhaps the squared weights. `fine` keeps the traces within reach as `_refine` gives
    them, and `held` says which.
    """
    (profiles, traces, length), ramp = live.shape, rows(_RAMP)[0]
    for index, position in enumerate(positions):
        lowest, highest = max(position - REACH, 0), min(position + REACH, traces - 1)
        for other in range(lowest, highest + 1):
            if held[other % len(fine)] != other:
                held[other % len(fine)] = other
                _refine(values, other, fine, other % len(fine))
        for chunk in range(length // LANES):
            early = late = ramp + chunk * LANES
            joined_early = joined_late = lanes.filled(1)
            # The two sides take turns, since each step must wait for the one before on its side.
            for turn in range(2 * REACH):
                early, late, joined_early, joined_late = late, early, joined_late, joined_early
                away, direction = 1 + turn // 2, 2 * (turn % 2) - 1
                other = position + direction * away
                if not lowest <= other <= highest:
                    for profile in range(profiles):
                        own = rows(read, profile, turn)
                        own[0] = own[1] = own[2] = 0
                    continue
                between, nearest = other - turn % 2, least(greatest(late + 0.5, 0), length - 1)
                joined_late *= picked(rows(beds, 1, between), nearest)
                late += direction * picked(rows(beds, 0, between), nearest)
                inside = least(greatest(late, 0), length - 1)
                below = floor(inside)
                place = floor((inside - below) * _PHASES + 0.5) * length + below
                for profile in range(profiles):
                    own = rows(read, profile, turn)
                    own[0] = joined_late * picked(rows(live, profile, other), below)
                    own[1], own[2] = (
                        own[0] * picked(rows(fine, other % len(fine), profile), place),
                        own[0] * own[0],
                    )
            for kind in range(len(sums)):
                for profile in range(profiles):
                    for width in range(len(_WIDTHS)):
                        left = right = lanes.filled(0)
                        for away in range(REACH):
                            both, share = rows(read, profile, 2 * away), _KERNELS[kind // 2, width, away]
                            left, right = left + both[kind] * share, right + both[3 + kind] * share
                        rows(sums, kind, profile, index, width)[chunk] = left + right


@dataclass(frozen=True, eq=False)
class Averaging:
    """What is chosen once for a line. With it, a part with `REACH` more positions either side gives the same.

    `shares` is (profile, width, frequency). `error` is (profile, frequency): the power a sample of what still
    differs from the signal. `median_power` is the median power of each profile's change.
    """

    frequencies: Floats
    shares: Floats
    error: Floats
    median_power: Floats


@dataclass(frozen=True, eq=False)
class Averaged:
    profiles: ProfileSet
    averaging: Averaging


class _Smoothers:
    """Gaussian means along the beds. Results are (profile, position, width, sample)."""

    def __init__(self, profiles: ProfileSet, slope: Floats, continuity: Floats) -> None:
        sections = [profile.section for profile in profiles.profiles]
        self.values = np.array([section.values for section in sections], np.float32)
        self.weight = np.array([s.live if s.weight is None else s.weight for s in sections], np.float32)
        self.values *= self.weight > 0
        count, before = profiles.axis.count, _TAPS // 2 - 1
        length = -(-count // LANES) * LANES
        self._padded = np.pad(self.values, ((0, 0), (0, 0), (before, length - count + _TAPS)))
        self._beds = np.pad(
            np.array([slope, continuity], np.float32), ((0, 0), (0, 0), (0, length - count)), "edge"
        )
        self._live = np.zeros((*self.weight.shape[:2], length), np.float32)
        """The weight of a value that is read just after a sample: the lesser at the two ends of the sinc."""
        both = np.minimum(self.weight[..., : 1 - _TAPS], self.weight[..., _TAPS - 1 :])
        self._live[..., before : before + both.shape[2]] = both

    def changes(self, positions: Integers, with_shares: bool) -> Floats:
        """Smoothed minus data; if asked, also the neighbours' share and the sum of their squared shares."""
        profiles, length = len(self._live), self._live.shape[-1]
        sums = np.empty((2 + with_shares, profiles, len(positions), len(_WIDTHS), length), np.float32)
        fine = np.empty((2 * REACH + 1, profiles, _PHASES + 1, length), np.float32)
        held, read = np.full(len(fine), -1), lanes.empty(profiles, 2 * REACH, 3)
        _sum_neighbours(self._padded, self._live, self._beds, positions, fine, held, read, sums)
        (others, total, *squares), own = sums[..., : self.values.shape[2]], self.weight[:, positions, None]
        scale = (own > 0) / (own + np.float32(1e-12) + others)
        change = (total - others * self.values[:, positions, None]) * scale
        return np.array([change, others * scale, squares[0] * scale**2]) if with_shares else change[None]


def _padded_length(axis: Axis) -> int:
    return fft.next_fast_len(axis.count + axis.count // 4, real=True) or 0


def _blended(changes: Floats, shares: Floats, weight: Floats, axis: Axis) -> tuple[Floats, Floats]:
    """The change with each frequency's own width, and its local power at unit weight."""
    spectra = np.asarray(fft.rfft(changes, _padded_length(axis)))
    change = np.asarray(fft.irfft(np.sum(spectra * shares[:, None], axis=2), _padded_length(axis)))
    change = change[..., : axis.count] * (weight > 0)
    return change, gaussian_filter1d(change**2 * weight, _LOCAL_TIME / axis.step, truncate=2.5)


def _choose(smoothers: _Smoothers, axis: Axis) -> Averaging:
    length, traces = _padded_length(axis), smoothers.values.shape[1]
    positions = spread_indices(traces, _SURVEYED_TRACES)
    (changes, others, squares), weight = smoothers.changes(positions, True), smoothers.weight[:, positions]
    taper = np.sqrt(np.hanning(axis.count + 2)[1:-1]).astype(np.float32)
    counted = (weight[:, :, None] > 0) * taper**2
    total = counted.sum(axis=(1, 3))[..., None] + 1e-12

    def mean(values: Floats) -> Floats:
        return np.sum(values * counted, axis=(1, 3))[..., None] / total

    def smooth(spectra: Floats) -> Floats:
        return gaussian_filter1d(spectra, _SPECTRAL_SMOOTHING * length * axis.step, mode="mirror")

    power = smooth(np.sum(np.abs(np.asarray(fft.rfft(changes * taper, length))) ** 2, axis=1) / total)
    # The narrowest mean changes a trace by its second difference, which is nearly all noise.
    noise = power[:, :1] / np.maximum(mean(others**2 + squares)[:, :1], 1e-6)
    risk = np.maximum(power + (1 - 2 * mean(others)) * noise, mean((1 - others) ** 2 + squares) * noise)
    risk = np.concatenate([noise, risk], axis=1)
    best = smooth((risk.argmin(axis=1)[:, None] == np.arange(risk.shape[1])[:, None]).astype(np.float32))
    local = zip(_blended(changes, best[:, 1:], weight, axis)[1], weight > 0, strict=True)
    median_power = np.array(
        [np.median(power[live]) if live.any() else 0 for power, live in local], np.float32
    )
    return Averaging(fft.rfftfreq(length, axis.step), best[:, 1:], np.sum(best * risk, axis=1), median_power)


def average_along_beds(
    profiles: ProfileSet, slope: Floats, continuity: Floats, averaging: Averaging | None = None
) -> Averaged:
    """`slope` and `continuity` are as in `Background`. Masks stay, and a fault stops the mean.

    Noise that neighbouring traces share is not seen here, and so is neither removed nor counted.
    """
    axis, smoothers = profiles.axis, _Smoothers(profiles, slope, continuity)
    chosen = averaging or _choose(smoothers, axis)
    limit = _NOISE_EXCESS * chosen.median_power[:, None, None] + np.float32(1e-30)

    def average(block: slice) -> Floats:
        changes = smoothers.changes(np.arange(block.start, block.stop), False)[0]
        change, power = _blended(changes, chosen.shares, smoothers.weight[:, block], axis)
        # A change far beyond the usual is geology, such as the edge of a gas leg, and is held back.
        excess = np.mean(power / np.maximum(limit, 1e-6 * power), axis=0)
        return smoothers.values[:, block] + change / np.maximum(excess, 1)

    averaged = np.concatenate(map_blocks(average, len(profiles.geometry), _BLOCK), axis=1)
    changed = tuple(
        replace(profile, section=replace(profile.section, values=values))
        for profile, values in zip(profiles.profiles, averaged, strict=True)
    )
    return Averaged(replace(profiles, profiles=changed), chosen)
