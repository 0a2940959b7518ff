"""The noise in a profile, and the statistics of the reflectivity behind it.

Seismic noise is band-limited, while the inversion takes it as white. The level that matters is the one
under the wavelet's band, so noise power is averaged over frequency with the wavelet's power as weight:

    noise² = Σ_f |W(f)|² N(f) / Σ_f |W(f)|²,    η = noise² / (Σ_t w² · mean r²),

where N is the power a sample of trace minus synthetic, and η the pre-whitening of Lu's chapter 3.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..data import Floats, Profile, Section, TimedWell, Wavelet
from ..errors import Unavailable
from ..physics.upscaling import upscale, well_reflectivity
from ..wavelets.operations import synthesise, wavelet_power
from .cauchy import fit_cauchy_scale

_LEAST_LOGGED_SAMPLES = 16
"""A shorter log spans about one wavelet, too little to measure a misfit."""
_LEAST_PREWHITENING = 1e-3
"""Keeps the deconvolution of noise-free data stable, at some cost in resolution."""
_NOISE_SHARE_OF_A_LONE_TRACE = 0.2
"""Of its power: an assumption, for want of a well or a neighbour to measure against."""
_CAUCHY_SCALE_IN_DEVIATIONS = 0.5
"""λ over the reflectivity's RMS: an assumption, where no log gives it. Less is sparser."""
_SAMPLED_TRACES = 256
TRUSTED_PART = 0.5
"""Of a well's best weight. A bridged sonic has no reflections, and would make the rest look sparse."""


@dataclass(frozen=True, eq=False)
class ProfileStatistics:
    """`noise` is the standard deviation of equivalent white noise at the profile's `typical_weight`.

    `deviation` is the RMS of the reflectivity and `cauchy_scale` its λ. `prewhitening` is the η that
    they imply: noise power over signal power. `reflectivity` holds the wells' coefficients, if any.
    """

    noise: float
    typical_weight: float
    deviation: float
    cauchy_scale: float
    prewhitening: float
    reflectivity: Floats

    def precision(self, section: Section, noise_factor: float = 1.0) -> Floats:
        """The inverse noise variance of each sample, with the noise power multiplied by `noise_factor`."""
        return _weights(section) / np.float32(self.typical_weight * self.noise**2 * noise_factor)


def _weights(section: Section) -> Floats:
    return np.ones(section.values.shape, np.float32) if section.weight is None else section.weight


def _power_in_band(traces: Floats, wavelet: Wavelet) -> float:
    """Summed over samples, so that the caller divides by the count of live ones."""
    frequencies = np.fft.rfftfreq(traces.shape[-1], wavelet.step)
    band = wavelet_power(wavelet, frequencies)
    return float(np.sum(np.abs(np.fft.rfft(traces)) ** 2 * band) / band.sum())


def _incoherent_power(traces: Floats, weight: Floats, wavelet: Wavelet) -> float:
    """From second differences along the line, which cancel all but steep events."""
    if len(traces) < 3:
        return (
            _NOISE_SHARE_OF_A_LONE_TRACE
            * _power_in_band(traces * np.sqrt(weight), wavelet)
            / np.count_nonzero(weight)
        )
    middle = np.unique(np.linspace(1, len(traces) - 2, _SAMPLED_TRACES).astype(int))
    common = np.minimum.reduce([weight[middle - 1], weight[middle], weight[middle + 1]])
    curvature = (traces[middle - 1] - 2 * traces[middle] + traces[middle + 1]) * np.sqrt(common / 6)
    return _power_in_band(curvature, wavelet) / max(np.count_nonzero(common), 1)


def _misfit_at_wells(
    profile: Profile, wavelet: Wavelet, wells: Sequence[TimedWell], inside: slice, weight: Floats
) -> tuple[float, Floats]:
    """The power of trace minus synthetic, weighted by trust in logs and tie, and the wells' reflectivity."""
    axis = profile.section.axis
    power, samples, coefficients = 0.0, 0.0, [np.empty(0)]
    for well in wells:
        logs = upscale(well, axis)
        # Squared, because an error of the logs adds to the misfit and only the seismic's part is wanted.
        trust = (well.rock_weight_on(axis) if profile.ray_parameter else well.weight_on(axis))[inside] ** 2
        logged = logs.logged[inside]
        if well.position is None or logged.sum() < _LEAST_LOGGED_SAMPLES:
            continue
        reflectivity = well_reflectivity(well, axis, profile.ray_parameter_in(logs.p_velocity), profile.mode)
        misfit = (well.read(profile.section.values, axis) - synthesise(reflectivity, wavelet))[inside]
        fold = well.read(weight, axis.part(inside))
        power += _power_in_band(misfit * np.sqrt(fold * trust), wavelet)
        samples += trust[fold > 0].sum()
        coefficients.append(reflectivity[inside][logged & (trust >= TRUSTED_PART**2 * trust.max())])
    return power / samples if samples else 0.0, np.concatenate(coefficients)


def profile_statistics(
    profile: Profile, wavelet: Wavelet, wells: Sequence[TimedWell], window: tuple[float, float]
) -> ProfileStatistics:
    """From the tied wells if there are any, and else from the seismic alone.

    The misfit at a well holds everything that convolution does not explain, multiples and wavelet error
    included, and that is the noise which the inversion has to withstand.
    """
    inside = profile.section.axis.between(*window)
    traces, weight = profile.section.values[:, inside], _weights(profile.section)[:, inside]
    energy = float(np.sum(wavelet.values**2))
    if not (energy > 0 and np.any(traces * weight)):
        raise Unavailable(f"The profile {profile.section.name} holds no signal in the window.")
    typical_weight = float(np.median(weight[weight > 0]))
    weight = weight / typical_weight
    power, reflectivity = _misfit_at_wells(profile, wavelet, wells, inside, weight)
    if power == 0:
        power = _incoherent_power(traces, weight, wavelet)
    if np.any(reflectivity):
        deviation, scale = float(np.sqrt(np.mean(reflectivity**2))), fit_cauchy_scale(reflectivity)
    else:
        deviation = float(np.sqrt(np.mean(traces[weight > 0] ** 2) / energy))
        scale = _CAUCHY_SCALE_IN_DEVIATIONS * deviation
    prewhitening = max(power / (energy * deviation**2), _LEAST_PREWHITENING)
    noise = float(np.sqrt(prewhitening * energy) * deviation)
    return ProfileStatistics(noise, typical_weight, deviation, scale, prewhitening, reflectivity)
