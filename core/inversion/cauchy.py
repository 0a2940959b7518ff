"""The Cauchy distribution as a model of reflectivity (Lu 3.3)."""

import numpy as np

from ..data import Floats
from ..errors import Unavailable


def cauchy_misfit(reflectivity: Floats, scale: float) -> float:
    """Q(λ)/N = ln(πλ) + mean ln(1 + R²/λ²): the negative log-likelihood of a sample (Lu eq. 3.14)."""
    return float(np.log(np.pi * scale) + np.mean(np.log(1 + np.square(reflectivity / scale))))


def fit_cauchy_scale(reflectivity: Floats) -> float:
    """The λ of greatest likelihood, which solves mean R²/(λ² + R²) = ½ (Lu eq. 3.16).

    λ depends on the sampling, so give reflectivity at the sampling that will be inverted. Where half the
    coefficients are exactly zero, as in a blocked log, the equation has no root; the zeros are then left out.
    """
    squares = reflectivity[np.isfinite(reflectivity)].astype(float) ** 2
    nonzero = squares[squares > 0]
    if not nonzero.size:
        raise Unavailable("λ cannot be estimated from logs with no contrasts.")
    if 2 * nonzero.size <= squares.size:
        squares = nonzero
    log_variance = float(np.log(np.median(nonzero)))
    for _ in range(100):
        share = squares / (np.exp(log_variance) + squares)
        change = float(np.clip((share.mean() - 0.5) / np.mean(share * (1 - share)), -1, 1))
        log_variance += change
        if abs(change) < 1e-10:
            break
    return float(np.exp(log_variance / 2))
