"""How well an inverted trace matches a log. Impedances are compared by their logarithms."""

from dataclasses import dataclass

import numpy as np

from ..data import Floats, Wavelet
from ..signals.correlation import correlation
from ..signals.filters import band_pass
from ..wavelets.operations import wavelet_power

SEISMIC_BAND = (8.0, 45.0)
"""Hz. It lies above the usual background, so the well's own low frequencies earn little in it."""
LEAST_SAMPLES = 16


@dataclass(frozen=True, eq=False)
class Match:
    """A trace (SI, NaN where it has no value) against the band-matched log.

    `error` is the RMS of ln(trace / log), which is about the relative error. `in_band` is ln(trace) in
    `SEISMIC_BAND`, and `band_correlation` compares it with the log in that band.
    """

    values: Floats
    in_band: Floats
    correlation: float
    error: float
    band_correlation: float


@dataclass(frozen=True, eq=False)
class Reference:
    """A log at the seismic's sampling, without the frequencies that the seismic lacks, and in the band."""

    values: Floats
    matched: Floats
    in_band: Floats

    @classmethod
    def of(cls, log: Floats, step: float, highest: float, inside: slice) -> "Reference":
        """The samples `inside` a log that is NaN where there is none. `highest` is the band's top in Hz."""
        matched = np.exp(band_pass(np.log(log), step, 0.0, highest))
        return cls(log[inside], matched[inside], band_pass(np.log(log[inside]), step, *SEISMIC_BAND))

    def match(self, trace: Floats, step: float) -> Match:
        # Cut to the same samples, so that the filter treats the ends of both alike.
        shared = np.where(np.isfinite(self.values), np.log(trace), np.nan)
        in_band, matched = band_pass(shared, step, *SEISMIC_BAND), np.log(self.matched)
        misfit = (shared - matched)[np.isfinite(shared)]
        error = float(np.sqrt(np.mean(misfit**2))) if misfit.size else np.nan
        return Match(trace, in_band, _pearson(shared, matched), error, _pearson(in_band, self.in_band))

    def coverage(self, trace: Floats, deviation: Floats) -> float:
        """The share of the log within two standard deviations (of the logarithm): 0.95 if they are right."""
        distance = np.abs(np.log(trace / self.values)) / np.maximum(deviation, np.finfo(np.float32).tiny)
        distance = distance[np.isfinite(distance)]
        return float(np.mean(distance <= 2)) if distance.size else np.nan


def highest_resolved(wavelet: Wavelet, prewhitening: float) -> float:
    """The frequency in Hz up to which least squares recovers half the reflectivity or more.

    That share is |W|²/(|W|² + η Σw²). In noise too strong for it, the wavelet's half-power point is taken.
    """
    frequencies = np.linspace(0, 0.5 / wavelet.step, 257)[1:]
    power = wavelet_power(wavelet, frequencies)
    floor = min(prewhitening * float(np.sum(wavelet.values**2)), power.max() / 2)
    return float(frequencies[power >= floor][-1])


def _pearson(first: Floats, second: Floats) -> float:
    both = np.isfinite(first) & np.isfinite(second)
    if both.sum() < 3:
        return np.nan
    return correlation(first[both] - first[both].mean(), second[both] - second[both].mean())
