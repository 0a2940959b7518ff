"""Impedance from reflectivity and a background model, by generalised linear inversion (Lu 4.2).

The unknowns are the logarithms of the impedances between the samples, one more than there are
coefficients. They are interpolated back, so that the result shares the seismic's axis.
"""

import numpy as np
from scipy import fft
from scipy.ndimage import correlate1d

from ..compiled import kernel
from ..data import Floats, Wavelet
from ..progress import map_blocks
from ..signals.filters import low_pass_response
from ..wavelets.operations import wavelet_power

_ITERATIONS = 3
_LARGEST_COEFFICIENT = 0.8
_DAMPED_PART_OF_CUTOFF = 0.15
_HALF_SAMPLE = np.sinc(np.arange(-5.5, 6)) * np.kaiser(12, 4.0)
_HALF_SAMPLE /= _HALF_SAMPLE.sum()


def _above_cutoff(frequencies: Floats, cutoff: float) -> Floats:
    return 1 - low_pass_response(frequencies, cutoff)


@kernel(fastmath=True)
def _gauss_newton(reflectivity: Floats, background: Floats, damping: float) -> Floats:
    """Minimise Σ(R(m₀ + δ) − R(m₀) − r)² + damping² Σδ², where R = tanh(Δm/2). Returns δ.

    `background` holds Δm₀. The normal equations are tridiagonal; arrays are (sample, trace).
    """
    count, traces = reflectivity.shape
    change = np.zeros((count + 1, traces))
    diagonal, right_side = np.empty_like(change), np.empty_like(change)
    coupling = np.empty((count, traces))
    for _ in range(_ITERATIONS):
        for trace in range(traces):
            diagonal[0, trace] = damping**2
            right_side[0, trace] = -(damping**2) * change[0, trace]
        for k in range(count):
            for trace in range(traces):
                half = (background[k, trace] + change[k + 1, trace] - change[k, trace]) / 2
                # Padé's form of tanh vectorises, and is within 1e-3 for coefficients up to 0.8.
                modelled = half * (15 + half**2) / (15 + 6 * half**2)
                slope = max(1 - modelled**2, 0.1) / 2
                pull = slope * (background[k, trace] / 2 + reflectivity[k, trace] - modelled)
                pivot = diagonal[k, trace] + slope**2
                diagonal[k, trace] = pivot
                right_side[k, trace] -= pull
                coupling[k, trace] = slope**2 / pivot
                diagonal[k + 1, trace] = damping**2 + slope**2 * (1 - coupling[k, trace])
                right_side[k + 1, trace] = (
                    pull - damping**2 * change[k + 1, trace] + coupling[k, trace] * right_side[k, trace]
                )
        for trace in range(traces):
            right_side[count, trace] /= diagonal[count, trace]
            change[count, trace] += right_side[count, trace]
        for k in range(count - 1, -1, -1):
            for trace in range(traces):
                step = (
                    right_side[k, trace] / diagonal[k, trace] + coupling[k, trace] * right_side[k + 1, trace]
                )
                right_side[k, trace] = step
                change[k, trace] += step
    return change


def invert_impedance(reflectivity: Floats, log_background: Floats, step: float, cutoff: float) -> Floats:
    """ln impedance, (position, sample): the background below `cutoff` (Hz) and the reflectivity above it.

    With a background of zeros the result is relative impedance.
    """
    count = reflectivity.shape[-1]
    passed = _above_cutoff(np.arange(1, count + 1) / (2 * count * step), cutoff).astype(np.float32)
    damping = np.pi * _DAMPED_PART_OF_CUTOFF * cutoff * step

    def invert(block: slice) -> Floats:
        # The sine transform mirrors impedance at the ends, where a cosine transform would mirror its slope.
        in_band = np.asarray(fft.idst(np.asarray(fft.dst(reflectivity[block])) * passed))
        in_band = np.clip(in_band, -_LARGEST_COEFFICIENT, _LARGEST_COEFFICIENT)
        contrast = np.gradient(log_background[block], axis=-1)
        change = _gauss_newton(
            np.ascontiguousarray(in_band.T, float), np.ascontiguousarray(contrast.T, float), damping
        )
        return log_background[block] + correlate1d(change, _HALF_SAMPLE, axis=0, mode="mirror")[1:].T

    return np.vstack(map_blocks(invert, len(reflectivity))).astype(np.float32)


def impedance_noise(wavelet: Wavelet, noise: float, deviation: float, cutoff: float) -> float:
    """The standard deviation that white noise leaves in ln impedance after least squares and integration."""
    frequencies = (np.arange(256) + 0.5) / (2 * 256 * wavelet.step)
    power = wavelet_power(wavelet, frequencies)
    deconvolved = noise**2 * power / (power + (noise / deviation) ** 2) ** 2
    integrated = (_above_cutoff(frequencies, cutoff) / np.sin(np.pi * frequencies * wavelet.step)) ** 2
    return float(np.sqrt(np.mean(deconvolved * integrated)))
