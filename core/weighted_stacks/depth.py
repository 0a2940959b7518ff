"""PP time to depth along vertical rays, true to the wells' tied times."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..data import Axis, Domain, ElasticModel, Floats, Horizon, Section, TimedWell, VelocityModel
from ..horizons.flattening import Flattening, read_between
from ..registration.warp import continued
from ..signals.interpolation import integrated, sample_rows

_STEPS = (0.1, 0.25, 0.5, 1.0, 2.0, 2.5, 5.0, 10.0)
_LEAST_SHARE_OF_STEP = 0.1


@dataclass(frozen=True, eq=False)
class DepthMap:
    """`depth` is (position, sample): metres below the seismic datum of each PP time of `axis`, ascending."""

    depth: Floats
    axis: Axis

    @classmethod
    def through(
        cls, model: ElasticModel, overburden: VelocityModel, wells: Sequence[TimedWell]
    ) -> "DepthMap":
        """z = z₀ + ½∫Vp dT, with z₀ from the flat overburden.

        The misfit at the wells is added, linearly between them and level beyond.
        """
        times, positions = model.axis.values, np.arange(len(model.geometry))
        top = continued(times[:1], overburden.vertical_time(Domain.PP_TIME), overburden.depth)
        depth = top + integrated(model.p_velocity / 2, times)
        misfits: dict[int, list[Floats]] = {}
        for well in wells:
            logged = (times >= well.pp_time[0]) & (times <= well.pp_time[-1])
            if well.position is not None and logged.any():
                misfit = np.interp(times, well.pp_time, well.depth) - well.read(depth, model.axis)
                misfits.setdefault(well.position, []).append(np.interp(times, times[logged], misfit[logged]))
        least = _LEAST_SHARE_OF_STEP * np.diff(depth).min() * np.arange(len(times))
        for share, at in zip(np.eye(len(misfits)), sorted(misfits), strict=True):
            depth += np.interp(positions, sorted(misfits), share)[:, None] * np.mean(misfits[at], axis=0)
        return cls(np.maximum.accumulate(depth - least, axis=1) + least, model.axis)

    def section(self, section: Section) -> Section:
        """A section on part of the axis, at a round step that keeps its detail. Beyond it is masked."""
        section.axis.require(Domain.PP_TIME)
        depth = self.depth[:, self.axis.between(section.axis.start, section.axis.end)]
        finest = float(np.percentile(np.diff(depth), 5))
        step = max((step for step in _STEPS if step <= finest), default=_STEPS[0])
        first, last = np.floor(depth.min() / step), np.ceil(depth.max() / step)
        axis = Axis(float(first * step), step, int(last - first) + 1, Domain.DEPTH)
        samples = np.arange(section.axis.count)
        places = np.array([np.interp(axis.values, row, samples, left=-1, right=-1) for row in depth])
        weight = (sample_rows(section.live.astype(np.float32), np.rint(places)) * (places >= 0)).astype("f4")
        values = (read_between(section, places) * weight).astype(np.float32)
        return replace(section, values=values, axis=axis, weight=weight)

    def horizon(self, horizon: Horizon) -> Horizon:
        """A PP horizon with depths for its times; none where it leaves the axis."""
        pairs = zip(horizon.times, self.depth, strict=True)
        depths = [np.interp(time, self.axis.values, row, left=np.nan, right=np.nan) for time, row in pairs]
        return replace(horizon, domain=Domain.DEPTH, times=np.array(depths))

    def flattening(self, in_time: Flattening) -> Flattening:
        """The same flattening in depth. Beyond the axis, the velocities at its ends are continued."""
        pairs = zip(in_time.datum + in_time.shifts, self.depth, strict=True)
        depths = np.array([continued(time, self.axis.values, row) for time, row in pairs])
        return Flattening.on(replace(in_time.horizon, domain=Domain.DEPTH, times=depths))
