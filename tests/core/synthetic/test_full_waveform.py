import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from raylith.core.data import Axis, Mode
from raylith.core.physics.reflection import Medium
from raylith.core.synthetic import Flaws, Recipe
from raylith.core.synthetic.distortion import Distortion
from raylith.core.synthetic.earth import Columns, LoggedEarth
from raylith.core.synthetic.full_waveform import full_waveform_gathers
from raylith.core.synthetic.gathers import primary_gathers, vertical_times
from raylith.core.synthetic.rocks import shale

EDGES = 1800 + 10.0 * np.arange(61)


def column(*factors):
    """Shale, but for a bed from 2000 to 2140 m whose Vp, Vs and density are multiplied by these."""
    in_bed = (EDGES[None, 1:] > 2000) & (EDGES[None, 1:] <= 2140)
    rock = Medium(
        *(log * factor**in_bed for log, factor in zip(shale(np.array(2000.0)), factors, strict=True))
    )
    return Columns(EDGES, EDGES[None], rock, 0 * in_bed, 0.0 * in_bed, in_bed & False)


def records(columns, recipe):
    """From the top of the cells on, for each mode."""
    starts = (vertical_times(columns, mode.domain)[0, 0] for mode in Mode)
    return tuple(
        Distortion(recipe, mode, Axis(start, 0.002, 200, mode.domain), np.zeros(1), np.zeros(1))
        for mode, start in zip(Mode, starts, strict=True)
    )


def test_weak_contrasts_give_the_stretched_primaries_of_ray_theory():
    """That is the limit of high frequency: a spherical wave departs from it as 1/f, by 6% for PS at 20 Hz."""
    columns, wavelets = column(1.01, 1.03, 1.01), {"pp_frequency": 50, "ps_frequency": 50, "ps_phase": -0.7}
    modes = records(columns, Recipe(step=0.002, offsets=(0, 700, 1500), flaws=Flaws(stretch=1), **wavelets))
    for waves, rays in zip(
        full_waveform_gathers(columns, modes), primary_gathers(columns, modes), strict=True
    ):
        assert np.linalg.norm(waves - rays) < 0.04 * np.linalg.norm(rays)


def test_a_dense_bed_transmits_and_rings_as_its_coefficient_says():
    columns = column(1, 1, 3)
    trace = full_waveform_gathers(columns, records(columns, Recipe(offsets=(0, 500))))[0][0, 0]
    r, times = 0.5, 2 * np.array([200, 340, 480]) / shale(np.array(2000.0)).p_velocity
    found = CubicSpline(0.002 * np.arange(200), trace)(times)
    assert found == pytest.approx([r, -r * (1 - r**2), -(r**3) * (1 - r**2)], rel=0.03)


def test_a_logged_earth_has_the_logs_along_its_beds():
    depth = np.arange(1500.0, 3000.0)
    earth = LoggedEarth(Recipe(), depth, Medium(depth + 1000, depth / 2, 0 * depth + 2300))
    columns = earth.columns(np.array([500.0, 2000.0]), np.zeros(2), EDGES)
    middles = (columns.level[:, 1:] + columns.level[:, :-1]) / 2
    np.testing.assert_allclose(columns.rock.p_velocity, middles + 1000, atol=1)
