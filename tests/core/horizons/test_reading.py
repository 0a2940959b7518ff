from dataclasses import replace

import numpy as np
import pytest

from raylith.core.errors import Unavailable
from raylith.core.horizons.attributes import Statistic, interval_statistic, value_along, window_statistic
from raylith.core.horizons.flattening import Flattening

TIMES = 1.3 + 0.03 * np.sin(np.arange(30) / 5)


def test_flattening_makes_traces_alike(cosine, horizon):
    section, flattening = cosine(TIMES), Flattening.on(horizon(TIMES), 1.3)
    flat = flattening.flatten(section)
    np.testing.assert_allclose(flat.values[:, 15:-15], cosine([1.3] * 30).values[:, 15:-15], atol=0.002)
    assert not flat.live[8, -1] and flat.live[8, 0]


def test_categories_are_not_blended(cosine, horizon):
    section = replace(cosine(TIMES), values=2.0 * (cosine(TIMES).values > 0), categories=("a", "b", "c"))
    assert set(Flattening.on(horizon(TIMES)).flatten(section).values.ravel()) == {0, 2}
    with pytest.raises(Unavailable, match="categories"):
        window_statistic(section, horizon(TIMES), 0.01, 0.01)


def test_a_horizon_without_picks_cannot_flatten(horizon):
    with pytest.raises(Unavailable, match="no picks"):
        Flattening.on(horizon(TIMES * np.nan))


def test_amplitudes_of_a_cosine(cosine, horizon):
    section, along = cosine(TIMES), horizon(TIMES)
    np.testing.assert_allclose(value_along(section, along), 1, atol=0.002)
    np.testing.assert_allclose(value_along(section, along, 0.02), -1, atol=0.002)
    np.testing.assert_allclose(window_statistic(section, along, 0.01, 0.01), 2 / np.pi, atol=0.03)
    np.testing.assert_allclose(window_statistic(section, along, 0, 0.04, Statistic.RMS), 0.5**0.5, atol=1e-6)
    np.testing.assert_allclose(window_statistic(section, along, 0.03, 0, Statistic.MINIMUM), -1, atol=0.05)


def test_an_interval_mean_and_where_there_is_none(cosine, horizon):
    section = cosine(TIMES)
    weight = np.ones(section.values.shape)
    weight[2] = 0
    ramp = replace(section, values=weight * section.axis.values, weight=weight)
    base = np.array([np.nan, 1.1, *[1.5] * 28])
    found = interval_statistic(ramp, horizon(TIMES), horizon(base))
    assert np.isnan(found[:3]).all()
    np.testing.assert_allclose(found[3:], (TIMES + base)[3:] / 2, atol=1e-4)
    assert np.isnan(value_along(ramp, horizon([np.nan, 5, *TIMES[2:]]))).tolist() == [True] * 3 + [False] * 27
