"""The ray-parameter gathers that the tied wells predict."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import map_coordinates

from ..background.structure import Structure
from ..data import Coordinate, Floats, Gather, ProfileSet, TimedWell
from ..errors import Unavailable
from ..physics.upscaling import well_reflectivity
from ..wavelets.operations import synthesise
from .calibration import Calibration

_MODELLED_RAYS = 17
"""Enough to draw a smooth amplitude curve, out to 1.3 times the last profile's ray parameter."""


@dataclass(frozen=True, eq=False)
class WellGather:
    """Exact Zoeppritz amplitudes of a well's logs, convolved with the tied wavelets."""

    well: TimedWell
    gather: Gather


def well_gathers(profiles: ProfileSet, calibration: Calibration) -> tuple[WellGather, ...]:
    centres = profiles.ray_parameters
    if not centres[-1]:
        return ()
    axis, grid = profiles.axis, np.linspace(0, 1.3 * centres[-1], _MODELLED_RAYS)
    shares = np.array([np.interp(grid, centres, one) for one in np.eye(len(centres))])
    gathers = []
    for well in calibration.wells:
        reflectivity = np.array([well_reflectivity(well, axis, p, profiles.mode) for p in grid])
        synthetics = [synthesise(reflectivity, wavelet) for wavelet in calibration.wavelets]
        values = np.einsum("wp,wps->ps", shares, synthetics)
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
