"""The joint estimate: profiles averaged along the beds → observations → a first solution → the result.

All up to the first solution is free of ν, λ and η, so that a slider repeats only the last stage.
"""

from dataclasses import dataclass

import numpy as np

from ...background.dip import estimate_dip
from ...data import Background, ElasticModel, Floats, Mode, ProfileSet
from ...errors import Unavailable
from ...graph.request import Request
from ...graph.stage import POSITIONS, QUICK, Choose, Maybe, Stage, setting
from ...inversion.joint import Solution, final_solution, first_solution, preview
from ...inversion.joint_problem import JointProblem, pose
from ...inversion.joint_trials import with_error_scales, with_fitted_compaction
from ...inversion.lateral import Averaged, average_along_beds
from ...inversion.low_band import Guides, gather_guides
from ...inversion.observations import Observations, observe
from ...inversion.prior import Weights, estimate_prior
from ...inversion.profile_reflectivity import Statistics
from ..background.settings import BackgroundSettings
from ..background.stages import BACKGROUND, DIP, SeismicDip
from ..profiles.stages import PP_PROFILES, WINDOW
from ..reflectivity.settings import ReflectivitySettings
from ..reflectivity.stages import PP_STATISTICS
from ..registration.converted import PS_PROFILES, PS_TIES
from ..registration.settings import MatchSettings, RegistrationSettings
from ..registration.warp import REGISTRATION, WARP, Registration, Warp
from ..ties.stages import PP_TIES, Calibration
from .nu import NU_CHANGE
from .settings import ElasticSettings, Modes

_DOUBTFUL, _SURE = 0.4, 0.7
"""Between these certainties of the registration, PS goes from no weight to its full one."""


@dataclass(frozen=True, eq=False)
class JointSetup:
    problem: JointProblem
    guides: Guides


@dataclass(frozen=True, eq=False)
class Joint:
    """`model` covers the window. A preview has the first solution's spread and history."""

    model: ElasticModel
    solution: Solution
    weights: Weights

    @property
    def modes(self) -> tuple[Mode, ...]:
        return tuple(observed.mode for observed in self.solution.problem.observed)

    @property
    def spread(self) -> Floats:
        """As in `local_spread`, in the window."""
        axis = self.model.axis
        return self.solution.spread[..., self.solution.problem.axis.between(axis.start, axis.end)]

    def background(self) -> ElasticModel:
        """The background as the inversion corrected it, in the window."""
        return self.solution.problem.model(None, (self.model.axis.start, self.model.axis.end))


def _average_pp(profiles: ProfileSet, seismic: SeismicDip) -> Averaged:
    return average_along_beds(profiles, seismic.dip.slope, seismic.dip.continuity)


def _average_ps(profiles: ProfileSet) -> Averaged:
    # Its own dip keeps this out of the way of a registration that is being edited.
    dip = estimate_dip(profiles.stack)
    return average_along_beds(profiles, dip.slope, dip.continuity)


def _observe_pp(averaged: Averaged, calibration: Calibration) -> tuple[Observations]:
    return (observe(averaged, calibration.wavelets, calibration.wells),)


def _observe_ps(averaged: Averaged, calibration: Calibration) -> Observations:
    if not calibration.absolute:
        raise Unavailable(
            "PS joins the inversion once a well is tied to it, which gives its wavelets' scale."
        )
    return observe(averaged, calibration.wavelets, calibration.wells)


def _placed(observed: Observations, ps_time: Floats, warp: Warp) -> tuple[Observations]:
    trust = np.clip((warp.assessment.certainty - _DOUBTFUL) / (_SURE - _DOUBTFUL), 0, 1)
    if not trust.any():
        raise Unavailable("PS joins the inversion once it is registered with certainty: add matching points.")
    return (observed.registered(ps_time, trust),)


def _settled(observed: Observations, warp: Warp) -> tuple[Observations]:
    return _placed(observed, warp.solution.ps_time, warp)


def _registered(observed: Observations, registration: Registration) -> tuple[Observations]:
    return _placed(observed, registration.ps_time.values, registration.warp)


def _both(pp: tuple[Observations], ps: tuple[Observations] | None) -> tuple[Observations, ...]:
    return pp + (ps or ())


def _set_up(
    background: Background,
    observed: tuple[Observations, ...],
    ties: Calibration,
    window: tuple[float, float],
    compaction: float | None,
) -> JointSetup:
    guides = gather_guides(background, observed, window)
    problem = pose(observed, background, estimate_prior(background, ties.wells))
    if compaction is None:
        problem = with_fitted_compaction(problem, guides)
    return JointSetup(with_error_scales(problem, guides, ties.wells, window), guides)


def _first(setup: JointSetup, positions: tuple[int, ...] | None) -> Solution:
    chosen = slice(None) if positions is None else np.array(positions)
    return first_solution(setup.problem.take(chosen), setup.guides.take(chosen))


def _weights(
    statistics: Statistics, prewhitening: float | None, scale: float | None, prior: float, nu_change: float
) -> Weights:
    ratio = 1.0 if scale is None else scale / statistics.cauchy_scale
    return Weights(statistics.noise_factor(prewhitening), ratio, prior, nu_change)


def _joint(
    first: Solution, weights: Weights, lead: Floats | None, window: tuple[float, float], quick: bool
) -> Joint:
    solution = preview(first, weights, lead) if quick else final_solution(first, weights)
    return Joint(solution.problem.model(solution.departure, window), solution, weights)


def _lead(registration: Registration | None, positions: tuple[int, ...] | None) -> Floats | None:
    if registration is None:
        return None
    chosen = slice(None) if positions is None else np.array(positions)
    settled = registration.warp.solution.ps_time[chosen]
    return ((registration.ps_time.values[chosen] - settled) / np.gradient(settled, axis=1)).astype(np.float32)


def _warp_is_settled(request: Request) -> bool:
    settings, matches = request.project.get(RegistrationSettings), request.project.get(MatchSettings)
    return settings.refine and settings.smoothness == 1 and matches.points == matches.settled_points


def _previews_warp(request: Request) -> bool:
    """A preview keeps the problem of the settled warp, and allows for the change of warp to first order."""
    refined = request.project.get(RegistrationSettings).refine
    return request.scope.quick and refined and not _warp_is_settled(request)


def _chosen_warp(request: Request) -> Stage[tuple[Observations]]:
    return _PS_SETTLED if _warp_is_settled(request) or _previews_warp(request) else _PS_REGISTERED


def _chosen_lead(request: Request) -> Stage[Floats | None]:
    uses_ps = request.project.get(ElasticSettings).modes is not Modes.PP
    return _LEAD if uses_ps and _previews_warp(request) else _NO_LEAD


_PP_AVERAGED = Stage("pp_averaged", "Averaging PP along the beds", _average_pp, (PP_PROFILES, DIP))
_PS_AVERAGED = Stage("ps_averaged", "Averaging PS along the beds", _average_ps, (PS_PROFILES,))
_PS_NOISE = Stage("ps_noise", "Measuring PS noise", _observe_ps, (_PS_AVERAGED, PS_TIES))
_PP = Stage("pp_observed", "Measuring PP noise", _observe_pp, (_PP_AVERAGED, PP_TIES))
_PS_SETTLED = Stage("ps_settled", "Placing PS in PP time", _settled, (_PS_NOISE, WARP))
_PS_REGISTERED = Stage("ps_registered", "Placing PS in PP time", _registered, (_PS_NOISE, REGISTRATION))
_PS: Stage[tuple[Observations]] = Stage(
    "ps_observed",
    "Placing PS in PP time",
    lambda chosen: chosen,
    (Choose(_chosen_warp, (_PS_SETTLED, _PS_REGISTERED)),),
)
_OBSERVED = {
    Modes.BOTH: Stage("both_observed", "Joining PP and PS", _both, (_PP, Maybe(_PS))),
    Modes.PP: _PP,
    Modes.PS: _PS,
}


def _chosen_modes(request: Request) -> Stage[tuple[Observations, ...]]:
    return _OBSERVED[request.project.get(ElasticSettings).modes]


JOINT_SETUP = Stage(
    "joint_setup",
    "Setting up the joint inversion",
    _set_up,
    (
        BACKGROUND,
        Choose(_chosen_modes, tuple(_OBSERVED.values())),
        PP_TIES,
        WINDOW,
        setting(BackgroundSettings, "compaction"),
    ),
)
JOINT_FIRST = Stage("joint_first", "Joint inversion", _first, (JOINT_SETUP, POSITIONS))
_WEIGHTS = Stage(
    "joint_weights",
    "Weighing data and prior",
    _weights,
    (
        PP_STATISTICS,
        setting(ReflectivitySettings, "prewhitening"),
        setting(ReflectivitySettings, "cauchy_scale"),
        setting(ElasticSettings, "prior_weight"),
        NU_CHANGE,
    ),
)
_LEAD = Stage("warp_lead", "Placing PS in PP time", _lead, (Maybe(REGISTRATION), POSITIONS))
_NO_LEAD: Stage[Floats | None] = Stage("no_warp_lead", "Placing PS in PP time", lambda: None)
JOINT = Stage(
    "joint",
    "Refining the joint inversion",
    _joint,
    (JOINT_FIRST, _WEIGHTS, Choose(_chosen_lead, (_LEAD, _NO_LEAD)), WINDOW, QUICK),
)
