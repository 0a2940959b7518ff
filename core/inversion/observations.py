"""One mode's profiles as the joint inversion takes them: with weights, wavelets and noise spectra."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import minimum_filter1d, uniform_filter1d

from ..data import Axis, Floats, Integers, Mode, TimedWell, Wavelet
from ..wavelets.operations import wavelet_power
from .lateral import Averaged
from .noise import profile_statistics

_EDGE_SAMPLES = 3
_WHITE_SHARE = 0.2
"""Of the misfit that traces share, the part that is white: a wavelet is least certain where it is weak."""
_LEAST_SHARED = 0.2
"""The misfit at a well flatters a wavelet that was fitted there, so this much of it always counts."""
_LOW_NOISE, _LOW_BAND = 2.0, 5.0
"""A wavelet of ordinary length says little of its spectrum below some hertz, so the floor is higher there."""


@dataclass(frozen=True, eq=False)
class Observations:
    """`values` and `weight` are (profile, position, sample); weight is 1 where fold is typical, 0 if masked.

    `noise` is (profile, frequency): the power a sample at `frequencies` (Hz), at weight 1. For PS,
    `ps_time` is (position, sample): the PS time of each sample of the PP axis.
    """

    mode: Mode
    axis: Axis
    ray_parameters: tuple[float, ...]
    values: Floats
    weight: Floats
    wavelets: tuple[Wavelet, ...]
    frequencies: Floats
    noise: Floats
    ps_time: Floats | None = None

    def registered(self, ps_time: Floats, trust: Floats) -> "Observations":
        """`trust`, from 0 to 1, multiplies each position's weight."""
        return replace(self, ps_time=ps_time, weight=self.weight * trust[:, None].astype(np.float32))

    def take(self, positions: Integers | slice) -> "Observations":
        ps_time = None if self.ps_time is None else self.ps_time[positions]
        values, weight = self.values[:, positions], self.weight[:, positions]
        return replace(self, values=values, weight=weight, ps_time=ps_time)

    def noise_at(self, frequencies: Floats) -> Floats:
        return np.array([np.interp(frequencies, self.frequencies, noise) for noise in self.noise])

    def information_at(self, frequencies: Floats) -> Floats:
        """|W(f)|²/noise(f), as (profile, frequency); 0 beyond the Nyquist frequency."""
        power = np.array([wavelet_power(wavelet, frequencies) for wavelet in self.wavelets])
        return power / self.noise_at(frequencies) * (frequencies * self.axis.step <= 0.5)


def soft_edged(weight: Floats) -> Floats:
    """Weights that fall gradually to each mask and end, since a cut would spread noise out of its band."""
    size = 2 * _EDGE_SAMPLES + 1
    inner = minimum_filter1d((weight > 0).astype(np.float32), size, mode="constant")
    return weight * uniform_filter1d(inner, size, mode="constant") ** 2


def observe(averaged: Averaged, wavelets: Sequence[Wavelet], wells: Sequence[TimedWell]) -> Observations:
    """Noise is what differs from trace to trace, plus the rest of the misfit at the tied wells.

    That rest (multiples, errors of wavelet and tie) has the wavelet's spectrum, on a white floor.
    """
    profiles, frequencies = averaged.profiles, averaged.averaging.frequencies
    floor = _WHITE_SHARE + _LOW_NOISE * np.exp(-((frequencies / _LOW_BAND) ** 2))
    weights, noises = [], []
    for profile, wavelet, random in zip(profiles.profiles, wavelets, averaged.averaging.error, strict=True):
        known = profile_statistics(profile, wavelet, wells, profiles.window)
        power = wavelet_power(wavelet, frequencies)
        band, misfit = power / power.sum(), known.noise**2
        shared = max(misfit - random @ band, _LEAST_SHARED * misfit)
        noises.append(random + shared * (floor + (1 - _WHITE_SHARE) * power / (power @ band)))
        weights.append(known.precision(profile.section) * misfit)
    return Observations(
        profiles.mode,
        profiles.axis,
        tuple(profile.ray_parameter for profile in profiles.profiles),
        np.array([profile.section.values for profile in profiles.profiles], np.float32),
        np.array(weights, np.float32),
        tuple(wavelets),
        frequencies,
        np.array(noises),
    )
