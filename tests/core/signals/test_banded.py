import numpy as np
import pytest
from scipy.linalg import convolution_matrix, solve

from raylith.core.compiled.lanes import LANES
from raylith.core.signals.banded import solve_damped


def ricker(width):
    squared = (np.linspace(-2.5, 2.5, width)) ** 2
    return (1 - 2 * squared) * np.exp(-squared) + 0.2 * np.sqrt(squared) * np.linspace(-1, 1, width) ** 3


def dense_solution(wavelet, weight, right_side, damping):
    half, count = len(wavelet) // 2, len(weight)
    matrix = convolution_matrix(wavelet, count)[half : half + count]
    return solve(matrix.T @ (weight[:, None] * matrix) + np.diag(damping), right_side, assume_a="pos")


@pytest.mark.parametrize(
    ("traces", "count", "width"), [(1, 40, 1), (3, 9, 31), (LANES + 3, 80, 31), (3 * LANES, 90, 61)]
)
@pytest.mark.parametrize("shared_weights", [True, False])
def test_the_solution_is_scipys(traces, count, width, shared_weights):
    random = np.random.default_rng(count)
    weight = random.uniform(0.5, 2, (traces, count)) * (random.random((traces, count)) > 0.2)
    if shared_weights:
        weight[:] = weight[0]
    right_side, damping = random.normal(size=(traces, count)), 10 ** random.uniform(-5, 1, (traces, count))
    found = solve_damped(ricker(width), weight, right_side, damping)
    expected = [
        dense_solution(ricker(width), *trace) for trace in zip(weight, right_side, damping, strict=True)
    ]
    np.testing.assert_allclose(found, expected, atol=1e-8 * np.abs(expected).max())


@pytest.mark.parametrize("count", [1, 6, 203])
def test_well_damped_equations_are_solved_in_single_precision(count):
    random = np.random.default_rng(count)
    weight, damping = random.uniform(0.5, 2, (2, 5, count))
    right_side = random.normal(size=(5, count))
    found = solve_damped(ricker(61), weight, right_side, damping)
    expected = [dense_solution(ricker(61), *trace) for trace in zip(weight, right_side, damping, strict=True)]
    assert found.dtype == np.float32
    np.testing.assert_allclose(found, expected, atol=1e-4 * np.abs(expected).max())


def test_traces_with_no_data_are_left_to_the_damping():
    right_side, damping = np.ones((2, 20)), np.full((2, 20), 4.0)
    np.testing.assert_allclose(solve_damped(ricker(11), np.zeros((2, 20)), right_side, damping), 0.25)
