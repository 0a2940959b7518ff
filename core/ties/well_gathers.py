"""The ray-parameter gathers that the tied wells predict."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import map_coordinates

from ..background.structure import Structure
from ..data import Coordinate, Floats, Gather, ProfileSet, SeismicLine, TimedWell
from ..errors import Unavailable
from ..gathers.profiles import stack_positions
from ..gathers.rays import RayTable
from ..physics.upscaling import well_reflectivities
from ..wavelets.operations import synthesise
from .calibration import Calibration

_MODELLED_RAYS = 17
"""Enough to draw a smooth amplitude curve, out to 1.3 times the last profile's ray parameter."""


@dataclass(frozen=True, eq=False)
class WellGather:
    """Exact Zoeppritz amplitudes of a well's logs, convolved with the tied wavelets."""

    well: TimedWell
    gather: Gather


@dataclass(frozen=True, eq=False)
class GatherPair:
    """Partial stacks along a hole, and the well's prediction of them."""

    recorded: Gather
    synthetic: Gather


def _modelled(well: TimedWell, grid: Floats, profiles: ProfileSet, calibration: Calibration) -> Gather:
    """Between the profiles' ray parameters their wavelets are blended."""
    axis, centres = profiles.axis, profiles.ray_parameters
    shares = np.array([np.interp(grid, centres, one) for one in np.eye(len(centres))])
    reflectivity = well_reflectivities(well, axis, grid, profiles.mode)
    synthetics = [synthesise(reflectivity, wavelet) for wavelet in calibration.wavelets]
    values, times = np.einsum("wp,wps->ps", shares, synthetics), well.along(axis.domain)
    logged = np.broadcast_to((axis.values >= times[0]) & (axis.values <= times[-1]), values.shape)
    return Gather(values, logged, grid, Coordinate.RAY_PARAMETER, axis)


def well_gathers(profiles: ProfileSet, calibration: Calibration) -> tuple[WellGather, ...]:
    if not profiles.ray_parameters[-1]:
        return ()
    grid = np.linspace(0, 1.3 * profiles.ray_parameters[-1], _MODELLED_RAYS)
    return tuple(WellGather(well, _modelled(well, grid, profiles, calibration)) for well in calibration.wells)


def gather_pair(
    well: TimedWell,
    line: SeismicLine,
    rays: RayTable,
    centres: Sequence[float],
    profiles: ProfileSet,
    calibration: Calibration,
) -> GatherPair:
    """The wavelet's change with time is taken out of the recorded gather, as it is out of the profiles."""
    axis = profiles.axis
    positions, rows = np.unique(well.positions_on(axis, len(line.geometry)), return_inverse=True)
    stacks, folds = stack_positions(line, rays, centres, positions)
    values, live = stacks[:, rows, np.arange(axis.count)], folds[:, rows, np.arange(axis.count)] > 0
    if calibration.variation is not None:
        values = calibration.variation.removed(values * live, axis)
    modelled = _modelled(well, np.array(centres), profiles, calibration)
    return GatherPair(
        replace(modelled, values=values, live=live), replace(modelled, live=modelled.live & live)
    )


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
