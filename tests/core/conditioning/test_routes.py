import numpy as np
import pytest
from scipy.optimize import brentq

from raylith.core.conditioning.flow import Flow, Preparation, conditioned_line
from raylith.core.conditioning.moveout import Moveout, correct_moveout
from raylith.core.conditioning.routes import Route, ray_parameter_line
from raylith.core.conditioning.slopes import measured_ray_parameters, plane_wave_slopes
from raylith.core.conditioning.tau_p import amplitude_trend
from raylith.core.data import Axis, Coordinate, Geometry, MemoryLine, Mode, SeismicKind, VelocityModel
from raylith.core.gathers.profiles import constant_p_profiles, line_rays
from raylith.core.physics.upscaling import well_reflectivity

THICKNESS, P_VELOCITY, S_VELOCITY = np.array(
    [[900.0, 400, 500, 2000], [2000, 2500, 2900, 3300], [800, 1150, 1450, 1700]]
)
MODEL = VelocityModel(np.append(0, np.cumsum(THICKNESS)), P_VELOCITY, S_VELOCITY)
OFFSETS, CHOSEN = np.arange(50.0, 2501, 50), (0.06e-3, 0.12e-3, 0.18e-3)


def amplitude(base, p, mode):
    u = np.sin(p / 0.22e-3)
    return (1 - 0.8 * u**2, -0.5 - 0.6 * u**2, 0.4 - 0.9 * u**2)[base] * (1 if mode is Mode.PP else u)


def rays_to(base, mode):
    """The ray parameter and the time at each offset, by Snell's law and a root finder."""
    legs = np.append(P_VELOCITY[: base + 1], (P_VELOCITY if mode is Mode.PP else S_VELOCITY)[: base + 1])
    depths = np.tile(THICKNESS[: base + 1], 2)

    def miss(p, offset):
        return np.sum(depths * np.tan(np.arcsin(p * legs))) - offset

    found = np.array([brentq(miss, 0, 0.9999 / legs.max(), (x,), xtol=1e-12) for x in OFFSETS])
    return found, np.sum(depths / legs / np.sqrt(1 - (found[:, None] * legs) ** 2), axis=1)


def layered_line(events, mode):
    axis = Axis(0.6, 0.004, 425 if mode is Mode.PP else 625, mode.domain)
    rays = [rays_to(base, mode) for base in range(3)]
    values = sum(
        events.traces(axis, times, amplitude(base, p, mode), 25) for base, (p, times) in enumerate(rays)
    )
    return MemoryLine(values[None], OFFSETS, axis, Geometry.regular(1), SeismicKind.OFFSET_GATHERS, mode)


@pytest.mark.parametrize("mode", Mode)
def test_three_routes_agree_on_a_layered_model(mode, events):
    line = layered_line(events, mode)
    rays = line_rays(line, MODEL, line.axis)
    moveout = Moveout.along_rays(rays)
    flat = conditioned_line(line, Flow(Preparation(stretch_limit=1.5)), moveout)
    samples = [line.axis.nearest(time) for time in MODEL.vertical_time(mode.domain)[1:4]]
    wanted, found = [[amplitude(base, p, mode) for base in range(3)] for p in CHOSEN], []
    for route in Route:
        profiles = constant_p_profiles(
            ray_parameter_line(flat, moveout, route), rays, CHOSEN, (0.8, line.axis.end)
        )
        found.append(np.array([profile.section.values[0] for profile in profiles.profiles]))
        print(route, np.abs(found[-1][:, samples] - wanted).max(), events.miss(found[-1], found[0]))
        np.testing.assert_allclose(found[-1][:, samples], wanted, atol=0.06)
        assert events.miss(found[-1], found[0]) < (0.08 if mode is Mode.PP else 0.2)


def test_plane_wave_destruction_measures_slopes_on_irregular_traces(events):
    axis, offsets = Axis(0.0, 0.004, 300), np.cumsum(np.random.default_rng(0).uniform(10, 30, 40))
    values = events.traces(axis, 0.2 + 2e-4 * offsets) + events.traces(axis, 1.0 - 1e-4 * offsets)
    slopes = plane_wave_slopes(events.gather(values, offsets, axis))[20]
    found = [slopes[axis.nearest(time)] for time in (0.2 + 2e-4 * offsets[20], 1.0 - 1e-4 * offsets[20])]
    np.testing.assert_allclose(found, (2e-4, -1e-4), rtol=0.02)


def test_slopes_give_the_true_ray_parameter_with_wrong_velocities(events):
    gather, (wanted, times) = layered_line(events, Mode.PP).gather(0), rays_to(2, Mode.PP)
    moveout = Moveout.hyperbolic(((0, 2600.0),), gather.axis, 2500)
    samples = np.abs(moveout.arrivals(OFFSETS) - times[:, None]).argmin(axis=1)
    traces = np.arange(12, 40)
    measured = measured_ray_parameters(correct_moveout(gather, moveout), moveout)
    assert events.miss(moveout.slopes(OFFSETS)[traces, samples[traces]], wanted[traces]) > 0.1
    assert events.miss(measured[traces, samples[traces]], wanted[traces]) < 0.03


def test_calibration_finds_a_false_trend_with_ray_parameter(small_line, events):
    well, axis, grid = small_line.truth.wells[0], small_line.pp.axis, np.linspace(0, 0.2e-3, 12)
    wavelet = events.traces(Axis(-0.08, 0.004, 41), [0.0])[0]
    exact = np.array([np.convolve(well_reflectivity(well, axis, p, Mode.PP), wavelet, "same") for p in grid])
    gather = events.gather(
        70 * exact * np.exp(-0.5 * (grid[:, None] / grid[-1]) ** 2),
        grid,
        axis,
        None,
        Coordinate.RAY_PARAMETER,
    )
    assert amplitude_trend(gather, well, Mode.PP) * grid[-1] ** 2 == pytest.approx(0.5, abs=0.04)
