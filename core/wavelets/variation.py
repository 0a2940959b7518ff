"""A wavelet that changes smoothly with time, as attenuation and gain leave it.

W(f, t) = W(f) exp(a(t) + iφ(t) + b(t) x), with x as in `balancing`: a gain, a phase and a spectral tilt. A
Gaussian spectrum under constant Q has exactly such a tilt, linear in time. The change is filtered out of the
seismic, after which one wavelet holds at all times and every inversion can use it as it stands.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..data import Axis, Flags, Floats, ProfileSet, Section, Wavelet
from ..data.units import MILLISECOND
from ..signals.filters import time_varying_filter
from .balancing import DELAY, PHASE, SCALE, TILT, departure_terms
from .matching import Match
from .operations import Band, band_of, independent_share, response_at

_FILTER_SPACING = 100 * MILLISECOND
_TYPICAL_RATES = np.array([0.4, 0.8, 0.4, 0.8])
"""The prior's deviations for the change in a second of a, φ, b and the delay: of the order that a Q of 100
leaves at 30 Hz after ordinary gain recovery. Larger ones let errors of the logs pass for the wavelet's."""
_LOOSE = 1e-2
"""The precision of the means, which the data settle."""
_ITERATIONS, _LARGEST_STEP = 4, 0.5
_WEAKEST_AMPLITUDE = 0.01
_DEVIATIONS_TO_KEEP = 2.0


@dataclass(frozen=True, eq=False)
class Variation:
    """`gains` (natural logarithm), `phases` (radians) and `tilts` at `times`, about their means.

    They are linear between the times, and held beyond. `band` is that of the mean wavelet.
    """

    times: Floats
    gains: Floats
    phases: Floats
    tilts: Floats
    band: Band

    @property
    def centre_frequencies(self) -> Floats:
        """Hz at `times`, as a Gaussian spectrum would move."""
        return self.band.centre + 2 * self.tilts * self.band.spread

    def response(self, time: float, frequencies: Floats) -> Floats:
        """The wavelet at this time over the mean one."""
        departure = [np.interp(time, self.times, each) for each in (self.gains, self.phases, self.tilts)]
        return np.exp(departure @ departure_terms(self.band, frequencies)[:DELAY])

    def removed(self, traces: Floats, axis: Axis) -> Floats:
        """Traces, along the last axis, as the mean wavelet would have recorded them."""
        return time_varying_filter(traces, axis, self._nodes, lambda *place: 1 / self.response(*place))

    def imposed(self, traces: Floats, axis: Axis) -> Floats:
        """The reverse of `removed`."""
        return time_varying_filter(traces, axis, self._nodes, self.response)

    @property
    def _nodes(self) -> Floats:
        return np.linspace(self.times[0], self.times[-1], int(np.ptp(self.times) / _FILTER_SPACING) + 2)

    def removed_from(self, profiles: ProfileSet) -> ProfileSet:
        def steady(section: Section) -> Section:
            return replace(
                section, values=self.removed(section.values * section.live, section.axis) * section.live
            )

        changed = tuple(replace(profile, section=steady(profile.section)) for profile in profiles.profiles)
        return replace(profiles, profiles=changed, stack=steady(profiles.stack))


def without_variation(profiles: ProfileSet, variation: Variation | None) -> ProfileSet:
    return profiles if variation is None else variation.removed_from(profiles)


class VariationModel:
    """The wells' synthetics when a, φ, b and a delay are linear between `nodes`. Departures are (node, 4).

    The delay stands for the error of the tie's times, which would otherwise pass for phase.
    """

    def __init__(self, matches: Sequence[Match], times: Floats, wavelet: Wavelet, nodes: Floats) -> None:
        """`times` are those of the matches' samples, well after well."""
        size = 2 * len(wavelet.values)
        frequencies = np.fft.rfftfreq(size, wavelet.step)[1:-1]
        spectrum = response_at(wavelet, frequencies)
        strong = np.abs(spectrum) > _WEAKEST_AMPLITUDE * np.abs(spectrum).max()
        waves = (
            np.exp(2j * np.pi * np.outer(wavelet.times, frequencies[strong])) * spectrum[strong] * 2 / size
        )
        self.observed = np.concatenate([match.observed for match in matches])
        self.used = np.concatenate([match.used for match in matches])
        self._parts = np.concatenate([match.design for match in matches]) @ waves
        self._band, self._share, self._nodes = band_of(wavelet), independent_share(wavelet), nodes
        self._terms = departure_terms(self._band, frequencies[strong])
        self._hats = np.array([np.interp(times, nodes, node) for node in np.eye(len(nodes))]).T

    def _slopes(self, departures: Floats, rows: Flags) -> Floats:
        """(sample, 4): the synthetic's derivatives. That by the gain is the synthetic itself."""
        return np.real(
            (self._parts[rows] * np.exp(self._hats[rows] @ departures @ self._terms)) @ self._terms.T
        )

    def square_errors(self, departures: Floats, rows: Flags) -> Floats:
        return (self.observed[rows] - self._slopes(departures, rows)[:, SCALE]) ** 2

    def fit(self, rows: Flags) -> tuple[Floats, Floats]:
        """The departures and their covariance, by Gauss-Newton."""
        count, rows = len(self._nodes), rows & self.used
        rates = np.diff(np.eye(count), axis=0) / np.diff(self._nodes)[:, None]
        prior = np.kron(rates.T @ rates, np.diag(_TYPICAL_RATES**-2)) + _LOOSE * np.eye(4 * count)
        departures, covariance = np.zeros(4 * count), np.linalg.inv(prior)
        independent = max(rows.sum() * self._share - 4 * count, 1)
        for _ in range(_ITERATIONS):
            slopes = self._slopes(departures.reshape(-1, 4), rows)
            jacobian = (self._hats[rows, :, None] * slopes[:, None]).reshape(len(slopes), 4 * count)
            residual = self.observed[rows] - slopes[:, SCALE]
            noise = (residual @ residual + 1e-9 * (self.observed @ self.observed)) / independent + 1e-300
            covariance = np.linalg.inv(jacobian.T @ jacobian / noise + prior)
            change = covariance @ (jacobian.T @ residual / noise - prior @ departures)
            departures += np.clip(change, -_LARGEST_STEP, _LARGEST_STEP)
        return departures.reshape(-1, 4), covariance

    def variation(self) -> Variation | None:
        """From all samples, without the terms whose change is within its error; None if that is all."""
        departures, covariance = self.fit(self.used)
        shares = self._hats[self.used].mean(axis=0)
        about_mean = np.eye(len(shares)) - shares
        changes = about_mean @ departures
        for term in (SCALE, PHASE, TILT):
            errors = np.sqrt(np.diag(about_mean @ covariance[term::4, term::4] @ about_mean.T))
            changes[:, term] *= np.any(np.abs(changes[:, term]) > _DEVIATIONS_TO_KEEP * errors)
        gains, phases, tilts, _ = changes.T
        return Variation(self._nodes, gains, phases, tilts, self._band) if changes[:, :DELAY].any() else None
