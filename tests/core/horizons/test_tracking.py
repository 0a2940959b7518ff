from dataclasses import replace

import numpy as np
import pytest

from raylith.core.data import Domain
from raylith.core.data.survey import SeismicSource
from raylith.core.horizons.snapping import Event
from raylith.core.horizons.tracking import track
from raylith.core.io.segy import open_line
from raylith.core.project_files.demo import demo_recipe
from raylith.core.synthetic import generate

TIMES = 1.3 + 0.03 * np.sin(np.arange(80) / 12)
NONE = np.full(80, np.nan)


@pytest.mark.parametrize(("event", "delay"), [(Event.PEAK, 0), (Event.RISING_ZERO, -0.01), (Event.NONE, 0)])
def test_a_fold_is_followed_both_ways(cosine, horizon, event, delay):
    tracked = track(cosine(TIMES), horizon(NONE), [(40, TIMES[40] + delay)], event)
    np.testing.assert_allclose(tracked.times, TIMES + delay, atol=5e-4)
    assert tracked.confidence.min() > 0.99


def test_tracking_stops_at_a_fault_weak_signal_and_existing_picks(cosine, horizon):
    section = cosine(TIMES + 0.017 * (np.arange(80) > 60))
    section.values[:10] *= 0.1
    seed = [(40, TIMES[40])]
    assert np.flatnonzero(track(section, horizon(NONE), seed, Event.PEAK).confidence).tolist() == [
        *range(10, 61)
    ]
    tracked = track(section, horizon(np.where(np.arange(80) == 50, 1.1, np.nan)), seed, Event.PEAK)
    assert tracked.times[50] == 1.1 and np.isnan(tracked.times[51:]).all()


def test_dead_traces_are_stepped_over_and_left_unpicked(cosine, horizon):
    section = cosine(TIMES)
    weight = np.ones(section.values.shape)
    weight[20:23] = 0
    tracked = track(replace(section, weight=weight), horizon(NONE), [(40, TIMES[40])], Event.PEAK)
    assert np.flatnonzero(np.isnan(tracked.times)).tolist() == [20, 21, 22]


def test_an_event_that_leaves_the_section_ends_there(cosine, horizon):
    times = 1.1 - 0.003 * np.arange(80)
    tracked = track(cosine(times), horizon(NONE), [(0, 1.1), (99, 1.1), (5, 7.0)], Event.PEAK).times
    assert 25 < np.isfinite(tracked).sum() <= 34
    assert np.nanmax(np.abs(tracked - times)) < 1e-3


def test_the_demo_is_tracked_within_half_a_sample(stack):
    line = generate(demo_recipe())
    sections = {Domain.PP_TIME: stack(line.pp), Domain.PS_TIME: stack(line.ps)}
    for true in line.truth.horizons:
        section, empty = sections[true.domain], replace(true, times=true.times * np.nan)
        event = Event.PEAK if section.values[80, section.axis.nearest(true.times[80])] > 0 else Event.TROUGH
        seeds = [(position, true.times[position]) for position in (80, 170)]
        assert np.isnan(track(section, empty, seeds[:1], event).times[135:]).all()
        miss = track(section, empty, seeds, event).times - true.times
        assert np.isfinite(miss).mean() > 0.9
        assert np.sqrt(np.nanmean(miss**2)) < section.axis.step / 2


def test_one_seed_reaches_the_penobscot_fault_without_a_cycle_skip(field_data, stack, horizon):
    """Left of the fault this trough is the strongest sample of its window, which gives the answer."""
    section = stack(
        open_line(SeismicSource(field_data / "penobscot" / "penobscot_xl1155.sgy", trace_byte=189))
    )
    tracked = track(section, horizon(np.full(601, np.nan)), [(150, 1.108)], Event.TROUGH).times
    near = section.axis.between(1.09, 1.2)
    strongest = section.axis.values[near][section.values[:, near].argmin(axis=1)]
    np.testing.assert_allclose(tracked[50:350], strongest[50:350], atol=section.axis.step)
    assert np.isnan(tracked[370:]).all()


def test_a_seed_right_of_the_penobscot_fault_does_not_run_through_it(field_data, stack, horizon):
    """The fault crosses this trough near trace 378, where it merges into an unrelated one."""
    section = stack(
        open_line(SeismicSource(field_data / "penobscot" / "penobscot_xl1155.sgy", trace_byte=189))
    )
    tracked = track(section, horizon(np.full(601, np.nan)), [(480, 1.124)], Event.TROUGH).times
    assert np.isfinite(tracked[405:570]).all()
    assert np.isnan(tracked[:378]).all()
