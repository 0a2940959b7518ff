"""Columns of cells between two horizons, and the wells' facies in them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...data import Floats, Integers
from ...errors import InputError

UNKNOWN = -1
MOST_CODES = 127


@dataclass(frozen=True, eq=False)
class FaciesWell:
    """A vertical well at map coordinates (m). `codes` are its facies at `levels`; negative where unknown.

    `levels` ascend, and are times or depths like the horizons.
    """

    name: str
    x: float
    y: float
    levels: Floats
    codes: Integers

    def __post_init__(self) -> None:
        if len(self.levels) != len(self.codes) or not np.all(np.diff(self.levels) > 0):
            raise InputError("the levels must ascend, with one facies code each", place=f"well {self.name}")
        if np.max(self.codes, initial=0) > MOST_CODES:
            raise InputError(f"a facies code is at most {MOST_CODES}", place=f"well {self.name}")


@dataclass(frozen=True, eq=False)
class Grid:
    """A column at each map point (m), cut into `layers` equal cells from `top` to `base`.

    The four arrays have one shape: (position,) for a section, (row, column) for a volume. The horizons
    are times or depths. Bodies follow the layers, and have their given thickness where the zone has its
    mean thickness.
    """

    x: Floats
    y: Floats
    top: Floats
    base: Floats
    layers: int

    def __post_init__(self) -> None:
        arrays = (self.x, self.y, self.top, self.base)
        if len({np.shape(array) for array in arrays}) > 1 or not np.size(self.x):
            raise InputError("a grid needs x, y, top and base of one shape")
        if not all(np.isfinite(array).all() for array in arrays):
            raise InputError("a grid's coordinates and horizons cannot have gaps")
        if not np.all(self.base > self.top) or self.layers < 1:
            raise InputError("a grid needs one or more layers, and its base below its top everywhere")

    @classmethod
    def volume(cls, x: Floats, y: Floats, top: Floats | float, base: Floats | float, layers: int) -> "Grid":
        """From the map's two axes, and horizons that are flat or (len(y), len(x))."""
        east, north = np.meshgrid(np.asarray(x, float), np.asarray(y, float))
        if any(np.shape(surface) not in ((), east.shape) for surface in (top, base)):
            raise InputError(f"each horizon must be one number or have the shape {east.shape}")
        return cls(east, north, np.full(east.shape, top, float), np.full(east.shape, base, float), layers)

    @property
    def shape(self) -> tuple[int, ...]:
        return (*self.x.shape, self.layers)

    @cached_property
    def cell_thickness(self) -> float:
        return float(np.mean(self.base - self.top)) / self.layers

    @cached_property
    def spacing(self) -> float:
        """The largest of the typical distances between neighbouring columns (m)."""
        axes = [axis for axis, count in enumerate(self.x.shape) if count > 1]
        steps = (np.hypot(np.diff(self.x, axis=axis), np.diff(self.y, axis=axis)) for axis in axes)
        return max((float(np.median(step)) for step in steps), default=0.0)

    def column_of(self, well: FaciesWell) -> int:
        """The nearest column, as an index into the flattened map."""
        distance = np.hypot(self.x - well.x, self.y - well.y).ravel()
        if not distance.min() <= self.spacing:
            raise InputError(f"it lies {distance.min():.0f} m outside the grid", place=f"well {well.name}")
        return int(distance.argmin())

    def blocked(self, well: FaciesWell) -> Integers:
        """The facies that fills most of each cell of the well's column, or `UNKNOWN`."""
        column = self.column_of(well)
        top, base = self.top.flat[column], self.base.flat[column]
        places = (np.asarray(well.levels) - top) / (base - top) * self.layers
        codes = np.maximum(well.codes, UNKNOWN).astype(int)
        if not codes.size:
            return np.full(self.layers, UNKNOWN, np.int8)
        inside = (places >= 0) & (places < self.layers)
        votes = np.zeros((self.layers, codes.max() + 2))
        np.add.at(votes, (places[inside].astype(int), codes[inside] - UNKNOWN), 1)
        # A log coarser than the cells leaves some without a vote.
        centres = np.arange(self.layers) + 0.5
        nearest = codes[np.rint(np.interp(centres, places, np.arange(len(codes)))).astype(int)]
        nearest[(centres < places[0]) | (centres > places[-1])] = UNKNOWN
        return np.where(votes.any(axis=1), votes.argmax(axis=1) + UNKNOWN, nearest).astype(np.int8)

    def known(self, wells: Sequence[FaciesWell]) -> Integers:
        """The wells' facies in every cell. Where two share a column, the first one's holds."""
        cells = np.full((self.x.size, self.layers), UNKNOWN, np.int8)
        for well in wells:
            column = cells[self.column_of(well)]
            np.copyto(column, self.blocked(well), where=column == UNKNOWN)
        return cells.reshape(self.shape)


def proportions(cells: Integers, count: int) -> Floats:
    """The share of each of `count` facies among the cells that are known."""
    counts = np.bincount(cells[cells >= 0], minlength=count)
    return counts / max(counts.sum(), 1)


def bed_count(cells: Integers, facies: int) -> int:
    """The number of unbroken runs of a facies down the columns."""
    return int(np.count_nonzero(np.diff((cells == facies).astype(np.int8), axis=-1, prepend=0) == 1))


def match(cells: Integers, known: Integers) -> float:
    """Nowak's objective: the share of the known cells with the right facies; a mean over leading axes."""
    logged = known >= 0
    return float(np.mean(cells[..., logged] == known[logged]))
