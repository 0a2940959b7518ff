"""Impedance from reflectivity and a background model, by generalised linear inversion (Lu 4.2).

The unknowns are the logarithms of the impedances between the samples, one more than there are
coefficients. They are interpolated back, so that the result shares the seismic's axis.
"""

import numpy as np
from scipy import fft

from ..compiled import kernel, lanes
from ..compiled.lanes import greatest, rows
from ..data import Floats, Wavelet
from ..progress import map_blocks
from ..signals.filters import low_pass_response
from ..signals.smoothing import correlate1d
from ..wavelets.operations import wavelet_power

_ITERATIONS = 3
_LARGEST_COEFFICIENT = 0.8
_DAMPED_PART_OF_CUTOFF = 0.15
_HALF_SAMPLE = np.sinc(np.arange(-5.5, 6)) * np.kaiser(12, 4.0)
_HALF_SAMPLE /= _HALF_SAMPLE.sum()


def _above_cutoff(frequencies: Floats, cutoff: float) -> Floats:
    return 1 - low_pass_response(frequencies, cutoff)


@kernel()
def _gauss_newton(
    reflectivity: Floats, background: Floats, damping: float, work: Floats, result: Floats
) -> None:
    """Minimise Σ(R(m₀ + δ) − R(m₀) − r)² + damping² Σδ², where R = tanh(Δm/2). `result` goes from 0 to δ.

    `background` holds Δm₀. The normal equations are tridiagonal, and the traces side by side.
    """
    count, diagonal, right_side, coupling = reflectivity.shape[1], rows(work, 0), rows(work, 1), rows(work, 2)
    for group in range(len(result)):
        wanted, contrast, change = rows(reflectivity, group), rows(background, group), rows(result, group)
        for _ in range(_ITERATIONS):
            diagonal[0], right_side[0] = damping**2, -(damping**2) * change[0]
            for k in range(count):
                half = (contrast[k] + change[k + 1] - change[k]) * 0.5
                # Padé's form of tanh is within 1e-3 for coefficients up to 0.8.
                modelled = half * (15 + half * half) / (15 + 6 * half * half)
                slope = greatest(1 - modelled * modelled, 0.1) * 0.5
                pull = slope * (contrast[k] * 0.5 + wanted[k] - modelled)
                diagonal[k] += slope * slope
                right_side[k] -= pull
                coupling[k] = slope * slope / diagonal[k]
                diagonal[k + 1] = damping**2 + slope * slope * (1 - coupling[k])
                right_side[k + 1] = pull - damping**2 * change[k + 1] + coupling[k] * right_side[k]
            step = right_side[count] / diagonal[count]
            change[count] += step
            for k in range(count - 1, -1, -1):
                step = right_side[k] / diagonal[k] + coupling[k] * step
                change[k] += step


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
        wanted, contrast = (lanes.side_by_side(each, float) for each in (in_band, contrast))
        change = np.zeros((len(wanted), count + 1, lanes.LANES))
        _gauss_newton(wanted, contrast, damping, np.empty((3, *change.shape[1:])), change)
        change = correlate1d(change, _HALF_SAMPLE, 1, "mirror")[:, 1:]
        return log_background[block] + lanes.one_by_one(change, len(in_band))

    return np.vstack(map_blocks(invert, len(reflectivity))).astype(np.float32)


def impedance_noise(wavelet: Wavelet, noise: float, deviation: float, cutoff: float) -> float:
    """The standard deviation that white noise leaves in ln impedance after least squares and integration."""
    frequencies = (np.arange(256) + 0.5) / (2 * 256 * wavelet.step)
    power = wavelet_power(wavelet, frequencies)
    deconvolved = noise**2 * power / (power + (noise / deviation) ** 2) ** 2
    integrated = (_above_cutoff(frequencies, cutoff) / np.sin(np.pi * frequencies * wavelet.step)) ** 2
    return float(np.sqrt(np.mean(deconvolved * integrated)))
