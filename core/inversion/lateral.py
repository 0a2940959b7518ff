"""Averaging profiles along the beds, at each frequency as far as lowers their error.

This is the joint inversion's only coupling between traces, and it reaches `REACH` positions. The width is
chosen by Stein's (1981) unbiased estimate of risk: for a smoother in which a trace has the share h of its
own result, error = |smoothed − data|² + (2h − 1) · noise.

Tuned constants were chosen on the synthetic lines and field wells of `benchmarks/accuracy.py`.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import fft

from ..compiled import kernel
from ..data import Axis, Floats, Integers, ProfileSet
from ..progress import map_blocks
from ..signals.interpolation import spread_indices
from ..signals.smoothing import gaussian_filter1d

REACH = 12
"""Positions either side: about two standard deviations of the widest mean."""

_WIDTHS = np.array([0.6, 1.0, 1.7, 3.0, 5.5])
"""Standard deviations of the Gaussian means on offer, in positions."""
_KERNELS = np.exp(-0.5 * (np.arange(REACH + 1) / _WIDTHS[:, None]) ** 2).astype(np.float32)
_SURVEYED_TRACES = 48
_BLOCK = 16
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


@kernel(fastmath=True)
def _neighbours(
    values: Floats, weight: Floats, slope: Floats, continuity: Floats, position: int, found: Floats
) -> None:
    """Into `found`, (2, profile, neighbour, sample): each neighbour's weight on the bed of each sample, and
    that times its value."""
    profiles, traces, count = values.shape
    places, connected = np.empty(count, np.float32), np.empty(count, np.float32)
    for direction in (-1, 1):
        for sample in range(count):
            places[sample], connected[sample] = sample, 1
        for away in range(1, 1 + min(REACH, position if direction < 0 else traces - 1 - position)):
            other, slot = position + direction * away, REACH + direction * away
            between = other if direction < 0 else other - 1
            for sample in range(count):
                nearest = np.uint64(min(max(int(places[sample] + 0.5), 0), count - 1))
                connected[sample] *= continuity[between, nearest]
                places[sample] += direction * slope[between, nearest]
                below = int(places[sample])
                if not _TAPS // 2 - 1 <= below < count - _TAPS // 2:
                    continue
                # Unsigned indices spare numba its test for negative ones.
                first, last = np.uint64(below - (_TAPS // 2 - 1)), np.uint64(below + _TAPS // 2)
                phase = np.uint64((places[sample] - below) * _PHASES + 0.5)
                for profile in range(profiles):
                    total = np.float32(0)
                    for tap in range(_TAPS):
                        total += _SINC[phase, tap] * values[profile, other, first + np.uint64(tap)]
                    live = connected[sample] * min(
                        weight[profile, other, first], weight[profile, other, last]
                    )
                    found[0, profile, slot, sample], found[1, profile, slot, sample] = live, live * total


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
        self._beds = np.array(slope, np.float32), np.array(continuity, np.float32)
        self._kernels = _KERNELS[:, np.abs(np.arange(-REACH, REACH + 1))]

    def changes(self, positions: Integers, with_shares: bool) -> Floats:
        """Smoothed minus data; if asked, also the neighbours' share and the sum of their squared shares."""
        profiles, _, count = self.values.shape
        result = np.empty(
            (3 if with_shares else 1, profiles, len(positions), len(_WIDTHS), count), np.float32
        )
        for row, position in enumerate(positions):
            found = np.zeros((2, profiles, 2 * REACH + 1, count), np.float32)
            _neighbours(self.values, self.weight, *self._beds, position, found)
            own, (others, total) = self.weight[:, position, None], self._kernels @ found
            scale = (own > 0) / (own + others + np.float32(1e-12))
            result[0, :, row] = (total - others * self.values[:, position, None]) * scale
            if with_shares:
                result[1:, :, row] = others * scale, (self._kernels**2 @ found[0] ** 2) * scale**2
        return result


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
