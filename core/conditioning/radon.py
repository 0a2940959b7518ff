"""Linear, parabolic and hyperbolic Radon transforms, solved one frequency at a time (Nowak 2004, appendix A).

A gather is a sum of curves, d(x, t) = Σ_q m(q, t − q θ(x)). θ rises from 0 at zero offset to 1 at the far
trace, so q is the moveout there, in seconds. Offsets may be irregular; angles serve as well.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any

import numpy as np
from scipy import fft
from scipy.linalg import get_blas_funcs, get_lapack_funcs

from ..data import Axis, Flags, Floats, Gather
from ..progress import checkpoint
from ..signals.spectra import mean_power

PREWHITENING = 0.01
_ENERGY_IN_BAND = 0.998
_WEIGHT_MEMORY = 1.0
"""Hz. The weights remember this band, so that a notch in the spectrum does not erase an event."""
_LEAST_WEIGHT = 0.003
_MOST_MOVEOUTS = 400


class Curve(Enum):
    LINEAR = "linear"
    PARABOLIC = "parabolic"
    HYPERBOLIC = "hyperbolic"


def curve_shape(coordinates: Floats, curve: Curve, reference_depth: float | None = None) -> Floats:
    """θ: x, x² or √(x² + z²) − z, scaled to 1 at the far trace. z is the far offset unless given."""
    far = float(np.abs(coordinates).max()) or 1.0
    if curve is Curve.HYPERBOLIC:
        depth = reference_depth or far
        return (np.hypot(coordinates, depth) - depth) / (math.hypot(far, depth) - depth)
    return (coordinates / far) ** (1 if curve is Curve.LINEAR else 2)


def highest_frequency(gather: Gather, share: float = _ENERGY_IN_BAND) -> float:
    """The frequency, in Hz, below which this share of the energy lies."""
    frequencies, power = mean_power(gather.values, gather.axis.step)
    return float(frequencies[max(np.searchsorted(np.cumsum(power), share * power.sum()), 2)])


def moveout_grid(gather: Gather, least: float, greatest: float) -> Floats:
    """Moveouts that include 0 and lie about half the shortest period apart."""
    step = max(0.5 / highest_frequency(gather, 0.95), (greatest - least) / _MOST_MOVEOUTS)
    return step * np.arange(min(math.floor(least / step), 0), max(math.ceil(greatest / step), 1) + 1)


def with_neighbouring_moveouts(level: Floats) -> Floats:
    """An event is shared among neighbouring moveouts, so they are added up."""
    total = level.copy()
    total[1:] += level[:-1]
    total[:-1] += level[1:]
    return total


@dataclass(frozen=True, eq=False)
class RadonOperator:
    """Between a gather (trace, sample) on `axis` and a panel (moveout, sample) on `intercepts`.

    The intercepts reach beyond the record, so that a curve whose apex was not recorded has its place.
    Frequencies above `highest` (Hz) are left out. `margin` is the number of further intercepts at each end,
    for spikes beyond the record whose wavelets reach into it.
    """

    shape: Floats
    moveouts: Floats
    axis: Axis
    highest: float = math.inf
    margin: int = 0

    @property
    def delays(self) -> Floats:
        """(trace, moveout), in seconds."""
        return np.outer(self.shape, self.moveouts)

    @property
    def lead(self) -> int:
        """The number of intercepts before the record starts."""
        return math.ceil(max(self.delays.max(), 0) / self.axis.step) + 2 + self.margin

    @property
    def intercepts(self) -> Axis:
        lead, tail = self.lead, math.ceil(max(-self.delays.min(), 0) / self.axis.step) + 3
        count = fft.next_fast_len(lead + self.axis.count + tail + self.margin, real=True)
        return replace(self.axis, start=self.axis.start - lead * self.axis.step, count=count)

    def forward(self, panel: Floats) -> Floats:
        """Leading axes of `panel`, if it has any, are kept."""
        spectra = np.ascontiguousarray(np.moveaxis(np.asarray(fft.rfft(panel.astype(np.float32))), -1, 0))
        traces = np.zeros((*spectra.shape[:-1], len(self.shape)), np.complex64)
        for index, matrix in self._matrices():
            traces[index] = spectra[index] @ matrix.T
        return self._in_time(traces)[..., self.lead : self.lead + self.axis.count]

    def adjoint(self, traces: Floats) -> Floats:
        spectra = self._spectra(traces)
        panel = np.zeros((len(spectra), len(self.moveouts)), np.complex64)
        for index, matrix in self._matrices():
            panel[index] = (spectra[index].conj() @ matrix).conj()
        return self._in_time(panel)

    def solve(self, traces: Floats, weighted: bool, prewhitening: float, used: Flags) -> Floats:
        """The panel m = W Gᴴ (G W Gᴴ + ε I)⁻¹ d, which equals Nowak's A.3, fitted to the `used` traces.

        ε is `prewhitening` times the diagonal of G W Gᴴ. Damped least squares has W = I. The weighted
        transform takes W from |m| at the frequencies below, which are not aliased (Herrmann et al. 2000).
        """
        spectra = self._spectra(traces[used])
        panel = np.zeros((len(spectra), len(self.moveouts)), np.complex64)
        if not used.any():
            return self._in_time(panel)
        weights, remembered = np.ones(len(self.moveouts), np.float32), np.float32(0)
        fading = math.exp(-1 / (self.intercepts.count * self.axis.step * _WEIGHT_MEMORY))
        diagonal = np.arange(used.sum())
        gram: Any = get_blas_funcs("herk", dtype=panel.dtype)
        solve: Any = get_lapack_funcs("posv", dtype=panel.dtype)
        for index, matrix in self._matrices(used):
            normal = gram(1.0, matrix * np.sqrt(weights), lower=1)
            normal[diagonal, diagonal] += prewhitening * weights.sum()
            dual = solve(normal, spectra[index], lower=1, overwrite_a=1)[1]
            panel[index] = weights * (dual.conj() @ matrix).conj()
            if weighted:
                remembered = fading * remembered + np.abs(panel[index])
                weights = remembered / (remembered.max() or 1) + np.float32(_LEAST_WEIGHT)
        return self._in_time(panel)

    def _matrices(self, used: Flags | slice = slice(None)) -> Iterator[tuple[int, Floats]]:
        """G = exp(−iω q θ) at each frequency, as one array that is updated in place."""
        count = self.intercepts.count
        spacing = 1 / (count * self.axis.step)
        advance = np.asfortranarray(np.exp(-2j * np.pi * spacing * self.delays[used]), np.complex64)
        matrix = np.ones_like(advance)
        for index in range(int(min((count - 1) // 2, self.highest / spacing)) + 1):
            if not index % 128:
                checkpoint()
            yield index, matrix
            matrix *= advance

    def _spectra(self, traces: Floats) -> Floats:
        padded = np.pad(traces.astype(np.float32), ((0, 0), (self.lead, 0)))
        return np.ascontiguousarray(np.asarray(fft.rfft(padded, self.intercepts.count)).T)

    def _in_time(self, spectra: Floats) -> Floats:
        return np.asarray(fft.irfft(np.moveaxis(spectra, 0, -1), self.intercepts.count))


@dataclass(frozen=True, eq=False)
class RadonPanel:
    """A gather's transform. `terms` is (term, moveout, intercept).

    Along a curve the amplitude is Σ terms[k] · gains[k], with `gains` (term, trace). The first gain is 1.
    """

    operator: RadonOperator
    terms: Floats
    gains: Floats

    def model(self, passed: Floats) -> Floats:
        """The gather (trace, sample) of the part that `passed`, (moveout, intercept) from 0 to 1, lets by."""
        return np.einsum("kxt,kx->xt", self.operator.forward(self.terms * passed), self.gains)


def least_squares_radon(
    gather: Gather, shape: Floats, moveouts: Floats, weighted: bool, prewhitening: float = PREWHITENING
) -> RadonPanel:
    """Dead traces are left out of the fit.

    One frequency cannot carry a mute that changes with time, so muted samples are taken to continue the
    mean of the live ones at their time. A mute then makes no edge in a flat event.
    """
    operator = RadonOperator(shape, moveouts, gather.axis, highest_frequency(gather))
    mean = np.sum(gather.values, axis=0, where=gather.live) / np.maximum(gather.live.sum(axis=0), 1)
    filled = np.where(gather.live, gather.values, mean)
    panel = operator.solve(filled, weighted, prewhitening, gather.live.sum(axis=1) > 0)
    return RadonPanel(operator, panel[None], np.ones((1, len(shape)), np.float32))
