"""Picking and editing by hand. Each tool returns a new horizon; positions are indices, times seconds."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..data import Fault, Floats, Horizon, Section
from ..data.fault import crossed
from ..signals.spectra import dominant_period
from .edits import confidence_of
from .snapping import Event, nearest_event

_SNAP_PERIODS = 0.75
_FILLED_CONFIDENCE = 0.5
_FAULT_STEP = 0.006
"""Seconds by which a step between neighbouring picks must exceed the usual one to count as a fault."""


def snap(section: Section, position: int, time: float, event: Event) -> float:
    """The time of the nearest such event within three quarters of a period, or NaN."""
    return float(_snapped(section, {position: time}, event).get(position, math.nan))


def pick(section: Section, horizon: Horizon, path: Sequence[tuple[int, float]], event: Event) -> Horizon:
    """Pick every position under a click or a drag, given as (position, time) points in the order drawn.

    Where the path passes a position twice, the later pass counts. Where no event is near, nothing changes.
    """
    section.axis.require(horizon.domain)
    drawn = dict(path[:1])
    for (first, start), (last, end) in pairwise(path):
        count = abs(last - first) + 1
        drawn.update(
            zip(
                np.linspace(first, last, count).round().astype(int).tolist(),
                np.linspace(start, end, count).tolist(),
                strict=True,
            )
        )
        drawn[last] = end
    times, confidence = horizon.times.copy(), confidence_of(horizon)
    for position, time in _snapped(section, drawn, event).items():
        times[position], confidence[position] = time, 1.0
    return replace(horizon, times=times, confidence=confidence)


def snap_picks(section: Section, horizon: Horizon, event: Event, positions: slice = slice(None)) -> Horizon:
    """Move existing picks to their nearest event. Those with none near stay."""
    section.axis.require(horizon.domain)
    times = horizon.times.copy()
    chosen = {position: float(times[position]) for position in range(times.size)[positions]}
    for position, time in _snapped(section, chosen, event).items():
        times[position] = time
    return replace(horizon, times=times)


def _snapped(section: Section, times: dict[int, float], event: Event) -> dict[int, float]:
    axis, reach = section.axis, _SNAP_PERIODS * dominant_period(section)
    places = {
        position: nearest_event(section, position, (time - axis.start) / axis.step, event, reach)
        for position, time in times.items()
        if 0 <= position < len(section.geometry)
    }
    return {position: axis.start + axis.step * at for position, at in places.items() if math.isfinite(at)}


def erase(horizon: Horizon, positions: slice) -> Horizon:
    times, confidence = horizon.times.copy(), confidence_of(horizon)
    times[positions], confidence[positions] = np.nan, 0.0
    return replace(horizon, times=times, confidence=confidence)


def interpolate(horizon: Horizon, positions: slice = slice(None), faults: Sequence[Fault] = ()) -> Horizon:
    """Fill the gaps between picks with straight lines, at half the confidence of their ends.

    A gap in which a fault lies stays open.
    """
    times, confidence = horizon.times.copy(), confidence_of(horizon)
    picked = np.flatnonzero(np.isfinite(times))
    if picked.size < 2:
        return horizon
    chosen = np.arange(times.size)[positions]
    gaps = chosen[np.isnan(times[chosen]) & (chosen > picked[0]) & (chosen < picked[-1])]
    gaps = gaps[~crossed(faults, picked.astype(float), times[picked])[np.searchsorted(picked, gaps) - 1]]
    times[gaps] = np.interp(gaps, picked, times[picked])
    confidence[gaps] = _FILLED_CONFIDENCE * np.interp(gaps, picked, confidence[picked])
    return replace(horizon, times=times, confidence=confidence)


def smooth(
    horizon: Horizon, half_width: int = 4, positions: slice = slice(None), faults: Sequence[Fault] = ()
) -> Horizon:
    """Fit a line to the picks within `half_width` positions of each. Dips, gaps and faults are kept."""
    times = horizon.times.copy()
    smoothed = times.copy()
    for run in _unbroken_runs(times, faults):
        smoothed[run] = _local_lines(times[run], half_width)
    times[positions] = smoothed[positions]
    return replace(horizon, times=times)


def _unbroken_runs(times: Floats, faults: Sequence[Fault]) -> list[slice]:
    steps = np.diff(times)
    known = steps[np.isfinite(steps)]
    if known.size == 0:
        return []
    large = np.abs(steps) > _FAULT_STEP + 3 * np.median(np.abs(known))
    # A step that the next one mostly takes back is a stray pick, which should be smoothed, and not a fault.
    stray = np.abs(steps[1:] + steps[:-1]) < np.maximum(np.abs(steps[1:]), np.abs(steps[:-1])) / 2
    broken = large & ~np.append(stray, False) & ~np.insert(stray, 0, False)
    broken |= crossed(faults, np.arange(times.size, dtype=float), times)
    ends = [0, *(np.flatnonzero(broken | np.isnan(steps)) + 1).tolist(), times.size]
    return [slice(first, stop) for first, stop in pairwise(ends) if stop - first > 2]


def _local_lines(times: Floats, half_width: int) -> Floats:
    if half_width < 1:
        return times
    away = np.arange(-half_width, half_width + 1)
    weight = half_width + 1.0 - np.abs(away)

    def moment(values: Floats, power: int) -> Floats:
        return np.correlate(np.pad(values, half_width), weight * away**power)

    total, first, second = (moment(np.ones(times.size), power) for power in range(3))
    return (second * moment(times, 0) - first * moment(times, 1)) / (total * second - first**2)
