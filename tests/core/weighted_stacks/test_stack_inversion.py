import json
from dataclasses import replace

import numpy as np
import pytest
import segyio
from numpy.testing import assert_allclose

from raylith.core.data import Domain, MemoryLine, Mode, SeismicKind
from raylith.core.errors import InputError, Unavailable
from raylith.core.graph.cache import Cache
from raylith.core.graph.evaluation import Evaluation
from raylith.core.methods.background.stages import BACKGROUND
from raylith.core.methods.catalogue import all_stages
from raylith.core.methods.profiles.stages import WINDOW
from raylith.core.methods.ties.stages import PP_TIES
from raylith.core.methods.weighted_stacks import stages
from raylith.core.methods.weighted_stacks.offset_stacks import EVERY_STACK
from raylith.core.methods.weighted_stacks.settings import WeightedStackSettings
from raylith.core.methods.weighted_stacks.stages import WEIGHTED_STACKS, Method
from raylith.core.project_files.demo import write_synthetic
from raylith.core.project_files.project_file import read_project
from raylith.core.project_files.survey_file import read_survey
from raylith.core.runs.run import run
from raylith.core.synthetic import Recipe, generate
from raylith.core.weighted_stacks.inversion import Options, invert_stacks

RECIPE = Recipe(seed=5, positions=48, signal_to_noise=2, pp_phase=0.5, ps_phase=2.6, relief=40, throw=10)
"""Synthetic, with PS reversed in polarity, and unlike PP in phase and band."""


@pytest.fixture(scope="module")
def line():
    return generate(RECIPE)


@pytest.fixture(scope="module")
def survey(line, tmp_path_factory):
    return write_synthetic(line, tmp_path_factory.mktemp("stacks"))


@pytest.fixture(scope="module")
def evaluate(survey):
    project, cache = read_survey(survey), Cache()
    return lambda **fields: Evaluation(project.changed(WeightedStackSettings, **fields), cache)


def errors(line, impedances):
    """The RMS errors of ln Ip and ln Is."""
    model, axis = line.truth.model, impedances[0].axis
    truths = (
        values[:, model.axis.between(axis.start, axis.end)]
        for values in (model.p_impedance, model.s_impedance)
    )
    return np.array(
        [np.sqrt(np.mean(np.log(a.values / b) ** 2)) for a, b in zip(impedances, truths, strict=False)]
    )


def test_joint_beats_pp_for_is_and_ps_for_ip_at_a_signal_to_noise_of_two(line, evaluate):
    joint, pp, ps = (
        errors(line, evaluate(method=method).get(WEIGHTED_STACKS).impedances) for method in Method
    )
    assert joint[1] < 0.8 * pp[1] and joint[0] < 0.5 * ps[0]
    assert joint[0] < 0.025 and joint[1] < 0.04


def test_every_contrast_matches_the_logs_in_shape_and_size(evaluate):
    for methods in evaluate().get(stages.STACKS_AT_WELLS).values():
        for pair in methods[Method.JOINT][:5]:
            assert pair.correlation > 0.8, pair.name
            assert np.nanstd(pair.inverted) == pytest.approx(np.nanstd(pair.logged), rel=0.25)


def test_the_comparison_shows_the_sections_own_traces(evaluate):
    evaluation = evaluate(method=Method.PP)
    for well in evaluation.get(PP_TIES).wells:
        pair = evaluation.get(stages.STACKS_AT_WELLS)[well.name][Method.PP][6]
        assert_allclose(
            pair.inverted, evaluation.get(WEIGHTED_STACKS).sections[6].values[well.position], 1e-4
        )


def test_restoring_undoes_trace_equalisation(line, evaluate):
    evaluation = evaluate()
    modes, rest = [], (evaluation.get(BACKGROUND), evaluation.get(PP_TIES).wells, evaluation.get(WINDOW))
    for mode in evaluation.get(EVERY_STACK):
        gains = np.linspace(2, 0.6, len(mode.stacks.values), dtype="f4")[:, None, None]
        modes.append(replace(mode, stacks=replace(mode.stacks, values=gains * mode.stacks.values)))
    restored, left = (invert_stacks(modes, *rest, Options(restore_amplitudes=on)) for on in (True, False))
    clean = evaluation.get(WEIGHTED_STACKS)
    assert_allclose(restored.contrasts[1].values, clean.contrasts[1].values, atol=1e-4)
    assert np.std(left.contrasts[1].values - clean.contrasts[1].values) > 0.2 * np.std(
        clean.contrasts[1].values
    )
    for each in clean.stacker.matched:
        assert_allclose(each.gains, 1, atol=0.12)


def test_a_ps_shift_moves_the_ps_result_down(evaluate):
    still, moved = (
        evaluate(method=Method.PS, ps_shift=shift).get(WEIGHTED_STACKS).contrasts[1].values
        for shift in (0, 0.008)
    )
    assert np.corrcoef(still[:, :-2].ravel(), moved[:, 2:].ravel())[0, 1] > 0.97


def test_hanging_ps_from_a_horizon_needs_no_registration(line, evaluate):
    evaluation = evaluate(horizon="Top reservoir", hang_ps=True)
    hung = errors(line, evaluation.get(WEIGHTED_STACKS).impedances)
    assert hung[1] < errors(line, evaluate(method=Method.PP).get(WEIGHTED_STACKS).impedances)[1]
    assert "registration" not in [stage.name for stage in evaluation.outcomes]
    with pytest.raises(Unavailable, match="no horizon 'Base'"):
        evaluate(horizon="Base", hang_ps=True).get(WEIGHTED_STACKS)


def test_in_depth_the_logs_and_tops_lie_on_the_section(evaluate):
    evaluation = evaluate()
    section, horizons = evaluation.get(stages.STACKS_IN_DEPTH)[5], evaluation.get(stages.DEPTH_HORIZONS)
    assert section.axis.domain is Domain.DEPTH and len(horizons) == 3
    for well in evaluation.get(PP_TIES).wells:
        live = section.live[well.position]
        log = np.interp(section.axis.values[live], well.depth, well.p_velocity * well.density)
        slopes = np.gradient([section.values[well.position, live], log], axis=1)
        assert abs(np.argmax(np.correlate(*slopes, "full")) - (len(log) - 1)) <= 1
        tops = dict(well.tops_in(Domain.DEPTH))
        for horizon in horizons:
            assert horizon.times[well.position] == pytest.approx(tops[horizon.name], abs=8)


def test_the_weights_shown_give_the_result(evaluate):
    evaluation = evaluate()
    result, weights = evaluation.get(WEIGHTED_STACKS), evaluation.get(stages.STACKING_WEIGHTS)
    total = sum(
        np.sum(weights[each.stacks.mode][1].values * each.stacks.values[:, 0], axis=0)
        for each in result.stacker.matched
    )
    inside = weights[Mode.PP][1].axis.between(*evaluation.get(WINDOW))
    assert_allclose(total[inside], result.contrasts[1].values[0], atol=1e-6)


def test_ps_sampled_otherwise_than_pp_keeps_its_scale(line, tmp_path):
    block = line.ps.read(np.arange(len(line.ps.geometry)))
    count, axis = block.axis.count, replace(block.axis, step=block.axis.step / 2, count=2 * block.axis.count)
    values = np.where(
        block.live.repeat(2, axis=-1), 2 * np.fft.irfft(np.fft.rfft(block.values), 2 * count), np.nan
    )
    finer = MemoryLine(values, block.coordinates[0], axis, line.ps.geometry, line.ps.kind, Mode.PS)
    result = Evaluation(read_survey(write_synthetic(replace(line, ps=finer), tmp_path))).get(WEIGHTED_STACKS)
    assert_allclose(result.stacker.matched[1].gains, 1, atol=0.12)
    assert errors(line, result.impedances)[1] < 0.04


def test_two_plain_stacks_serve_jointly_and_neither_alone(line, tmp_path):
    def stacked(gathers):
        block = gathers.read(np.arange(len(gathers.geometry)))
        values = block.values[:, :7].mean(axis=1, keepdims=True)
        return MemoryLine(values, [0], gathers.axis, gathers.geometry, SeismicKind.STACK, gathers.mode)

    survey = write_synthetic(replace(line, pp=stacked(line.pp), ps=stacked(line.ps)), tmp_path)
    survey.write_text(survey.read_text("utf-8").replace("offset-gathers", "stack"), "utf-8")
    evaluation = Evaluation(read_survey(survey))
    assert errors(line, evaluation.get(WEIGHTED_STACKS).impedances)[1] < 0.07
    assert [list(each) for each in evaluation.get(stages.STACKS_AT_WELLS).values()] == [[Method.JOINT]] * 2


def test_a_run_leaves_the_method_out_unless_the_survey_has_its_table(evaluate):
    evaluation = evaluate()
    (publishing,) = (stage for stage in all_stages() if "stack_ip" in stage.outputs)
    assert not publishing.publish(evaluation.get(publishing)).files
    assert WEIGHTED_STACKS not in evaluation.outcomes


def with_table(survey, text):
    path = survey.with_name("other.toml")
    path.write_text(f"{survey.read_text('utf-8')}\n[weighted_stack]\n{text}", "utf-8")
    return read_survey(path)


def test_a_run_writes_flattened_depth_sections(survey, evaluate, tmp_path):
    project = with_table(
        survey, 'method = "PS"\ndepth = true\nflatten_on = "Lower sand"\nmaximum_angle_deg = 35'
    )
    run(Evaluation(project, evaluate().cache), tmp_path)
    figures = json.loads((tmp_path / "report.json").read_text())["weighted_stack"]
    assert (figures["method"], figures["maximum_angle_deg"]) == ("ps", 35)
    with segyio.open(tmp_path / "stack_dj_j_depth_flat.sgy", ignore_geometry=True) as file:
        values = file.trace.raw[:]
    top = values.mean(axis=0).argmax()
    assert np.ptp(values[:, top - 6 : top + 7].argmax(axis=1)) <= 3
    assert read_project(tmp_path / "project.raylith") == project


def test_the_table_may_be_empty_but_not_wrong(survey):
    assert with_table(survey, "").get(WeightedStackSettings) == WeightedStackSettings(write=True)
    with pytest.raises(InputError, match=r"weighted_stack, maximum_angle_deg: .*5° to 60°"):
        with_table(survey, "maximum_angle_deg = 80")


def test_field_data(field_data):
    comparison = Evaluation(read_survey(field_data / "volve" / "survey.toml")).get(stages.STACKS_AT_WELLS)
    assert next(iter(comparison.values()))[Method.PP][0].correlation > 0.75
    with pytest.raises(Unavailable, match="two or more stacks"):
        Evaluation(read_survey(field_data / "torosa" / "survey.toml")).get(WEIGHTED_STACKS)
