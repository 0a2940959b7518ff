"""The samples of all wells in one table, as logged or at the seismic's sampling."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..data import Axis, Flags, Floats, Geometry, Integers, Role, Section, TimedWell
from ..data.units import MILLISECOND
from ..physics.reflection import Medium
from ..physics.upscaling import resample_log, upscale
from .labels import UNLABELLED, FaciesLogs, curve_values

GAP_IN_SAMPLES = 2
_GAP_IN_DEPTH = 1.0
_NOTED_SHARE = 0.2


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

    @property
    def depth(self) -> Floats:
        """Vertical, below the datum."""
        values = np.zeros(len(self.time))
        for index, well in enumerate(self.wells):
            values[self.well == index] = np.interp(self.time[self.well == index], well.pp_time, well.depth)
        return values

    @property
    def gap(self) -> int:
        """How many samples on either side of one are too like it to test it blind."""
        if self.step is not None or len(self.time) < 2:
            return GAP_IN_SAMPLES
        return int(np.ceil(_GAP_IN_DEPTH / np.median(np.abs(np.diff(self.measured_depth)))))

    @property
    def weights(self) -> Floats:
        """From 0 to 1, by the trust in all three logs and in the tie."""
        return self._of_wells(TimedWell.rock_weight_on)

    def measured(self, role: Role) -> Flags:
        return self._of_wells(lambda well, axis: well.measured_on(axis, role)) > 0.5

    def estimate_note(self, role: Role = Role.VS, among: Flags | None = None) -> str:
        """A sentence that names the wells whose curve is mostly estimated at these samples, or none."""
        among = np.ones(len(self.time), bool) if among is None else among
        wells, count = self.well[among], len(self.wells)
        shares = np.bincount(wells, ~self.measured(role)[among], count) / np.maximum(
            np.bincount(wells, minlength=count), 1
        )
        places = [
            well.name if share > 0.995 else f"{share:.0%} of {well.name}"
            for well, share in zip(self.wells, shares, strict=True)
            if share > _NOTED_SHARE
        ]
        curve = {Role.VS: "Vs", Role.VP: "Vp"}.get(role, "Density")
        return f"{curve} is estimated, not logged, in {', '.join(places)}." if places else ""

    def _of_wells(self, on_axis: Callable[[TimedWell, Axis], Floats | Flags]) -> Floats:
        values = np.zeros(len(self.time))
        for index, well in enumerate(self.wells):
            axis = Axis(float(well.pp_time[0]), MILLISECOND, int(np.ptp(well.pp_time) / MILLISECOND) + 1)
            values[self.well == index] = np.interp(
                self.time[self.well == index], axis.values, on_axis(well, axis)
            )
        return values

    def read(self, section: Section, line: Geometry) -> Floats:
        """A section of `line` at these samples; NaN where it is masked or does not reach them."""
        values, axis = np.full(len(self.time), np.nan), section.axis
        for index, well in enumerate(self.wells):
            if well.position is not None:
                own = self.well == index
                places = np.round((self.time[own] - axis.start) / axis.step, 6)
                values[own] = np.interp(
                    places, np.arange(axis.count), well.trace_of(section, line), np.nan, np.nan
                )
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
