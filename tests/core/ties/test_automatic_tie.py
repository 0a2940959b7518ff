from dataclasses import replace

import numpy as np
import pytest

from raylith.core.data import Mode, Role
from raylith.core.errors import InputError, Unavailable
from raylith.core.ties.traces import traces_along
from raylith.core.wavelets.analytic import ormsby, ricker
from raylith.core.wavelets.choice import WaveletChoice, WaveletMethod
from raylith.core.wavelets.operations import band_of, padded, peak_amplitude, resampled, rotated, scaled


def error_of(found, true):
    half = max(found.half_length, true.half_length)
    return np.linalg.norm(padded(found, half).values - padded(true, half).values) / np.linalg.norm(
        true.values
    )


def time_error(tied, true):
    inside = (true.pp_time > 1.55) & (true.pp_time < 2.45)
    return np.sqrt(np.mean((tied - true.pp_time)[inside] ** 2))


def with_values(profiles, change, weight=None):
    def changed(section):
        return replace(section, values=change(section.values), weight=weight)

    items = tuple(replace(profile, section=changed(profile.section)) for profile in profiles.profiles)
    return replace(profiles, profiles=items, stack=changed(profiles.stack))


@pytest.mark.parametrize(("shift", "phase", "polarity"), [(0.0123, 40, 1), (-0.031, -65, -1)])
def test_shift_phase_polarity_and_scale_are_recovered_without_noise(line, tied, shift, phase, polarity):
    true = scaled(rotated(ricker(28, 0.004, 30), np.radians(phase)), 500 * polarity)
    profiles, wells, _, _ = line(wavelet=true, noise=0, error=lambda times: shift)
    result = tied(profiles, wells)
    tie = result.ties["W1"]
    assert tie.shift == pytest.approx(shift, abs=3e-4)
    assert (np.degrees(tie.phase), tie.polarity) == (pytest.approx(phase, abs=3), polarity)
    assert tie.scalar == pytest.approx(500, rel=0.02)
    assert max(error_of(wavelet, true) for wavelet in result.wavelets) < 0.04
    assert result.absolute and result.warnings == ()


def test_noise_adds_no_stretch_no_bias_of_scale_and_no_gradient(line, tied):
    scales, spreads = [], []
    for seed in range(6):
        profiles, wells, _, true = line(seed, noise=1.0)
        result = tied(profiles, wells)
        assert result.ties["W1"].largest_velocity_change == 0
        assert result.signal_to_noise == pytest.approx([1, 1, 1], rel=0.25)
        sizes = [np.linalg.norm(wavelet.values) / np.linalg.norm(true.values) for wavelet in result.wavelets]
        scales.append(np.mean(sizes))
        spreads.append(np.std(sizes))
    assert np.mean(scales) == pytest.approx(1, abs=0.03)
    assert np.mean(spreads) < 0.01


def test_a_real_difference_between_profiles_is_kept(line, tied):
    profiles, wells, _, true = line(noise=0.3, gains=(1.0, 1.5, 0.6))
    sizes = [peak_amplitude(wavelet) / peak_amplitude(true) for wavelet in tied(profiles, wells).wavelets]
    assert sizes == pytest.approx([1.0, 1.5, 0.6], rel=0.08)


def test_a_far_profile_of_lower_frequency_gets_a_wavelet_of_its_own(line, tied):
    (near, wells, _, _), (far, _, _, true) = (line(wavelet=ricker(f, 0.004, 30), noise=0.3) for f in (30, 24))
    wavelets = tied(replace(near, profiles=(*near.profiles[:2], far.profiles[2])), wells).wavelets
    assert band_of(wavelets[2]).centre == pytest.approx(band_of(true).centre, abs=1.2)
    assert band_of(wavelets[0]).centre > band_of(wavelets[2]).centre + 4


def test_a_drifting_well_is_stretched_back_within_bounds(line, tied):
    profiles, wells, true, _ = line(error=lambda times: 0.01 + 0.008 * np.sin(6 * times))
    tie, rigid = (tied(profiles, wells, allow_stretch=allowed).ties["W1"] for allowed in (True, False))
    assert time_error(tie.well.pp_time, true[0]) < 0.0015 < 0.004 < time_error(rigid.well.pp_time, true[0])
    assert tie.blind_correlation > rigid.blind_correlation + 0.1
    profiles, wells, _, _ = line(error=lambda times: 0.018 * np.sin(8 * times))
    assert tied(profiles, wells).ties["W1"].largest_velocity_change <= 0.1


def test_time_reversed_logs_are_near_chance_and_warned_of(line, tied):
    blind = []
    for seed in range(6):
        profiles, (well,), _, _ = line(seed)
        logs = {name: getattr(well, name)[::-1] for name in ("p_velocity", "s_velocity", "density")}
        result = tied(profiles, [replace(well, **logs)])
        assert "the tie is" in result.warnings[0]
        blind.append(result.ties["W1"].blind_correlation)
    assert np.median(blind) < 0.25


def test_wells_share_a_wavelet_in_ps_time_and_leave_pp_time_alone(line, tied):
    profiles, wells, true, wavelet = line(wells=2, mode=Mode.PS, error=lambda times: 0.07)
    result = tied(profiles, wells)
    assert error_of(result.wavelets[1], wavelet) < 0.15
    for found, given, truth in zip(result.wells, wells, true, strict=True):
        assert time_error(found.ps_time, truth) < 0.001
        assert found.pp_time is given.pp_time


def test_a_misplaced_well_does_not_spoil_the_wavelet(line, tied):
    profiles, wells, _, true = line(wells=2)
    result = tied(profiles, [wells[0], replace(wells[1], position=3)])
    assert error_of(result.wavelets[0], true) < 0.15
    assert all("W2" in text for text in result.warnings) and result.warnings


@pytest.mark.parametrize("method", WaveletMethod)
def test_every_method_ties_a_wavelet_that_suits_it(line, tied, method):
    shape = ricker(28, 0.004, 30) if method is WaveletMethod.RICKER else ormsby((4, 10, 55, 75), 0.004, 30)
    profiles, wells, _, true = line(wavelet=scaled(rotated(shape, 0.4), -80), noise=0.2)
    imported = WaveletChoice.imported(resampled(scaled(true, -3), 0.001))
    result = tied(profiles, wells, imported if method is WaveletMethod.IMPORTED else WaveletChoice(method))
    statistical = method in (WaveletMethod.KURTOSIS, WaveletMethod.CUMULANT)
    assert result.ties["W1"].blind_correlation > (0.7 if statistical else 0.9)
    assert statistical or error_of(result.common, true) < 0.35


def test_one_profile_can_have_a_method_of_its_own(line, tied):
    profiles, wells, _, true = line()
    own = WaveletChoice(WaveletMethod.RICKER, frequency=28.0, phase=np.radians(40), length=0.4)
    wavelets = tied(profiles, wells, own={2: own}).wavelets
    assert [wavelet.name.startswith("Ricker") for wavelet in wavelets] == [False, False, True]
    assert error_of(wavelets[2], true) < 0.06
    with pytest.raises(InputError, match="Nyquist"):
        tied(profiles, wells, replace(own, frequency=200.0))


def test_without_a_well_the_wavelets_are_statistical_and_say_so(line, tied):
    profiles, wells, _, true = line(wavelet=scaled(ricker(28, 0.004, 30), 1000))
    result = tied(profiles, [replace(wells[0], pp_time=wells[0].pp_time + 3)])
    assert not result.absolute and not result.ties and len(result.wells) == 1
    assert "not tied" in result.warnings[0] and "typical" in result.warnings[1]
    assert 0.4 < peak_amplitude(result.common) / 1000 < 2.5
    assert error_of(scaled(result.common, 1000 / peak_amplitude(result.common)), true) < 0.3


def test_muted_samples_have_no_say_and_dead_seismic_is_refused(line, tied):
    profiles, wells, _, true = line()
    weight = np.ones(profiles.stack.values.shape)
    weight[:, :90] = weight[10] = 0
    result = tied(with_values(profiles, lambda values: np.where(weight > 0, values, 1e9), weight), wells)
    assert result.ties["W1"].window[0] >= profiles.axis.values[90]
    assert error_of(result.wavelets[0], true) < 0.2
    with pytest.raises(Unavailable, match="The PP seismic has no live samples"):
        tied(with_values(profiles, np.zeros_like), wells)


def test_a_profile_that_is_wholly_muted_takes_the_common_wavelet(line, tied):
    profiles, wells, _, _ = line()
    dead = with_values(profiles, np.zeros_like, np.zeros(profiles.stack.values.shape)).profiles[2]
    result = tied(replace(profiles, profiles=(*profiles.profiles[:2], dead)), wells)
    np.testing.assert_allclose(result.wavelets[2].values, result.common.values)
    assert np.isnan(result.misfits[2]) and result.ties["W1"].correlation > 0.95


def test_an_estimated_vs_is_warned_of(line, tied):
    profiles, (well,), _, _ = line()
    assert "Vs is estimated" in tied(profiles, [replace(well, estimated=frozenset({Role.VS}))]).warnings[0]


def test_averaging_follows_dip_and_curvature_and_measures_its_noise(line):
    (clean, (well,), _, _), (noisy, *_) = (line(dip=0.004, noise=noise) for noise in (0, 0.5))
    delays = np.exp(-2j * np.pi * np.fft.rfftfreq(300, 0.004) * 5e-4 * (np.arange(21)[:, None] - 10) ** 2)
    crest = with_values(clean, lambda values: np.fft.irfft(np.fft.rfft(values) * delays))
    true, inner = clean.stack.values[10, 20:-20], slice(20, -20)
    assert np.std(traces_along(crest, well).stack[inner] - true) < 0.04 * true.std()
    traces = traces_along(noisy, well)
    left = np.std(traces.stack[inner] - true)
    assert left < 0.6 * np.std(noisy.stack.values[10, inner] - true)
    assert np.sqrt(traces.noise.mean()) == pytest.approx(left, rel=0.3)
