"""A faulted dome of shales and sands, as a function of x, y and depth."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..data import Flags, Floats, Integers
from ..physics.reflection import Medium
from .recipe import Recipe
from .rocks import sand, shale, trend_depth


class _Unit(NamedTuple):
    """`thickness` is a share of the model's height, and changes from place to place by `variation`.

    `stiffness` and `shear` are as in `shale`; a sand's stiffness is its tightness. `bedding` is how strongly
    the unit is layered. A unit with `pinch` thins to nothing at that fraction of the line, and lies on
    the side that its sign gives. `marker` names its top.
    """

    thickness: float
    stiffness: float = 0.0
    sandy: bool = False
    variation: float = 0.12
    bedding: float = 1.0
    shear: float = 0.0
    pinch: float | None = None
    marker: str | None = None


_RESERVOIR = "Top reservoir"
_UNITS = (
    _Unit(0.08, 0.01),
    _Unit(0.02, sandy=True, variation=0.4),
    _Unit(0.06, -0.01),
    _Unit(0.05, -0.07, variation=0.05, bedding=0.5),
    _Unit(0.06, 0.07, bedding=0.5, marker="Upper marker"),
    _Unit(0.04, 0.0),
    _Unit(0.03, 0.1, sandy=True, pinch=0.45),
    _Unit(0.05, -0.03, shear=-0.03),
    _Unit(0.06, -0.01, bedding=0.4, shear=-0.09),
    _Unit(0.055, -0.04, sandy=True, bedding=0.6, variation=0.2, marker=_RESERVOIR),
    _Unit(0.02, -0.03, variation=0.4),
    _Unit(0.015, sandy=True, variation=0.5),
    _Unit(0.06, -0.02),
    _Unit(0.03, 0.08, sandy=True, pinch=-0.6),
    _Unit(0.06, 0.01),
    _Unit(0.05, -0.07, variation=0.05, bedding=0.5),
    _Unit(0.06, 0.16, sandy=True, bedding=0.5, marker="Lower sand"),
    _Unit(0.07, -0.02),
    _Unit(0.012, sandy=True, variation=0.5),
    _Unit(0.06, 0.03),
    _Unit(0.058, -0.02),
)
_CREST, _FAULT = 0.42, 0.62
_FAULT_HEAVE = 0.1
"""The share of the line's length that the fault crosses in the model's height."""
_OUTSIDE = 4000.0
"""Metres of shale above and below the units."""
_MEAN_BED = 5.0
_GAS_SATURATION = 0.8
_TIGHTNESS_CHANGE = 0.08
"""About two porosity units either way."""


@dataclass(frozen=True, eq=False)
class Columns:
    """Vertical columns of cells; arrays are (column, cell) and hold each cell's mean rock.

    `level` has one more entry: the depth at which the bed at each cell edge lies before folding.
    `facies` indexes `FACIES`; `gamma` is in API units.
    """

    edges: Floats
    level: Floats
    rock: Medium
    facies: Integers
    gamma: Floats
    in_fault: Flags


class Earth:
    """`markers` gives the level of each named bed boundary; `contact` is the gas-water contact's depth."""

    def __init__(self, recipe: Recipe) -> None:
        self._recipe = recipe
        random = np.random.default_rng([recipe.seed, 0])
        self._top = trend_depth(recipe.axis.start)
        self._height = trend_depth(recipe.axis.end) - self._top
        shares = np.array([unit.thickness for unit in _UNITS]) * random.uniform(0.85, 1.15, len(_UNITS))
        self._thickness = self._height * shares / shares.sum()
        self._levels = _with_outside(self._top + np.cumsum([0.0, *self._thickness]))
        self._waves = random.uniform([3, -6, 0], [9, 6, 2 * np.pi], (len(_UNITS) + 1, 3))
        sands = np.random.default_rng([recipe.seed, 2])
        self._sand_waves = sands.uniform([8, -12, 0], [20, 12, 2 * np.pi], (2, len(_UNITS), 3))
        beds = self._levels[0] + np.cumsum(random.exponential(_MEAN_BED, int(np.ptp(self._levels) / 4)))
        self._beds = np.union1d(beds, self._levels)
        self._bedding = random.laplace(size=(5, self._beds.size - 1)) / np.sqrt(2)
        self.markers = {unit.marker: self._levels[k + 1] for k, unit in enumerate(_UNITS) if unit.marker}
        self._reservoir = [unit.marker for unit in _UNITS].index(_RESERVOIR)
        crest = self._surfaces(np.linspace(0.2, _FAULT, 50), np.zeros(50))[:, self._reservoir + 1].min()
        self.contact = float(crest + recipe.gas_column)

    def columns(self, x: Floats, y: Floats, edges: Floats) -> Columns:
        """The rock under the points (x, y), between ascending depths. All in metres."""
        along, across = x / self._recipe.length, y / self._recipe.length
        plane = _FAULT + 0.15 * across[:, None] + _FAULT_HEAVE * ((edges - self._top) / self._height - 0.5)
        hanging = np.clip(0.5 + (along[:, None] - plane) / 2e-3, 0, 1)
        unfaulted = edges - self._recipe.throw * hanging
        surfaces = self._surfaces(along, across)
        level = np.array([np.interp(*pair, self._levels) for pair in zip(unfaulted, surfaces, strict=True)])

        def of_units(values: list[float] | list[bool] | Floats) -> Floats:
            logs = np.pad(np.broadcast_to(np.array(values, float), (len(x), len(_UNITS))), ((0, 0), (1, 1)))
            return np.array([_cell_means(*each) for each in zip(surfaces, logs, unfaulted, strict=True)])

        sandy = of_units([unit.sandy for unit in _UNITS])
        trap = of_units([abs(k - self._reservoir - 1) <= 1 for k in range(len(_UNITS))])
        above = np.clip((self.contact - edges[:-1]) / np.diff(edges), 0, 1)
        gas = (trap > 0) * (hanging[:, 1:] < 0.5) * above * (self._recipe.gas_column > 0)
        tighter = _TIGHTNESS_CHANGE * self._recipe.sand_change * self._sand_changes(along, across)[1]
        stiffness = of_units(tighter + np.array([unit.stiffness for unit in _UNITS]))
        shared, first, second, shear, weight = (_cell_means(self._beds, log, level) for log in self._bedding)
        # Turning between two sets of beds makes reflections brighten and fade along the line.
        turn = (3.0 * along + 2.0 * across)[:, None]
        bedding = 0.75 * shared + 0.66 * (np.cos(turn) * first + np.sin(turn) * second)
        strength = 1 + of_units([unit.bedding - 1 for unit in _UNITS])
        bedding, shear, weight = strength * bedding, strength * shear, strength * weight
        clay = of_units([unit.shear for unit in _UNITS])
        depth = (edges[1:] + edges[:-1]) / 2
        parts = (
            (1 - sandy, shale(depth, stiffness + 0.03 * bedding, clay + 0.025 * shear, 0.01 * weight)),
            (sandy * (1 - gas), sand(depth, 0.0, stiffness + 0.03 * bedding, 0.04 * shear)),
            (sandy * gas, sand(depth, _GAS_SATURATION, stiffness + 0.03 * bedding, 0.04 * shear)),
        )
        rock = Medium(*(np.exp(sum(share * np.log(part[k]) for share, part in parts)) for k in range(3)))
        facies = np.where(sandy < 0.5, 0, np.where(gas < 0.5, 1, 2))
        gamma = np.maximum(105 - 70 * sandy - (9 - 6 * sandy) * bedding + 3 * weight, 10)
        return Columns(edges, level, rock, facies, gamma, np.diff(hanging) != 0)

    def _sand_changes(self, along: Floats, across: Floats) -> Floats:
        """(2, point, unit), from −1 to 1: of each sand's thickness and of its tightness. 0 for a shale."""
        places = np.stack([along, across, np.ones_like(along)], axis=1)
        return np.sin(places @ self._sand_waves.swapaxes(1, 2)) * [unit.sandy for unit in _UNITS]

    def _surfaces(self, along: Floats, across: Floats) -> Floats:
        """(point, boundary): the depths of the units' boundaries before faulting."""
        waves = np.sin(np.stack([along, across, np.ones_like(along)], axis=1) @ self._waves.T)
        dome = np.exp(-(((along - _CREST) / 0.27) ** 2) - (across / 0.35) ** 2)
        sag = self._recipe.relief * (0.55 - dome + 0.15 * (along - 0.5) + 0.03 * waves[:, -1])
        thickness = self._thickness * (1 + np.array([unit.variation for unit in _UNITS]) * waves[:, :-1])
        for index, unit in enumerate(_UNITS):
            if unit.pinch is not None:
                inside = np.sign(unit.pinch) * (along + 0.2 * across - abs(unit.pinch))
                wedge = 1.2 * np.tanh(np.maximum(inside, 0) / 0.25) + 1e-4
                thickness[:, index + 1] += 0.7 * thickness[:, index] * (1 - wedge)
                thickness[:, index] *= wedge
        swell = self._sand_changes(along, across)[0]
        for index, unit in enumerate(_UNITS):
            if unit.sandy:
                # The shale below makes room. A marker's sand never vanishes, so that it can be picked.
                lens = np.clip(0.7 + 1.2 * swell[:, index], 0.4 if unit.marker else 1e-4, 1.6)
                gained = np.minimum((lens - 1) * thickness[:, index], thickness[:, index + 1] / 2)
                thickness[:, index : index + 2] += self._recipe.sand_change * np.outer(gained, [1, -1])
        # The dome grew while the upper units were laid down, so they thin over its crest.
        growth = np.exp(0.9 * sag / self._height)[:, None]
        thickness[:, : self._reservoir] *= growth
        depths = np.cumsum(np.column_stack([np.zeros_like(along), thickness]), axis=1)
        reservoir = self._levels[self._reservoir + 1] + sag
        return _with_outside(depths + (reservoir - depths[:, self._reservoir])[:, None])


class LoggedEarth(Earth):
    """The same folds, fault and changes of thickness, filled with the `rock` of a well's logs.

    The logs have no gaps, lie at their own `depth` before folding, and are mirrored beyond their ends.
    Facies and gamma remain those of the units, and say nothing of this rock.
    """

    def __init__(self, recipe: Recipe, depth: Floats, rock: Medium) -> None:
        super().__init__(recipe)
        extra = int(np.ptp(self._levels) / np.diff(depth).mean())
        self._depth = np.pad(depth, extra, "reflect", reflect_type="odd")
        self._logs = [np.pad(np.log(log), extra, "reflect")[:-1] for log in map(np.asarray, rock)]

    def columns(self, x: Floats, y: Floats, edges: Floats) -> Columns:
        columns = super().columns(x, y, edges)
        logs = (np.exp(_cell_means(self._depth, log, columns.level)) for log in self._logs)
        return replace(columns, rock=Medium(*logs))


def _with_outside(boundaries: Floats) -> Floats:
    return np.concatenate([boundaries[..., :1] - _OUTSIDE, boundaries, boundaries[..., -1:] + _OUTSIDE], -1)


def _cell_means(boundaries: Floats, values: Floats, level: Floats) -> Floats:
    """The exact mean of a blocky log between levels, so that thin beds and wedges do not alias."""
    integral = np.cumsum([0.0, *(values * np.diff(boundaries))])
    return np.diff(np.interp(level, boundaries, integral)) / np.diff(level)
