"""One mode's profiles as the joint inversion takes them: with weights, wavelets and noise spectra."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..data import Axis, Floats, Integers, Mode, ProfileSet, Section, TimedWell, Wavelet
from ..errors import Unavailable
from ..signals.smoothing import uniform_filter1d
from ..wavelets.operations import wavelet_power
from .lateral import Averaged
from .noise import profile_statistics

# These four trade resolution against fitting what the wavelets cannot explain. They were chosen with the
# modelled line, six generated lines and three field wells in view.
_WHITE_SHARE = 0.2
"""Of the misfit that traces share, the part that is white: a wavelet is least certain where it is weak."""
_LEAST_SHARED = 0.2
"""The misfit at a well flatters a wavelet that was fitted there, so this much of it always counts."""
_LOW_NOISE, _LOW_BAND = 2.0, 5.0
"""A wavelet of ordinary length says little of its spectrum below some hertz, so the floor is higher there."""
_EDGE_SAMPLES = 3
"""Half the taper at a mask. A longer one leaks less noise between frequencies, and loses more data."""
_UNSURE, _SURE = 0.4, 0.7
"""Between these certainties of the registration, PS goes from no weight to its full one. Lower ones keep
more PS, and risk PS that is a cycle out, which is worse than none."""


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

    def registered(self, ps_time: Floats, certainty: Floats) -> "Observations":
        """PS with its warp. Each position is weighted by the registration's `certainty` there, 0 to 1."""
        share = np.clip((certainty - _UNSURE) / (_SURE - _UNSURE), 0, 1)
        if not share.any():
            raise Unavailable(
                "PS joins the inversion once it is registered with certainty: add matching points."
            )
        return replace(self, ps_time=ps_time, weight=self.weight * share[:, None].astype(np.float32))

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


def soft_edged(weight: Floats, axis: int) -> Floats:
    """Weights that fall gradually to each mask and end, since a cut would spread noise out of its band."""
    size = 2 * _EDGE_SAMPLES + 1
    inner = uniform_filter1d(weight > 0, size, axis, "constant") > 1 - 0.5 / size
    return weight * uniform_filter1d(inner, size, axis, "constant") ** 2


@dataclass(frozen=True, eq=False)
class NoiseSpectra:
    """`power` is (profile, frequency): the power a sample at `frequencies` (Hz), where fold is typical."""

    frequencies: Floats
    power: Floats


def measure_noise(
    averaged: Averaged, wavelets: Sequence[Wavelet], wells: Sequence[TimedWell]
) -> NoiseSpectra:
    """Noise is what differs from trace to trace, plus the rest of the misfit at the tied wells.

    That rest (multiples, errors of wavelet and tie) has the wavelet's spectrum, on a white floor:

        N(f) = random(f) + shared · (floor(f) + (1 − white) · |W(f)|² / ⟨|W|²⟩)

    where ⟨⟩ is the mean over frequency with |W|² as weight, and `shared` is the misfit that `random` leaves.
    """
    profiles, frequencies = averaged.profiles, averaged.averaging.frequencies
    floor = _WHITE_SHARE + _LOW_NOISE * np.exp(-((frequencies / _LOW_BAND) ** 2))
    spectra = []
    for profile, wavelet, random in zip(profiles.profiles, wavelets, averaged.averaging.error, strict=True):
        misfit = profile_statistics(profile, wavelet, wells, profiles.window).noise ** 2
        power = wavelet_power(wavelet, frequencies)
        band = power / power.sum()
        shared = max(misfit - random @ band, _LEAST_SHARED * misfit)
        spectra.append(random + shared * (floor + (1 - _WHITE_SHARE) * power / (power @ band)))
    return NoiseSpectra(frequencies, np.array(spectra))


def _relative_fold(section: Section, window: tuple[float, float]) -> Floats:
    fold, inside = section.live if section.weight is None else section.weight, section.crop(*window)
    if not np.any(inside.values * inside.live):
        raise Unavailable(f"The profile {section.name} holds no signal in the window.")
    return fold / np.float32(
        np.median(fold[:, section.axis.between(*window)][inside.live].astype(np.float32))
    )


def observe(profiles: ProfileSet, wavelets: Sequence[Wavelet], noise: NoiseSpectra) -> Observations:
    """Any line's averaged profiles, with the wavelets and the noise that were found at the wells."""
    sections = [profile.section for profile in profiles.profiles]
    return Observations(
        profiles.mode,
        profiles.axis,
        profiles.ray_parameters,
        np.array([section.values for section in sections], np.float32),
        np.array([_relative_fold(section, profiles.window) for section in sections], np.float32),
        tuple(wavelets),
        noise.frequencies,
        noise.power,
    )
