"""Lu's chain: reflectivity, ray impedance, elastic properties."""

import numpy as np
import pytest
from scipy.linalg import convolution_matrix
from scipy.optimize import least_squares

from raylith.core.data import Axis, Geometry, Mode, Profile, Role, Section, Wavelet
from raylith.core.inversion.cauchy import cauchy_misfit, fit_cauchy_scale
from raylith.core.inversion.elastic import ElasticProblem, appraise, invert_elastic
from raylith.core.inversion.impedance import impedance_noise, invert_impedance
from raylith.core.inversion.noise import profile_statistics
from raylith.core.inversion.reflectivity import cauchy_reflectivity, least_squares_reflectivity, merge_spectra
from raylith.core.io.logs import read_logs
from raylith.core.physics.impedance import ray_impedance
from raylith.core.physics.reflection import Medium
from raylith.core.physics.upscaling import resample_log
from raylith.core.signals.filters import low_pass
from raylith.core.wavelets.operations import synthesise

STEP = 0.004
LAG = np.pi * 28 * STEP * np.arange(-15, 16)
WAVELET = Wavelet((1 - 2 * LAG**2 + 0.8 * LAG) * np.exp(-(LAG**2)), STEP)
RAYS = np.array([0.05e-3, 0.1e-3, 0.15e-3])
COVARIANCE = np.array([[0.006, 0.008, 0.001], [0.008, 0.02, 0.0005], [0.001, 0.0005, 0.001]])


def sparse_traces(noise, traces=20, samples=200):
    rng = np.random.default_rng(3)
    truth = rng.normal(0, 0.1, (traces, samples)) * (rng.random((traces, samples)) < 0.05)
    return truth, synthesise(truth, WAVELET) + rng.normal(0, noise, truth.shape)


def test_reflectivity_equals_the_dense_solution_and_ignores_masked_samples():
    _, traces = sparse_traces(0.01, traces=5, samples=90)
    precision = np.random.default_rng(4).uniform(5e3, 2e4, traces.shape)
    precision[:, 30:45], traces[:, 30:45] = 0, 1e3
    first = least_squares_reflectivity(traces, precision, WAVELET, 0.03)
    second = cauchy_reflectivity(traces, precision, WAVELET, first, 0.01)
    operator = convolution_matrix(WAVELET.values, 90, "same")
    for index, (trace, weight) in enumerate(zip(traces, precision, strict=True)):
        normal, right = operator.T * weight @ operator, operator.T @ (weight * trace)
        expected = np.linalg.solve(normal + np.eye(90) / 0.03**2, right)
        assert np.allclose(first[index], expected, atol=1e-5)
        assert np.allclose(
            second[index], np.linalg.solve(normal + np.diag(2 / (1e-4 + expected**2)), right), atol=1e-5
        )


def test_cauchy_iterations_recover_spikes_better_than_least_squares():
    truth, traces = sparse_traces(0.005)
    precision = np.full(traces.shape, 0.005**-2)
    first = least_squares_reflectivity(traces, precision, WAVELET, truth.std())
    sharp = cauchy_reflectivity(traces, precision, WAVELET, first, 0.004, iterations=5)
    assert np.linalg.norm(sharp - truth) < 0.5 * np.linalg.norm(first - truth)


def test_the_merge_takes_the_seismic_band_from_least_squares_and_the_rest_from_cauchy():
    def tone(frequency):
        return np.hanning(200) * np.sin(2 * np.pi * frequency * STEP * np.arange(200))

    merged = merge_spectra(tone(25) + tone(100), tone(30) + tone(110), WAVELET, 0.05)
    assert np.allclose(merged, tone(25) + tone(110), atol=0.05)


def test_lambda_is_the_scale_of_cauchy_samples_and_the_minimum_of_q():
    samples = 0.013 * np.random.default_rng(0).standard_cauchy(20_000)
    scale = fit_cauchy_scale(samples)
    assert scale == pytest.approx(0.013, rel=0.03)
    assert cauchy_misfit(samples, scale) < min(
        cauchy_misfit(samples, scale * factor) for factor in (0.99, 1.01)
    )


def test_noise_is_measured_without_a_well():
    truth, _ = sparse_traces(0, traces=1)
    traces = synthesise(truth, WAVELET) + np.random.default_rng(2).normal(0, 0.02, (80, 200))
    section = Section(traces, Axis(0, STEP, 200), Geometry.regular(80))
    assert profile_statistics(Profile(section, Mode.PP, 0.0), WAVELET, (), (0, 0.8)).noise == pytest.approx(
        0.02, rel=0.05
    )


def test_impedance_is_recovered_in_place_from_its_reflectivity_and_low_band():
    def log_impedance(times):
        return (
            15.5
            + 0.3 * times
            + 0.1 * np.exp(-(((times - 0.5) / 0.2) ** 2)) * np.sin(2 * np.pi * np.outer([12, 45], times))
        )

    times = STEP * np.arange(250)
    truth = log_impedance(times)
    reflectivity = np.tanh((log_impedance(times + STEP / 2) - log_impedance(times - STEP / 2)) / 2)
    assert np.abs(invert_impedance(reflectivity, low_pass(truth, STEP, 6.0), STEP, 6.0) - truth).max() < 0.003


def test_the_predicted_noise_of_impedance_is_what_noise_leaves():
    noise = np.random.default_rng(5).normal(0, 0.02, (60, 400))
    reflectivity = least_squares_reflectivity(noise, np.full(noise.shape, 0.02**-2), WAVELET, 0.03)
    left = invert_impedance(reflectivity, np.zeros(noise.shape), STEP, 6.0)[:, 40:-40].std()
    assert impedance_noise(WAVELET, 0.02, 0.03, 6.0) == pytest.approx(left, rel=0.1)


def log_ray_impedances(model):
    return np.log([ray_impedance(Medium(*np.exp(model)), p, 0.07) for p in RAYS])


def test_exact_recovery_without_noise_from_linear_trends(field_data):
    """Lu 5.2.1."""
    logs = read_logs(field_data / "glitne" / "well_2.las")
    curves = [logs.with_role(role).values[:-1] for role in (Role.VP, Role.VS, Role.DENSITY)]
    times, axis = 1.98 + np.cumsum(2 * np.diff(logs.measured_depth) / curves[0]), Axis(2.05, 0.002, 161)
    truth = np.array([low_pass(resample_log(times, curve, axis), axis.step, 50) for curve in curves])
    trends = np.array([np.polyval(np.polyfit(axis.values, log, 1), axis.values) for log in truth])
    observed = log_ray_impedances(np.log(truth))[:, None]
    problem = ElasticProblem(
        observed, np.ones_like(observed), RAYS, 0.07, np.log(trends)[:, None], COVARIANCE, 0.0
    )

    model = invert_elastic(problem, iterations=100, tolerance=1e-9)

    assert np.abs(np.exp(model[:, 0]) / truth - 1).max() < 1e-6
    assert np.median(appraise(problem, model).condition) > 1e5


def noisy_problem(count, **options):
    rng, start = np.random.default_rng(6), np.log([2800, 1350, 2250.0])[:, None, None] + np.zeros((1, count))
    truth = start + rng.multivariate_normal(np.zeros(3), COVARIANCE, count).T[:, None]
    observed = log_ray_impedances(truth) + rng.normal(0, 0.01, (3, 1, count))
    return truth, ElasticProblem(
        observed, np.full(observed.shape, 1e4), RAYS, 0.07, start, COVARIANCE, **options
    )


def test_gauss_newton_finds_the_minimum_that_scipy_finds():
    _, problem = noisy_problem(4, prior_weight=0.7)
    found, whitening = invert_elastic(problem, 30, 1e-8), np.linalg.inv(np.linalg.cholesky(COVARIANCE))
    for sample in range(4):
        start, observed = problem.start[:, 0, sample], problem.log_impedance[:, 0, sample]

        def residuals(model, start=start, observed=observed):
            return np.concatenate(
                [100 * (log_ray_impedances(model) - observed), 0.7 * whitening @ (model - start)]
            )

        assert np.allclose(
            found[:, 0, sample], least_squares(residuals, start, xtol=1e-12, ftol=1e-12).x, atol=1e-4
        )


def test_the_stated_deviation_is_the_error_made_and_two_parameters_are_better_resolved():
    truth, problem = noisy_problem(4000)
    model = invert_elastic(problem)
    three, error = appraise(problem, model), (model - truth)[:, 0]
    made = np.std([*error, error[0] + error[2], error[1] + error[2]], axis=1)
    assert np.allclose(np.sqrt(np.mean(three.deviation**2, axis=(1, 2))), made, rtol=0.1)

    _, problem = noisy_problem(4000, two_parameters=True)
    two = appraise(problem, invert_elastic(problem))
    assert np.median(three.resolution) < 0.2 < 0.6 < np.median(two.resolution) <= 1
    assert np.median(two.condition) < np.median(three.condition)
