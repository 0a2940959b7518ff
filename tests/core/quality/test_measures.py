import numpy as np
import pytest
from scipy import signal, stats

from raylith.core.data import Axis, Geometry, Section, Wavelet
from raylith.core.data.units import IMPEDANCE
from raylith.core.errors import Unavailable
from raylith.core.quality.condition_number import condition_in_decibels
from raylith.core.quality.difference import difference_of
from raylith.core.quality.distribution import describe_reflectivity
from raylith.core.quality.match import Reference, highest_resolved
from raylith.core.quality.residuals import fit_of
from raylith.core.signals.filters import band_pass

STEP = 0.002


@pytest.fixture
def random():
    return np.random.default_rng(3)


def section(values, start=1.0, **fields):
    return Section(values, Axis(start, STEP, values.shape[1]), Geometry.regular(len(values)), **fields)


def test_the_band_pass_is_a_butterworth_run_both_ways(random):
    noise, step = random.normal(size=8000), 0.0005
    expected = noise
    for corner, kind in ((8, "highpass"), (45, "lowpass")):
        expected = signal.sosfiltfilt(signal.butter(4, corner, kind, fs=1 / step, output="sos"), expected)
    assert band_pass(noise, step, 8, 45)[2000:-2000] == pytest.approx(expected[2000:-2000], abs=2e-3)


def test_the_low_frequencies_of_a_log_earn_nothing_in_the_seismic_band(random):
    trend = np.linspace(8.5, 9.3, 1000)
    log = np.exp(trend + 0.05 * random.normal(size=1000))
    reference = Reference.of(log, STEP, 60, slice(None))
    unrelated = reference.match(np.exp(trend + 0.02 * random.normal(size=1000)), STEP)
    assert unrelated.correlation > 0.98
    assert abs(unrelated.band_correlation) < 0.25
    scaled = reference.match(1.05 * reference.matched, STEP)
    assert scaled.error == pytest.approx(np.log(1.05))
    assert scaled.band_correlation > 0.99


def test_gaps_in_the_log_or_the_trace_are_left_out(random):
    log = np.exp(8.5 + band_pass(0.1 * random.normal(size=500), STEP, 0, 40))
    trace = log.copy()
    log[:100], trace[:100], trace[300:305] = np.nan, 1.0, np.nan
    reference = Reference.of(log, STEP, 100, slice(None))
    assert reference.match(trace, STEP).error < 1e-3
    assert np.isnan(reference.match(np.full(500, np.nan), STEP).correlation)


def test_two_right_standard_deviations_cover_95_percent(random):
    reference = Reference.of(np.exp(0.03 * random.normal(size=20_000)), STEP, 60, slice(None))
    assert reference.coverage(np.ones(20_000), np.full(20_000, 0.03)) == pytest.approx(0.954, abs=0.005)


def test_the_band_ends_where_a_gaussian_pulse_meets_the_noise():
    width = 0.006
    pulse = Wavelet(np.exp(-((STEP * np.arange(-30, 31) / width) ** 2) / 2), STEP)
    peak = pulse.values.sum() ** 2 / np.sum(pulse.values**2)
    for prewhitening in (0.01, 0.5):
        expected = np.sqrt(np.log(peak / prewhitening)) / (2 * np.pi * width)
        assert highest_resolved(pulse, prewhitening) == pytest.approx(expected, abs=1.0)


def test_each_distribution_is_recognised_and_its_size_found(random):
    values = 0.0042 * random.standard_cauchy(5000)
    cauchy = describe_reflectivity(values)
    assert (cauchy.better_fit, cauchy.scale) == ("Cauchy", pytest.approx(0.0042, rel=0.05))
    assert cauchy.scales[np.argmin(cauchy.misfits)] == pytest.approx(cauchy.scale)
    assert cauchy.cauchy_misfit == pytest.approx(-stats.cauchy.logpdf(values, scale=cauchy.scale).mean())
    values = 0.02 * random.normal(size=5000)
    gaussian = describe_reflectivity(values)
    assert gaussian.better_fit == "Gaussian"
    assert gaussian.gaussian_misfit == pytest.approx(
        -stats.norm.logpdf(values, scale=gaussian.deviation).mean()
    )
    assert gaussian.density.max() == pytest.approx(gaussian.gaussian.max(), rel=0.25)


def test_the_condition_number_is_that_of_the_covariance():
    covariance = np.array([[0.02**2, 0.7 * 0.02 * 0.05], [0.7 * 0.02 * 0.05, 0.05**2]])
    found = condition_in_decibels(np.array(0.02), np.array(0.05), np.array(0.7))
    assert found == pytest.approx(20 * np.log10(np.linalg.cond(covariance)))


def test_a_residual_tells_noise_from_events_and_ignores_muted_samples(random):
    events, weight = np.tile(random.normal(size=200), (100, 1)), np.ones((100, 200))
    weight[:, :20] = 0
    seismic = events + 0.5 * random.normal(size=events.shape) + 100 * (weight == 0)
    whole, none = (fit_of(section(seismic, weight=weight), share * events) for share in (1, 0))
    signal_share = np.mean(events[:, 20:] ** 2) / np.mean(seismic[:, 20:] ** 2)
    assert (whole.explained, whole.coherence) == pytest.approx((signal_share, 0), abs=0.02)
    assert (none.explained, none.coherence) == pytest.approx((0, signal_share), abs=0.02)


def test_a_difference_is_taken_where_both_results_exist():
    pinned = section(np.full((5, 50), 6e6), quantity=IMPEDANCE)
    present = section(np.full((5, 50), 6.6e6), start=1.02, quantity=IMPEDANCE).take(np.array([1, 3]))
    found = difference_of(pinned, present)
    assert found.change.values == pytest.approx(np.full((2, 40), 0.1))
    assert found.summary == "RMS 10%"
    with pytest.raises(Unavailable, match="no samples in common"):
        difference_of(pinned, section(np.ones((5, 50)), start=2.0))


def test_classes_are_compared_by_name():
    pinned = section(np.array([[0.0, 1, 1, 0]]), categories=("shale", "sand"))
    present = section(np.array([[1.0, 0, 0, 0]]), categories=("sand", "shale"))
    assert difference_of(pinned, present).change.values.tolist() == [[0, 0, 0, 1]]
