"""Carrying a horizon from each line of a survey to the next."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..data import Fault, Floats, Geometry, Horizon, Section
from ..faults.sticks import NamedFault
from ..horizons.edits import confidence_of
from ..horizons.snapping import Event, nearest_event
from ..horizons.tracking import TrackingLimits, loose_ends, track
from ..progress import checkpoint
from ..signals.interpolation import sample_rows
from ..signals.spectra import dominant_period
from .faults import FaultSurface, faults_on
from .grid import Direction, Grid

# In dominant periods. The search stays inside half a period, so it cannot reach the next cycle.
_HALF_WINDOW, _SEARCH, _SNAP_REACH = 1.25, 0.3, 0.15
_LAG_STEP = 0.25


def carry_over(
    before: Section,
    picks: Floats,
    section: Section,
    horizon: Horizon,
    event: Event,
    limits: TrackingLimits,
    faults: Sequence[Fault] = (),
) -> Horizon:
    """`horizon` on `section`, with its gaps tracked from `picks` (s) on the neighbouring line `before`.

    Each trace is matched with its neighbour across the lines. From there, tracking goes on along the line.
    """
    axis, period = section.axis, dominant_period(section)
    _, known, rows = np.intersect1d(before.geometry.numbers, section.geometry.numbers, return_indices=True)
    open_ = np.isfinite(picks[known]) & np.isnan(horizon.times[rows])
    known, rows = known[open_], rows[open_]
    places = (picks[known, None] - axis.start) / axis.step
    half = math.ceil(_HALF_WINDOW * period)
    window, taper = np.arange(-half, half + 1), np.hanning(2 * half + 3)[1:-1] ** 0.25
    pilot = taper * sample_rows((before.values * before.live)[known], places + window)
    traces, reach = (section.values * section.live)[rows], round(_SEARCH * period / _LAG_STEP) + 1
    lags = _LAG_STEP * np.arange(-reach, reach + 1)
    trials = np.array([taper * sample_rows(traces, places + lag + window) for lag in lags])
    sizes, size = np.linalg.norm(trials, axis=2), np.linalg.norm(pilot, axis=1)
    likeness = np.sum(trials * pilot, axis=2) / np.maximum(sizes * size, 1e-30)
    times, confidence = horizon.times.copy(), confidence_of(horizon)
    for index, (row, best) in enumerate(zip(rows.tolist(), likeness.argmax(axis=0).tolist(), strict=True)):
        alike = likeness[best, index] >= limits.similarity and 0 < best < len(lags) - 1
        if alike and sizes[best, index] > limits.amplitude * size[index]:
            place = nearest_event(section, row, places[index, 0] + lags[best], event, _SNAP_REACH * period)
            if math.isfinite(place):
                times[row], confidence[row] = axis.start + axis.step * place, min(likeness[best, index], 1)
    carried = replace(horizon, times=times, confidence=confidence)
    fresh = [seed for seed in loose_ends(carried) if np.isnan(horizon.times[seed[0]])]
    onward = track(section, carried, fresh, event, limits, faults) if fresh else carried
    gaps = np.isnan(times)
    return replace(
        horizon,
        times=np.where(gaps, onward.times, times),
        confidence=np.where(gaps, confidence_of(onward), confidence),
    )


def track_lines(
    grid: Grid,
    surface: Horizon,
    direction: Direction,
    numbers: Sequence[int],
    stack_of: Callable[[Geometry], Section],
    event: Event,
    limits: TrackingLimits,
    faults: Sequence[NamedFault] = (),
) -> Horizon:
    """Carry a horizon of the whole grid from each of these lines to the next. Its picks are kept.

    Nothing is carried through a fault. A line is read only if there is something to carry to it or from it.
    """
    times, confidence = surface.times.reshape(grid.shape).copy(), confidence_of(surface).reshape(grid.shape)
    section: Section | None = None
    surfaces = list(filter(None, (FaultSurface.through(fault, grid) for fault in faults)))
    for index in range(1, len(numbers)):
        checkpoint(index / len(numbers))
        last, cells = (grid.cells_of(direction, number) for number in numbers[index - 1 : index + 1])
        if np.isnan(times[last]).all() or np.isfinite(times[cells]).all():
            section = None
            continue
        before = section or stack_of(grid.geometry(last, direction))
        section = stack_of(grid.geometry(cells, direction))
        here = replace(surface, times=times[cells], confidence=confidence[cells])
        picks, way = times[last], int(direction is Direction.CROSSLINE)
        behind, onward = np.array(last, float), np.array(last, float)
        onward[way] = cells[way][0]
        for each in surfaces:
            sides = [each.side(rows, columns, picks) for rows, columns in (behind, onward)]
            picks[sides[0] * sides[1] <= 0] = np.nan
        found = carry_over(
            before, picks, section, here, event, limits, faults_on(section.geometry, faults, grid)
        )
        times[cells], confidence[cells] = found.times, confidence_of(found)
    return replace(surface, times=times.ravel(), confidence=confidence.ravel())
