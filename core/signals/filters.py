"""Filters, tapers and phase rotation, along the last axis.

A phase of θ multiplies positive frequencies by exp(iθ): x cos θ − H[x] sin θ (Lu eq. 2.13).
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy import fft

from ..data import Axis, Floats

LOW_PASS_FLAT_PART = 0.6
"""The share of its cut-off up to which `low_pass` changes nothing."""
_BUTTERWORTH_ORDER = 4


def low_pass_response(frequencies: Floats, cutoff: float) -> Floats:
    """1 up to 0.6 of the cut-off, then a half cosine down to 0 at the cut-off."""
    within = np.clip((np.abs(frequencies) / cutoff - LOW_PASS_FLAT_PART) / (1 - LOW_PASS_FLAT_PART), 0, 1)
    return (1 + np.cos(np.pi * within)) / 2


def low_pass(values: Floats, step: float, cutoff: float) -> Floats:
    """Zero-phase `low_pass_response` along the last axis. The ends are mirrored."""
    count = values.shape[-1]
    response = low_pass_response(np.arange(count) / (2 * count * step), cutoff)
    spectra = np.asarray(fft.dct(values))
    return np.asarray(fft.idct(spectra * response.astype(spectra.dtype)))


def band_pass(values: Floats, step: float, low: float, high: float) -> Floats:
    """A fourth-order Butterworth filter run both ways: amplitude is halved at `low` and `high` (Hz).

    The series is mirrored at its first and last value. Gaps are bridged for the filter and stay NaN.
    """
    known, result = np.flatnonzero(np.isfinite(values)), np.full(len(values), np.nan)
    if known.size:
        span = np.arange(known[0], known[-1] + 1)
        frequencies = np.arange(len(span)) / (2 * len(span) * step)
        response = 1 / (1 + (frequencies / high) ** (2 * _BUTTERWORTH_ORDER))
        if low > 0:
            response *= 1 - 1 / (1 + (frequencies / low) ** (2 * _BUTTERWORTH_ORDER))
        spectrum = np.asarray(fft.dct(np.interp(span, known, values[known])))
        result[known] = np.asarray(fft.idct(spectrum * response))[known - known[0]]
    return result


def analytic_signal(values: Floats) -> Floats:
    """x + iH[x] along the last axis, with nothing wrapped round from the other end."""
    count = values.shape[-1]
    size = 2 ** int(np.ceil(np.log2(4 * count)))
    spectrum = np.asarray(fft.rfft(values, size))
    spectrum[..., 1:-1] *= 2
    return np.asarray(fft.ifft(spectrum, size))[..., :count]


@lru_cache(maxsize=64)
def end_taper(count: int, part: float) -> Floats:
    """Ones, falling as a cosine over the outer `part` of each half."""
    from_end = 1 - np.abs(np.linspace(-1, 1, count + 2)[1:-1])
    taper = np.sin(np.pi / 2 * np.minimum(from_end / part, 1)) ** 2
    taper.flags.writeable = False
    return taper


def rotated_traces(traces: Floats, phase: float) -> Floats:
    return np.real(analytic_signal(traces) * np.exp(1j * phase)).astype(np.float32)


def filtered_traces(traces: Floats, response: Floats, length: int) -> Floats:
    """`response` is at the frequencies of `length` samples, to which the traces are padded meanwhile."""
    spectra = np.asarray(fft.rfft(traces, length))
    return np.asarray(fft.irfft(spectra * response, length))[..., : traces.shape[-1]]


def time_varying_filter(
    traces: Floats, axis: Axis, times: Floats, response: Callable[[float, Floats], Floats]
) -> Floats:
    """y(t) = Σₖ hₖ(t) (gₖ * x)(t): a filter gₖ at each of the ascending `times`, blended linearly between.

    `response(time, frequencies)` is the complex gain of the filter at that time, for frequencies in Hz.
    Beyond the first and last time the filter is held. Blending dims frequencies whose phase differs between
    neighbouring filters, by 1% for 16°, so space the times accordingly.
    """
    length = fft.next_fast_len(2 * axis.count, real=True) or 0
    frequencies, spectra = np.fft.rfftfreq(length, axis.step), np.asarray(fft.rfft(traces, length))
    result = np.zeros(traces.shape, np.result_type(traces, np.float32))
    for time, node in zip(times, np.eye(len(times)), strict=True):
        gain = np.asarray(response(float(time), frequencies), spectra.dtype)
        filtered = np.asarray(fft.irfft(spectra * gain, length))[..., : axis.count]
        result += np.interp(axis.values, times, node).astype(result.dtype) * filtered
    return result
