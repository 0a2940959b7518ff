"""Vertical and slanted wells through the synthetic earth."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..data import (
    Checkshots,
    Curve,
    Deviation,
    Domain,
    FaciesInterval,
    Floats,
    Integers,
    Mode,
    Role,
    TimedWell,
    Top,
    VelocityModel,
    Well,
    WellLogs,
)
from ..signals.interpolation import sample_rows
from ..wells.path import vertical_depth
from .earth import Earth
from .gathers import layered, vertical_times
from .rocks import FACIES

_LOG_STEP = 0.5
_TOOL_NOISE = 0.006
_CHECKSHOT_SPACING = 100.0
_BUILD_LENGTH = 150.0
_COLUMNS_ALONG_A_HOLE = 120


@dataclass(frozen=True)
class Slant:
    """A hole that kicks off above its logs and runs straight. Radians; `heading` is anticlockwise from x."""

    inclination: float
    heading: float

    def deviation(self, kick_off: float, bottom: float, x_azimuth: float) -> Deviation:
        """`bottom` is a vertical depth, and `x_azimuth` the compass direction of the model's x."""
        end = kick_off + _BUILD_LENGTH + (bottom - kick_off) / np.cos(self.inclination)
        stations = np.array([0.0, kick_off - _BUILD_LENGTH, kick_off, end])
        azimuth = (x_azimuth - self.heading) % (2 * np.pi)
        return Deviation(stations, self.inclination * np.array([0, 0, 1, 1]), np.full(4, azimuth))


def drill(
    earth: Earth,
    name: str,
    position: int,
    x: float,
    y: float,
    edges: Floats,
    random: np.random.Generator,
    slant: Slant | None = None,
    x_azimuth: float = np.pi / 2,
) -> TimedWell:
    """A well logged from the first of the seismic model's cell `edges` to the last, with its true times.

    The middle of its logs lies at (x, y). Each sample has the rock, and the vertical time, of its own place.
    """
    fine = np.arange(edges[0] - _LOG_STEP / 2, edges[-1], _LOG_STEP)
    depth, count = (fine[1:] + fine[:-1]) / 2, _COLUMNS_ALONG_A_HOLE if slant else 1
    levels = np.linspace(depth[0], depth[-1], count)
    aside = (
        (levels - levels.mean()) * np.tan(slant.inclination) * np.exp(1j * slant.heading)
        if slant
        else 0j * levels
    )
    place = x + aside.real, y + aside.imag
    columns, modelled = earth.columns(*place, fine), earth.columns(*place, edges)

    def along_hole(values: np.ndarray, depths: Floats) -> np.ndarray:
        """From (column, depth)."""
        return values[
            np.rint(np.interp(depths, levels, np.arange(count))).astype(int), np.arange(len(depths))
        ]

    def time_at(depths: Floats, known: Floats, times: Floats) -> Floats:
        each = np.array([np.interp(depths, known, column) for column in times])
        return sample_rows(each.T, np.interp(depths, levels, np.arange(count))[:, None])[:, 0]

    deviation = (
        slant.deviation(float(edges[0]) - _BUILD_LENGTH, float(edges[-1]), x_azimuth) if slant else None
    )

    def measured(depths: Floats) -> Floats:
        if deviation is None:
            return depths
        stations = np.arange(0, 3 * edges[-1], _LOG_STEP)
        return np.interp(depths, vertical_depth(deviation, stations), stations)

    p_velocity, s_velocity, density, gamma = (
        along_hole(np.asarray(log), depth) * np.exp(random.normal(0, _TOOL_NOISE, depth.size))
        for log in (*columns.rock, columns.gamma)
    )
    curves = (
        Curve("DT", p_velocity, "m/s", Role.VP),
        Curve("DTS", s_velocity, "m/s", Role.VS),
        Curve("RHOB", density, "kg/m³", Role.DENSITY),
        Curve("GR", gamma, "API", Role.GAMMA),
    )
    boundaries, *velocities = layered(modelled)
    models = [VelocityModel(boundaries, *pair) for pair in zip(*velocities, strict=True)]
    shots = np.arange(_CHECKSHOT_SPACING, depth[-1], _CHECKSHOT_SPACING)
    shot_times = time_at(shots, boundaries, np.array([each.vertical_time(Domain.PP_TIME) for each in models]))
    met = np.maximum.accumulate(along_hole(columns.level, fine))
    tops = tuple(
        Top(marker, round(float(np.interp(level, met, measured(fine))), 1))
        for marker, level in earth.markers.items()
    )
    facies, logs = (
        _intervals(along_hole(columns.facies, depth), measured(fine)),
        WellLogs(measured(depth), curves),
    )
    source = Well(
        name, logs, Checkshots(measured(shots), shot_times), None, deviation, tops, facies, position=position
    )
    pp_time, ps_time = (time_at(depth, edges, vertical_times(modelled, mode.domain)) for mode in Mode)
    rock = p_velocity, s_velocity, density
    return TimedWell(
        source, position, logs.measured_depth, depth, pp_time, *rock, models[count // 2], ps_time=ps_time
    )


def _intervals(facies: Integers, edges: Floats) -> tuple[FaciesInterval, ...]:
    changes = [0, *(np.flatnonzero(np.diff(facies)) + 1), facies.size]
    return tuple(
        FaciesInterval(float(edges[top]), float(edges[base]), FACIES[facies[top]])
        for top, base in pairwise(changes)
    )
