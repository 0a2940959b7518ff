"""What trial inversions of a few traces settle for the whole line: compaction, and the size of the errors."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..data import Role, TimedWell
from ..physics.upscaling import upscale
from .joint import final_solution, first_solution
from .joint_problem import COMPACTION_SPREAD, JointProblem
from .low_band import Guides
from .prior import Weights

_SHARE, _DEVIATIONS = 0.9, 1.645
_LEAST_SAMPLES = 30
_SCALES = (0.5, 3.0)
_SURVEYED_TRACES = 32
_SMOOTHING, _LEAST_MISS = 0.04, 0.01
_INDEPENDENT_TIME, _INDEPENDENT_POSITIONS = 0.1, 20
"""Errors of a registration's Vp/Vs are taken as unrelated over so many seconds and positions."""


def with_fitted_compaction(problem: JointProblem, guides: Guides) -> JointProblem:
    """The problem with the compaction share at which Vp/Vs follows the travel times over the structure.

    The rock is first inverted without travel times, so that a change of rock is not taken for compaction.
    Without evidence the share stays, and so does its spread.
    """
    stride = -(-len(problem.doubt) // _SURVEYED_TRACES)
    some, step = guides.take(slice(None, None, stride)), problem.axis.step
    if not np.any(some.trust > 0.5):
        return problem
    trial = first_solution(problem.take(slice(None, None, stride)), replace(some, trust=0 * some.trust))
    model, burial = trial.problem.start + trial.departure, problem.burial
    ratio = np.exp(model[0] - model[1])
    miss, effect = (
        gaussian_filter1d(values * some.trust, _SMOOTHING / step)[some.trust > 0.5]
        for values in (some.ratio - ratio, ratio * (burial[0, ::stride] - burial[1, ::stride]))
    )
    independent, change = stride * step / (_INDEPENDENT_TIME * _INDEPENDENT_POSITIONS), 0.0
    precision = COMPACTION_SPREAD**-2
    for _ in range(10):
        squares = (miss - change * effect) ** 2
        pull = independent * effect * 2 / (np.median(squares) + squares + _LEAST_MISS**2)
        precision = float(pull @ effect) + COMPACTION_SPREAD**-2
        change = float(pull @ miss) / precision
    share = float(np.clip(problem.compaction + change, 0, 1))
    start = problem.start + (share - problem.compaction) * burial
    return replace(problem, start=start, compaction=share, compaction_spread=precision**-0.5)


def with_error_scales(
    problem: JointProblem, guides: Guides, wells: Sequence[TimedWell], window: tuple[float, float]
) -> JointProblem:
    """The problem with the factors by which its 90% intervals hold 90% of the logs in the window.

    The posterior knows the rock's spectrum and the noise only roughly. The background is the log at a well,
    so this measures the error above the cut-off. Is takes the factor of Ip where Vs was not logged.
    """
    wells = [well for well in wells if well.position is not None]
    positions = np.array([well.position for well in wells], int)
    solution = final_solution(first_solution(problem.take(positions), guides.take(positions)), Weights())
    model = solution.problem.model(solution.departure, window)
    spread = solution.spread[..., problem.axis.between(*window)]
    misses: tuple[list[float], list[float]] = ([], [])
    for row, well in enumerate(wells):
        logs = upscale(well, model.axis)
        ratios = (model.p_impedance[row] / logs.p_velocity, model.s_impedance[row] / logs.s_velocity)
        for index in range(1 if Role.VS in well.estimated else 2):
            misses[index].extend((np.log(ratios[index] / logs.density) / spread[index, row])[logs.logged])
    p_scale = _scale(misses[0], 1.0)
    return replace(problem, error_scales=(p_scale, _scale(misses[1], max(p_scale, 1.0))))


def _scale(misses: Sequence[float], otherwise: float) -> float:
    if len(misses) < _LEAST_SAMPLES:
        return otherwise
    return float(np.clip(np.quantile(np.abs(misses), _SHARE) / _DEVIATIONS, *_SCALES))
