"""The wells' traces against synthetics whose wavelet changes with time and profile, and its fit.

Gauss-Newton minimises the misfit, whitened by its own covariance between the profiles, plus the priors of
`change_priors`. A group of terms is kept only if it raises the marginal likelihood enough.
"""

from collections.abc import Sequence

import numpy as np

from ..data import Floats, Wavelet
from ..progress import checkpoint
from ..ties.placement import FoundTie
from ..wavelets.balancing import SCALE, TILT
from ..wavelets.operations import band_of, independent_share, response_at
from .change_priors import Group
from .compensation import wavelet_terms

_LEAST_EVIDENCE = 3.0
"""In the logarithm of the marginal likelihood: odds of 20 to 1. Less corrects more clean data."""
_PRIOR_FACTORS = np.array([0.0, 0.5, 1.0, 2.0])
_ITERATIONS = 4
_WEAKEST_AMPLITUDE = 0.01
_UNSHARED_MISFIT = 0.2
"""Of each profile's misfit, counted as its own, since the covariance is measured on few samples."""
_LEAST_MISFIT = 1e-3
"""Of the synthetics' power. Without it, noise-free data would accept any group."""


class WellMisfit:
    """Departures are (term, profile, node), and linear between the `nodes`."""

    def __init__(self, tie: FoundTie, wavelet: Wavelet, nodes: Floats) -> None:
        placement, size = tie.placement, 2 * len(wavelet.values)
        frequencies = np.fft.rfftfreq(size, wavelet.step)[1:-1]
        spectrum = response_at(wavelet, frequencies)
        strong = np.abs(spectrum) > _WEAKEST_AMPLITUDE * np.abs(spectrum).max()
        frequencies, spectrum = frequencies[strong], spectrum[strong]
        waves = np.exp(2j * np.pi * np.outer(wavelet.times, frequencies)) * spectrum * 2 / size
        mix = placement.traces.mix[:, placement.span]
        fold = mix / np.maximum(mix.max(axis=1, keepdims=True), 1e-9)
        matches = [placement.match(index, placement.weight * row) for index, row in enumerate(fold)]
        self._observed = np.array([match.observed for match in matches])
        self._counts = np.maximum([match.used.sum() for match in matches], 1)
        self._parts = np.array([match.design @ waves for match in matches], np.complex64)
        terms = wavelet_terms(band_of(wavelet), frequencies)
        self._terms = np.vstack([terms, -2j * np.pi * frequencies, terms[TILT] ** 2 / 2]).astype(np.complex64)
        self._hats = np.array([np.interp(placement.times, nodes, node) for node in np.eye(len(nodes))])
        self._independent = independent_share(wavelet)

    def linearised(self, departures: Floats, patterns: Floats) -> tuple[Floats, Floats]:
        """The derivatives by each pattern, and the residual, both whitened."""
        exponent = np.tensordot((departures @ self._hats).astype(np.float32), self._terms, (0, 0))
        np.minimum(exponent.real, 10, out=exponent.real)
        slopes = np.real((self._parts * np.exp(exponent)) @ self._terms.T).astype(float)
        synthetic = slopes[..., SCALE]
        residual = self._observed - synthetic
        covariance = residual @ residual.T / np.sqrt(np.outer(self._counts, self._counts))
        own = _UNSHARED_MISFIT * covariance.diagonal()
        covariance += np.diag(own + _LEAST_MISFIT * np.mean(synthetic**2) + np.finfo(float).tiny)
        whiten = np.linalg.inv(np.linalg.cholesky(covariance / (1 + _UNSHARED_MISFIT) / self._independent))
        jacobian = np.einsum("mjkt,ktj->mkt", patterns @ self._hats, slopes)
        return (whiten @ jacobian).reshape(len(patterns), -1), (whiten @ residual).ravel()


def _most_probable(normal: Floats, right_side: Floats, factors: Floats) -> tuple[float, Floats]:
    """The logarithm of the marginal likelihood, and the weights, with prior deviations of `factors`."""
    matrix = np.eye(len(factors)) + factors[:, None] * normal * factors
    weights = factors * np.linalg.solve(matrix, factors * right_side)
    return float(weights @ right_side - np.linalg.slogdet(matrix)[1]) / 2, weights


def fit_groups(misfits: Sequence[WellMisfit], start: Floats, groups: Sequence[Group]) -> list[Floats]:
    """What each group adds to the departures `start`: exactly 0 if it is tested and fails."""
    patterns = np.vstack([group.patterns for group in groups])
    owner = np.repeat(np.arange(len(groups)), [len(group.patterns) for group in groups])
    weights, factors = np.zeros(len(patterns)), np.ones(len(patterns))
    for iteration in range(_ITERATIONS):
        checkpoint()
        normal, right_side = np.zeros((len(weights), len(weights))), np.zeros(len(weights))
        for well, misfit in enumerate(misfits):
            used = np.array([group.well in (None, well) for group in groups])[owner]
            departures = start + np.tensordot(weights[used], patterns[used], 1)
            jacobian, residual = misfit.linearised(departures, patterns[used])
            normal[np.ix_(used, used)] += jacobian @ jacobian.T
            right_side[used] += jacobian @ residual
        right_side += normal @ weights
        # The first misfit still holds the wavelet's own error, and would pass for noise.
        for index in (index for index, group in enumerate(groups) if group.tested and iteration):
            trials = [np.where(owner == index, factor, factors) for factor in _PRIOR_FACTORS]
            evidence = np.array([_most_probable(normal, right_side, trial)[0] for trial in trials])
            factors = trials[np.argmax(evidence - _LEAST_EVIDENCE * (_PRIOR_FACTORS > 0))]
        weights = _most_probable(normal, right_side, factors)[1]
    return [np.tensordot(weights[owner == index], group.patterns, 1) for index, group in enumerate(groups)]
