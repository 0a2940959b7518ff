import json

import numpy as np
import pytest

from raylith.core.errors import Unavailable
from raylith.core.graph.evaluation import Evaluation
from raylith.core.methods.lithology.crossplot_settings import CrossplotSettings
from raylith.core.methods.lithology.facies import FACIES, Method
from raylith.core.methods.lithology.facies_logs import FACIES_LOGS, Cutoff, FaciesSource, Painted
from raylith.core.methods.lithology.separation import LOG_COMPARISON
from raylith.core.methods.lithology.settings import FaciesLogSettings, FaciesSettings, IncidenceSettings
from raylith.core.methods.lithology.studies import FACIES_STRIPS, NU_REGRESSIONS, P_SCAN
from raylith.core.methods.profiles.settings import ProfileSettings
from raylith.core.project_files.survey_file import read_survey
from raylith.core.runs.run import run
from raylith.core.synthetic.rocks import FACIES as TRUE_NAMES


def names_of(section):
    return np.array(section.categories)[section.values.astype(int)]


def true_names(line, section):
    inside = line.truth.model.axis.between(section.axis.start, section.axis.end)
    return np.array(TRUE_NAMES)[line.truth.facies[:, inside]]


@pytest.mark.parametrize(
    "fields", [{}, {"method": Method.KERNEL}, {"method": Method.LINEAR}, {"on_crossplot_axes": True}]
)
def test_the_synthetic_lines_facies_are_found(small_line, small_project, shared_cache, fields):
    prediction = (
        Evaluation(small_project.changed(FaciesSettings, **fields), shared_cache).get(FACIES).prediction
    )
    found, true = names_of(prediction.most_probable), true_names(small_line, prediction.shown)
    gas, true_gas = found == "gas sand", true == "gas sand"
    assert np.mean(found == true) > 0.95
    assert 2 * np.sum(gas & true_gas) / (gas.sum() + true_gas.sum()) > 0.9
    assert sum(each.values for each in prediction.probabilities) == pytest.approx(1, abs=1e-5)
    doubtful = names_of(prediction.shown) == "doubtful"
    assert np.mean((found != true)[doubtful]) > 5 * np.mean((found != true)[~doubtful])


def test_gas_that_no_well_has_labelled_is_doubtful(small_line, small_project, shared_cache):
    labels = Evaluation(small_project, shared_cache).get(FACIES_LOGS)
    erased = tuple(
        Painted(well.name, each.top - 4, each.base + 4, "")
        for well in labels.wells
        for each in labels.intervals_of(well.name)
        if each.name == "gas sand"
    )
    result = Evaluation(small_project.changed(FaciesLogSettings, painted=erased), shared_cache).get(FACIES)
    shown = result.prediction.shown
    assert np.mean(names_of(shown)[true_names(small_line, shown) == "gas sand"] == "doubtful") > 0.7
    assert set(np.unique(names_of(result.prediction.most_probable))) == {"shale", "brine sand"}


def test_a_prior_that_is_set_leaves_the_rest_in_proportion():
    settings, facies = FaciesSettings(priors=(("gas", 0.4),)), np.repeat([0, 1, 2], [6, 3, 1])
    assert settings.priors_of(("shale", "brine", "gas"), facies) == pytest.approx([0.4, 0.2, 0.4])


def test_the_strip_finds_the_gas_under_its_cap(small_line, small_project, shared_cache):
    project = small_project.changed(CrossplotSettings, length=0.012)
    strips = Evaluation(project, shared_cache).get(FACIES_STRIPS)
    crest, flank = (well.position for well in small_line.wells)
    names = np.array(strips.categories)
    assert names[strips.above.facies[[crest, flank]]].tolist() == ["shale", "shale"]
    assert names[strips.below.facies[[crest, flank]]].tolist() == ["gas sand", "brine sand"]


def test_what_is_published_indexes_the_names(small_project, shared_cache):
    result = Evaluation(small_project, shared_cache).get(FACIES)
    publication = FACIES.publish(result)
    figures = publication.figures["facies"]
    assert publication.files["facies"].values.max() == len(figures["names"]) - 1
    assert figures["separation"]["between"] == ["gas sand", "shale"]
    assert figures["confusion"]["matrix"].sum(axis=1).tolist() == list(figures["training_samples"].values())


def test_one_facies_is_not_enough(small_project, shared_cache):
    settings = FaciesLogSettings(FaciesSource.CUTOFFS, cutoffs=(Cutoff("rock", "Vp"),))
    with pytest.raises(Unavailable, match="two or more facies"):
        Evaluation(small_project.with_settings(settings), shared_cache).get(FACIES)


def test_a_stack_is_classified_on_p_impedance_and_warns_where_that_fails(field_data):
    project = read_survey(field_data / "penobscot" / "survey.toml").changed(
        ProfileSettings, window=(1.3, 2.0)
    )
    cutoffs = (Cutoff("sand", "Log GRD", high=55), Cutoff("shale", "Log GRD"))
    result = Evaluation(project.with_settings(FaciesLogSettings(FaciesSource.CUTOFFS, cutoffs=cutoffs))).get(
        FACIES
    )
    assert result.attributes == ("Ip",)
    assert any("Ip alone" in warning for warning in result.warnings)
    assert result.warnings[0].startswith("At the wells")
    confidence = result.prediction.confidence.crop(1.3, 1.4).values
    assert not confidence[:5].any() and confidence[100:].mean() > 0.5  # The first traces are muted there.


def test_glitne_runs_without_seismic(glitne, tmp_path):
    run(glitne.changed(IncidenceSettings, ray_parameter=0.21e-3, angle=np.radians(30)), tmp_path / "out")
    report = json.loads((tmp_path / "out" / "report.json").read_text())
    ray, elastic = (report["facies"]["logs"][key] for key in ("ri_ai", "ei_ai"))
    assert (ray["ray_parameter_s_km"], elastic["angle_deg"]) == pytest.approx((0.21, 30))
    for figures in (ray, elastic):
        assert np.shape(figures["confusion"]["matrix"]) == (6, 6)
        assert 0.7 < figures["confusion"]["accuracy"] < 0.9
    # Lu 1.4: RI takes the oil sand farther from its cap rock than EI does.
    assert ray["separation"]["between"] == ["clean sand", "silty shale"]
    assert ray["separation"]["value"] > elastic["separation"]["value"]
    assert "facies.sgy" in report["missing"]


def test_glitne_gives_lus_nu_and_a_best_p_short_of_critical(glitne):
    evaluation = Evaluation(glitne)
    found = {each.name: each.fit.nu for each in evaluation.get(NU_REGRESSIONS)}
    published = {"shale": 0.098, "clean sand": 0.049, "silty sand 1": 0.012, "cemented sand": 0.048}
    assert {name: found[name] for name in published} == pytest.approx(published, abs=1e-3)
    scan = evaluation.get(P_SCAN)
    assert 0.2e-3 < scan.best < 0.3e-3
    assert scan.ray[0] < 0.5 * np.nanmax(scan.ray)
    in_use = np.interp(scan.chosen, scan.ray_parameters, scan.exact)
    assert in_use == pytest.approx(evaluation.get(LOG_COMPARISON)[0].projection.separation, rel=0.05)
