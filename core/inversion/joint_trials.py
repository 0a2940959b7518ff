"""What trial inversions of a few traces settle for the whole line: compaction, and the size of the errors.

Tuned constants were chosen on the synthetic lines and field wells of `benchmarks/accuracy.py`.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..data import Role, TimedWell
from ..physics.upscaling import upscale
from .joint import final_solution, first_solution
from .joint_problem import COMPACTION_SPREAD, JointProblem
from .low_band import Guides
from .noise import TRUSTED_PART
from .prior import Weights

_COVERAGE, _DEVIATIONS = 0.9, 1.645
"""This share of a normal distribution lies within so many standard deviations."""
_LEAST_SAMPLES = 30
"""With fewer logged samples, a 90% quantile rests on less than three of them."""
_SCALE_LIMITS = (0.5, 3.0)
"""Beyond these factors, the misses say more about the tie than about the posterior."""
_SURVEYED_TRACES = 32
_SMOOTHING = 0.04
"""Seconds. Travel times resolve Vp/Vs no finer than about a period."""
_LEAST_MISS = 0.01
"""Of Vp/Vs: the least scale of the robust fit, which keeps its weights finite."""
_INDEPENDENT_TIME, _INDEPENDENT_POSITIONS = 0.1, 20
"""Errors of a registration's Vp/Vs are taken as unrelated over so many seconds and positions. Tuned: less
trusts the travel times more, and states a narrower spread."""


def with_fitted_compaction(problem: JointProblem, guides: Guides) -> JointProblem:
    """The problem with the compaction share at which Vp/Vs follows the travel times over the structure.

    The change of share δ fits (2ψ′ − 1) − Vp/Vs = δ · ∂(Vp/Vs)/∂share, where ψ is the PS time (Lu eq. 6.7),
    by least squares with Cauchy weights and a Gaussian prior of `COMPACTION_SPREAD`.

    The rock is first inverted without travel times, so that a change of rock is not taken for compaction.
    Without evidence the share stays, and so does its spread.
    """
    stride = -(-len(problem.geometry) // _SURVEYED_TRACES)
    some, step = guides.take(slice(None, None, stride)), problem.axis.step
    if not np.any(some.ratio_weight > 0.5):
        return problem
    trial = first_solution(
        problem.take(slice(None, None, stride)), replace(some, ratio_weight=0 * some.ratio_weight)
    )
    model, burial = trial.problem.start + trial.departure, problem.burial
    ratio = np.exp(model[0] - model[1])
    miss, effect = (
        gaussian_filter1d(values * some.ratio_weight, _SMOOTHING / step)[some.ratio_weight > 0.5]
        for values in (some.ratio - ratio, ratio * (burial[0, ::stride] - burial[1, ::stride]))
    )
    independent, change = stride * step / (_INDEPENDENT_TIME * _INDEPENDENT_POSITIONS), 0.0
    precision = COMPACTION_SPREAD**-2
    for _ in range(10):
        squares = (miss - change * effect) ** 2
        weighted = independent * effect * 2 / (np.median(squares) + squares + _LEAST_MISS**2)
        precision = float(weighted @ effect) + COMPACTION_SPREAD**-2
        change = float(weighted @ miss) / precision
    share = float(np.clip(problem.compaction + change, 0, 1))
    start = problem.start + (share - problem.compaction) * burial
    return replace(problem, start=start, compaction=share, compaction_spread=precision**-0.5)


def with_error_scales(
    problem: JointProblem, guides: Guides, wells: Sequence[TimedWell], window: tuple[float, float]
) -> JointProblem:
    """The problem with the factors by which its 90% intervals hold 90% of the trusted logs in the window.

    The posterior knows the rock's spectrum and the noise only roughly. The background is the log at a well,
    so this measures the error above the cut-off. Is takes the factor of Ip where Vs was not logged.
    """
    wells = [well for well in wells if well.position is not None]
    crossed = [well.positions_near(problem.axis, len(problem.geometry)) for well in wells]
    positions = np.unique([position for each in crossed for position in each]).astype(int)
    solution = final_solution(first_solution(problem.take(positions), guides.take(positions)), Weights())
    model = solution.problem.model(solution.departure, window)
    spread = solution.spread[..., problem.axis.between(*window)]
    misses: tuple[list[float], list[float]] = ([], [])
    for well in wells:
        logs, weight = upscale(well, model.axis), well.weight_on(model.axis)
        well = replace(well, position=int(np.searchsorted(positions, well.position or 0)))
        inverted = well.read(np.array([model.p_impedance, model.s_impedance]), model.axis)
        logged = np.array([logs.p_velocity, logs.s_velocity]) * logs.density
        scaled = np.log(inverted / logged) / well.read(spread[:2], model.axis)
        for index, role in enumerate((Role.VP, Role.VS)):
            trusted = well.measured_on(model.axis, role) & (weight >= TRUSTED_PART * weight.max())
            misses[index].extend(scaled[index, trusted])
    p_scale = _scale(misses[0], 1.0)
    return replace(problem, error_scales=(p_scale, _scale(misses[1], max(p_scale, 1.0))))


def _scale(misses: Sequence[float], otherwise: float) -> float:
    if len(misses) < _LEAST_SAMPLES:
        return otherwise
    return float(np.clip(np.quantile(np.abs(misses), _COVERAGE) / _DEVIATIONS, *_SCALE_LIMITS))
