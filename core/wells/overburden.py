"""Flat layers from the seismic datum to the base of a well's logs, for ray tracing."""

import numpy as np

from ..data import Floats, VelocityModel
from ..physics.rock_relations import mudrock_s_velocity
from .datums import WATER_VELOCITY
from .time_depth import sonic_time

_TYPICAL_GRADIENT = 0.6
_THINNEST_LAYER = 20.0
_MOST_LAYERS_IN_A_PART = 150
_LONGEST_UNIFORM_INTERVAL = 300.0


def nominal_time(depth: float) -> float:
    """Two-way time through a typical basin, V = 1500 m/s + 0.6 z, for a well with no known time."""
    return 2 / _TYPICAL_GRADIENT * float(np.log1p(_TYPICAL_GRADIENT * max(depth, 0) / WATER_VELOCITY))


def _boundaries(top: float, base: float) -> Floats:
    count = int(np.clip((base - top) // _THINNEST_LAYER, 1, _MOST_LAYERS_IN_A_PART))
    return np.linspace(top, base, count + 1)


def _graded_times(depths: Floats, time: float, velocity: float) -> Floats:
    """Times in V = V₀ + kz from `velocity` at the datum, with the k that reaches the last depth at `time`."""
    slowness_ratio = time * velocity / (2 * depths[-1])
    if slowness_ratio > 0.99:
        return time * depths / depths[-1]
    growths = np.geomspace(1e-2, 1e2, 400)
    growth = np.interp(-slowness_ratio, -np.log1p(growths) / growths, growths)
    return time * np.log1p(growth * depths / depths[-1]) / np.log1p(growth)


def _times_above(
    depths: Floats, top_time: float, shot_depth: Floats, shot_time: Floats, velocity: float
) -> Floats:
    above = (shot_depth > _THINNEST_LAYER) & (shot_depth < depths[-1] - _THINNEST_LAYER)
    above &= (shot_time > 0) & (shot_time < top_time)
    places, times = np.append(shot_depth[above], depths[-1]), np.append(shot_time[above], top_time)
    first = np.linspace(0, places[0], _MOST_LAYERS_IN_A_PART if places[0] > _LONGEST_UNIFORM_INTERVAL else 2)
    return np.interp(
        depths, np.append(first, places[1:]), np.append(_graded_times(first, times[0], velocity), times[1:])
    )


def build_overburden(
    depth: Floats,
    time: Floats,
    p_velocity: Floats,
    s_velocity: Floats,
    shot_depth: Floats,
    shot_time: Floats,
    replacement_velocity: float | None = None,
) -> VelocityModel:
    """At most 300 layers whose vertical PP times are those of the well. The logs must end below the datum.

    Above the logs Vp follows the checkshots, with a linear gradient from the replacement velocity, or that
    of water, down to the first known time, and Vs is the mudrock line's: a guess. Within the logs each layer
    keeps their ratio of S to P travel time.
    """
    thick_cover = depth[0] > _THINNEST_LAYER and time[0] > 0
    top = float(depth[0]) if thick_cover else 0.0
    depths = _boundaries(top, float(depth[-1]))
    times = np.interp(depths, depth, time)
    if not thick_cover:
        times = np.append(0.0, times[1:])
    from_datum = np.append(0.0, depth)
    p_time, s_time = (
        np.diff(np.interp(depths, from_datum, sonic_time(from_datum, np.append(log[0], log))))
        for log in (p_velocity, s_velocity)
    )
    # An anchor that disagrees with the datum can put the first layers before time zero.
    layer_p = 2 * np.diff(depths) / np.where(np.diff(times) > 0, np.diff(times), p_time)
    layer_s = layer_p * p_time / s_time
    if not thick_cover:
        return VelocityModel(depths, layer_p, layer_s)
    cover, at_datum = _boundaries(0.0, top), replacement_velocity or WATER_VELOCITY
    cover_p = (
        2 * np.diff(cover) / np.diff(_times_above(cover, float(time[0]), shot_depth, shot_time, at_datum))
    )
    return VelocityModel(
        np.append(cover[:-1], depths),
        np.append(cover_p, layer_p),
        np.append(mudrock_s_velocity(cover_p), layer_s),
    )
