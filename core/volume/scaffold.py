"""Following the beds along a scaffold of inlines and crosslines, and fitting one field to them all."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy import ndimage

from ..background.agreement import Beds
from ..background.dip import estimate_dip
from ..background.structure import Structure, ascending, seismic_structure
from ..data import Flags, Floats, Geometry, Horizon, Integers, Section
from ..faults.sticks import NamedFault, Stick, sticks_on
from ..progress import checkpoint
from ..signals.interpolation import sample_rows
from .faults import FaultSurface, faults_on
from .grid import Cells, Direction, Grid
from .guides import Guide, continued, pick_weights
from .structure import SurveyStructure

_MOST_NODES, _MOST_LEVELS = 96, 200
_FEWEST_LINES, _MOST_LINES, _TRACES_EACH_WAY = 6, 24, 12_000
_UNMEASURED_WEIGHT = 1e-3
_ROUNDS = 5
_LEAST_MISS = 0.0005
"""Seconds. In clean data, a shift that misses by less is not discounted, or faults would lose their throw."""
_NODE_SMOOTHING = 0.7


@dataclass(frozen=True, eq=False)
class ScaffoldLine:
    """`way` is 0 for an inline and 1 for a crossline, and `index` counts the nodes across it."""

    way: int
    index: int
    cells: Cells
    stack: Section


@dataclass(frozen=True, eq=False)
class Scaffold:
    """The structure that the seismic and the faults give, and the lines on which it was measured."""

    structure: SurveyStructure
    lines: tuple[tuple[Cells, Beds], ...]

    def guided_by(self, horizons: Sequence[Horizon]) -> SurveyStructure:
        """Picks are smoothed and continued over the map. Times go row after row.

        Where horizons cross, the one with more picks wins.
        """
        structure, step = self.structure, float(np.diff(self.structure.levels[:2])[0])
        usable = [each for each in horizons if each.guides and np.isfinite(each.times).sum() > 1]
        for horizon in sorted(usable if self.lines else [], key=lambda each: -np.isfinite(each.times).sum()):
            checkpoint()
            period = float(np.median([beds.period for _, beds in self.lines]))
            surface = horizon.times.reshape(structure.grid.shape)
            rows, columns = np.nonzero(np.isfinite(surface))
            ages = np.full(surface.shape, np.nan)
            ages[rows, columns] = structure.ages((rows, columns), surface[rows, columns, None])[:, 0]
            target, fixed = float(np.nanmedian(ages)), [guide.target for guide in structure.guides]
            above = max((age for age in fixed if age <= target), default=-np.inf)
            below = min((age for age in fixed if age > target), default=np.inf)
            weights = pick_weights(horizon, ages, self.lines, period)
            if min(target - above, below - target) >= step and weights.any():
                guide = Guide(continued(ages, weights).astype(np.float32), target, above, below, period)
                structure = replace(structure, guides=(*structure.guides, guide))
        return structure


def read_scaffold(grid: Grid, stack_of: Callable[[Geometry], Section]) -> tuple[ScaffoldLine, ...]:
    """`stack_of` gives all lines one axis."""
    nodes, lines = (_nodes(grid.present), _nodes(grid.present.T)), []
    counts = [int(np.clip(_TRACES_EACH_WAY // size, _FEWEST_LINES, _MOST_LINES)) for size in grid.shape[::-1]]
    chosen = [(way, int(index)) for way in (0, 1) for index in _spread(len(nodes[way]), counts[way])]
    for done, (way, index) in enumerate(chosen):
        checkpoint(done / len(chosen))
        direction, own = ((Direction.INLINE, grid.inlines), (Direction.CROSSLINE, grid.crosslines))[way]
        cells = grid.cells_of(direction, int(own[nodes[way][index]]))
        lines.append(ScaffoldLine(way, index, cells, stack_of(grid.geometry(cells, direction))))
    return tuple(lines)


def follow_beds(
    grid: Grid,
    lines: Sequence[ScaffoldLine],
    faults: Sequence[NamedFault] = (),
    deleted: Sequence[Stick] = (),
) -> Scaffold:
    """A line gives the shift of each bed from one node to the next, with the throw of faults.

    The beds' times at the nodes are the robust least-squares fit to these shifts, which closes every loop
    (flattening: Lomask et al. 2006). Between the scaffold's lines, beds are as flat as they can be.
    """
    nodes, axis = (_nodes(grid.present), _nodes(grid.present.T)), lines[0].stack.axis
    numbers = np.arange(len(nodes[0]) * len(nodes[1])).reshape(len(nodes[0]), -1)
    levels = axis.values[:: max(axis.count // _MOST_LEVELS, 2)]
    pairs, shifts, followed = [], [], []
    for done, line in enumerate(lines):
        checkpoint(done / len(lines))
        stack, other = line.stack, 1 - line.way
        _, positions, met = np.intersect1d(line.cells[other], nodes[other], return_indices=True)
        if len(met) > 1 and stack.live.any():
            picked = faults_on(stack.geometry, faults, grid)
            own = seismic_structure(
                stack, estimate_dip(stack, picked), picked, sticks_on(stack.geometry, deleted)
            )
            pairs += pairwise(np.take(numbers, line.index, axis=line.way)[met])
            shifts += _shifts(own, positions, levels)
            followed.append((line.cells, Beds.of(stack, replace(own, age=own.age.astype(np.float32)))))
    moves = _flatten(numbers, np.reshape(pairs, (-1, 2)), np.reshape(shifts, (-1, len(levels))), levels)
    moves = ndimage.gaussian_filter(moves, (_NODE_SMOOTHING, _NODE_SMOOTHING, 0), mode="nearest")
    step = levels[1] - levels[0]
    times = step * ascending((levels + moves.reshape(-1, len(levels))) / step)
    lead = np.array([np.interp(levels, row, levels - row) for row in times], np.float32)
    surfaces = tuple(filter(None, (FaultSurface.through(fault, grid) for fault in faults)))
    return Scaffold(
        SurveyStructure(grid, nodes, levels, lead.reshape(moves.shape), faults=surfaces), tuple(followed)
    )


def _spread(count: int, most: int) -> Integers:
    return np.unique(np.rint(np.linspace(0, count - 1, min(count, most))).astype(int))


def _nodes(present: Flags) -> Integers:
    places = np.flatnonzero(present.any(axis=1))
    return places[_spread(len(places), _MOST_NODES)]


def _shifts(structure: Structure, positions: Integers, levels: Floats) -> list[Floats]:
    """How much later each level's bed lies at the next of these positions."""
    ages = (np.interp(levels, structure.axis.values, structure.age[position]) for position in positions)
    return [
        structure.times_at(next_one, age) - levels for next_one, age in zip(positions[1:], ages, strict=False)
    ]


def _flatten(numbers: Integers, pairs: Integers, shifts: Floats, levels: Floats) -> Floats:
    """(node row, node column, level): how much later than its mean time each bed lies."""
    from scipy import sparse
    from scipy.sparse.linalg import splu

    def differences(ends: Integers) -> sparse.csr_array:
        places = (np.repeat(np.arange(len(ends)), 2), ends.ravel().astype(int))
        return sparse.csr_array((np.tile([-1.0, 1.0], len(ends)), places), shape=(len(ends), numbers.size))

    moves = np.zeros((numbers.size, len(levels)))
    sides = [np.stack([own[:-1].ravel(), own[1:].ravel()], axis=1) for own in (numbers, numbers.T)]
    measured, everywhere, step = differences(pairs), differences(np.vstack(sides)), levels[1] - levels[0]
    flatness = _UNMEASURED_WEIGHT * (everywhere.T @ everywhere + 1e-6 * sparse.eye_array(numbers.size))
    weights = np.ones(len(pairs))
    for _ in range(_ROUNDS if len(pairs) else 0):
        checkpoint()
        wanted = sample_rows(shifts, np.arange(len(levels)) + moves[pairs[:, 0]] / step)
        weighted = measured.T @ sparse.diags_array(weights)
        moves = splu(sparse.csc_array(weighted @ measured + flatness)).solve(weighted @ wanted)
        moves -= moves.mean(axis=0)
        misses = np.mean((measured @ moves - wanted) ** 2, axis=1)
        weights = 1 / np.sqrt(1 + misses / (4 * np.median(misses) + _LEAST_MISS**2))
    return moves.reshape(*numbers.shape, -1)
