"""The survey's horizon files, read and put on the line, or on the grid of a 3D survey."""

from dataclasses import replace

import numpy as np

from ...data import Horizon
from ...data.survey import HorizonSource
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...io.notes import Notes
from ...io.seismic import OpenSeismic
from ...io.tables import read_horizon_points
from ...io.tables.horizons import place_horizon
from ...io.volumes import grid_horizon
from ...notices import serious
from ...wording import count_of
from ..survey.sources import SEISMIC_READING, VOLUME_LINE, Loaded
from ..survey.volume import GRID, VOLUME, Fitted, sources_of


def _read_horizons(
    sources: tuple[HorizonSource, ...], seismic: OpenSeismic | None
) -> Loaded[tuple[Horizon, ...]]:
    notes, horizons = Notes(), []
    for source in sources:
        for mode, path, options in source.files:
            points = read_horizon_points(path, options, notes, source.name)
            if seismic is None:
                notes.warn(path, "there is no seismic to place this horizon on")
                continue
            times, on_line = place_horizon(points, seismic.geometry, seismic.map_unit)
            off_line = points.left_over(on_line)
            notes.inputs[-1].update(
                horizon=source.name, mode=mode.value, points_on_line=on_line, points_off_line=off_line
            )
            if off_line:
                notes.warn(path, f"{on_line} points of {source.name} fall on the line and {off_line} do not")
            axis = seismic.lines[mode].axis if mode in seismic.lines else None
            if axis is not None and (outside := np.count_nonzero((times < axis.start) | (times > axis.end))):
                picks = count_of(outside, "pick lies", "picks lie")
                notes.warn(path, serious(f"{picks} outside the {mode.value} record; check time_unit"))
            if on_line:
                horizons.append(Horizon(source.name, mode.domain, times, guides=source.guides))
    return Loaded(tuple(horizons), notes)


def _read_surfaces(inputs: Inputs) -> Loaded[tuple[Horizon, ...]]:
    volume, notes, surfaces = inputs.get(VOLUME), Notes(), []
    for source in sources_of(inputs, lambda survey: survey.horizons):
        for mode, path, options in source.files:
            points = read_horizon_points(path, options, notes, source.name)
            times, inside = grid_horizon(points, volume)
            outside = points.left_over(inside)
            notes.inputs[-1].update(
                horizon=source.name, mode=mode.value, points_in_survey=inside, points_off_survey=outside
            )
            if outside:
                notes.warn(path, f"{inside} points of {source.name} fall on the seismic and {outside} do not")
            if inside:
                surfaces.append(Horizon(source.name, mode.domain, times, guides=source.guides))
    return Loaded(tuple(surfaces), notes)


def _line_horizons(inputs: Inputs) -> Loaded[tuple[Horizon, ...]]:
    if (grid := inputs.maybe(GRID)) is None:
        sources = sources_of(inputs, lambda survey: survey.horizons)
        return _read_horizons(sources, inputs.maybe(SEISMIC_READING))
    surfaces = inputs.get(SURFACE_FILES)
    bins = np.ravel_multi_index(grid.cells_under(inputs.get(VOLUME_LINE)), grid.shape)
    return Loaded(tuple(replace(each, times=each.times[bins]) for each in surfaces.value), surfaces.notes)


SURFACE_FILES = Fitted("surface_files", "Reading horizons", _read_surfaces)
HORIZON_READING = Stage("horizon_reading", "Reading horizons", _line_horizons)
HORIZON_FILES = Stage("horizon_files", "Reading horizons", lambda inputs: inputs.get(HORIZON_READING).value)
