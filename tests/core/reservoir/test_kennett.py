import numpy as np
import pytest

from raylith.core.physics.reflection import Medium, zoeppritz
from raylith.core.reservoir.kennett import Propagation, layered_response
from raylith.core.reservoir.layers import Layers
from raylith.core.reservoir.seismograms import Modeller
from raylith.core.synthetic.gathers import rotated_ricker

SHALE, GAS, FAST = (2896.0, 1448.0, 2250.0), (2280.0, 1424.0, 1900.0), (4200.0, 2300.0, 2550.0)
ELASTIC = Propagation(np.inf, np.inf, 0.0)


def stack(*layers):
    return np.array([[(*rock, thickness) for rock, thickness in layers]])


@pytest.mark.parametrize("lower", [GAS, FAST])
def test_one_interface_is_zoeppritz_also_beyond_the_critical_angle(lower):
    rays = np.linspace(0, 0.33e-3, 12)
    response = layered_response(stack((SHALE, 0), (lower, 0)), rays, 10.0, 2, ELASTIC)[0, :, 1]
    expected = np.column_stack(zoeppritz(Medium(*SHALE), Medium(*lower), rays))
    np.testing.assert_allclose(response, np.conj(expected), atol=1e-12)


def reflected_energy(propagation):
    """Over a floor that neither wave can enter, so that all the energy must come back."""
    p, floor = 0.22e-3, (9000.0, 5000.0, 3000.0)
    model = stack((SHALE, 0), (GAS, 17), (FAST, 9), (SHALE, 31), (floor, 0))
    pp, ps = np.abs(layered_response(model, [p], 3.0, 30, propagation)[0, 0].T) ** 2
    p_flux, s_flux = (speed * np.sqrt(1 - (speed * p) ** 2) for speed in SHALE[:2])
    assert ps.max() > 0.1
    return pp + ps * s_flux / p_flux


def test_energy_is_conserved_and_absorption_loses_some():
    np.testing.assert_allclose(reflected_energy(ELASTIC), 1, atol=1e-10)
    assert reflected_energy(Propagation(50, 30, 0.0))[5:].max() < 0.95


def test_one_bed_rings_as_the_sum_of_its_multiples():
    frequencies = 4.0 * np.arange(1, 21)
    response = layered_response(stack((FAST, 0), (GAS, 25), (FAST, 0)), [0.0], 4.0, 20, ELASTIC)[0, 0, :, 0]
    r, delay = zoeppritz(Medium(*FAST), Medium(*GAS), 0.0)[0], np.exp(-2j * np.pi * frequencies * 50 / GAS[0])
    np.testing.assert_allclose(response, r * (1 - delay) / (1 - r**2 * delay), atol=1e-12)


def test_absorption_follows_q():
    model = stack((SHALE, 300), (GAS, 0))
    lossy, elastic = (layered_response(model, [0.0], 40.0, 1, Propagation(q, q)) for q in (60, np.inf))
    expected = np.exp(-np.pi * 40 * 600 / SHALE[0] / 60)
    assert abs(lossy[0, 0, 0, 0] / elastic[0, 0, 0, 0]) == pytest.approx(expected, rel=1e-3)


def test_models_that_share_deep_layers_respond_as_they_do_alone():
    models = np.repeat(stack((SHALE, 0), (GAS, 12), (FAST, 5), (GAS, 8), (SHALE, 0)), 7, axis=0)
    for layer in range(5):
        models[layer + 1, layer] *= 1.05
    together = layered_response(models, [1e-4, 2e-4], 5.0, 9, Propagation())
    alone = [layered_response(model[None], [1e-4, 2e-4], 5.0, 9, Propagation())[0] for model in models]
    np.testing.assert_allclose(together, alone, atol=1e-14)


@pytest.mark.parametrize("moveout_velocity", [None, 0.0])
def test_a_primary_lies_at_vertical_time_once_corrected_and_else_at_intercept_time(moveout_velocity):
    p, wavelet = 0.2e-3, rotated_ricker(30.0, 0.7, 0.002, "")
    cosine = 1.0 if moveout_velocity is None else np.sqrt(1 - (p * SHALE[0]) ** 2)
    layers = Layers(stack((SHALE, 0), (SHALE, 0.03 * SHALE[0] / cosine), (GAS, 0))[0], np.asarray(0.06))
    trace = Modeller([p], [wavelet], 120, Propagation(np.inf, np.inf, moveout_velocity)).traces(layers)[0]
    expected = np.interp(0.002 * np.arange(120) - 0.12, wavelet.times, wavelet.values, 0, 0)
    np.testing.assert_allclose(trace, zoeppritz(Medium(*SHALE), Medium(*GAS), p)[0] * expected, atol=5e-4)
