"""The result's synthetic for the gather at the selected position, with all that the corrections took out."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...data import ElasticModel, Gather, Mode
from ...errors import Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...physics.reflection import Medium
from ...quality.gather_fit import GatherFit, gather_fit, modelled_gather
from ...quality.residuals import residual_share
from ...registration.warp import continued
from ..corrections.lateral import GAINS
from ..inversion.choice import is_two_step
from ..inversion.elastic import ELASTIC
from ..inversion.joint import JOINT
from ..profiles.cursor_gather import PP_CURSOR_GATHER, PS_CURSOR_GATHER
from ..profiles.stages import PP_PROFILES, WINDOW
from ..registration.converted import PS_PROFILES, PS_TIE_STAGES, PS_TIES
from ..registration.warp import REGISTRATION
from ..ties.stages import PP_TIE_STAGES, PP_TIES

_MODELLED_RAYS = 25
"""Amplitude is interpolated linearly between so many ray parameters."""


@dataclass(frozen=True, eq=False)
class CursorFit:
    """`modelled` is the synthetic on even steps of p, live in the window; `explained` is of energy."""

    recorded: GatherFit
    by_ray_parameter: GatherFit
    modelled: Gather
    explained: float


def _inverted_trace(inputs: Inputs, position: int) -> ElasticModel:
    """The joint estimate reaches beyond the window, where reflectors lie whose wavelets reach in."""
    model, line = inputs.get(ELASTIC).model, inputs.get(PP_PROFILES).geometry
    row = np.flatnonzero(line.indices_of(model.geometry) == position)
    if not row.size:
        raise Unavailable("This trace is still being inverted.")
    if is_two_step(inputs):
        return model.take(row)
    solution = inputs.get(JOINT).solution
    axis = solution.problem.axis
    return solution.problem.take(row).model(solution.departure[:, row], (axis.start, axis.end))


def _cursor_fit(mode: Mode, inputs: Inputs) -> CursorFit:
    converted = mode is Mode.PS
    gather = inputs.get(PS_CURSOR_GATHER if converted else PP_CURSOR_GATHER)
    if gather.ray_parameters is None or gather.by_ray_parameter is None:
        raise Unavailable("A synthetic gather needs velocities to trace rays with.")
    trace, window = _inverted_trace(inputs, gather.position), inputs.get(WINDOW)
    profiles = inputs.get(PS_PROFILES if converted else PP_PROFILES)
    ties = inputs.get(PS_TIES if converted else PP_TIES)
    if not ties.absolute:
        raise Unavailable(f"A synthetic gather needs a well that is tied to {mode.value}.")
    axis, times = profiles.axis, trace.axis.values
    if converted:
        warp = inputs.get(REGISTRATION).ps_time
        times = continued(times, warp.axis.values, warp.values[gather.position])
        window = np.interp(window, trace.axis.values, times).tolist()
    rock = Medium(trace.p_velocity[0], trace.s_velocity[0], trace.density[0])
    by_ray = gather.by_ray_parameter
    reached = by_ray.live[:, by_ray.axis.between(*window)].any(axis=1)
    grid = np.linspace(0, by_ray.coordinates[reached].max(initial=by_ray.coordinates[1]), _MODELLED_RAYS)
    modelled = modelled_gather(rock, times, mode, grid, (profiles.ray_parameters, ties.wavelets), axis)
    values = modelled.values
    if (gain := inputs.get(GAINS[mode].applied)) is not None:
        values = gain.imposed(values, axis, gather.position)
    if (variation := inputs.maybe((PS_TIE_STAGES if converted else PP_TIE_STAGES).variation)) is not None:
        values = variation.imposed(values, axis)
    live = np.zeros(axis.count, bool)
    live[axis.between(*window)] = True
    modelled = replace(modelled, values=values, live=np.broadcast_to(live, values.shape))
    fit = gather_fit(gather.recorded, gather.ray_parameters, modelled)
    steps = np.broadcast_to(by_ray.coordinates[:, None], by_ray.values.shape)
    unexplained = residual_share(gather.recorded.values, fit.synthetic.values, fit.synthetic.live)
    return CursorFit(fit, gather_fit(by_ray, steps, modelled), modelled, 1 - unexplained)


PP_CURSOR_FIT = Stage("pp_cursor_fit", "Modelling the gather", partial(_cursor_fit, Mode.PP))
PS_CURSOR_FIT = Stage("ps_cursor_fit", "Modelling the gather", partial(_cursor_fit, Mode.PS))
