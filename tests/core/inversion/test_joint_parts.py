"""The joint inversion's operators and kernels, each against plain numpy or scipy."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import BSpline
from scipy.ndimage import gaussian_filter1d

from raylith.core.compiled.lanes import one_by_one, side_by_side
from raylith.core.data import Axis, Domain, Geometry, Mode, Profile, ProfileSet, Section
from raylith.core.inversion.descent import conjugate_gradients
from raylith.core.inversion.lateral import REACH, average_along_beds
from raylith.core.inversion.modelling import Modelling, Response, rock_of, with_margins
from raylith.core.inversion.modelling_kernels import differentiate, exchange, reflect
from raylith.core.inversion.observations import Observations
from raylith.core.inversion.posterior import _local_covariance
from raylith.core.physics.reflection import Medium, exact_reflectivity, interfaces, linear_weights
from raylith.core.synthetic.gathers import rotated_ricker

AXIS = Axis(1.0, 0.004, 120)
RAY_PARAMETERS = (5e-5, 2e-4)
STRETCH = 1.53
SHALE, SAND = Medium(2700.0, 1250.0, 2300.0), Medium(2900.0, 1450.0, 2220.0)


def ricker(times, frequency=22.0):
    squared = (np.pi * frequency * times) ** 2
    return (1 - 2 * squared) * np.exp(-squared)


def modelling_of(mode, model, step=AXIS.step):
    axis = AXIS if mode is Mode.PP else Axis(1.6, step, round(0.7 / step), Domain.PS_TIME)
    shape, frequencies = (2, model.shape[1], axis.count), np.linspace(0, 0.5 / axis.step, 50)
    ps_time = np.tile(1.6 + STRETCH * (AXIS.values - 1), (model.shape[1], 1)) if mode is Mode.PS else None
    weight = np.ones(shape, np.float32)
    weight[1, :, :30] = 0
    wavelets = (rotated_ricker(22.0, 0.0, axis.step, ""),) * 2
    noise = np.tile(1e-4 * (1 + np.exp(-frequencies / 30)), (2, 1))
    observed = Observations(
        mode, axis, RAY_PARAMETERS, np.zeros(shape, np.float32), weight, wavelets, frequencies, noise, ps_time
    )
    response = Response(observed, AXIS, STRETCH if mode is Mode.PS else 1.0)
    return Modelling(observed, response, side_by_side(model)), axis


def one_boundary(time):
    """A step smoothed over a sample, as the samples of a band-limited log hold it."""
    below = np.clip(0.5 + (AXIS.values - time) / AXIS.step, 0, 1)
    logs = np.log(SHALE)[:, None] * (1 - below) + np.log(SAND)[:, None] * below
    return with_margins(logs[:, None].astype(np.float32), AXIS)


@pytest.mark.parametrize(("mode", "step"), [(Mode.PP, 0.004), (Mode.PS, 0.004), (Mode.PS, 0.002)])
def test_a_boundary_gives_its_zoeppritz_coefficient_at_its_own_time(mode, step):
    time = 1.242
    model = one_boundary(time)
    modelling, axis = modelling_of(mode, model, step)
    arrival = time if mode is Mode.PP else 1.6 + STRETCH * (time - 1)
    traces = one_by_one(modelling.profiles(rock_of(side_by_side(model))), 1)[0, :, 0]
    for trace, ray_parameter in zip(traces, RAY_PARAMETERS, strict=True):
        coefficient = exact_reflectivity(SHALE, SAND, ray_parameter, mode)
        # A sharp step has more above the Nyquist frequency than its samples say.
        np.testing.assert_allclose(
            trace, coefficient * ricker(axis.values - arrival), atol=0.05 * abs(coefficient)
        )


@pytest.mark.parametrize("mode", Mode)
def test_the_normal_operator_is_symmetric_and_is_the_misfits_curvature(mode):
    random = np.random.default_rng(1)
    model = np.repeat(one_boundary(0.0), 3, axis=1)
    modelling, _ = modelling_of(mode, model)
    changes = 2e-3 * gaussian_filter1d(random.standard_normal((2, *model.shape), np.float32), 1.5)
    first, second = side_by_side(np.diff(changes))
    image, other, gradient = np.zeros((3, *first.shape), np.float32)
    misfit = modelling.linearise(rock_of(side_by_side(model + changes[0])), np.eye(3, dtype="f"), gradient)
    modelling.add_normal(first, image)
    modelling.add_normal(second, other)
    assert np.sum(second * image) == pytest.approx(np.sum(first * other), rel=1e-3)
    assert misfit.sum() == pytest.approx(np.sum(first * image), rel=0.02)
    np.testing.assert_allclose(gradient, image, atol=0.02 * np.abs(image).max())


@pytest.mark.parametrize("mode", Mode)
def test_the_kernels_give_the_exact_coefficients_and_the_linear_weights(mode):
    random, slownesses = np.random.default_rng(6), np.array([0, *RAY_PARAMETERS], np.float32)
    rock, root = (
        np.reshape(SHALE, (3, 1, 1)) * random.uniform(0.8, 1.25, (3, 20, 9)),
        random.normal(size=(3, 3)),
    )
    coefficients, weights = np.zeros((3, 2, 8, 16), np.float32), np.zeros((3, 3, 2, 8, 16), np.float32)
    reflect(side_by_side(rock), slownesses, mode is Mode.PS, coefficients)
    differentiate(side_by_side(rock), slownesses, mode is Mode.PS, root.astype(np.float32), weights)
    expected = exact_reflectivity(*interfaces(*rock), slownesses[:, None, None], mode)
    np.testing.assert_allclose(one_by_one(coefficients, 20), expected, atol=1e-6)
    middle = np.sqrt(rock[..., 1:] * rock[..., :-1])
    expected = np.tensordot(root.T, linear_weights(*middle[:2], slownesses[:, None, None], mode), 1)
    np.testing.assert_allclose(one_by_one(weights, 20), expected, atol=1e-5)


def test_each_lane_puts_a_boundary_at_its_own_place_as_a_spline():
    random = np.random.default_rng(7)
    places, values = random.uniform(1, 27, (16, 5)), random.normal(size=(2, 16, 5))
    traces, reach = np.zeros((2, 1, 30, 16), np.float32), np.tile([0, 30], (1, 5, 1))
    exchange(side_by_side(values), side_by_side(places), reach, traces, False)
    shares = np.nan_to_num(BSpline.basis_element(np.arange(-2, 3), False)(np.arange(30) - places[..., None]))
    np.testing.assert_allclose(one_by_one(traces, 16), np.einsum("kxb,xbt->kxt", values, shares), atol=1e-5)


def test_conjugate_gradients_solve_each_trace_on_its_own():
    random = np.random.default_rng(2)
    factors = random.normal(size=(4, 6, 6))
    matrices, right_side = factors @ factors.mT, random.normal(size=(3, 4, 2))
    right_side[:, 3] = 0

    def normal(values):
        flat = np.einsum("xij,xj->xi", matrices, one_by_one(values, 4).transpose(1, 0, 2).reshape(4, 6))
        return side_by_side(flat.reshape(4, 3, 2).transpose(1, 0, 2))

    wanted = side_by_side(right_side)
    damping, preconditioner = side_by_side(random.uniform(1, 2, (2, 3, 4, 2)))
    found = conjugate_gradients(normal, damping, wanted, preconditioner, 10)
    np.testing.assert_allclose(normal(found) + damping * found, wanted, atol=1e-4)


def test_the_local_covariance_is_the_mean_of_the_inverses():
    random = np.random.default_rng(3)
    rows, information = random.normal(size=(3, 4, 2, 5)).astype(np.float32), random.uniform(0, 50, (4, 7))
    damping, cauchy_weights = (random.uniform(0.1, 1, shape).astype(np.float32) for shape in ((2, 7), (2, 5)))
    difference_power, shares = np.linspace(0, 4, 7), np.full(7, 1 / 7)
    prior = damping[:, None] + cauchy_weights[..., None] * difference_power
    normal = np.einsum("ikxt,jkxt,kf->xtfij", rows, rows, information) + prior[..., None, None] * np.eye(3)
    mean = np.linalg.inv(normal).mean(axis=2)
    expected = [mean[..., 1, 1], mean[..., 2, 2], mean[..., 1, 2], np.mean(1 / prior, axis=2)]
    rows, damping, cauchy_weights = map(side_by_side, (rows, damping, cauchy_weights))
    found = _local_covariance(rows, information, damping, cauchy_weights, difference_power, shares)
    np.testing.assert_allclose(one_by_one(found, 2), expected, rtol=1e-4, atol=1e-6)


@pytest.fixture(scope="module")
def dipping_beds():
    """Beds that dip 0.4 samples a trace and are thrown down after trace 39."""
    random, traces = np.random.default_rng(4), np.arange(80)[:, None]
    delay = AXIS.step * (0.4 * traces + 6 * (traces >= 40))
    clean = sum(random.normal() * ricker(AXIS.values - time - delay) for time in np.arange(0.8, 1.5, 0.017))
    continuity = np.ones(clean.shape)
    continuity[39] = 0
    return clean, 0.3 * random.normal(size=clean.shape), np.full(clean.shape, 0.4), continuity


def averaged(values, slope, continuity, weight=None, averaging=None):
    section = Section(values, AXIS, Geometry.regular(len(values)), weight=weight)
    profiles = ProfileSet((Profile(section, Mode.PP, 0.0),), section, (AXIS.start, AXIS.end))
    result = average_along_beds(profiles, slope, continuity, averaging)
    return result.profiles.profiles[0].section.values, result.averaging


def test_averaging_follows_dip_stops_at_a_fault_and_knows_what_it_leaves(dipping_beds):
    clean, noise, slope, continuity = dipping_beds
    values, averaging = averaged(clean + noise, slope, continuity)
    left = (values - clean)[:, 8:-8]
    assert left.std() < 0.4 * noise.std()
    assert left[38:42].std() < 0.55 * noise.std()
    assert 0.8 < np.sqrt(averaging.error.mean()) / left.std() < 1.6


def test_averaging_leaves_clean_data_alone(dipping_beds):
    clean, _, slope, continuity = dipping_beds
    np.testing.assert_allclose(averaged(clean, slope, continuity)[0], clean, atol=0.01 * np.abs(clean).max())


def test_masked_samples_do_not_leak_into_their_neighbours(dipping_beds):
    clean, noise, slope, continuity = dipping_beds
    weight = np.ones(clean.shape)
    weight[20:22], weight[50, 40:70] = 0, 0
    spoilt = np.where(weight > 0, clean + noise, 1e3)
    found, expected = (averaged(values, slope, continuity, weight)[0] for values in (spoilt, clean + noise))
    np.testing.assert_allclose(found[weight > 0], expected[weight > 0], atol=1e-3)


def test_a_block_with_a_halo_gives_what_the_line_gives(dipping_beds):
    clean, noise, slope, continuity = dipping_beds
    whole, averaging = averaged(clean + noise, slope, continuity)
    part = slice(30 - REACH, 50 + REACH)
    block, _ = averaged((clean + noise)[part], slope[part], continuity[part], averaging=averaging)
    np.testing.assert_allclose(block[REACH:-REACH], whole[30:50], atol=1e-5)


def test_on_flat_beds_one_width_is_scipys_gaussian_filter():
    values = np.random.default_rng(5).normal(size=(40, AXIS.count))
    beds = np.zeros(values.shape), np.ones(values.shape)
    chosen = averaged(values, *beds)[1]
    third = np.zeros_like(chosen.shares)
    third[:, 3] = 1
    found, _ = averaged(values, *beds, averaging=replace(chosen, shares=third, median_power=np.array([1e3])))
    expected = gaussian_filter1d(values, 3.0, axis=0, radius=REACH)
    np.testing.assert_allclose(found[REACH:-REACH, 3:-3], expected[REACH:-REACH, 3:-3], atol=1e-5)
