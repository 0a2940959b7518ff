"""The values that Lu reports for Glitne well 2."""

import numpy as np
import pytest

from raylith.core.data import Role
from raylith.core.inversion.cauchy import fit_cauchy_scale
from raylith.core.io.logs import read_logs
from raylith.core.physics.impedance import (
    elastic_impedance,
    fit_nu,
    impedance_reflectivity,
    mean_rock,
    ray_impedance,
)
from raylith.core.physics.reflection import Medium, interfaces, zoeppritz


@pytest.fixture(scope="module")
def well(field_data):
    logs = read_logs(field_data / "glitne" / "well_2.las")
    curves = (logs.with_role(role).values[:-1] for role in (Role.VP, Role.VS, Role.DENSITY))
    return logs.measured_depth[:-1], Medium(*curves)


@pytest.mark.parametrize(
    ("facies", "nu"),
    [
        ("shale", 0.098),
        ("clean sand", 0.049),
        ("silty sand 1", 0.012),
        ("silty sand 2", -0.008),
        ("cemented sand", 0.048),
    ],
)
def test_nu_of_each_facies(well, field_data, facies, nu):
    """Lu's 0.010 for silty shale and 0.07 for 2100-2300 m do not come out: the cap rock's density is bad."""
    depth, rock = well
    rows = (
        line.split(",") for line in (field_data / "glitne" / "well_2_facies.csv").read_text().splitlines()
    )
    top, base = next((float(top), float(base)) for top, base, name in rows if name == facies)
    inside = (depth >= top) & (depth < base)
    assert fit_nu(rock.s_velocity[inside], rock.density[inside]).nu == pytest.approx(nu, abs=0.0006)


def test_lambda_at_log_sampling(well):
    _, rock = well
    assert fit_cauchy_scale(impedance_reflectivity(rock.p_velocity * rock.density)) == pytest.approx(
        0.0043, abs=1e-4
    )


@pytest.mark.parametrize("block", [7, 13], ids=["1 m", "2 m"])
def test_ray_impedance_synthetic_against_zoeppritz(well, block):
    depth, rock = well
    count = np.count_nonzero(depth < 2425) // block * block
    rock = Medium(*(log[:count].reshape(-1, block).mean(axis=1) for log in rock))
    times = np.cumsum(2 * block * np.mean(np.diff(depth)) / rock.p_velocity)[:-1]
    lag = np.pi * 20 * (np.arange(0, times[-1], 0.001)[:, None] - times)
    ricker = (1 - 2 * lag**2) * np.exp(-(lag**2))
    upper, lower = interfaces(*rock)

    def match(impedance, p):
        exact = ricker @ zoeppritz(upper, lower, p)[0].real
        return np.corrcoef(exact, ricker @ impedance_reflectivity(impedance))[0, 1]

    assert 0.965 <= match(ray_impedance(rock, 0.21e-3, 0.07), 0.21e-3) <= 0.985
    assert match(elastic_impedance(rock, np.radians(30), mean_rock(rock)), 0.5 / upper.p_velocity) > 0.96
