import csv
from dataclasses import replace

import numpy as np
import pytest

from raylith.core.errors import InputError, Unavailable
from raylith.core.graph.evaluation import Evaluation
from raylith.core.methods.target.exports import write_target_table
from raylith.core.methods.target.settings import PaySettings, SavedTarget, TargetSettings
from raylith.core.methods.target.stages import TARGET, TARGET_RUN, TARGET_SETUP
from raylith.core.project_files.project_file import read_project
from raylith.core.project_files.survey_file import read_survey
from raylith.core.runs.run import run
from raylith.core.synthetic import FACIES


@pytest.fixture(scope="module")
def asked(small_project, shared_cache):
    return Evaluation(small_project.changed(TargetSettings, run=True), shared_cache)


@pytest.fixture(scope="module")
def written(asked, tmp_path_factory):
    folder = tmp_path_factory.mktemp("target")
    return folder, run(asked, folder)


def test_net_pay_follows_the_synthetic_truth(asked, small_line):
    result, truth = asked.get(TARGET_RUN), small_line.truth
    gas = truth.facies == FACIES.index("gas sand")
    true = np.sum(gas * truth.model.p_velocity, axis=1) * truth.model.axis.step / 2
    error = result.pay.thickness - true
    assert np.sqrt(np.nanmean(error**2)) < 0.4 * true.std()
    assert np.nanmedian(result.pay.thickness[true == 0]) == 0


def test_a_run_writes_sections_tables_and_a_chapter(written, asked):
    folder, report = written
    assert (folder / "target_vp_vs.sgy").exists()
    assert ">Net pay</h2>" in (folder / "report.html").read_text("utf-8")
    pay, layers = (list(csv.DictReader((folder / name).read_text().splitlines())) for name in report.tables)
    totals = [sum(float(row["Net pay (m)"] or 0) for row in rows) for rows in (pay, layers)]
    np.testing.assert_allclose(totals, np.nansum(asked.get(TARGET_RUN).pay.thickness), atol=0.5)


def test_a_saved_project_has_its_results_and_knows_when_they_are_stale(
    written, asked, shared_cache, tmp_path
):
    project = read_project(written[0] / "project.raylith")
    reopened = Evaluation(project, shared_cache).get(TARGET)
    assert reopened.current
    np.testing.assert_array_equal(reopened.pay.thickness, asked.get(TARGET_RUN).pay.thickness)
    assert Evaluation(project.changed(PaySettings, calibrate=False), shared_cache).get(TARGET).current
    stale = Evaluation(project.changed(TargetSettings, layers=6), shared_cache).get(TARGET)
    assert "out of date" in stale.sections[0].name
    with pytest.raises(Unavailable, match="changed"):
        stale.tables()
    write_target_table("net_pay", Evaluation(project, shared_cache), tmp_path / "pay.csv")
    assert (tmp_path / "pay.csv").read_text() == (written[0] / "net_pay.csv").read_text()


def test_nothing_runs_unasked(small_project):
    evaluation = Evaluation(small_project)
    assert evaluation.maybe(TARGET_RUN) is None
    assert not {"pp_profiles", "target_solution"} & set(evaluation.ran)


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"horizon": "Lost"}, "no PP picks"),
        ({"well": "Lost"}, "the well Lost"),
        ({"base_horizon": "Upper marker"}, "below its top"),
        ({"top_offset": 0.0, "base_offset": 0.02}, "too thin"),
        ({"top_offset": 1.5}, "outside"),
    ],
)
def test_a_target_that_cannot_be_says_why(small_project, shared_cache, fields, reason):
    with pytest.raises(Unavailable, match=reason):
        Evaluation(small_project.changed(TargetSettings, **fields), shared_cache).get(TARGET_SETUP)


def test_it_needs_a_horizon(small_project, shared_cache):
    project = small_project.with_survey(replace(small_project.survey, horizons=()))
    with pytest.raises(Unavailable, match="PP horizon"):
        Evaluation(project, shared_cache).get(TARGET_SETUP)


def test_it_needs_more_than_a_stack(field_data):
    with pytest.raises(Unavailable, match="stack"):
        Evaluation(read_survey(field_data / "torosa" / "survey.toml")).get(TARGET_SETUP)


def test_the_table_of_the_survey_file(tmp_path):
    path, well = tmp_path / "survey.toml", '[[wells]]\nname = "A"\nlogs = ["a.las"]\n[target]\n'
    (tmp_path / "a.las").touch()
    path.write_text(well + 'horizon = "Top"\ntop_offset_ms = -8\ngas_cutoff = 0.1\n')
    project = read_survey(path)
    assert project.get(TargetSettings) == TargetSettings("Top", top_offset=-0.008, run=True)
    assert project.get(PaySettings).least_gas_fraction == 0.1
    path.write_text(well + "layers = 0\n")
    with pytest.raises(InputError, match="layers"):
        read_survey(path)


@pytest.mark.parametrize("values", ["not base 64", "AAAA", "é"])
def test_damaged_results_are_refused(values):
    with pytest.raises(InputError, match="damaged"):
        SavedTarget("", "", 3, values)
