"""The joint estimate on a synthetic line with signal-to-noise 2, whose one well is in the gas."""

from dataclasses import replace

import numpy as np
import pytest

from raylith.core.data import Mode
from raylith.core.errors import Cancelled, InputError, Unavailable
from raylith.core.graph.cache import Cache
from raylith.core.graph.evaluation import Evaluation
from raylith.core.graph.request import Request, Scope
from raylith.core.inversion.joint import final_solution, first_solution, preview
from raylith.core.inversion.joint_estimate import invert_jointly
from raylith.core.inversion.joint_problem import JointProblem, pose
from raylith.core.inversion.prior import Weights
from raylith.core.inversion.result import Method
from raylith.core.methods.background.settings import BackgroundSettings
from raylith.core.methods.background.stages import BACKGROUND
from raylith.core.methods.impedance.ray import RAY_IMPEDANCE
from raylith.core.methods.inversion.elastic import ELASTIC, MODELLED_PROFILES, PRESTACK_ELASTIC
from raylith.core.methods.inversion.joint import JOINT_ESTIMATED, JOINT_FIRST, JOINT_SETUP
from raylith.core.methods.inversion.settings import ElasticSettings, ImpedanceSettings, Modes
from raylith.core.methods.profiles.stages import PP_PROFILES, WINDOW
from raylith.core.methods.reflectivity.settings import ReflectivitySettings
from raylith.core.methods.registration.converted import PS_PROFILES, PS_TIES
from raylith.core.methods.registration.settings import RegistrationSettings
from raylith.core.methods.registration.warp import REGISTRATION
from raylith.core.methods.ties.stages import PP_TIES
from raylith.core.progress import Monitor, monitored
from raylith.core.project_files.demo import write_synthetic
from raylith.core.project_files.survey_file import read_survey
from raylith.core.signals.filters import low_pass
from raylith.core.synthetic import Recipe, generate

SCORED = (1.56, 2.24)
SOME = tuple(range(2, 64, 6))


@pytest.fixture(scope="module")
def line():
    return generate(Recipe(seed=11, positions=64, signal_to_noise=2, wells=(0.4,), pp_phase=0.3))


@pytest.fixture(scope="module")
def evaluate(line, tmp_path_factory):
    project, cache = read_survey(write_synthetic(line, tmp_path_factory.mktemp("joint"))), Cache()

    def evaluate(kind=ElasticSettings, positions=None, quick=False, **fields):
        return Evaluation(Request(project.changed(kind, **fields), Scope(positions, quick)), cache)

    return evaluate


def impedances(model):
    return np.log([model.p_impedance, model.s_impedance])[..., model.axis.between(*SCORED)]


def errors(model, line):
    """The RMS error of ln Ip and ln Is below about 60 Hz."""
    true = line.truth.model.take(line.truth.model.geometry.indices_of(model.geometry))
    return np.sqrt(np.mean(low_pass(impedances(model) - impedances(true), 0.004, 75) ** 2, axis=(1, 2)))


def test_joint_beats_pp_alone_for_is_ps_alone_for_ip_and_the_two_steps_for_both(evaluate, line):
    joint, pp, ps = (
        errors(evaluate(positions=SOME, modes=modes).get(ELASTIC).model, line) for modes in Modes
    )
    two_step = errors(evaluate(positions=SOME, method=Method.TWO_STEP).get(ELASTIC).model, line)
    assert joint[1] < 0.85 * pp[1]
    assert joint[0] < 0.6 * ps[0]
    assert np.all(joint < 0.7 * two_step)
    assert np.all(joint < (0.018, 0.026))


@pytest.mark.parametrize("modes", [Modes.BOTH, Modes.PP])
def test_the_ninety_percent_intervals_hold_about_that_share(evaluate, line, modes):
    result = evaluate(modes=modes).get(ELASTIC)
    sections = (result.deviation.p_impedance, result.deviation.s_impedance)
    stated = np.array([section.crop(*SCORED).values for section in sections])
    held = np.abs(impedances(result.model) - impedances(line.truth.model)) < 1.645 * stated
    assert np.all(np.abs(held.mean(axis=(1, 2)) - 0.9) < 0.05)
    assert np.abs(result.deviation.correlation.values).max() < 1


def test_two_step_deviations_come_with_a_warning(evaluate):
    joint, two_step = (
        ELASTIC.publish(evaluate(positions=SOME, method=method).get(ELASTIC)).warnings
        for method in (Method.JOINT, Method.TWO_STEP)
    )
    assert not joint
    assert "too narrow" in two_step[0]


def test_ps_narrows_the_interval_of_is_and_adds_to_the_datas_share(evaluate):
    joint, pp = (evaluate(positions=SOME, modes=modes).get(ELASTIC) for modes in (Modes.BOTH, Modes.PP))
    assert (joint.modes, pp.modes) == ((Mode.PP, Mode.PS), (Mode.PP,))
    assert joint.deviation.s_impedance.values.mean() < 0.9 * pp.deviation.s_impedance.values.mean()
    assert 0.4 < pp.data_share[1].values.mean() < joint.data_share[1].values.mean() < 1


def test_the_objective_falls_and_settles(evaluate):
    history = np.array(evaluate().get(ELASTIC).convergence)
    assert np.all(np.diff(history) < 0)
    assert history[-2] - history[-1] < 0.01 * history[-1]


def test_the_gas_of_the_well_is_taken_out_of_the_water_leg(evaluate, line):
    evaluation = evaluate()
    true, wet = impedances(line.truth.model)[0], ~np.any(line.truth.facies == 2, axis=1)
    before, after = (
        np.std(low_pass((impedances(model)[0] - true)[wet], 0.004, 5))
        for model in (evaluation.get(BACKGROUND).model, evaluation.get(ELASTIC).model)
    )
    assert after < 0.6 * before


def test_travel_times_find_that_the_rock_compacts_with_burial(evaluate):
    assert evaluate().get(ELASTIC).compaction > 0.6
    assert evaluate(BackgroundSettings, SOME, compaction=0.2).get(ELASTIC).compaction == 0.2


def test_unknown_compaction_widens_the_interval_off_the_level_of_the_well(evaluate):
    measured, setup = evaluate().get(JOINT_SETUP), evaluate(modes=Modes.PP).get(JOINT_SETUP)
    assert measured.problem.compaction_spread < 0.5 * setup.problem.compaction_spread
    well_and_flank = np.array([evaluate().get(PP_TIES).wells[0].position, 63])
    problem, guides = setup.problem.take(well_and_flank), setup.guides.take(well_and_flank)
    unknown, known = (
        final_solution(first_solution(each, guides), Weights()).spread[0].mean(axis=1)
        for each in (problem, replace(problem, compaction_spread=0.0))
    )
    assert unknown[0] == pytest.approx(known[0], rel=0.01)
    assert unknown[1] > 1.05 * known[1]


def test_no_log_detail_above_the_cutoff_enters_the_result(evaluate):
    setup = evaluate().get(JOINT_SETUP)
    problem, guides = setup.problem.take(np.array(SOME)), setup.guides.take(np.array(SOME))
    silent = replace(
        problem, observed=tuple(replace(mode, weight=0 * mode.weight) for mode in problem.observed)
    )
    solution = final_solution(first_solution(silent, guides), Weights())
    model = solution.problem.start + solution.departure
    detail = model - low_pass(model, 0.004, problem.prior.cutoff / 0.6)
    assert detail.std() < 0.03 * guides.detail.std()


def test_a_part_of_the_line_gives_what_the_whole_gives(evaluate):
    whole, part = evaluate().get(ELASTIC).model, evaluate(positions=SOME).get(ELASTIC).model
    np.testing.assert_allclose(impedances(part), impedances(whole)[:, SOME], atol=1e-3)


def test_one_component_gives_for_a_stack_what_three_give(evaluate, monkeypatch):
    setup = evaluate(modes=Modes.PP).get(JOINT_SETUP)
    (pp,), guides = setup.problem.take(np.array(SOME)).observed, setup.guides.take(np.array(SOME))
    near = {name: getattr(pp, name)[:1] for name in ("values", "weight", "wavelets", "noise")}
    background = evaluate().get(BACKGROUND).take(np.array(SOME))
    problem = pose([replace(pp, ray_parameters=(0.0,), **near)], background, setup.problem.prior)

    def solve():
        solution = final_solution(first_solution(problem, guides), Weights())
        return impedances(solution.problem.model(solution.departure, evaluate().get(WINDOW)))[
            0
        ], solution.spread[0]

    assert problem.components == 1
    one, one_spread = solve()
    monkeypatch.setattr(JointProblem, "components", 3)
    three, three_spread = solve()
    assert np.std(one - three) < 0.02 * np.std(three)
    np.testing.assert_allclose(one_spread, three_spread, rtol=0.05)


def test_masked_data_are_not_read_and_widen_the_interval(evaluate):
    setup = evaluate().get(JOINT_SETUP)
    problem, guides = setup.problem.take(np.array([5, 5])), setup.guides.take(np.array([5, 5]))
    for mode in problem.observed:
        muted = slice(0, mode.axis.count // 2)
        mode.weight[..., muted], mode.values[:, 1, muted] = 0, 1e4
    solution = final_solution(first_solution(problem, guides), Weights())
    np.testing.assert_allclose(solution.departure[:, 0], solution.departure[:, 1], atol=1e-5)
    assert solution.spread[0, 0, 20:80].mean() > 1.5 * solution.spread[0, 0, 160:220].mean()
    assert solution.spread[3, 0, 20:80].max() < 0.01


def test_the_result_explains_both_modes(evaluate):
    evaluation = evaluate()
    modelled = evaluation.get(MODELLED_PROFILES)
    for sections, stage in ((modelled.pp, PP_PROFILES), (modelled.ps, PS_PROFILES)):
        recorded = evaluation.get(stage).profiles[1].section
        live = sections[1].weight > 0.5
        assert np.corrcoef(sections[1].values[live], recorded.values[live])[0, 1] > 0.9


def roughness(model):
    return np.abs(np.diff(impedances(model))).mean()


@pytest.mark.parametrize(
    ("kind", "field", "tighter", "looser"),
    [
        (ReflectivitySettings, "prewhitening", 5.0, 0.005),
        (ElasticSettings, "prior_weight", 10.0, 0.2),
    ],
)
def test_each_weight_acts_as_it_says_and_its_preview_is_near(evaluate, kind, field, tighter, looser):
    usual = evaluate(positions=SOME).get(ELASTIC).model
    final, quick = (
        [evaluate(kind, SOME, quick, **{field: value}).get(ELASTIC).model for value in (tighter, looser)]
        for quick in (False, True)
    )
    assert roughness(final[0]) < 0.97 * roughness(usual) < roughness(final[1])
    assert roughness(quick[0]) < roughness(quick[1])
    for exact, early in zip(final, quick, strict=True):
        assert np.std(impedances(exact)[0] - impedances(early)[0]) < 0.015


def test_lambda_runs_from_blocky_to_smooth(evaluate):
    def log_impedance(scale, quick=False):
        evaluation = evaluate(ReflectivitySettings, SOME, quick, cauchy_scale=scale)
        return impedances(evaluation.get(ELASTIC).model)[0]

    blocky, usual, smooth = map(log_impedance, (0.001, None, 0.2))
    steps = [np.abs(np.diff(each)) for each in (blocky, usual, smooth)]
    assert np.mean(steps[0] < 0.002) > 2 * np.mean(steps[1] < 0.002)
    kurtosis = [np.mean(each**4) / np.mean(each**2) ** 2 for each in steps]
    assert kurtosis[0] > 1.2 * kurtosis[1] > 1.5 * kurtosis[2]
    for scale, exact in ((0.001, blocky), (0.2, smooth)):
        assert np.std(exact - usual) > 0.015
        assert np.std(exact - log_impedance(scale, quick=True)) < 0.7 * np.std(exact - usual)


def test_nu_sets_how_density_follows_vs(evaluate):
    def slope(nu):
        model = evaluate(ImpedanceSettings, SOME, nu=nu).get(ELASTIC).model
        return np.polyfit(*(np.diff(np.log(log)).ravel() for log in (model.s_velocity, model.density)), 1)[0]

    assert slope(0.6) > slope(-0.3) + 0.1


def test_a_slider_repeats_only_the_last_stage(evaluate):
    evaluate().get(JOINT_FIRST)
    evaluation = evaluate(ReflectivitySettings, quick=True, cauchy_scale=0.0123)
    evaluation.get(RAY_IMPEDANCE)
    assert "joint" in evaluation.ran
    assert not {"joint_first", "joint_setup", "reflectivity", "registration"} & set(evaluation.ran)


def test_a_superseded_inversion_stops_within_a_block(evaluate):
    first, asked = evaluate(positions=SOME).get(JOINT_FIRST), iter([False] * 3)
    with monitored(Monitor(cancelled=lambda: next(asked, True))), pytest.raises(Cancelled):
        final_solution(first, Weights())


@pytest.mark.parametrize(
    ("name", "window", "least"),
    [("volve", (2.5, 2.74), 0.78), ("torosa", (2.5, 2.94), 0.91), ("penobscot", (2.02, 2.6), 0.8)],
)
def test_field_impedance_matches_the_log(field_data, name, window, least):
    from scipy.signal import butter, sosfiltfilt

    from raylith.core.physics.upscaling import upscale

    project, cache = read_survey(field_data / name / "survey.toml"), Cache()
    (well,) = Evaluation(project, cache).get(PP_TIES).wells
    evaluation = Evaluation(Request(project, Scope((well.position,))), cache)
    model = evaluation.get(ELASTIC).model
    logs, band = upscale(well, model.axis), butter(4, (8, 45), "band", fs=1 / model.axis.step, output="sos")
    pair = sosfiltfilt(band, np.log([model.p_impedance[0], logs.p_velocity * logs.density]))
    assert np.corrcoef(pair[:, model.axis.between(*window)])[0, 1] > least
    found, logged = pair[:, model.axis.between(*evaluation.get(WINDOW))]
    assert found @ logged / (found @ found) == pytest.approx(1, abs=0.2), "contrasts have the log's size"
    assert (evaluation.maybe(PRESTACK_ELASTIC) is None) == (name != "volve")
    with pytest.raises(Unavailable):
        Evaluation(project.changed(ElasticSettings, modes=Modes.PS), cache).get(ELASTIC)


def test_the_preview_of_a_stiffer_warp_moves_the_way_that_the_full_result_does(small_project, shared_cache):
    def log_is(smoothness, quick):
        project = small_project.changed(RegistrationSettings, smoothness=smoothness)
        return np.log(
            Evaluation(Request(project, Scope(quick=quick)), shared_cache).get(ELASTIC).model.s_impedance
        )

    previewed, found = (log_is(300, quick) - log_is(1, quick) for quick in (True, False))
    assert np.corrcoef(previewed.ravel(), found.ravel())[0, 1] > 0.5


def test_a_long_lines_preview_at_every_other_trace_is_close_to_that_at_all(
    small_project, shared_cache, monkeypatch
):
    first, weights = Evaluation(small_project, shared_cache).get(JOINT_ESTIMATED), Weights(noise=5.0)
    at_all = preview(first, weights).departure - first.departure
    monkeypatch.setattr("raylith.core.inversion.joint._PREVIEW_BLOCK", 8)
    thinned = preview(first, weights).departure - first.departure
    assert np.allclose(thinned[:, ::2], at_all[:, ::2], atol=1e-5)
    assert 0.8 < np.corrcoef(thinned.ravel(), at_all.ravel())[0, 1] < 0.999


def test_one_function_gives_what_the_stages_give(evaluate):
    line = evaluate()
    pp = line.get(BACKGROUND), line.get(PP_PROFILES), line.get(PP_TIES)
    joint = invert_jointly(
        *pp,
        ps_profiles=line.get(PS_PROFILES),
        ps_ties=line.get(PS_TIES),
        ps_time=line.get(REGISTRATION).ps_time,
    )
    np.testing.assert_allclose(impedances(joint.model), impedances(line.get(ELASTIC).model), atol=1e-4)
    with pytest.raises(InputError, match="all three"):
        invert_jointly(*pp, ps_profiles=line.get(PS_PROFILES))
