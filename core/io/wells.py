"""A well from all its files, and its place on a line."""

from dataclasses import replace
from functools import partial

import numpy as np

from ..data import Floats, Geometry, Trajectory, Well
from ..data.survey import SeismicDatum, WellSource
from ..errors import InputError
from ..notices import serious
from ..wells.datums import along_hole
from ..wells.path import logged_stations, map_path
from .logs import merge_logs
from .notes import Notes
from .tables import read_checkshots, read_deviation, read_facies, read_tops
from .tables.horizons import nearest_positions
from .well_checks import check_files
from .well_levels import with_levels
from .well_units import read_logs_in_units

_REACH = 20.0
"""Trace spacings. A well farther from the line than this says little about it."""
_BESIDE = 2.0
"""Trace spacings within which a well is on the line without remark."""


def read_well(source: WellSource, notes: Notes | None = None, datum: SeismicDatum | None = None) -> Well:
    """The elevation of depth zero is the survey's, else the deviation file's, else a LAS header's."""
    notes = notes or Notes()
    if not source.logs:
        raise InputError(f"well {source.name} needs a log file")
    files, source = read_logs_in_units(source, notes)
    well = Well(source.name, files[0].logs, anchor=source.anchor)
    headers = [(file.datum, path) for file, path in zip(files, source.logs, strict=True)]
    if source.time_depth is not None:
        well = replace(
            well, checkshots=read_checkshots(source.time_depth, source.time_depth_options, notes, source.name)
        )
    if source.deviation is not None:
        known = next((height for height in (source.elevation, *dict(headers)) if height is not None), None)
        deviation, elevation = read_deviation(
            source.deviation, source.deviation_options, notes, source.name, known
        )
        well = replace(well, deviation=deviation)
        headers.insert(0, (elevation, source.deviation))
    header = next(((height, path) for height, path in headers if height is not None), None)
    well = with_levels(well, source, datum or SeismicDatum(), header, notes)
    measured = partial(along_hole, well)
    runs = [replace(file.logs, measured_depth=measured(file.index, file.depth_kind)) for file in files]
    well = replace(well, logs=merge_logs(runs))
    if source.tops is not None:
        well = replace(well, tops=read_tops(source.tops, source.tops_options, notes, source.name, measured))
    if source.facies is not None:
        facies = read_facies(source.facies, source.facies_options, notes, source.name, measured)
        well = replace(well, facies=facies)
    check_files(well, source, headers, notes)
    return well


def place_well(source: WellSource, geometry: Geometry, map_unit: float, notes: Notes) -> int | None:
    """The index of the well's position, or None, with a warning, if it is not on the line."""
    if source.trace is not None:
        position = _numbered(source.trace, geometry)
        if position is not None and geometry.numbers[position] != source.trace:
            nearest = f"{geometry.label} {geometry.numbers[position]}"
            notes.warnings.append(f"Well {source.name} is used at {nearest}: the line lacks {source.trace}")
        extent = f"{geometry.numbers.min()} to {geometry.numbers.max()}"
        cause = f"there is no {geometry.label} {source.trace} in {extent}; check trace and trace_byte"
    elif len(geometry) == 1:
        return 0
    elif source.x is None or source.y is None:
        position, cause = None, "give its trace, or x and y"
    elif not np.isfinite(geometry.x).any():
        position, cause = None, "the seismic has no coordinates; give the well's trace, or x_byte and y_byte"
    else:
        point = np.array([source.x * map_unit]), np.array([source.y * map_unit])
        (nearest,), (distance,) = nearest_positions(*point, geometry, _REACH)
        position, cause = (
            None if nearest < 0 else int(nearest),
            f"it lies {distance:.0f} m away; give its trace to use it there",
        )
        if position is not None and nearest_positions(*point, geometry, _BESIDE)[0][0] < 0:
            place = f"{geometry.label} {geometry.numbers[position]}"
            notes.warnings.append(f"Well {source.name} lies {distance:.0f} m from {place}, where it is used")
    if position is None:
        notes.warnings.append(serious(f"Well {source.name} is not on the line: {cause}"))
    return position


def _numbered(number: int, geometry: Geometry) -> int | None:
    """The position of this number or, within a gap of the line, the nearest; of two, the next."""
    numbers = geometry.numbers
    if not numbers.min() <= number <= numbers.max():
        return None
    nearest = int(np.abs(numbers - (number + 0.1)).argmin())
    spacing = np.median(np.abs(np.diff(numbers))) if len(numbers) > 1 else 0
    return nearest if abs(numbers[nearest] - number) <= _REACH * spacing else None


def placed_well(well: Well, source: WellSource, geometry: Geometry, map_unit: float, notes: Notes) -> Well:
    """The well with its position and, if it is deviated, its trajectory. The source places its head."""
    path = map_path(well) if len(geometry) > 1 else None
    if path is not None and not np.isfinite(geometry.x).any():
        notes.warnings.append(f"Well {source.name} is tied at one trace: the seismic has no coordinates")
        path = None
    head = None if path is None else _wellhead(source, geometry, map_unit)
    if path is None or head is None:
        return replace(well, position=place_well(source, geometry, map_unit, notes))
    stations, displacement, middle = path
    x, y = (head + displacement).T
    nearest, distance = nearest_positions(x, y, geometry, np.inf)
    logged = logged_stations(well, stations)
    closest, farthest = distance[logged].min(), distance[logged].max()
    if np.all(nearest_positions(x[logged], y[logged], geometry, _REACH)[0] < 0):
        notes.warnings.append(
            serious(f"Well {source.name} is not on the line: its logs lie {closest:.0f} m away")
        )
        return well
    if np.any(nearest_positions(x[logged], y[logged], geometry, _BESIDE)[0] < 0):
        notes.warnings.append(
            f"Well {source.name} is logged {closest:.0f} to {farthest:.0f} m from the line, and each sample "
            "is used at its nearest trace"
        )
    position = int(nearest[middle])
    return replace(well, position=position, trajectory=Trajectory(stations, nearest - position, distance))


def _wellhead(source: WellSource, geometry: Geometry, map_unit: float) -> Floats | None:
    if source.trace is None:
        return None if source.x is None or source.y is None else map_unit * np.array([source.x, source.y])
    position = _numbered(source.trace, geometry)
    if position is None or not np.isfinite(geometry.x[position] + geometry.y[position]):
        return None
    return np.array([geometry.x[position], geometry.y[position]])
