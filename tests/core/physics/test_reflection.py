import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from raylith.core.data import Mode
from raylith.core.physics.impedance import elastic_impedance, impedance_reflectivity, ray_impedance
from raylith.core.physics.reflection import Medium, aki_richards, quadratic_pp, zoeppritz

# Mallick's five interfaces, as Lu 1.4 lists them.
INTERFACES = [
    (Medium(2307, 942, 2150), Medium(1951, 1301, 1950)),
    (Medium(2307, 1538, 2150), Medium(2500, 1021, 2200)),
    (Medium(2400, 980, 2200), Medium(2550, 1755, 2000)),
    (Medium(2400, 980, 2200), Medium(2700, 1858, 2000)),
    (Medium(2350, 959, 2200), Medium(2730, 1879, 2150)),
]
ROCKS = st.builds(
    lambda vp, ratio, density: Medium(vp, vp / ratio, density),
    st.floats(1600, 5500),
    st.floats(1.5, 4),
    st.floats(1800, 2900),
)


def boundary_conditions(upper, lower, p):
    """Rpp, Rps, Tpp and Tps from continuity of displacement and traction, by a 4×4 solve."""
    (a1, b1, r1), (a2, b2, r2) = upper, lower
    i1, j1, i2, j2 = (np.arcsin(complex(v * p)) for v in (a1, b1, a2, b2))
    i2, j2 = (complex(x.real, -abs(x.imag)) for x in (i2, j2))
    sin, cos = np.sin, np.cos
    matrix = np.array(
        [
            [-sin(i1), -cos(j1), sin(i2), cos(j2)],
            [cos(i1), -sin(j1), cos(i2), -sin(j2)],
            [
                2 * r1 * b1 * sin(j1) * cos(i1),
                r1 * b1 * cos(2 * j1),
                2 * r2 * b2 * sin(j2) * cos(i2),
                r2 * b2 * cos(2 * j2),
            ],
            [-r1 * a1 * cos(2 * j1), r1 * b1 * sin(2 * j1), r2 * a2 * cos(2 * j2), -r2 * b2 * sin(2 * j2)],
        ]
    )
    incident = [sin(i1), cos(i1), 2 * r1 * b1 * sin(j1) * cos(i1), r1 * a1 * cos(2 * j1)]
    return np.linalg.solve(matrix, incident), (i1, j1, i2, j2)


@given(ROCKS, ROCKS, st.floats(0, 0.95))
def test_zoeppritz_meets_the_boundary_conditions_beyond_critical_too(upper, lower, sine):
    p = sine / upper.p_velocity
    expected, _ = boundary_conditions(upper, lower, p)
    assert np.allclose(zoeppritz(upper, lower, p), expected[:2], atol=1e-6)


@pytest.mark.parametrize(("upper", "lower"), INTERFACES)
def test_the_reference_conserves_energy(upper, lower):
    amplitudes, angles = boundary_conditions(upper, lower, 0.2e-3)
    flux = np.array([upper[2] * upper[0], upper[2] * upper[1], lower[2] * lower[0], lower[2] * lower[1]])
    flux = flux * np.cos(angles).real
    assert np.sum(flux * np.abs(amplitudes) ** 2) == pytest.approx(flux[0])


def test_every_form_is_the_acoustic_one_at_normal_incidence():
    upper, lower = INTERFACES[0]
    expected = (1951 * 1950 - 2307 * 2150) / (1951 * 1950 + 2307 * 2150)
    assert zoeppritz(upper, lower, 0.0) == pytest.approx((expected, 0))
    assert quadratic_pp(upper, lower, 0.0) == pytest.approx(expected)
    assert aki_richards(upper, lower, 0.0) == pytest.approx(expected, rel=0.01)


def test_the_quadratic_form_is_closer_than_the_linear_one_over_the_five_interfaces():
    p = np.linspace(0, 0.3e-3, 31)
    errors = [
        [np.abs(form(*pair, p) - zoeppritz(*pair, p)[0]).mean() for pair in INTERFACES]
        for form in (quadratic_pp, aki_richards)
    ]
    assert np.mean(errors[0]) < np.mean(errors[1]) < 0.03


@pytest.mark.parametrize("mode", Mode)
def test_aki_richards_is_exact_in_the_limit_of_weak_contrasts(mode):
    upper, lower, p = Medium(2500, 1200, 2200), Medium(2505, 1204, 2197), np.linspace(0, 0.3e-3, 7)
    exact = zoeppritz(upper, lower, p)[mode is Mode.PS]
    assert np.allclose(aki_richards(upper, lower, p, mode), exact, atol=0.005 * np.abs(exact).max())


def test_ray_and_elastic_impedance_give_the_reflectivity_of_a_weak_contrast():
    rock = Medium(np.array([2500, 2520.0]), np.array([1100, 1122.0]), np.array([2200, 2204.4]))
    upper, lower = (Medium(*(log[index] for log in rock)) for index in (0, 1))
    exact = zoeppritz(upper, lower, 0.15e-3)[0]
    assert impedance_reflectivity(ray_impedance(rock, 0.15e-3, nu=0.1)) == pytest.approx(exact, abs=1e-4)
    elastic = elastic_impedance(rock, np.arcsin(0.15e-3 * 2510), upper)
    assert impedance_reflectivity(elastic) == pytest.approx(exact, abs=1e-4)
    assert elastic[0] == pytest.approx(2500 * 2200)


def test_ray_impedance_is_acoustic_at_zero_and_has_no_value_past_critical():
    rock = Medium(np.array([2500.0, 5000.0]), np.array([1200.0, 2600.0]), np.array([2200.0, 2600.0]))
    assert np.allclose(ray_impedance(rock, 0.0, 0.1), rock.p_velocity * rock.density)
    assert np.isnan(ray_impedance(rock, 0.2e-3, 0.1)).tolist() == [False, True]
