"""The stages of the joint estimate, which take the steps of `invert_jointly`.

All up to the first solution is free of ν, λ and η, so that a slider repeats only the last stage.
"""

from dataclasses import dataclass, replace

from ...data import Mode
from ...errors import Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...inversion.joint import FirstSolution, Solution, final_solution, first_solution
from ...inversion.joint_estimate import Joint, WellFit, averaged_along_own_dip, fit_at_wells
from ...inversion.joint_problem import JointProblem, pose
from ...inversion.lateral import Averaged, average_along_beds
from ...inversion.low_band import Guides, gather_guides
from ...inversion.observations import NoiseSpectra, Observations, measure_noise, observe
from ...inversion.prior import Weights, estimate_prior
from ..background.settings import BackgroundSettings
from ..background.stages import BACKGROUND, DIP_FIELD
from ..corrections.errors import data_error
from ..corrections.lateral import GAINS, PP_BALANCED
from ..corrections.statics import PS_STATICS
from ..faults.converted import PS_FAULTS
from ..profiles.stages import WINDOW
from ..reflectivity.settings import ReflectivitySettings
from ..reflectivity.stages import PP_STATISTICS
from ..registration.converted import PS_STATIONARY, PS_TIES
from ..registration.warp import REGISTRATION
from ..survey.volume import Fitted
from ..ties.stages import PP_TIES
from .nu import NU, usual_nu
from .settings import ElasticSettings, Modes


@dataclass(frozen=True, eq=False)
class JointSetup:
    problem: JointProblem
    guides: Guides


def _average_pp(inputs: Inputs) -> Averaged:
    profiles, dip = inputs.get(PP_BALANCED), inputs.get(DIP_FIELD)
    return average_along_beds(profiles, dip.slope, dip.continuity)


def _balance_ps(inputs: Inputs) -> Averaged:
    """After the mean, since this gain is measured through the warp."""
    averaged, gain = inputs.get(_PS_AVERAGED), inputs.get(GAINS[Mode.PS].applied)
    return averaged if gain is None else replace(averaged, profiles=gain.removed_from(averaged.profiles))


def _pp_noise(inputs: Inputs) -> NoiseSpectra:
    averaged, ties = inputs.get(_PP_AVERAGED), inputs.get(PP_TIES)
    return measure_noise(averaged, ties.wavelets, ties.wells)


def _ps_noise(inputs: Inputs) -> NoiseSpectra:
    averaged, ties = inputs.get(_PS_BALANCED_MEAN), inputs.get(PS_TIES)
    if not ties.absolute:
        raise Unavailable(
            "PS joins the inversion once a well is tied to it, which gives its wavelets' scale."
        )
    return measure_noise(averaged, ties.wavelets, ties.wells)


def _observe_pp(inputs: Inputs) -> Observations:
    return observe(inputs.get(_PP_AVERAGED).profiles, inputs.get(PP_TIES).wavelets, inputs.get(_PP_NOISE))


def _observe_ps(inputs: Inputs) -> Observations:
    observed = observe(
        inputs.get(_PS_BALANCED_MEAN).profiles, inputs.get(PS_TIES).wavelets, inputs.get(_PS_NOISE)
    )
    registration = inputs.get(REGISTRATION)
    return observed.registered(registration.ps_time.values, registration.warp.assessment.certainty)


def _chosen_modes(inputs: Inputs) -> list[Observations]:
    modes = inputs.fields(ElasticSettings).modes
    if modes is Modes.PS:
        return [inputs.get(PS_OBSERVED)]
    pp, ps = inputs.get(_PP_OBSERVED), inputs.maybe(PS_OBSERVED) if modes is Modes.BOTH else None
    return [pp] if ps is None else [pp, ps]


def _pose(inputs: Inputs) -> JointSetup:
    background, observed = inputs.get(BACKGROUND), _chosen_modes(inputs)
    problem = pose(observed, background, inputs.get(_PRIOR))
    return JointSetup(problem, gather_guides(background, observed, inputs.get(WINDOW)))


def _fit(inputs: Inputs) -> WellFit:
    posed, wells, window = inputs.get(_POSED), inputs.get(PP_TIES).wells, inputs.get(WINDOW)
    estimated = inputs.fields(BackgroundSettings).compaction is None
    return fit_at_wells(posed.problem, posed.guides, wells, window, fit_compaction=estimated)


def _set_up(inputs: Inputs) -> JointSetup:
    posed = inputs.get(_POSED)
    problem = inputs.get(JOINT_FIT).applied_to(posed.problem)
    errors = [data_error(inputs, observed.mode) for observed in problem.observed]
    return replace(posed, problem=replace(problem, data_error=sum(errors) / len(errors)))


def _first(inputs: Inputs) -> FirstSolution:
    setup = inputs.get(JOINT_SETUP)
    return first_solution(inputs.in_scope(setup.problem), inputs.in_scope(setup.guides))


def chosen_weights(inputs: Inputs) -> Weights:
    """λ, the two η and ν, as departures from what the wells gave."""
    statistics, reflectivity = inputs.get(PP_STATISTICS), inputs.fields(ReflectivitySettings)
    scale = reflectivity.cauchy_scale
    return Weights(
        noise=statistics.noise_factor(reflectivity.prewhitening),
        cauchy_scale=1.0 if scale is None else scale / statistics.cauchy_scale,
        prior=inputs.fields(ElasticSettings).prior_weight,
        nu_change=inputs.get(NU) - usual_nu(inputs),
    )


def _as_estimated(inputs: Inputs) -> Solution:
    return final_solution(inputs.get(JOINT_FIRST), Weights())


def _joint(inputs: Inputs) -> Joint:
    first, weights = inputs.get(JOINT_FIRST), chosen_weights(inputs)
    solution = inputs.get(JOINT_ESTIMATED) if weights == Weights() else final_solution(first, weights)
    return Joint.of(solution, weights, inputs.get(WINDOW))


_PP_AVERAGED = Stage("pp_averaged", "Averaging PP along the beds", _average_pp)
# Its own dip keeps PS out of the way of a registration that is being edited.
_PS_AVERAGED = Stage(
    "ps_averaged",
    "Averaging PS along the beds",
    lambda inputs: averaged_along_own_dip(
        inputs.get(PS_STATIONARY), inputs.get(PS_STATICS), inputs.get(PS_FAULTS)
    ),
)
_PS_BALANCED_MEAN = Stage("ps_balanced_mean", "Balancing PS", _balance_ps)
_PP_NOISE = Fitted("pp_noise", "Measuring PP noise", _pp_noise)
_PS_NOISE = Fitted("ps_noise", "Measuring PS noise", _ps_noise)
_PP_OBSERVED = Stage("pp_observed", "Weighing PP", _observe_pp)
PS_OBSERVED = Stage("ps_observed", "Placing PS in PP time", _observe_ps)
_PRIOR = Fitted(
    "joint_prior",
    "Measuring the wells' contrasts",
    lambda inputs: estimate_prior(inputs.get(BACKGROUND), inputs.get(PP_TIES).wells),
)
_POSED = Stage("joint_posed", "Setting up the joint inversion", _pose)
JOINT_FIT = Fitted("joint_fit", "Trying the inversion at the wells", _fit)
JOINT_SETUP = Stage("joint_setup", "Setting up the joint inversion", _set_up)
JOINT_FIRST = Stage("joint_first", "Joint inversion", _first)
JOINT_ESTIMATED = Stage("joint_estimated", "Refining the joint inversion", _as_estimated)
JOINT = Stage("joint", "Refining the joint inversion", _joint)
