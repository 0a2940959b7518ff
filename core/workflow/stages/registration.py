"""The warp from PP time to PS time."""

from dataclasses import dataclass

import numpy as np

from ...background.structure import Structure
from ...data import ProfileSet, Quantity, Section
from ...data.units import MILLISECOND, TIME
from ...registration.first_warp import warp_from_wells
from ...registration.overburden import Overburden
from ..graph import Publication, Stage
from .background import STRUCTURE
from .converted import OVERBURDEN, PS_TIES
from .profiles import PP_PROFILES
from .ties import Calibration


@dataclass(frozen=True, eq=False)
class Registration:
    ps_time: Section
    window: tuple[float, float]


def _register(
    ties: Calibration, overburden: Overburden, pp: ProfileSet, structure: Structure
) -> Registration:
    if ties.wells:
        warp = warp_from_wells(ties.wells, structure)
    else:
        warp = np.tile(overburden.ps_time_of(pp.axis.values), (len(pp.geometry), 1))
    return Registration(pp.stack.derived(warp, "PS time", TIME), pp.window)


def _publish(result: Registration) -> Publication:
    section = result.ps_time.crop(*result.window)
    in_milliseconds = section.derived(section.values / MILLISECOND, section.name, Quantity("PS time", "ms"))
    return Publication(files={"ps_time": in_milliseconds})


REGISTRATION = Stage(
    "registration",
    "Registering",
    _register,
    (PS_TIES, OVERBURDEN, PP_PROFILES, STRUCTURE),
    _publish,
    ("ps_time",),
)
