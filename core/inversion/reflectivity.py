"""Reflectivity from a profile by least squares and under a Cauchy prior (Lu chapter 3)."""

import numpy as np
from scipy import fft

from ..data import Floats, Wavelet
from ..progress import map_blocks
from ..signals.banded import solve_damped
from ..signals.filters import filtered_traces
from ..signals.smoothing import correlate1d
from ..wavelets.operations import wavelet_power


def _iterate(
    traces: Floats, precision: Floats, wavelet: Wavelet, start: Floats, scale: float, count: int
) -> Floats:
    """`count` solves, the first with the damping `start` and each later one reweighted by the one before."""
    taps = np.ascontiguousarray(wavelet.values, float)

    def solve(block: slice) -> Floats:
        weight = np.ascontiguousarray(precision[block], float)
        right_side = correlate1d(weight * traces[block], taps, axis=-1, mode="constant")
        damping = np.ascontiguousarray(start[block], float)
        reflectivity = solve_damped(taps, weight, right_side, damping)
        for _ in range(count - 1):
            reflectivity = solve_damped(taps, weight, right_side, 2 / (scale**2 + reflectivity**2))
        return reflectivity.astype(np.float32)

    return np.vstack(map_blocks(solve, len(traces)))


def least_squares_reflectivity(
    traces: Floats, precision: Floats, wavelet: Wavelet, deviation: float
) -> Floats:
    """r = (Wᵀ C⁻¹ W + I/σr²)⁻¹ Wᵀ C⁻¹ d (Lu eq. 3.4, with weights).

    `traces` and `precision`, the diagonal of C⁻¹, are (position, sample); precision 0 leaves a sample
    out. `deviation` is σr, the RMS of the reflectivity expected.
    """
    return _iterate(traces, precision, wavelet, np.broadcast_to(deviation**-2, traces.shape), deviation, 1)


def cauchy_reflectivity(
    traces: Floats, precision: Floats, wavelet: Wavelet, start: Floats, scale: float, iterations: int = 1
) -> Floats:
    """Iterate r = (Wᵀ C⁻¹ W + diag 2/(λ² + r²))⁻¹ Wᵀ C⁻¹ d from `start` (Lu eqs. 3.12, 3.13).

    `scale` is λ. Each iteration sharpens strong reflectors and erases more of the weak ones.
    """
    if iterations == 0:
        return start
    return _iterate(traces, precision, wavelet, 2 / (scale**2 + start**2), scale, iterations)


def merge_spectra(least_squares: Floats, cauchy: Floats, wavelet: Wavelet, prewhitening: float) -> Floats:
    """Least squares where the wavelet resolves the earth, and the Cauchy result outside that band (Lu 7.1).

    The share of least squares at each frequency is its resolution, |W|²/(|W|² + η Σw²).
    """
    count = least_squares.shape[-1]
    padded = fft.next_fast_len(count + len(wavelet.values), real=True) or 0
    power = wavelet_power(wavelet, fft.rfftfreq(padded, wavelet.step))
    share = (power / (power + prewhitening * np.sum(wavelet.values**2))).astype(np.float32)
    return cauchy + filtered_traces(least_squares - cauchy, share, padded)
