"""Zero-phase wavelets given by a formula, with a peak of 1. Frequencies are Hz and times seconds."""

import numpy as np

from ..data import Floats, Wavelet
from .operations import from_spectrum, scaled, tapered

_FREQUENCIES = 2049


def ricker(frequency: float, step: float, half_length: int) -> Wavelet:
    """(1 − 2a) exp(−a) with a = (π f t)², whose spectrum peaks at f."""
    argument = (np.pi * frequency * step * np.arange(-half_length, half_length + 1)) ** 2
    return Wavelet((1 - 2 * argument) * np.exp(-argument), step, f"Ricker {frequency:.0f} Hz")


def ormsby(corners: tuple[float, ...], step: float, half_length: int) -> Wavelet:
    """A trapezoidal spectrum: low cut, low pass, high pass and high cut."""
    amplitude = np.interp(np.linspace(0, 0.5 / step, _FREQUENCIES), corners, [0, 1, 1, 0])
    return zero_phase(amplitude, step, half_length, f"Ormsby {'-'.join(f'{f:.0f}' for f in corners)} Hz")


def butterworth(low: float, high: float, order: int, step: float, half_length: int) -> Wavelet:
    """|W|² = 1 / ((1 + (low/f)²ⁿ)(1 + (f/high)²ⁿ)): 3 dB down at the corners, then 6n dB an octave."""
    frequencies = np.linspace(0, 0.5 / step, _FREQUENCIES)
    rising, falling = (frequencies / low) ** (2 * order), (frequencies / high) ** (2 * order)
    amplitude = np.sqrt(rising / (1 + rising) / (1 + falling))
    return zero_phase(amplitude, step, half_length, f"Butterworth {low:.0f}-{high:.0f} Hz")


def zero_phase(amplitude: Floats, step: float, half_length: int, name: str) -> Wavelet:
    """The tapered wavelet of an amplitude spectrum that runs evenly from 0 to the Nyquist frequency."""
    wavelet = tapered(from_spectrum(amplitude, step, half_length, name))
    return scaled(wavelet, 1 / wavelet.values[half_length])
