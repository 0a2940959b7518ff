"""A Radon transform whose weights change with time, and which keeps amplitude against offset.

The gather is taken as flat events with any smooth amplitude, plus curves whose amplitude is linear in
offset, plus noise. Each of them has a variance at each time, learnt from the gather by iteratively
reweighted least squares (after Trad, Ulrych and Sacchi 2003). A curve that does not stand out from the noise
loses its variance, so noise stays in the gather and a gather of primaries gives flat events alone.

Where the traces are few, the curves are then fitted again as spikes with one wavelet.

Nowak's weights hold for a whole trace, so they cannot tell dense primaries from multiples in noise, and they
alter a gather that has no multiples.

The fit is made in time. Muted samples and the times beyond the record have no part in it.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import fft
from scipy.ndimage import maximum_filter1d

from ..data import Floats, Gather
from ..progress import checkpoint
from .curve_sums import CurveSums
from .flat_events import without_flat_events
from .radon import RadonOperator, RadonPanel, moveout_grid, with_neighbouring_moveouts
from .remainder import Remainder, Whitened
from .wavelet_curves import WaveletCurves, low_cut, wavelet_parts


@dataclass(frozen=True)
class _Schedule:
    """Variances are broad for `broad` reweightings, until the events are found, and then `length` periods.

    `gain` scales them: an event shares itself among neighbouring moveouts, each of which must be free to take
    more of it. `significance` is the power, over that of stacked noise, at which a variance is halved.
    `slope_share` is the variance of a curve's slope with offset over that of its level.
    """

    reweightings: int = 9
    gradient_steps: int = 5
    broad: int = 4
    length: float = 0.25
    gain: float = 3.5
    significance: float = 35.0
    slope_share: float = 0.1
    learns_wavelet: bool = False


_FREE = _Schedule()
_SPIKES = _Schedule(
    16, 11, broad=0, length=0.08, gain=1.6, significance=20.0, slope_share=0.2, learns_wavelet=True
)
"""Spikes and wavelet are fitted in turn. Fewer turns save time, and leave a wavelet nearer to Ricker's."""
_MOST_TRACES_FOR_SPIKES = 32
"""The fit of spikes triples the work, and is needed most where traces are few."""
_MISFITS = (1.3, 1.8)
"""The spikes' misfit over that of free wavelets: up to the first they are taken, from the second not."""
_MARGIN = 0.08
"""Seconds: half of a long wavelet."""
_EVENT_LENGTH = 0.6
"""In periods of the mean frequency."""
_NEGLIGIBLE = 0.03
_COHERENT = 8.0
"""The power of a sum along a curve, over that of noise, that chance hardly ever gives."""
_USUAL_MOVEOUT = 0.3
_LONGEST_MOVEOUT = 2.0


def _on_intercepts(values: Floats, operator: RadonOperator) -> Floats:
    after = operator.intercepts.count - operator.lead - len(values)
    return np.pad(values, (operator.lead, after), mode="edge")


def greatest_moveout(gather: Gather, shape: Floats) -> float:
    """A moveout (s) beyond which no coherent event is found, and at least 0.3 s."""
    widest = min(max(0.25 * gather.axis.end, _USUAL_MOVEOUT), _LONGEST_MOVEOUT)
    operator = RadonOperator(shape, moveout_grid(gather, 0, widest), gather.axis)
    white = Whitened.of(gather, operator.intercepts.count)
    curved = without_flat_events(white.values, white.basis) / np.sqrt(white.noise(white.values))
    sums = CurveSums(operator, np.ones((1, len(shape)))).adjoint(curved)[0]
    power = white.smooth(sums**2 / len(shape), _EVENT_LENGTH)
    strongest = maximum_filter1d(power.max(axis=0), round(2 * white.period))
    rows = np.nonzero((power > _COHERENT) & (power > 0.7 * strongest))[0]
    found = 1.15 * float(np.quantile(operator.moveouts[rows], 0.98)) if rows.size else 0.0
    return max(found, _USUAL_MOVEOUT)


def _variances(terms: Floats, white: Whitened, length: float, schedule: _Schedule) -> Floats:
    """A curve's mean amplitude and its slope with offset come and go together."""
    (level, slope), share = white.smooth(terms**2, length), schedule.slope_share
    return schedule.gain * np.stack([level + share * slope, share * (slope + share * level)])


def _refit(
    sums: CurveSums, rest: Remainder, terms: Floats, variance: Floats, stacked_noise: Floats, steps: int
) -> tuple[Floats, Floats]:
    """Conjugate gradients on |d − L m|²_C + Σ m²/variance, where C holds the noise and the flat events.

    Returns m and d − L m.
    """
    white, spread = rest.white, np.sqrt(variance)

    scaled = terms / np.maximum(spread, 1e-12) * (variance > 0)
    residual = white.values - sums.forward(spread * scaled)
    gradient = spread * sums.adjoint(rest.weighted(residual)) - scaled
    conditioner = 1 / (1 + variance / stacked_noise)
    direction = gradient * conditioner
    size = np.vdot(gradient, direction)
    for step in range(steps):
        if size < 1e-6:
            break
        change = sums.forward(spread * direction)
        weighted = rest.weighted(change)
        length = size / (np.vdot(change, weighted) + np.vdot(direction, direction))
        scaled += length * direction
        residual -= length * change
        if step == steps - 1:
            break
        gradient -= length * (spread * sums.adjoint(weighted) + direction)
        conditioned = gradient * conditioner
        previous, size = size, np.vdot(gradient, conditioned)
        direction *= size / previous
        direction += conditioned
    return spread * scaled, residual * white.live


def _curved_terms(
    sums: WaveletCurves, rest: Remainder, operator: RadonOperator, start: Floats, schedule: _Schedule
) -> tuple[Floats, Remainder]:
    """`start` is a gather that shows where the curves are."""
    white, fold = rest.white, len(operator.shape)
    variance = _variances(sums.adjoint(start) / fold, white, _EVENT_LENGTH, schedule)
    terms = np.zeros_like(variance)
    for done in range(schedule.reweightings):
        checkpoint()
        stacked_noise = _on_intercepts(rest.noise, operator) / fold
        if done > 1:
            events = white.smooth(with_neighbouring_moveouts(terms[0]) ** 2, _EVENT_LENGTH)
            variance *= events / (events + schedule.significance * stacked_noise)
        wanted = variance > _NEGLIGIBLE * stacked_noise
        if not wanted.any():
            return np.zeros_like(terms), rest
        sums.restrict(wanted)
        terms, residual = _refit(sums, rest, terms, variance * wanted, stacked_noise, schedule.gradient_steps)
        if schedule.learns_wavelet:
            terms *= sums.learn(terms, white.values, rest.weighted)
        length = _EVENT_LENGTH if done < schedule.broad else schedule.length
        rest, variance = rest.learnt_from(residual), _variances(terms, white, length, schedule)
    return terms, rest


def _as_spikes(
    spectra: Floats, model: Floats, rest: Remainder, operator: RadonOperator, gains: Floats
) -> tuple[Floats, Floats]:
    """The curves (whitened spectra, and their gather) fitted again with one wavelet, if that fits as well."""
    white = rest.white
    colour = white.colour / white.colour.max()
    parts = wavelet_parts(with_neighbouring_moveouts(spectra[0]) * colour, operator.intercepts.count)
    sums = WaveletCurves(operator, gains, parts / colour)
    terms = _curved_terms(sums, rest, operator, model * white.live, _SPIKES)[0]
    spiky = sums.forward(terms)
    before, after = (
        float(np.vdot(left, rest.weighted(left))) for left in (white.values - model, white.values - spiky)
    )
    share = float(np.interp(after / max(before, 1e-20), _MISFITS, (1, 0)))
    return (
        share * np.asarray(fft.rfft(terms)) * sums.response + (1 - share) * spectra,
        share * spiky + (1 - share) * model,
    )


def _spectra(gather: Gather, operator: RadonOperator, gains: Floats, spikes: bool) -> tuple[Floats, Floats]:
    """Of the curves, as (term, moveout, frequency), and of the stack of what they leave."""
    count = operator.intercepts.count
    white = Whitened.of(gather, count)
    sums = WaveletCurves(operator, gains, low_cut(count, white.period))
    rest = Remainder.first_guess(white)
    curved = without_flat_events(white.values, white.basis)
    terms, rest = _curved_terms(sums, rest, operator, curved, _FREE)
    spectra, model = np.asarray(fft.rfft(terms)) * sums.response, sums.forward(terms)
    if spikes and len(operator.shape) <= _MOST_TRACES_FOR_SPIKES and terms.any():
        spectra, model = _as_spikes(spectra, model, rest, operator, gains)
    left = (white.values - model) * white.live
    stack = np.pad(left.sum(axis=0) / np.maximum(white.live.sum(axis=0), 1), (operator.lead, 0))
    return spectra * white.colour, np.asarray(fft.rfft(stack, count)) * white.colour


def sparse_radon(gather: Gather, shape: Floats, moveouts: Floats, pooled: Gather | None = None) -> RadonPanel:
    """`moveouts` must include 0, whose row gets the stack of what the curves leave.

    `pooled` is the gather averaged with its neighbours. The curves that they share are fitted there, in less
    noise, and the gather itself then gives what is its own.
    """
    operator = RadonOperator(shape, moveouts, gather.axis, margin=round(_MARGIN / gather.axis.step))
    places, count = gather.coordinates, operator.intercepts.count
    gains = np.array([np.ones(len(places)), (places - places.mean()) / (places.std() or 1)], np.float32)

    def panel(spectra: Floats) -> RadonPanel:
        return RadonPanel(operator, np.asarray(fft.irfft(spectra, count)), gains)

    shared = None if pooled is None else _spectra(pooled, operator, gains, spikes=True)[0]
    if shared is not None:
        gather = replace(
            gather, values=gather.values - panel(shared).model(np.ones(1, np.float32)) * gather.live
        )
    curves, stack = _spectra(gather, operator, gains, spikes=shared is None)
    curves[0, np.argmin(np.abs(moveouts))] += stack
    return panel(curves if shared is None else curves + shared)
