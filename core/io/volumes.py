"""The 3D files of a survey on one grid, and the places of wells and horizons on it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..data import Floats, Geometry, Mode, SeismicLine, Trajectory, Well
from ..data.survey import Column, WellSource
from ..data.units import FOOT
from ..errors import InputError
from ..notices import serious
from ..signals.interpolation import spread_indices
from ..volume.grid import Direction, Grid
from ..wells.path import map_path
from .lines import POLARITY_POSITIONS, combined, opposed_stacks
from .notes import Notes
from .segy.volume import SegyVolume
from .tables.horizons import HorizonPoints

_WELL_REACH = 20
"""Bins. A well farther than this from any seismic says little about it."""


@dataclass(frozen=True, eq=False)
class Volume:
    """`grid` marks the bins that all the files have. `map_unit` is the metres in a unit of their X and Y."""

    files: tuple[SegyVolume, ...]
    grid: Grid
    map_unit: float
    warnings: tuple[str, ...]

    @property
    def modes(self) -> set[Mode]:
        return {file.source.mode for file in self.files}

    def line(self, mode: Mode, geometry: Geometry, notes: Notes | None = None) -> SeismicLine:
        """`geometry` comes from `grid.geometry`, for bins that hold seismic."""
        files, notes = [file for file in self.files if file.source.mode is mode], notes or Notes()
        return combined([file.line(geometry, notes) for file in files], [file.source.angle for file in files])

    def bytes_a_bin(self, mode: Mode) -> float:
        files = (file for file in self.files if file.source.mode is mode)
        return sum(file.index.counts.sum() * file.trace_bytes for file in files) / self.grid.present.sum()


def join_volumes(files: Sequence[SegyVolume]) -> Volume:
    first, notes = files[0].index, Notes()
    keys, bins = np.unique(first.keys, return_index=True)
    shared = bins
    for file in files[1:]:
        shared = shared[np.isin(first.keys[shared], file.index.keys)]
    if not shared.size:
        raise InputError(
            "the seismic files share no inline and crossline; set inline_byte and crossline_byte"
        )
    for file in files:
        count = len(keys) if file is files[0] else 1 + np.count_nonzero(np.diff(file.index.keys))
        if count > len(shared):
            share = f"{len(shared)} of its {count} bins"
            notes.warn(file.source.path, f"only the {share} that all seismic files share are used")
    grid = Grid.of_bins(first.inlines[bins], first.crosslines[bins], first.x[bins], first.y[bins])
    if len(shared) < len(bins):
        grid = replace(grid, present=np.isin(grid.geometry().keys, first.keys[shared]).reshape(grid.shape))
    files = list(files)
    if sum(file.source.angle is not None for file in files) > 1:
        rows, columns = np.nonzero(grid.present)
        some = spread_indices(len(rows), POLARITY_POSITIONS)
        lines = [file.line(grid.geometry((rows[some], columns[some])), Notes()) for file in files]
        for index in opposed_stacks([file.source for file in files], lines, notes):
            source = files[index].source
            source = replace(source, options=replace(source.options, reverse_polarity=True))
            files[index] = replace(files[index], source=source)
    return Volume(tuple(files), grid, FOOT if files[0].feet else 1.0, tuple(notes.warnings))


def bin_of_well(source: WellSource, volume: Volume, notes: Notes) -> tuple[int, int] | None:
    """The well's row and column, or None, with a warning, if it is not in the survey."""
    grid, found = volume.grid, None
    if source.x is not None and source.y is not None and grid.frame is not None:
        (row,), (column,) = grid.located(*np.array([[source.x], [source.y]]) * volume.map_unit)
        found = grid.nearest_bin(row, column, _WELL_REACH)
        cause = f"no seismic lies within {_WELL_REACH} bins of its x and y"
        if found is not None and max(abs(found[0] - row), abs(found[1] - column)) > 2:
            distance = np.hypot(*(np.subtract(found, (row, column)) * grid.bin_size))
            notes.warnings.append(f"Well {source.name} lies {distance:.0f} m from the bin where it is used")
    elif source.trace is not None:
        inline = grid.nearest_line(Direction.INLINE, None)
        rows, columns = grid.cells_of(Direction.INLINE, inline, (source.trace, source.trace))
        found = (int(rows[0]), int(columns[0])) if rows.size else None
        cause = f"inline {inline} has no crossline {source.trace}; give its x and y"
        if found is not None:
            place = f"crossline {source.trace} of the middle inline, {inline}"
            notes.warnings.append(f"Well {source.name} is put at {place}; in a 3D survey give its x and y")
    else:
        cause = "give its x and y" if grid.frame is not None else "the seismic has no coordinates"
    if found is None:
        notes.warnings.append(serious(f"Well {source.name} is not in the survey: {cause}"))
    return found


def located_well(well: Well, source: WellSource, volume: Volume, notes: Notes) -> Well:
    """The well with its bin and, if it is deviated, its trajectory. The source places its head."""
    path, frame = map_path(well), volume.grid.frame
    if path is None or frame is None:
        return replace(well, cell=bin_of_well(source, volume, notes))
    stations, displacement, middle = path
    if source.x is not None and source.y is not None:
        head = volume.map_unit * np.array([source.x, source.y])
    elif (under_head := bin_of_well(source, volume, notes)) is not None:
        head = frame[0] + np.array(under_head) @ frame[1:]
    else:
        return well
    x, y = (head + displacement[middle]) / volume.map_unit
    cell = bin_of_well(replace(source, x=x, y=y), volume, notes)
    if cell is None:
        return well
    bins = np.array(volume.grid.located(*(head + displacement).T)) - np.array(cell)[:, None]
    on_no_line = np.zeros(len(stations), int), np.zeros(len(stations))
    return replace(well, cell=cell, trajectory=Trajectory(stations, *on_no_line, bins))


def grid_horizon(points: HorizonPoints, volume: Volume) -> tuple[Floats, int]:
    """A time for each bin, row after row (NaN without a pick), and how many points fell on the seismic.

    Inline and crossline are tried first, then X and Y. Of several points in a bin the nearest is used.
    """
    grid, places, tries = volume.grid, points.places, []
    if points.lattice is not None and grid.frame is not None:
        bins, times = np.nonzero(grid.present), np.full(grid.shape, np.nan)
        geometry = grid.geometry((bins[0], bins[1]))
        times[bins] = points.interpolated(geometry.x / volume.map_unit, geometry.y / volume.map_unit)
        return times.ravel(), int(np.isfinite(times).sum())
    if {Column.INLINE, Column.CROSSLINE} <= set(places):
        tries.append(grid.cells_at(places[Column.INLINE], places[Column.CROSSLINE]))
    if grid.frame is not None and {Column.X, Column.Y} <= set(places):
        tries.append(grid.located(places[Column.X] * volume.map_unit, places[Column.Y] * volume.map_unit))
    if not tries:
        cause = "a horizon of a 3D survey needs inline and crossline, or X and Y that the seismic also has"
        raise InputError(cause, points.path)
    times = np.full(grid.present.size, np.nan)
    for exact in map(np.array, tries):
        nearest = np.rint(exact)
        inside = np.flatnonzero(((nearest >= 0) & (nearest < np.array(grid.shape)[:, None])).all(axis=0))
        inside = inside[np.argsort(np.hypot(*(exact - nearest)[:, inside]), kind="stable")]
        bins = (nearest[0, inside] * grid.shape[1] + nearest[1, inside]).astype(int)
        live = grid.present.ravel()[bins]
        if live.any():
            taken, firsts = np.unique(bins[live], return_index=True)
            times[taken] = points.times[inside[live][firsts]]
            return times, int(live.sum())
    return times, 0
