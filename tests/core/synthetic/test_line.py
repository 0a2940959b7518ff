import math
from dataclasses import replace

import numpy as np
import pytest

from raylith.core.data import Mode
from raylith.core.errors import InputError
from raylith.core.gathers.rays import trace_rays
from raylith.core.physics.upscaling import upscale, well_reflectivity
from raylith.core.synthetic import FACIES, Recipe, generate
from raylith.core.synthetic.gathers import rotated_ricker
from raylith.core.synthetic.rays import shoot
from raylith.core.synthetic.rocks import sand

CLEAN = Recipe(
    positions=30,
    spacing=100,
    offsets=(0, 900, 1800, 3600),
    signal_to_noise=math.inf,
    pp_phase=0.6,
    ps_phase=-1,
)


@pytest.fixture(scope="module")
def line():
    return generate(CLEAN)


def values_of(seismic):
    return seismic.read(np.arange(len(seismic.geometry))).values


def test_rays_in_one_layer_are_straight():
    offsets, velocity = np.array([0.0, 700.0, 2500.0]), np.full((1, 4), 2500.0)
    found = shoot(np.full(4, 300.0), velocity, velocity, offsets)[0, :, -1]
    np.testing.assert_allclose(found, np.sin(np.arctan(offsets / 2400)) / 2500, rtol=1e-3)


def test_a_converted_ray_emerges_at_its_offset():
    down, up = np.array([[2000.0, 3000.0]]), np.array([[800.0, 1500.0]])
    p = shoot(np.array([500.0, 900.0]), down, up, np.array([1500.0]))[0, 0, 1]
    reached = sum([500, 900] @ np.tan(np.arcsin(p * leg[0])) for leg in (down, up))
    assert reached == pytest.approx(1500, rel=2e-3)


def test_the_wavelet_is_rickers_with_the_stated_phase():
    wavelet = rotated_ricker(25, 0.0, 0.002, "")
    squared = (np.pi * 25 * wavelet.times) ** 2
    np.testing.assert_allclose(wavelet.values, (1 - 2 * squared) * np.exp(-squared), atol=1e-6)
    rotated = rotated_ricker(25, 0.7, 0.002, "")
    assert np.angle(rotated.values @ np.exp(-2j * np.pi * 25 * rotated.times)) == pytest.approx(0.7, abs=0.01)


@pytest.mark.parametrize("mode", Mode)
def test_gathers_match_the_engines_rays_and_the_wells_reflectivity(line, mode):
    seismic, wavelet = (
        (line.pp, line.truth.pp_wavelet) if mode is Mode.PP else (line.ps, line.truth.ps_wavelet)
    )
    well = line.truth.wells[0]
    gather = seismic.gather(well.position)
    rays = trace_rays(well.overburden, seismic.axis, 3600, mode).ray_parameters(
        gather.coordinates, gather.coordinate
    )
    for trace in (1, 2):
        reflectivity = well_reflectivity(well, seismic.axis, rays[trace], mode)
        expected = np.convolve(reflectivity, wavelet.values, "same")
        used = np.flatnonzero(gather.live[trace])[20:-20]
        assert np.std((gather.values[trace] - expected)[used]) < 0.12 * np.std(expected[used])


def test_far_offsets_are_muted_and_zero_offset_does_not_convert(line):
    live = line.pp.gather(5).live
    assert live[0].all() and not live[-1, 0]
    assert not line.ps.gather(5).values[0].any()


def test_the_truth_agrees_with_logs_tops_and_checkshots(line):
    truth = line.truth
    for well in truth.wells:
        logged = upscale(well, CLEAN.axis).s_velocity
        assert np.std(np.log(logged / truth.model.s_velocity[well.position])) < 0.008
        for top, horizon in zip(well.source.tops, truth.horizons, strict=False):
            time = np.interp(top.measured_depth, well.depth, well.pp_time)
            assert (top.name, time) == (horizon.name, pytest.approx(horizon.times[well.position], abs=1e-3))
        shots = well.source.checkshots
        assert np.interp(shots.depth[-3], well.depth, well.pp_time) == pytest.approx(
            shots.two_way_time[-3], abs=1e-3
        )
    ratio = (truth.model.p_velocity / truth.model.s_velocity).mean()
    assert 2 * np.diff(truth.ps_time).mean() / CLEAN.step - 1 == pytest.approx(ratio, rel=0.01)


def test_gas_leaves_the_shear_modulus_and_lowers_vp():
    brine, gas = sand(np.array(2000.0), 0.0), sand(np.array(2000.0), 0.8)
    assert gas.shear_modulus == pytest.approx(brine.shear_modulus)
    assert 0.8 < gas.p_velocity / brine.p_velocity < 0.95


def test_the_crestal_well_finds_gas_and_the_other_does_not(line):
    found = [{interval.name for interval in well.facies} for well in line.wells]
    assert found == [set(FACIES), set(FACIES[:2])]
    assert generate(replace(CLEAN, positions=9, gas_column=0)).truth.facies.max() == 1


def test_noise_has_the_stated_strength_and_seeds_repeat(line):
    noisy = replace(CLEAN, signal_to_noise=2)
    values, clean = values_of(generate(noisy).pp), values_of(line.pp)
    assert clean.std() / (values - clean).std() == pytest.approx(2, rel=0.03)
    np.testing.assert_array_equal(values, values_of(generate(noisy).pp))
    assert np.corrcoef(clean.ravel(), values_of(generate(replace(CLEAN, seed=2)).pp).ravel())[0, 1] < 0.7


def test_a_parallel_line_lies_lower_on_the_same_dome(line):
    beside = generate(replace(CLEAN, y=600))
    assert beside.ps.axis == line.ps.axis
    assert np.nanmin(beside.truth.horizons[1].times) > np.nanmin(line.truth.horizons[1].times) + 0.01


@pytest.mark.parametrize(
    "fields",
    [
        {"positions": 1, "wells": (0.0,)},
        {"positions": 5, "samples": 50, "start": 0.5, "wells": ()},
        {"positions": 5, "start": 3.4, "step": 0.002, "relief": 0, "throw": 0},
    ],
)
def test_extreme_recipes_give_physical_rock(fields):
    model = generate(Recipe(**fields)).truth.model
    assert (model.p_velocity > 1.4 * model.s_velocity).all() and (model.s_velocity > 400).all()


@pytest.mark.parametrize("fields", [{"positions": 0}, {"offsets": (5, 1)}, {"wells": (2,)}, {"step": 0.008}])
def test_a_bad_recipe_is_refused(fields):
    with pytest.raises(InputError, match="synthetic line needs"):
        Recipe(**fields)
