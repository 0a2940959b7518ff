"""A well that is ready to meet the seismic: complete elastic logs, each sample with its time."""

from dataclasses import dataclass

import numpy as np

from ..errors import Unavailable
from .arrays import Flags, Floats
from .axis import Axis, Domain
from .well import Role, Well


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
    `source` puts it.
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

    @property
    def name(self) -> str:
        return self.source.name

    def along(self, domain: Domain) -> Floats:
        """Each log sample's place in a domain."""
        if domain is Domain.PS_TIME:
            if self.ps_time is None:
                raise Unavailable(f"Well {self.name} has no PS time: it needs PS seismic to be tied to.")
            return self.ps_time
        return self.pp_time if domain is Domain.PP_TIME else self.depth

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
