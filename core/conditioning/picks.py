"""A value picked at a few times: a velocity, the edge of a mute."""

import math
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from ..data import Floats
from ..errors import InputError

Picks: TypeAlias = tuple[tuple[float, float], ...]
"""(time, value) pairs, SI, in ascending order of time."""


def along_time(picks: Picks, times: Floats) -> Floats:
    """Linear between the picks, and constant beyond them."""
    return np.interp(times, *np.transpose(picks))


def check_picks(picks: Picks, name: str, least: float = 0.0) -> None:
    if not all(math.isfinite(time) and least <= value < math.inf for time, value in picks):
        raise InputError(f"{name} must be finite and at least {least:g}")
    if any(later[0] <= earlier[0] for earlier, later in pairwise(picks)):
        raise InputError(f"the times of {name} must ascend")
