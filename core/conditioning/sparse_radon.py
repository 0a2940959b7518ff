"""A Radon transform whose weights change with time, and which keeps amplitude against offset.

The gather is taken as flat events with any smooth amplitude, plus curves whose amplitude is linear in
offset, plus noise. Each of them has a variance at each time, learnt from the gather by iteratively
reweighted least squares (after Trad, Ulrych and Sacchi 2003). A curve that does not stand out from the noise
loses its variance, so noise stays in the gather and a gather of primaries gives flat events alone.

The fit is made in time. Muted samples and the times beyond the record have no part in it.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import fft
from scipy.ndimage import maximum_filter1d, uniform_filter1d

from ..data import Floats, Gather
from ..progress import checkpoint
from ..signals.filters import filtered_traces
from ..signals.spectra import mean_power
from .curve_sums import CurveSums
from .flat_events import TERMS, amplitude_basis, flat_amplitudes, without_flat_events
from .radon import RadonOperator, RadonPanel, moveout_grid

_REWEIGHTINGS = 9
_GRADIENT_STEPS = 5
_BROAD_REWEIGHTINGS = 4
"""Variances are broad until the events have been found, and then sharp."""
_LOW_CUT = 0.27
"""As a share of the mean frequency."""
_WHITENING_FLOOR = 0.3
_WHITENING_SMOOTHING = 8.0
# Lengths, in periods of the mean frequency.
_EVENT_LENGTH = 0.6
_SHARP_LENGTH = 0.25
_FLAT_LENGTH = 6.0
_NOISE_LENGTH = 10.0
_LEAST_NOISE = 0.01
"""As a share of the gather's local power: what the interpolation and the moveout grid leave unexplained."""
_QUIETEST = 1e-3
"""As a share of the mean noise, so that silent times do not outweigh all others."""
_VARIANCE_GAIN = 3.5
"""An event shares itself among neighbouring moveouts, each of which must be free to take more of it."""
_SIGNIFICANCE = 35.0
"""The power of an event, over that of stacked noise, at which its variance is halved."""
_NEGLIGIBLE = 0.03
_LEAST_FLAT_SHARE = 0.05
_SLOPE_SHARE = 0.1
_FIRST_FLAT_SHARES = np.array([1, 0.8, 0.1, 0.1], np.float32)[:, None]
_COHERENT = 8.0
"""The power of a sum along a curve, over that of noise, that chance hardly ever gives."""
_USUAL_MOVEOUT = 0.3
_LONGEST_MOVEOUT = 2.0


@dataclass(frozen=True, eq=False)
class _Whitened:
    """A gather with a flattened spectrum, so that events are short and the noise is about white."""

    values: Floats
    live: Floats
    basis: Floats
    colour: Floats
    period: float

    @classmethod
    def of(cls, gather: Gather, count: int) -> "_Whitened":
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

    def with_learnt_basis(self, residual: Floats) -> "_Whitened":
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


class _Wavelets(CurveSums):
    """Curves that carry wavelets, whose spectra rise from zero frequency as f².

    At low frequencies a multiple is as flat as a primary, and those are the frequencies that impedance rests
    on. A short wavelet with no mean has them fixed by the higher ones, where the two can be told apart.
    """

    def __init__(self, operator: RadonOperator, gains: Floats, period: float) -> None:
        super().__init__(operator, gains)
        relative = (fft.rfftfreq(self.shape[-1]) * period / _LOW_CUT).astype(np.float32) ** 2
        self.response = relative / (1 + relative)

    def forward(self, terms: Floats) -> Floats:
        return self._filtered(super().forward(terms))

    def adjoint(self, traces: Floats) -> Floats:
        return super().adjoint(self._filtered(traces))

    def _filtered(self, traces: Floats) -> Floats:
        return filtered_traces(traces, self.response, self.shape[-1])


def _on_intercepts(values: Floats, operator: RadonOperator) -> Floats:
    after = operator.intercepts.count - operator.lead - len(values)
    return np.pad(values, (operator.lead, after), mode="edge")


def greatest_moveout(gather: Gather, shape: Floats) -> float:
    """A moveout (s) beyond which no coherent event is found, and at least 0.3 s."""
    widest = min(max(0.25 * gather.axis.end, _USUAL_MOVEOUT), _LONGEST_MOVEOUT)
    operator = RadonOperator(shape, moveout_grid(gather, 0, widest), gather.axis)
    white = _Whitened.of(gather, operator.intercepts.count)
    curved = without_flat_events(white.values, white.basis) / np.sqrt(white.noise(white.values))
    sums = CurveSums(operator, np.ones((1, len(shape)))).adjoint(curved)[0]
    power = white.smooth(sums**2 / len(shape), _EVENT_LENGTH)
    strongest = maximum_filter1d(power.max(axis=0), round(2 * white.period))
    rows = np.nonzero((power > _COHERENT) & (power > 0.7 * strongest))[0]
    found = 1.15 * float(np.quantile(operator.moveouts[rows], 0.98)) if rows.size else 0.0
    return max(found, _USUAL_MOVEOUT)


def _variances(terms: Floats, white: _Whitened, length: float = _EVENT_LENGTH) -> Floats:
    """A curve's mean amplitude and its slope with offset come and go together."""
    level, slope = white.smooth(terms**2, length)
    return _VARIANCE_GAIN * np.stack(
        [level + _SLOPE_SHARE * slope, _SLOPE_SHARE * (slope + _SLOPE_SHARE * level)]
    )


def _refit(
    sums: CurveSums,
    white: _Whitened,
    terms: Floats,
    variance: Floats,
    stacked_noise: Floats,
    noise: Floats,
    flat_shares: Floats,
) -> tuple[Floats, Floats]:
    """Conjugate gradients on |d − L m|²_C + Σ m²/variance, where C holds the noise and the flat events.

    Returns m and d − L m.
    """
    weight, spread = white.live / noise, np.sqrt(variance)

    def pull(traces: Floats) -> Floats:
        return spread * sums.adjoint(without_flat_events(traces, white.basis, flat_shares) * weight)

    scaled = terms / np.maximum(spread, 1e-12) * (variance > 0)
    residual = white.values - sums.forward(spread * scaled)
    gradient, conditioner = pull(residual) - scaled, 1 / (1 + variance / stacked_noise)
    direction = gradient * conditioner
    size = np.vdot(gradient, direction)
    for _ in range(_GRADIENT_STEPS):
        if size < 1e-6:
            break
        change = sums.forward(spread * direction)
        curvature = pull(change) + direction
        length = size / np.vdot(direction, curvature)
        scaled += length * direction
        residual -= length * change
        gradient -= length * curvature
        conditioned = gradient * conditioner
        previous, size = size, np.vdot(gradient, conditioned)
        direction = conditioned + size / previous * direction
    return spread * scaled, residual * white.live


def _curved_terms(sums: CurveSums, white: _Whitened, operator: RadonOperator) -> Floats:
    fold = len(operator.shape)
    noise, flat_shares = white.noise(white.values), _FIRST_FLAT_SHARES
    variance = _variances(sums.adjoint(without_flat_events(white.values, white.basis)) / fold, white)
    terms = np.zeros_like(variance)
    for done in range(_REWEIGHTINGS):
        checkpoint()
        stacked_noise = _on_intercepts(noise, operator) / fold
        if done > 1:
            events = white.smooth((3 * uniform_filter1d(terms[0], 3, axis=0)) ** 2, _EVENT_LENGTH)
            variance *= events / (events + _SIGNIFICANCE * stacked_noise)
        wanted = variance > _NEGLIGIBLE * stacked_noise
        if not wanted.any():
            return np.zeros_like(terms)
        sums.restrict(wanted)
        terms, residual = _refit(sums, white, terms, variance * wanted, stacked_noise, noise, flat_shares)
        length = _EVENT_LENGTH if done < _BROAD_REWEIGHTINGS else _SHARP_LENGTH
        noise, variance = white.noise(residual), _variances(terms, white, length)
        white = white.with_learnt_basis(residual / np.sqrt(noise))
        flat_power = white.smooth(flat_amplitudes(residual, white.basis) ** 2, _FLAT_LENGTH)
        flat_shares = np.clip(1 - noise / (flat_power + 1e-20), _LEAST_FLAT_SHARE, 1)
    return terms


def _spectra(gather: Gather, operator: RadonOperator, gains: Floats) -> tuple[Floats, Floats]:
    """Of the curves, as (term, moveout, frequency), and of the stack of what they leave."""
    count = operator.intercepts.count
    white = _Whitened.of(gather, count)
    sums = _Wavelets(operator, gains, white.period)
    terms = _curved_terms(sums, white, operator)
    left = (white.values - sums.forward(terms)) * white.live
    stack = np.pad(left.sum(axis=0) / np.maximum(white.live.sum(axis=0), 1), (operator.lead, 0))
    return np.asarray(fft.rfft(terms)) * sums.response * white.colour, np.asarray(
        fft.rfft(stack, count)
    ) * white.colour


def sparse_radon(gather: Gather, shape: Floats, moveouts: Floats, pooled: Gather | None = None) -> RadonPanel:
    """`moveouts` must include 0, whose row gets the stack of what the curves leave.

    `pooled` is the gather averaged with its neighbours. The curves that they share are fitted there, in less
    noise, and the gather itself then gives what is its own.
    """
    operator = RadonOperator(shape, moveouts, gather.axis)
    places, count = gather.coordinates, operator.intercepts.count
    gains = np.array([np.ones(len(places)), (places - places.mean()) / (places.std() or 1)], np.float32)

    def panel(spectra: Floats) -> RadonPanel:
        return RadonPanel(operator, np.asarray(fft.irfft(spectra, count)), gains)

    shared = None if pooled is None else _spectra(pooled, operator, gains)[0]
    if shared is not None:
        gather = replace(
            gather, values=gather.values - panel(shared).model(np.ones(1, np.float32)) * gather.live
        )
    curves, stack = _spectra(gather, operator, gains)
    curves[0, np.argmin(np.abs(moveouts))] += stack
    return panel(curves if shared is None else curves + shared)
