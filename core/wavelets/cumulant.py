"""A mixed-phase wavelet by fourth-order cumulant matching (Lazear 1993; Velis and Ulrych 1996; Lu 2.5)."""

from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..data import Floats, Integers, Wavelet
from ..progress import checkpoint
from ..signals.interpolation import spread_indices
from .operations import band_of, from_spectrum, resampled, tapered, transform

_MOST_SAMPLES = 40_000
_MOST_LAGS = 32
_LAG_REACH_IN_PERIODS = 3.0
_FEWEST_SAMPLES_A_PERIOD = 6
_LEAST_WEIGHT = 0.05
_ITERATIONS = 30
_CONVERGED = 1e-4


def _parzen(lags: Floats, reach: float) -> Floats:
    """Lu eq. 2.12."""
    part = np.minimum(np.abs(lags) / reach, 1)
    return np.where(part <= 0.5, 1 - 6 * part**2 + 6 * part**3, 2 * (1 - part) ** 3)


def _distinct_lags(reach: int) -> Integers:
    """(4, lag): 0 ≤ τ₁ ≤ τ₂ ≤ τ₃ < reach after a row of zeros. Symmetry gives all other lags."""
    grid = np.indices((reach,) * 3).reshape(3, -1)
    ordered = grid[:, (grid[0] <= grid[1]) & (grid[1] <= grid[2])]
    return np.vstack([np.zeros_like(ordered[0]), ordered])


def _cumulant(traces: Floats, lags: Integers) -> Floats:
    """Lu eq. 2.5."""
    reach, count = int(lags.max()) + 1, np.count_nonzero(traces)
    delayed = sliding_window_view(np.pad(traces, ((0, 0), (0, reach - 1))), reach, axis=1).reshape(-1, reach)
    second, fourth = delayed[:, 0] @ delayed / count, np.zeros((reach,) * 3)
    for lag in range(reach):
        checkpoint()
        later = delayed[:, lag:]
        fourth[lag, lag:, lag:] = (later.T * (delayed[:, 0] * delayed[:, lag])) @ later / count
    _, a, b, c = lags
    return fourth[a, b, c] - second[a] * second[c - b] - second[b] * second[c - a] - second[c] * second[b - a]


def _moment(values: Floats, lags: Integers) -> tuple[Floats, Floats]:
    """The wavelet's fourth-order moment at each lag, and its derivatives, (lag, sample)."""
    reach = int(lags.max())
    shifted = sliding_window_view(np.pad(values, reach), len(values))
    derivative = np.zeros((lags.shape[1], len(values)))
    for held in range(4):
        a, b, c = (shifted[reach + lags[other] - lags[held]] for other in range(4) if other != held)
        derivative += a * b * c
    return derivative @ values / 4, derivative


def _match(values: Floats, target: Floats, lags: Integers, weights: Floats) -> Floats:
    """Damped Gauss-Newton steps (Lu eq. 2.29), with the damping raised whenever a step fails."""
    moment, derivative = _moment(values, lags)
    target, damping = target * moment[0] / target[0], 0.01
    misfit = np.sum((weights * (target - moment)) ** 2)
    for _ in range(_ITERATIONS):
        checkpoint()
        weighted = derivative * weights[:, None]
        normal = weighted.T @ weighted
        normal += damping * normal.diagonal().max() * np.eye(len(values))
        change = np.linalg.solve(normal, weighted.T @ (weights * (target - moment)))
        trial = _moment(values + change, lags)
        trial_misfit = np.sum((weights * (target - trial[0])) ** 2)
        if trial_misfit >= misfit:
            damping *= 5
            continue
        values, (moment, derivative), misfit = values + change, trial, trial_misfit
        if change @ change < _CONVERGED**2 * (values @ values):
            break
    return values


def mixed_phase(traces: Floats, start: Wavelet) -> Wavelet:
    """`start` with the phase spectrum whose fourth-order moment best matches the traces' cumulant.

    `traces` is (trace, sample), with zeros where muted. The Parzen window weights the misfit, so it does
    not shorten the wavelet. The amplitude spectrum stays that of `start`, since second-order statistics
    give it better. So do delay and polarity, which cumulants do not see. Gaussian data return `start`.
    """
    period = 1 / band_of(start).centre
    stride = max(int(period / start.step / _FEWEST_SAMPLES_A_PERIOD), 1)
    count = -(-traces.shape[1] // stride)
    kept = spread_indices(len(traces), max(_MOST_SAMPLES // count, 1))
    spectra = np.fft.rfft(traces[kept].astype(float), 2 * count * stride)
    coarse_traces = np.fft.irfft(spectra[:, : count + 1])[:, :count] * (traces[kept, ::stride] != 0)
    coarse = resampled(start, start.step * stride)
    reach = int(np.clip(round(_LAG_REACH_IN_PERIODS * period / coarse.step), 3, _MOST_LAGS))
    lags = _distinct_lags(reach)
    _, a, b, c = lags
    window = np.prod([_parzen(lag, 2 * reach) for lag in (a, b, c, b - a, c - b, c - a)], axis=0)
    lags, window = lags[:, window > _LEAST_WEIGHT], window[window > _LEAST_WEIGHT]
    target = _cumulant(coarse_traces, lags)
    if not target[0] > 0:
        return start
    repeats = np.prod([np.sum(lags[: row + 1] == lags[row], axis=0) for row in range(4)], axis=0)
    matched = replace(coarse, values=_match(coarse.values, target, lags, window / np.sqrt(repeats)))
    return _with_phase_of(start, resampled(matched, start.step))


def _with_phase_of(start: Wavelet, matched: Wavelet) -> Wavelet:
    frequencies, spectrum = transform(start)
    found = np.interp(frequencies, *transform(matched))
    # Where the match has no energy its phase means nothing, and the starting phase takes over.
    phase = np.angle(found + 0.05 * np.abs(found).max() * np.exp(1j * np.angle(spectrum)))
    return tapered(
        from_spectrum(np.abs(spectrum) * np.exp(1j * phase), start.step, start.half_length, start.name)
    )
