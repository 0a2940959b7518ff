"""Curves that carry a wavelet, which can be learnt from them.

At low frequencies a multiple is as flat as a primary, and those are the frequencies that impedance rests on.
If each multiple is a few spikes with a common wavelet, they are fixed by the higher ones, where the two can
be told apart.
"""

from collections.abc import Callable

import numpy as np
from scipy import fft

from ..data import Floats
from .curve_sums import CurveSums
from .radon import RadonOperator

_LOW_CUT = 0.27
"""As a share of the mean frequency."""
_BANDS = 2 ** np.arange(-2, 1.6, 0.5)
"""The centres of the bands in which a wavelet may depart from Ricker's, as shares of its peak frequency.

Narrower bands follow a sharper low cut, and take up more noise. Chosen on synthetic multiples with Ricker,
Ormsby and ringing wavelets.
"""
_BAND_WIDTH = 0.28
"""The standard deviation of a band in ln f, at which neighbours add up to an even sum."""
_RICKER_MEAN = 1.064
"""The mean frequency of a Ricker wavelet's power, over its peak frequency."""
_STEADINESS = 1e-3


def low_cut(count: int, period: float) -> Floats:
    """(1, frequency) for `count` samples: rises as f², and leaves each curve a wavelet of its own."""
    relative = (fft.rfftfreq(count) * period / _LOW_CUT) ** 2
    return (relative / (1 + relative))[None]


def wavelet_parts(spectra: Floats, count: int) -> Floats:
    """(part, frequency), for the events in `spectra` (row, frequency) of `count` samples.

    The first part is a Ricker wavelet with their mean frequency, and the constant phase whose removal makes
    them spikiest (largest kurtosis). The others let its amplitude and phase change in each half octave:
    processed data is often flat down to a steep low cut, which no sum of Ricker spectra can follow.
    """
    frequencies, power = fft.rfftfreq(count), np.sum(np.abs(spectra) ** 2, axis=0, dtype=float)
    peak = np.average(frequencies, weights=power + 1e-300) / _RICKER_MEAN
    analytic = np.asarray(fft.ifft(spectra / np.sqrt(power.max() + 1e-300), count))
    phase = np.angle(np.sum(analytic**2 * np.abs(analytic) ** 2)) / 2
    relative = np.maximum(frequencies / peak, 1e-3)
    exponents = [
        relative**2 - 2 * np.log(relative),
        *(np.log(relative / _BANDS[:, None]) / _BAND_WIDTH) ** 2 / 2,
    ]
    parts = np.exp(1j * phase - np.minimum(exponents, 30))
    return np.concatenate([parts, 1j * parts])


class WaveletCurves(CurveSums):
    """The wavelet's spectrum is a sum of `parts` (part, frequency of the intercepts); at first, the first."""

    def __init__(self, operator: RadonOperator, gains: Floats, parts: Floats) -> None:
        super().__init__(operator, gains)
        self._margin, self._count = operator.margin, operator.axis.count
        self._length = fft.next_fast_len(self._count + 2 * self._margin, real=True) or 0
        self._parts = parts / np.abs(parts).max(axis=1, keepdims=True)
        short, long = fft.rfftfreq(self._length), fft.rfftfreq(self.shape[-1])
        self._short_parts = np.array([np.interp(short, long, part) for part in self._parts], np.complex64)
        self._shares = np.eye(len(self._parts), dtype=np.float32)[0]

    @property
    def response(self) -> Floats:
        """The whitened wavelet's spectrum, at the frequencies of the intercepts."""
        return (self._shares @ self._parts).astype(np.complex64)

    def forward(self, terms: Floats) -> Floats:
        return self._recorded(self._spectra(terms) * (self._shares @ self._short_parts))

    def adjoint(self, traces: Floats) -> Floats:
        padded = np.zeros((len(traces), self._length), np.float32)
        padded[:, self._margin : self._margin + self._count] = traces
        spectra = np.asarray(fft.rfft(padded)) * np.conj(self._shares @ self._short_parts)
        return super().adjoint(
            np.asarray(fft.irfft(spectra, self._length))[:, : self._count + 2 * self._margin]
        )

    def learn(self, terms: Floats, traces: Floats, weighted: Callable[[Floats], Floats]) -> float:
        """Take the wavelet with which `terms` fit `traces` best; `weighted` is the inverse covariance.

        Its spectrum peaks at 1. Returns the factor that the terms need to make up for that.
        """
        spectra = self._spectra(terms)
        models = np.array([self._recorded(spectra * part) for part in self._short_parts])
        pulls = np.array([weighted(model).ravel() for model in models], float)
        normal = pulls @ models.reshape(len(models), -1).T
        damping = _STEADINESS * float(self._shares @ normal @ self._shares) + 1.0
        shares = np.linalg.solve(
            normal + damping * np.eye(len(normal)), pulls @ traces.ravel() + damping * self._shares
        )
        peak = float(np.abs(shares @ self._parts).max())
        self._shares = (shares / peak).astype(np.float32)
        return peak

    def _spectra(self, terms: Floats) -> Floats:
        return np.asarray(fft.rfft(super().forward(terms), self._length))

    def _recorded(self, spectra: Floats) -> Floats:
        return np.asarray(fft.irfft(spectra, self._length))[:, self._margin : self._margin + self._count]
