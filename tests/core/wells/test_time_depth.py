import numpy as np
import pytest

from raylith.core.data import Anchor, Checkshots, Curve, DepthKind, Deviation, Domain, Role, Well, WellLogs
from raylith.core.wells.editing import LogEdits
from raylith.core.wells.path import well_path
from raylith.core.wells.preparation import prepare_wells

DEPTH = np.arange(1000.0, 3000.0, 0.5)


def gradient_time(depth):
    return 2 / 0.7 * np.log1p(0.7 * depth / 1500)


def prepared(sonic_error=1.0, edits=(), **facts):
    logs = WellLogs(DEPTH, (Curve("VP", sonic_error * (1500 + 0.7 * DEPTH), role=Role.VP),))
    return prepare_wells([Well("W", logs, position=3, **facts)], edits).wells[0]


def test_path_follows_a_circle_between_sparse_stations():
    radius, stations = 800.0, np.array([0.0, 500.0, 1200.0])
    along = np.linspace(0, 1200, 25)
    path = well_path(Deviation(stations, stations / radius, np.full(3, np.pi / 2)), along)
    circle = radius * np.column_stack([1 - np.cos(along / radius), 0 * along, np.sin(along / radius)])
    np.testing.assert_allclose(path, circle, atol=1e-6)


def test_path_runs_straight_on_below_the_last_station():
    deviation = Deviation(np.array([0.0, 100.0]), np.radians([60.0, 60.0]), np.zeros(2))
    np.testing.assert_allclose(well_path(deviation, np.array([1000.0]))[0], [0, 866.025, 500], atol=1e-2)


def test_an_anchor_gives_the_analytic_times_and_the_gradient_above():
    well = prepared(anchor=Anchor(1000.0, gradient_time(1000.0))).well
    np.testing.assert_allclose(well.pp_time, gradient_time(DEPTH), atol=1e-6)
    model = well.overburden
    np.testing.assert_allclose(model.vertical_time(Domain.PP_TIME), gradient_time(model.depth), atol=1e-4)
    assert len(model.p_velocity) <= 300
    assert np.all((model.s_velocity > 0) & (model.s_velocity < model.p_velocity))


def test_an_anchor_above_the_logs_is_bridged_with_a_warning():
    result = prepared(anchor=Anchor(700.0, gradient_time(700.0)))
    np.testing.assert_allclose(result.well.pp_time, gradient_time(DEPTH), atol=0.005)
    assert any("300 m from the sonic" in text for text in result.warnings)


def test_checkshots_remove_sonic_drift_without_passing_on_their_picking_errors():
    shots = np.arange(100.0, 3000.0, 25.0)
    times = gradient_time(shots) + np.random.default_rng(0).normal(0, 0.001, shots.size)
    result = prepared(sonic_error=1.03, checkshots=Checkshots(shots, times))
    assert np.std(result.well.pp_time - gradient_time(DEPTH)) < 0.0004
    assert result.drift.applied[-1] == pytest.approx(0.03 / 1.03 * np.ptp(gradient_time(DEPTH)), abs=0.002)
    assert np.std(result.drift.residual) == pytest.approx(0.001, rel=0.25)
    close = prepared(1.03, [LogEdits("W", drift_length=10.0)], checkshots=Checkshots(shots, times))
    assert np.std(close.drift.residual) < 0.0003


@pytest.mark.parametrize("kind", DepthKind)
def test_every_kind_of_checkshot_depth_meets_a_deviated_well_on_a_rig(kind):
    below_sea = np.arange(100.0, 2700.0, 100.0)
    depths = {DepthKind.TVDSS: below_sea, DepthKind.TVD: below_sea + 30, DepthKind.MD: (below_sea + 30) / 0.8}
    depths[DepthKind.TVDSD] = below_sea
    deviation = Deviation(np.array([0.0, 4000.0]), np.full(2, np.arccos(0.8)), np.zeros(2))
    shots = Checkshots(depths[kind], gradient_time(below_sea), kind)
    well = prepared(checkshots=shots, deviation=deviation, datum=30.0).well
    np.testing.assert_allclose(well.depth, 0.8 * DEPTH - 30, atol=1e-3)
    shot = (well.depth >= 800) & (well.depth <= 2300)
    np.testing.assert_allclose(well.pp_time[shot], gradient_time(well.depth[shot]), atol=0.0005)


def test_a_well_with_no_known_time_is_kept_off_the_seismic():
    result = prepared()
    assert result.well.position is None
    assert np.all(np.diff(result.well.pp_time) > 0)
    assert any("nominal" in text for text in result.warnings)


def test_one_way_times_and_an_impossible_anchor_are_warned_of():
    shots = np.arange(100.0, 3000.0, 100.0)
    assert (
        "times the sonic's" in prepared(checkshots=Checkshots(shots, gradient_time(shots) / 2)).warnings[-1]
    )
    result = prepared(anchor=Anchor(1000.0, 0.0))
    assert "implausible" in result.warnings[-1]
    assert np.isfinite(result.well.overburden.p_velocity).all()
