"""Bending the seismic's structure towards the horizons."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.linalg import solveh_banded

from ..data import Axis, Fault, Floats
from ..signals.interpolation import sample_rows
from .agreement import Agreement
from .structure import Structure, ascending

_POSITIONS_A_PERIOD = 3.0
"""A bend widens by this many positions for each period above or below its horizon. That is about as far
sideways as down, at usual trace spacings."""
_PICK_WEIGHT = 0.4
"""Against the stiffness of one step along a bed. More follows the picks closer, and their roughness too.
Tuned on the generated lines of `benchmarks/accuracy.py`."""
_REACH_PERIODS = 10.0
"""Above and below its horizon, a bend falls to 1/e over this. More spreads a right horizon's help, and a
wrong one's harm."""
_LEAST_LINK = 1e-3
"""What is left of the stiffness across a fault, so that a block without picks is still held."""
_KNOTS_A_PERIOD, _MOST_KNOTS = 2, 80


def guided_by(
    structure: Structure, agreements: Sequence[Agreement], continuity: Floats, period: float
) -> Structure:
    """Bend a structure so that each horizon comes near one age.

    The change of age u, on knots at each position x and at even steps of age t, minimises

        Σ w·(age + u − horizon's age)²  +  Σ c·u_x²  +  Σ (u_t · period / 3)²,

    where w is a pick's weight and c the seismic's continuity. No term reaches across a fault. So u is
    harmonic between the picks: a bend widens with the distance from its horizon, and a step can last only
    along a fault or a break in the seismic. Then u is faded by `pull_at`. `period` is in seconds.
    """
    used = [each for each in agreements if each.horizon.guides and np.count_nonzero(each.weight) > 1]
    if not used:
        return structure
    age, axis = structure.age, structure.axis
    spacing = max(period / _KNOTS_A_PERIOD, float(np.ptp(age)) / _MOST_KNOTS)
    knots = Axis(float(age.min()), spacing, int(np.ptp(age) / spacing) + 2)
    along, down = _links(structure, continuity, knots)
    change = _solve(along, down * (period / spacing / _POSITIONS_A_PERIOD) ** 2, used, knots)
    levels = [float(np.median(each.ages[each.weight > 0])) for each in used]
    change -= np.median(change, axis=0)
    change *= pull_at(knots.values + change, levels, period)
    moved = age + sample_rows(change, (age - knots.start) / spacing)
    return replace(structure, age=axis.step * ascending(moved / axis.step))


def pull_at(ages: Floats, horizon_ages: Sequence[float], period: float) -> Floats:
    """From 1 at a horizon to 0 far from them all."""
    distance = np.min([np.abs(ages - level) for level in horizon_ages], axis=0)
    return np.exp(-((distance / (_REACH_PERIODS * period)) ** 2))


def _links(structure: Structure, continuity: Floats, knots: Axis) -> tuple[Floats, Floats]:
    """The stiffness from each (position, knot) to the next position, and to the next knot."""
    axis, count = structure.axis, len(structure.age)
    times = np.array([structure.times_at(position, knots.values) for position in range(count)])
    along = sample_rows(continuity, (times - axis.start) / axis.step)
    down = np.ones(along.shape)
    for fault in structure.faults:
        side = _side_of(fault, times, axis)
        along[:-1] *= side[:-1] * side[1:] >= 0
        down[:, :-1] *= side[:, :-1] * side[:, 1:] >= 0
    along, down = np.maximum(along, _LEAST_LINK), np.maximum(down, _LEAST_LINK)
    along[-1], down[:, -1] = 0, 0
    return along, down


def _side_of(fault: Fault, times: Floats, axis: Axis) -> Floats:
    """−1 or 1 for (position, any) times, and 0 beyond the fault's tips."""
    at = fault.position_at(np.clip(times, axis.start, axis.end))
    return np.where(np.isnan(at), 0, np.where(np.arange(len(times))[:, None] > at, 1, -1))


def _solve(along: Floats, down: Floats, used: Sequence[Agreement], knots: Axis) -> Floats:
    """The horizons' own ages are unknown too. They are few, so they are eliminated last."""
    count, rows = knots.count, np.arange(len(along))
    diagonal = along + np.roll(along, 1, axis=0) + down + np.roll(down, 1, axis=1) + 1e-9
    coupling = -down
    loads = np.zeros((1 + len(used), *along.shape))
    for index, each in enumerate(used):
        weight = _PICK_WEIGHT * each.weight
        departure = each.ages - np.average(each.ages, weights=weight)
        places = np.clip((each.ages - knots.start) / knots.step, 0, count - 1.001)
        above, part = places.astype(int), places % 1
        coupling[rows, above] += weight * part * (1 - part)
        for knot, share in ((above, 1 - part), (above + 1, part)):
            diagonal[rows, knot] += weight * share**2
            loads[0, rows, knot] -= weight * share * departure
            loads[1 + index, rows, knot] = weight * share
    band = np.zeros((count + 1, diagonal.size), order="F")
    band[0], band[1], band[count] = diagonal.ravel(), coupling.ravel(), -along.ravel()
    loads = loads.reshape(len(loads), -1)
    fields = solveh_banded(band, loads.T, overwrite_ab=True, lower=True, check_finite=False)
    # Adding one age to all changes nothing, so the first horizon keeps its mean.
    reduced = np.diag(loads[2:].sum(axis=1)) - loads[2:] @ fields[:, 2:]
    own = np.linalg.solve(reduced, loads[2:] @ fields[:, 0])
    return (fields[:, 0] + fields[:, 2:] @ own).reshape(along.shape)
