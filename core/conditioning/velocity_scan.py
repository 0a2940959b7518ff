"""Semblance against stacking velocity (Taner and Koehler 1969), and a first set of picks from it."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..data import Axis, Floats, Gather
from ..progress import checkpoint
from .picks import Picks

_VELOCITIES = np.linspace(900.0, 6000.0, 171)
_WINDOW = 0.012
_LARGEST_STRETCH = 1.5
_LEAST_TRACES = 4
_CHANCE = 1.0
"""The spread of the semblance of noise, times the fold."""
_PATH_STEP = 0.02
_STEEPEST_RISE = 3
"""Velocity steps that the path may climb in one time step. It may fall by one."""
_TURN_COST = 0.02
_PICK_SPACING = 0.15
_LEAST_SEMBLANCE = 0.35
"""As a share of the best on the path."""


@dataclass(frozen=True, eq=False)
class VelocityScan:
    """`semblance` is (velocity, sample): 0 for noise and 1 for identical traces."""

    velocities: Floats
    axis: Axis
    semblance: Floats


def scan_velocities(gather: Gather) -> VelocityScan:
    """For a gather that still has its moveout. What chance alone gives a small fold is taken off."""
    axis, rows = gather.axis, np.arange(len(gather.coordinates))[:, None]
    times = axis.values.astype(np.float32)
    size = np.sqrt(np.mean(np.square(gather.values, dtype=float), axis=1, keepdims=True))
    values = np.pad(gather.values / np.where(size > 0, size, 1), ((0, 0), (0, 1))).astype(np.float32)
    live = np.pad(gather.live, ((0, 0), (0, 1)))
    semblance = []
    for velocity in _VELOCITIES:
        checkpoint()
        arrivals = np.hypot(times, (gather.coordinates[:, None] / velocity).astype(np.float32))
        places = np.minimum(((arrivals - axis.start) / axis.step + 0.5).astype(int), axis.count)
        used = live[rows, places] & (arrivals <= _LARGEST_STRETCH * times)
        flat, fold = values[rows, places] * used, used.sum(axis=0)
        power = np.sum(flat**2, axis=0)
        pairs, most = gaussian_filter1d(
            [flat.sum(axis=0) ** 2 - power, (fold - 1) * power], _WINDOW / axis.step
        )
        chance = _CHANCE / np.maximum(fold, 1)
        semblance.append(np.clip(pairs / np.maximum(most, 1e-9) - chance, 0, 1) * (fold >= _LEAST_TRACES))
    return VelocityScan(_VELOCITIES, axis, np.array(semblance, np.float32))


def _best_path(scores: Floats) -> list[int]:
    """The row, in each column, of the path with the greatest sum, by dynamic programming."""
    rows = np.arange(len(scores))
    rises = np.arange(-1, _STEEPEST_RISE + 1)[:, None]
    sources = np.clip(rows - rises, 0, len(scores) - 1)
    total, steps = scores[:, 0], []
    for column in scores.T[1:]:
        options = total[sources] - _TURN_COST * np.where(rises < 0, 3, rises / _STEEPEST_RISE)
        steps.append(sources[options.argmax(axis=0), rows])
        total = options.max(axis=0) + column
    path = [int(total.argmax())]
    for came_from in reversed(steps):
        path.append(int(came_from[path[-1]]))
    return path[::-1]


def pick_velocities(scan: VelocityScan) -> Picks:
    """The clear peaks along the best path, on which velocity rises more readily than it falls."""
    stride = max(round(_PATH_STEP / scan.axis.step), 1)
    scores = np.maximum.reduceat(scan.semblance, np.arange(0, scan.axis.count, stride), axis=1)
    path = np.repeat(_best_path(scores), stride)[: scan.axis.count]
    strength, times = scan.semblance[path, np.arange(scan.axis.count)], scan.axis.values
    picks, least = [], _LEAST_SEMBLANCE * strength.max()
    while strength.max() > least:
        sample = int(strength.argmax())
        picks.append((round(float(times[sample]), 6), float(scan.velocities[path[sample]])))
        strength = strength * (np.abs(times - times[sample]) > _PICK_SPACING)
    return tuple(sorted(picks))
