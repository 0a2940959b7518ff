"""Gathers of Ricker wavelets at known times, whose amplitudes change with offset and often reverse."""

import numpy as np
import pytest

from raylith.core.corrections.moveout import flattened, measure_moveout
from raylith.core.data import Axis, Geometry, MemoryLine, Mode, SeismicKind, VelocityModel
from raylith.core.gathers.profiles import choose_ray_parameters, constant_p_profiles, line_rays
from raylith.core.gathers.rays import excess_times

AXIS, POSITIONS = Axis(1.5, 0.004, 200), 48
WINDOW = (1.58, 2.22)
UNIFORM = VelocityModel(np.array([0.0, 6000.0]), np.array([2500.0]), np.array([1250.0]))
OFFSETS, ANGLES = np.linspace(100, 2600, 14), np.radians(np.linspace(2, 32, 14))


def traces(spread, delay, reversing=False, noise=0.0):
    """`spread` runs from 0 to 1 across the gather, and `delay(time)` is (position, trace)."""
    random, total = np.random.default_rng(1), 0.0
    for time in np.cumsum(random.uniform(0.05, 0.08, 12)) + AXIS.start:
        amplitude = random.choice([-1, 1]) * (1 + (-2.2 if reversing else random.uniform(-2.2, 1)) * spread)
        squared = (np.pi * 28 * (AXIS.values - time - delay(time)[..., None])) ** 2
        total = total + amplitude[:, None] * (1 - 2 * squared) * np.exp(-squared)
    return total + noise * random.normal(size=total.shape)


def smooth(time):
    return 0.012 * np.sin(np.arange(POSITIONS)[:, None] / 14 + 4 * time)


def corrected(values, coordinates, kind):
    line = MemoryLine(values, coordinates, AXIS, Geometry.regular(POSITIONS), kind)
    rays = line_rays(line, UNIFORM, AXIS)
    profiles = constant_p_profiles(line, rays, choose_ray_parameters(line, rays, WINDOW), WINDOW)
    return line, flattened(line, measure_moveout(line, rays, profiles))


def miss(line, wanted):
    inside = AXIS.between(*WINDOW)
    return np.std(line.read(np.arange(POSITIONS), inside).values - wanted[..., inside]) / wanted.std()


@pytest.mark.parametrize("reversing", [False, True])
@pytest.mark.parametrize(
    ("kind", "coordinates", "spread"),
    [
        (SeismicKind.OFFSET_GATHERS, OFFSETS, (OFFSETS / OFFSETS[-1]) ** 2),
        (SeismicKind.ANGLE_GATHERS, ANGLES, (np.tan(ANGLES) / np.tan(ANGLES[-1])) ** 2),
    ],
)
def test_gathers_come_out_as_if_they_had_no_moveout(kind, coordinates, spread, reversing):
    flat = traces(spread, lambda time: 0 * smooth(time) * spread, reversing)
    before, after = corrected(
        traces(spread, lambda time: smooth(time) * spread, reversing), coordinates, kind
    )
    assert miss(before, flat) > 0.5
    assert miss(after, flat) < miss(before, flat) / 3


@pytest.mark.parametrize("reversing", [False, True])
def test_flat_gathers_are_left_alone_whatever_their_polarity(reversing):
    spread = (OFFSETS / OFFSETS[-1]) ** 2
    values = traces(spread, lambda time: 0 * smooth(time) * spread, reversing, noise=0.2)
    before, after = corrected(values, OFFSETS, SeismicKind.OFFSET_GATHERS)
    assert after is before


def test_angle_stacks_are_aligned_with_the_nearest_though_the_delay_is_no_parabola():
    spread, late = np.array([0.0, 0.2, 1.0]), np.array([0.0, 0.5, -0.1])
    flat = traces(spread, lambda time: 0 * smooth(time) * late, reversing=True)
    values = traces(spread, lambda time: smooth(time) * late, reversing=True)
    before, after = corrected(values, np.radians([8, 18, 28]), SeismicKind.ANGLE_STACK)
    assert miss(after, flat) < 0.35 * miss(before, flat)
    np.testing.assert_allclose(after.gather(5).values[0], values[5, 0], atol=1e-4)


@pytest.mark.parametrize("mode", Mode)
def test_a_slanted_ray_in_uniform_rock_takes_as_long_as_its_straight_legs(mode):
    axis, ray_parameter = Axis(1.5, 0.004, 10, mode.domain), 2e-4
    legs = np.array([2500.0, 2500.0 if mode is Mode.PP else 1250.0])
    depth = axis.values / np.sum(1 / legs)
    slant = depth * np.sum(1 / (legs * np.cos(np.arcsin(ray_parameter * legs))))
    np.testing.assert_allclose(
        excess_times(UNIFORM, axis, np.array([ray_parameter]), mode)[0], slant - axis.values
    )
