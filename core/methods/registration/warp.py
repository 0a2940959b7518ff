"""The warp from PP time to PS time. It does not depend on ν, λ or the elastic prior."""

from dataclasses import dataclass, replace

import numpy as np

from ...background.structure import Structure
from ...data import Floats, ProfileSet, Quantity, Section
from ...data.units import MILLISECOND, TIME
from ...errors import Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Publication, Stage
from ...notices import Topic
from ...registration.assessment import Assessment, assess
from ...registration.automatic import Solution, solve_warp
from ...registration.first_warp import Start, constant_warp, warp_from_wells
from ...registration.matches import Matches, MatchingPoint
from ...registration.overburden import Overburden
from ...registration.picks import Picks, horizon_picks, point_picks
from ...registration.warp import continued
from ...ties.calibration import Calibration
from ...volume.warps import smoothed_across
from ...wording import count_of
from ..background.stages import DIP_FIELD, HORIZON_CHECK, STRUCTURE
from ..corrections.statics import PS_STATICS
from ..horizons.stages import HORIZONS
from ..survey.volume import beside, on_calibration_line
from ..ties.stages import PP_TIES
from .converted import COMPARED_PROFILES, OVERBURDEN, PS_STATIONARY, PS_TIES
from .settings import AcrossSettings, MatchSettings, RegistrationSettings

_ITERATIONS = 4


@dataclass(frozen=True, eq=False)
class Warp:
    """The registration at η = 1 with the settled points. `origin` says what its first warp came from.

    The PS times include the `statics`, which are in seconds for each position.
    """

    solution: Solution
    assessment: Assessment
    pp: ProfileSet
    points: tuple[MatchingPoint, ...]
    origin: str
    statics: Floats

    def picks_of(self, points: tuple[MatchingPoint, ...]) -> Picks:
        return point_picks(Matches.of_points(points, self.pp.geometry), self.pp.axis)

    def section_of(self, ps_time: Floats) -> Section:
        return self.pp.stack.derived(ps_time, "PS time", TIME)


@dataclass(frozen=True, eq=False)
class Registration:
    """`ps_time` is in seconds, for the whole line, on the PP profiles' axis, which outreaches the window."""

    ps_time: Section
    warp: Warp
    points: tuple[MatchingPoint, ...]
    smoothness: float
    refined: bool

    @property
    def window(self) -> tuple[float, float]:
        return self.warp.pp.window

    def ps_time_at(self, position: int, pp_time: float) -> float:
        """Beyond the axis the warp continues with the slope of its ends."""
        return float(continued(np.array(pp_time), self.ps_time.axis.values, self.ps_time.values[position]))

    def pp_time_at(self, position: int, ps_time: float) -> float:
        return float(continued(np.array(ps_time), self.ps_time.values[position], self.ps_time.axis.values))


def _first_warp(
    ties: Calibration,
    overburden: Overburden,
    structure: Structure,
    pairs: Matches,
    settings: RegistrationSettings,
) -> tuple[Floats, Matches, str]:
    """The warp before it is bent, the horizon pairs to bend it through, and what to call the two."""
    start, none = settings.start, Matches.of_horizons(())
    if start is Start.WELLS and not ties.wells:
        raise Unavailable("The first warp is set to come from wells, and the line has none. Choose another.")
    if start is Start.HORIZONS and not pairs:
        raise Unavailable("The first warp is set to come from horizons: pick one on both PP and PS.")
    pairs = pairs if start in (Start.BEST, Start.HORIZONS) else none
    if ties.wells and start in (Start.BEST, Start.WELLS):
        return warp_from_wells(ties.wells, structure), pairs, "wells and horizon pairs" if pairs else "wells"
    origin = Start.HORIZONS if pairs else Start.CONSTANT
    return constant_warp(overburden, structure, settings.constant_ratio), pairs, origin.value


def _solve(inputs: Inputs) -> Warp:
    ps, ps_ties = inputs.get(PS_STATIONARY), inputs.get(PS_TIES)
    pp, pp_ties = inputs.get(COMPARED_PROFILES), inputs.get(PP_TIES)
    overburden, structure = inputs.get(OVERBURDEN), inputs.get(STRUCTURE)
    points = inputs.fields(MatchSettings).settled_points
    settings = inputs.read(
        lambda project: replace(project.get(RegistrationSettings), smoothness=1.0, refine=True)
    )
    horizon_pairs = Matches.of_horizons(
        [*map(inputs.get(HORIZON_CHECK).without_flagged, inputs.get(HORIZONS))]
    )
    base, pairs, origin = _first_warp(ps_ties, overburden, structure, horizon_pairs, settings)
    statics = inputs.get(PS_STATICS)
    # The wells' PS times hold their own statics already.
    at_wells = [statics[well.position] for well in ps_ties.wells if well.position is not None]
    base = base + (statics - np.mean(at_wells or 0.0))[:, None]
    picks = horizon_picks(pairs, pp.axis, settings.picking_error)
    solution = solve_warp(
        (pp, ps),
        (pp_ties, ps_ties),
        structure,
        inputs.get(DIP_FIELD).continuity,
        base,
        picks,
        point_picks(Matches.of_points(points, pp.geometry), pp.axis),
        (settings.lowest_ratio, settings.highest_ratio),
    )
    assessment = assess(solution, pp.geometry, pp.window, picks, overburden.sure)
    return Warp(solution, assessment, pp, points, origin, statics)


def _smoothed_across_lines(inputs: Inputs) -> Warp:
    own = inputs.get(LINE_WARP)
    if on_calibration_line(inputs) or not inputs.fields(AcrossSettings).smooth_registration:
        return own
    before, after = beside(inputs, LINE_WARP, -1), beside(inputs, LINE_WARP, 1)
    if before is None or after is None:
        return own
    lines = (each.section_of(each.solution.ps_time - each.statics[:, None]) for each in (own, before, after))
    ps_time = smoothed_across(*lines) + own.statics[:, None]
    return replace(own, solution=replace(own.solution, ps_time=ps_time))


def _register(inputs: Inputs) -> Registration:
    warp, points = inputs.get(WARP), inputs.fields(MatchSettings).points
    smoothness, refine = (
        inputs.fields(RegistrationSettings).smoothness,
        inputs.fields(RegistrationSettings).refine,
    )
    solution, ps_time, picks = warp.solution, warp.solution.ps_time, warp.picks_of(points)
    if not refine:
        ps_time = solution.unrefined.fitted_to_picks(picks, smoothness)
    elif points != warp.points or smoothness != 1:
        ps_time = solution.problem.step(solution.seismic, ps_time, picks, smoothness)
        ps_time = solution.problem.refine(ps_time, picks, smoothness, _ITERATIONS)
    return Registration(warp.section_of(ps_time), warp, points, smoothness, refine)


def in_milliseconds(ps_time: Section) -> Section:
    """The warp as its files hold it."""
    return ps_time.derived(ps_time.values / MILLISECOND, "PS time", Quantity("PS time", "ms"))


def _publish(result: Registration) -> Publication:
    section = result.ps_time.crop(*result.window)
    warp, assessment = result.warp, result.warp.assessment
    parameters = {
        "warp_smoothness": result.smoothness,
        "first_warp": warp.origin,
        "warp_refined": result.refined,
    }
    figures = {
        "sure": assessment.sure,
        "sure_fraction": assessment.sure_share,
        "covered_fraction": assessment.covered,
        "horizon_miss_ms": assessment.horizon_miss / MILLISECOND,
        "matching_points": len(result.points),
    }
    used = warp.picks_of(result.points)
    notes = []
    if unused := len(result.points) - len(used):
        points = count_of(unused, "matching point lies", "matching points lie")
        notes.append(f"{points} off the line or the window, and cannot be used.")
    return Publication(
        {"parameters": parameters, "registration": figures},
        (*assessment.warnings, *notes),
        {"ps_time": in_milliseconds(section)},
        topic=Topic.REGISTRATION,
    )


LINE_WARP = Stage("line_warp", "Matching PS to PP", _solve)


WARP = Stage("warp", "Smoothing the warp across lines", _smoothed_across_lines)
REGISTRATION = Stage("registration", "Refining the warp", _register, _publish, outputs=("ps_time",))
