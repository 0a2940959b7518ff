from dataclasses import replace

import numpy as np
import pytest

from raylith.core.data import Domain
from raylith.core.errors import DomainError
from raylith.core.horizons.picking import erase, interpolate, pick, smooth, snap, snap_picks
from raylith.core.horizons.snapping import Event

TIMES = 1.3013 + 0.0007 * np.arange(40)
NONE = np.full(40, np.nan)


@pytest.mark.parametrize(
    ("event", "delay"),
    [(Event.PEAK, 0), (Event.FALLING_ZERO, 0.01), (Event.TROUGH, 0.02), (Event.RISING_ZERO, -0.01)],
)
def test_snapping_finds_events_between_samples(cosine, event, delay):
    section = cosine(TIMES)
    found = [snap(section, position, time + delay + 0.013, event) for position, time in enumerate(TIMES)]
    np.testing.assert_allclose(found, TIMES + delay, atol=1e-4)


def test_nothing_snaps_in_a_mute_or_off_the_section(cosine):
    section = cosine(TIMES)
    muted = replace(section, weight=np.tile(section.axis.values > 1.4, (40, 1)).astype(float))
    cases = [(muted, 0, 1.3), (section, 0, 9.0), (section, -1, 1.3), (section, 40, 1.3), (section, 0, np.nan)]
    assert np.isnan([snap(*case, Event.PEAK) for case in cases]).all()


def test_a_drag_picks_every_trace_under_it(cosine, horizon):
    picked = pick(cosine(TIMES), horizon(NONE), [(45, 1.33), (20, 1.32), (20, 1.31), (8, 1.3)], Event.PEAK)
    np.testing.assert_allclose(picked.times, np.where(np.arange(40) >= 8, TIMES, np.nan), atol=1e-4)
    assert picked.confidence.tolist() == [0] * 8 + [1] * 32


def test_a_click_without_snapping_stays_where_it_is(cosine, horizon):
    assert pick(cosine(TIMES), horizon(NONE), [(3, 1.2345)], Event.NONE).times[3] == pytest.approx(1.2345)


def test_rough_picks_snap_and_gaps_stay(cosine, horizon):
    snapped = snap_picks(cosine(TIMES), erase(horizon(TIMES + 0.006), slice(5)), Event.PEAK)
    np.testing.assert_allclose(snapped.times, erase(horizon(TIMES), slice(5)).times, atol=1e-4)


def test_a_ps_horizon_is_not_picked_on_pp(cosine, horizon):
    with pytest.raises(DomainError):
        pick(cosine(TIMES), horizon(NONE, Domain.PS_TIME), [(3, 1.3)], Event.PEAK)


def test_interpolation_fills_gaps_but_does_not_extrapolate(horizon):
    filled = interpolate(erase(erase(horizon(TIMES), slice(10, 20)), slice(35, None)))
    np.testing.assert_allclose(filled.times, np.where(np.arange(40) < 35, TIMES, np.nan))
    assert filled.confidence[[0, 15, 37]].tolist() == [1, 0.5, 0]


def test_smoothing_keeps_dip_faults_and_gaps(horizon):
    faulted = TIMES + 0.03 * (np.arange(40) > 24)
    faulted[8] = np.nan
    np.testing.assert_allclose(smooth(horizon(faulted)).times, faulted)
    rough = faulted + np.random.default_rng(0).normal(0, 0.001, 40)
    rough[16] += 0.02
    assert np.nanstd(smooth(horizon(rough)).times - faulted) < 0.5 * np.nanstd(rough - faulted)


@pytest.mark.parametrize("error", np.arange(-20, 21, 2) / 1000)
def test_a_stray_pick_on_a_dipping_event_is_never_taken_for_a_fault(horizon, error):
    true = 1.5 + 0.001 * np.arange(40)
    smoothed = smooth(horizon(true + error * (np.arange(40) == 16)))
    assert abs(smoothed.times[16] - true[16]) <= 0.3 * abs(error) + 1e-9
