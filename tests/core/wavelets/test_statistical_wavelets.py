import numpy as np
import pytest

from raylith.core.signals.filters import analytic_signal
from raylith.core.wavelets import spectrum
from raylith.core.wavelets.analytic import butterworth, ormsby, ricker
from raylith.core.wavelets.choice import WaveletChoice, WaveletMethod
from raylith.core.wavelets.kurtosis import scan_kurtosis
from raylith.core.wavelets.operations import filtered, rotated, similarity, tapered, transform
from raylith.core.wavelets.statistical import LineSample, check_statistics, statistical_wavelet, wavelet_shape

STEP = 0.004


def spiky_traces(wavelet, seed, shape=(1, 2500)):
    """Lu's reflectivity: Gaussian values squared with their signs kept."""
    values = np.random.default_rng(seed).normal(size=shape)
    return np.array([np.convolve(row * np.abs(row), wavelet.values, "same") for row in values])


def sample_of(traces):
    return LineSample(traces, STEP, spectrum.total_power(traces))


def test_cumulants_recover_a_mixed_phase_that_no_constant_phase_fits():
    """Lu 2.4-2.5: 25 Hz, 30 Hz wide, 2500 samples; 0.90 with a constant phase and 0.94 with a mixed one."""
    start = butterworth(10, 40, 3, STEP, 40)
    curve = 0.5 + 0.55 * np.clip((transform(start)[0] - 25) / 15, -2, 2.5) ** 2
    true = tapered(filtered(start, np.exp(1j * curve)))
    samples = [sample_of(spiky_traces(true, seed)) for seed in range(7)]
    constant, mixed = (
        np.median([similarity(true, wavelet_shape(WaveletChoice(method), sample, 0.0)) for sample in samples])
        for method in (WaveletMethod.KURTOSIS, WaveletMethod.CUMULANT)
    )
    assert 0.85 < constant < 0.91
    assert mixed >= 0.94


@pytest.mark.parametrize("degrees", [-60, 28])
def test_kurtosis_finds_a_constant_phase(degrees):
    traces = spiky_traces(rotated(ormsby((4, 8, 60, 80), STEP, 40), np.radians(degrees)), 1, (10, 2500))
    scan = scan_kurtosis(traces)
    assert np.degrees(scan.phase) == pytest.approx(degrees, abs=6)
    turned = (analytic_signal(traces) * np.exp(-1j * scan.phases[17])).real
    assert scan.kurtosis[17] == pytest.approx(np.mean(turned**4) / np.mean(turned**2) ** 2)


def test_the_checks_pass_broad_plentiful_data_and_warn_of_a_narrow_band_or_too_little():
    broad = ormsby((4, 8, 60, 80), STEP, 40)
    assert check_statistics(sample_of(spiky_traces(broad, 0, (8, 1500))), 0.0).warnings == ()
    narrow = check_statistics(sample_of(spiky_traces(ormsby((25, 30, 40, 45), STEP, 40), 0, (1, 300))), 0.0)
    assert "bandwidth" in narrow.warnings[0]
    assert "unstable" in narrow.warnings[-1]


def test_noise_and_dip_stay_out_of_the_signal_spectrum():
    true, random = ricker(25, STEP, 30), np.random.default_rng(3)
    clean = spiky_traces(true, 2, (150, 250))
    delays = np.exp(-2j * np.pi * np.fft.rfftfreq(250, STEP) * 0.002 * np.arange(3)[:, None, None])
    noisy = np.fft.irfft(np.fft.rfft(clean) * delays) + clean.std() * random.normal(size=(3, 150, 250))
    power = spectrum.signal_power(noisy)
    assert power.sum() == pytest.approx(spectrum.total_power(clean).sum(), rel=0.05)
    assert similarity(true, statistical_wavelet(LineSample(noisy[0], STEP, power), 0.0)) > 0.98
    assert similarity(true, statistical_wavelet(sample_of(noisy[0]), 0.0)) < 0.9


def test_the_colour_of_reflectivity_is_measured_and_removed():
    true, white = ricker(25, STEP, 30), np.random.default_rng(4).normal(size=(20, 2000))
    blue = np.fft.irfft(np.fft.rfft(white) * np.fft.rfftfreq(2000) ** 0.75)
    colour = spectrum.reflectivity_colour(list(blue[:2]), STEP, 28.0)
    assert colour == pytest.approx(1.5, abs=0.2)
    sample = sample_of(np.array([np.convolve(row, true.values, "same") for row in blue]))
    assert similarity(true, statistical_wavelet(sample, colour)) > 0.995
    assert similarity(true, statistical_wavelet(sample, 0.0)) < 0.98
