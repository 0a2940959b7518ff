import json
from dataclasses import replace

import numpy as np
import pytest

from raylith.core.data import Mode
from raylith.core.errors import InputError
from raylith.core.graph.cache import Cache
from raylith.core.graph.evaluation import Evaluation
from raylith.core.graph.stage import Stage
from raylith.core.methods.ties.settings import Pin, PsTieSettings, TieEdit, TieSettings
from raylith.core.methods.ties.stages import tie_stages
from raylith.core.methods.velocities.stages import VELOCITY
from raylith.core.project.project import Project

HELD = TieSettings().holding_wavelets()


class Bench:
    """The tie stages on a modelled line whose well is 10 ms early."""

    def __init__(self, profiles, wells, mode=Mode.PP):
        sources = Stage("profiles", "", lambda _: profiles), Stage("wells", "", lambda _: tuple(wells))
        self.stages, self.cache = tie_stages(mode, *sources, VELOCITY), Cache()
        self.automatic = self.run(TieSettings())

    def run(self, settings, stage=None):
        evaluation = Evaluation(Project().with_settings(settings), self.cache)
        result = evaluation.get(stage or self.stages.ties)
        self.ran = evaluation.ran
        return result

    def tie(self, **fields):
        return self.run(HELD.edited("W1", **fields)).ties["W1"]


@pytest.fixture(scope="module")
def bench(line):
    return Bench(*line(error=lambda times: 0.01)[:2])


def test_a_drag_reruns_only_the_last_stage_and_follows_the_cross_correlation(bench):
    before = bench.automatic.ties["W1"]
    after = bench.tie(shift=before.shift + 0.008)
    assert bench.ran == ["pp_calibration", "pp_ties"]
    np.testing.assert_allclose(after.well.pp_time, before.well.pp_time + 0.008)
    curve = before.cross_correlation
    assert after.correlation == pytest.approx(np.interp(0.008, curve.lags, curve.values), abs=0.01)
    assert after.cross_correlation.lags[after.cross_correlation.values.argmax()] == pytest.approx(-0.008)
    assert after.by_hand and not before.by_hand


def test_wavelets_that_are_not_held_follow_the_edit_without_a_new_search(bench):
    tie = bench.run(TieSettings().edited("W1", shift=0.014)).ties["W1"]
    assert bench.ran == ["pp_wavelets", "pp_calibration", "pp_ties"]
    assert tie.correlation > 0.97 > bench.tie(shift=0.014).correlation


def test_pins_hold_their_events_and_report_the_velocity_change(bench):
    start = bench.automatic.ties["W1"]
    upper, lower = start.pin_at(1.8), start.pin_at(2.0)
    tie = bench.tie(pins=(upper, replace(lower, time=2.05)))
    assert np.interp(lower.measured_depth, tie.well.measured_depth, tie.well.pp_time) == pytest.approx(
        2.05, abs=1e-4
    )
    assert tie.correction.velocity_changes == pytest.approx([-0.2])
    assert any("-20% between 1800 and 2050 ms" in text for text in tie.warnings)
    assert bench.tie(pins=(upper, lower)).correlation == pytest.approx(start.correlation)


def test_an_automatic_stretch_can_be_shifted_dropped_or_turned_into_pins(line):
    bench = Bench(*line(error=lambda times: 0.008 * np.sin(6 * times))[:2])
    start = bench.automatic.ties["W1"]
    np.testing.assert_allclose(bench.tie(shift=start.shift + 0.004).well.pp_time, start.well.pp_time + 0.004)
    assert bench.tie(keep_stretch=False).largest_velocity_change == 0 < start.largest_velocity_change
    np.testing.assert_allclose(bench.tie(pins=start.as_pins()).well.pp_time, start.well.pp_time, atol=0.001)


def test_phase_and_polarity_turn_the_wavelets(bench):
    start = bench.automatic.ties["W1"]
    flipped = bench.run(TieSettings().edited("W1", polarity=-1))
    assert bench.ran == ["pp_calibration", "pp_ties"]
    assert flipped.ties["W1"].correlation == pytest.approx(-start.correlation)
    np.testing.assert_allclose(flipped.wavelets[0].values, -bench.automatic.wavelets[0].values, atol=1e-6)
    turned = bench.tie(phase=start.phase + np.pi / 3)
    assert turned.correlation == pytest.approx(start.correlation / 2, abs=0.03)
    assert np.degrees(turned.residual_phase) == pytest.approx(-60, abs=3)


def test_window_and_trace_can_be_moved_and_tied_again(bench):
    moved = HELD.edited("W1", window=(1.7, 2.2), trace=118)
    tie = bench.run(moved).ties["W1"]
    assert (tie.window, tie.well.position) == (pytest.approx((1.7, 2.2)), 17)
    again = bench.run(moved.searched_again("W1")).ties["W1"]
    assert again.shift == pytest.approx(0.017, abs=0.001)
    assert again.correlation > 0.97 > tie.correlation


def test_the_neighbour_search_follows_the_dip(bench):
    scan = bench.run(TieSettings(), bench.stages.neighbours)["W1"]
    np.testing.assert_allclose(
        scan.lags[scan.correlations.argmax(axis=1)], 0.001 * (scan.numbers - 111), atol=0.0011
    )
    assert scan.best[2] == scan.correlations.max()


def test_edits_that_cannot_apply_are_named(bench):
    assert "not used" in bench.tie(window=(5.0, 6.0)).warnings[0]
    assert "no CDP 9" in bench.tie(trace=9).warnings[0]
    assert "beyond the logs" in bench.tie(pins=(Pin(10.0, 0.1),)).warnings[0]
    assert not bench.run(TieSettings().edited("W1", use_for_wavelets=False)).absolute


@pytest.mark.parametrize(
    "fields",
    [
        {"pins": (Pin(2000, 2.0), Pin(2100, 1.9))},
        {"pins": (Pin(2000, 2.0),), "shift": 0.0},
        {"polarity": 0},
        {"window": (2.0, 1.0)},
        {"shift": np.nan},
    ],
)
def test_impossible_edits_are_refused(fields):
    with pytest.raises(InputError, match="W1"):
        TieEdit("W1", **fields)


def test_the_search_can_be_limited_and_says_when_it_meets_the_limit(bench):
    result = bench.run(TieSettings(largest_shift=0.004))
    assert result.ties["W1"].shift == pytest.approx(0.004)
    assert any("limit" in text for text in result.warnings)
    assert bench.run(TieSettings(largest_shift=0.0)).ties["W1"].shift == 0


def test_ps_has_its_own_settings_and_figures(line):
    bench = Bench(*line(mode=Mode.PS)[:2], Mode.PS)
    assert bench.run(TieSettings().edited("W1", shift=0.02)) is bench.automatic
    figures = bench.stages.ties.publish(bench.run(PsTieSettings().edited("W1", shift=0.02))).figures
    assert json.loads(json.dumps(figures, allow_nan=False))["wells"]["W1"]["tie"]["ps"]["shift_ms"] == 20


def test_each_profile_has_its_statistical_checks(bench):
    checks = bench.run(TieSettings(), bench.stages.checks)
    assert [check.band.centre for check in checks] == pytest.approx([30] * 3, abs=4)
