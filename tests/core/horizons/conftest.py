import numpy as np
import pytest

from raylith.core.data import Axis, Domain, Geometry, Horizon, Section


@pytest.fixture
def cosine():
    """A 25 Hz cosine with a peak at each position's given time."""

    def make(times):
        axis = Axis(1.0, 0.004, 150)
        values = np.cos(2 * np.pi * 25 * (axis.values - np.asarray(times)[:, None]))
        return Section(values, axis, Geometry.regular(len(times)))

    return make


@pytest.fixture
def horizon():
    return lambda times, domain=Domain.PP_TIME: Horizon("H", domain, np.array(times, float))


@pytest.fixture
def stack():
    def make(line):
        block = line.read(np.arange(len(line.geometry)))
        fold = block.live.sum(axis=1).astype(float)
        return Section(block.values.sum(axis=1) / np.maximum(fold, 1), line.axis, line.geometry, weight=fold)

    return make
