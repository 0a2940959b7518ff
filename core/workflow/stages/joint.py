"""The joint estimate: profiles averaged along the beds → observations → a first solution → the result.

All up to the first solution is free of ν, λ and η, so that a slider repeats only the last stage.
"""

from dataclasses import dataclass

import numpy as np

from ...background.dip import estimate_dip
from ...data import Background, ElasticModel, Floats, Mode, ProfileSet
from ...errors import Unavailable
from ...inversion.joint import FINAL_ROUNDS, FIRST_ROUNDS, Solution, preview, solve
from ...inversion.joint_problem import JointProblem, pose
from ...inversion.lateral import Averaged, average_along_beds
from ...inversion.modelling import MARGIN
from ...inversion.observations import Observations, observe
from ...inversion.prior import Weights
from ..graph import POSITIONS, QUICK, Choose, Maybe, Request, Stage, setting
from .background import BACKGROUND, DIP, SeismicDip
from .converted import PS_PROFILES, PS_TIES
from .elastic_settings import ElasticSettings, Modes
from .nu import NU_CHANGE
from .profiles import PP_PROFILES, WINDOW
from .reflectivity import PP_STATISTICS, ReflectivitySettings, Statistics
from .registration import REGISTRATION, Registration
from .ties import PP_TIES, Calibration


@dataclass(frozen=True, eq=False)
class Joint:
    """`model` and `spread` cover the window; `departure` is as in `Solution`, and so is `spread`.

    `convergence` is the mean objective of a sample before the first round and after each. A preview has the
    spread and the convergence of the first solution.
    """

    model: ElasticModel
    spread: Floats
    convergence: tuple[float, ...]
    problem: JointProblem
    departure: Floats
    weights: Weights

    @property
    def modes(self) -> tuple[Mode, ...]:
        return tuple(observed.mode for observed in self.problem.observed)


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


def _registered(observed: Observations, registration: Registration) -> tuple[Observations]:
    return (observed.registered(registration.ps_time.values),)


def _both(pp: tuple[Observations], ps: tuple[Observations] | None) -> tuple[Observations, ...]:
    return pp + (ps or ())


def _pose(background: Background, observed: tuple[Observations, ...], ties: Calibration) -> JointProblem:
    return pose(observed, background, ties.wells)


def _focus(problem: JointProblem, positions: tuple[int, ...] | None) -> JointProblem:
    return problem if positions is None else problem.take(np.array(positions))


def _first(problem: JointProblem) -> Solution:
    return solve(problem, Weights(), FIRST_ROUNDS)


def _weights(
    statistics: Statistics, prewhitening: float | None, scale: float | None, prior: float, nu_change: float
) -> Weights:
    ratio = 1.0 if scale is None else scale / statistics.cauchy_scale
    return Weights(statistics.noise_factor(prewhitening), ratio, prior, nu_change)


def _joint(
    problem: JointProblem, first: Solution, weights: Weights, window: tuple[float, float], quick: bool
) -> Joint:
    last = first if quick else solve(problem, weights, FINAL_ROUNDS, first)
    departure = preview(problem, weights, first) if quick else last.departure
    history = last.history if quick or weights != Weights() else np.vstack([first.history[:-1], last.history])
    background = problem.background
    inside = background.axis.between(*window)
    model = problem.model(departure[..., MARGIN:][..., inside], inside)
    convergence = tuple(history.mean(axis=1).tolist())
    return Joint(model, last.spread[..., inside], convergence, problem, departure, weights)


PP_AVERAGED = Stage("pp_averaged", "Averaging PP along the beds", _average_pp, (PP_PROFILES, DIP))
PS_AVERAGED = Stage("ps_averaged", "Averaging PS along the beds", _average_ps, (PS_PROFILES,))
_PS_NOISE = Stage("ps_noise", "Measuring PS noise", _observe_ps, (PS_AVERAGED, PS_TIES))
_PP = Stage("pp_observed", "Measuring PP noise", _observe_pp, (PP_AVERAGED, PP_TIES))
_PS = Stage("ps_observed", "Placing PS in PP time", _registered, (_PS_NOISE, REGISTRATION))
_OBSERVED = {
    Modes.BOTH: Stage("both_observed", "Joining PP and PS", _both, (_PP, Maybe(_PS))),
    Modes.PP: _PP,
    Modes.PS: _PS,
}


def _chosen_modes(request: Request) -> Stage[tuple[Observations, ...]]:
    return _OBSERVED[request.project.get(ElasticSettings).modes]


JOINT_PROBLEM = Stage(
    "joint_problem",
    "Setting up the joint inversion",
    _pose,
    (BACKGROUND, Choose(_chosen_modes, tuple(_OBSERVED.values())), PP_TIES),
)
JOINT_FOCUS = Stage("joint_focus", "Selecting traces", _focus, (JOINT_PROBLEM, POSITIONS))
_FIRST = Stage("joint_first", "Joint inversion", _first, (JOINT_FOCUS,))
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
JOINT = Stage("joint", "Refining the joint inversion", _joint, (JOINT_FOCUS, _FIRST, _WEIGHTS, WINDOW, QUICK))
