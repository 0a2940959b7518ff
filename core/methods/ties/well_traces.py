"""Each well beside the seismic: logs at the seismic's sampling, the traces there and the synthetics."""

from dataclasses import dataclass

from ...data import Floats, ProfileSet, TimedWell, UpscaledLogs
from ...graph.stage import Maybe, Stage
from ...physics.upscaling import upscale, well_reflectivity
from ...wavelets.operations import synthesise
from ..profiles.stages import PP_PROFILES
from ..registration.converted import PS_TIES
from ..wells.stages import WELLS
from .stages import PP_TIES, Calibration

_NEIGHBOURS = 2


@dataclass(frozen=True, eq=False)
class WellTraces:
    """The tuples have an entry for each profile, on the axis of `logs`.

    `seismic` is (trace, sample), for the well's position and its neighbours.
    """

    well: TimedWell
    position: int
    logs: UpscaledLogs
    reflectivity: tuple[Floats, ...]
    synthetic: tuple[Floats, ...]
    seismic: tuple[Floats, ...]


def _placed(wells: tuple[TimedWell, ...], calibration: Calibration | None) -> tuple[TimedWell, ...]:
    tied = {well.name: well for well in calibration.wells} if calibration else {}
    return tuple(tied.get(well.name, well) for well in wells)


def well_traces(profiles: ProfileSet, calibration: Calibration) -> tuple[WellTraces, ...]:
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
        found.append(WellTraces(well, well.position, logs, reflectivity, synthetic, seismic))
    return tuple(found)


PLACED_WELLS = Stage("placed_wells", "Placing the wells", _placed, (WELLS, Maybe(PP_TIES)))
"""Every well, with its tied times if it has a tie."""
PS_PLACED_WELLS = Stage("ps_placed_wells", "Placing the wells", _placed, (PLACED_WELLS, Maybe(PS_TIES)))
"""The same with tied PS times as well. It waits for the PS tie, so only what is in PS time asks for it."""
WELL_TRACES = Stage("well_traces", "Making synthetics", well_traces, (PP_PROFILES, PP_TIES))
