"""PS time before any tie. Logs give its slope, and the rarely logged S velocity above them its level.

An event at PP time T and PS time ψ gives the average Vp/Vs above it as 2ψ/T − 1, for vertical rays.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from ..data import Domain, Floats, TimedWell, VelocityModel
from .matches import Matches
from .scan import RatioScan
from .warp import RATIO_RANGE, bounded, continued, logged_delay, ratio_of, stretch_of

_SAMPLES = 64
"""Across the window. This warp only places the window and steers the rays, so it can be coarse."""
_NEAR_POSITIONS = 5.0
"""A match this far from a well has a quarter of the weight. Wider averages more picks, and more statics."""
_NEAR_TIME = 0.1
"""Seconds. The same beyond the ends of the logs; also the least time between events that gives a Vp/Vs."""


class Evidence(Enum):
    """Where the S velocity above the target comes from."""

    GIVEN = "the given Vp/Vs"
    HORIZONS = "matched horizons"
    POINTS = "matching points"
    SCAN = "a Vp/Vs scan"


@dataclass(frozen=True, eq=False)
class Overburden:
    """One warp for the whole line, known at `pp_time` across the window, and the matches behind it."""

    evidence: Evidence
    matches: Matches
    pp_time: Floats
    ps_time: Floats
    scan: RatioScan | None = None

    @property
    def ratio(self) -> float:
        """The average Vp/Vs from the datum to the top of the window, or into it if that is the datum."""
        return self.ratio_above(float(self.pp_time[self.pp_time > 0][0]))

    @property
    def interval_ratio(self) -> float:
        """The average Vp/Vs within the window."""
        return float(ratio_of(np.ptp(self.ps_time) / np.ptp(self.pp_time)))

    @property
    def sure(self) -> bool:
        return self.scan is None or self.scan.sure

    def ratio_above(self, pp_time: float) -> float:
        """The average Vp/Vs from the datum to a PP time."""
        return float(ratio_of(continued(np.array(pp_time), self.pp_time, self.ps_time) / pp_time))


def single_match(pp_time: float, ps_time: float, position: int) -> Matches:
    return Matches(np.array([position]), np.array([pp_time]), np.array([ps_time]), np.zeros(1, int))


def fit_overburden(
    evidence: Evidence,
    matches: Matches,
    window: tuple[float, float],
    wells: Sequence[TimedWell],
    scan: RatioScan | None = None,
) -> Overburden:
    """The warp through each event's median match, with the Vp/Vs of the longest well in between."""
    times = np.linspace(*window, _SAMPLES)
    guide = max(wells, key=lambda well: np.ptp(well.pp_time), default=None)
    if guide is not None:
        known = guide.pp_time, logged_delay(guide)
    else:
        slope = _mean_stretch(matches) if scan is None else stretch_of(scan.interval_ratio)
        known = times, slope * times
    events, levels = matches.event_medians(matches.ps_time - continued(matches.pp_time, *known))
    ps_time = continued(times, *known) + np.interp(times, events, levels)
    return Overburden(
        evidence, matches, times, bounded(ps_time[None], times[1] - times[0], RATIO_RANGE)[0], scan
    )


def _mean_stretch(matches: Matches) -> float:
    """Between the first event and the last, or from the datum if they are too close to tell."""
    pp, ps = matches.event_medians(matches.ps_time)
    stretch = (ps[-1] - ps[0]) / (pp[-1] - pp[0]) if pp[-1] - pp[0] > _NEAR_TIME else ps[0] / pp[0]
    return float(np.clip(stretch, *stretch_of(np.array(RATIO_RANGE))))


def converted_velocities(model: VelocityModel, overburden: Overburden) -> VelocityModel:
    """The model with its S slowness above the window scaled to give the overburden's PS time."""
    boundaries, top = model.vertical_time(Domain.PP_TIME), overburden.pp_time[0]
    if top <= 0:
        return model
    above = np.clip((top - boundaries[:-1]) / np.diff(boundaries), 0, 1)
    modelled = float(continued(np.array(top), boundaries, model.vertical_time(Domain.PS_TIME)))
    s_time = np.sum(above * np.diff(model.depth) / model.s_velocity)
    factor = 1 + above * (overburden.ps_time[0] - modelled) / s_time
    ratio = np.clip(factor * model.p_velocity / model.s_velocity, RATIO_RANGE[0], None)
    return VelocityModel(model.depth, model.p_velocity, model.p_velocity / ratio)


def in_ps_time(well: TimedWell, matches: Matches) -> TimedWell:
    """The well with the PS times that the nearest matches give it: a weighted median, against mispicks."""
    delay = logged_delay(well)
    levels = matches.ps_time - continued(matches.pp_time, well.pp_time, delay)
    beyond = np.abs(matches.pp_time - np.clip(matches.pp_time, *well.pp_time[[0, -1]]))
    along = (matches.position - well.positions_at(matches.pp_time, Domain.PP_TIME)) / _NEAR_POSITIONS
    weights = 1 / ((1 + along**2) * (1 + (beyond / _NEAR_TIME) ** 2)) ** 2
    order = np.argsort(levels)
    median = levels[order][np.searchsorted(np.cumsum(weights[order]), weights.sum() / 2)]
    return replace(well, ps_time=delay + median)
