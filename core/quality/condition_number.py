"""How well the data tell two parameters apart (Lu 5.2.2)."""

import numpy as np

from ..data import Floats


def condition_in_decibels(first: Floats, second: Floats, correlation: Floats) -> Floats:
    """20 log₁₀ of the ratio of the eigenvalues of a 2×2 covariance, as of its inverse, the normal matrix.

    `first` and `second` are the standard deviations. 0 dB says that every combination of the two is known
    equally well.
    """
    mean = (first**2 + second**2) / 2
    reach = np.hypot((first**2 - second**2) / 2, correlation * first * second)
    return 20 * np.log10((mean + reach) / np.maximum(mean - reach, 1e-7 * mean + np.finfo(np.float32).tiny))
