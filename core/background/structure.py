"""Relative geological time: which samples along the line belong to the same bed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.ndimage import gaussian_filter1d, median_filter

from ..data import Axis, Floats, Horizon, Section, TimedWell
from ..data.units import MILLISECOND
from ..signals.interpolation import nearest_ascending, sample_rows
from ..signals.spectra import dominant_period
from .dip import Dip, balanced_traces
from .faults import fault_offsets

_LEAST_AGEING = 0.1
"""Age grows at least this fast with time, so that each bed has one time on a trace."""
_LEAST_SMOOTHING, _MOST_SMOOTHING = 1.0, 6.0
"""Picks are smoothed over this many positions: one more for each millisecond that they jitter."""


class Surroundings(Protocol):
    """What a line of a 3D survey knows of the wells around it. `holds_wells` marks the calibration line."""

    @property
    def holds_wells(self) -> bool: ...

    def ages_at(self, well: TimedWell) -> Floats:
        """Along the hole, on the line's axis."""
        ...

    def distances_along(self, well: TimedWell, times: Floats) -> Floats:
        """(position, time): to where the hole lies at each time, in trace spacings."""
        ...


@dataclass(frozen=True, eq=False)
class Structure:
    """`age` is (position, sample): constant along a bed, and strictly ascending down each trace.

    It is in seconds, close to the bed's time at the middle of the line. Beyond the axis, beds run
    parallel to those at its ends.
    """

    age: Floats
    axis: Axis
    surroundings: Surroundings | None = None

    def age_at(self, times: Floats) -> Floats:
        """The age at (position, any) times."""
        places = (times - self.axis.start) / self.axis.step
        return times + sample_rows(self.age - self.axis.values, places)

    def times_at(self, position: int, ages: Floats) -> Floats:
        """Where beds of these ages lie at one position: `times_at(well, age)` maps the line to a well."""
        return ages + np.interp(ages, self.age[position], self.axis.values - self.age[position])

    def times_at_well(self, well: TimedWell, ages: Floats) -> Floats:
        """The same along a well, which in a 3D survey need not be on the line."""
        met = well.read(self.age, self.axis) if self.surroundings is None else self.surroundings.ages_at(well)
        if well.source.trajectory is not None:
            # A hole that crosses a fault, or climbs through the beds, can meet one bed twice.
            met = self.axis.step * ascending(met[None] / self.axis.step)[0]
        return Structure(met[None], self.axis).times_at(0, ages)

    def distances_to(self, well: TimedWell) -> Floats:
        """From each position to the middle of the logs, in trace spacings."""
        if self.surroundings is None:
            return np.abs(np.arange(len(self.age)) - float(well.position or 0))
        middle = np.interp(
            well.measured_depth[[0, -1]].mean(keepdims=True), well.measured_depth, well.pp_time
        )
        return self.surroundings.distances_along(well, middle)[:, 0]


def seismic_structure(section: Section, dip: Dip) -> Structure:
    """Follow the dip outwards from the middle of the line, then restore the throw of faults."""
    age, period = _follow(dip.slope), dominant_period(section)
    traces, samples = balanced_traces(section, period), np.arange(section.axis.count)
    levels = np.arange(np.floor(age.min()), age.max() + 1)
    places = np.array([np.interp(levels, row, samples, left=-1, right=-1) for row in age])
    flattened = np.where(places >= 0, sample_rows(traces, places), 0)
    continuity = np.where(flattened != 0, sample_rows(dip.continuity, places), 1)
    age = ascending(age - sample_rows(fault_offsets(flattened, continuity, period), age - levels[0]))
    age -= np.median(age[len(age) // 2] - samples)
    return Structure(section.axis.start + section.axis.step * age, section.axis)


def _follow(slope: Floats) -> Floats:
    """Age in samples."""
    samples, middle = np.arange(slope.shape[1]), len(slope) // 2
    lead = np.zeros(slope.shape)
    for position in range(middle, len(slope) - 1):
        step = slope[position]
        lead[position + 1] = np.interp(samples, samples + step, lead[position] - step)
    for position in range(middle - 1, -1, -1):
        step = slope[position]
        lead[position] = np.interp(samples + step, samples, lead[position + 1]) + step
    return ascending(samples + lead)


def ascending(age: Floats) -> Floats:
    """Ages in samples, made to grow down each row."""
    least = _LEAST_AGEING * np.arange(age.shape[1])
    return least + nearest_ascending(age - least)


def guided_by(structure: Structure, horizons: Sequence[Horizon]) -> Structure:
    """Bend a structure so that each horizon of its domain has one age.

    The correction is linear between horizons and constant beyond them, so the seismic still shapes the
    beds in between. It is smoothed along the line against rough picks and continued through gaps. Where
    horizons cross, the one with more picks wins.
    """
    axis = structure.axis
    usable = [item for item in horizons if item.domain is axis.domain and np.isfinite(item.times).sum() > 1]
    fixed: list[float] = []
    for horizon in sorted(usable, key=lambda item: -np.isfinite(item.times).sum()):
        ages = _ages_along(structure, horizon.times)
        target = float(np.median(ages[np.isfinite(horizon.times)]))
        above = max((age for age in fixed if age <= target), default=-np.inf)
        below = min((age for age in fixed if age > target), default=np.inf)
        if min(target - above, below - target) >= axis.step:
            structure = Structure(pinned(structure.age, ages, target, above, below), axis)
            fixed.append(target)
    return structure


def _ages_along(structure: Structure, times: Floats) -> Floats:
    picked = np.flatnonzero(np.isfinite(times))
    ages = structure.age_at(np.nan_to_num(times)[:, None])[picked, 0]
    jitter = float(np.median(np.abs(np.diff(ages, 2)))) if picked.size > 2 else 0.0
    width = min(_LEAST_SMOOTHING + jitter / MILLISECOND, _MOST_SMOOTHING)
    ages = median_filter(ages, 2 * min(round(2 * width), picked.size // 8) + 1, mode="mirror")
    ages = np.interp(np.arange(len(times)), picked, ages)
    # No pick moves by more than the jitter, so a fault's step stays sharp.
    return np.clip(gaussian_filter1d(ages, width, mode="nearest"), ages - jitter, ages + jitter)


def pinned(age: Floats, ages: Floats, target: float, above: float, below: float) -> Floats:
    """Move `ages`, one a position, to `target`, while the ages `above` and `below` stay."""
    highest = above + _LEAST_AGEING * (target - above) if np.isfinite(above) else above
    lowest = below - _LEAST_AGEING * (below - target) if np.isfinite(below) else below
    ages = np.clip(ages, highest, lowest)[:, None]
    distance = np.where(age < ages, (ages - age) / (ages - above), (age - ages) / (below - ages))
    return age + (target - ages) * np.maximum(1 - distance, 0)
