import numpy as np
import pytest

from raylith.core.data import Axis, Geometry, Section, TimedWell, VelocityModel, Well, WellLogs

AXIS = Axis(1.0, 0.004, 250)


@pytest.fixture
def layered_section():
    """Random beds under a 30 Hz Ricker wavelet, delayed by `delay` (s): one value or one row a position."""

    def make(delay, noise=0.0, seed=0):
        random = np.random.default_rng(seed)
        fine = np.arange(0.5, 2.5, 0.0005)
        squared = (np.pi * 30 * np.arange(-0.06, 0.0601, 0.0005)) ** 2
        wavelet = (1 - 2 * squared) * np.exp(-squared)
        trace = np.convolve(random.laplace(size=fine.size), wavelet, "same")
        values = np.interp(AXIS.values - np.reshape(delay, (len(delay), -1)), fine, trace / trace.std())
        hiss = np.array([np.convolve(row, wavelet[::8], "same") for row in random.normal(size=values.shape)])
        return Section(values + noise * hiss / hiss.std(), AXIS, Geometry.regular(len(delay)))

    return make


@pytest.fixture
def well_with():
    """A well whose ln Vp departs from 3000 m/s by `departure(time)`; Vs and density follow it."""

    def make(departure, position=0, first=0.5, last=2.5):
        times = np.arange(first, last, 0.0005)
        factor, depth = np.exp(departure(times) + 0 * times), 1500 * times
        above = VelocityModel(np.array([0.0, depth[-1]]), np.array([3000.0]), np.array([1500.0]))
        logs = (3000 * factor, 1500 * factor**2, 2300 * factor**0.25)
        return TimedWell(Well("W", WellLogs(depth, ())), position, depth, depth, times, *logs, above)

    return make
