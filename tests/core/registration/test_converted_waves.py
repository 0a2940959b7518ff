from dataclasses import replace

import numpy as np
import pytest

from raylith.core.data import Domain, Mode, Role
from raylith.core.graph.evaluation import Evaluation
from raylith.core.graph.request import Request, Scope
from raylith.core.io.logs import read_logs
from raylith.core.methods.impedance.converted import CONVERTED_IMPEDANCE, SHEAR_ELASTIC_IMPEDANCE
from raylith.core.methods.profiles.cursor_gather import PS_CURSOR_GATHER, PS_PREDICTED_GATHER
from raylith.core.methods.profiles.stages import PP_PROFILES
from raylith.core.methods.registration.converted import PS_PROFILES, PS_TIES, PS_VELOCITY
from raylith.core.methods.ties.well_traces import PS_PLACED_WELLS
from raylith.core.physics.converted_impedance import (
    ConvertedForm,
    converted_ray_impedance,
    shear_elastic_impedance,
)
from raylith.core.physics.impedance import impedance_reflectivity, mean_rock
from raylith.core.physics.reflection import Medium, aki_richards, exact_reflectivity, interfaces
from raylith.core.physics.upscaling import upscale


def pair(upper, lower):
    return Medium(*np.array([upper, lower], float).T)


def exact(rock, ray_parameter):
    return exact_reflectivity(*interfaces(*rock), ray_parameter, Mode.PS)


def from_cri(rock, ray_parameter, form=ConvertedForm.WITH_DENSITY):
    return -impedance_reflectivity(converted_ray_impedance(rock, ray_parameter, mean_rock(rock), form))


@pytest.mark.parametrize("ray_parameter", [0.05e-3, 0.15e-3, 0.25e-3])
@pytest.mark.parametrize("change", [(1, 1, 1), (-1, 1, 0), (0, 0, 1), (1, -1, -0.5)])
def test_the_ps_formulas_agree_with_zoeppritz_for_weak_contrasts(ray_parameter, change):
    upper = np.array([3000.0, 1500.0, 2300.0])
    rock = pair(upper, upper * (1 + 0.002 * np.array(change)))
    reference, expected = mean_rock(rock), pytest.approx(exact(rock, ray_parameter), rel=0.01)
    angle = np.arcsin(reference.p_velocity * ray_parameter)
    assert from_cri(rock, ray_parameter) == expected
    assert impedance_reflectivity(shear_elastic_impedance(rock, angle, reference)) == expected
    assert aki_richards(*interfaces(*rock), ray_parameter, Mode.PS) == expected
    assert (from_cri(rock, ray_parameter, ConvertedForm.THESIS) == expected) == (change[2] == 0)


def test_the_impedances_are_normalised_to_the_s_impedance_of_their_reference():
    rock = Medium(3000.0, 1500.0, 2300.0)
    for form in ConvertedForm:
        assert converted_ray_impedance(rock, 0.2e-3, rock, form) == pytest.approx(1500 * 2300)
    assert shear_elastic_impedance(rock, 0.5, rock) == pytest.approx(1500 * 2300)


def test_the_published_form_gives_half_of_shale_over_brine_sand():
    """The rocks of Pan, Young and Castagna (1994)."""
    rock = pair((2896, 1448, 2250), (2850, 1425, 2130))
    assert abs(exact(rock, 0.2e-3)) == pytest.approx(0.0327, abs=1e-4)
    assert abs(from_cri(rock, 0.2e-3, ConvertedForm.THESIS)) == pytest.approx(0.0161, abs=2e-4)
    assert abs(from_cri(rock, 0.2e-3)) == pytest.approx(0.0326, abs=2e-4)


def test_cri_synthetics_match_zoeppritz_in_the_glitne_well(field_data):
    logs = read_logs(field_data / "glitne" / "well_2.las")
    curves = np.array([logs.with_role(role).values for role in (Role.VP, Role.VS, Role.DENSITY)])
    kept = np.flatnonzero(np.isfinite(curves).all(axis=0) & (logs.measured_depth < 2425))
    blocks = kept[: len(kept) // 10 * 10].reshape(-1, 10)
    rock, thickness = Medium(*curves[:, blocks].mean(axis=2)), 10 * np.median(np.diff(logs.measured_depth))
    times = np.cumsum(2 * thickness / rock.p_velocity)[:-1]
    argument = (np.pi * 20 * (np.arange(0, times[-1], 0.002)[:, None] - times)) ** 2
    ricker = (1 - 2 * argument) * np.exp(-argument)
    thesis, fuller = (
        np.corrcoef(ricker @ exact(rock, 0.1e-3), ricker @ from_cri(rock, 0.1e-3, form))[0, 1]
        for form in (ConvertedForm.THESIS, ConvertedForm.WITH_DENSITY)
    )
    assert (thesis, fuller) == pytest.approx((0.986, 0.992), abs=0.007)
    assert fuller > thesis


def test_ps_profiles_share_the_pp_ray_parameters_and_reach_further(bench):
    evaluation = bench.evaluate()
    pp, ps = (
        [each.ray_parameter for each in evaluation.get(stage).profiles]
        for stage in (PP_PROFILES, PS_PROFILES)
    )
    assert ps[:-1] == pp and ps[-1] > pp[-1]
    near = bench.rerecorded(bench.line.ps, change=lambda v: np.where(np.arange(14)[:, None] < 4, v, np.nan))
    reached = [each.ray_parameter for each in bench.evaluate(ps=near).get(PS_PROFILES).profiles]
    assert reached == pp[:2]


@pytest.mark.parametrize("picked", [True, False])
def test_rays_and_wells_get_their_true_ps_times(bench, picked):
    evaluation = bench.evaluate(bench.project if picked else bench.unpicked)
    model, truth = evaluation.get(PS_VELOCITY), bench.line.truth
    times = [model.vertical_time(domain) for domain in (Domain.PP_TIME, Domain.PS_TIME)]
    assert np.interp(truth.model.axis.values[60], *times) == pytest.approx(
        truth.ps_time[:, 60].mean(), abs=0.02
    )
    for well, true in zip(evaluation.get(PS_PLACED_WELLS), truth.wells, strict=True):
        assert np.median(well.ps_time - np.interp(well.depth, true.depth, true.ps_time)) == pytest.approx(
            0, abs=2e-3
        )
    figures = PS_TIES.publish(evaluation.get(PS_TIES)).figures["wells"]["SYN-1"]["tie"]["ps"]
    assert figures["blind_correlation"] > 0.85 and abs(figures["phase_deg"]) < 15


def test_the_well_predicts_the_ps_gather_away_from_it(bench):
    evaluation = Evaluation(Request(bench.project, cursor=35), bench.cache)
    measured, modelled = (
        evaluation.get(PS_CURSOR_GATHER).by_ray_parameter,
        evaluation.get(PS_PREDICTED_GATHER).gather,
    )
    row, samples = 8, measured.axis.between(modelled.axis.start, modelled.axis.end)
    trace = np.abs(measured.coordinates - modelled.coordinates[row]).argmin()
    live = modelled.live[row] & measured.live[trace, samples]
    assert np.corrcoef(measured.values[trace, samples][live], modelled.values[row, live])[0, 1] > 0.7


@pytest.mark.parametrize("stage", [CONVERTED_IMPEDANCE, SHEAR_ELASTIC_IMPEDANCE])
def test_the_inverted_impedance_follows_the_true_rock_in_pp_time(bench, stage):
    result, model = bench.evaluate().get(stage), bench.line.truth.model
    section = result.sections[2]
    inside = model.axis.between(section.axis.start, section.axis.end)
    logs = upscale(bench.line.truth.wells[0], section.axis)
    rock = {name: getattr(model, name)[:, inside] for name in ("p_velocity", "s_velocity", "density")}
    found, true = np.log(section.values), np.log(result.logged(replace(logs, **rock))[2])
    assert section.axis.domain is Domain.PP_TIME
    assert np.std((found - true)[section.live]) < 0.035
    detail = [(each[:, 4:] - each[:, :-4])[section.live[:, 4:]] for each in (found, true)]
    assert np.corrcoef(*detail)[0, 1] > 0.8
    assert np.polyfit(*detail, 1)[0] == pytest.approx(1, abs=0.2)


def test_a_preview_of_cri_holds_the_same_traces_and_the_files_are_named_by_ray_parameter(bench):
    whole = bench.evaluate().get(CONVERTED_IMPEDANCE)
    part = Evaluation(Request(bench.project, Scope((3, 40), quick=True)), bench.cache).get(
        CONVERTED_IMPEDANCE
    )
    assert part.sections[0].values == pytest.approx(whole.sections[0].values[[3, 40]], rel=1e-5)
    assert list(CONVERTED_IMPEDANCE.publish(whole).files) == [
        f"cri_p{1e3 * p:.3f}" for p in whole.ray_parameters
    ]
