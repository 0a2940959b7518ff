"""Matching points that drive the warp's Vp/Vs out of reason."""

import math
from dataclasses import dataclass

import numpy as np

from ...data.units import MILLISECOND
from ...graph.inputs import Inputs
from ...graph.stage import Publication, Stage
from ...notices import Topic, serious
from .quality import smooth_ratio
from .settings import MatchingPoint
from .warp import REGISTRATION

_LEAST_RATIO = math.sqrt(2)
"""Poisson's ratio is 0 here. Gas sand comes down to about 1.5."""
_LARGEST_DEPARTURE = 1.2
"""From the Vp/Vs that the first warp starts with. On two synthetic lines a right warp departs by under 10%,
and a point that is most of a cycle out by 25–40%. Less also flags a thick gas sand that no well has met."""
_REACH = 0.12
"""Seconds above and below a point, within which the warp bends to it."""


@dataclass(frozen=True)
class Strain:
    """Near the point at `index` the warp has the Vp/Vs `ratio`, where `expected` was to be expected."""

    index: int
    point: MatchingPoint
    ratio: float
    expected: float

    @property
    def warning(self) -> str:
        return (
            f"Matching point {self.index + 1}, at {self.point.pp_time / MILLISECOND:.0f} ms, drives Vp/Vs to "
            f"{self.ratio:.2f} where {self.expected:.2f} is expected. It may join two different events."
        )


def _strained_points(inputs: Inputs) -> tuple[Strain, ...]:
    registration, found = inputs.get(REGISTRATION), []
    warp, base = registration.ps_time, registration.warp.solution.problem.base
    for index, point in enumerate(registration.points):
        position = warp.geometry.index_of_key(point.trace)
        if position is None or not warp.axis.start <= point.pp_time <= warp.axis.end:
            continue
        near = warp.axis.between(point.pp_time - _REACH, point.pp_time + _REACH)
        ratio, expected = smooth_ratio(np.array([warp.values[position], base[position]]), registration)[
            :, near
        ]
        lowest = np.maximum(expected / _LARGEST_DEPARTURE, np.minimum(_LEAST_RATIO, expected))
        excess = np.maximum(lowest / ratio, ratio / (expected * _LARGEST_DEPARTURE))
        if excess[worst := int(excess.argmax())] > 1.001:
            found.append(Strain(index, point, float(ratio[worst]), float(expected[worst])))
    return tuple(found)


STRAINED_POINTS = Stage(
    "strained_points",
    "Checking the matching points",
    _strained_points,
    lambda found: Publication(
        warnings=tuple(serious(each.warning) for each in found), topic=Topic.REGISTRATION
    ),
)
