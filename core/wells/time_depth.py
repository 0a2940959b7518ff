"""Two-way time along a well: the integrated sonic, calibrated to checkshots."""

from dataclasses import dataclass

import numpy as np

from ..data import DepthKind, Floats, Well
from ..data.units import MILLISECOND
from ..signals.interpolation import integrated
from .datums import below_datum

_CLOSEST_SHOTS = 15.0
_MOST_SHOTS = 200
_SMOOTHING_LENGTHS = np.geomspace(30.0, 3000.0, 13)
_SMALLEST_PICK_ERROR = 0.1 * MILLISECOND
_SMALLEST_PART_OF_SONIC_TIME = 0.3


@dataclass(frozen=True, eq=False)
class Drift:
    """Checkshot time less integrated sonic time, two-way, in seconds; depths are below the seismic datum.

    `measured` is at the `shot_depth`s within the logs. `applied` is the smooth curve at each log sample,
    and is zero at the top of the logs.
    """

    shot_depth: Floats
    measured: Floats
    depth: Floats
    applied: Floats

    @property
    def residual(self) -> Floats:
        return self.measured - np.interp(self.shot_depth, self.depth, self.applied)


def sonic_time(depth: Floats, velocity: Floats) -> Floats:
    """Two-way time from the first sample: 2∫dz/V over vertical depth."""
    return integrated(2 / velocity, depth)


def known_times(well: Well, top: float) -> tuple[Floats, Floats]:
    """Depths below the seismic datum and their two-way times: the checkshots, else the anchor, else none.

    The sea floor or ground comes first if it lies above them. With no other, its cover velocity gives the
    time of `top`, the depth at which the sonic begins.
    """
    depth, time, surface = np.empty(0), np.empty(0), well.surface
    if well.checkshots is not None:
        shots = well.checkshots
        depth, time = below_datum(well, shots.depth, shots.depth_kind), shots.two_way_time
    elif well.anchor is not None:
        depth = below_datum(well, np.array([well.anchor.measured_depth]), DepthKind.MD)
        time = np.array([well.anchor.two_way_time])
    elif surface is not None and surface.cover_velocity and top > surface.depth:
        depth = np.array([top])
        time = surface.two_way_time + 2 * (depth - surface.depth) / surface.cover_velocity
    if surface is not None and (
        not depth.size or (surface.depth < min(top, depth[0]) and surface.two_way_time < time[0])
    ):
        depth, time = np.append(surface.depth, depth), np.append(surface.two_way_time, time)
    deeper = depth > np.append(-np.inf, np.maximum.accumulate(depth)[:-1])
    return depth[deeper], time[deeper]


def times_from(well: Well) -> str:
    """What places the well in time, in a word or two."""
    known = {"checkshots": well.checkshots, "anchor": well.anchor, "surface velocities": well.surface}
    return next((name for name, given in known.items() if given is not None), "nothing")


def calibrate(
    depth: Floats, sonic: Floats, shot_depth: Floats, shot_time: Floats, length: float | None = None
) -> tuple[Floats, Drift]:
    """The time of each log sample, and the drift. At least one shot must lie within the logs.

    Forcing the sonic through each shot would turn picking errors into stretch. The drift is a smoothing
    spline instead, over `length` metres or the length that generalised cross-validation prefers.
    """
    measured = shot_time - np.interp(shot_depth, depth, sonic)
    spacing = max(_CLOSEST_SHOTS, float(np.ptp(shot_depth)) / _MOST_SHOTS)
    _, group, count = np.unique(shot_depth // spacing, return_inverse=True, return_counts=True)
    places, drifts = np.bincount(group, shot_depth) / count, np.bincount(group, measured) / count
    steps = np.diff(sonic + _smooth_curve(places, drifts, depth, length))
    time = np.append(0.0, np.cumsum(np.maximum(steps, _SMALLEST_PART_OF_SONIC_TIME * np.diff(sonic))))
    top = float(np.mean(drifts - np.interp(places, depth, time - sonic)))
    return top + time, Drift(shot_depth, measured - top, depth, time - sonic)


def _smooth_curve(places: Floats, values: Floats, wanted: Floats, length: float | None) -> Floats:
    """A cubic smoothing spline (Reinsch 1967), level beyond its ends, where the sonic is left as it is."""
    if len(places) < 4:
        return np.interp(wanted, places, values)
    gaps, inner = np.diff(places), np.arange(len(places) - 2)
    bends = np.diff(np.diff(np.eye(len(places)), axis=0) / gaps[:, None], axis=0)
    overlap = np.diag((gaps[1:] + gaps[:-1]) / 3)
    overlap[inner[1:], inner[:-1]] = overlap[inner[:-1], inner[1:]] = gaps[1:-1] / 6
    to_curvature = np.linalg.solve(overlap, bends)
    roughness, shapes = np.linalg.eigh(bends.T @ to_curvature)
    lengths = _SMOOTHING_LENGTHS if length is None else np.array([length])
    kept = 1 / (1 + np.outer((lengths / np.pi) ** 4 / gaps.mean(), np.maximum(roughness, 0)))
    parts = shapes.T @ values
    scatter = np.mean(((1 - kept) * parts) ** 2, axis=1) + _SMALLEST_PICK_ERROR**2
    fitted = shapes @ (kept[np.argmin(scatter / np.maximum(1 - kept.mean(axis=1), 1e-9) ** 2)] * parts)
    curvature = np.pad(to_curvature @ fitted, 1)
    leg = np.clip(np.searchsorted(places, wanted) - 1, 0, len(gaps) - 1)
    along = np.clip((wanted - places[leg]) / gaps[leg], 0, 1)
    bow = along * (1 - along) * ((2 - along) * curvature[leg] + (1 + along) * curvature[leg + 1])
    return np.interp(wanted, places, fitted) - gaps[leg] ** 2 / 6 * bow
