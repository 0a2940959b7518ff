"""Three levels that are one at sea and apart on land: sea level, the seismic datum and a well's depth zero.

Elevations are metres above sea level. The seismic datum is where time is zero.
"""

from dataclasses import replace

import numpy as np

from ..data import Checkshots, DepthKind, Floats, Well
from ..data.survey import WellSource
from ..data.units import MILLISECOND
from ..data.well import Surface
from ..errors import InputError
from .path import vertical_depth

WATER_VELOCITY = 1500.0
"""Of sea water, to about 2%."""
_SLOWEST_FROM_SEA_LEVEL = 1400.0
_PICKING_MARGIN = 20 * MILLISECOND
"""No water is slower, and no pick is out by more. A later first checkshot began above sea level."""
_PATH_STEP = 1.0


def below_datum(well: Well, depth: Floats, kind: DepthKind) -> Floats:
    """Depths of any kind as vertical depths below the seismic datum."""
    if kind is DepthKind.MD:
        depth = vertical_depth(well.deviation, depth)
    heights = {DepthKind.TVDSD: 0.0, DepthKind.TVDSS: -well.seismic_datum}
    return depth - heights.get(kind, well.datum)


def along_hole(well: Well, depth: Floats, kind: DepthKind) -> Floats:
    """The measured depth at which the hole first reaches each depth. Beyond its path it is vertical."""
    if kind is DepthKind.MD:
        return depth
    vertical = below_datum(well, depth, kind) + well.datum
    if well.deviation is None:
        return vertical
    base = max(well.deviation.measured_depth[-1], 2 * np.nanmax(vertical), _PATH_STEP)
    along = np.arange(0, base + _PATH_STEP, _PATH_STEP)
    reached, first = np.unique(np.maximum.accumulate(vertical_depth(well.deviation, along)), True)
    return vertical + np.interp(vertical, reached, along[first] - reached)


def elevation_of_time_zero(shots: Checkshots | None, velocity: float | None = None) -> float | None:
    """For subsea checkshots too late to count from sea level; None for any others.

    The first time is carried upwards at `velocity`, or else at that of the first interval.
    """
    if shots is None or shots.depth_kind is not DepthKind.TVDSS:
        return None
    depth, time = shots.depth[:2], shots.two_way_time[:2]
    if time[0] < 2 * depth[0] / _SLOWEST_FROM_SEA_LEVEL + _PICKING_MARGIN:
        return None
    velocity = velocity or 2 * float(np.ptp(depth) / np.ptp(time))
    return round(float(velocity * time[0] / 2 - depth[0]), 1)


def timed_from_datum(well: Well, time_datum: float) -> Well:
    """Checkshots and anchor that count from the elevation `time_datum`, counted from the seismic datum."""
    static = _replacement_time(well, time_datum, "its times count from another level")
    shots, anchor = well.checkshots, well.anchor
    return replace(
        well,
        checkshots=shots and replace(shots, two_way_time=shots.two_way_time + static),
        anchor=anchor and replace(anchor, two_way_time=anchor.two_way_time + static),
    )


def surface_at(well: Well, source: WellSource) -> Surface | None:
    """The sea floor or the ground, if the source gives one; the datum, if it gives only a cover velocity."""
    if source.water_depth is not None and source.ground is not None:
        raise InputError(f"well {well.name} has both water_depth_m and ground_m; give one of them")
    if source.water_depth is not None:
        level = min(well.seismic_datum, 0.0)
        time = _replacement_time(well, level, "the seismic datum lies above the sea")
        time += 2 * max(source.water_depth + level, 0) / (source.water_velocity or WATER_VELOCITY)
        return Surface(max(well.seismic_datum + source.water_depth, 0.0), time, source.cover_velocity)
    if source.ground is None and source.cover_velocity is None:
        return None
    level = well.seismic_datum if source.ground is None else min(source.ground, well.seismic_datum)
    time = _replacement_time(well, level, "the ground lies below the seismic datum")
    return Surface(well.seismic_datum - level, time, source.cover_velocity)


def _replacement_time(well: Well, elevation: float, why: str) -> float:
    """2 (datum − elevation) / V: the static that processing adds for a source and receiver at that level."""
    if np.isclose(elevation, well.seismic_datum):
        return 0.0
    if well.replacement_velocity is None:
        raise InputError(f"well {well.name} needs replacement_velocity_m_s, because {why}")
    return 2 * (well.seismic_datum - elevation) / well.replacement_velocity
