"""Windows, wavelets that change with time, and profiles that differ, on convolutional lines."""

from dataclasses import replace

import numpy as np
import pytest

from raylith.core.conditioning.stack_alignment import aligned_stacks, measure_stacks
from raylith.core.data import MemoryLine, SeismicKind
from raylith.core.signals.mistie import Mistie

LOGS = ("p_velocity", "s_velocity", "density")


def changed(profiles, change, only=None):
    def section(old):
        return replace(old, values=change(old.values))

    items = [
        replace(p, section=section(p.section)) if only in (None, k) else p
        for k, p in enumerate(profiles.profiles)
    ]
    stack = replace(profiles.stack, values=np.mean([item.section.values for item in items], axis=0))
    return replace(profiles, profiles=tuple(items), stack=stack)


def moved(values, shift, phase):
    turn = np.exp(1j * (np.radians(phase) - 2 * np.pi * np.fft.rfftfreq(1024, 0.004) * shift))
    return np.fft.irfft(np.fft.rfft(values, 1024) * turn)[..., : values.shape[-1]]


def with_other_rock(well, other, first, last):
    where = (well.pp_time > first) & (well.pp_time < last)
    return replace(well, **{log: np.where(where, getattr(other, log), getattr(well, log)) for log in LOGS})


def wavelet_error(found, true):
    half = min(found.half_length, true.half_length)
    first, second = (w.values[w.half_length - half : w.half_length + half + 1] for w in (found, true))
    return np.linalg.norm(first - second) / np.linalg.norm(true.values)


def test_the_window_leaves_out_logs_that_do_not_tie(line, tied):
    profiles, (well,), _, true = line(error=lambda times: 0.012)
    result = tied(profiles, [with_other_rock(well, line(9)[1][0], 0, 2.0)])
    tie, times = result.ties["W1"], profiles.axis.values
    assert tie.span == pytest.approx(profiles.window, abs=0.005)
    assert tie.window == pytest.approx((2.01, 2.45), abs=0.04)
    assert tie.shift == pytest.approx(0.012, abs=0.001) and wavelet_error(result.common, true) < 0.2
    # One fold's window takes in a bad block that it could not see, and the blind score pays for that.
    assert tie.correlation > 0.98 and tie.blind_correlation > 0.8 and result.warnings == ()
    good, bad = (times > 2.1) & (times < 2.4), (times > 1.6) & (times < 1.9)
    assert tie.running_correlation[good].min() > 0.9 > 0.4 > tie.running_correlation[bad].mean()
    assert tie.well.weight_on(tie.axis)[good].min() > 0.9 > 0.2 > tie.well.weight_on(tie.axis)[bad].mean()


def test_a_bad_stretch_inside_the_window_hardly_changes_the_wavelet(line, tied):
    profiles, (well,), _, true = line(noise=0.2)
    spoilt = np.where((well.pp_time > 1.98) & (well.pp_time < 2.0), 0.8, 1) * well.density
    assert wavelet_error(tied(profiles, [replace(well, density=spoilt)]).common, true) < 0.1


def test_choosing_a_window_does_not_flatter_an_unrelated_log(line, tied):
    ties = [tied(line(seed)[0], line(seed + 50)[1]).ties["W1"] for seed in range(6)]
    assert abs(np.mean([tie.blind_correlation for tie in ties])) < 0.15
    assert all("no better than chance" in tie.warnings[0] for tie in ties)


def test_a_wavelet_that_attenuates_is_followed_and_a_steady_one_is_left(line, tied):
    profiles, wells, _, _ = line(noise=0.2)
    profiles, times = replace(profiles, window=(1.45, 2.55)), profiles.axis.values
    assert tied(profiles, wells).variation is None
    # Each sample's own constant-Q response, with the loss at 30 Hz made good as gain recovery would.
    frequencies = np.fft.rfftfreq(1024, 0.004)
    loss = np.exp(-np.pi * np.outer(times - 2.0, np.minimum(frequencies, 70) - 30) / 40)
    spikes = np.exp(-2j * np.pi * np.outer(times - times[0], frequencies))
    absorbed = changed(profiles, lambda values: values @ np.fft.irfft(spikes * loss)[:, : len(times)])
    result, steady = tied(absorbed, wells), tied(absorbed, wells, variation_of=lambda *_: None)
    misfit, steady_misfit = (1 - each.ties["W1"].blind_correlation ** 2 for each in (result, steady))
    assert misfit < steady_misfit / 2
    assert np.all(np.diff(result.variation.centre_frequencies) < 0)
    inside, restored = profiles.axis.between(1.5, 2.5), result.variation.removed_from(absorbed)
    before, after = (
        np.corrcoef(each.stack.values[10, inside], profiles.stack.values[10, inside])[0, 1]
        for each in (absorbed, restored)
    )
    assert 1 - after < (1 - before) / 5


@pytest.mark.parametrize(("shift", "phase"), [(0.0, 180), (0.008, 0), (-0.004, 50)])
def test_a_profile_that_differs_gets_a_wavelet_that_does_and_is_named(line, tied, shift, phase):
    profiles, wells, _, _ = line(noise=0.3)
    result = tied(changed(profiles, lambda values: moved(values, shift, phase), only=2), wells)
    near, _, far = result.departures
    assert far.shift - near.shift == pytest.approx(shift, abs=0.0015)
    assert abs(np.angle(np.exp(1j * (far.rotation - near.rotation - np.radians(phase))), deg=True)) < 15
    assert min(result.ties["W1"].profile_correlations) > 0.95
    assert any(f"has {far} against the stack" in text for text in result.warnings)


@pytest.mark.parametrize(("stack", "shift", "phase"), [(2, 0.0, 180), (0, 0.012, 0), (1, -0.006, -130)])
def test_angle_stacks_are_matched_before_they_are_mixed(line, stack, shift, phase):
    profiles, wells, _, _ = line(noise=0.3)
    values, angles = np.stack([p.section.values for p in profiles.profiles], axis=1), np.radians([10, 21, 33])

    def stacks():
        return MemoryLine(values.copy(), angles, profiles.axis, profiles.geometry, SeismicKind.ANGLE_STACK)

    sound = stacks()
    assert aligned_stacks(sound, measure_stacks(sound, wells)) is sound
    values[:, stack] = moved(values[:, stack], shift, phase)
    misties = measure_stacks(stacks(), wells)
    assert [each == Mistie() for each in misties.values()] == [index != stack for index in range(3)]
    found, true = (
        each.read(np.arange(5), slice(20, -20)).values for each in (aligned_stacks(stacks(), misties), sound)
    )
    assert np.std(found - true) < 0.05 * true.std()
