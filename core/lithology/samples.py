"""The samples of all wells in one table, as logged or at the seismic's sampling."""

from dataclasses import dataclass

import numpy as np

from ..data import Axis, Floats, Geometry, Integers, Section, TimedWell
from ..physics.reflection import Medium
from ..physics.upscaling import resample_log, upscale
from .labels import UNLABELLED, FaciesLogs, curve_values


@dataclass(frozen=True, eq=False)
class LogSamples:
    """One entry a sample, well after well and downwards. `well` indexes `wells`, `facies` indexes `names`.

    `step` is the time between samples, or None if they are as logged.
    """

    wells: tuple[TimedWell, ...]
    names: tuple[str, ...]
    well: Integers
    measured_depth: Floats
    time: Floats
    rock: Medium
    facies: Integers
    step: float | None = None

    def curve(self, name: str) -> Floats:
        """A log curve at these samples; NaN in its gaps and in wells that lack it."""
        values = np.full(len(self.time), np.nan)
        for index, well in enumerate(self.wells):
            own, log = self.well == index, curve_values(well, name)
            known, time = np.isfinite(log), self.time[own]
            if not own.any() or known.sum() < 2:
                continue
            nearest = np.minimum(np.searchsorted(well.pp_time, time), len(log) - 1)
            if self.step is None:
                values[own] = log[nearest]
            else:
                smooth = resample_log(well.pp_time[known], log[known], Axis(time[0], self.step, len(time)))
                values[own] = np.where(known[nearest], smooth, np.nan)
        return values

    def read(self, section: Section, line: Geometry) -> Floats:
        """A section of `line` at these samples; NaN where it is masked or does not reach them."""
        values, axis = np.full(len(self.time), np.nan), section.axis
        for index, well in enumerate(self.wells):
            row = None if well.position is None else section.geometry.index_of(line.numbers[well.position])
            if row is not None:
                own, trace = self.well == index, section.take(slice(row, row + 1))
                places = np.round((self.time[own] - axis.start) / axis.step, 6)
                live = np.where(trace.live, trace.values, np.nan)[0]
                values[own] = np.interp(places, np.arange(axis.count), live, np.nan, np.nan)
        return values


def log_samples(
    labels: FaciesLogs, window: tuple[float, float] | None = None, sampling: Axis | None = None
) -> LogSamples:
    """Wells on the line are cut to `window`. With `sampling`, logs are low-passed onto its continuation."""
    tables = [np.empty((7, 0))]
    for index, (well, codes) in enumerate(zip(labels.wells, labels.codes, strict=True)):
        if sampling is None:
            table = [well.pp_time, well.measured_depth, codes, well.p_velocity, well.s_velocity, well.density]
        else:
            table = _upscaled(well, codes, len(labels.names), sampling)
        first, last = window if window and well.position is not None else (-np.inf, np.inf)
        inside = (table[0] >= first - 1e-9) & (table[0] <= last + 1e-9)
        tables.append(np.array([np.full(len(inside), index), *table])[:, inside])
    owner, time, depth, facies, *rock = np.hstack(tables)
    step = None if sampling is None else sampling.step
    return LogSamples(
        labels.wells, labels.names, owner.astype(int), depth, time, Medium(*rock), facies.astype(int), step
    )


def _upscaled(well: TimedWell, codes: Integers, count: int, sampling: Axis) -> list[Floats]:
    """Each sample takes the facies that fills most of it."""
    cells = (well.pp_time - sampling.start) / sampling.step
    first, last = int(np.ceil(cells[0])), int(np.floor(cells[-1]))
    if last < first:
        return [np.empty(0)] * 6
    axis = Axis(sampling.start + first * sampling.step, sampling.step, last - first + 1)
    logs, votes = upscale(well, axis), np.zeros((axis.count, count + 1))
    np.add.at(votes, (np.clip(np.rint(cells).astype(int) - first, 0, axis.count - 1), codes - UNLABELLED), 1)
    nearest = codes[np.minimum(np.searchsorted(well.pp_time, axis.values), len(codes) - 1)]
    facies = np.where(votes.any(axis=1), votes.argmax(axis=1) + UNLABELLED, nearest)
    depth = np.interp(axis.values, well.pp_time, well.measured_depth)
    return [axis.values, depth, facies, logs.p_velocity, logs.s_velocity, logs.density]
