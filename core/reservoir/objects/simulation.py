"""Realisations: bodies placed to honour the wells, follow the seismic and match the proportions."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...data import Floats, Integers
from ...errors import InputError
from ...progress import checkpoint, map_blocks
from .bodies import Bodies, Shape
from .grid import MOST_CODES, UNKNOWN, FaciesWell, Grid
from .placement import BODY_FIELDS, cover_wells, fill, paint

TOLERANCE = 0.005
"""How closely a facies' share of the cells meets its proportion."""
_PROBABILITY_LIMITS = (0.002, 0.98)
_SCALES_AT_WELLS = (1.0, 1.0, 0.8, 0.6, 0.45, 0.3)


@dataclass(frozen=True)
class Model:
    """`bodies` lie in the facies `background`. Where they meet, the earlier one erodes the later."""

    background: int
    bodies: tuple[Bodies, ...]

    def __post_init__(self) -> None:
        codes = self.codes
        if len(set(codes)) < len(codes) or not all(0 <= code <= MOST_CODES for code in codes):
            raise InputError(f"each facies of a model needs a code of its own, from 0 to {MOST_CODES}")
        if sum(each.proportion for each in self.bodies) > 1 + 1e-9:
            raise InputError("the proportions of the bodies add up to more than 100%")

    @property
    def codes(self) -> tuple[int, ...]:
        return (self.background, *(each.facies for each in self.bodies))

    @property
    def proportions(self) -> Floats:
        """By facies code."""
        shares = [each.proportion for each in self.bodies]
        return np.bincount(self.codes, [max(1 - sum(shares), 0.0), *shares])


@dataclass(frozen=True, eq=False)
class Realisation:
    """`cells` holds facies codes. `placed` has a table of bodies for each of the model's `bodies`."""

    cells: Integers
    placed: tuple[Floats, ...]


class Simulator:
    """Makes realisations in columns at `x`, `y`, of which `known` is (..., layer).

    `probabilities` is (facies code, ..., layer). Facies k is placed where earlier ones are not, so it needs
    the probability q = p(k) / (1 − Σ earlier p). Randomly placed bodies leave a cell uncovered with the
    probability exp(−intensity), so their intensity is made proportional to −ln(1 − q).
    """

    def __init__(
        self,
        x: Floats,
        y: Floats,
        cell_thickness: float,
        known: Integers,
        model: Model,
        probabilities: Floats | None = None,
    ) -> None:
        if strangers := set(np.unique(known).tolist()) - {UNKNOWN, *model.codes}:
            raise InputError(f"the wells hold facies {min(strangers)}, which the model lacks")
        self._shape, self._cell_thickness = known.shape, cell_thickness
        self._order = np.lexsort((np.ravel(y), np.ravel(x)))
        self._unsorted = np.argsort(self._order)
        self._x, self._y = (np.ravel(values).astype(float)[self._order] for values in (x, y))
        self._known = self._sorted(known).astype(np.int8)
        self._wells = np.flatnonzero((self._known >= 0).any(axis=1))
        self._beds = {code: np.argwhere(self._known[self._wells] == code) for code in model.codes}
        self._informed = probabilities is not None
        self._appeal = self._appeals(model, probabilities)

    def _sorted(self, values: Floats) -> Floats:
        return values.reshape(len(self._order), -1)[self._order]

    def _appeals(self, model: Model, probabilities: Floats | None) -> list[Floats]:
        """The logarithm of each facies' intensity, relative to its largest."""
        if probabilities is None:
            return [np.zeros(self._known.shape, np.float32)] * len(model.bodies)
        shape = (max(model.codes) + 1, *self._shape)
        if probabilities.shape[1:] != shape[1:] or len(probabilities) < shape[0]:
            raise InputError(f"the probabilities need the shape {shape}, not {probabilities.shape}")
        if not np.all((probabilities >= 0) & (probabilities <= 1 + 1e-6)):
            raise InputError("each probability must be a number from 0 to 1")
        appeals, left = [], self._sorted(probabilities[list(model.codes)].sum(axis=0))
        for bodies in model.bodies:
            own = self._sorted(probabilities[bodies.facies])
            share = np.clip(own / np.maximum(left, _PROBABILITY_LIMITS[0]), *_PROBABILITY_LIMITS)
            intensity, left = -np.log1p(-share), left - own
            appeals.append(np.log(intensity / intensity.max()).astype(np.float32))
        return appeals

    def realise(self, model: Model, seed: Sequence[int], shrink: bool = True) -> Realisation:
        """`model` has the facies that the simulator was made with, in the same order.

        With `shrink`, the bodies through the wells are made smaller if they alone exceed the proportion.
        """
        cells, placed = np.full(self._known.shape, UNKNOWN, np.int8), []
        for index, bodies in enumerate(model.bodies):
            checkpoint()
            random, before = np.random.default_rng([*seed, index]), cells
            at_wells = np.empty((0, BODY_FIELDS))
            for scale in _SCALES_AT_WELLS if shrink else (1.0,):
                cells = before.copy()
                at_wells = self._cover(cells, index, bodies, scale, random)
                if np.count_nonzero(cells == bodies.facies) <= (bodies.proportion + TOLERANCE) * cells.size:
                    break
            placed.append(np.vstack([at_wells, self._fill(cells, index, bodies, random)]))
        return self._finished(cells, model, placed)

    def extend(self, model: Model, placed: Sequence[Floats], seed: Sequence[int]) -> Realisation:
        """Keep the bodies of a realisation of fewer columns, and add others around them."""
        cells, tables = np.full(self._known.shape, UNKNOWN, np.int8), []
        for index, (bodies, table) in enumerate(zip(model.bodies, placed, strict=True)):
            checkpoint()
            for body in table:
                paint(body, self._x, self._y, cells, bodies.facies)
            added = self._fill(cells, index, bodies, np.random.default_rng([*seed, index]))
            tables.append(np.vstack([table, added]))
        return self._finished(cells, model, tables)

    def _finished(self, cells: Integers, model: Model, placed: Sequence[Floats]) -> Realisation:
        cells[cells < 0] = model.background
        return Realisation(cells[self._unsorted].reshape(self._shape), tuple(placed))

    def _law(self, bodies: Bodies, scale: float = 1.0) -> Floats:
        sizes = (scale * bodies.length, scale * bodies.width, bodies.thickness / self._cell_thickness)
        deviation = math.sqrt(math.log1p(bodies.spread**2))
        return np.array(
            [*sizes, deviation, bodies.azimuth, bodies.azimuth_spread, bodies.shape is Shape.LENS]
        )

    def _cover(
        self, cells: Integers, index: int, bodies: Bodies, scale: float, random: np.random.Generator
    ) -> Floats:
        beds = self._beds[bodies.facies]
        field = (self._x, self._y, cells, self._known, self._appeal[index], self._informed)
        beds, law = np.ascontiguousarray(beds[random.permutation(len(beds))]), self._law(bodies, scale)
        return cover_wells(*field, self._wells, beds, bodies.facies, law, random)

    def _fill(self, cells: Integers, index: int, bodies: Bodies, random: np.random.Generator) -> Floats:
        wanted = round(bodies.proportion * cells.size) - int(np.count_nonzero(cells == bodies.facies))
        tolerance = int(min(TOLERANCE, bodies.proportion / 10) * cells.size)
        field = (self._x, self._y, cells, self._known, self._appeal[index])
        return fill(*field, wanted, tolerance, bodies.facies, self._law(bodies), random)


def simulate(
    grid: Grid,
    model: Model,
    wells: Sequence[FaciesWell] = (),
    probabilities: Floats | None = None,
    count: int = 1,
    seed: int = 0,
) -> list[Realisation]:
    """`count` realisations with cells of the grid's shape. Each depends only on `seed` and its number.

    `probabilities`, from the seismic, is (facies code, *grid.shape).
    """
    simulator = Simulator(grid.x, grid.y, grid.cell_thickness, grid.known(wells), model, probabilities)
    return map_blocks(lambda block: simulator.realise(model, (seed, block.start)), count, 1)


def frequencies(realisations: Sequence[Realisation], count: int) -> Floats:
    """The share of the realisations with each of `count` facies in each cell: (facies code, *grid.shape)."""
    shares = np.zeros((count, *realisations[0].cells.shape), np.float32)
    for realisation in realisations:
        for code in range(count):
            shares[code] += realisation.cells == code
    return shares / len(realisations)
