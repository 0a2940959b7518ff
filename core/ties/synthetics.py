"""A well beside the seismic: its logs at the seismic's sampling, the traces there and the synthetics."""

from dataclasses import dataclass

import numpy as np

from ..data import Floats, ProfileSet, TimedWell, UpscaledLogs
from ..physics.upscaling import upscale, well_reflectivity
from ..wavelets.operations import synthesise
from .calibration import Calibration

_NEIGHBOURS = range(-2, 3)


@dataclass(frozen=True, eq=False)
class WellSynthetics:
    """The tuples have an entry for each profile, on the axis of `logs`.

    `seismic` is (trace, sample), along the hole and at two positions either side.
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
        seismic = tuple(
            np.array([well.read(profile.section.values, profiles.axis, aside) for aside in _NEIGHBOURS])
            for profile in profiles.profiles
        )
        found.append(WellSynthetics(well, well.position, logs, reflectivity, synthetic, seismic))
    return tuple(found)
