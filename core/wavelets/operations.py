"""Spectra, phase rotation and resampling of wavelets."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import convolve1d

from ..data import Floats, Wavelet
from ..signals.filters import analytic_signal, end_taper

_SPECTRUM_LENGTH = 1024
_WEAKEST_PHASE_AMPLITUDE = 0.05
_TAPERED_PART = 0.4


@dataclass(frozen=True, eq=False)
class WaveletSpectrum:
    """Frequencies in Hz. `phase` is in radians about time zero, and NaN where the amplitude is too weak."""

    frequencies: Floats
    amplitude: Floats
    phase: Floats


@dataclass(frozen=True)
class Band:
    """Hz. `low` and `high` are at half the peak amplitude; the rest are moments of the power spectrum P.

    `width` is the statistical bandwidth (∫P)²/∫P²: T seconds hold 2·width·T independent samples.
    """

    low: float
    high: float
    centre: float
    spread: float
    width: float


def transform(wavelet: Wavelet) -> tuple[Floats, Floats]:
    """Frequencies, and the complex spectrum about time zero."""
    size = max(_SPECTRUM_LENGTH, 4 * len(wavelet.values))
    centred, half = np.zeros(size), wavelet.half_length
    centred[: half + 1], centred[size - half :] = wavelet.values[half:], wavelet.values[:half]
    return np.fft.rfftfreq(size, wavelet.step), np.fft.rfft(centred)


def from_spectrum(spectrum: Floats, step: float, half_length: int, name: str = "") -> Wavelet:
    """The inverse of `transform`, cut to length. `spectrum` runs evenly from 0 to the Nyquist frequency."""
    values = np.fft.irfft(spectrum)
    return Wavelet(values.take(np.arange(-half_length, half_length + 1), mode="wrap"), step, name)


def filtered(wavelet: Wavelet, response: Floats | complex) -> Wavelet:
    """`response` is one number, or one for each of `transform`'s frequencies."""
    return from_spectrum(transform(wavelet)[1] * response, wavelet.step, wavelet.half_length, wavelet.name)


def rotated(wavelet: Wavelet, phase: float) -> Wavelet:
    return filtered(wavelet, np.exp(1j * phase))


def scaled(wavelet: Wavelet, factor: float) -> Wavelet:
    return replace(wavelet, values=factor * wavelet.values)


def padded(wavelet: Wavelet, half_length: int) -> Wavelet:
    return replace(wavelet, values=np.pad(wavelet.values, half_length - wavelet.half_length))


def tapered(wavelet: Wavelet) -> Wavelet:
    """With its ends brought to zero, and with no mean: seismic has no energy at 0 Hz."""
    taper, bell = end_taper(len(wavelet.values), _TAPERED_PART), end_taper(len(wavelet.values), 1.0)
    values = taper * wavelet.values
    return replace(wavelet, values=values - bell * values.sum() / bell.sum())


def resampled(wavelet: Wavelet, step: float) -> Wavelet:
    """The same waveform at another sample interval, by sinc interpolation without aliasing."""
    half_length = int(np.ceil(wavelet.half_length * wavelet.step / step - 1e-6))
    times, coarser = step * np.arange(-half_length, half_length + 1), max(step, wavelet.step)
    kernel = np.sinc((times[:, None] - wavelet.times) / coarser) * wavelet.step / coarser
    return Wavelet(kernel @ wavelet.values, step, wavelet.name)


def spectrum_of(wavelet: Wavelet) -> WaveletSpectrum:
    frequencies, spectrum = transform(wavelet)
    amplitude, mean = np.abs(spectrum), constant_phase(wavelet)
    phase = mean + np.angle(spectrum * np.exp(-1j * mean))
    strong = amplitude > _WEAKEST_PHASE_AMPLITUDE * amplitude.max()
    return WaveletSpectrum(frequencies, amplitude, np.where(strong, phase, np.nan))


def constant_phase(wavelet: Wavelet) -> float:
    """The constant phase, in radians, that fits the wavelet best about its time zero."""
    spectrum = transform(wavelet)[1]
    return float(np.angle(np.sum(spectrum * np.abs(spectrum))))


def peak_amplitude(wavelet: Wavelet) -> float:
    """The peak of the envelope, which a phase rotation does not change."""
    return float(np.abs(analytic_signal(wavelet.values)).max())


def band_of(wavelet: Wavelet) -> Band:
    frequencies, spectrum = transform(wavelet)
    power = np.abs(spectrum) ** 2 + np.finfo(float).tiny
    power /= power.sum()
    passed, centre = frequencies[power >= power.max() / 4], float(power @ frequencies)
    spread = float(np.sqrt(power @ (frequencies - centre) ** 2))
    return Band(float(passed[0]), float(passed[-1]), centre, spread, float(frequencies[1] / np.sum(power**2)))


def independent_share(wavelet: Wavelet) -> float:
    """How many independent values one sample of a trace with this wavelet holds, up to 1."""
    return min(2 * band_of(wavelet).width * wavelet.step, 1)


def similarity(first: Wavelet, second: Wavelet) -> float:
    """The correlation at the best delay and polarity, which statistical estimates leave open."""
    size = 4 * (len(first.values) + len(second.values))
    cross = np.fft.rfft(first.values, size) * np.conj(np.fft.rfft(second.values, size))
    norm = np.linalg.norm(first.values) * np.linalg.norm(second.values)
    return float(8 * np.abs(np.fft.irfft(cross, 8 * size)).max() / norm)


def response_at(wavelet: Wavelet, frequencies: Floats) -> Floats:
    """W(f) about time zero, at any frequencies in Hz."""
    turns = -2j * np.pi * wavelet.step * np.ravel(frequencies)
    powers = np.vander(np.exp(turns), len(wavelet.values), increasing=True)
    return np.exp(-wavelet.half_length * turns) * (powers @ wavelet.values)


def synthesise(reflectivity: Floats, wavelet: Wavelet) -> Floats:
    """Traces from reflectivity along the last axis."""
    return convolve1d(reflectivity, wavelet.values, axis=-1, mode="constant")


def wavelet_power(wavelet: Wavelet, frequencies: Floats) -> Floats:
    """|W(f)|² at frequencies in Hz."""
    return np.abs(response_at(wavelet, frequencies)) ** 2
