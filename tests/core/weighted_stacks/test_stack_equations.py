import numpy as np
import pytest
from numpy.testing import assert_allclose

from raylith.core.data import Axis, Geometry, MemoryLine, Mode, SeismicKind, VelocityModel
from raylith.core.errors import Unavailable
from raylith.core.gathers.profiles import line_rays
from raylith.core.physics.reflection import Medium, exact_reflectivity
from raylith.core.weighted_stacks.attributes import contrast_attributes
from raylith.core.weighted_stacks.blimp import contrast_of, relative_impedance
from raylith.core.weighted_stacks.offsets import limited_offset_stacks, overlapping_ranges
from raylith.core.weighted_stacks.weights import coefficients, stacking_weights

VP, VS, DENSITY = 3000.0, 1400.0, 2300.0
RAYS = np.sin(np.radians([5, 13, 21, 29, 37])) / VP


def rocks(p_contrast, s_contrast):
    """Above and below, with Gardner's density."""
    changes = np.array([0.8 * p_contrast, s_contrast - 0.2 * p_contrast, 0.2 * p_contrast])
    return [Medium(*(np.array([VP, VS, DENSITY]) * np.exp(side * changes))) for side in (-0.5, 0.5)]


@pytest.mark.parametrize("modes", [(Mode.PP,), (Mode.PS,), tuple(Mode)])
@pytest.mark.parametrize("contrasts", [(2e-4, -1e-4), (-1e-4, -3e-4)])
def test_weak_contrasts_are_recovered_from_exact_coefficients(modes, contrasts):
    exact = np.concatenate([exact_reflectivity(*rocks(*contrasts), RAYS, mode) for mode in modes])
    terms = np.hstack([coefficients(VP, VS, RAYS, mode, 0.2) for mode in modes])
    weights, resolved = stacking_weights(terms, np.linspace(1, 3, len(exact)), (0, 0))
    assert resolved
    assert_allclose(weights @ exact, contrasts, rtol=0.01)


def test_the_ps_coefficients_are_the_papers():
    theta, phi = np.arcsin(RAYS * VP), np.arcsin(RAYS * VS)
    bracket = 2 * np.sin(phi) ** 2 - 2 * VS / VP * np.cos(theta) * np.cos(phi)
    lead = VP * np.tan(phi) / VS
    assert_allclose(coefficients(VP, VS, RAYS, Mode.PS, 0.2), [-lead / 10 * (1 + bracket), lead * bracket])


def test_masked_stacks_get_no_weight_and_one_stack_resolves_nothing():
    terms = coefficients(VP, VS, RAYS, Mode.PP, 0.2)
    weights, _ = stacking_weights(terms, np.array([1.0, 1, 1, 0, 0]), (0, 0))
    assert not weights[:, 3:].any()
    assert_allclose(weights @ terms.T, np.eye(2), atol=1e-9)
    weights, resolved = stacking_weights(terms, np.array([0.0, 1, 0, 0, 0]), (1, 1))
    assert not resolved and not weights.any()


def test_lame_contrasts_agree_with_the_moduli():
    shear, lame = np.transpose([(r.shear_modulus, r.density * r.p_velocity**2) for r in rocks(0.01, -0.02)])
    lame, density = lame - 2 * shear, [rock.density for rock in rocks(0.01, -0.02)]
    found = contrast_attributes(0.01, -0.02, VS / VP)
    assert_allclose(found[2:4], np.diff(np.log([lame * density, lame / shear]))[:, 0], rtol=1e-3)


def test_the_fluid_factor_vanishes_on_the_mudrock_line_and_is_negative_into_gas():
    s_velocity = np.array([1400.0, 1420.0])
    p_velocity = 1360 + 1.16 * s_velocity
    p_contrast, s_contrast = np.diff(np.log([p_velocity, s_velocity]))
    ratio = s_velocity.mean() / p_velocity.mean()
    assert contrast_attributes(p_contrast, s_contrast, ratio)[4] == pytest.approx(0, abs=1e-6)
    assert contrast_attributes(p_contrast - 0.1, s_contrast, ratio)[4] < -0.09


def test_blimp_integrates_without_a_shift_and_leaves_the_backgrounds_band():
    times = 0.004 * (np.arange(250) + 0.5)
    slow, fast = (0.1 * np.cos(2 * np.pi * frequency * times) for frequency in (2, 30))
    slope = -0.1 * 0.004 * 2 * np.pi * sum(f * np.sin(2 * np.pi * f * times) for f in (2, 30))
    assert_allclose(contrast_of(6e6 * np.exp(slow + fast)), slope, atol=1e-9)
    assert_allclose(relative_impedance(slope, 0.004, 8), fast, atol=1e-9)


def test_the_ranges_are_those_of_zhangs_table():
    expected = [[0, 253], [126.5, 379.5], [253, 506], [379.5, 632.5], [506, 759]]
    assert_allclose(overlapping_ranges(np.linspace(0, 759, 40), 5), expected)


def test_stacks_leave_out_mutes_and_wide_angles_and_count_each_trace_once():
    axis, offsets = Axis(1.0, 0.004, 50), 200.0 * np.arange(1, 21)
    values = np.ones((2, 20, 50))
    values[1, 0] = np.nan
    line = MemoryLine(values, offsets, axis, Geometry.regular(2), SeismicKind.OFFSET_GATHERS)
    rays = line_rays(line, VelocityModel(np.array([0, 5000.0]), np.array([VP]), np.array([VS])), axis)
    stacks = limited_offset_stacks(line, rays, (1.0, 1.2), 3, np.radians(31))
    within = offsets[:, None] / (VP * axis.values) <= np.tan(np.radians(31))
    assert np.mean(stacks.fold.sum(axis=0) == [within.sum(axis=0), within.sum(axis=0) - 1]) > 0.95
    assert_allclose(stacks.values, 1, rtol=1e-6)
    assert (stacks.ray_parameters * VP).max() < np.sin(np.radians(31))
    with pytest.raises(Unavailable, match="maximum angle"):
        limited_offset_stacks(line, rays, (1.0, 1.2), 3, np.radians(1))
