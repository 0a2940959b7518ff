"""The gather at the selected position, as recorded and by ray parameter, with a well's prediction of it."""

from dataclasses import dataclass

from ...background.structure import Structure
from ...data import Domain, Floats, Gather, SeismicKind, SeismicLine, VelocityModel
from ...errors import Unavailable
from ...gathers.profiles import line_rays, ray_parameter_gather
from ...gathers.rays import RayTable
from ...graph.stage import CURSOR, Maybe, Stage
from ...registration.warp import continued
from ...ties.well_gathers import WellGather, moved_to, nearest_well_gather, well_gathers
from ..background.stages import STRUCTURE
from ..conditioning.gathers import PP_GATHERS, PS_GATHERS
from ..registration.converted import PS_PROFILES, PS_TIES, PS_VELOCITY
from ..registration.warp import REGISTRATION, Registration
from ..ties.stages import PP_TIES
from ..velocities.stages import VELOCITY
from .stages import PP_PROFILES


@dataclass(frozen=True, eq=False)
class CursorGather:
    """`ray_parameters` has the p of each sample of `recorded`. Without velocities there are no rays."""

    position: int
    number: int
    recorded: Gather
    ray_parameters: Floats | None = None
    by_ray_parameter: Gather | None = None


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
