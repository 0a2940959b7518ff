import json
from dataclasses import replace

import numpy as np
import pytest
import segyio

from raylith.core.api import Scenario, ScenarioSettings
from raylith.core.errors import InputError, Unavailable
from raylith.core.graph.evaluation import Evaluation
from raylith.core.methods.bodies.settings import BodySettings, FaciesBodies
from raylith.core.methods.bodies.simulation import BODY_SEISMIC
from raylith.core.methods.bodies.stages import BODY_RUN, FACIES_MODELS
from raylith.core.methods.lithology.facies import FACIES
from raylith.core.methods.lithology.facies_logs import FACIES_LOGS
from raylith.core.methods.lithology.settings import FaciesSettings
from raylith.core.project_files.project_file import read_project
from raylith.core.project_files.survey_file import read_survey
from raylith.core.runs.run import run

TABLE = """
[stochastic_facies]
top = "Top reservoir"
top_shift_ms = -20
realisations = 6
[[stochastic_facies.bodies]]
facies = "gas sand"
thickness_ms = 12
azimuth_deg = 90
"""


def read_with(table, survey, folder):
    (folder / "survey.toml").write_text(survey.read_text() + table)
    return read_survey(folder / "survey.toml")


@pytest.fixture(scope="module")
def asked(small_survey, small_project, tmp_path_factory):
    return read_with(TABLE, small_survey, tmp_path_factory.mktemp("bodies")).with_survey(small_project.survey)


@pytest.fixture(scope="module")
def folder(asked, shared_cache, tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    run(Evaluation(asked, shared_cache), folder)
    return folder


def test_nothing_is_simulated_without_the_table(small_project, shared_cache):
    for stage in (BODY_RUN, FACIES_MODELS):
        with pytest.raises(Unavailable):
            Evaluation(small_project, shared_cache).get(stage)


def test_a_run_writes_files_and_a_chapter_and_says_that_two_wells_are_too_few(folder):
    report = json.loads((folder / "report.json").read_text())
    figures = report["stochastic_facies"]
    assert "Too few wells" in figures["search"] and figures["search"] in report["warnings"]
    gas = next(each for each in figures["bodies"] if each["facies"] == "gas sand")
    assert (gas["thickness_ms"], gas["azimuth_deg"]) == (12, 90)
    assert figures["achieved_proportions"]["gas sand"] == pytest.approx(gas["proportion"], abs=0.01)
    with segyio.open(folder / "bodies_realisation_6.sgy", ignore_geometry=True) as file:
        assert set(np.unique(file.trace.raw[:])) == set(range(len(figures["codes"])))
    assert "Realisation 2" in (folder / "report.html").read_text("utf-8")


def test_the_sections_agree_with_the_logs_and_the_seismic(asked, shared_cache):
    evaluation = Evaluation(asked, shared_cache)
    models, labels = evaluation.get(BODY_RUN), evaluation.get(FACIES_LOGS)
    section = models.realisations[0]
    for well, codes in zip(labels.wells, labels.codes, strict=True):
        live = section.live[well.position]
        logged = codes[np.searchsorted(well.pp_time, section.axis.values[live])]
        assert np.mean(section.values[well.position, live] - 1 == logged) > 0.9
    seismic = evaluation.get(FACIES).prediction.probabilities[0]
    resampled = np.array([np.interp(section.axis.values, seismic.axis.values, row) for row in seismic.values])
    assert np.corrcoef(resampled[section.live], models.probabilities[0].values[section.live])[0, 1] > 0.75


def test_saved_results_reopen_without_simulating_and_are_marked_once_stale(folder, shared_cache):
    project = read_project(folder / "project.raylith")
    evaluation = Evaluation(project, shared_cache)
    models = evaluation.get(FACIES_MODELS)
    assert models.current and "body_solution" not in evaluation.ran
    for edited in (project.changed(BodySettings, seed=1), project.changed(FaciesSettings, error_scale=3.0)):
        stale = Evaluation(edited, shared_cache).get(FACIES_MODELS)
        assert not stale.current
        assert np.array_equal(stale.realisations[1].values, models.realisations[1].values)
    with pytest.raises(InputError, match="damaged"):
        Evaluation(project.with_settings(replace(models.saved, packed="AAAA")), shared_cache).get(
            FACIES_MODELS
        )


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"top": "Nowhere"}, "no PP horizon"),
        ({"top": "Lower sand", "base": "Top reservoir"}, "base lies below"),
        ({"background": "coal"}, "coal"),
        ({"bodies": (FaciesBodies("gas sand", proportion=1.0),)}, "add up"),
    ],
)
def test_settings_that_the_data_do_not_allow_are_explained(asked, shared_cache, fields, cause):
    with pytest.raises(Unavailable, match=cause):
        Evaluation(asked.changed(BodySettings, **fields), shared_cache).get(BODY_RUN)


@pytest.mark.parametrize(
    ("line", "cause"),
    [("lenght_m = 5", "did you mean length_m"), ("width_m = -5", "bodies 1, width_m: .* above 0")],
)
def test_a_bad_table_names_its_place(small_survey, tmp_path, line, cause):
    with pytest.raises(InputError, match=cause):
        read_with(TABLE + line, small_survey, tmp_path)


def test_a_modelled_facies_is_shared_among_those_of_the_wells(asked, shared_cache):
    project = asked.changed(ScenarioSettings, scenarios=(Scenario("gas case"),))
    evaluation = Evaluation(project, shared_cache)
    probabilities = evaluation.get(BODY_SEISMIC)
    assert len(probabilities) == len(evaluation.get(FACIES).names) - 1
    np.testing.assert_allclose(probabilities.sum(axis=0), 1, atol=1e-4)
