"""The Vp/Vs scan: which average ratio above the target makes the PS stack look like the PP and the wells.

The similarity is the envelope of a normalised cross-correlation (after Gaiser 1996), so it does not depend on
phase or polarity, and it places events to within about half a period. For a template f and the PS
stack g, with H the Hilbert transform along the lag τ,

    c(τ) = Σ f(t)·g(t + τ),    similarity = √(c² + H[c]²) / √(Σ f² · Σ g²)

One average ratio serves the whole line.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import fft
from scipy.ndimage import gaussian_filter1d, maximum_filter1d

from ..background.dip import balanced_traces
from ..data import Axis, Domain, Floats, Mode, Section, TimedWell
from ..errors import Unavailable
from ..physics.upscaling import well_reflectivity
from ..progress import checkpoint
from ..signals.interpolation import spline_rows, spread_indices
from ..signals.spectra import dominant_period, mean_spectrum
from .warp import continued, logged_delay, ratio_of, stretch_of

_AVERAGE_RATIOS = (1.3, 6.0)
"""From hard rock to a soft sea bed. A wider range offers more false peaks."""
_INTERVAL_RATIOS = np.arange(1.4, 4.01, 0.05)
"""Tried within the window when there is no well. One step moves the ends of a 1 s window by 12 ms."""
_INTERVAL_FACTORS = np.linspace(0.9, 1.1, 9)
"""Tried on a well's PS interval times, for rock that differs from the well's."""
_SCANNED_TRACES = 32
"""Spread along the line. More cost time in proportion, and steady the mean."""
_LEAST_OVERLAP = 0.35
"""Of the greatest energy under a template. Lower lets a short overlap at the end of the record win. Tuned."""
_TYPICAL_SINE = 0.4
"""Of the incidence for a well's PS reflectivity, 24°: the middle of a usual spread."""
_PEAK_SEPARATION = 1.5
"""In PS periods. A nearer maximum belongs to the same peak of the envelope."""
_SURE_MARGIN = 0.2
"""Higher warns of more wrong peaks, and of more right ones. Tuned."""


@dataclass(frozen=True, eq=False)
class RatioScan:
    """`likeness` is that similarity, for each average Vp/Vs in `ratios` between the datum and `pp_time`.

    `ps_time` is the best match of `pp_time`, and `interval_ratio` the Vp/Vs that went with it below.
    `margin` is how far the second peak falls short, as a share of the peak's height above the median.
    """

    ratios: Floats
    likeness: Floats
    pp_time: float
    ps_time: float
    interval_ratio: float
    margin: float

    @property
    def sure(self) -> bool:
        return self.margin >= _SURE_MARGIN


class _Correlator:
    """Similarity of templates, whose first sample lies at each of `lags`, to rows of the PS stack."""

    def __init__(self, ps: Section, lags: Floats, length: int) -> None:
        self._size = int(fft.next_fast_len(ps.axis.count + 2 * length) or 0)
        self._lags, self._step = lags.astype(int) % self._size, ps.axis.step
        self._traces = balanced_traces(ps, dominant_period(ps))
        frequencies, power = mean_spectrum(ps)
        self._band = np.interp(fft.rfftfreq(self._size, ps.axis.step), frequencies, np.sqrt(power))

    def similarity(self, templates: Floats, positions: Floats) -> Floats:
        """The mean over the templates, which are first given the PS stack's spectrum."""
        count, traces = templates.shape[1], self._traces[positions]
        spectra = np.asarray(fft.rfft(templates, self._size))
        own = np.sqrt(gaussian_filter1d(np.mean(np.abs(spectra) ** 2, axis=0), 4 * self._size * self._step))
        shaping = self._band * own / (own**2 + 0.01 * own.max() ** 2 + np.finfo(float).tiny)
        templates = np.asarray(fft.irfft(spectra * shaping, self._size))[:, :count]
        cross = 2 * np.abs(np.asarray(fft.ifft(self._product(traces, templates), self._size)))
        energy = np.asarray(fft.irfft(self._product(traces**2, np.ones((1, count))), self._size))
        energy = np.maximum(energy, _LEAST_OVERLAP * energy.max(axis=1, keepdims=True))
        norm = np.sqrt(energy * np.sum(templates**2, axis=1, keepdims=True))
        return np.mean(cross / np.maximum(norm, 1e-30), axis=0)[self._lags]

    def _product(self, traces: Floats, templates: Floats) -> Floats:
        return np.asarray(fft.rfft(traces, self._size)) * np.asarray(fft.rfft(templates, self._size)).conj()


def scan_ratio(pp: Section, ps: Section, wells: Sequence[TimedWell]) -> RatioScan:
    """`pp` is the PP stack over the target, `ps` the whole PS stack, and `wells` those on the line.

    The PP traces are stretched by trial ratios, or by about those that the longest well logged. Each
    well's own PS reflectivity counts as well.
    """
    times, step = pp.axis.values, ps.axis.step
    guide = max(wells, key=lambda well: np.ptp(well.pp_time), default=None)
    if guide is None:
        delays = np.outer(stretch_of(_INTERVAL_RATIOS), times - times[0])
    else:
        logged = continued(times, guide.pp_time, logged_delay(guide))
        delays = np.outer(_INTERVAL_FACTORS, logged - logged[0])
    middle, length = len(times) // 2, int(delays.max() / step) + 1
    lags = np.arange(-length, ps.axis.count)
    correlator, starts = _Correlator(ps, lags, length), ps.axis.start + step * lags
    ratios = ratio_of(ps.axis.values / max(times[middle], step))
    positions = spread_indices(len(pp.geometry), _SCANNED_TRACES)
    traces = balanced_traces(pp.take(positions), dominant_period(pp))
    trials = []
    for index, delay in enumerate(delays):
        checkpoint(index / len(delays))
        places = np.interp(np.arange(0, delay[-1], step), np.asarray(delay, float), np.arange(len(times)))
        templates = spline_rows(traces, np.tile(places, (len(traces), 1)))
        trials.append(
            np.interp(ps.axis.values, starts + delay[middle], correlator.similarity(templates, positions))
        )
    similarity, period = np.max(trials, axis=0), dominant_period(ps)
    at_wells = [_well_similarity(well, times, correlator, starts, ps.axis) for well in wells]
    if found := [curve for curve in at_wells if curve is not None]:
        # Wells need not share one overburden exactly.
        tolerance = 1 if len(found) == 1 else round(period)
        similarity = (similarity + maximum_filter1d(found, tolerance, axis=1).mean(axis=0)) / 2
    possible = np.flatnonzero((ratios >= _AVERAGE_RATIOS[0]) & (ratios <= _AVERAGE_RATIOS[1]))
    if not possible.size or not similarity[possible].any():
        raise Unavailable(
            "The PS seismic does not reach the window at any likely Vp/Vs, or one of the modes is dead there."
        )
    best = possible[similarity[possible].argmax()]
    delay = delays[np.argmax(np.array(trials)[:, best])]
    return RatioScan(
        ratios[possible],
        similarity[possible],
        float(times[middle]),
        float(ps.axis.values[best]),
        float(ratio_of(delay[-1] / np.ptp(times))),
        _margin(similarity[possible], _PEAK_SEPARATION * period),
    )


def _well_similarity(
    well: TimedWell, times: Floats, correlator: _Correlator, starts: Floats, axis: Axis
) -> Floats | None:
    """Against the PS time of the middle of `times`; None if the logs miss them."""
    delay = logged_delay(well)
    first, last = np.interp(times[[0, -1]], well.pp_time, delay)
    count = int((last - first) / axis.step)
    if count < 16:
        return None
    ray_parameter = _TYPICAL_SINE / float(np.mean(well.p_velocity))
    logged = Axis(first, axis.step, count, Domain.PS_TIME)
    series = well_reflectivity(replace(well, ps_time=delay), logged, ray_parameter, Mode.PS)
    to_middle = continued(times[len(times) // 2], well.pp_time, delay) - first
    return np.interp(
        axis.values, starts + to_middle, correlator.similarity(series[None], np.array([well.position]))
    )


def _margin(similarity: Floats, separation: float) -> float:
    best = int(similarity.argmax())
    peaks = similarity == maximum_filter1d(similarity, 3)
    others = similarity[peaks & (np.abs(np.arange(len(similarity)) - best) > separation)]
    height = similarity[best] - np.median(similarity)
    return float(min((similarity[best] - others.max()) / height, 1)) if others.size and height > 0 else 0.0
