"""The joint inversion's prior, from the statistics of the well logs.

The model m is ln Vp, ln Vs and ln density. With C = L Lᵀ the wells' covariance about the background m₀,
z = L⁻¹ (m − m₀) is the whitened departure, and c = L⁻¹ Δm the whitened contrast between samples. Twice the
negative logarithm of the prior is

    Σ_f damping(f, position) |z(f)|²  +  k Σ_t ln(1 + |c|²/s²),  with k = 3 at the estimated λ.

The first term is Gaussian, and holds the rock near the background. The second is a multivariate Cauchy prior
(Alemie and Sacchi 2011), under which the three properties change together, at few boundaries. One
covariance serves for the whole window, so it suits a target interval better than a long section.

Tuned constants were chosen on the synthetic lines and field wells of `benchmarks/accuracy.py`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..data import Background, Floats, TimedWell
from ..physics.upscaling import upscale
from ..signals.filters import low_pass_response
from ..signals.smoothing import correlate1d

INITIAL_LOW_BAND_VARIANCE = 0.3
"""The background's error variance below its cut-off, as a share of the rock's variance above it, until a
first solution has measured it. Tuned: more lets noise into the low band, less spreads a well's gas."""

_INDEPENDENT_SHARE = 0.05
"""Of each property's variance, added as uncorrelated: the wells have not met every rock on the line. Tuned:
more admits rock off the wells' trends, and more noise in Is and density."""
_DAMPING = 0.25
"""The Gaussian precision, in units of the wells' mean squared contrast for one property. Tuned: it is weak,
since the Cauchy term shares the work; more shrinks thick beds towards the background."""
_CAUCHY_WEIGHT = 3.0
"""Tuned: more is blockier and loses weak beds. The Cauchy density in three dimensions would give 4."""
_CAUCHY_SCALE = 0.6
"""s as a share of the wells' RMS contrast, for noise-free data. Tuned: less is blockier."""
_WIDENING = 25.0
"""s² grows by this times `Prior.unresolved`. Tuned to give contrasts at the field wells the logs' size."""
_BLOCKING = 0.1
"""At a tenth of the estimated λ, k has grown by this share of the data's best precision over the prior's.
Chosen by eye on the demo, Volve and Penobscot: more erases thick beds as well as thin ones."""
_USUAL_CONTRAST = 0.5
"""The mean of c² assumed for one property where fewer than `_LEAST_SAMPLES` samples are logged."""
_LEAST_SAMPLES = 16
_BOUNDARY_SHAPE = np.array([0.25, 0.5, 0.25], np.float32)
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

    def damping(self, frequencies: Floats, low_band_variance: Floats, weights: Weights) -> Floats:
        """(position, frequency): the Gaussian term's precision, which η² multiplies.

        `low_band_variance` is each position's variance below the cut-off, as a share of that just above it.
        """
        variance = 1 - (1 - low_band_variance[:, None]) * (
            1 - (1 - low_pass_response(frequencies, self.cutoff)) ** 2
        )
        return (weights.prior**2 * _DAMPING * self.contrast / 3 / variance).astype(np.float32)

    def typical_precision(self, difference_power: Floats) -> Floats:
        """Of both terms at the estimated weights, at frequencies where a contrast has this power."""
        return (
            _DAMPING * self.contrast / (3 * INITIAL_LOW_BAND_VARIANCE)
            + _CAUCHY_WEIGHT / self.contrast * difference_power
        )

    def _cauchy_factor(self, weights: Weights) -> float:
        """k, which grows as λ leaves its estimate, since clean data outweigh the usual term at any s.

        With a small λ, few boundaries are left. With a large one, the term tends to a Gaussian on the
        contrasts, of precision k/s² ∝ λ, which rounds every boundary.
        """
        ratio = float(weights.cauchy_scale)
        if ratio >= 1:
            return _CAUCHY_WEIGHT * ratio**3
        growth = max(_BLOCKING * (1 / self.unresolved - 1), 1) if self.unresolved else 1.0
        return _CAUCHY_WEIGHT * growth ** min(-math.log10(ratio), 1)

    def cauchy_term(self, contrasts: Floats, weights: Weights) -> tuple[Floats, Floats]:
        """For (any, group, boundary, lane): the term at each boundary, and its weights k/(s² + |c|²).

        Those are the weights of reweighted least squares, whose quadratic bounds the term.
        """
        scale = self.contrast * float(_CAUCHY_SCALE * weights.cauchy_scale) ** 2
        scale *= 1 + _WIDENING * self.unresolved
        sizes, factor = _smoothed(squared_length(contrasts)) + scale, self._cauchy_factor(weights)
        return factor * np.log(sizes / scale), _smoothed(factor / sizes)


def squared_length(components: Floats) -> Floats:
    return np.einsum("i...,i...->...", components, components)


def _smoothed(values: Floats) -> Floats:
    return correlate1d(values, _BOUNDARY_SHAPE, 1, "nearest")


def estimate_prior(background: Background, wells: Sequence[TimedWell]) -> Prior:
    """Only the logs' statistics enter, by the trust in each sample, and none of their detail."""
    covariance = background.covariance + _INDEPENDENT_SHARE * np.diag(np.diag(background.covariance))
    whiten, contrasts = np.linalg.inv(np.linalg.cholesky(covariance)), [np.empty((3, 0))]
    weights = [np.empty(0)]
    for well in wells:
        logs = upscale(well, background.model.axis)
        contrasts.append(np.diff(np.log([logs.p_velocity, logs.s_velocity, logs.density])[:, logs.logged]))
        weights.append(well.rock_weight_on(logs.axis)[logs.logged][1:] + 1e-9)
    sizes = np.sum((whiten @ np.hstack(contrasts)) ** 2, axis=0)
    enough = sizes.size >= _LEAST_SAMPLES
    contrast = float(np.average(sizes, weights=np.hstack(weights))) if enough else 3 * _USUAL_CONTRAST
    return Prior(covariance, max(contrast, 0.3 * _USUAL_CONTRAST), background.cutoff)
