"""A well that is ready to meet the seismic: complete elastic logs, each sample with its time."""

from dataclasses import dataclass

import numpy as np

from ..errors import Unavailable
from .arrays import Flags, Floats, Integers
from .axis import Axis, Domain, Mode
from .geometry import Geometry
from .section import Section
from .trust import Flaw, LogTrust
from .well import Role, Well

_TRUST_REACH = 0.012
"""Seconds, about half a wavelet's main lobe: a flaw in the logs spoils the synthetic this far from it."""


@dataclass(frozen=True, eq=False)
class VelocityModel:
    """Flat layers from the seismic datum down, for ray tracing.

    `depth` has one more entry than the velocities: the layers' boundaries, from 0.
    """

    depth: Floats
    p_velocity: Floats
    s_velocity: Floats

    def vertical_time(self, domain: Domain) -> Floats:
        """The time of each boundary at zero offset."""
        if domain is Domain.DEPTH:
            return self.depth
        upward = self.p_velocity if domain is Domain.PP_TIME else self.s_velocity
        return np.concatenate([[0.0], np.cumsum(np.diff(self.depth) * (1 / self.p_velocity + 1 / upward))])

    def depth_at(self, time: float, domain: Domain) -> float | None:
        """None outside the model."""
        times = self.vertical_time(domain)
        return float(np.interp(time, times, self.depth)) if times[0] <= time <= times[-1] else None


@dataclass(frozen=True, eq=False)
class TimedWell:
    """All arrays share the log sampling, span the logged interval and are finite; times ascend strictly.

    `depth` is vertical, below the seismic datum. `estimated` holds the roles whose curve is mostly
    estimated. `overburden` reaches from the datum to the base of the logs. `ps_time` is None until the
    well has been placed in PS time. `position` is where the well is tied, which may differ from where
    `source` puts it; a deviated well passes through it. `trust` is None for logs that are sound throughout.
    `tie_quality`, from 0 to 1, is how well the seismic ties at each sample; None before a tie.
    """

    source: Well
    position: int | None
    measured_depth: Floats
    depth: Floats
    pp_time: Floats
    p_velocity: Floats
    s_velocity: Floats
    density: Floats
    overburden: VelocityModel
    estimated: frozenset[Role] = frozenset()
    ps_time: Floats | None = None
    trust: LogTrust | None = None
    tie_quality: Floats | None = None

    @property
    def name(self) -> str:
        return self.source.name

    @property
    def subsea_depth(self) -> Floats:
        """TVDSS: negative above sea level."""
        return self.depth - self.source.seismic_datum

    def along(self, domain: Domain) -> Floats:
        """Each log sample's place in a domain."""
        if domain is Domain.PS_TIME:
            if self.ps_time is None:
                raise Unavailable(f"Well {self.name} has no PS time: it needs PS seismic to be tied to.")
            return self.ps_time
        return self.pp_time if domain is Domain.PP_TIME else self.depth

    def stations_at(self, places: Floats, domain: Domain) -> Integers:
        """The trajectory's station at each time or depth. Beyond the logs the hole is taken as vertical."""
        if self.source.trajectory is None:
            return np.zeros(np.shape(places), int)
        known, depths = self.source.trajectory.measured_depth, self.measured_depth
        wanted = np.interp(places, self.along(domain), depths)
        return np.rint(np.interp(wanted, known, np.arange(len(known)))).astype(int)

    def positions_at(self, places: Floats, domain: Domain) -> Integers:
        """The position of the line at which the hole lies at each time or depth.

        A well that was moved by hand can reach beyond the line's ends.
        """
        traces = np.zeros(1, int) if self.source.trajectory is None else self.source.trajectory.traces
        return (self.position or 0) + traces[self.stations_at(places, domain)]

    def positions_on(self, axis: Axis, count: int, aside: int = 0) -> Integers:
        """For each sample of an axis, on a line of `count` positions; `aside` positions from the hole."""
        return np.clip(self.positions_at(axis.values, axis.domain) + aside, 0, count - 1)

    def read(self, values: np.ndarray, axis: Axis, aside: int = 0) -> np.ndarray:
        """The trace along the hole, (..., sample), from values of the whole line, (..., position, sample)."""
        return values[..., self.positions_on(axis, values.shape[-2], aside), np.arange(axis.count)]

    def trace_of(self, section: Section, line: Geometry) -> Floats:
        """The same from a section of some positions of `line`; NaN where it is masked or absent."""
        numbers, samples = (
            line.numbers[self.positions_on(section.axis, len(line))],
            np.arange(section.axis.count),
        )
        present = section.geometry.numbers[:, None] == numbers
        rows = present.argmax(axis=0)
        return np.where(
            present.any(axis=0) & section.live[rows, samples], section.values[rows, samples], np.nan
        )

    def positions_near(self, axis: Axis, count: int, reach: int = 0) -> range:
        """Those that the hole crosses within an axis and at `position`, and `reach` more on either side."""
        crossed = np.append(self.positions_on(axis, count), self.position or 0)
        return range(max(crossed.min() - reach, 0), min(crossed.max() + reach + 1, count))

    def measured(self, role: Role) -> Flags:
        """The log samples at which a curve is a reading, and neither an estimate nor a bridge."""
        if self.trust is None:
            return np.full(len(self.depth), role not in self.estimated)
        return ~self.trust.where(Flaw.ESTIMATED | Flaw.BRIDGED, role)

    def measured_on(self, axis: Axis, role: Role) -> Flags:
        """The samples of an axis around which a curve is mostly measured."""
        return self.mean_on(axis, self.measured(role)) > 0.5

    def trust_on(self, axis: Axis) -> Floats:
        """From 0 to 1: how far the synthetic in the axis's mode can be believed. 0 beyond the logs."""
        mode = Mode.PS if axis.domain is Domain.PS_TIME else Mode.PP
        return self.mean_on(axis, 1.0 if self.trust is None else self.trust.in_synthetic(mode))

    def weight_on(self, axis: Axis) -> Floats:
        """What each sample counts for when seismic and logs are compared: trust times tie quality."""
        return self.trust_on(axis) * self.mean_on(axis, 1.0 if self.tie_quality is None else self.tie_quality)

    def rock_weight_on(self, axis: Axis) -> Floats:
        """What each sample counts for in statistics of the rock, which need all three curves to be sound."""
        trust = 1.0 if self.trust is None else self.trust.values.prod(axis=0)
        return self.mean_on(axis, trust if self.tie_quality is None else trust * self.tie_quality)

    def mean_on(self, axis: Axis, values: Floats | Flags | float) -> Floats:
        """The running mean of a value for each log sample, on a time axis. 0 beyond the logs."""
        places, times = self.along(axis.domain), axis.values
        total = np.append(0.0, np.cumsum(np.broadcast_to(values, places.shape)[1:] * np.diff(places)))
        first, last = (np.clip(times + side * _TRUST_REACH, places[0], places[-1]) for side in (-1, 1))
        sums = np.interp(last, places, total) - np.interp(first, places, total)
        return sums / np.maximum(last - first, 1e-9) * ((times >= places[0]) & (times <= places[-1]))

    def tops_in(self, domain: Domain) -> list[tuple[str, float]]:
        """The name and place of each top within the logs."""
        first, last = self.measured_depth[[0, -1]]
        tops = (top for top in self.source.tops if first <= top.measured_depth <= last)
        places = self.along(domain)
        return [(top.name, float(np.interp(top.measured_depth, self.measured_depth, places))) for top in tops]


@dataclass(frozen=True, eq=False)
class UpscaledLogs:
    """Elastic logs on a seismic axis. Outside `logged`, the values continue the ends of the logs."""

    axis: Axis
    p_velocity: Floats
    s_velocity: Floats
    density: Floats
    logged: Flags
