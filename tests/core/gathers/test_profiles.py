import numpy as np
import pytest
from scipy.optimize import minimize

from raylith.core.data import Axis, Coordinate, Domain, Geometry, MemoryLine, Mode, SeismicKind, VelocityModel
from raylith.core.errors import DomainError, InputError
from raylith.core.gathers.profiles import (
    choose_ray_parameters,
    constant_angle_profiles,
    constant_p_profiles,
    full_stack,
    line_rays,
    ray_parameter_gather,
)
from raylith.core.gathers.rays import trace_rays

UNIFORM = VelocityModel(np.array([0, 5000.0]), np.array([2500.0]), np.array([1100.0]))
AXIS, WINDOW = Axis(1.0, 0.004, 200), (1.0, 1.796)
OFFSETS = np.arange(100, 2500, 100.0)


def amplitude(p):
    return 0.1 - 2e6 * p**2


def straight_ray_line(positions=3):
    p = np.sin(np.arctan(OFFSETS[:, None] / (2500 * AXIS.values))) / 2500
    values = np.tile(amplitude(p), (positions, 1, 1))
    return values, lambda: MemoryLine(
        values, OFFSETS, AXIS, Geometry.regular(positions), SeismicKind.OFFSET_GATHERS
    )


@pytest.mark.parametrize("mode", Mode)
def test_the_ray_through_three_layers_is_the_one_of_least_time(mode):
    model = VelocityModel(
        np.array([0, 500, 1200, 2000.0]), np.array([1800, 2600, 3400.0]), np.array([600, 1200, 1900.0])
    )
    upward = model.p_velocity if mode is Mode.PP else model.s_velocity
    thickness, speed = np.tile(np.diff(model.depth), 2), np.concatenate([model.p_velocity, upward])

    def legs(free):
        return np.append(free, 2400 - free.sum())

    bent = legs(
        minimize(
            lambda free: 1e4 * np.sum(np.hypot(legs(free), thickness) / speed), np.full(5, 400.0), tol=1e-10
        ).x
    )
    axis = Axis(model.vertical_time(mode.domain)[-1] - 1e-9, 0.004, 1, mode.domain)
    traced = trace_rays(model, axis, 3000, mode).ray_parameters(np.array([2400.0]), Coordinate.OFFSET)
    assert traced[0, 0] == pytest.approx(bent[0] / np.hypot(bent[0], 500) / 1800, rel=1e-3)


def test_ps_rays_refuse_a_pp_axis():
    with pytest.raises(DomainError):
        trace_rays(UNIFORM, Axis(1.0, 0.004, 10, Domain.PP_TIME), 1000, Mode.PS)


def test_profiles_hold_their_ray_parameter_although_coverage_shrinks_with_time():
    line = straight_ray_line()[1]()
    rays = line_rays(line, UNIFORM, AXIS)
    chosen = choose_ray_parameters(line, rays, WINDOW)
    assert len(chosen) == 3
    for profile in constant_p_profiles(line, rays, chosen, WINDOW).profiles:
        assert profile.section.live.all()
        assert np.allclose(profile.section.values, amplitude(profile.ray_parameter), atol=3e-4)


def test_angle_profiles_and_the_ray_parameter_gather_follow_the_same_curve():
    line = straight_ray_line()[1]()
    rays = line_rays(line, UNIFORM, AXIS)
    for profile in constant_angle_profiles(line, rays, (0.06e-3, 0.16e-3), WINDOW).profiles:
        assert np.allclose(profile.section.values, amplitude(np.sin(profile.angle) / 2500), atol=3e-4)
    gather = ray_parameter_gather(line.gather(0), rays)
    assert 0.3 < gather.live.mean() < 1
    assert np.abs(gather.values - amplitude(gather.coordinates)[:, None])[gather.live].max() < 5e-4


def test_mutes_lower_the_fold_and_never_the_amplitude():
    values, make = straight_ray_line()
    values[1, 12:, :100] = np.nan
    values[2] = np.nan
    line = make()
    near, far = constant_p_profiles(line, line_rays(line, UNIFORM, AXIS), (0.06e-3, 0.23e-3), WINDOW).profiles
    assert not far.section.live[1, 70:100].any() and far.section.live[0, :100].all()
    assert not near.section.live[2].any() and not full_stack(line).live[2].any()
    for profile in (near, far):
        assert np.allclose(
            profile.section.values[profile.section.live], amplitude(profile.ray_parameter), atol=1e-3
        )


def test_the_fold_is_the_factor_by_which_noise_falls():
    values, make = straight_ray_line(300)
    values[:] = np.random.default_rng(1).normal(size=values.shape)
    line = make()
    for profile in constant_p_profiles(
        line, line_rays(line, UNIFORM, AXIS), (0.06e-3, 0.2e-3), WINDOW
    ).profiles:
        assert np.mean(profile.section.values**2 * profile.section.weight) == pytest.approx(1, abs=0.03)


def test_angle_stacks_are_moved_to_constant_p_as_velocity_rises():
    depth = np.arange(0, 4000, 10.0)
    model = VelocityModel(depth, 1800 + 0.6 * depth[1:], 700 + 0.4 * depth[1:])
    angles, velocity = np.radians([8, 20, 32]), trace_rays(model, AXIS, 1, Mode.PP).p_velocity
    values = amplitude(np.sin(angles)[:, None] / velocity)[None]
    line = MemoryLine(values, angles, AXIS, Geometry.regular(1), SeismicKind.ANGLE_STACK)
    rays = line_rays(line, model, AXIS)
    profiles = constant_p_profiles(line, rays, choose_ray_parameters(line, rays, WINDOW), WINDOW).profiles
    assert len(profiles) == 3
    for profile in profiles:
        assert np.allclose(profile.section.values, amplitude(profile.ray_parameter), atol=3e-4)


def test_a_ray_parameter_out_of_reach_is_refused_by_name():
    line = straight_ray_line()[1]()
    with pytest.raises(InputError, match=r"p = 0\.600 s/km"):
        constant_p_profiles(line, line_rays(line, UNIFORM, AXIS), (0.1e-3, 0.6e-3), WINDOW)
