"""The gather at the selected position, as recorded and by ray parameter, with a well's prediction of it."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import map_coordinates

from ...background.structure import Structure
from ...data import (
    Coordinate,
    Domain,
    Floats,
    Gather,
    ProfileSet,
    SeismicKind,
    SeismicLine,
    TimedWell,
    VelocityModel,
    Wavelet,
)
from ...errors import Unavailable
from ...gathers.profiles import line_rays, ray_parameter_gather
from ...gathers.rays import RayTable
from ...inversion.reflectivity import synthesise
from ...physics.upscaling import well_reflectivity
from ...registration.warp import continued
from ..graph import CURSOR, Maybe, Stage
from .background import STRUCTURE
from .conditioning import PP_GATHERS, PS_GATHERS
from .converted import PS_PROFILES, PS_TIES, PS_VELOCITY
from .profiles import PP_PROFILES
from .registration import REGISTRATION, Registration
from .ties import PP_TIES, Calibration
from .velocity import VELOCITY

_MODELLED_RAYS = 17


@dataclass(frozen=True, eq=False)
class CursorGather:
    """`ray_parameters` has the p of each sample of `recorded`. Without velocities there are no rays."""

    position: int
    number: int
    recorded: Gather
    ray_parameters: Floats | None = None
    by_ray_parameter: Gather | None = None


@dataclass(frozen=True, eq=False)
class WellGather:
    """Exact Zoeppritz amplitudes of a well's logs, convolved with the tied wavelets."""

    well: TimedWell
    gather: Gather


def _record_rays(line: SeismicLine, velocity: VelocityModel) -> RayTable:
    return line_rays(line, velocity, line.axis)


def _cursor_gather(line: SeismicLine, rays: RayTable | None, cursor: int) -> CursorGather:
    if line.kind is SeismicKind.STACK:
        raise Unavailable(
            f"The {line.mode.value} seismic is a stack. Import gathers to see amplitude against offset."
        )
    position = min(cursor, len(line.geometry) - 1)
    recorded, number = line.gather(position), int(line.geometry.numbers[position])
    if rays is None:
        return CursorGather(position, number, recorded)
    ray_parameters = rays.ray_parameters(recorded.coordinates, recorded.coordinate)
    return CursorGather(position, number, recorded, ray_parameters, ray_parameter_gather(recorded, rays))


def well_gathers(profiles: ProfileSet, calibration: Calibration) -> tuple[WellGather, ...]:
    centres = profiles.ray_parameters
    if not centres[-1]:
        return ()
    axis, grid = profiles.axis, np.linspace(0, 1.3 * centres[-1], _MODELLED_RAYS)
    shares = np.array([np.interp(grid, centres, one) for one in np.eye(len(centres))])
    gathers = []
    for well in calibration.wells:
        reflectivity = np.array([well_reflectivity(well, axis, p, profiles.mode) for p in grid])
        wavelets: tuple[Wavelet, ...] = calibration.wavelets
        values = np.einsum("wp,wps->ps", shares, [synthesise(reflectivity, wavelet) for wavelet in wavelets])
        times = well.along(axis.domain)
        logged = np.broadcast_to((axis.values >= times[0]) & (axis.values <= times[-1]), values.shape)
        gathers.append(WellGather(well, Gather(values, logged, grid, Coordinate.RAY_PARAMETER, axis)))
    return tuple(gathers)


def nearest_well_gather(gathers: tuple[WellGather, ...], structure: Structure, position: int) -> WellGather:
    if not gathers:
        raise Unavailable("The Zoeppritz curve needs a well on the line.")
    return min(gathers, key=lambda each: structure.distances_to(each.well)[position])


def moved_to(modelled: WellGather, times_at_well: Floats) -> WellGather:
    """The gather resampled so that each sample holds what lies at its entry of `times_at_well`."""
    gather = modelled.gather
    places = (times_at_well - gather.axis.start) / gather.axis.step
    values = np.array([map_coordinates(trace, [places], mode="nearest") for trace in gather.values])
    logged = np.interp(places, np.arange(gather.axis.count), gather.live[0], left=0, right=0) > 0.5
    return WellGather(
        modelled.well, replace(gather, values=values, live=np.broadcast_to(logged, values.shape))
    )


def _predicted(gathers: tuple[WellGather, ...], structure: Structure, cursor: int) -> WellGather:
    """The nearest well's gather, carried along the beds to the selected position."""
    position = min(cursor, len(structure.age) - 1)
    nearest = nearest_well_gather(gathers, structure, position)
    return moved_to(nearest, structure.times_at_well(nearest.well, structure.age[position]))


def _predicted_converted(
    gathers: tuple[WellGather, ...], structure: Structure, registration: Registration, cursor: int
) -> WellGather:
    """The same in PS time: through the warp to PP time, along the beds, and through the well's own tie."""
    position, warp = min(cursor, len(structure.age) - 1), registration.ps_time
    nearest = nearest_well_gather(gathers, structure, position)
    well = nearest.well
    at_well = structure.times_at_well(well, structure.age[position])
    converted = continued(at_well, well.pp_time, well.along(Domain.PS_TIME))
    return moved_to(nearest, continued(nearest.gather.axis.values, warp.values[position], converted))


_PP_RAYS = Stage("pp_record_rays", "Tracing PP rays", _record_rays, (PP_GATHERS, VELOCITY))
_PS_RAYS = Stage("ps_record_rays", "Tracing PS rays", _record_rays, (PS_GATHERS, PS_VELOCITY))
_PP_WELL_GATHERS = Stage(
    "pp_well_gathers", "Modelling the wells' gathers", well_gathers, (PP_PROFILES, PP_TIES)
)
PP_CURSOR_GATHER = Stage(
    "pp_cursor_gather", "Reading the gather", _cursor_gather, (PP_GATHERS, Maybe(_PP_RAYS), CURSOR)
)
PS_CURSOR_GATHER = Stage(
    "ps_cursor_gather", "Reading the gather", _cursor_gather, (PS_GATHERS, Maybe(_PS_RAYS), CURSOR)
)
PP_PREDICTED_GATHER = Stage(
    "pp_predicted_gather", "Modelling the gather", _predicted, (_PP_WELL_GATHERS, STRUCTURE, CURSOR)
)
_PS_WELL_GATHERS = Stage(
    "ps_well_gathers", "Modelling the wells' PS gathers", well_gathers, (PS_PROFILES, PS_TIES)
)
PS_PREDICTED_GATHER = Stage(
    "ps_predicted_gather",
    "Modelling the gather",
    _predicted_converted,
    (_PS_WELL_GATHERS, STRUCTURE, REGISTRATION, CURSOR),
)
