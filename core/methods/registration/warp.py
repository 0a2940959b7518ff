"""The warp from PP time to PS time. It does not depend on ν, λ or the elastic prior."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...background.structure import Structure
from ...data import Floats, Horizon, ProfileSet, Quantity, Section
from ...data.units import MILLISECOND, TIME
from ...errors import Unavailable
from ...graph.request import Request
from ...graph.stage import QUICK, Choose, Publication, Read, Stage, setting
from ...registration.assessment import Assessment, assess
from ...registration.automatic import Solution, solve_warp
from ...registration.first_warp import Start, constant_warp, warp_from_wells
from ...registration.ladder import Ladder
from ...registration.matches import Matches, MatchingPoint
from ...registration.overburden import Overburden
from ...registration.picks import horizon_picks, point_picks
from ...registration.warp import continued
from ...wording import count_of
from ..background.stages import DIP, STRUCTURE, SeismicDip
from ..horizons.stages import HORIZONS
from ..ties.stages import PP_TIES, Calibration
from .converted import COMPARED_PROFILES, OVERBURDEN, PS_PROFILES, PS_TIES, SETTLED_POINTS
from .settings import SMOOTHNESS_RANGE, MatchSettings, RegistrationSettings

__all__ = ["REGISTRATION", "WARP", "WARP_LADDER", "Registration", "Start", "Warp", "in_milliseconds"]


_ITERATIONS = 4


@dataclass(frozen=True, eq=False)
class Warp:
    """The registration at η = 1 with the settled points. `origin` says what its first warp came from."""

    solution: Solution
    assessment: Assessment
    pp: ProfileSet
    points: tuple[MatchingPoint, ...]
    origin: str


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


def _solve(
    ps: ProfileSet,
    ps_ties: Calibration,
    pp: ProfileSet,
    pp_ties: Calibration,
    overburden: Overburden,
    dip: SeismicDip,
    structure: Structure,
    horizons: tuple[Horizon, ...],
    points: tuple[MatchingPoint, ...],
    settings: RegistrationSettings,
) -> Warp:
    base, pairs, origin = _first_warp(ps_ties, overburden, structure, Matches.of_horizons(horizons), settings)
    picks = horizon_picks(pairs, pp.axis, settings.picking_error)
    solution = solve_warp(
        (pp, ps),
        (pp_ties, ps_ties),
        structure,
        dip.dip.continuity,
        base,
        picks,
        point_picks(Matches.of_points(points, pp.geometry), pp.axis),
        (settings.lowest_ratio, settings.highest_ratio),
    )
    assessment = assess(solution, pp.geometry, pp.window, picks, overburden.sure)
    return Warp(solution, assessment, pp, points, origin)


def _ladder(warp: Warp) -> Ladder:
    picks = point_picks(Matches.of_points(warp.points, warp.pp.geometry), warp.pp.axis)
    return Ladder.about(warp.solution, picks, SMOOTHNESS_RANGE)


def _chosen_ladder(request: Request) -> Stage[Any]:
    """The ladder serves the preview of a change of smoothness alone."""
    settings, matches = request.project.get(RegistrationSettings), request.project.get(MatchSettings)
    alone = settings.refine and settings.smoothness != 1 and matches.points == matches.settled_points
    return WARP_LADDER if request.scope.quick and alone else _NO_LADDER


def _register(
    warp: Warp,
    ladder: Ladder | None,
    points: tuple[MatchingPoint, ...],
    smoothness: float,
    refine: bool,
    quick: bool,
) -> Registration:
    solution, pp = warp.solution, warp.pp
    problem, ps_time = solution.problem, solution.ps_time
    picks = point_picks(Matches.of_points(points, pp.geometry), pp.axis)
    if not refine:
        ps_time = solution.unrefined.fitted_to_picks(picks, smoothness)
    elif ladder is not None:
        ps_time = ps_time + ladder.change_at(smoothness)
    elif points != warp.points or smoothness != 1:
        ps_time = problem.step(solution.seismic, ps_time, picks, smoothness)
        ps_time = ps_time if quick else problem.refine(ps_time, picks, smoothness, _ITERATIONS)
    return Registration(pp.stack.derived(ps_time, "PS time", TIME), warp, points, smoothness, refine)


def in_milliseconds(ps_time: Section) -> Section:
    """The warp as its files hold it."""
    return ps_time.derived(ps_time.values / MILLISECOND, "PS time", Quantity("PS time in ms"))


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
    used = point_picks(Matches.of_points(result.points, section.geometry), warp.pp.axis)
    notes = []
    if unused := len(result.points) - len(used):
        points = count_of(unused, "matching point lies", "matching points lie")
        notes.append(f"{points} off the line or the window, and cannot be used.")
    return Publication(
        {"parameters": parameters, "registration": figures},
        (*assessment.warnings, *notes),
        {"ps_time": in_milliseconds(section)},
    )


WARP = Stage(
    "warp",
    "Matching PS to PP",
    _solve,
    (
        PS_PROFILES,
        PS_TIES,
        COMPARED_PROFILES,
        PP_TIES,
        OVERBURDEN,
        DIP,
        STRUCTURE,
        HORIZONS,
        SETTLED_POINTS,
        Read(lambda request: replace(request.project.get(RegistrationSettings), smoothness=1.0, refine=True)),
    ),
)
WARP_LADDER = Stage("warp_ladder", "Preparing the warp's previews", _ladder, (WARP,))
_NO_LADDER = Stage("no_warp_ladder", "Refining the warp", lambda: None)
REGISTRATION = Stage(
    "registration",
    "Refining the warp",
    _register,
    (
        WARP,
        Choose(_chosen_ladder, (WARP_LADDER, _NO_LADDER)),
        setting(MatchSettings, "points"),
        setting(RegistrationSettings, "smoothness"),
        setting(RegistrationSettings, "refine"),
        QUICK,
    ),
    _publish,
    outputs=("ps_time",),
)
