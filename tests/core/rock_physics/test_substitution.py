import numpy as np
import pytest

from raylith.core.data import Mode
from raylith.core.physics.reflection import Medium
from raylith.core.rock_physics.fluids import Fluid, brine, gas, mixed, oil
from raylith.core.rock_physics.gassmann import dry_modulus, saturated_modulus, substitute
from raylith.core.rock_physics.minerals import MINERALS, mixed_minerals
from raylith.core.rock_physics.response import amplitude_curve, wedge
from raylith.core.rock_physics.scenario import PoreFluid, Scenario
from raylith.core.rock_physics.template import template_lines
from raylith.core.wavelets.analytic import ricker

QUARTZ, WATER, GAS = MINERALS["quartz"], Fluid(2.5e9, 1030.0), Fluid(0.05e9, 150.0)
SHALE, SAND = Medium(2900.0, 1350.0, 2350.0), Medium(3000.0, 1600.0, 2220.0)


def velocity(fluid):
    return np.sqrt(fluid.bulk_modulus / fluid.density)


def test_fluids_follow_batzle_and_wangs_figures():
    """Their figures 2, 3, 5, 7 and 14, as read off for the tests of Equinor's open_petro_elastic."""
    assert gas(25e6, 100, 0.6) == pytest.approx((52.5e6, 145), rel=0.01)
    assert gas(50e6, 100, 1.2) == pytest.approx((340e6, 430), rel=0.01)
    assert oil(25e6, 100, 141.5 / 0.88 - 131.5) == pytest.approx((1.345e9, 830), rel=0.01)
    for salinity, modulus in ((0, 2.66e9), (0.15, 3.39e9), (0.3, 4.26e9)):
        assert brine(50e6, 100, salinity).bulk_modulus == pytest.approx(modulus, rel=0.01)
    assert brine(49e6, 100, 0.15).density == pytest.approx(1080, rel=0.01)


def test_brine_and_live_oil_have_the_values_in_rppys_tests():
    for fluid, expected in ((brine(5e6, 25, 0.03), (1018.7, 1535.6)), (oil(5e6, 25, 21, 7), (921.1, 1469.1))):
        assert (fluid.density, velocity(fluid)) == pytest.approx(expected, rel=0.005)


def test_every_allowed_scenario_gives_physical_fluids():
    pressure, temperature = np.meshgrid(np.geomspace(0.1e6, 100e6, 25), np.linspace(0, 200, 21))
    fluids = [brine(pressure, temperature, salinity) for salinity in (0, 0.3)]
    fluids += [gas(pressure, temperature, gravity) for gravity in (0.55, 1.2)]
    fluids += [oil(pressure, temperature, api, ratio, 1.2) for api in (5, 60) for ratio in (0, 400)]
    assert all(np.all((f.bulk_modulus > 0) & (f.bulk_modulus < 6e9) & (f.density > 0)) for f in fluids)


def test_gassmann_gives_a_worked_example_and_its_limits():
    """A frame of 12 GPa in a mineral of 36 GPa at 20% porosity, from rppy's tests."""
    saturated = saturated_modulus(12.0, 36.0, np.array([0.133, 3.013]), 0.2)
    assert saturated == pytest.approx([12.29, 17.6], rel=0.003)
    assert dry_modulus(saturated, 36.0, np.array([0.133, 3.013]), 0.2) == pytest.approx(12)
    assert saturated_modulus(0.0, 36.0, 3.0, 0.2) == pytest.approx(1 / (0.8 / 36 + 0.2 / 3))


def test_minerals_mix_by_hills_average():
    assert mixed_minerals((("quartz", 1), ("clay", 1))) == pytest.approx((27.897e9, 18.789e9, 2615), rel=1e-4)


def test_substitution_obeys_the_ratio_form_of_gassmann_and_can_be_undone():
    def invariant(rock, fluid):
        bulk, solid = rock.density * rock.p_velocity**2 - 4 / 3 * rock.shear_modulus, QUARTZ.bulk_modulus
        return bulk / (solid - bulk) - fluid.bulk_modulus / (0.26 * (solid - fluid.bulk_modulus))

    filled = mixed(GAS, WATER, 0.7)
    result = substitute(SAND, 0.26, QUARTZ, WATER, filled)
    assert invariant(result.rock, filled) == pytest.approx(invariant(SAND, WATER))
    assert result.rock.shear_modulus == pytest.approx(SAND.shear_modulus)
    assert result.rock.density == pytest.approx(2220 - 0.26 * 0.7 * 880)
    assert not any(result.failed.values())
    there = substitute(SAND, 0.26, QUARTZ, WATER, filled, 0.04).rock
    assert there.s_velocity < result.rock.s_velocity
    assert substitute(there, 0.3, QUARTZ, filled, WATER, -0.04).rock == pytest.approx(SAND)


def test_an_impossible_frame_is_flagged_and_held():
    rock = Medium(
        np.array([2000.0, 6200, 4760]), np.array([1300.0, 2500, 2700]), np.array([2200.0, 2500, 2700])
    )
    porosity = np.array([0.27, 0.1, -0.03])
    result = substitute(rock, porosity, QUARTZ, WATER, GAS)
    assert [np.flatnonzero(flags).tolist() for flags in result.failed.values()] == [[2], [0], [1]]
    assert np.all(np.array(result.rock) > 0)
    assert np.array(substitute(rock, porosity, QUARTZ, WATER, WATER).rock) == pytest.approx(np.array(rock))


def test_a_scenario_reads_the_logged_fluid_from_the_name_and_prefers_a_porosity_log():
    with_gas = Scenario("gas sand", "brine sand").applied_to(SAND, 2000.0)
    back = Scenario("wet", "gas sand", PoreFluid.BRINE).applied_to(with_gas.rock, 2000.0)
    assert with_gas.rock.p_velocity < 0.92 * SAND.p_velocity
    assert back.rock == pytest.approx(SAND)
    assert Scenario("gas sand", "sand").applied_to(SAND, 2000.0, 0.2).porosity == 0.2


def test_the_templates_brine_line_passes_through_the_rock():
    lines = {
        line.label: line.rock for line in template_lines(Scenario("a").filled_in("sand"), SAND, 2e3, 0.25)
    }
    assert np.array(lines["φ 25%"])[:, -1] == pytest.approx(SAND)
    assert np.all(np.diff(lines["brine"].p_velocity) > 0)
    assert np.all(lines["100% gas"].density < lines["10% gas"].density)


def test_a_ricker_wedge_tunes_at_the_wavelets_side_lobe():
    """The side lobe lies √6/(2πf) from the peak, and is 2e^(−3/2) as large."""
    bed = Medium(2600.0, 1350.0, 2200.0)
    found = wedge(SHALE, bed, ricker(25, 0.004, 30))
    assert found.tuning_thickness == pytest.approx(np.sqrt(6) / (2 * np.pi * 25) * 2600 / 2, rel=0.04)
    assert found.amplitude.max() / found.amplitude[-1] == pytest.approx(1 + 2 * np.exp(-1.5), rel=0.03)
    assert pytest.approx(np.array([SHALE, bed]), rel=0.01) == np.array(found.resolved)[:, [0, -1]].T
    normal = (2600 * 2200 - 2900 * 2350) / (2600 * 2200 + 2900 * 2350)
    assert amplitude_curve(SHALE, bed, np.zeros(1), Mode.PP) == pytest.approx(normal)
