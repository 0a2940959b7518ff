from dataclasses import replace

import numpy as np
import pytest

from raylith.core.data import Role
from raylith.core.graph.request import Outcome
from raylith.core.inversion.result import Method
from raylith.core.methods.inversion.settings import ElasticSettings
from raylith.core.methods.inversion.uncertainty import UNCERTAINTY
from raylith.core.methods.profiles.settings import ProfileSettings
from raylith.core.methods.quality.blind_wells import BLIND_WELLS
from raylith.core.methods.quality.data_fit import DATA_FIT
from raylith.core.methods.quality.well_checks import WELL_CHECKS
from raylith.core.methods.reflectivity.checks import REFLECTIVITY_CHECKS
from raylith.core.methods.reflectivity.stages import REFLECTIVITY
from raylith.core.methods.registration.converted import OVERBURDEN
from raylith.core.methods.survey.sources import WELL_FILES
from raylith.core.methods.velocities.stages import VELOCITY
from raylith.core.project_files.opening import open_project


def test_the_result_beats_the_background_at_each_well_even_blind(evaluate, small_project):
    evaluation = evaluate(small_project)
    checks, blind = evaluation.get(WELL_CHECKS), evaluation.get(BLIND_WELLS)
    assert [check.name for check in checks] == list(blind.checks) == ["SYN-1", "SYN-2"]
    for check in checks:
        assert [each.name for each in check.comparisons] == ["Ip", "Is", "RI", "RI", "RI"]
        for each in check.comparisons:
            unseen = blind.of(check.name, each.key)
            assert each.background.error < unseen.background.error
            for compared in (each, unseen):
                assert compared.inverted.error < compared.background.error
                assert compared.inverted.band_correlation > 0.9 > 0.4 > compared.background.band_correlation


def test_the_logs_of_a_blind_well_do_not_reach_its_result(evaluate, small_project):
    honest = evaluate(small_project)
    first, second = honest.get(WELL_FILES)
    wave = 1 + 0.08 * np.sin(first.logs.measured_depth / 25)
    curves = tuple(
        replace(curve, values=curve.values * wave) if curve.role in (Role.VS, Role.DENSITY) else curve
        for curve in first.logs.curves
    )
    wells = (replace(first, logs=replace(first.logs, curves=curves)), second)
    given = {stage: honest.outcome(stage) for stage in (VELOCITY, OVERBURDEN)}
    spoilt = evaluate(small_project, given | {WELL_FILES: Outcome("spoilt", wells)})
    for key in ("ip", "is"):
        before, after = (each.get(BLIND_WELLS) for each in (honest, spoilt))
        assert np.array_equal(*(each.of(first.name, key).inverted.values for each in (before, after)))
        assert not np.allclose(
            *(each.of(second.name, key).inverted.values for each in (before, after)), rtol=0.01
        )


def test_one_well_has_no_blind_test_and_is_told_why(evaluate, pp_project):
    survey = pp_project.survey
    blind = evaluate(pp_project.with_survey(replace(survey, wells=survey.wells[:1]))).get(BLIND_WELLS)
    assert not blind.checks
    assert "only well" in BLIND_WELLS.publish(blind).figures["wells"]["SYN-1"]["blind"]["not_tested"]


def test_the_residual_of_both_modes_is_random_noise(evaluate, small_project):
    fit = evaluate(small_project).get(DATA_FIT)
    assert fit.pp and fit.ps
    for each in fit.named.values():
        live = each.seismic.live
        assert (each.synthetic.values + each.residual.values)[live] == pytest.approx(
            each.seismic.values[live], abs=1e-6
        )
        assert each.explained > 0.7
        assert abs(each.coherence) < 0.4


def test_with_no_well_the_synthetic_comes_from_the_reflectivity(evaluate, pp_project):
    evaluation = evaluate(pp_project.with_survey(replace(pp_project.survey, wells=())))
    fit = evaluation.get(DATA_FIT)
    assert fit.source == "the reflectivity"
    assert min(each.explained for each in fit.pp) > 0.8
    assert evaluation.get(REFLECTIVITY_CHECKS)[0].logged is None


def test_cauchy_iterations_give_up_fit_for_bandwidth_as_lu_found(evaluate, small_project):
    evaluation = evaluate(small_project)
    check = evaluation.get(REFLECTIVITY_CHECKS)[0]
    history = check.history
    assert np.argmin(history.residual) == 0
    assert np.all(np.diff(history.spectra[:4, history.frequencies > 90].mean(axis=1)) > 0)
    used = evaluation.get(REFLECTIVITY).sections[0].values[0]
    assert history.series[check.iterations][0] == pytest.approx(used, abs=1e-5)


@pytest.mark.parametrize("method", Method)
def test_a_heavier_prior_lowers_the_resolution(evaluate, pp_project, method):
    light, heavy = (
        evaluate(pp_project.changed(ElasticSettings, method=method, prior_weight=weight)).get(UNCERTAINTY)
        for weight in (1.0, 30.0)
    )
    assert [each.name for each in light.properties] == ["Ip", "Is"]
    assert all(
        0 <= b.typical < a.typical <= 1 for a, b in zip(light.properties, heavy.properties, strict=True)
    )
    assert light.condition.values.min() >= 0


@pytest.mark.parametrize(
    ("name", "window", "yardstick"),
    [("volve", (2.5, 2.74), 0.78), ("torosa", (2.5, 2.94), 0.91), ("penobscot", (2.02, 2.6), 0.80)],
)
def test_field_impedance_matches_the_log_in_the_seismic_band(evaluate, field_data, name, window, yardstick):
    project = open_project(field_data / name / "survey.toml").changed(ProfileSettings, window=window)
    (well,) = WELL_CHECKS.publish(evaluate(project).get(WELL_CHECKS)).figures["wells"].values()
    assert well["match"]["ip"]["correlation_8_45_hz"] >= yardstick
    assert well["match"]["ip"]["background"]["correlation_8_45_hz"] < 0.4
