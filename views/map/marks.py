"""What is drawn over a map: line numbers, contours, faults and wells."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg

from ...core.data import Floats, Integers, Quantity, Well
from ...core.methods.maps.overlays import Lines, path_bins
from ...core.methods.maps.stages import Grid
from ..plotting.canvas import cased_curve, pen, small_font, text_label
from ..plotting.symbols import Symbols
from ..plotting.theme import OUTLINE, current_theme
from ..plotting.units import on_screen

Places = Callable[[Any, Any], Floats]
"""The plot's x and y of rows and columns."""

_MOST_NUMBERS = 4


def _placed(label: pg.TextItem, place: Floats) -> pg.TextItem:
    label.setPos(*np.ravel(place))
    return label


def _round_indices(numbers: Integers) -> Integers:
    for step in (factor * 10**power for power in range(8) for factor in (1, 2, 5)):
        if len(found := np.flatnonzero(numbers % step == 0)) <= _MOST_NUMBERS:
            return found if len(found) else np.unique([0, len(numbers) - 1])
    return np.arange(0)


def line_numbers(grid: Grid, places: Places) -> list[Any]:
    """Round inlines and crosslines, ruled faintly and named at the survey's edge."""
    items: list[Any] = []
    for way, (name, numbers) in enumerate((("IL", grid.inlines), ("XL", grid.crosslines))):
        for index in _round_indices(numbers):
            if not (along := np.flatnonzero(grid.present.take(index, way))).size:
                continue
            ends = np.array([[index, index], [along[0] - 0.5, along[-1] + 0.5]])
            x, y = places(*(ends[::-1] if way else ends))
            out = np.array([x[0] - x[1], y[0] - y[1]]) / np.hypot(x[0] - x[1], y[0] - y[1])
            label = pg.TextItem(
                f"{name} {numbers[index]}",
                current_theme().faint,
                anchor=0.5 + out * [-0.5, 0.5] / abs(out).max(),
            )
            label.setFont(small_font())
            items += [
                pg.PlotCurveItem(x, y, pen=pen("#80808060"), antialias=True),
                _placed(label, np.array([x[0], y[0]])),
            ]
    return items


def contour_marks(lines: Lines, quantity: Quantity, places: Places) -> list[Any]:
    """Every other one is heavier, and labelled."""
    items: list[Any] = []
    for index, (level, points) in enumerate(lines.contours.items()):
        if points.size:
            line = pen("#101010a0", 0.6 if index % 2 else 1.1)
            items.append(pg.PlotCurveItem(*places(*points), pen=line, connect="pairs", antialias=True))
        if points.size and not index % 2:
            # Each label at another bearing, so that they do not pile up.
            around = np.angle(
                (points[0] - points[0].mean() + 1j * (points[1] - points[1].mean())) * 1j ** (0.7 * index)
            )
            label = text_label(f"{level / on_screen(quantity).display_unit:.6g}", anchor=(0.5, 0.5))
            items.append(_placed(label, places(*points[:, np.abs(around).argmin()])))
    return items


def fault_marks(lines: Lines, places: Places) -> list[Any]:
    items: list[Any] = []
    for name, points in lines.faults.items():
        if (known := np.flatnonzero(np.isfinite(points).all(axis=0))).size:
            x, y = places(*points)
            items += cased_curve(x, y, pen(OUTLINE, 2.5), "w")
            items.append(
                _placed(text_label(name, anchor=(-0.1, 0.5)), places(*points[:, known[len(known) // 5]]))
            )
    return items


def well_marks(wells: Sequence[Well], places: Places) -> list[Any]:
    """A dot at each head, and the hole from there."""
    holes = {well.name: places(*path_bins(well)) for well in wells}
    items: list[Any] = [item for x, y in holes.values() for item in cased_curve(x, y, pen("w", 1.5), OUTLINE)]
    heads = np.reshape([hole[:, 0] for hole in holes.values()], (-1, 2))
    items.append(Symbols(*heads.T, size=9, pen=pen(OUTLINE, 1.5), brush="w"))
    return items + [_placed(text_label(name, anchor=(0.5, 1.3)), hole[:, 0]) for name, hole in holes.items()]
