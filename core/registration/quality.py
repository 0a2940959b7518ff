"""Local power and correlation of two images in PP time."""

import numpy as np
from scipy.ndimage import uniform_filter1d

from ..data import Flags, Floats

_GAIN_PERIODS = 4.0
"""The window of the automatic gain and of the local correlation. Shorter is more local, and noisier. Tuned.
"""
_POSITIONS = 5
"""The same along the line."""
_QUIET_SHARE = 0.1
"""Of the mean power, added to the local one. Lower raises quiet beds further, and their noise. Tuned."""


def local_mean(values: Floats, samples: float) -> Floats:
    """Under a triangle `samples` wide at half height, and over a few positions."""
    size = 2 * int(samples / 2) + 1
    mean = uniform_filter1d(uniform_filter1d(uniform_filter1d(values, _POSITIONS, axis=0), size), size)
    # Running sums can leave a power slightly below zero.
    return np.maximum(mean, values.min(initial=0))


def gain(values: Floats, live: Flags, period: float) -> Floats:
    """The factor that gives the live samples unit power over a few periods, and the others 0.

    `period` is in samples.
    """
    power, alive = np.square(values * live), live.astype(np.float32)
    floor = _QUIET_SHARE * power.sum() / max(alive.sum(), 1) + np.float32(1e-30)
    length = _GAIN_PERIODS * period
    return alive / np.sqrt(local_mean(power, length) / (local_mean(alive, length) + 1e-6) + floor)


def balanced(values: Floats, live: Flags, period: float) -> Floats:
    return values * gain(values, live, period)


def local_correlation(first: Floats, second: Floats, period: float) -> Floats:
    """⟨fg⟩/√(⟨f²⟩⟨g²⟩), with means over a few periods and positions; 0 where either is silent."""
    length = _GAIN_PERIODS * period
    norm = np.sqrt(local_mean(first**2, length) * local_mean(second**2, length))
    return np.clip(local_mean(first * second, length) / (norm + 1e-6 * norm.max() + np.float32(1e-30)), -1, 1)
