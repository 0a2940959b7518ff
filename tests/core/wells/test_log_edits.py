import numpy as np
import pytest

from raylith.core.data import Anchor, Curve, Role, Well, WellLogs
from raylith.core.errors import InputError
from raylith.core.physics.rock_relations import gardner_density, mudrock_s_velocity
from raylith.core.wells.editing import (
    Averaging,
    Estimator,
    LogEdits,
    Rejection,
    backus_average,
    despike,
    fill_gaps,
)
from raylith.core.wells.preparation import prepare_wells

DEPTH = np.arange(1000.0, 1400.0, 0.25)
VP = 3000 * np.exp(0.1 * np.sin(DEPTH / 9))


def well(name="W", **logs):
    curves = tuple(Curve(role, values, role=Role(role)) for role, values in logs.items())
    return Well(name, WellLogs(DEPTH, curves), anchor=Anchor(1000.0, 1.0), position=0)


def test_relations_agree_with_their_published_forms():
    assert 1.16 * mudrock_s_velocity(3000.0) + 1360 == pytest.approx(3000)
    assert gardner_density(3048.0) == pytest.approx(1000 * 0.23 * 10_000**0.25, rel=0.002)
    assert mudrock_s_velocity(1300.0) > 0


def test_despiking_takes_spikes_and_leaves_beds_and_gaps():
    clean = np.where((DEPTH > 1100) & (DEPTH < 1104), 4500.0, 3000.0)
    clean[900:910] = np.nan
    spiky = clean.copy()
    spiky[[50, 700, 701]] = 6000, 1500, 1600
    np.testing.assert_allclose(despike(DEPTH, spiky, 3.0, 4.0), clean)


def test_only_short_inner_gaps_are_interpolated():
    values = DEPTH.copy()
    values[:3] = values[100:105] = values[200:300] = np.nan
    filled = fill_gaps(DEPTH, values, 3.0)
    np.testing.assert_allclose(filled[100:105], DEPTH[100:105])
    assert np.isnan(filled).sum() == 103


@pytest.mark.parametrize("blocked", [False, True])
def test_backus_average_of_thin_layers_is_the_harmonic_mean_of_their_moduli(blocked):
    logs = np.where(np.arange(DEPTH.size) % 2, [[2000], [900], [2100.0]], [[4000], [2300], [2500.0]])
    modulus = 2 / (1 / (2100 * 2000**2) + 1 / (2500 * 4000**2))
    averaged = backus_average(DEPTH, logs, 10.0, blocked)
    np.testing.assert_allclose(averaged[0], np.sqrt(modulus / 2300), rtol=1e-6)
    np.testing.assert_allclose(averaged[2], 2300)


def test_blocking_makes_steps_and_does_not_move_the_well():
    plain, blocked = (
        prepare_wells([well(vp=VP)], edits).wells[0].well
        for edits in ([], [LogEdits("W", averaging=Averaging.BLOCK, averaging_length=20.0)])
    )
    assert len(np.unique(blocked.p_velocity)) == 20
    np.testing.assert_array_equal(blocked.pp_time, plain.pp_time)


def test_missing_logs_come_from_the_other_wells_or_the_relations_and_are_marked():
    wells = [well("A", vp=VP), well("B", vp=VP, vs=VP / 1.7)]
    result = prepare_wells(wells).wells[0]
    np.testing.assert_allclose(result.well.s_velocity, VP / 1.7, rtol=0.015)
    np.testing.assert_allclose(result.well.density, gardner_density(VP))
    assert result.well.estimated == {Role.VS, Role.DENSITY}
    assert "regression in the other wells" in result.warnings[0]
    mudrock = prepare_wells(wells, [LogEdits("A", s_velocity_estimator=Estimator.EMPIRICAL)]).wells[0]
    np.testing.assert_allclose(mudrock.well.s_velocity, mudrock_s_velocity(VP))


def test_an_estimate_joins_the_log_without_a_false_reflector():
    edits = LogEdits("W", (Rejection(Role.DENSITY, 1000, 1100),), density_estimator=Estimator.EMPIRICAL)
    result = prepare_wells([well(vp=VP, density=1.1 * gardner_density(VP))], [edits]).wells[0]
    assert np.abs(np.diff(np.log(result.well.density))).max() < 0.003
    assert result.filled[Role.DENSITY].sum() == 401
    assert Role.DENSITY not in result.well.estimated


def test_rows_with_vp_below_vs_lose_the_curve_that_jumps():
    p_velocity, s_velocity = VP.copy(), VP / 2
    p_velocity[100], s_velocity[500] = 900, 5000
    result = prepare_wells([well(vp=p_velocity, vs=s_velocity)]).wells[0]
    np.testing.assert_allclose(result.well.p_velocity, VP, rtol=1e-4)
    np.testing.assert_allclose(result.well.s_velocity, VP / 2, rtol=1e-4)
    assert "2 samples" in result.warnings[0]


def test_a_well_without_a_sonic_is_left_out_and_the_others_stay():
    result = prepare_wells([well("A", density=VP), well("B", vp=VP)])
    assert [item.well.name for item in result.wells] == ["B"]
    assert result.warnings[0].startswith("Well A is left out")


@pytest.mark.parametrize(
    "fields", [{"averaging_length": 0}, {"longest_gap": np.nan}, {"rejections": (Rejection(Role.VP, 5, 1),)}]
)
def test_impossible_edits_are_refused(fields):
    with pytest.raises(InputError):
        LogEdits("W", **fields)
