"""Sparse deconvolution of 416 traces × 500 samples with a 31-sample wavelet, three ways."""

import time
from collections.abc import Callable

import numpy as np
import pylops
from scipy.linalg import convolution_matrix, solveh_banded

from raylith.core.data import Floats, Wavelet
from raylith.core.inversion.reflectivity import cauchy_reflectivity, least_squares_reflectivity
from raylith.core.wavelets.operations import synthesise

TRACES, SAMPLES, ITERATIONS, NOISE, SCALE = 416, 500, 3, 0.005, 0.004
FISTA_WEIGHTS = (0.01, 0.03, 0.1)


def _best_time(solve: Callable[[], Floats], repeats: int) -> tuple[float, Floats]:
    times = []
    for _ in range(repeats):
        begin = time.perf_counter()
        result = solve()
        times.append(time.perf_counter() - begin)
    return min(times), result


def _raylith(traces: Floats, wavelet: Wavelet, deviation: float) -> Floats:
    precision = np.full(traces.shape, NOISE**-2)
    start = least_squares_reflectivity(traces, precision, wavelet, deviation)
    return cauchy_reflectivity(traces, precision, wavelet, start, SCALE, ITERATIONS)


def _scipy_loop(traces: Floats, wavelet: Wavelet, deviation: float) -> Callable[[], Floats]:
    """The same four solves a trace. The normal matrix is formed once, outside the timing."""
    operator, width = convolution_matrix(wavelet.values, SAMPLES, "same"), len(wavelet.values)
    normal = operator.T @ operator / NOISE**2
    band = np.asfortranarray([np.pad(np.diagonal(normal, -lag), (0, lag)) for lag in range(width)])

    def solve() -> Floats:
        result = traces @ operator / NOISE**2
        for row, right_side in enumerate(result.copy()):
            damping = deviation**-2
            for _ in range(ITERATIONS + 1):
                damped = band.copy(order="F")
                damped[0] += damping
                result[row] = solveh_banded(
                    damped, right_side, overwrite_ab=True, lower=True, check_finite=False
                )
                damping = 2 / (SCALE**2 + result[row] ** 2)
        return result

    return solve


def _fista(traces: Floats, wavelet: Wavelet, weight: float) -> Floats:
    operator = pylops.signalprocessing.Convolve1D(
        traces.shape, wavelet.values, offset=wavelet.half_length, axis=-1
    )
    step = 1 / np.abs(np.fft.rfft(wavelet.values, 4096)).max() ** 2
    solution = pylops.optimization.sparsity.fista(
        operator, traces.ravel(), niter=100, eps=weight, alpha=step, tol=0
    )
    return solution[0].reshape(traces.shape)


def measure() -> dict[str, float]:
    """Recovery is the correlation with the true reflectivity. FISTA gets the best of three weights."""
    random = np.random.default_rng(0)
    truth = random.normal(0, 0.1, (TRACES, SAMPLES)) * (random.random((TRACES, SAMPLES)) < 0.05)
    lag = np.pi * 28 * 0.004 * np.arange(-15, 16)
    wavelet = Wavelet((1 - 2 * lag**2) * np.exp(-(lag**2)), 0.004)
    traces, deviation = synthesise(truth, wavelet) + random.normal(0, NOISE, truth.shape), float(truth.std())

    def recovery(result: Floats, rows: slice = slice(None)) -> float:
        return float(np.corrcoef(result.ravel(), truth[rows].ravel())[0, 1])

    few = slice(0, 32)
    weight = max(FISTA_WEIGHTS, key=lambda each: recovery(_fista(traces[few], wavelet, each), few))
    ours, our_result = _best_time(lambda: _raylith(traces, wavelet, deviation), 9)
    loop, loop_result = _best_time(_scipy_loop(traces, wavelet, deviation), 3)
    fista, fista_result = _best_time(lambda: _fista(traces, wavelet, weight), 2)
    return {
        "times_faster_than_pylops": fista / ours,
        "times_faster_than_scipy": loop / ours,
        "solver_ms": 1000 * ours,
        "recovery": recovery(our_result),
        "recovery_scipy": recovery(loop_result),
        "recovery_pylops": recovery(fista_result),
    }
