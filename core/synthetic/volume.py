"""A synthetic 3D survey: parallel lines through one earth."""

import math
from dataclasses import dataclass, replace
from itertools import zip_longest

import numpy as np

from ..data import GatherBlock, Geometry, Horizon, Integers, Mode, SeismicLine, Well
from ..progress import checkpoint
from .earth import Earth
from .line import SyntheticLine, cell_edges, generate
from .recipe import Recipe
from .wells import Slant, drill

_FIRST_INLINE = 101
_ORIGIN = (400_000.0, 6_000_000.0)
_AZIMUTH = math.radians(20)
"""Of the inlines, anticlockwise from east."""


@dataclass(frozen=True, eq=False)
class SyntheticVolume:
    """`pp`, `ps` and the horizons hold inline after inline, and the wells' positions count along them.

    `lines` are the whole inlines, each with its truth.
    """

    pp: SeismicLine
    ps: SeismicLine
    wells: tuple[Well, ...]
    horizons: tuple[Horizon, ...]
    lines: tuple[SyntheticLine, ...]


class _Inlines(SeismicLine):
    def __init__(self, lines: list[SeismicLine], kept: Integers, geometry: Geometry) -> None:
        first, self._lines, self._kept, self.geometry = lines[0], lines, kept, geometry
        self.name, self.mode, self.kind, self.axis = first.name, first.mode, first.kind, first.axis

    def read(self, positions: Integers, samples: slice = slice(None)) -> GatherBlock:
        places = zip(*np.divmod(self._kept[positions], len(self._lines[0].geometry)), strict=True)
        blocks = [self._lines[row].read(np.array([column]), samples) for row, column in places]
        parts = ((block.values, block.live, block.coordinates) for block in blocks)
        values, live, coordinates = map(np.concatenate, zip(*parts, strict=True))
        return GatherBlock(values, live, coordinates, self.coordinate, blocks[0].axis)


def _with_slants(line: SyntheticLine, slants: list[Slant | None]) -> SyntheticLine:
    recipe, wells = line.recipe, list(line.truth.wells)
    for index, (well, slant) in enumerate(zip(wells, slants, strict=True)):
        if slant is not None and well.position is not None:
            place = well.position, recipe.spacing * well.position, recipe.y
            random, edges = np.random.default_rng([recipe.seed, 2, well.position]), cell_edges(recipe)
            wells[index] = drill(
                Earth(recipe), well.name, *place, edges, random, slant, math.pi / 2 - _AZIMUTH
            )
    return replace(
        line, wells=tuple(well.source for well in wells), truth=replace(line.truth, wells=tuple(wells))
    )


def generate_volume(
    recipe: Recipe, inlines: int, well_lines: tuple[float, ...], slants: tuple[Slant | None, ...] = ()
) -> SyntheticVolume:
    """Square bins, centred on the dome, with one corner of the outline cut off.

    `well_lines` go with the recipe's wells: the fraction of the way across the inlines at which each lies.
    So do any `slants`; such a well passes through its place at the middle of its logs.
    """
    well_rows = [round(share * (inlines - 1)) for share in well_lines]
    lines = []
    for row in range(inlines):
        checkpoint(row / inlines)
        here = [
            (along, slant) for along, own, slant in zip_longest(recipe.wells, well_rows, slants) if own == row
        ]
        line = generate(
            replace(recipe, y=recipe.spacing * (row - inlines // 2), wells=tuple(w[0] for w in here))
        )
        lines.append(_with_slants(line, [slant for _, slant in here]))
    rows, columns = np.divmod(np.arange(inlines * recipe.positions), recipe.positions)
    kept = np.flatnonzero(inlines - 1 - rows + columns >= min(inlines, recipe.positions) // 4)
    rows, columns = rows[kept], columns[kept]
    places = complex(*_ORIGIN) + recipe.spacing * (columns + 1j * rows) * np.exp(1j * _AZIMUTH)
    numbers = (_FIRST_INLINE + rows, recipe.first_number + columns)
    geometry = Geometry(1 + np.arange(len(kept)), places.real, places.imag, *numbers, in_volume=True)
    drilled = [(row, well) for row, line in enumerate(lines) for well in line.wells]
    wells = tuple(
        replace(
            well,
            name=f"SYN-{number}",
            position=int(np.searchsorted(kept, row * recipe.positions + (well.position or 0))),
        )
        for number, (row, well) in enumerate(drilled, 1)
    )
    horizons = tuple(
        replace(picked[0], times=np.concatenate([horizon.times for horizon in picked])[kept])
        for picked in zip(*(line.horizons for line in lines), strict=True)
    )
    pp, ps = (
        _Inlines([line.pp if mode is Mode.PP else line.ps for line in lines], kept, geometry) for mode in Mode
    )
    return SyntheticVolume(pp, ps, wells, horizons, tuple(lines))
