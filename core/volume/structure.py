"""Relative geological time over a survey. Every line reads the one field, so lines agree where they cross."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy import ndimage

from ..background.dip import estimate_dip
from ..background.structure import Structure, ascending, pinned, seismic_structure
from ..data import Axis, Flags, Floats, Geometry, Horizon, Integers, Section, TimedWell
from ..progress import checkpoint
from ..signals.interpolation import sample_rows
from .grid import Cells, Direction, Grid
from .wells import path_bins

_MOST_NODES, _MOST_LEVELS = 96, 200
_FEWEST_LINES, _MOST_LINES, _TRACES_EACH_WAY = 6, 24, 12_000
_UNMEASURED_WEIGHT = 1e-3
_ROUNDS = 5
_NODE_SMOOTHING, _PICK_SMOOTHING = 0.7, 2.0


@dataclass(frozen=True, eq=False)
class _Guide:
    """A horizon's age in each bin, the one age that it is given, and those of the guides on either side."""

    ages: Floats
    target: float
    above: float
    below: float


@dataclass(frozen=True, eq=False)
class SurveyStructure:
    """`lead` is age minus time (s), as (node row, node column, level); `nodes` are their rows and columns."""

    grid: Grid
    nodes: Cells
    levels: Floats
    lead: Floats
    guides: tuple[_Guide, ...] = ()

    def ages(self, cells: Cells, times: Floats) -> Floats:
        """At (bin, any) times."""
        places = [
            np.interp(wanted, known, np.arange(len(known)))
            for wanted, known in zip(
                (cells[0][:, None], cells[1][:, None], times), (*self.nodes, self.levels), strict=True
            )
        ]
        ages = times + ndimage.map_coordinates(
            self.lead, np.broadcast_arrays(*places), order=1, mode="nearest"
        )
        for guide in self.guides:
            ages = pinned(ages, guide.ages[cells], guide.target, guide.above, guide.below)
        return ages

    def on_line(self, geometry: Geometry, axis: Axis, holds_wells: bool) -> Structure:
        """With `holds_wells`, wells are at their positions on this line; otherwise in their own bins."""
        cells = self.grid.cells_under(geometry)
        return Structure(self.ages(cells, axis.values[None]), axis, _Around(self, cells, axis, holds_wells))

    def guided_by(self, horizons: Sequence[Horizon]) -> "SurveyStructure":
        """As on a line, but with picks smoothed and continued over the map. Times go row after row."""
        structure, step = self, float(self.levels[1] - self.levels[0])
        usable = [horizon.times for horizon in horizons if np.isfinite(horizon.times).sum() > 1]
        for times in sorted(usable, key=lambda times: -np.isfinite(times).sum()):
            checkpoint()
            surface = times.reshape(self.grid.shape)
            rows, columns = np.nonzero(np.isfinite(surface))
            ages = np.full(surface.shape, np.nan)
            ages[rows, columns] = structure.ages((rows, columns), surface[rows, columns, None])[:, 0]
            target, fixed = float(np.nanmedian(ages)), [guide.target for guide in structure.guides]
            above = max((age for age in fixed if age <= target), default=-np.inf)
            below = min((age for age in fixed if age > target), default=np.inf)
            if min(target - above, below - target) >= step:
                guide = _Guide(_continued(ages).astype(np.float32), target, above, below)
                structure = replace(structure, guides=(*structure.guides, guide))
        return structure


@dataclass(frozen=True, eq=False)
class _Around:
    survey: SurveyStructure
    cells: Cells
    axis: Axis
    holds_wells: bool

    def _bins(self, well: TimedWell, times: Floats) -> Integers:
        """(2, time)."""
        if self.holds_wells:
            positions = well.positions_at(times, self.axis.domain)
            return np.array(self.cells).take(positions, axis=1, mode="clip")
        bins = path_bins(well.source)[:, well.stations_at(times, self.axis.domain)]
        return np.clip(np.rint(bins), 0, np.array(self.survey.grid.shape)[:, None] - 1).astype(int)

    def ages_at(self, well: TimedWell) -> Floats:
        rows, columns = self._bins(well, self.axis.values)
        return self.survey.ages((rows, columns), self.axis.values[:, None])[:, 0]

    def distances_along(self, well: TimedWell, times: Floats) -> Floats:
        size = self.survey.grid.bin_size
        apart = np.array(self.cells)[:, :, None] - self._bins(well, times)[:, None]
        return np.hypot(*(apart * size[:, None, None])) / size.mean()


def _continued(values: Floats) -> Floats:
    """Smoothed, and filled ever more smoothly with the distance from a value."""
    known = np.isfinite(values)
    if not known.any():
        return values

    def mean(field: Floats) -> Floats:
        return ndimage.gaussian_filter(field, _PICK_SMOOTHING, mode="constant")

    weight = mean(known.astype(float))
    smooth = mean(np.where(known, values, 0)) / np.maximum(weight, 1e-12)
    if weight.min() > 0.05:
        return smooth
    # Half the resolution reaches twice as far.
    padded = np.pad(values, [(0, size % 2) for size in values.shape], constant_values=np.nan)
    blocks = padded.reshape(len(padded) // 2, 2, -1, 2)
    counts = np.isfinite(blocks).sum(axis=(1, 3))
    if counts.size == 1:
        return np.full(values.shape, np.nanmean(values))
    coarse = _continued(np.nansum(blocks, axis=(1, 3)) / np.where(counts, counts, np.nan))
    wider = ndimage.map_coordinates(coarse, (np.indices(values.shape) - 0.5) / 2, order=1, mode="nearest")
    return wider + weight / (weight + 0.02) * (smooth - wider)


def _spread(count: int, most: int) -> Integers:
    return np.unique(np.rint(np.linspace(0, count - 1, min(count, most))).astype(int))


def survey_structure(grid: Grid, stack_of: Callable[[Geometry], Section]) -> SurveyStructure:
    """Follow the beds along a scaffold of inlines and crosslines, and fit one field to them all.

    A line gives the shift of each bed from one node to the next. The beds' times at the nodes are the
    robust least-squares fit to these shifts, which closes every loop (flattening: Lomask et al. 2006).
    Between the scaffold's lines, beds are as flat as they can be. `stack_of` gives all lines one axis.
    """
    nodes = (_nodes(grid.present), _nodes(grid.present.T))
    numbers = np.arange(len(nodes[0]) * len(nodes[1])).reshape(len(nodes[0]), -1)
    lines = [
        (way, index)
        for way in (0, 1)
        for index in _spread(
            len(nodes[way]), int(np.clip(_TRACES_EACH_WAY // grid.shape[1 - way], _FEWEST_LINES, _MOST_LINES))
        )
    ]
    pairs, shifts, levels = [], [], np.empty(0)
    for done, (way, index) in enumerate(lines):
        checkpoint(done / len(lines))
        direction, own = ((Direction.INLINE, grid.inlines), (Direction.CROSSLINE, grid.crosslines))[way]
        cells = grid.cells_of(direction, int(own[nodes[way][index]]))
        stack = stack_of(grid.geometry(cells, direction))
        levels = stack.axis.values[:: max(stack.axis.count // _MOST_LEVELS, 2)]
        _, positions, met = np.intersect1d(cells[1 - way], nodes[1 - way], return_indices=True)
        if len(met) > 1 and stack.live.any():
            ends = np.take(numbers, index, axis=way)[met]
            pairs += pairwise(ends)
            shifts += _shifts(seismic_structure(stack, estimate_dip(stack)), positions, levels)
    moves = _flatten(numbers, np.reshape(pairs, (-1, 2)), np.reshape(shifts, (-1, len(levels))), levels)
    moves = ndimage.gaussian_filter(moves, (_NODE_SMOOTHING, _NODE_SMOOTHING, 0), mode="nearest")
    step = levels[1] - levels[0]
    times = step * ascending((levels + moves.reshape(-1, len(levels))) / step)
    lead = np.array([np.interp(levels, row, levels - row) for row in times], np.float32)
    return SurveyStructure(grid, nodes, levels, lead.reshape(moves.shape))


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
        weights = 1 / np.sqrt(1 + misses / (4 * np.median(misses) + 1e-12))
    return moves.reshape(*numbers.shape, -1)
