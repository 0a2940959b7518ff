import numpy as np
import pytest

from raylith.core.data import Coordinate, Gather


class Events:
    """Builds gathers from Ricker wavelets at analytic times."""

    @staticmethod
    def traces(axis, times, amplitudes=1.0, frequency=30.0):
        phase = (np.pi * frequency * (axis.values - np.asarray(times)[:, None])) ** 2
        return np.reshape(amplitudes, (-1, 1)) * (1 - 2 * phase) * np.exp(-np.minimum(phase, 60))

    @staticmethod
    def gather(values, offsets, axis, live=None, coordinate=Coordinate.OFFSET):
        live = np.ones(values.shape, bool) if live is None else live
        return Gather((values * live).astype(np.float32), live, offsets, coordinate, axis)

    @staticmethod
    def miss(found, wanted):
        return float(np.linalg.norm(found - wanted) / np.linalg.norm(wanted))

    @staticmethod
    def match(found, wanted):
        """Nowak's 2.1: the mean over traces of a correlation that also counts amplitude."""
        return float(np.mean(2 * np.sum(found * wanted, -1) / np.sum(found**2 + wanted**2, -1)))


@pytest.fixture(scope="session")
def events():
    return Events
