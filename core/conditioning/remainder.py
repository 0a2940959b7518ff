"""What the sparse Radon transform leaves in a gather, flat events and noise, and their variances."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import fft
from scipy.ndimage import uniform_filter1d

from ..data import Floats, Gather
from ..signals.spectra import mean_power
from .flat_events import TERMS, amplitude_basis, flat_amplitudes, without_flat_events

_WHITENING_FLOOR = 0.3
_WHITENING_SMOOTHING = 8.0
# Lengths, in periods of the mean frequency.
_FLAT_LENGTH = 6.0
_NOISE_LENGTH = 10.0
_LEAST_NOISE = 0.01
"""As a share of the gather's local power: what the interpolation and the moveout grid leave unexplained."""
_QUIETEST = 1e-3
"""As a share of the mean noise, so that silent times do not outweigh all others."""
_LEAST_FLAT_SHARE = 0.05
_FIRST_FLAT_SHARES = np.array([1, 0.8, 0.1, 0.1], np.float32)[:, None]


@dataclass(frozen=True, eq=False)
class Whitened:
    """A gather with a flattened spectrum, so that events are short and the noise is about white."""

    values: Floats
    live: Floats
    basis: Floats
    colour: Floats
    period: float

    @classmethod
    def of(cls, gather: Gather, count: int) -> "Whitened":
        """`colour` restores the spectrum of `count` samples. `period` is in samples."""
        step, live = gather.axis.step, gather.live.astype(np.float32)
        values = gather.values.astype(np.float32) * live
        size = float(np.abs(values).max()) or 1.0
        frequencies, power = mean_power(values / size, step, _WHITENING_SMOOTHING)
        power = power + 1e-20
        amplitude = np.interp(fft.rfftfreq(count, step), frequencies, np.sqrt(power / power.max()))
        colour = (size * (amplitude + _WHITENING_FLOOR)).astype(np.float32)
        white = np.asarray(fft.irfft(np.asarray(fft.rfft(values, count)) / colour, count))
        period = 1 / (step * float(np.average(frequencies, weights=power)))
        return cls(white[:, : gather.axis.count] * live, live, amplitude_basis(gather), colour, period)

    def with_learnt_basis(self, residual: Floats) -> "Whitened":
        """The polynomials turned to the principal axes of this gather's amplitudes against offset.

        Converted waves, for one, vanish at zero offset, so that what is strong there must be a multiple.
        """
        amplitudes = flat_amplitudes(residual, self.basis)
        axes = np.linalg.eigh(amplitudes @ amplitudes.T)[1]
        return replace(self, basis=np.tensordot(axes.T, self.basis, 1))

    def smooth(self, power: Floats, periods: float) -> Floats:
        """Two boxes in turn, with the spread of a Gaussian of this many periods."""
        width = round(6**0.5 * periods * self.period) | 1
        return np.maximum(uniform_filter1d(uniform_filter1d(power, width), width), 0)

    def noise(self, residual: Floats) -> Floats:
        """The variance, at each sample, of what is not flat."""
        width = round(_NOISE_LENGTH * self.period)
        power = np.sum(without_flat_events(residual, self.basis) ** 2 + _LEAST_NOISE * self.values**2, axis=0)
        freedom = uniform_filter1d(np.maximum(self.live.sum(axis=0) - TERMS, 0), width)
        noise = uniform_filter1d(power, width) / np.maximum(freedom, 0.5)
        return np.maximum(noise, _QUIETEST * noise.mean() + 1e-10)


@dataclass(frozen=True, eq=False)
class Remainder:
    """What is not a curve: noise with a variance at each sample, and flat events."""

    white: Whitened
    noise: Floats
    flat_shares: Floats

    @classmethod
    def first_guess(cls, white: Whitened) -> "Remainder":
        return cls(white, white.noise(white.values), _FIRST_FLAT_SHARES)

    def learnt_from(self, residual: Floats) -> "Remainder":
        noise = self.white.noise(residual)
        white = self.white.with_learnt_basis(residual / np.sqrt(noise))
        flat_power = white.smooth(flat_amplitudes(residual, white.basis) ** 2, _FLAT_LENGTH)
        return Remainder(white, noise, np.clip(1 - noise / (flat_power + 1e-20), _LEAST_FLAT_SHARE, 1))

    @cached_property
    def _weight(self) -> Floats:
        return self.white.live / self.noise

    def weighted(self, traces: Floats) -> Floats:
        """Multiplied by the inverse of its covariance."""
        weighted = without_flat_events(traces, self.white.basis, self.flat_shares)
        weighted *= self._weight
        return weighted
