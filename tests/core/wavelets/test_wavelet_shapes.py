import numpy as np
import pytest

from raylith.core.data import Wavelet
from raylith.core.errors import InputError
from raylith.core.wavelets.analytic import butterworth, ormsby, ricker
from raylith.core.wavelets.choice import WaveletChoice, WaveletMethod
from raylith.core.wavelets.operations import constant_phase, resampled, rotated, spectrum_of


def amplitude_at(wavelet, frequencies):
    spectrum = spectrum_of(wavelet)
    return np.interp(frequencies, spectrum.frequencies, spectrum.amplitude / spectrum.amplitude.max())


def test_ricker_has_its_analytic_spectrum():
    ratio = np.array([0.3, 1.0, 2.0])
    np.testing.assert_allclose(
        amplitude_at(ricker(25, 0.002, 60), 25 * ratio), ratio**2 * np.exp(1 - ratio**2), atol=1e-3
    )


def test_ormsby_and_butterworth_have_their_corners():
    trapezoid = amplitude_at(ormsby((5, 15, 40, 60), 0.002, 200), [2, 10, 30, 50, 70])
    np.testing.assert_allclose(trapezoid, [0, 0.5, 1, 0.5, 0], atol=0.02)
    corners = amplitude_at(butterworth(10, 60, 4, 0.002, 200), [10, 60, 120])
    np.testing.assert_allclose(corners, [0.707, 0.707, 1 / 16], atol=0.01)


def test_a_rotation_follows_the_hilbert_transform_and_shows_in_the_phase_spectrum():
    times = 0.002 * np.arange(-150, 151)
    envelope = np.exp(-((times / 0.08) ** 2))
    turned = rotated(Wavelet(envelope * np.cos(200 * times), 0.002), 0.7)
    np.testing.assert_allclose(turned.values, envelope * np.cos(200 * times + 0.7), atol=1e-5)
    assert constant_phase(turned) == pytest.approx(0.7)
    phase = spectrum_of(turned).phase
    np.testing.assert_allclose(phase[np.isfinite(phase)], 0.7, atol=1e-4)


@pytest.mark.parametrize(("old", "new"), [(0.001, 0.004), (0.004, 0.002), (0.003, 0.004)])
def test_resampling_keeps_the_waveform(old, new):
    result = resampled(ricker(25, old, round(0.12 / old)), new)
    np.testing.assert_allclose(result.values, ricker(25, new, result.half_length).values, atol=1e-4)


@pytest.mark.parametrize(
    "fields",
    [
        {"length": 0.0},
        {"frequency": -5.0},
        {"corners": (10, 5, 40, 60)},
        {"passband": (50, 10)},
        {"order": 0},
        {"phase": np.nan},
        {"method": WaveletMethod.IMPORTED, "samples": (1.0, 2.0), "sample_step": 0.004},
        {"method": WaveletMethod.IMPORTED, "samples": (0.0, 0.0, 0.0), "sample_step": 0.004},
        {"method": WaveletMethod.IMPORTED, "samples": (0.0, 1.0, 0.0)},
    ],
)
def test_impossible_choices_are_refused(fields):
    with pytest.raises(InputError):
        WaveletChoice(**fields)
