"""Relative geological time: which samples along the line belong to the same bed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np
from scipy.ndimage import minimum_filter1d

from ..data import Axis, Fault, Floats, Section, TimedWell
from ..signals.interpolation import nearest_ascending, sample_rows, spread_indices
from ..signals.spectra import dominant_period
from .dip import Dip, balanced_traces
from .faults import Throw, fault_offsets, measure_throws

_LEAST_AGEING = 0.1
"""Age grows at least this fast with time, so that each bed has one time on a trace."""
_SEEN_THROW = 0.15
"""Periods. A found fault is drawn as far as its throw is at least this."""
_MUTE_EDGE = 4
"""Positions beside a mute or a dead trace in which a break is no sign of a fault: the dip's own reach."""
_CORNER_PERIODS = 4.0
"""Between the corners of a found fault, which become the handles of an accepted one."""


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
    parallel to those at its ends. `faults` are those that it allows for, picked or found.
    """

    age: Floats
    axis: Axis
    surroundings: Surroundings | None = None
    faults: tuple[Fault, ...] = ()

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


def seismic_structure(
    section: Section, dip: Dip, picked: Sequence[Fault] = (), deleted: Sequence[Fault] = ()
) -> Structure:
    """Follow the dip outwards from the middle of the line, then restore the throw of faults.

    These are the `picked` ones, and those found in the seismic that do not follow a `deleted` one.
    """
    age, period, axis = _follow(dip.slope), dominant_period(section), section.axis
    traces, samples = balanced_traces(section, period), np.arange(axis.count)
    levels = np.arange(np.floor(age.min()), age.max() + 1)
    places = np.array([np.interp(levels, row, samples, left=-1, right=-1) for row in age])
    flattened = np.where(places >= 0, sample_rows(traces, places), 0)
    measured = minimum_filter1d(flattened != 0, 2 * _MUTE_EDGE + 1, axis=0)
    continuity = np.where(measured, sample_rows(dip.continuity, places), 1)
    drawn, unwanted = ([_levels_along(each, age, axis, levels) for each in own] for own in (picked, deleted))
    throws = measure_throws(flattened, continuity, period, drawn, unwanted)
    age = ascending(age - sample_rows(fault_offsets(throws, continuity, period), age - levels[0]))
    age -= np.median(age[len(age) // 2] - samples)
    found = filter(None, (_found_fault(each, places, axis, period) for each in throws))
    named = (
        replace(fault, name=f"Found fault {number}")
        for number, fault in enumerate(sorted(found, key=lambda fault: fault.positions.mean()), 1)
    )
    return Structure(axis.start + axis.step * age, axis, faults=(*picked, *named))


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


def _levels_along(fault: Fault, age: Floats, axis: Axis, levels: Floats) -> Floats:
    """Its position at each level of age; NaN beyond its tips."""
    positions = fault.position_at(axis.values)
    samples = np.flatnonzero((positions >= 0) & (positions <= len(age) - 1))
    if not samples.size:
        return np.full(levels.size, np.nan)
    ages = ascending(age[positions[samples].astype(int), samples][None])[0]
    return np.interp(levels, ages, positions[samples], left=np.nan, right=np.nan)


def _found_fault(throw: Throw, places: Floats, axis: Axis, period: float) -> Fault | None:
    """From the first to the last level at which its throw can be seen."""
    samples = places[throw.path.astype(int), np.arange(throw.path.size)]
    seen = np.flatnonzero((samples >= 0) & (np.abs(throw.throw) >= _SEEN_THROW * period))
    if throw.picked.any() or seen.size < period:
        return None
    corners = seen[spread_indices(seen.size, math.ceil(seen.size / (_CORNER_PERIODS * period)) + 1)]
    times = axis.start + axis.step * ascending(samples[corners][None])[0]
    return Fault("", throw.path[corners], times, found=True)
