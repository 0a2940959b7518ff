"""Weighted deconvolution of many traces: banded normal equations, solved side by side.

Arithmetic is double precision: single precision loses the solution with long wavelets.
"""

import numpy as np

from ..compiled import kernel, lanes
from ..compiled.lanes import LANES, rows
from ..data import Floats


def solve_damped(wavelet: Floats, weight: Floats, right_side: Floats, damping: Floats) -> Floats:
    """Solve (Wᵀ diag(weight) W + diag(damping)) r = right_side for each trace.

    W convolves with the centred wavelet. The other arrays are (trace, sample); damping is positive.
    """
    (traces, count), width = right_side.shape, len(wavelet)
    products = np.zeros((width, width))
    for lag in range(width):
        products[lag, : width - lag] = wavelet[: width - lag] * wavelet[lag:]
    normal, band = lanes.empty(2, count * width, precision=float)
    weights, scaled = np.zeros((count + width, LANES)), np.empty((width, LANES))
    solutions, dampings = (lanes.side_by_side(each, float) for each in (right_side, damping))
    for group, own in enumerate(lanes.side_by_side(weight, float)):
        if group == 0 or not np.array_equal(own, weights[width // 2 :][:count]):
            weights[width // 2 :][:count] = own
            _form_normal(products, weights, normal)
        _factor_and_solve(normal, dampings[group], solutions[group], band, scaled)
    return lanes.one_by_one(solutions, traces)


@kernel()
def _form_normal(products: Floats, weights: Floats, normal: Floats) -> None:
    """Element (i, j) of a band is its row i · width + width − 1 − (i − j)."""
    width, weight = len(products), rows(weights)
    for row in range(len(weights) - width):
        for lag in range(width):
            total = weight[row] * products[lag, 0]
            for tap in range(1, width - lag):
                total += weight[row + tap] * products[lag, tap]
            rows(normal)[row * width + width - 1 - lag] = total


@kernel()
def _factor_and_solve(normal: Floats, damping: Floats, solution: Floats, band: Floats, work: Floats) -> None:
    """LDLᵀ into `band`, with 1/D on the diagonal. `solution` starts as the right side."""
    width, last, x, scaled, lower = len(work), len(work) - 1, rows(solution), rows(work), rows(band)
    for row in range(len(solution)):
        first, given, here = max(0, last - row), rows(normal, row * width), rows(band, row * width)
        diagonal, right_side = given[last] + rows(damping)[row], x[row]
        for column in range(first, last):
            other, value = rows(band, (row - last + column) * width + last - column), given[column]
            for known in range(first, column):
                value -= scaled[known] * other[known]
            scaled[column], here[column] = value, value * other[column]
            diagonal -= value * here[column]
            right_side -= here[column] * x[row - last + column]
        here[last], x[row] = 1 / diagonal, right_side
    for row in range(len(solution) - 1, -1, -1):
        value = x[row] * lower[row * width + last]
        for lag in range(1, min(width, len(solution) - row)):
            value -= lower[(row + lag) * width + last - lag] * x[row + lag]
        x[row] = value
