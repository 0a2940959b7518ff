"""What is drawn over a map, and the map as a file."""

from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path

import numpy as np

from ...data import Floats
from ...graph.evaluation import Evaluation
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...io.exports import write_csv
from ...volume.contours import contours, round_levels
from ...volume.faults import FaultSurface
from ...volume.guides import continued
from ...volume.wells import path_bins
from ..faults.stages import STICKS
from ..survey.volume import GRID, VOLUME
from .stages import Map

__all__ = ["Lines", "export_map", "lines_stage", "path_bins"]


@dataclass(frozen=True, eq=False)
class Lines:
    """Rows and columns as (2, point). `contours` are by SI level, in pairs; `faults` are by name."""

    contours: dict[float, Floats]
    faults: dict[str, Floats]


def _lines(stage: Stage[Map] | None, inputs: Inputs) -> Lines:
    grid, shown = inputs.get(GRID), inputs.maybe(stage) if stage else None
    levels = (
        np.empty(0)
        if shown is None or shown.categories
        else round_levels(shown.values, shown.quantity.display_unit)
    )
    found = {} if shown is None else dict(zip(levels.tolist(), contours(shown.values, levels), strict=True))
    times, faults = (
        None if shown is None or shown.times is None else np.broadcast_to(shown.times, grid.shape),
        {},
    )
    if times is not None and inputs.get(STICKS):
        # A horizon has a gap just where the fault cuts it.
        times = continued(times, np.isfinite(times) * 1.0) if np.isfinite(times).any() else None
    for fault in inputs.get(STICKS):
        if surface := FaultSurface.through(fault, grid):
            faults[fault.name] = np.array(
                surface.trace(np.full(grid.shape, surface.times.mean()) if times is None else times)
            )
        elif fault.sticks and (stick := fault.sticks[0]).inlines:
            faults[fault.name] = np.array(grid.cells_at(np.array(stick.inlines), np.array(stick.traces)))
    return Lines(found, faults)


@lru_cache(maxsize=64)
def lines_stage(stage: Stage[Map] | None) -> Stage[Lines]:
    """A fault is traced at the map's level, or else half-way down. A lone stick is seen from above."""
    return Stage("map_lines", "Drawing contours", partial(_lines, stage))


def export_map(evaluation: Evaluation, stage: Stage[Map], path: Path | str) -> None:
    """A CSV row for each bin that has a value, in display units, with X and Y in the seismic's own unit."""
    shown, volume = evaluation.get(stage), evaluation.get(VOLUME)
    cells = np.nonzero(np.isfinite(shown.values))
    bins, values = volume.grid.geometry((cells[0], cells[1])), shown.values[cells]
    names = [shown.categories[round(value)] for value in values] if shown.categories else None
    columns = {
        "Inline": volume.grid.inlines[cells[0]],
        "Crossline": volume.grid.crosslines[cells[1]],
        "X": np.round(bins.x / volume.map_unit, 2),
        "Y": np.round(bins.y / volume.map_unit, 2),
        shown.quantity.caption: names or (values / shown.quantity.display_unit).astype(np.float32),
    }
    write_csv(columns, path, evaluation.request.project.survey.paths)
