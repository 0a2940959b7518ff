"""Weighted deconvolution of many traces: banded normal equations, solved side by side."""

import numpy as np

from ..compiled import kernel, lanes
from ..compiled.lanes import LANES, rows
from ..data import Floats

_WELL_CONDITIONED = 1e4
"""Up to this bound on the condition number, single precision keeps the solution to better than a thousandth,
at twice the speed. Clean data with a long wavelet go far beyond it."""
_TOGETHER = 4
"""Rows that the kernels work on at once, so that each number is fetched from memory a quarter as often."""


def solve_damped(wavelet: Floats, weight: Floats, right_side: Floats, damping: Floats) -> Floats:
    """Solve (Wᵀ diag(weight) W + diag(damping)) r = right_side for each trace.

    W convolves with the centred wavelet. The other arrays are (trace, sample); damping is positive.
    """
    (traces, count), width = right_side.shape, len(wavelet)
    peak, least = np.abs(np.fft.rfft(wavelet, 4 * width)).max() ** 2, damping.min()
    precision = np.float32 if peak * weight.max() < _WELL_CONDITIONED * least else np.float64
    # Scaled, so that single precision holds data in any unit. Added samples are tied to no others.
    size = -(-count // _TOGETHER) * _TOGETHER
    both = np.zeros((2, traces, size), precision)
    both[0, :, :count], both[1, :, :count], both[1, :, count:] = right_side / least, damping / least, 1
    solutions, dampings = lanes.side_by_side(both, precision)
    taps = wavelet / (np.sqrt(peak) or 1)
    products = (taps * np.append(taps, 0 * taps)[np.add.outer(range(width), range(width))]).astype(precision)
    normal, band = lanes.empty(2, size * width, precision=precision)
    weights = np.zeros((size + width, LANES), precision)
    work = lanes.empty(_TOGETHER, width + _TOGETHER, precision=precision)
    for group, own in enumerate(lanes.side_by_side(weight * (peak / least), precision)):
        if group == 0 or not np.array_equal(own, weights[width // 2 :][:count]):
            weights[width // 2 :][:count] = own
            _form_normal(products, weights, normal)
            normal[count * width :] = 0
        _factor_and_solve(normal, dampings[group], solutions[group], band, work)
    return lanes.one_by_one(solutions, traces)[:, :count]


@kernel()
def _form_normal(products: Floats, weights: Floats, normal: Floats) -> None:
    """Element (i, j) of a band is its row i · width + width − 1 − (i − j)."""
    width = len(products)
    for row in range(0, len(weights) - width, _TOGETHER):
        w = rows(weights, row)
        for lag in range(width):
            tap = products[lag, 0]
            a, b, c, d = w[0] * tap, w[1] * tap, w[2] * tap, w[3] * tap
            for k in range(1, width - lag):
                tap = products[lag, k]
                a, b, c, d = a + w[k] * tap, b + w[k + 1] * tap, c + w[k + 2] * tap, d + w[k + 3] * tap
            out = rows(normal, row * width + width - 1 - lag)
            out[0], out[width], out[2 * width], out[3 * width] = a, b, c, d


@kernel()
def _factor_and_solve(normal: Floats, damping: Floats, solution: Floats, band: Floats, work: Floats) -> None:
    """LDLᵀ into `band`, with 1/D on the diagonal. `solution` starts as the right side.

    `work` holds the rows of LD in hand, from the first column of the topmost one's band.
    """
    last, x, lower = work.shape[1] - _TOGETHER - 1, rows(solution), rows(band)
    width, s0, s1, s2, s3 = last + 1, rows(work, 0), rows(work, 1), rows(work, 2), rows(work, 3)
    for top in range(0, len(solution), _TOGETHER):
        first = max(0, last - top)
        for down in range(_TOGETHER):
            scaled, given = rows(work, down), rows(normal, (top + down) * width)
            for column in range(down):
                scaled[column] = 0
            for column in range(width):
                scaled[down + column] = given[column]
        for column in range(first, last):
            other = rows(band, (top - last + column) * width + last - column)
            a, b, c, d = s0[column], s1[column], s2[column], s3[column]
            for k in range(first, column):
                known = other[k]
                a, b, c, d = a - s0[k] * known, b - s1[k] * known, c - s2[k] * known, d - s3[k] * known
            s0[column], s1[column], s2[column], s3[column] = a, b, c, d
        for down in range(_TOGETHER):
            row, scaled, start = top + down, rows(work, down), max(first, down)
            here, right_side = rows(band, row * width - down), x[row]
            diagonal = scaled[last + down] + rows(damping)[row]
            for column in range(start, last + down):
                other, value = rows(band, (top - last + column) * width + last - column), scaled[column]
                for k in range(start, column if column >= last else start):
                    value -= scaled[k] * other[k]
                scaled[column], here[column] = value, value * other[column]
                diagonal -= value * here[column]
                right_side -= here[column] * x[top - last + column]
            here[last + down], x[row] = 1 / diagonal, right_side
    for row in range(len(solution) - 1, -1, -1):
        value = x[row] * lower[row * width + last]
        for lag in range(min(width, len(solution) - row) - 1, 0, -1):
            value -= lower[(row + lag) * width + last - lag] * x[row + lag]
        x[row] = value
