import numpy as np
import pytest
from scipy.ndimage import map_coordinates

from raylith.core.background.structure import Structure
from raylith.core.data import Axis, Domain, Geometry, Section
from raylith.core.registration.lattice import Lattice
from raylith.core.registration.warp import bounded, continued, interval_ratio, to_pp_time
from raylith.core.signals.interpolation import spline_rows


@pytest.mark.parametrize(("positions", "samples"), [(31, 20), (8, 60), (1, 30)])
def test_the_banded_solution_is_the_least_squares_fit(positions, samples):
    """With next to no smoothing, against a dense fit; both orders of the knots, and a lone trace."""
    random, axis = np.random.default_rng(0), Axis(1.0, 0.004, samples)
    age = axis.values + 0.0005 * np.arange(positions)[:, None]
    lattice = Lattice(Structure(age, axis), np.ones(age.shape), 0.016)
    weight, target = random.uniform(1e6, 2e6, age.shape), random.normal(size=age.shape)
    units = np.eye(np.prod(lattice.shape)).reshape(-1, *lattice.shape)
    design, root = np.array([lattice.on_traces(unit).ravel() for unit in units]).T, np.sqrt(weight).ravel()
    expected = design @ np.linalg.lstsq(design * root[:, None], target.ravel() * root)[0]
    found = lattice.on_traces(lattice.solve(lattice.sample_equations(weight, weight * target), 1e-9))
    assert found.ravel() == pytest.approx(expected, abs=2e-3)


def test_a_correction_is_carried_along_its_bed_across_a_fault():
    axis = Axis(1.0, 0.004, 100)
    age = axis.values - 0.06 * (np.arange(30) >= 15)[:, None]
    lattice = Lattice(Structure(age, axis), np.ones(age.shape), 0.012)
    bump, weight = 0.005 * np.exp(-(((age - 1.15) / 0.04) ** 2)), np.zeros(age.shape)
    weight[:15] = 1e8
    found = lattice.on_traces(lattice.solve(lattice.sample_equations(weight, weight * bump), 1.0))
    assert axis.values[found[20].argmax()] == pytest.approx(1.21, abs=0.008)


def test_bounds_move_a_warp_only_where_it_breaks_them():
    times = 0.004 * np.arange(100)
    warp = np.tile(1.5 * times, (2, 1))
    warp[1, 50:] -= 0.01
    held = bounded(warp, 0.004, (1.4, 3.0))
    assert (2 * np.diff(held) / 0.004 - 1).min() == pytest.approx(1.4)
    assert interval_ratio(held, 0.004)[0] == pytest.approx(2)
    assert np.array_equal(held[0], warp[0])
    assert np.abs(held[1] - warp[1])[np.abs(np.arange(100) - 50) > 10].max() < 1e-12


def test_splines_agree_with_scipy():
    random = np.random.default_rng(1)
    values, places = random.normal(size=(3, 40)), random.uniform(0, 39, (3, 25))
    expected = [map_coordinates(row, [at], mode="mirror") for row, at in zip(values, places, strict=True)]
    assert spline_rows(values, places) == pytest.approx(np.array(expected), abs=1e-5)


def test_warping_squeezes_a_sine_and_masks_what_was_not_recorded():
    line, own, axis = Geometry.regular(1), Axis(2.0, 0.004, 200, Domain.PS_TIME), Axis(1.0, 0.002, 400)
    warp = continued(axis.values, np.array([1.2, 1.4]), np.array([2.1, 2.4]))
    assert warp == pytest.approx(0.3 + 1.5 * axis.values)
    sine = Section(np.sin(100 * own.values)[None], own, line)
    warped = to_pp_time(sine, Section(warp[None], axis, line))
    assert np.array_equal(warped.live[0], (warp >= own.start) & (warp <= own.end))
    inner = (warp > 2.03) & (warp < 2.77)
    assert warped.values[0, inner] == pytest.approx(np.sin(100 * warp[inner]), abs=1e-3)
