import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import multivariate_normal, multivariate_t

from raylith.core.api import (
    CLASSIFIER,
    FACIES,
    LOG_FIT,
    PREDICTED_LOG,
    Evaluation,
    FaciesLogSettings,
    Polygon,
    PredictedLogSettings,
    SelectionSettings,
    read_survey,
)
from raylith.core.lithology import neighbours
from raylith.core.lithology.classifier import Method, Training, train
from raylith.core.lithology.labels import Cutoff, FaciesSource
from raylith.core.lithology.regression import fit_regression
from raylith.core.lithology.validation import cross_validate
from raylith.core.methods.lithology.separation import LOG_COMPARISON

EQUAL = np.ones(2)


def clouds(count, seed=0):
    facies = np.arange(count) % 2
    return np.random.default_rng(seed).standard_normal((2, count)) + 1.5 * facies, facies


@pytest.mark.parametrize("heavy_tails", [False, True])
def test_a_local_error_widens_each_density(heavy_tails):
    error, point = np.array([[0.5, 0.2], [0.2, 0.3]]), np.array([[0.2], [2.5]])
    classifier = train(Training(*clouds(200), 2, error=error), Method.GAUSSIAN, EQUAL, heavy_tails)
    shapes = [(each.outline.mean, each.outline.covariance + 3 * error) for each in classifier.densities]
    laws = [multivariate_t(m, 0.6 * c, df=5) if heavy_tails else multivariate_normal(m, c) for m, c in shapes]
    odds = np.array([law.pdf(point[:, 0]) for law in laws])
    assert classifier.classify(point, None, np.array([4.0]))[0][:, 0] == pytest.approx(odds / odds.sum())


def test_the_chain_equals_the_sum_over_all_sequences():
    scores, priors = np.random.default_rng(1).standard_normal((3, 5)), np.array([0.6, 0.3, 0.1])
    steps, expected = 0.7 * np.eye(3) + 0.3 * priors, np.zeros((3, 5))
    for path in map(np.array, itertools.product(range(3), repeat=5)):
        evidence = np.exp(neighbours._EVIDENCE * scores[path, range(5)].sum())
        expected[path, range(5)] += priors[path[0]] * steps[path[:-1], path[1:]].prod() * evidence
    assert neighbours.along_traces(scores, priors, 0.3) == pytest.approx(expected / expected.sum(0), rel=1e-4)


def test_a_true_model_is_reliable_and_a_well_cannot_vouch_for_itself():
    values, facies = clouds(9000)
    wells = np.repeat([0, 1, 2], 3000)

    def validated(facies):
        training = Training(values, facies, 2, wells=wells)
        return cross_validate(training, ("a", "b"), lambda kept: train(kept, Method.GAUSSIAN, EQUAL), 0)

    stated, right, _ = validated(facies).reliability
    assert right == pytest.approx(stated, abs=0.04)
    assert validated(np.where(wells == 2, 1 - facies, facies)).wells[2].accuracy < 0.2


def test_each_facies_gets_its_own_regression():
    values, facies = clouds(4000)
    log = np.where(facies, 3 + 2 * values[0], -values[1])
    exact, blurred = (fit_regression(Training(values, facies, 2, error=e), log) for e in (None, np.eye(2)))
    assert exact.slopes == pytest.approx(np.array([[0, -1], [2, 0]]), abs=0.02)
    assert blurred.slopes == pytest.approx(exact.slopes / 2, abs=0.04)


def test_sverdrup_beats_the_plain_gaussian_and_shale_is_offered_to_marl(field_data):
    project = read_survey(field_data / "sverdrup" / "survey.toml")
    evaluation = Evaluation(project)
    figures = evaluation.get(CLASSIFIER).publication().figures["facies"]["confusion"]
    assert len(figures["wells"]) == 4
    assert figures["accuracy"] > np.mean([0.65, 0.53, 0.74, 0.61]) > figures["commonest_guess"]
    assert figures["taken_for"]["shale"] == "marl"
    merged = Evaluation(project.with_settings(FaciesLogSettings().merging("marl", "shale")), evaluation.cache)
    assert merged.get(CLASSIFIER).publication().figures["facies"]["confusion"]["f1"]["marl + shale"] > 0.7


def test_a_predicted_gamma_ray_marks_the_true_sand(small_line, small_project, shared_cache):
    evaluation = Evaluation(small_project.changed(PredictedLogSettings, log="GR"), shared_cache)
    section, score = evaluation.get(PREDICTED_LOG), evaluation.get(LOG_FIT).score
    sand = (
        small_line.truth.facies[:, small_line.truth.model.axis.between(section.axis.start, section.axis.end)]
        > 0
    )
    assert np.mean((section.values < 70) == sand) > 0.95
    assert score.error < 0.5 * score.guess_error


def test_a_polygon_alone_classifies_the_section(small_line, small_project, shared_cache):
    corners = ((4e6, 1.3), (6.5e6, 1.3), (6.5e6, 1.7), (4e6, 1.7))
    unlabelled = FaciesLogSettings(FaciesSource.CUTOFFS)
    drawn = SelectionSettings((Polygon("Ip", "Vp/Vs", corners, "pay", facies=True),))
    result = Evaluation(small_project.with_settings(unlabelled).with_settings(drawn), shared_cache).get(
        FACIES
    )
    section = result.prediction.most_probable
    gas = (
        small_line.truth.facies[:, small_line.truth.model.axis.between(section.axis.start, section.axis.end)]
        == 2
    )
    assert result.names == ("pay", "other")
    assert gas[section.values == 0].mean() > 0.8
    assert FACIES.publish(result).figures["facies"]["drawn"] == ("pay",)


def test_scores_on_an_estimated_vs_say_so(field_data):
    project = read_survey(field_data / "penobscot" / "survey.toml")
    wells = tuple(replace(well, trace=None) for well in project.survey.wells)
    cutoffs = (Cutoff("sand", "Log GRD", high=55), Cutoff("shale", "Log GRD"))
    project = project.with_survey(replace(project.survey, seismic=(), wells=wells))
    evaluation = Evaluation(project.with_settings(FaciesLogSettings(FaciesSource.CUTOFFS, cutoffs=cutoffs)))
    for result in (evaluation.get(CLASSIFIER), *evaluation.get(LOG_COMPARISON)):
        assert result.estimated == "Vs is estimated, not logged, in L-30."
