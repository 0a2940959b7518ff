import numpy as np
import pytest

from raylith.core.data import Domain, VelocityModel
from raylith.core.gathers import velocities

EARTH = VelocityModel(
    np.array([0.0, 400, 1000, 1700, 2600]),
    np.array([1800.0, 2400, 2200, 3300]),
    np.array([500.0, 1000, 1100, 1900]),
)


def moveout_velocities(upward):
    """From t² against x² of exactly traced rays at short offset, with no use of Dix's sums."""
    p, thickness = 2e-6, np.diff(EARTH.depth)
    legs = [(velocity, np.sqrt(1 - (p * velocity) ** 2)) for velocity in (EARTH.p_velocity, upward)]
    offset = sum(np.cumsum(thickness * p * velocity / cosine) for velocity, cosine in legs)
    time = sum(np.cumsum(thickness / (velocity * cosine)) for velocity, cosine in legs)
    vertical = sum(np.cumsum(thickness / velocity) for velocity, _ in legs)
    return vertical, offset / np.sqrt(time**2 - vertical**2)


def test_dix_recovers_the_layers_from_their_moveout():
    found = velocities.dix_intervals(*moveout_velocities(EARTH.p_velocity))
    assert found.values == pytest.approx(EARTH.p_velocity, rel=1e-4)
    assert found.doubtful == 0


def test_ps_moveout_gives_each_layers_ratio_and_pp_time():
    p_velocity = velocities.dix_intervals(*moveout_velocities(EARTH.p_velocity))
    found = velocities.velocity_ratios(*moveout_velocities(EARTH.s_velocity), p_velocity)
    assert found.values == pytest.approx(EARTH.p_velocity / EARTH.s_velocity, rel=0.01)
    assert found.bases == pytest.approx(EARTH.vertical_time(Domain.PP_TIME)[1:], abs=0.003)


def test_one_layer_obeys_tessmer_and_behles_relation():
    p_velocity = velocities.Intervals(np.array([3.0]), np.array([3000.0]))
    found = velocities.velocity_ratios(np.array([2.0]), np.array([2000.0]), p_velocity)
    assert 3000 / found.values == pytest.approx([2000**2 / 3000], rel=1e-3)


@pytest.mark.parametrize(
    ("domain", "upward"), [(Domain.PP_TIME, EARTH.p_velocity), (Domain.PS_TIME, EARTH.s_velocity)]
)
def test_a_models_rms_velocity_is_that_of_its_moveout(domain, upward):
    assert velocities.rms_velocities(EARTH, domain) == pytest.approx(moveout_velocities(upward)[1], rel=1e-4)


def test_an_impossible_pick_is_left_out_and_counted():
    found = velocities.dix_intervals(np.array([0.0, 1.0, 1.1, 2.0]), np.array([1500.0, 2000, 1700, 2500]))
    assert found.doubtful == 1
    assert found.values == pytest.approx([2000, np.sqrt(2 * 2500**2 - 2000**2)])


def test_dense_rounded_picks_give_a_smooth_gradient():
    times = np.arange(0.002, 3, 0.002)
    rms = np.sqrt(((1600 + 600 * times) ** 3 - 1600**3) / (3 * 600 * times)).round()
    found = velocities.dix_intervals(times, rms)
    assert found.values == pytest.approx(1600 + 600 * (found.bases - 0.02), rel=0.02)


@pytest.mark.parametrize("times", [[0.0, 1.0], [1.0, 2.0]])
def test_interval_velocities_may_be_listed_by_top_or_by_base(times):
    found = velocities.given_intervals(np.array(times), np.array([2000.0, 3000.0]))
    assert found.means_between(np.array([0.0, 1.0, 2.0])) == pytest.approx([2000, 3000])
