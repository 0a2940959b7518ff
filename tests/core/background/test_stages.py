from dataclasses import replace

import numpy as np
import pytest

from raylith.core.background.structure import Structure
from raylith.core.errors import InputError, Unavailable
from raylith.core.graph.cache import Cache
from raylith.core.graph.evaluation import Evaluation
from raylith.core.methods.background.settings import BackgroundSettings
from raylith.core.methods.background.stages import BACKGROUND, FRAMEWORK, HORIZON_CHECK, LAYERS
from raylith.core.methods.horizons.settings import HorizonSettings
from raylith.core.methods.horizons.stages import HORIZONS
from raylith.core.project_files.demo import write_synthetic
from raylith.core.project_files.survey_file import read_survey
from raylith.core.signals.filters import low_pass
from raylith.core.synthetic import Recipe, generate


@pytest.fixture(scope="module")
def line():
    return generate(Recipe(seed=7, positions=80, samples=180, offsets=(200, 700, 1200, 1700, 2200)))


@pytest.fixture(scope="module")
def evaluate(line, tmp_path_factory):
    project, cache = read_survey(write_synthetic(line, tmp_path_factory.mktemp("line"))), Cache()
    return lambda change=lambda project: project: Evaluation(change(project), cache)


def error(background, line):
    true = low_pass(np.log(line.truth.model.p_impedance), line.recipe.step, background.cutoff)
    return np.std((np.log(background.model.p_impedance) - true)[:, 20:-20])


@pytest.mark.parametrize("use_horizons", [True, False])
def test_following_the_structure_beats_flat_layers(line, evaluate, use_horizons):
    evaluation = evaluate(lambda project: project.changed(BackgroundSettings, use_horizons=use_horizons))
    framework, axis, dry = evaluation.get(FRAMEWORK), line.pp.axis, line.truth.wells[1:]
    flat = replace(framework, structure=Structure(np.tile(axis.values, (80, 1)), axis))
    assert error(framework.background(dry), line) < 0.8 * error(flat.background(dry), line)
    assert error(evaluation.get(BACKGROUND), line) < 0.02


def edited(evaluate, line, change):
    horizon = evaluate().get(HORIZONS)[0]
    edits = HorizonSettings().with_picks(
        horizon, replace(horizon, times=horizon.times + change), line.pp.geometry
    )
    return evaluate(lambda project: project.with_settings(edits))


def test_a_horizon_edit_changes_the_model_without_measuring_dip_again(line, evaluate):
    before, evaluation = evaluate().get(BACKGROUND), edited(evaluate, line, -0.006 * (np.arange(80) < 15))
    change = np.abs(np.log(evaluation.get(BACKGROUND).model.p_impedance / before.model.p_impedance))
    assert evaluation.ran == [
        "horizons",
        "horizon_check",
        "structure",
        "framework",
        "continued_wells",
        "background",
    ]
    assert change[:12].max() > 0.002 and change[:12].max() > 3 * change[25:].max()


def test_a_skipped_cycle_is_warned_of_until_its_horizon_is_switched_off(line, evaluate):
    evaluation = edited(evaluate, line, -0.04 * (np.arange(80) < 15))
    (warning,) = HORIZON_CHECK.publish(evaluation.get(HORIZON_CHECK)).warnings
    assert "Upper marker" in warning and "1001–1015" in warning
    assert error(evaluation.get(BACKGROUND), line) < 1.05 * error(evaluate().get(BACKGROUND), line)
    off = evaluation.request.project.get(HorizonSettings).guiding(evaluation.get(HORIZONS)[0], False)
    check = evaluate(lambda project: project.with_settings(off)).get(HORIZON_CHECK)
    assert not HORIZON_CHECK.publish(check).warnings


def test_without_wells_there_is_structure_but_no_model(evaluate):
    evaluation = evaluate(lambda project: project.with_survey(replace(project.survey, wells=())))
    assert evaluation.get(FRAMEWORK).dip.slope.std() > 0.1
    with pytest.raises(Unavailable, match="well"):
        evaluation.get(BACKGROUND)


def test_every_layer_is_a_finite_section(evaluate):
    for layer in LAYERS:
        (section,) = layer.sections(evaluate().get(layer.stage))
        assert np.isfinite(section.values).all() and np.ptp(section.values) > 0


@pytest.mark.parametrize("fields", [{"cutoff": 0}, {"cutoff": np.nan}, {"compaction": 2}])
def test_bad_settings_are_refused(fields):
    with pytest.raises(InputError):
        BackgroundSettings(**fields)
