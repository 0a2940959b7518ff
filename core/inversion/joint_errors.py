"""Scaling the joint estimate's stated errors to those that it makes at the wells."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..data import Role, TimedWell
from ..physics.upscaling import upscale
from .joint import final_solution, first_solution
from .joint_problem import JointProblem
from .low_band import Guides
from .prior import Weights

_SHARE, _DEVIATIONS = 0.9, 1.645
_LEAST_SAMPLES = 30
_SCALES = (0.5, 3.0)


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
