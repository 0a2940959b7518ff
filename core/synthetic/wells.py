"""Vertical wells through the synthetic earth."""

from itertools import pairwise

import numpy as np

from ..data import (
    Checkshots,
    Curve,
    Domain,
    FaciesInterval,
    Floats,
    Role,
    TimedWell,
    Top,
    VelocityModel,
    Well,
    WellLogs,
)
from .earth import Columns, Earth
from .gathers import layered, vertical_times
from .rocks import FACIES

_LOG_STEP = 0.5
_TOOL_NOISE = 0.006
_CHECKSHOT_SPACING = 100.0


def drill(
    earth: Earth, name: str, position: int, x: float, y: float, edges: Floats, random: np.random.Generator
) -> TimedWell:
    """A well logged from the first of the seismic model's cell `edges` to the last, with its true times."""
    place = np.array([x]), np.array([y])
    logged = earth.columns(*place, np.arange(edges[0] - _LOG_STEP / 2, edges[-1], _LOG_STEP))
    depth = (logged.edges[1:] + logged.edges[:-1]) / 2
    p_velocity, s_velocity, density, gamma = (
        np.asarray(log)[0] * np.exp(random.normal(0, _TOOL_NOISE, depth.size))
        for log in (*logged.rock, logged.gamma)
    )
    curves = (
        Curve("DT", p_velocity, "m/s", Role.VP),
        Curve("DTS", s_velocity, "m/s", Role.VS),
        Curve("RHOB", density, "kg/m³", Role.DENSITY),
        Curve("GR", gamma, "API", Role.GAMMA),
    )
    modelled = earth.columns(*place, edges)
    boundaries, *velocities = layered(modelled)
    layers = VelocityModel(boundaries, velocities[0][0], velocities[1][0])
    shots = np.arange(_CHECKSHOT_SPACING, depth[-1], _CHECKSHOT_SPACING)
    checkshots = Checkshots(shots, np.interp(shots, boundaries, layers.vertical_time(Domain.PP_TIME)))
    tops = tuple(
        Top(marker, round(float(np.interp(level, logged.level[0], logged.edges)), 1))
        for marker, level in earth.markers.items()
    )
    source = Well(
        name, WellLogs(depth, curves), checkshots, tops=tops, facies=_intervals(logged), position=position
    )
    pp_time, ps_time = (
        np.interp(depth, edges, vertical_times(modelled, domain)[0])
        for domain in (Domain.PP_TIME, Domain.PS_TIME)
    )
    return TimedWell(
        source, position, depth, depth, pp_time, p_velocity, s_velocity, density, layers, ps_time=ps_time
    )


def _intervals(logged: Columns) -> tuple[FaciesInterval, ...]:
    facies = logged.facies[0]
    changes = [0, *(np.flatnonzero(np.diff(facies)) + 1), facies.size]
    return tuple(
        FaciesInterval(float(logged.edges[top]), float(logged.edges[base]), FACIES[facies[top]])
        for top, base in pairwise(changes)
    )
