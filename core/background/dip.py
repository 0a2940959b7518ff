"""The dip of reflections, and where they break off."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
from scipy import fft

from ..data import Fault, Flags, Floats, Section
from ..data.fault import cut_steps
from ..progress import checkpoint, map_blocks
from ..signals.angles import phase_of
from ..signals.interpolation import sample_rows
from ..signals.smoothing import gaussian_filter, gaussian_filter1d, median_filter1d, uniform_filter1d
from ..signals.spectra import dominant_period

# Windows are standard deviations: in dominant periods along the trace, in positions along the line.
_GAIN_WINDOW = 3.0
_DIP_WINDOW = 0.8
_DIP_POSITIONS = 2.5
_BREAK_WINDOW = 0.4
_NOISE_POSITIONS = 15
_SMEAR_POSITIONS = 3
_TRUSTED_COHERENCE = 0.3
_SPANS = (1, 3)
"""Traces averaged on either side of a step, in each pass."""
_BLOCK, _OVERLAP = 480, 36
_TINY = 1e-12


@dataclass(frozen=True, eq=False)
class Dip:
    """Arrays are (position, sample), and describe the step from each position to the next.

    `slope` is in samples, positive downwards; it is valid up to half a period a trace. `continuity` is 1
    where the next trace repeats this one as well as the noise allows, and 0 at a fault or without signal.
    """

    slope: Floats
    continuity: Floats


def balanced_traces(section: Section, period: float) -> Floats:
    """Traces of unit power in a sliding window, zero where they are not live. `period` is in samples."""
    values = np.where(section.live, section.values, 0)
    values = (values / (np.abs(values).max() or 1)).astype(np.float32)
    power = gaussian_filter1d(values**2, _GAIN_WINDOW * period, axis=1, truncate=3)
    floor = 1e-3 * power.mean()
    return values / np.sqrt(power + floor) if floor else values


def estimate_dip(section: Section, faults: Sequence[Fault] = ()) -> Dip:
    """Dip from the phase of the local cross-correlation of neighbouring analytic traces.

    With c(l) = ⟨z(x+1, t+l)·z*(x, t)⟩, the slope is −arg c(0)/ω and ω = arg(c(1)·c*(−1))/2. Only products
    of different traces enter, so random noise does not pull the slope towards zero. A second pass measures
    what the first left over between small stacks, which are less noisy, leaving out those that a fault cuts.
    Steps across the given `faults` are not measured, and have no continuity.
    """
    if len(section.geometry) < 2 or section.axis.count < 3:
        return Dip(np.zeros(section.values.shape), np.ones(section.values.shape))
    period = dominant_period(section)
    traces, live = balanced_traces(section, period), section.live
    joined = live[1:] & live[:-1] & ~cut_steps(faults, section.axis, len(live) - 1)

    def measure(block: slice) -> Floats:
        wider = slice(max(block.start - _OVERLAP, 0), block.stop + _OVERLAP)
        part = _analytic(traces[wider])
        fields = _slope_and_continuity(part, joined[wider][: len(part) - 1], period)
        return fields[:, block.start - wider.start : block.stop - wider.start]

    fields = np.concatenate(map_blocks(measure, len(traces) - 1, _BLOCK), axis=1, dtype=np.float64)
    return Dip(*np.pad(fields, ((0, 0), (0, 1), (0, 0)), "edge"))


def _slope_and_continuity(traces: Floats, live: Flags, period: float) -> Floats:
    """(2, step, sample), for the steps between the traces. `live` marks the steps that can be measured."""
    slope, continuity = np.zeros(live.shape, np.float32), live.astype(np.float32)
    pair = traces[:-1], traces[1:]
    for span in _SPANS if len(live) > 4 * max(_SPANS) else (1, 1):
        checkpoint()
        padded = np.pad(continuity, ((span - 1, span - 1), (0, 0)))
        unbroken = reduce(np.minimum, (padded[first : first + len(live)] for first in range(2 * span - 1)))
        change, coherence = _residual_slope(
            *pair if span == 1 else _aligned(traces, slope, span), unbroken, period
        )
        slope = _smoothed(slope + change / span, coherence**2, period)
        pair = _aligned(traces, slope)
        continuity = live * _unbroken(*pair, period)
    continuity *= np.minimum(_correlation(*pair, continuity, period)[1] / _TRUSTED_COHERENCE, 1)
    continuity *= _unsmeared(*pair, continuity, period)
    return np.stack([slope, continuity])


def _analytic(values: Floats) -> Floats:
    count = values.shape[1]
    length = fft.next_fast_len(count + count // 4)
    return 2 * np.asarray(fft.ifft(fft.rfft(values, length), length))[:, :count]


def _aligned(traces: Floats, slope: Floats, span: int = 1) -> tuple[Floats, Floats]:
    """The mean of `span` traces on either side of each step, moved along the slope to its middle."""
    samples, steps = np.arange(traces.shape[1], dtype=np.float32), np.arange(len(slope))

    def mean(offsets: range) -> Floats:
        rows = ((np.clip(steps + offset, 0, len(slope)), offset - 0.5) for offset in offsets)
        total = reduce(np.add, (sample_rows(traces[row], samples + away * slope) for row, away in rows))
        return total if span == 1 else total * np.float32(1 / span)

    return mean(range(1 - span, 1)), mean(range(1, span + 1))


def _smoothed(slope: Floats, weight: Floats, period: float) -> Floats:
    """Where the signal is weak, the slope comes from farther above and below."""

    def mean(values: Floats) -> Floats:
        near = gaussian_filter1d(values, _DIP_WINDOW * period / 2, axis=1)
        far = uniform_filter1d(uniform_filter1d(values, round(4 * period)), round(4 * period))
        return gaussian_filter1d(near + 0.1 * far, 1.5, axis=0)

    return mean(weight * slope) / (mean(weight) + 1e-6)


def _power(analytic: Floats) -> Floats:
    return np.square(np.real(analytic)) + np.square(np.imag(analytic))


def _local_mean(values: Floats, period: float) -> Floats:
    return gaussian_filter(values, (_DIP_POSITIONS, _DIP_WINDOW * period), truncate=3)


def _correlation(left: Floats, right: Floats, weight: Floats, period: float) -> tuple[Floats, Floats]:
    """c(0), and the coherence."""
    level = _local_mean(weight * right * left.conj(), period)
    return level, np.abs(level) / (_local_mean(weight * (_power(left) + _power(right)), period) / 2 + _TINY)


def _residual_slope(left: Floats, right: Floats, weight: Floats, period: float) -> tuple[Floats, Floats]:
    (level, coherence), other = _correlation(left, right, weight, period), weight * left.conj()
    early, late = (_local_mean(np.roll(right, -lag, axis=1) * other, period) for lag in (-1, 1))
    typical, turn = 2 * np.pi / period, phase_of(late * early.conj())
    frequency = np.clip(turn / 2 + np.float32(np.pi) * (turn < 0), typical / 2, 2 * typical)
    return -phase_of(level) / frequency, coherence


def _unbroken(left: Floats, right: Floats, period: float) -> Floats:
    """Falls from 1 to 0 as a pair of traces differs by more than the pairs around it do."""
    misfit = gaussian_filter1d(_power(right - left), _BREAK_WINDOW * period, axis=1)
    noise = gaussian_filter(median_filter1d(misfit, _NOISE_POSITIONS, 0, "mirror"), (2.0, period / 2))
    # The floor keeps gentle changes of waveform in noise-free data from counting as breaks.
    excess = np.maximum(misfit / (noise + 0.05) - 1.5, 0)
    return np.exp(-((excess / 2) ** 2))


def _unsmeared(left: Floats, right: Floats, weight: Floats, period: float) -> Floats:
    """The same for a fault that imaging has spread over many traces, whose small differences add up."""
    change = _SMEAR_POSITIONS * gaussian_filter1d(
        weight * (right - left), _SMEAR_POSITIONS, axis=0, mode="constant"
    )
    misfit = gaussian_filter1d(_power(change), _DIP_WINDOW * period, axis=1)
    stride = 2 * _SMEAR_POSITIONS
    usual = median_filter1d(misfit[::stride], _NOISE_POSITIONS, 0, "mirror")
    usual = gaussian_filter1d(np.repeat(usual, stride, axis=0)[: len(misfit)], stride, axis=0)
    return np.exp(-((np.maximum(misfit / (usual + 0.03) - 1.5, 0) / 2) ** 2))
