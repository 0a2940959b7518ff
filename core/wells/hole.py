"""A well's hole from its head to the base of its logs, in depth, in time and along the line."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import uniform_filter1d

from ..data import DepthKind, Domain, Floats, TimedWell
from .datums import below_datum

_SPACING = 2.0
"""Metres between stations: finer than can be seen beside seismic."""


@dataclass(frozen=True, eq=False)
class Hole:
    """`places` are times, or depths below the seismic datum, and never fall.

    `positions` are not rounded, and `distance` (m) is how far the hole lies from them.
    """

    measured_depth: Floats
    subsea_depth: Floats
    places: Floats
    positions: Floats
    distance: Floats


def hole_of(well: TimedWell, domain: Domain) -> Hole:
    """Above the logs, times are the overburden's, scaled to meet the tied time of the logs' top."""
    top, base = well.measured_depth[[0, -1]]
    above = np.arange(0, top, _SPACING)
    along = np.append(above, np.linspace(top, base, int((base - top) / _SPACING) + 2))
    depth = np.maximum.accumulate(below_datum(well.source, along, DepthKind.MD))
    places = np.interp(along, well.measured_depth, well.along(domain))
    cover = np.interp(depth[: len(above) + 1], well.overburden.depth, well.overburden.vertical_time(domain))
    places[: len(above)] = places[len(above)] * cover[:-1] / (cover[-1] or 1.0)
    positions = (well.position or 0) + _traces_aside(well, along)
    path, subsea = well.source.trajectory, depth - well.source.seismic_datum
    distance = np.zeros(len(along)) if path is None else np.interp(along, path.measured_depth, path.distance)
    return Hole(along, subsea, np.maximum.accumulate(places), positions, distance)


def _traces_aside(well: TimedWell, along: Floats) -> Floats:
    """A trajectory steps from trace to trace; the hole passes half-way between two at each step."""
    path = well.source.trajectory
    if path is None:
        return np.zeros(len(along))
    steps = np.flatnonzero(np.diff(path.traces))
    depths = np.r_[path.measured_depth[0], path.measured_depth[steps], path.measured_depth[-1]]
    traces = np.r_[path.traces[0], (path.traces[steps] + path.traces[steps + 1]) / 2, path.traces[-1]]
    if len(steps) > 1:
        # It leaves its first trace no sooner than it takes to cross the next.
        depths[0] = max(depths[0], 2 * depths[1] - depths[2])
        depths[-1] = min(depths[-1], 2 * depths[-2] - depths[-3])
    return uniform_filter1d(np.interp(along, depths, traces), 5, mode="nearest")
