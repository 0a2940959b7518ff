"""What the crossplot's polygons hold on the section and in the wells, and what a brushed region holds."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...data import Floats, Integers, Section
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...lithology.labels import runs
from ...lithology.points import Points, inside_polygon, section_points, zone
from .crossplot import CROSSPLOT, Crossplot
from .crossplot_settings import CrossplotSettings, Polygon, SelectionSettings


@dataclass(frozen=True, eq=False)
class Highlight:
    """Polygons go by the index of their colour. Hidden ones are only counted.

    `section` holds that index plus one, and 0 outside all polygons. `intervals` has, for each well, the top
    and base in measured depth of each stretch inside a polygon, and its index. `counts` has the plotted
    points of the logs and of the section in each polygon on these axes, by its place in the settings.
    """

    section: Section | None
    intervals: Mapping[str, tuple[tuple[float, float, int], ...]]
    counts: Mapping[int, tuple[int, int]]


def _codes(x: Floats, y: Floats, polygons: Mapping[int, Polygon]) -> Integers:
    codes = np.zeros(len(x), np.uint8)
    for index, polygon in polygons.items():
        codes[inside_polygon(x, y, polygon.vertices)] = polygon.colour_at(index) % 255 + 1
    return codes


def _count(points: Points | None, polygon: Polygon) -> int:
    return int(inside_polygon(points.x, points.y, polygon.vertices).sum()) if points else 0


def _on_section(
    crossplot: Crossplot, polygons: Mapping[int, Polygon], settings: CrossplotSettings
) -> Section | None:
    """The plotted samples light up; with none plotted, any sample does."""
    if crossplot.sections is None:
        return None
    x, y = crossplot.sections
    points = crossplot.inverted or section_points(x, y, None, None)
    codes, found = np.zeros(x.values.shape, np.uint8), _codes(points.x, points.y, polygons)
    rows, samples = np.divmod(points.index[found > 0], x.axis.count)
    reach = round(settings.length / x.axis.step / 2) if crossplot.inverted and crossplot.averaged else 0
    for shift in range(-reach, reach + 1):
        codes[rows, np.clip(samples + shift, 0, x.axis.count - 1)] = found[found > 0]
    return x.derived(codes, "Polygons", x.quantity)


def _highlight(inputs: Inputs) -> Highlight:
    if not (drawn := inputs.fields(SelectionSettings).polygons):
        # A section then does not wait for a crossplot that may not even be on show.
        return Highlight(None, {}, {})
    crossplot, settings = inputs.get(CROSSPLOT), inputs.settings(CrossplotSettings)
    axes = (crossplot.x.name, crossplot.y.name)
    polygons = {index: each for index, each in enumerate(drawn) if (each.x, each.y) == axes}
    counts = {
        i: (_count(crossplot.logs, each), _count(crossplot.inverted, each)) for i, each in polygons.items()
    }
    polygons = {index: each for index, each in polygons.items() if not each.hidden}
    samples, logs = crossplot.sources.samples, crossplot.logs
    codes = np.zeros(len(samples.time), int)
    codes[logs.index] = _codes(logs.x, logs.y, polygons)
    intervals = {}
    for index, well in enumerate(samples.wells):
        own, depth = codes[samples.well == index], samples.measured_depth[samples.well == index]
        edges = np.concatenate([depth[:1], (depth[1:] + depth[:-1]) / 2, depth[-1:]]).tolist()
        intervals[well.name] = tuple((edges[a], edges[b], int(own[a]) - 1) for a, b in runs(own) if own[a])
    return Highlight(_on_section(crossplot, polygons, settings) if polygons else None, intervals, counts)


def _brushed(inputs: Inputs) -> Points | None:
    crossplot, brush = inputs.get(CROSSPLOT), inputs.fields(SelectionSettings).brush
    if brush is None or crossplot.sections is None:
        return None
    x, y = crossplot.sections
    across = (x.geometry.numbers >= brush.numbers[0]) & (x.geometry.numbers <= brush.numbers[1])
    return section_points(x, y, None, zone(x.axis, *(np.where(across, time, np.nan) for time in brush.times)))


HIGHLIGHT = Stage("highlight", "Finding the polygons' samples", _highlight)
BRUSHED = Stage("brushed", "Finding the brushed samples", _brushed)
