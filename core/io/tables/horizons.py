"""Horizon picks as a file holds them, and their places on a line."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...data import Geometry
from ...data.arrays import Floats, Integers
from ...data.survey import Column, TableOptions
from ...data.units import MILLISECOND
from ...errors import InputError
from ...notices import minor
from ...wording import count_of
from ..aliases import plain_heading
from ..notes import Notes
from .columns import TableKind
from .table import Table

_PLACES = (Column.TRACE, Column.INLINE, Column.CROSSLINE, Column.X, Column.Y)
_USUAL_SPACING = 25.0
_SHALLOW, _LATEST = 0.1, 60.0


@dataclass(frozen=True, eq=False)
class HorizonPoints:
    """Picks with a two-way time (s). `places` holds the columns that locate them, as in the file."""

    path: Path
    times: Floats
    places: dict[Column, Floats]


def read_horizon_points(
    path: Path | str, options: TableOptions | None = None, notes: Notes | None = None, name: str | None = None
) -> HorizonPoints:
    """`name` picks one horizon from a file of several; without it, all their points are returned."""
    table = Table(path, TableKind.HORIZON, options, notes)
    role = table.first_of(Column.TWO_WAY_TIME, Column.ONE_WAY_TIME)
    table.first_of(Column.TRACE, Column.CROSSLINE, Column.INLINE, Column.X)
    times = table.values(role) * (2 if role is Column.ONE_WAY_TIME else 1)
    places = {place: table.values(place) for place in _PLACES if place in table}
    kept = np.isfinite(times) & np.isfinite(list(places.values())).any(axis=0)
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
    return HorizonPoints(table.path, times, {place: values[kept] for place, values in places.items()})


def place_horizon(points: HorizonPoints, geometry: Geometry, map_unit: float = 1.0) -> tuple[Floats, int]:
    """A time for each position (NaN without a pick), and how many of the points fell on the line.

    Inline and crossline are tried first, then X and Y (in `map_unit` metres, within half a trace
    spacing), then trace numbers. Of several points at one position the nearest, or the first, is used.
    """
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
