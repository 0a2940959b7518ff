"""Smoothing a registration across lines, which would otherwise be smooth along them alone: striped."""

import numpy as np

from ..data import Floats, Section
from ..data.units import MILLISECOND

_LARGEST_NOISE = 2 * MILLISECOND


def smoothed_across(own: Section, before: Section, after: Section) -> Floats:
    """PS times (s) averaged with those of the lines on either side, with weights 1, 2 and 1.

    That leaves any even dip as it is. Where a line departs from its neighbours by much more than noise would,
    at a fault or a matching point, it keeps its own times, as it does where it lacks either neighbour.
    """
    numbers = own.geometry.numbers
    shared = np.isin(numbers, before.geometry.numbers) & np.isin(numbers, after.geometry.numbers)
    sides = [side.values[np.isin(side.geometry.numbers, numbers[shared])] for side in (before, after)]
    departure = np.mean(sides, axis=0) - own.values[shared]
    times = own.values.copy()
    times[shared] += departure / 2 / (1 + (departure / _LARGEST_NOISE) ** 4)
    return times
