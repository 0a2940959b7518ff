"""A wavelet that changes with time and from profile to profile, and the filter that takes the change out.

On the profile at p, the wavelet at the time t is

    W(f) · exp(gain + i · phase + tilt · x(f) + 2i f t* ln(f/f₀)),

with x(f) as in `balancing` and f₀ the centre of the band. Constant Q over a time T gives t* = T/Q and a
tilt of −π σ t*, where σ is the band's spread. The last term is the dispersion that goes with it. It leaves f₀
at its time, so that events stay where they were picked.
"""

from dataclasses import dataclass

import numpy as np

from ..data import Floats, ProfileSet
from ..signals.filters import time_varying_filter
from ..signals.spectra import dominant_period
from ..wavelets.balancing import DELAY, departure_terms
from ..wavelets.operations import Band
from ..wavelets.variation import Variation

DISPERSION = DELAY
"""Its place among the terms, after the gain, phase and tilt of `balancing`."""
_DISPERSED = (0.2, 3.0)
"""Multiples of f₀ beyond which a delay is held: the logarithm has no limit, and there is no signal."""
_LARGEST_GAIN = np.log(8.0)
"""The filter raises no frequency by more than this. It trades the deepest high frequencies against noise."""
_HIGHEST_QUALITY = 1000.0


def wavelet_terms(band: Band, frequencies: Floats) -> Floats:
    """(4, frequency): what a unit of gain, phase, tilt and t* adds to the logarithm of the spectrum."""
    dispersion = 2j * frequencies * np.log(np.clip(frequencies / band.centre, *_DISPERSED))
    return np.vstack([departure_terms(band, frequencies)[:DISPERSION], dispersion])


def absorbed(loss_times: Floats, band: Band) -> Floats:
    """The four terms, on a new first axis, for these t* (s). The gain at f₀ is taken as restored."""
    return np.multiply.outer([0.0, 0.0, -np.pi * band.spread, 1.0], loss_times)


def loss_rate(variation: Variation) -> float:
    """1/Q, from the trend of the tilt."""
    return float(-np.polyfit(variation.times, variation.tilts, 1)[0] / (np.pi * variation.band.spread))


def quality_of(variation: Variation | None) -> float | None:
    """Q; None where the band does not narrow with time."""
    rate = 0.0 if variation is None else loss_rate(variation)
    return 1 / rate if rate * _HIGHEST_QUALITY > 1 else None


@dataclass(frozen=True, eq=False)
class Compensation(Variation):
    """`departures` is (term, profile, time). The fields of `Variation` are its means over the profiles."""

    departures: Floats

    @classmethod
    def of(cls, times: Floats, departures: Floats, band: Band) -> "Compensation":
        gains, phases, tilts, _ = departures.mean(axis=1)
        return cls(times, gains, phases, tilts, band, departures)

    def _responses(self, time: float, frequencies: Floats) -> Floats:
        """(profile, frequency)."""
        shares = [np.interp(time, self.times, node) for node in np.eye(len(self.times))]
        logarithm = (self.departures @ shares).T @ wavelet_terms(self.band, frequencies)
        return np.clip(logarithm.real, -_LARGEST_GAIN, _LARGEST_GAIN) + 1j * logarithm.imag

    def response(self, time: float, frequencies: Floats) -> Floats:
        return np.exp(self._responses(time, frequencies).mean(axis=0))

    def removed_from(self, profiles: ProfileSet) -> ProfileSet:
        def inverse(time: float, frequencies: Floats) -> Floats:
            return np.exp(-self._responses(time, frequencies))[:, None]

        return profiles.with_values(time_varying_filter(profiles.values, profiles.axis, self.times, inverse))


def departures_on(variation: Variation | None, profiles: ProfileSet) -> Floats:
    """(term, profile, sample): the gain, phase and tilt that are taken out of these profiles."""
    found = np.zeros((DISPERSION, len(profiles.profiles), profiles.axis.count))
    if variation is None:
        return found
    at_nodes = np.array([variation.gains, variation.phases, variation.tilts])[:, None]
    if isinstance(variation, Compensation):
        at_nodes = variation.departures[:DISPERSION]
    times = variation.times
    return found + at_nodes @ [np.interp(profiles.axis.values, times, node) for node in np.eye(len(times))]


def fall_of_frequency(profiles: ProfileSet) -> float:
    """The share of its centre frequency that the stack loses from the window's upper half to its lower."""
    first, last = profiles.window
    halves = ((first, (first + last) / 2), ((first + last) / 2, last))
    upper, lower = (dominant_period(profiles.stack.crop(*half)) for half in halves)
    return 1 - upper / lower
