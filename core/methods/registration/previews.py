"""The warp while its smoothness or a matching point is dragged."""

from ...graph.inputs import Inputs
from ...graph.stage import Stage, preview_of
from ...project.project import Project
from ...registration.ladder import Ladder
from .settings import SMOOTHNESS_RANGE, MatchSettings, RegistrationSettings
from .warp import REGISTRATION, WARP, Registration


def with_settled_warp(project: Project) -> Project:
    """The project as it was before the drag: η = 1, and the matching points that `WARP` was solved with."""
    points = project.get(MatchSettings).settled_points
    return project.changed(RegistrationSettings, smoothness=1.0).changed(MatchSettings, points=points)


def warp_is_adjusted(project: Project) -> bool:
    return project.get(RegistrationSettings).refine and with_settled_warp(project) != project


def _ladder(inputs: Inputs) -> Ladder:
    warp = inputs.get(WARP)
    return Ladder.about(warp.solution, warp.picks_of(warp.points), SMOOTHNESS_RANGE)


WARP_LADDER = Stage("warp_ladder", "Preparing the warp's previews", _ladder)


@preview_of(REGISTRATION)
def _one_step(inputs: Inputs) -> Registration | None:
    """A change of smoothness alone is interpolated between solves; with moved points, one step is taken."""
    if not inputs.read(warp_is_adjusted):
        return None
    warp, points = inputs.get(WARP), inputs.fields(MatchSettings).points
    solution, smoothness = warp.solution, inputs.fields(RegistrationSettings).smoothness
    if points == warp.points:
        ps_time = solution.ps_time + inputs.get(WARP_LADDER).change_at(smoothness)
    else:
        ps_time = solution.problem.step(solution.seismic, solution.ps_time, warp.picks_of(points), smoothness)
    return Registration(warp.section_of(ps_time), warp, points, smoothness, True)
