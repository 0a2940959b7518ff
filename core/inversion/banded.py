"""Weighted deconvolution of many traces: banded normal equations, solved side by side.

Traces lie along the last, contiguous axis, so that one vector instruction serves several of them.
Arithmetic is double precision: single precision loses the solution with long wavelets.
"""

import numpy as np
from numba import njit

from ..data import Floats

LANES = 16


@njit(cache=True, nogil=True, fastmath=True)
def _normal_band(wavelet: Floats, weight: Floats, band: Floats) -> None:
    """band[i, b - d] = (Wᵀ diag(weight) W)[i, i - d], where b = len(wavelet) - 1."""
    count, width = band.shape
    half = width // 2
    band[:] = 0.0
    for row in range(count):
        for tap in range(max(0, half - row), min(width, count + half - row)):
            product = weight[row + tap - half] * wavelet[tap]
            for lag in range(min(width - tap, row + 1)):
                band[row, width - 1 - lag] += product * wavelet[tap + lag]


@njit(cache=True, nogil=True, fastmath=True)
def _factor_and_solve(band: Floats, solution: Floats) -> None:
    """LDLᵀ in place on (row, band, lane), with 1/D on the diagonal. `solution` starts as the right side."""
    count, width, _ = band.shape
    last = width - 1
    scaled = np.zeros((width, LANES))
    total = np.empty(LANES)
    for row in range(count):
        first = max(0, last - row)
        for column in range(first, width):
            other, shift = row - last + column, last - column
            for lane in range(LANES):
                total[lane] = band[row, column, lane]
            for inner in range(first, column):
                for lane in range(LANES):
                    total[lane] -= scaled[inner, lane] * band[other, inner + shift, lane]
            if column < last:
                for lane in range(LANES):
                    scaled[column, lane] = total[lane]
                    band[row, column, lane] = total[lane] * band[other, last, lane]
                    solution[row, lane] -= band[row, column, lane] * solution[other, lane]
            else:
                for lane in range(LANES):
                    band[row, last, lane] = 1.0 / total[lane]
    for row in range(count - 1, -1, -1):
        for lane in range(LANES):
            total[lane] = solution[row, lane] * band[row, last, lane]
        for lag in range(1, min(width, count - row)):
            for lane in range(LANES):
                total[lane] -= band[row + lag, last - lag, lane] * solution[row + lag, lane]
        for lane in range(LANES):
            solution[row, lane] = total[lane]


@njit(cache=True, nogil=True, fastmath=True)
def solve_damped(wavelet: Floats, weight: Floats, right_side: Floats, damping: Floats) -> Floats:
    """Solve (Wᵀ diag(weight) W + diag(damping)) r = right_side for each trace.

    W convolves with the centred wavelet. The other arrays are (trace, sample); damping is positive.
    """
    traces, count = right_side.shape
    width = len(wavelet)
    result = np.empty((traces, count))
    normal = np.empty((count, width))
    band = np.empty((count, width, LANES))
    solution = np.empty((count, LANES))
    formed = -1
    for start in range(0, traces, LANES):
        for lane in range(LANES):
            trace = min(start + lane, traces - 1)
            if formed < 0 or not np.array_equal(weight[trace], weight[formed]):
                _normal_band(wavelet, weight[trace], normal)
                formed = trace
            for row in range(count):
                for column in range(width):
                    band[row, column, lane] = normal[row, column]
                band[row, width - 1, lane] += damping[trace, row]
                solution[row, lane] = right_side[trace, row]
        _factor_and_solve(band, solution)
        for lane in range(min(LANES, traces - start)):
            for row in range(count):
                result[start + lane, row] = solution[row, lane]
    return result
