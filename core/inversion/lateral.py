"""Averaging profiles along the beds, at each frequency as far as lowers their error.

This is the joint inversion's only coupling between traces, and it reaches `REACH` positions. The width is
chosen by Stein's (1981) unbiased estimate of risk: for a smoother in which a trace has the share h of its
own result, error = |smoothed − data|² + (2h − 1) · noise.
"""

from dataclasses import dataclass, replace

import numpy as np
from numba import njit
from scipy import fft
from scipy.ndimage import gaussian_filter1d

from ..data import Floats, Integers, ProfileSet
from ..progress import map_blocks

REACH = 12

_WIDTHS = np.array([0.6, 1.0, 1.7, 3.0, 5.5])
_KERNELS = np.exp(-0.5 * (np.arange(REACH + 1) / _WIDTHS[:, None]) ** 2).astype(np.float32)
_SURVEYED_TRACES = 48
_LEAST_TRACES = 5
_SPECTRAL_SMOOTHING = 1.5
"""Hertz."""
_LOCAL_TIME, _USUAL_EXCESS = 0.016, 2.5
_PHASES, _TAPS = 32, 6


def _sinc_table() -> Floats:
    distance = np.arange(_TAPS) - (_TAPS // 2 - 1) - np.arange(_PHASES + 1)[:, None] / _PHASES
    taps = np.sinc(distance) * np.i0(4.0 * np.sqrt(1 - (2 * distance / _TAPS) ** 2))
    return (taps / taps.sum(axis=1, keepdims=True)).astype(np.float32)


_SINC = _sinc_table()


@njit(cache=True, nogil=True, fastmath=True)
def _neighbours(
    values: Floats, weight: Floats, slope: Floats, continuity: Floats, positions: Integers
) -> tuple[Floats, Floats]:
    """Each neighbour's value and weight on the bed of each sample: (profile, position, neighbour, sample)."""
    profiles, traces, count = values.shape
    shape = (profiles, len(positions), 2 * REACH + 1, count)
    found, trusted = np.zeros(shape, np.float32), np.zeros(shape, np.float32)
    for row, position in enumerate(positions):
        for direction in (-1, 1):
            places, trust = np.arange(count).astype(np.float32), np.ones(count, np.float32)
            for away in range(1, 1 + min(REACH, position if direction < 0 else traces - 1 - position)):
                other, slot = position + direction * away, REACH + direction * away
                between = other if direction < 0 else other - 1
                for sample in range(count):
                    nearest = min(max(int(places[sample] + 0.5), 0), count - 1)
                    trust[sample] *= continuity[between, nearest]
                    places[sample] += direction * slope[between, nearest]
                    below = int(places[sample])
                    first = below - (_TAPS // 2 - 1)
                    if first < 0 or first + _TAPS > count:
                        continue
                    phase = int((places[sample] - below) * _PHASES + 0.5)
                    for profile in range(profiles):
                        total = np.float32(0)
                        for tap in range(_TAPS):
                            total += _SINC[phase, tap] * values[profile, other, first + tap]
                        found[profile, row, slot, sample] = total
                        live = min(weight[profile, other, first], weight[profile, other, first + _TAPS - 1])
                        trusted[profile, row, slot, sample] = trust[sample] * live
    return found, trusted


@dataclass(frozen=True, eq=False)
class Averaged:
    """`error` is (profile, frequency): the power a sample of what still differs from the signal."""

    profiles: ProfileSet
    frequencies: Floats
    error: Floats


class _Smoothers:
    """Gaussian means along the beds. Results are (profile, position, width, sample)."""

    def __init__(self, profiles: ProfileSet, slope: Floats, continuity: Floats) -> None:
        sections = [profile.section for profile in profiles.profiles]
        self.values = np.array([section.values for section in sections], np.float32)
        self.weight = np.array([s.live if s.weight is None else s.weight for s in sections], np.float32)
        self._beds = np.array(slope, np.float32), np.array(continuity, np.float32)
        self._kernels = _KERNELS[:, np.abs(np.arange(-REACH, REACH + 1))]

    def changes(self, positions: Integers) -> tuple[Floats, Floats, Floats]:
        """Smoothed minus data, the neighbours' share in the mean, and the sum of their squared shares."""
        found, trusted = _neighbours(self.values, self.weight, *self._beds, positions)
        own, others = self.weight[:, positions, None], self._kernels @ trusted
        scale = (own > 0) / (own + others + np.float32(1e-12))
        change = (self._kernels @ (trusted * found) - others * self.values[:, positions, None]) * scale
        return change, others * scale, (self._kernels**2 @ trusted**2) * scale**2


def _surveyed(traces: int) -> Integers:
    return np.unique(np.linspace(0, traces - 1, _SURVEYED_TRACES).astype(np.intp))


def _choose_widths(smoothers: _Smoothers, length: int, step: float) -> tuple[Floats, Floats]:
    """The share of each width, (profile, width, frequency), and the error left, (profile, frequency)."""
    _, traces, count = smoothers.values.shape
    positions = _surveyed(traces)
    change, others, squares = smoothers.changes(positions)
    taper = np.sqrt(np.hanning(count + 2)[1:-1]).astype(np.float32)
    counted = (smoothers.weight[:, positions, None] > 0) * taper**2
    total = counted.sum(axis=(1, 3))[..., None] + 1e-12

    def mean(values: Floats) -> Floats:
        return np.sum(values * counted, axis=(1, 3))[..., None] / total

    def smooth(spectra: Floats) -> Floats:
        return gaussian_filter1d(spectra, _SPECTRAL_SMOOTHING * length * step, mode="mirror")

    power = smooth(np.sum(np.abs(np.asarray(fft.rfft(change * taper, length))) ** 2, axis=1) / total)
    # The narrowest mean changes a trace by its second difference, which is nearly all noise.
    noise = power[:, :1] / np.maximum(mean(others**2 + squares)[:, :1], 1e-6)
    risk = np.maximum(power + (1 - 2 * mean(others)) * noise, mean((1 - others) ** 2 + squares) * noise)
    risk = np.concatenate([noise, risk], axis=1)
    shares = smooth((risk.argmin(axis=1)[:, None] == np.arange(risk.shape[1])[:, None]).astype(float))
    return shares[:, 1:].astype(np.float32), np.sum(shares * risk, axis=1)


def average_along_beds(profiles: ProfileSet, slope: Floats, continuity: Floats) -> Averaged:
    """`slope` and `continuity` are as in `Background`. Masks stay, and a fault stops the mean.

    Noise that neighbouring traces share is not seen here, and so is neither removed nor counted.
    """
    axis, traces = profiles.axis, len(profiles.geometry)
    length = fft.next_fast_len(axis.count + axis.count // 4, real=True) or 0
    frequencies = fft.rfftfreq(length, axis.step)
    if traces < _LEAST_TRACES:
        return Averaged(profiles, frequencies, np.zeros((len(profiles.profiles), len(frequencies))))
    smoothers = _Smoothers(profiles, slope, continuity)
    shares, error = _choose_widths(smoothers, length, axis.step)

    def changes(positions: Integers) -> Floats:
        spectra = np.asarray(fft.rfft(smoothers.changes(positions)[0], length))
        change = np.asarray(fft.irfft(np.sum(spectra * shares[:, None], axis=2), length))[..., : axis.count]
        return change * (smoothers.weight[:, positions] > 0)

    def power(change: Floats, positions: Integers) -> Floats:
        return gaussian_filter1d(change**2 * smoothers.weight[:, positions], _LOCAL_TIME / axis.step)

    surveyed = _surveyed(traces)
    some, live = power(changes(surveyed), surveyed), smoothers.weight[:, surveyed] > 0
    usual = np.array(
        [np.median(each[used]) if used.any() else 0 for each, used in zip(some, live, strict=True)]
    )

    def average(block: slice) -> Floats:
        positions = np.arange(block.start, block.stop)
        change = changes(positions)
        # A change far beyond the usual is geology, such as the edge of a gas leg, and is held back.
        excess = np.mean(power(change, positions) / (_USUAL_EXCESS * usual[:, None, None] + 1e-30), axis=0)
        return smoothers.values[:, block] + change / np.maximum(excess, 1).astype(np.float32)

    averaged = np.concatenate(map_blocks(average, traces, 16), axis=1)
    changed = tuple(
        replace(profile, section=replace(profile.section, values=values))
        for profile, values in zip(profiles.profiles, averaged, strict=True)
    )
    return Averaged(replace(profiles, profiles=changed), frequencies, error)
