"""The joint inversion of a line, from profiles to Vp, Vs and density. Read `invert_jointly` first."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..background.dip import estimate_dip
from ..background.structure import seismic_structure
from ..corrections.lateral_gain import Beds, balanced
from ..corrections.statics import measure_statics
from ..data import Background, ElasticModel, Fault, Floats, Mode, ProfileSet, Section, TimedWell
from ..errors import InputError
from ..signals.interpolation import sample_rows, spline_rows
from ..ties.calibration import Calibration
from ..wavelets.variation import without_variation
from .joint import Solution, final_solution, first_solution
from .joint_problem import JointProblem, pose
from .joint_trials import with_error_scales, with_fitted_compaction
from .lateral import Averaged, average_along_beds
from .low_band import Guides, gather_guides
from .observations import Observations, measure_noise, observe
from .prior import Prior, Weights, estimate_prior


@dataclass(frozen=True, eq=False)
class WellFit:
    """What trial inversions at the wells settle for every line. The fields are those of `JointProblem`."""

    prior: Prior
    compaction: float
    compaction_spread: float
    error_scales: tuple[float, float]

    def applied_to(self, problem: JointProblem) -> JointProblem:
        start = problem.start + (self.compaction - problem.compaction) * problem.burial
        return replace(problem, start=start, **vars(self))


@dataclass(frozen=True, eq=False)
class Joint:
    """`model` covers the window. A preview has the spread and history of the estimated weights."""

    model: ElasticModel
    solution: Solution
    weights: Weights

    @classmethod
    def of(cls, solution: Solution, weights: Weights, window: tuple[float, float]) -> "Joint":
        return cls(solution.problem.model(solution.departure, window), solution, weights)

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


def averaged_along_own_dip(
    profiles: ProfileSet, statics: Floats | None = None, faults: Sequence[Fault] = ()
) -> Averaged:
    """`statics`, in seconds for each position, are steps in the beds that are too quick for the dip."""
    if statics is None or not statics.any():
        dip = estimate_dip(profiles.stack, faults)
        return average_along_beds(profiles, dip.slope, dip.continuity)
    shift, samples = statics[:, None] / profiles.axis.step, np.arange(profiles.axis.count)
    level = replace(profiles.stack, values=spline_rows(profiles.stack.values, samples + shift))
    dip = estimate_dip(level, faults)
    slope, continuity = (sample_rows(field, samples - shift) for field in (dip.slope, dip.continuity))
    return average_along_beds(profiles, slope + np.diff(shift, axis=0, append=shift[-1:]), continuity)


def fit_at_wells(
    problem: JointProblem,
    guides: Guides,
    wells: Sequence[TimedWell],
    window: tuple[float, float],
    fit_compaction: bool,
) -> WellFit:
    if fit_compaction:
        problem = with_fitted_compaction(problem, guides)
    scales = with_error_scales(problem, guides, wells, window).error_scales
    return WellFit(problem.prior, problem.compaction, problem.compaction_spread, scales)


def invert_jointly(
    background: Background,
    pp_profiles: ProfileSet,
    pp_ties: Calibration,
    *,
    ps_profiles: ProfileSet | None = None,
    ps_ties: Calibration | None = None,
    ps_time: Section | None = None,
    prior_weight: float = 1.0,
) -> Joint:
    """The most probable rock of a 2D line, given its constant-p profiles and its tied wells.

    For each trace, m = (ln Vp, ln Vs, ln ρ) minimises

        Σ_p (d_p − w_p ∗ R_p(m))ᵀ N_p⁻¹ (d_p − w_p ∗ R_p(m))  +  the penalty of `Prior`,

    where d_p is the profile at ray parameter p, w_p its wavelet, N_p its noise and R_p the exact Zoeppritz
    coefficient. PS reflections are placed at `ps_time` (s, on the PP profiles' axis), which is taken as
    certain. `prior_weight` is η of Lu eq. 5.2. The earth is taken as isotropic and locally flat, and the
    profiles as flat primaries.

    The stage graph takes these same steps one at a time, so that a slider repeats only the last.
    """
    window, wells = pp_profiles.window, pp_ties.wells
    structure = seismic_structure(pp_profiles.stack, estimate_dip(pp_profiles.stack))

    # Take out attenuation and gain, average along the beds, and measure the noise that is left.
    def observed(profiles: ProfileSet, ties: Calibration, warp: Floats | None = None) -> Observations:
        beds = Beds(without_variation(profiles, ties.variation), structure, warp)
        statics = None if warp is None else measure_statics(profiles, pp_profiles)
        averaged = averaged_along_own_dip(balanced(beds, window, ties), statics)
        return observe(averaged.profiles, ties.wavelets, measure_noise(averaged, ties.wavelets, ties.wells))

    modes = [observed(pp_profiles, pp_ties)]
    if ps_profiles is not None and ps_ties is not None and ps_time is not None:
        converted = observed(ps_profiles, ps_ties, ps_time.values)
        modes.append(converted.registered(ps_time.values, np.ones(len(ps_time.geometry))))
    elif any(part is not None for part in (ps_profiles, ps_ties, ps_time)):
        raise InputError("PS needs all three of ps_profiles, ps_ties and ps_time")

    # Pose the problem about the background, with the wells' covariance as the prior.
    problem = pose(modes, background, estimate_prior(background, wells))
    guides = gather_guides(background, modes, window)

    # Trial inversions of a few traces settle the compaction, and the size of the errors.
    problem = fit_at_wells(problem, guides, wells, window, fit_compaction=True).applied_to(problem)

    # Solve, correct the background below its cut-off on the way, and finish at the chosen weights.
    weights = Weights(prior=prior_weight)
    return Joint.of(final_solution(first_solution(problem, guides), weights), weights, window)
