import runpy
from pathlib import Path

import numpy as np
import pytest

from raylith.core.reservoir.layers import blocked
from raylith.core.reservoir.pay import calibrated_pay
from raylith.core.reservoir.trends import BRINE_SAND, GAS_SAND, SHALE, fit_trends, with_gas
from raylith.core.synthetic.rocks import sand


def test_the_eleven_models_of_pan_from_an_all_shale_start():
    models = runpy.run_path(str(Path(__file__).parents[3] / "benchmarks" / "pan_models.py"))
    found, true = models["net_pay"](), models["TRUE_PAY"]
    assert found[0] == 0
    assert np.abs(found - true)[true >= 6].max() < 1.5


def test_blocking_finds_the_beds_of_a_noisy_log():
    rocks = np.array([[2900.0, 1450, 2250], [2280, 1424, 1900], [2850, 1425, 2130], [2900, 1450, 2250]])
    logs = np.repeat(rocks, [25, 7, 18, 20], axis=0) * np.random.default_rng(0).normal(1, 0.005, (70, 3))
    layers = blocked(logs, 1.0, 0.001, 10, 4, 3)
    np.testing.assert_allclose(layers.times, [1.0, 1.015, 1.022, 1.040, 1.050])
    np.testing.assert_allclose(layers.values[1:-1, :3], rocks, rtol=0.005)


def test_substitution_gives_the_rock_that_the_same_frame_makes_with_gas():
    depth = np.array([1500.0, 2500.0])
    # The generator works up from the dry frame, with slightly different fluids.
    np.testing.assert_allclose(with_gas(sand(depth, 0.0)), sand(depth, 0.8), rtol=0.03)


def test_fractions_are_those_of_the_time_average():
    rocks = {SHALE: (2900.0, 1250, 2250), BRINE_SAND: (2850.0, 1425, 2130), GAS_SAND: (2280.0, 1425, 2130)}
    trends = fit_trends({name: np.array([rock]) for name, rock in rocks.items()})
    share = np.array([0.0, 0.3, 1.0])
    p_velocity = 1 / (share / 2280 + (1 - share) / 2850)
    np.testing.assert_allclose(
        trends.gas_fraction(p_velocity * 2130, np.full(3, 1425 * 2130)), share, atol=1e-3
    )
    p_velocity, s_velocity, density = np.array([*rocks.values()]).T
    found = trends.sand_fraction(p_velocity * density, s_velocity * density)
    np.testing.assert_allclose(found, [0, 1, 1], atol=5e-3)


def test_calibration_and_the_warning_near_tuning():
    pay = calibrated_pay(np.array([0.0, 15, np.nan, 40, 40, 40]), 5, 44.0, 16.0)
    np.testing.assert_allclose(pay.thickness, [0, 16.5, np.nan, 44, 44, 44])
    assert np.flatnonzero(pay.near_tuning).tolist() == [1]
    assert "tuning" in pay.warnings[0]


@pytest.mark.parametrize(("inverted", "logged"), [(0.0, 30.0), (5.0, 30.0), (5.0, 0.0), (5.0, None)])
def test_a_well_that_cannot_calibrate_leaves_the_pay_alone_and_says_so(inverted, logged):
    pay = calibrated_pay(np.full(3, inverted), 1, logged, 16.0)
    assert pay.factor == 1
    assert "calibrate" in pay.warnings[0]
