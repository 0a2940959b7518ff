"""Steps that need no transform: mutes, the band-pass, super gathers and trim statics."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import fft
from scipy.ndimage import gaussian_filter1d, map_coordinates

from ..data import Flags, Floats, Gather
from ..signals.filters import filtered_traces
from .flat_events import amplitude_basis, without_flat_events
from .picks import Picks, along_time

_TRIM_LENGTH = 0.06
"""Seconds: the spread of the window in which a trace is matched to its pilot."""
_TRIM_PASSES = 2
_TRIM_LAGS = 9


def masked(gather: Gather, live: Flags) -> Gather:
    live = gather.live & live
    return replace(gather, values=gather.values * live, live=live)


def read_at(gather: Gather, times: Floats) -> Gather:
    """Each trace at its own row of `times`, by cubic splines. NaN and times outside the record are muted."""
    places = np.nan_to_num((times - gather.axis.start) / gather.axis.step, nan=-9.0)
    values = [
        map_coordinates(trace, [row], output=np.float32, mode="nearest")
        for trace, row in zip(gather.values, places, strict=True)
    ]
    nearest = np.rint(np.clip(places, -1, gather.axis.count)).astype(int) + 1
    live = np.take_along_axis(np.pad(gather.live, ((0, 0), (1, 1))), nearest, axis=1)
    return replace(gather, values=np.reshape(values, live.shape) * live, live=live)


def muted(gather: Gather, inner: Picks, outer: Picks) -> Gather:
    """Keep what lies between two lines of (time, offset or angle). An empty line mutes nothing."""
    places, times = gather.coordinates[:, None], gather.axis.values
    nearest = along_time(inner, times) if inner else -np.inf
    farthest = along_time(outer, times) if outer else np.inf
    return masked(gather, (places >= nearest) & (places <= farthest))


def band_passed(gather: Gather, corners: Sequence[float]) -> Gather:
    """A zero-phase filter that rises and falls along half cosines between four corners (Hz)."""
    count = fft.next_fast_len(2 * gather.axis.count, real=True) or 0
    ramp = np.interp(fft.rfftfreq(count, gather.axis.step), corners, (0, 1, 1, 0))
    response = np.sin(np.pi / 2 * ramp).astype(np.float32) ** 2
    return replace(gather, values=filtered_traces(gather.values, response, count) * gather.live)


def super_gather(centre: Gather, neighbours: Sequence[Gather]) -> Gather:
    """Each trace averaged with the neighbours' traces that lie nearest to it in offset, within one spacing.

    The geometry and the mute stay the centre's. Beds are taken to be flat across the neighbours.
    """
    places = centre.coordinates
    reach = np.ptp(places) / max(len(places) - 1, 1)
    total, fold = centre.values.copy(), centre.live.astype(np.float32)
    for other in neighbours:
        if np.array_equal(other.coordinates, places):
            total, fold = total + other.values, fold + other.live
            continue
        distances = np.abs(other.coordinates[:, None] - places)
        near = distances.min(axis=1) <= reach
        targets = distances.argmin(axis=1)[near]
        np.add.at(total, targets, other.values[near])
        np.add.at(fold, targets, other.live[near])
    return replace(centre, values=total / np.maximum(fold, 1) * centre.live)


def _pilots(gather: Gather) -> Floats:
    """For each trace, what a straight line through the amplitudes of the other traces predicts."""
    basis = amplitude_basis(gather)[:2]
    leverage = np.sum(basis**2, axis=0)
    return gather.values - without_flat_events(gather.values, basis) / np.maximum(1 - leverage, 0.05)


def _best_lags(gather: Gather, pilots: Floats, largest: float) -> Floats:
    """The delay (s) of each sample behind its pilot, from the peak of their local correlation."""
    times = np.broadcast_to(gather.axis.values, gather.values.shape)
    lags = np.linspace(-largest, largest, max(_TRIM_LAGS, int(2 * largest / gather.axis.step) | 1))
    length = _TRIM_LENGTH / gather.axis.step
    scores = np.array(
        [gaussian_filter1d(read_at(gather, times + lag).values * pilots, length) for lag in lags]
    )
    best = np.clip(scores.argmax(axis=0), 1, len(lags) - 2)
    before, peak, after = (
        np.take_along_axis(scores, best[None] + step, 0)[0].astype(float) for step in (-1, 0, 1)
    )
    vertex = np.clip((after - before) / np.maximum(2 * (2 * peak - before - after), 1e-300), -1, 1)
    weight = np.maximum(peak, 0)
    weighted = gaussian_filter1d(weight * (lags[best] + vertex * (lags[1] - lags[0])), length)
    return weighted / (gaussian_filter1d(weight, length) + 1e-3 * weight.mean() + 1e-300)


def trim_statics(gather: Gather, largest: float) -> Gather:
    """Each trace shifted, smoothly in time and by at most `largest` seconds, to line up with the others.

    The pilot follows amplitude against offset, so a change of polarity is not taken for a shift.
    """
    trimmed = gather
    for _ in range(_TRIM_PASSES):
        shifted = read_at(gather, gather.axis.values + _best_lags(gather, _pilots(trimmed), largest))
        trimmed = replace(gather, values=np.where(shifted.live, shifted.values, gather.values) * gather.live)
    return trimmed
