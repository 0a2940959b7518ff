"""The zone between two horizons of a seismic line as a grid, and the grid's cells as sections."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...data import Axis, Floats, Geometry, Integers, Quantity, Section
from ...errors import Unavailable
from ...lithology.labels import FaciesLogs
from .bodies import Bodies
from .grid import UNKNOWN, FaciesWell, Grid, bed_count
from .simulation import Model, Realisation, Simulator, frequencies

ASSUMED_SPACING = 25.0
_MOST_CELLS = 4_000_000
_SWATH_ALONG, _SWATH_ACROSS = 160, 41


@dataclass(frozen=True, eq=False)
class Zone:
    """`grid` has a column for each of `positions`, the traces where both horizons are picked.

    `axis` spans the zone at the cells' mean thickness. `mapped` is False if the line has no coordinates,
    and is taken to run east with traces `ASSUMED_SPACING` apart.
    """

    grid: Grid
    positions: Integers
    geometry: Geometry
    axis: Axis
    mapped: bool

    @property
    def azimuth(self) -> float:
        """Of the line, from its first trace to its last."""
        return math.atan2(self.grid.x[-1] - self.grid.x[0], self.grid.y[-1] - self.grid.y[0])

    @property
    def distance(self) -> Floats:
        """Of each column along the line (m)."""
        return np.concatenate([[0.0], np.cumsum(np.hypot(np.diff(self.grid.x), np.diff(self.grid.y)))])

    def wells(self, labels: FaciesLogs) -> list[FaciesWell]:
        """Those on the line with facies in the zone, taken as vertical at the trace that they are tied to."""
        wells = []
        for well, codes in zip(labels.wells, labels.codes, strict=True):
            for column in np.flatnonzero(self.positions == well.position):
                x, y = self.grid.x[column], self.grid.y[column]
                wells.append(FaciesWell(well.name, x, y, well.pp_time, codes))
        return [well for well in wells if (self.grid.blocked(well) >= 0).any()]

    def cells_of(self, section: Section, outside: float) -> Floats:
        """A section of the whole line at the cells' centres; `outside` where it does not reach."""
        grid, times = self.grid, section.axis.values
        shares = (np.arange(grid.layers) + 0.5) / grid.layers
        columns = zip(grid.top, grid.base, section.values[self.positions], strict=True)
        return np.array(
            [
                np.interp(top + shares * (base - top), times, row, outside, outside)
                for top, base, row in columns
            ]
        )

    @cached_property
    def _samples(self) -> tuple[Integers, Floats]:
        """The layer of each sample, and a weight for the whole line that masks all but the zone."""
        grid = self.grid
        layers = np.floor(
            (self.axis.values - grid.top[:, None]) / (grid.base - grid.top)[:, None] * grid.layers
        )
        weight = np.zeros((len(self.geometry), self.axis.count), np.float32)
        weight[self.positions] = (layers >= 0) & (layers < grid.layers)
        return np.clip(layers, 0, grid.layers - 1).astype(np.int32), weight

    def section(self, cells: Floats, name: str, quantity: Quantity, names: tuple[str, ...] = ()) -> Section:
        layers, weight = self._samples
        values = np.zeros_like(weight)
        values[self.positions] = np.take_along_axis(cells, layers, axis=1)
        return Section(values * weight, self.axis, self.geometry, name, quantity, weight, names)


def zone_between(top: Floats, base: Floats, geometry: Geometry, sampling: Axis) -> Zone:
    """The horizons have a time for each position, or NaN. Cells are on average `sampling.step` thick."""
    positions = np.flatnonzero(base > top)
    if len(positions) < 2:
        raise Unavailable(
            "Bodies need a zone along a line: two or more traces where its base lies below its top."
        )
    x, y = geometry.x[positions], geometry.y[positions]
    mapped = bool(np.all(np.hypot(np.diff(x), np.diff(y)) > 0))
    if not mapped:
        x, y = ASSUMED_SPACING * positions, np.zeros(len(positions))
    top, base = top[positions], base[positions]
    first, last = (np.array([top.min(), base.max()]) - sampling.start) / sampling.step
    if (last - first) * len(geometry) > _MOST_CELLS:
        raise Unavailable("The zone has too many cells: make it thinner, or take fewer cells a sample.")
    first, layers = math.floor(first), max(round(float(np.mean(base - top)) / sampling.step), 1)
    axis = Axis(sampling.start + first * sampling.step, sampling.step, math.ceil(last) - first + 1)
    return Zone(Grid(x, y, top, base, layers), positions, geometry, axis, mapped)


def first_guess(zone: Zone, logs: Integers, facies: int) -> Bodies:
    """The proportion and the mean bed thickness of the wells' `logs`, which are (well, layer).

    Wells do not measure the rest: bodies lie along the line, a fifth as long as it and half as wide.
    """
    inside = logs == facies
    beds = bed_count(logs, facies)
    thickness = zone.grid.cell_thickness * max(float(inside.sum() / max(beds, 1)), 1.0)
    length, proportion = float(zone.distance[-1]) / 5, float(inside.sum() / np.count_nonzero(logs >= 0))
    return Bodies(facies, proportion, length, length / 2, thickness, zone.azimuth % math.pi)


@dataclass(frozen=True, eq=False)
class Swath:
    """Realisations in 3D on both sides of a line. `cells` is (realisation, across, along, layer).

    `along` and `across` are distances (m); `across` is positive to the left of the line. `wells` gives the
    distance along it of each well.
    """

    along: Floats
    across: Floats
    cells: Integers
    wells: dict[str, float]


def widen(
    zone: Zone, model: Model, wells: Sequence[FaciesWell], realisations: Sequence[Realisation], seed: int
) -> Swath:
    """Continue the bodies of the line's realisations to either side, and add others that leave it as it is.

    Nothing is known off the line, so those follow only the model and the line's proportions in each layer.
    """
    grid, distance = zone.grid, zone.distance
    along = np.linspace(0, distance[-1], min(len(distance), _SWATH_ALONG))
    across = np.linspace(-1, 1, _SWATH_ACROSS) * distance[-1] / 5
    x = np.interp(along, distance, grid.x) - across[:, None] * math.cos(zone.azimuth)
    y = np.interp(along, distance, grid.y) + across[:, None] * math.sin(zone.azimuth)
    middle, nearest = (
        len(across) // 2,
        np.rint(np.interp(along, distance, np.arange(len(distance)))).astype(int),
    )
    x[middle], y[middle] = grid.x[nearest], grid.y[nearest]
    by_layer = frequencies(realisations, max(model.codes) + 1).mean(axis=1)
    trend, volumes = np.broadcast_to(by_layer[:, None, None], (len(by_layer), *x.shape, grid.layers)), []
    for number, realisation in enumerate(realisations):
        known = np.full((*x.shape, grid.layers), UNKNOWN, np.int8)
        known[middle] = realisation.cells[nearest]
        simulator = Simulator(x, y, grid.cell_thickness, known, model, trend)
        volumes.append(simulator.extend(model, realisation.placed, (seed, number, len(across))).cells)
    places = {well.name: float(distance[grid.column_of(well)]) for well in wells}
    return Swath(along, across, np.array(volumes), places)
