"""The gather at the selected position, as recorded and by ray parameter, with a well's prediction of it."""

from dataclasses import dataclass

from ...data import Domain, Floats, Gather, SeismicKind, SeismicLine, VelocityModel
from ...errors import InputError, Unavailable
from ...gathers.profiles import line_rays, ray_parameter_gather
from ...gathers.rays import RayTable
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...registration.warp import continued
from ...ties.well_gathers import WellGather, moved_to, nearest_well_gather, well_gathers
from ..background.stages import STRUCTURE
from ..conditioning.gathers import PP_GATHERS, PS_GATHERS
from ..corrections.moveout import MoveoutStages
from ..registration.converted import PS_FLATTENING, PS_PROFILES, PS_TIES, PS_VELOCITY
from ..registration.warp import REGISTRATION
from ..survey.volume import Fitted
from ..ties.stages import PP_TIES
from ..velocities.stages import VELOCITY
from .stages import PP_FLATTENING, PP_PROFILES

__all__ = [
    "PP_CURSOR_GATHER",
    "PP_PREDICTED_GATHER",
    "PS_CURSOR_GATHER",
    "PS_PREDICTED_GATHER",
    "CursorGather",
    "WellGather",
]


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


def _as_stacked(inputs: Inputs, flattening: MoveoutStages, gathers: Stage[SeismicLine]) -> SeismicLine:
    """Without residual moveout. A setting that stops the profiles does not hide the gather."""
    try:
        return inputs.get(flattening.gathers)
    except InputError:
        return inputs.get(gathers)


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


def _predicted(inputs: Inputs) -> WellGather:
    """The nearest well's gather, carried along the beds to the selected position."""
    gathers, structure = inputs.get(_PP_WELL_GATHERS), inputs.get(STRUCTURE)
    cursor = inputs.cursor
    position = min(cursor, len(structure.age) - 1)
    nearest = nearest_well_gather(gathers, structure, position)
    return moved_to(nearest, structure.times_at_well(nearest.well, structure.age[position]))


def _predicted_converted(inputs: Inputs) -> WellGather:
    """The same in PS time: through the warp to PP time, along the beds, and through the well's own tie."""
    gathers, structure = inputs.get(_PS_WELL_GATHERS), inputs.get(STRUCTURE)
    registration, cursor = inputs.get(REGISTRATION), inputs.cursor
    position, warp = min(cursor, len(structure.age) - 1), registration.ps_time
    nearest = nearest_well_gather(gathers, structure, position)
    well = nearest.well
    at_well = structure.times_at_well(well, structure.age[position])
    converted = continued(at_well, well.pp_time, well.along(Domain.PS_TIME))
    return moved_to(nearest, continued(nearest.gather.axis.values, warp.values[position], converted))


_PP_RAYS = Fitted(
    "pp_record_rays",
    "Tracing PP rays",
    lambda inputs: _record_rays(line=inputs.get(PP_GATHERS), velocity=inputs.get(VELOCITY)),
)
_PS_RAYS = Fitted(
    "ps_record_rays",
    "Tracing PS rays",
    lambda inputs: _record_rays(line=inputs.get(PS_GATHERS), velocity=inputs.get(PS_VELOCITY)),
)
_PP_WELL_GATHERS = Stage(
    "pp_well_gathers",
    "Modelling the wells' gathers",
    lambda inputs: well_gathers(profiles=inputs.get(PP_PROFILES), calibration=inputs.get(PP_TIES)),
)
PP_CURSOR_GATHER = Stage(
    "pp_cursor_gather",
    "Reading the gather",
    lambda inputs: _cursor_gather(
        line=_as_stacked(inputs, PP_FLATTENING, PP_GATHERS), rays=inputs.maybe(_PP_RAYS), cursor=inputs.cursor
    ),
)
PS_CURSOR_GATHER = Stage(
    "ps_cursor_gather",
    "Reading the gather",
    lambda inputs: _cursor_gather(
        line=_as_stacked(inputs, PS_FLATTENING, PS_GATHERS), rays=inputs.maybe(_PS_RAYS), cursor=inputs.cursor
    ),
)
PP_PREDICTED_GATHER = Stage("pp_predicted_gather", "Modelling the gather", _predicted)
_PS_WELL_GATHERS = Stage(
    "ps_well_gathers",
    "Modelling the wells' PS gathers",
    lambda inputs: well_gathers(profiles=inputs.get(PS_PROFILES), calibration=inputs.get(PS_TIES)),
)
PS_PREDICTED_GATHER = Stage(
    "ps_predicted_gather",
    "Modelling the gather",
    _predicted_converted,
)
