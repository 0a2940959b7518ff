"""Each flaw is measured on the gathers, against the same line without it."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import resample

from raylith.core.errors import InputError
from raylith.core.synthetic import Flaws, Recipe, generate

RECIPE = Recipe(positions=16, spacing=200, offsets=(0, 900, 1800), signal_to_noise=math.inf, wells=(0.4,))


def flawed(**flaws):
    return generate(replace(RECIPE, flaws=Flaws(**flaws)))


@pytest.fixture(scope="module")
def clean():
    return generate(RECIPE)


def traces(seismic):
    return seismic.read(np.arange(len(seismic.geometry))).values.astype(float)


def spectra(values):
    count = values.shape[-1]
    return np.fft.rfft(values * np.hanning(count), 500), np.fft.rfftfreq(500, RECIPE.step)


def delays(late, early):
    """Seconds, at the peak of each pair's cross-correlation."""
    correlation = resample(np.fft.irfft(spectra(late)[0] * spectra(early)[0].conj()), 10_000, axis=-1)
    return (np.roll(correlation, 300, -1)[..., :600].argmax(-1) - 300) * RECIPE.step / 20


def rms(values, axis=None):
    return np.sqrt(np.mean(np.square(values), axis))


def far_sine(time):
    """Of the incidence at 1800 m. In v = 1800 + 0.55 z, rays are circles centred where v would be 0."""
    height = 1800 / 0.55
    base = height * math.exp(0.55 * time / 2)
    return base / math.hypot((900**2 + base**2 - height**2) / 1800, height)


def test_flaws_leave_the_rock_the_logs_and_the_noise_drawn():
    noisy = replace(RECIPE, signal_to_noise=0.01, sand_change=1)
    plain, rough = generate(noisy), generate(replace(noisy, flaws=Flaws.typical()))
    np.testing.assert_array_equal(plain.truth.model.s_impedance, rough.truth.model.s_impedance)
    np.testing.assert_array_equal(plain.wells[0].logs.curves[0].values, rough.wells[0].logs.curves[0].values)
    shared = np.corrcoef(traces(plain.ps).ravel(), traces(rough.ps).ravel())[0, 1]
    assert shared == pytest.approx(math.sqrt(1 - Flaws.typical().smooth_noise), abs=0.03)


def test_statics_move_the_ps_events_and_the_truth_alike(clean):
    line = flawed(ps_statics=0.005)
    found = delays(traces(line.ps)[:, 1], traces(clean.ps)[:, 1])
    assert rms(found) == pytest.approx(0.005, rel=0.05)
    assert (line.truth.ps_time - clean.truth.ps_time)[:, 100] == pytest.approx(found, abs=3e-4)
    assert (line.horizons[3].times - clean.horizons[3].times)[:5] == pytest.approx(found[:5], abs=3e-4)
    np.testing.assert_allclose(traces(line.pp), traces(clean.pp), atol=1e-4)


def test_residual_moveout_is_parabolic_and_of_the_stated_size(clean):
    pair = traces(flawed(pp_moveout=0.004).pp), traces(clean.pp)
    found = np.array([delays(*(each[..., top : top + 50] for each in pair)) for top in range(0, 201, 25)])
    assert rms(found, (0, 1)) == pytest.approx([0, 0.001, 0.004], rel=0.2, abs=1e-5)


def test_spectral_ratios_give_back_q(clean):
    line = flawed(p_quality=60, s_quality=30)
    ratio = np.mean(clean.truth.model.p_velocity / clean.truth.model.s_velocity)
    for mode, quality in (("pp", 60), ("ps", (1 + ratio) / (1 / 60 + ratio / 30))):
        pair, slopes = [traces(getattr(each, mode))[:, 1] for each in (line, clean)], []
        for top in (0, 150):
            (lossy, frequencies), (whole, _) = (spectra(each[:, top : top + 100]) for each in pair)
            band = (frequencies > 12) & (frequencies < 40)
            slopes.append(
                np.polyfit(frequencies[band], np.log(rms(abs(lossy), 0) / rms(abs(whole), 0))[band], 1)[0]
            )
        assert np.pi * 150 * RECIPE.step / (slopes[0] - slopes[1]) == pytest.approx(quality, rel=0.15)


def test_stretch_lowers_the_far_frequencies_by_the_cosine_of_incidence(clean):
    stretched, whole = (traces(each.pp)[..., 75:175] for each in (flawed(stretch=1), clean))
    (near, frequencies), (far, _) = spectra(whole[:, 2]), spectra(stretched[:, 2])
    means = [np.average(frequencies, weights=np.mean(abs(each) ** 2, 0)) for each in (far, near)]
    assert means[0] / means[1] == pytest.approx(math.sqrt(1 - far_sine(1.9) ** 2), abs=0.03)
    np.testing.assert_allclose(stretched[:, 0], whole[:, 0], atol=1e-4)


@pytest.mark.parametrize(
    ("flaw", "others"), [("time_gain", (0, 1)), ("offset_gain", (0, 2)), ("lateral_gain", (1, 2))]
)
def test_each_gain_has_the_stated_size(clean, flaw, others):
    gain = rms(traces(flawed(**{flaw: 0.2}).pp), others) / rms(traces(clean.pp), others)
    assert rms(np.log(gain)) == pytest.approx(0.2, rel=0.02)


def test_the_cloud_dims_pp_under_it_and_nothing_else(clean):
    line = flawed(cloud_width=0.2)
    (dim, frequencies), (whole, _) = (spectra(traces(each.pp)[:, 0]) for each in (line, clean))
    peak, high = (
        rms(abs(dim[:, band]), 1) / rms(abs(whole[:, band]), 1)
        for band in (abs(frequencies - f) < 2 for f in (30, 60))
    )
    assert (peak[9], high[9], peak[0]) == pytest.approx((0.5, 0.25, 1), abs=0.02)
    np.testing.assert_allclose(traces(line.ps), traces(clean.ps), atol=1e-4)


def test_anisotropic_shale_makes_the_top_of_a_sand_more_negative_with_offset(clean):
    change = traces(flawed(shale_delta=0.1).pp) - traces(clean.pp)
    top = round((clean.truth.horizons[2].times[2] - RECIPE.start) / RECIPE.step)
    sine = far_sine(clean.truth.horizons[2].times[2])
    assert change[2, :, top] == pytest.approx([0, -0.05 * sine**2 / 4, -0.05 * sine**2], rel=0.3, abs=1e-4)


def test_changing_sands_vanish_in_places(clean):
    def sands(line):
        return np.sum(np.diff((line.truth.facies > 0).astype(int)) > 0, axis=1)

    assert sands(generate(replace(RECIPE, sand_change=1))).mean() < sands(clean).mean() - 0.5


@pytest.mark.parametrize("flaws", [{"ps_statics": 5}, {"p_quality": 0}, {"stretch": math.nan}])
def test_a_bad_size_is_refused_by_name(flaws):
    with pytest.raises(InputError, match=next(iter(flaws))):
        Flaws(**flaws)
