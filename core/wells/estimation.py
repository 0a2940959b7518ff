"""Missing S velocity and density, estimated from P velocity."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..data import Floats, Role
from ..physics.rock_relations import gardner_density, mudrock_s_velocity

_FEWEST_SAMPLES = 50
_EMPIRICAL_SPREAD = 0.02
_JOIN_LENGTH = 30.0


class Relation(NamedTuple):
    """A log as a function of Vp, and what to call it in a warning."""

    name: str
    predict: Callable[[Floats], Floats]


def empirical_relation(role: Role) -> Relation:
    if role is Role.VS:
        return Relation("the mudrock line", mudrock_s_velocity)
    return Relation("Gardner's relation", gardner_density)


def fitted_relation(role: Role, p_velocity: Floats, values: Floats, name: str) -> Relation | None:
    """The empirical relation times a power of Vp, fitted to the samples with both logs; None if too few.

    Beyond the velocities fitted the factor is held, so that the empirical trend does the extrapolating.
    """
    both = np.isfinite(p_velocity) & np.isfinite(values)
    if both.sum() < _FEWEST_SAMPLES:
        return None
    empirical = empirical_relation(role).predict
    velocity, excess = np.log(p_velocity[both]), np.log(values[both] / empirical(p_velocity[both]))
    centre, (slowest, fastest) = velocity.mean(), np.percentile(velocity, [1, 99])
    slope = np.mean((velocity - centre) * excess) / (velocity.var() + _EMPIRICAL_SPREAD**2)
    level = excess.mean()

    def predict(wanted: Floats) -> Floats:
        return empirical(wanted) * np.exp(
            level + slope * (np.clip(np.log(wanted), slowest, fastest) - centre)
        )

    return Relation(name, predict)


def complete_log(depth: Floats, values: Floats, estimate: Floats) -> Floats:
    """`values` with the estimate in its gaps, bent to meet the log so that a join makes no reflector."""
    known = np.isfinite(values)
    if known.all() or not known.any():
        return values if known.all() else estimate
    places, excess = depth[known], np.log(values[known] / estimate[known])
    total = np.append(0.0, np.cumsum(excess))
    first, stop = (np.searchsorted(places, places + side * _JOIN_LENGTH / 6) for side in (-1, 1))
    local = np.interp(depth, places, (total[stop] - total[first]) / (stop - first))
    after = np.searchsorted(places, depth)
    neighbours = places[np.clip([after - 1, after], 0, len(places) - 1)]
    distance = np.abs(neighbours - depth).min(axis=0)
    return np.where(known, values, estimate * np.exp(local * np.exp(-distance / _JOIN_LENGTH)))
