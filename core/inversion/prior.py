"""What the wells say of the rock before the seismic is heard.

With z the departure of ln Vp, ln Vs and ln density from the background in units of the wells' covariance,
and c the contrasts between samples in the same units, the penalty is

    η² Σ_f level(f, position) |z(f)|²  +  shape · Σ_t ln(1 + |c|²/scale²).

The first term holds the rock near the background. The second is a multivariate Cauchy prior (Alemie and
Sacchi 2011), under which the three properties change together, at few boundaries.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import correlate1d

from ..data import Background, Floats, TimedWell
from ..physics.upscaling import upscale
from ..signals.filters import low_pass_response

FIRST_DOUBT = 0.3

_INDEPENDENT_SHARE = 0.05
"""Of each property's variance, added as uncorrelated: the wells have not met every rock on the line."""
_LEVEL = 0.25
_SHAPE = 3.0
_SCALE = 0.6
_WIDENING = 25.0
_USUAL_CONTRAST = 0.5
_LEAST_SAMPLES = 16
_BOUNDARY = np.array([0.25, 0.5, 0.25], np.float32)
"""A sharp boundary spreads over about this much of a band-limited log."""


@dataclass(frozen=True)
class Weights:
    """The interpreter's departures from what was estimated.

    `noise` multiplies the noise power and `cauchy_scale` the Cauchy scale. `prior` is η. `nu_change` is
    added to the slope of ln density against ln Vs in the covariance.
    """

    noise: float = 1.0
    cauchy_scale: float = 1.0
    prior: float = 1.0
    nu_change: float = 0.0


@dataclass(frozen=True, eq=False)
class Prior:
    """`contrast` is the mean of |c|² at the wells. `cutoff` (Hz) is the background's.

    `unresolved` is the share of the rock's variance that the data leave open where they are best. The most
    probable model under a narrow Cauchy term drops every contrast that noise could explain, and so comes
    out weaker than the rock. The scale therefore widens with that share.
    """

    covariance: Floats
    contrast: float
    cutoff: float
    unresolved: float = 0.0

    def root(self, weights: Weights) -> Floats:
        """L of m = m₀ + L z."""
        shear = np.eye(3)
        shear[2, 1] = weights.nu_change
        return (shear @ np.linalg.cholesky(self.covariance)).astype(np.float32)

    def level(self, frequencies: Floats, doubt: Floats, weights: Weights) -> Floats:
        """(position, frequency): the first term's precision.

        `doubt` is each position's variance below the cut-off, as a share of that just above it.
        """
        variance = 1 - (1 - doubt[:, None]) * (1 - (1 - low_pass_response(frequencies, self.cutoff)) ** 2)
        return (weights.prior**2 * _LEVEL * self.contrast / 3 / variance).astype(np.float32)

    def typical_precision(self, roughness: Floats) -> Floats:
        """Of both terms at the estimated weights, at frequencies where a contrast has this power."""
        return _LEVEL * self.contrast / (3 * FIRST_DOUBT) + _SHAPE / self.contrast * roughness

    def _sizes(self, contrasts: Floats, weights: Weights) -> tuple[Floats, float]:
        scale = self.contrast * float(_SCALE * weights.cauchy_scale) ** 2
        scale *= 1 + _WIDENING * self.unresolved
        return _smoothed(np.einsum("ixt,ixt->xt", contrasts, contrasts)) + scale, scale

    def roughness(self, contrasts: Floats, weights: Weights) -> Floats:
        """The second term, for each trace."""
        sizes, scale = self._sizes(contrasts, weights)
        return _SHAPE * np.log(sizes / scale).sum(axis=-1)

    def stiffness(self, contrasts: Floats, weights: Weights) -> Floats:
        """The precision of each contrast in the quadratic that bounds the second term from above."""
        return _smoothed(_SHAPE / self._sizes(contrasts, weights)[0])


def _smoothed(values: Floats) -> Floats:
    return correlate1d(values, _BOUNDARY, mode="nearest")


def estimate_prior(background: Background, wells: Sequence[TimedWell]) -> Prior:
    """Only the logs' statistics enter, and none of their detail."""
    covariance = background.covariance + _INDEPENDENT_SHARE * np.diag(np.diag(background.covariance))
    whiten, contrasts = np.linalg.inv(np.linalg.cholesky(covariance)), [np.empty((3, 0))]
    for well in wells:
        logs = upscale(well, background.model.axis)
        contrasts.append(np.diff(np.log([logs.p_velocity, logs.s_velocity, logs.density])[:, logs.logged]))
    sizes = np.sum((whiten @ np.hstack(contrasts)) ** 2, axis=0)
    contrast = float(sizes.mean()) if sizes.size >= _LEAST_SAMPLES else 3 * _USUAL_CONTRAST
    return Prior(covariance, max(contrast, 0.3 * _USUAL_CONTRAST), background.cutoff)
