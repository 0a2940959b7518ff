from dataclasses import replace

import numpy as np
import pytest

from raylith.core.data import Axis, Domain, SeismicKind
from raylith.core.errors import InputError, Unavailable
from raylith.core.graph.evaluation import Evaluation
from raylith.core.graph.request import Outcome, Request, Scope
from raylith.core.methods.horizons.stages import HORIZONS
from raylith.core.methods.impedance.converted import CONVERTED_IMPEDANCE
from raylith.core.methods.inversion.settings import ElasticSettings, ImpedanceSettings
from raylith.core.methods.reflectivity.settings import ReflectivitySettings
from raylith.core.methods.registration.converted import OVERBURDEN, PS_PROFILES, PS_TIES
from raylith.core.methods.registration.quality import REGISTRATION_QUALITY
from raylith.core.methods.registration.settings import MatchSettings, RegistrationSettings
from raylith.core.methods.registration.warp import REGISTRATION
from raylith.core.project_files.project_file import read_project, save_project
from raylith.core.project_files.survey_file import read_survey
from raylith.core.registration.first_warp import Start
from raylith.core.registration.matches import MatchingPoint
from raylith.core.synthetic import Recipe, generate


def ratios(registration):
    return 2 * np.diff(registration.ps_time.values) / registration.ps_time.axis.step - 1


def stacked(values):
    fold = np.isfinite(values).sum(axis=1, keepdims=True)
    return np.nansum(values, axis=1, keepdims=True) / np.where(fold > 0, fold, np.nan)


def test_refinement_beats_the_first_warp_and_says_that_it_is_sure(bench):
    evaluation = bench.evaluate()
    registration = evaluation.get(REGISTRATION)
    first = bench.register(bench.project.changed(RegistrationSettings, refine=False))
    assert bench.error(registration) < min(1.0, 0.6 * bench.error(first))
    before, after = evaluation.get(REGISTRATION_QUALITY).means
    assert after > max(before, 0.8)
    publication = REGISTRATION.publish(registration)
    assert publication.figures["registration"]["sure"] and not publication.warnings
    written = publication.files["ps_time"]
    assert (written.axis.start, written.axis.end) == pytest.approx(registration.window)
    assert written.values == pytest.approx(1e3 * registration.ps_time.crop(*registration.window).values)


@pytest.mark.parametrize("start", [Start.CONSTANT, Start.WELLS, Start.HORIZONS])
def test_every_first_warp_leads_to_the_same_cycles(bench, start):
    registration = bench.register(bench.project.changed(RegistrationSettings, start=start))
    assert registration.warp.origin == start.value
    assert bench.error(registration) < 1.6


def test_no_horizons_another_sampling_reversed_polarity_and_a_changing_overburden(bench):
    """The delay changes by two periods along the line, and the scan has to find its level."""
    source, delay = bench.line.ps, 0.3 + 0.1 * np.linspace(0, 1, 60) ** 2
    axis = Axis(source.axis.start + 0.151, 0.003, round(source.axis.count * 4 / 3) + 100, Domain.PS_TIME)
    evaluation = bench.evaluate(bench.unpicked, bench.rerecorded(source, axis, delay, np.negative))
    assert evaluation.get(OVERBURDEN).scan.sure
    assert {tie.polarity for tie in evaluation.get(PS_TIES).ties.values()} == {-1}
    registration = evaluation.get(REGISTRATION)
    assert bench.error(registration, delay) < 1.5
    assert registration.warp.assessment.sure


def test_without_wells_the_phase_is_matched_and_the_trade_off_is_stated(bench):
    project = bench.unpicked.with_survey(replace(bench.unpicked.survey, wells=()))
    evaluation = bench.evaluate(project, bench.rerecorded(bench.line.ps, change=np.negative))
    registration, (relative,) = evaluation.get(REGISTRATION), evaluation.get(CONVERTED_IMPEDANCE).sections
    model = bench.line.truth.model
    shear = np.log(model.s_impedance[:, model.axis.between(*registration.window)])
    assert (
        np.corrcoef(*((each[:, 4:] - each[:, :-4]).ravel() for each in (relative.values, shear)))[0, 1] > 0.6
    )
    assert bench.error(registration) < 6
    assert any("No well ties PS" in text for text in registration.warp.assessment.warnings)


def test_two_stacks_register(bench):
    ps, pp = (
        bench.rerecorded(line, change=stacked, kind=SeismicKind.STACK)
        for line in (bench.line.ps, bench.line.pp)
    )
    evaluation = bench.evaluate(ps=ps, pp=pp)
    (profile,) = evaluation.get(PS_PROFILES).profiles
    assert 0.1e-3 < profile.ray_parameter < 0.2e-3
    assert bench.error(evaluation.get(REGISTRATION)) < 3


def test_a_short_record_and_dead_traces_are_bridged_and_reported(bench):
    def killed(values):
        values[8:11], values[30] = np.nan, 0
        return values

    source = bench.line.ps
    short = bench.rerecorded(source, replace(source.axis, count=source.axis.count * 6 // 10), change=killed)
    registration = bench.register(ps=short)
    assert np.abs(bench.misses(registration)).max() < 12
    assert any("covers" in text for text in registration.warp.assessment.warnings)


@pytest.mark.parametrize("picked", [True, False])
def test_the_ps_of_another_earth_is_not_called_sure(bench, picked):
    other = generate(Recipe(positions=60, seed=7, offsets=(800.0, 1600.0, 2400.0))).ps
    registration = bench.register(bench.project if picked else bench.unpicked, other)
    publication = REGISTRATION.publish(registration)
    assert not publication.figures["registration"]["sure"]
    assert "unsure" in publication.warnings[0]
    assert ratios(registration).min() >= 1.3 - 1e-6


def test_horizons_picked_on_the_wrong_cycle_are_overruled_and_reported(bench):
    evaluation = bench.evaluate()
    late = tuple(
        replace(each, times=each.times + 0.045) if each.domain is Domain.PS_TIME else each
        for each in evaluation.get(HORIZONS)
    )
    registration = Evaluation(bench.project, bench.cache, given={HORIZONS: Outcome(object(), late)}).get(
        REGISTRATION
    )
    assert bench.error(registration) < 1.5
    assert any("horizon pairs" in text for text in registration.warp.assessment.warnings)


def test_smoothness_steadies_the_ratio_and_the_preview_is_close(bench):
    def register(smoothness, quick=False):
        project = bench.project.changed(RegistrationSettings, smoothness=smoothness)
        evaluation = Evaluation(Request(project, Scope(quick=quick)), bench.cache)
        return evaluation.get(REGISTRATION), evaluation.ran

    base = bench.register().warp.solution.problem.base
    roughness = [np.diff(register(eta)[0].ps_time.values - base, 2).std() for eta in (0.1, 1, 100)]
    assert roughness[0] > 1.5 * roughness[1] > 5 * roughness[2]
    register(5, quick=True)  # The first preview prepares what later ones interpolate.
    (preview, ran), (full, _) = register(20, quick=True), register(20)
    assert ran == ["registration"]
    assert np.sqrt(np.mean((preview.ps_time.values - full.ps_time.values) ** 2)) < 0.3e-3


def test_the_ratio_keeps_its_bounds(bench):
    found = ratios(
        bench.register(bench.project.changed(RegistrationSettings, lowest_ratio=1.9, highest_ratio=2.1))
    )
    assert (found.min(), found.max()) == pytest.approx((1.9, 2.1))


@pytest.mark.parametrize("held_at", [None, ()])
def test_the_warp_passes_through_a_point_and_moves_only_near_it(bench, held_at):
    before = bench.register()
    point = MatchingPoint(1011, 1.9, before.ps_time_at(10, 1.9) + 0.012)
    evaluation = bench.evaluate(bench.project.changed(MatchSettings, points=(point,), held_at=held_at))
    after = evaluation.get(REGISTRATION)
    assert after.ps_time_at(10, 1.9) == pytest.approx(point.ps_time, abs=1e-3)
    assert after.pp_time_at(10, after.ps_time_at(10, 1.9)) == pytest.approx(1.9)
    assert after.ps_time_at(45, 1.9) == pytest.approx(before.ps_time_at(45, 1.9), abs=0.3e-3)
    assert "ps_profiles" not in evaluation.ran
    assert ("warp" in evaluation.ran) == (held_at is None)


def test_crossing_and_stray_points_leave_the_warp_monotone(bench):
    time = bench.register().ps_time_at(10, 1.9)
    points = (
        MatchingPoint(1011, 1.9, time + 0.05),
        MatchingPoint(1011, 1.92, time),
        MatchingPoint(5, 1.9, time),
    )
    registration = bench.register(bench.project.changed(MatchSettings, points=points))
    assert ratios(registration).min() >= 1.3 - 1e-6
    assert any("1 matching point lies off" in text for text in REGISTRATION.publish(registration).warnings)


def test_points_give_the_overburden_where_there_are_no_horizons(bench):
    truth, axis = bench.line.truth.ps_time, bench.line.recipe.axis
    point = MatchingPoint(1031, float(axis.values[100]), float(truth[30, 100]))
    overburden = bench.evaluate(bench.unpicked.changed(MatchSettings, points=(point,))).get(OVERBURDEN)
    top = axis.nearest(overburden.pp_time[0])
    assert overburden.evidence.value == "matching points"
    assert overburden.ratio == pytest.approx(2 * truth[30, top] / axis.values[top] - 1, abs=0.02)


def test_what_the_data_cannot_support_is_explained(bench):
    with pytest.raises(Unavailable, match="pick one on both"):
        bench.register(bench.unpicked.changed(RegistrationSettings, start=Start.HORIZONS))
    with pytest.raises(Unavailable, match="in PS time, but"):
        bench.register(bench.project.changed(MatchSettings, overburden_ratio=7.0))
    survey = bench.project.survey
    with pytest.raises(Unavailable, match="PS"):
        bench.register(bench.project.with_survey(replace(survey, seismic=survey.seismic[:1])))


def test_bad_settings_are_refused():
    for fields in (
        {"smoothness": np.nan},
        {"lowest_ratio": 7.0},
        {"constant_ratio": 1.0},
        {"picking_error": 0},
    ):
        with pytest.raises(InputError):
            RegistrationSettings(**fields)
    with pytest.raises(InputError, match="later"):
        MatchingPoint(1, 2.0, 1.0)


def test_points_and_settings_are_saved(bench, tmp_path):
    project = bench.project.changed(MatchSettings, points=(MatchingPoint(1011, 1.9, 3.1),))
    project = project.changed(RegistrationSettings, start=Start.WELLS, smoothness=3.0)
    save_project(project, tmp_path / "a.raylith")
    assert read_project(tmp_path / "a.raylith").settings == project.settings


def test_the_inversion_sliders_do_not_rerun_the_registration(bench):
    evaluation = Evaluation(bench.project, bench.cache)
    registration = evaluation.get(REGISTRATION)
    names = {stage.name for stage in evaluation.outcomes}
    assert "ps_ties" in names and not names & {"nu", "reflectivity", "least_squares", "elastic", "background"}
    moved = bench.project.changed(ImpedanceSettings, nu=0.3).changed(ReflectivitySettings, cauchy_scale=0.05)
    later = Evaluation(moved.changed(ElasticSettings, prior_weight=2.0), bench.cache)
    assert later.get(REGISTRATION) is registration and not later.ran


def test_the_modelled_line_follows_its_horizons_without_being_told_of_them(field_data):
    project = read_survey(field_data / "modelled_line" / "survey.toml")
    picked = Evaluation(project)
    unpaired = tuple(replace(horizon, ps=None) for horizon in project.survey.horizons)
    blind = Evaluation(project.with_survey(replace(project.survey, horizons=unpaired)), picked.cache)
    with_picks, without = picked.get(REGISTRATION), blind.get(REGISTRATION)
    assert with_picks.warp.assessment.horizon_miss < 5e-3
    difference = (
        with_picks.ps_time.crop(*without.window).values - without.ps_time.crop(*without.window).values
    )
    assert np.sqrt(np.mean(difference**2)) < 1e-3
    assert without.warp.assessment.sure
