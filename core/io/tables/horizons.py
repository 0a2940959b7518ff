"""Horizon picks as a file holds them, and their places on a line."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...data import Geometry
from ...data.arrays import Floats, Integers
from ...data.survey import Column, TableOptions
from ...data.units import MILLISECOND
from ...errors import InputError
from ...notices import minor, serious
from ...wording import count_of
from ..aliases import plain_heading
from ..grids.grid import Lattice
from ..headings import TIMES, read_heading
from ..notes import Notes
from .columns import TableKind
from .table import Table

_PLACES = (Column.TRACE, Column.INLINE, Column.CROSSLINE, Column.X, Column.Y)
_USUAL_SPACING = 25.0
_ON_NODE = 1e-3
"""Of a grid's step: the rounding of coordinates in headers."""
_SHALLOW, _LATEST = 0.1, 60.0


@dataclass(frozen=True, eq=False)
class HorizonPoints:
    """Picks with a two-way time (s). `places` holds the columns that locate them, as in the file.

    With a `lattice` they are the nodes of a map grid, between which the horizon is interpolated.
    """

    path: Path
    times: Floats
    places: dict[Column, Floats]
    lattice: Lattice | None = None

    def interpolated(self, x: Floats, y: Floats) -> Floats:
        """Bilinear times at places in the file's map unit; NaN outside the grid and beside its null nodes."""
        assert self.lattice is not None
        lattice, times = self.lattice, np.zeros(len(x))
        surface, last = np.full(lattice.shape, np.nan), np.array(lattice.shape)[:, None] - 1
        surface[tuple(lattice.nodes)] = self.times
        exact = np.linalg.solve(lattice.steps, np.nan_to_num([x, y], nan=-1e12) - lattice.origin[:, None])
        exact = np.where(np.abs(exact - np.rint(exact)) < _ON_NODE, np.rint(exact), exact)
        low = np.clip(np.floor(exact), 0, last - 1).astype(int)
        for corner in np.ndindex(2, 2):
            nodes = low + np.array(corner)[:, None]
            weight = np.maximum(1 - np.abs(exact - nodes), 0).prod(axis=0)
            times += np.where(weight > 0, weight * surface[tuple(nodes)], 0)
        return np.where(((exact >= 0) & (exact <= last)).all(axis=0), times, np.nan)

    def left_over(self, placed: int) -> int:
        """How many points miss the seismic. A map grid is expected to reach beyond it."""
        return 0 if self.lattice is not None and placed else len(self.times) - placed


def read_horizon_points(
    path: Path | str, options: TableOptions | None = None, notes: Notes | None = None, name: str | None = None
) -> HorizonPoints:
    """`name` picks one horizon from a file of several; without it, all their points are returned."""
    table = Table(path, TableKind.HORIZON, options, notes)
    table.require_time()
    role = table.first_of(Column.TWO_WAY_TIME, Column.ONE_WAY_TIME)
    table.first_of(Column.TRACE, Column.CROSSLINE, Column.INLINE, Column.X)
    times = table.values(role) * (2 if role is Column.ONE_WAY_TIME else 1)
    places = {place: table.values(place) for place in _PLACES if place in table}
    kept = np.isfinite(times) & np.isfinite(list(places.values())).any(axis=0)
    table.note_incomplete(~kept)
    names = table.texts(Column.NAME) if Column.NAME in table else []
    horizons, wanted = list(dict.fromkeys(names)), table.options.select or name
    if wanted is not None and horizons and (len(horizons) > 1 or table.options.select):
        matches = [h for h in horizons if h == wanted] or [
            h for h in horizons if plain_heading(h) == plain_heading(wanted)
        ]
        if len(matches) != 1:
            raise InputError(
                f"{wanted!r} is not one of the horizons {', '.join(horizons[:40])}; set select", table.path
            )
        kept &= np.array(names) == matches[0]
    if not kept.any():
        raise InputError("no point has both a place and a time", table.path)
    if np.median(times[kept]) > _SHALLOW and (unpicked := np.count_nonzero(kept & (times <= 0))):
        zeros = count_of(unpicked, "time of 0 or less is", "times of 0 or less are")
        table.notes.warn(table.path, minor(f"{zeros} taken as no pick"))
        kept &= times > 0
    times = times[kept]
    if np.abs(times).max() > _LATEST:
        cause = f"a time of {np.abs(times).max():g} s is not credible; set time_unit, null or columns"
        raise InputError(cause, table.path, f"line {table.lines[kept][np.abs(times).argmax()]}")
    span = [float(times.min() / MILLISECOND), float(times.max() / MILLISECOND)]
    table.describe(points=len(times), time_ms=span, horizons=horizons)
    _doubt_domain(table, role)
    lattice = table.grid.lattice and replace(table.grid.lattice, nodes=table.grid.lattice.nodes[:, kept])
    return HorizonPoints(
        table.path, times, {place: values[kept] for place, values in places.items()}, lattice
    )


def _doubt_domain(table: Table, role: Column) -> None:
    """A bare Z may be depth. Map grids often are, and a file's name may say so."""
    if table.heading(role).role in TIMES or table.options.time_unit or table.options.columns:
        return
    words = {*read_heading(table.path.stem).words, *re.findall("[a-z]+", table.grid.preamble.lower())}
    if words & {"time", "twt", "ms"}:
        return
    taken = f"its values are taken as two-way time in {table.unit(role)} (set time_unit to confirm it)"
    if words & {"depth", "tvd", "tvdss"}:
        table.notes.warn(table.path, serious(f"its name or title says that it is in depth, but {taken}"))
    elif table.grid.lattice is not None:
        table.notes.warn(table.path, f"the grid does not say whether it is in time or in depth; {taken}")


def place_horizon(points: HorizonPoints, geometry: Geometry, map_unit: float = 1.0) -> tuple[Floats, int]:
    """A time for each position (NaN without a pick), and how many of the points fell on the line.

    Inline and crossline are tried first, then X and Y (in `map_unit` metres, within half a trace
    spacing), then trace numbers. Of several points at one position the nearest, or the first, is used.
    A map grid is interpolated, and gives a point for each position that it covers.
    """
    if points.lattice is not None and np.isfinite(geometry.x).any():
        times = points.interpolated(geometry.x / map_unit, geometry.y / map_unit)
        return times, int(np.isfinite(times).sum())
    places = points.places
    tries = []
    if (
        geometry.inlines is not None
        and geometry.crosslines is not None
        and {Column.INLINE, Column.CROSSLINE} <= set(places)
    ):
        pairs = places[Column.INLINE] + 1j * places[Column.CROSSLINE]
        cells = geometry.inlines + 1j * geometry.crosslines
        tries.append(lambda: _by_key(pairs, cells))
    if np.isfinite(geometry.x).any() and {Column.X, Column.Y} <= set(places):
        tries.append(
            lambda: nearest_positions(
                places[Column.X] * map_unit, places[Column.Y] * map_unit, geometry, 0.51
            )
        )
    # One of the two grid numbers, given alone, serves as a trace number.
    numbered = [place for place in (Column.TRACE, Column.INLINE, Column.CROSSLINE) if place in places]
    if Column.TRACE in numbered or len(numbered) == 1:
        tries.append(lambda: _by_key(places[numbered[0]], geometry.numbers))
    if not tries:
        given = " and ".join(place.value for place in places)
        raise InputError(
            f"the points are placed by {given}, which the seismic's headers do not give", points.path
        )
    times = np.full(len(geometry), np.nan)
    for attempt in tries:
        positions, distances = attempt()
        on_line = np.flatnonzero(positions >= 0)
        if on_line.size:
            ranked = on_line[np.argsort(distances[on_line], kind="stable")]
            taken, firsts = np.unique(positions[ranked], return_index=True)
            times[taken] = points.times[ranked[firsts]]
            return times, on_line.size
    return times, 0


def _by_key(keys: Floats, position_keys: Floats) -> tuple[Integers, Floats]:
    order = np.argsort(position_keys)
    found = order[np.minimum(np.searchsorted(position_keys[order], np.round(keys)), len(order) - 1)]
    return np.where(position_keys[found] == np.round(keys), found, -1), np.abs(keys - np.round(keys))


def nearest_positions(x: Floats, y: Floats, geometry: Geometry, reach: float) -> tuple[Integers, Floats]:
    """Each point's nearest position, or -1 beyond `reach` trace spacings, and its distance (m)."""
    from scipy.spatial import KDTree

    located = np.flatnonzero(np.isfinite(geometry.x) & np.isfinite(geometry.y))
    line = np.column_stack([geometry.x[located], geometry.y[located]])
    steps = np.hypot(*np.diff(line, axis=0).T)
    spacing = float(np.median(steps[steps > 0])) if steps.any() else _USUAL_SPACING
    distances, nearest = KDTree(line).query(np.nan_to_num(np.column_stack([x, y]), nan=1e30))
    return np.where(distances <= reach * spacing, located[nearest], -1), np.asarray(distances)
