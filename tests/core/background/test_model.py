from dataclasses import replace

import numpy as np
import pytest

from raylith.core.background.band import choose_cutoff
from raylith.core.background.dip import Dip
from raylith.core.background.model import build_background
from raylith.core.background.structure import Structure
from raylith.core.data import Axis, Geometry, Role, Section
from raylith.core.errors import Unavailable

AXIS = Axis(1.0, 0.004, 250)
TIMES = AXIS.values


def build(wells, delay=(0.0,), compaction=0.0):
    age = TIMES - np.array(delay)[:, None]
    dip = Dip(np.zeros(age.shape), np.ones(age.shape))
    return build_background(wells, Structure(age, AXIS), dip, Geometry.regular(len(age)), 8.0, compaction)


def departure(background):
    return np.log(background.model.p_velocity / 3000)


def wave(frequency):
    return lambda times: 0.1 * np.sin(2 * np.pi * frequency * times)


def test_one_trace_keeps_the_low_band_and_nothing_above_the_cutoff(well_with):
    background = build([well_with(lambda t: 0.2 * (t - 1.5) + wave(3)(t) + wave(9)(t) + wave(30)(t))])
    np.testing.assert_allclose(departure(background)[0], 0.2 * (TIMES - 1.5) + wave(3)(TIMES), atol=0.003)


def test_logs_move_with_the_beds_even_from_beyond_the_axis(well_with):
    delay = np.array([0.0, 0.05, -0.12])
    found = departure(build([well_with(wave(3))], delay))
    np.testing.assert_allclose(found, wave(3)(TIMES - delay[:, None]), atol=0.004)


@pytest.mark.parametrize("compaction", [0.0, 0.5, 1.0])
def test_compaction_is_the_share_of_the_trend_that_stays(well_with, compaction):
    found = departure(build([well_with(lambda t: 0.3 * t)], (0.0, 0.1), compaction))
    np.testing.assert_allclose(found[0] - found[1], 0.03 * (1 - compaction), atol=0.001)


def test_wells_are_honoured_and_blended_by_distance(well_with):
    found = departure(build([well_with(lambda t: 0.0, 0), well_with(lambda t: 0.1, 40)], np.zeros(41)))[:, 99]
    np.testing.assert_allclose(found[[0, 10, 20, 40]], [0, 0.01, 0.05, 0.1], atol=0.001)


def test_a_well_gives_way_where_it_has_no_logs(well_with):
    found = departure(
        build([well_with(lambda t: 0.0, 0), well_with(lambda t: 0.1, 9, last=1.3)], np.zeros(10))
    )
    assert found[7, 10] > 0.08
    assert abs(found[7, 200]) < 0.01


def test_a_short_log_is_continued_without_running_away(well_with):
    found = departure(build([well_with(lambda t: 2 * (t - 1.5), first=1.45, last=1.55)]))
    assert np.abs(found).max() < 0.15


def test_a_streak_at_the_end_of_a_log_is_not_continued(well_with):
    found = departure(build([well_with(lambda t: 0.4 * (t > 1.496), last=1.5)]))
    assert found[0, AXIS.nearest(1.9)] < 0.02


def test_covariance_is_that_of_the_detail_and_is_positive_definite(well_with):
    well = well_with(lambda t: wave(2)(t) + wave(25)(t))
    covariance = build([well]).covariance
    np.testing.assert_allclose(covariance, 0.005 * np.outer([1, 2, 0.25], [1, 2, 0.25]), rtol=0.03)
    assert np.linalg.eigvalsh(covariance).min() > 0
    assert build([replace(well, estimated=frozenset({Role.VS}))]).covariance[1, 1] > 1.2 * covariance[1, 1]


def test_no_well_on_the_line_says_what_to_do(well_with):
    with pytest.raises(Unavailable, match="needs a well"):
        build([well_with(wave(3), None)])


@pytest.mark.parametrize(("lowest", "expected"), [(0, 4), (6, 6), (20, 8)])
def test_the_cutoff_follows_the_band(lowest, expected):
    axis = Axis(0, 0.004, 1000)
    frequencies = np.fft.rfftfreq(axis.count, axis.step)
    white = np.fft.rfft(np.random.default_rng(0).normal(size=(60, axis.count)))
    values = np.fft.irfft(white * ((frequencies >= lowest) & (frequencies < 50)))
    assert choose_cutoff(Section(values, axis, Geometry.regular(60))) == pytest.approx(expected, abs=0.6)
