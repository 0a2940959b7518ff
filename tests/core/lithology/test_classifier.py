import math

import numpy as np
import pytest

from raylith.core.errors import Unavailable
from raylith.core.lithology.classifier import Method, Training, train
from raylith.core.lithology.densities import Gaussian, Kernel, density_contours
from raylith.core.lithology.separation import ProjectionAxis, discriminant, project, usual_pair
from raylith.core.lithology.validation import cross_validate, depth_blocks

COVARIANCE = np.array([[1.0, 0.8], [0.8, 1.0]])
EQUAL = np.ones(2)


def two_clouds(shift, count=4000, seed=0):
    facies = np.repeat([0, 1], count)
    noise = np.random.default_rng(seed).multivariate_normal([0, 0], COVARIANCE, 2 * count).T
    return noise + np.outer(shift, facies), facies


def mahalanobis(shift):
    return math.sqrt(shift @ np.linalg.solve(COVARIANCE, shift))


@pytest.mark.parametrize("method", Method)
def test_every_method_reaches_the_bayes_error_of_two_gaussians(method):
    shift = np.array([0.5, -0.5])
    classifier = train(Training(*two_clouds(shift), 2), method, EQUAL)
    values, facies = two_clouds(shift, seed=1)
    right = np.mean(classifier.probabilities(values).argmax(axis=0) == facies)
    assert right == pytest.approx((1 + math.erf(mahalanobis(shift) / 2 / math.sqrt(2))) / 2, abs=0.015)


def test_priors_multiply_the_odds():
    training, point = Training(*two_clouds([1, 0]), 2), np.array([[0.3], [0.1]])
    even, tilted = (
        train(training, Method.GAUSSIAN, np.array(p)).probabilities(point) for p in ([1, 1], [1, 4])
    )
    assert tilted[1] / tilted[0] == pytest.approx(4 * even[1] / even[0])
    with pytest.raises(Unavailable, match="prior"):
        train(training, Method.GAUSSIAN, np.zeros(2))


def test_allowing_for_error_makes_the_probabilities_honest():
    clean, facies = two_clouds([1.0, -1.0])
    noisy = clean + 1.5 * np.random.default_rng(2).standard_normal(clean.shape)

    def overconfidence(error):
        found = train(Training(clean, facies, 2, error=error), Method.GAUSSIAN, EQUAL).probabilities(noisy)
        return found.max(axis=0).mean() - np.mean(found.argmax(axis=0) == facies)

    assert overconfidence(None) > 0.15
    assert abs(overconfidence(2.25 * np.eye(2))) < 0.02


def test_a_facies_seen_at_one_depth_compacts_like_the_others():
    time = np.concatenate([np.linspace(1, 3, 400), np.linspace(1.2, 1.22, 8)])
    facies = np.repeat([0, 1], [400, 8])
    values = (5 * time - 2 * facies + 0.2 * np.random.default_rng(3).standard_normal(408))[None]
    deep_gas, depth = np.array([[5 * 2.8 - 2]]), np.array([2.8])
    assert (
        train(Training(values, facies, 2, time), Method.GAUSSIAN, EQUAL).probabilities(deep_gas, depth)[1]
        > 0.99
    )
    assert train(Training(values, facies, 2), Method.GAUSSIAN, EQUAL).probabilities(deep_gas)[1] < 0.01


@pytest.mark.parametrize("method", Method)
def test_one_sample_an_absent_facies_and_a_repeated_attribute_do_no_harm(method):
    values = np.tile([1.0, 1.1, 0.9, 1.0, 5.0], (2, 1))
    classifier = train(Training(values, np.array([0, 0, 0, 0, 2]), 3), method, np.ones(3))
    assert classifier.probabilities(np.tile([1.0, 5.0, 90.0], (2, 1))).sum(axis=0) == pytest.approx(1)
    assert classifier.probabilities(values).argmax(axis=0).tolist() == [0, 0, 0, 0, 2]


def test_the_tabulated_kernel_is_the_sum_of_its_gaussians():
    samples, bandwidth = two_clouds([4, 0], 100)[0], 0.2 * COVARIANCE
    kernel = Kernel.of(samples, Gaussian(samples.mean(axis=1), np.cov(samples)), bandwidth)
    exact = np.mean([np.exp(Gaussian(each, bandwidth).log_density(samples)) for each in samples.T], axis=0)
    assert np.exp(kernel.log_density(samples)) == pytest.approx(exact, rel=0.1, abs=2e-3)


@pytest.mark.parametrize("kernel", [False, True])
def test_a_contour_holds_its_share_of_a_gaussian(kernel):
    ends = density_contours(two_clouds([0, 0])[0], (0.5,), kernel)
    distances = Gaussian(np.zeros(2), COVARIANCE).squared_distance(ends)
    assert 1 - np.exp(-distances / 2) == pytest.approx(0.5, abs=0.09)
    assert np.hypot(*(ends[:, ::2] - ends[:, 1::2])).max() < 0.3


def test_depth_blocks_do_not_reward_a_drifting_log_as_random_samples_do():
    generator, facies = np.random.default_rng(4), np.tile(np.repeat([0, 1], 40), 10)
    beds = np.repeat(generator.standard_normal((2, 20)), 40, axis=1)
    values = beds + 0.01 * generator.standard_normal(beds.shape)

    def accuracy(order):
        training = Training(values[:, order], facies[order], 2)
        return cross_validate(
            training, ("a", "b"), lambda kept: train(kept, Method.KERNEL, EQUAL), 0
        ).accuracy

    assert accuracy(np.arange(800)) < 0.65 < 0.8 < accuracy(generator.permutation(800))
    assert depth_blocks(np.repeat([1, 0], 5)).tolist() == [0, 1, 2, 3, 4] * 2


def test_separation_across_the_discriminant_is_the_mahalanobis_distance():
    shift = np.array([0.5, -0.5])
    values, facies = two_clouds(shift)
    assert discriminant(values[:, :4000], values[:, 4000:])[1] == pytest.approx(mahalanobis(shift), rel=0.04)
    main = project(values, facies, 2, (0, 1), ProjectionAxis.MAIN, np.ones(2))
    assert main.normal == pytest.approx([0.707, -0.707], abs=0.02)
    assert main.deviations == pytest.approx(math.sqrt(0.2), rel=0.04)
    assert main.histograms.max(axis=1) == pytest.approx(1, abs=0.1)


def test_separation_is_lus_figure():
    """Lu 4.3: means 0.1405 and 0.0203 with deviations 0.1018 and 0.0989 give 1.1978."""
    unit = np.array([[-1, -1, 1, 1], [-1, 1, -1, 1]]) * math.sqrt(3) / 2
    above, below = unit * [[9], [0.1018]] + [[0], [0.1405]], unit * [[9], [0.0989]] + [[0], [0.0203]]
    for axis in ProjectionAxis:
        found = project(np.hstack([above, below]), np.repeat([0, 1], 4), 2, (0, 1), axis, np.ones(2))
        assert found.separation == pytest.approx(1.1978, abs=1e-3)


def test_the_usual_pair_is_the_pay_and_what_lies_on_it():
    assert usual_pair(np.repeat([0, 1, 2, 0], 3), ("brine sand", "marl", "Oil sand")) == (2, 1)
