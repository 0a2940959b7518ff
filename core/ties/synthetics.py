"""A well beside the seismic: its logs at the seismic's sampling, the traces there and the synthetics."""

from dataclasses import dataclass

from ..data import Floats, ProfileSet, TimedWell, UpscaledLogs
from ..physics.upscaling import upscale, well_reflectivity
from ..wavelets.operations import synthesise
from .calibration import Calibration

_NEIGHBOURS = 2


@dataclass(frozen=True, eq=False)
class WellSynthetics:
    """The tuples have an entry for each profile, on the axis of `logs`.

    `seismic` is (trace, sample), for the well's position and its neighbours.
    """

    well: TimedWell
    position: int
    logs: UpscaledLogs
    reflectivity: tuple[Floats, ...]
    synthetic: tuple[Floats, ...]
    seismic: tuple[Floats, ...]


def well_traces(profiles: ProfileSet, calibration: Calibration) -> tuple[WellSynthetics, ...]:
    found = []
    for well in calibration.wells:
        if well.position is None:
            continue
        logs = upscale(well, profiles.axis)
        reflectivity = tuple(
            well_reflectivity(well, profiles.axis, profile.ray_parameter_in(logs.p_velocity), profile.mode)
            for profile in profiles.profiles
        )
        synthetic = tuple(map(synthesise, reflectivity, calibration.wavelets))
        nearby = slice(max(well.position - _NEIGHBOURS, 0), well.position + _NEIGHBOURS + 1)
        seismic = tuple(profile.section.values[nearby] for profile in profiles.profiles)
        found.append(WellSynthetics(well, well.position, logs, reflectivity, synthetic, seismic))
    return tuple(found)
