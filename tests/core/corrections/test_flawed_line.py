"""A synthetic line with the flaws of field gathers, against the truth that made it."""

from dataclasses import replace

import numpy as np
import pytest

from raylith.core.api import (
    ELASTIC,
    PP_PROFILES,
    PS_PROFILES,
    REGISTRATION,
    Cache,
    CorrectionSettings,
    ElasticSettings,
    Evaluation,
    Flaws,
    Recipe,
    generate_line,
    read_survey,
    write_synthetic,
)
from raylith.core.background.structure import Structure
from raylith.core.corrections.lateral_gain import Beds, fit_reference, measure_lateral_gain
from raylith.core.data import Mode
from raylith.core.graph.request import Request, Scope
from raylith.core.methods.background.stages import STRUCTURE
from raylith.core.methods.chapter import Material
from raylith.core.methods.corrections.chapter import CHAPTERS
from raylith.core.methods.corrections.lateral import PP_BALANCED, PS_BALANCED
from raylith.core.methods.corrections.stages import LAYERS, PP_FINDINGS, PS_FINDINGS
from raylith.core.methods.profiles.stages import PP_FLATTENING
from raylith.core.methods.registration.converted import PS_FLATTENING
from raylith.core.signals.filters import low_pass
from raylith.core.signals.spectra import mean_spectrum
from raylith.core.synthetic.distortion import Distortion
from raylith.core.wavelets.operations import band_of

SCORED, SOME = (1.56, 2.24), tuple(range(1, 72, 4))
RECIPE = Recipe(seed=12, positions=72, wells=(0.3,), flaws=replace(Flaws.typical(), smooth_noise=0.0))
OFF = CorrectionSettings(moveout=False, statics=False, attenuation=False, time_gain=False, lateral_gain=False)


@pytest.fixture(scope="module")
def line():
    return generate_line(RECIPE)


@pytest.fixture(scope="module")
def evaluate(line, tmp_path_factory):
    project, cache = read_survey(write_synthetic(line, tmp_path_factory.mktemp("flawed"))), Cache()
    return lambda change=lambda project: project: Evaluation(Request(change(project), Scope(SOME)), cache)


def switched_off(project):
    return project.with_settings(OFF)


def log_errors(evaluation, line):
    found, true = evaluation.get(ELASTIC).model, line.truth.model.take(np.array(SOME))
    found, true = (
        np.log([m.p_impedance, m.s_impedance])[..., m.axis.between(*SCORED)] for m in (found, true)
    )
    return found - true


def distortion(line, mode):
    x = RECIPE.spacing * np.arange(RECIPE.positions)
    return Distortion(RECIPE, mode, (line.pp if mode is Mode.PP else line.ps).axis, x, 0 * x)


def test_the_errors_fall_and_the_intervals_hold(evaluate, line):
    with_them, without = (log_errors(each, line) for each in (evaluate(), evaluate(switched_off)))
    after, before = (low_pass(each, 0.004, 75).std(axis=(1, 2)) for each in (with_them, without))
    assert np.all(after < 0.7 * before)
    deviation = evaluate().get(ELASTIC).deviation
    stated = np.array([each.crop(*SCORED).values for each in (deviation.p_impedance, deviation.s_impedance)])
    # So short a line holds few independent errors of the low band; benchmarks/corrections.py has more.
    assert np.all(np.abs(np.mean(np.abs(with_them) < 1.645 * stated, axis=(1, 2)) - 0.9) < 0.07)


def test_ps_time_includes_the_statics(evaluate, line):
    truth = line.truth.ps_time[:, RECIPE.axis.between(*SCORED)]
    after, before = (
        each.get(REGISTRATION).ps_time.crop(*SCORED).values - truth
        for each in (evaluate(), evaluate(switched_off))
    )
    assert np.sqrt(np.mean(after**2)) < 0.002
    assert np.diff(after.mean(axis=1)).std() < 0.5 * np.diff(before.mean(axis=1)).std()


def test_q_is_that_of_the_rock(evaluate):
    flaws, s_share = RECIPE.flaws, 0.68
    converted = 1 / ((1 - s_share) / flaws.p_quality + s_share / flaws.s_quality)
    assert evaluate().get(PP_FINDINGS).quality == pytest.approx(flaws.p_quality, rel=0.3)
    assert evaluate().get(PS_FINDINGS).quality == pytest.approx(converted, rel=0.3)


def test_a_shadow_is_found_and_loses_weight_while_the_gas_stays_bright(evaluate, line):
    found, flaw = evaluate().get(PP_FINDINGS), distortion(line, Mode.PP)
    true = np.log(flaw.gain()[:, 0, 0] * np.abs(flaw.cloud(np.array([found.lateral.band.centre]))[:, 0]))
    assert np.std(found.lateral.gain - true) < 0.35 * true.std()
    gas = (line.truth.facies == 2).any(axis=1)
    peaks = np.abs(found.profiles.stack.crop(*SCORED).values).max(axis=1)
    assert np.median(peaks[gas]) > 1.3 * np.median(peaks[~gas])
    kept = found.profiles.weights.sum(axis=(0, 2)) / evaluate().get(PP_PROFILES).weights.sum(axis=(0, 2))
    assert kept[true.argmin()] < 0.6 < 0.9 < kept[true.argmax()]


def test_a_stretch_far_from_the_well_gets_the_gain_of_the_whole_line(evaluate):
    profiles, structure, part = evaluate().get(PP_PROFILES), evaluate().get(STRUCTURE), slice(34, 72)
    band = band_of(evaluate().get(PP_FINDINGS).ties.common)
    reference = fit_reference(Beds(profiles, structure), profiles.window, band, [21])
    whole = measure_lateral_gain(Beds(profiles, structure), reference).gain
    stretch = Beds(profiles.take(part), Structure(structure.age[part], structure.axis))
    np.testing.assert_allclose(measure_lateral_gain(stretch, reference).gain[6:], whole[part][6:], atol=0.08)


def test_what_is_switched_off_is_named_and_what_is_removed_is_not(evaluate):
    def warnings(evaluation):
        return " ".join(
            text
            for each in (PP_FINDINGS, PS_FINDINGS)
            for text in each.publish(evaluation.get(each)).warnings
        )

    assert not warnings(evaluate())
    for flaw in ("PP gathers have residual moveout", "PS has statics", "suggests attenuation", "gain of PP"):
        assert flaw in warnings(evaluate(switched_off))
    off = evaluate(switched_off)
    assert off.get(PP_BALANCED) is off.get(PP_FLATTENING.stacked)


def test_a_typed_q_needs_no_well_and_undoes_the_loss_of_its_spectral_ratio(evaluate):
    def change(project):
        without_wells = project.with_survey(replace(project.survey, wells=()))
        return without_wells.changed(CorrectionSettings, pp_quality=70.0, lateral_gain=False)

    def slope(time):
        before, after = (
            mean_spectrum(evaluate(change).get(stage).stack.crop(time - 0.1, time + 0.1))
            for stage in (PP_PROFILES, PP_BALANCED)
        )
        band = (before[0] > 15) & (before[0] < 40)
        return np.polyfit(before[0][band], np.log(after[1] / before[1])[band] / 2, 1)[0]

    assert slope(2.15) - slope(1.65) == pytest.approx(np.pi * 0.5 / 70, rel=0.25)


def test_each_has_a_layer_and_a_line_in_the_report(evaluate):
    evaluation = evaluate()
    for layer in LAYERS:
        assert all(np.ptp(section.values) > 0 for section in layer.sections(evaluation.get(layer.stage)))
    page = "".join(CHAPTERS[0].write(Material(evaluation, {}, ())))
    assert page.count(">removed<") == 9


def test_a_slider_does_not_repeat_them(evaluate):
    evaluate().get(ELASTIC)
    evaluation = evaluate(lambda project: project.changed(ElasticSettings, prior_weight=2.0))
    evaluation.get(ELASTIC)
    assert not [name for name in evaluation.ran if "joint" not in name and name != "elastic"]


def test_a_clean_line_is_left_exactly_as_it_is(small_project, shared_cache):
    clean = Evaluation(small_project, shared_cache)
    assert clean.get(PP_BALANCED) is clean.get(PP_PROFILES) is clean.get(PP_FLATTENING.stacked)
    assert clean.get(PS_BALANCED) is clean.get(PS_PROFILES) is clean.get(PS_FLATTENING.stacked)
    assert not clean.get(PS_FINDINGS).statics.any()
