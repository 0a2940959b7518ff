"""Wells on a section: the path, the tops, and the log as a strip in the section's own colours."""

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QTransform
from PySide6.QtWidgets import QGraphicsItem

from ...controllers.results import Results
from ...core.data import Axis, Domain, Floats, Integers, TimedWell
from ...core.graph.stage import Stage
from ...core.methods.horizons.stages import HORIZONS
from ...core.methods.ties.well_traces import PLACED_WELLS, PS_PLACED_WELLS, WELL_TRACES, Hole, hole_of
from ..plotting.canvas import display_unit, pen
from ..plotting.images import Colouring, TraceImage
from ..plotting.names import WellNames
from ..plotting.theme import OUTLINE
from ..plotting.tops import SectionTops
from .tools import Overlay
from .view import SectionView

if TYPE_CHECKING:
    from .panel import SectionPanel

_STRIP_SHARE_OF_LINE = 0.02
_STRIP_PIECES = 16
_IN_THE_PLANE = 100.0
"""Metres, of the order of the seismic's lateral resolution. A hole farther from the line is dashed."""
OVER_THE_PATH = 40


def _wells_in(domain: Domain) -> Stage[tuple[TimedWell, ...]]:
    return PS_PLACED_WELLS if domain is Domain.PS_TIME else PLACED_WELLS


def _on_section(wells: Sequence[TimedWell] | None, domain: Domain) -> list[TimedWell]:
    timed = [well for well in wells or () if domain is not Domain.PS_TIME or well.ps_time is not None]
    return [well for well in timed if well.position is not None]


def hole_points(view: SectionView, hole: Hole, places: Floats) -> tuple[Floats, Floats]:
    """The plot's x and y of the hole at these times or depths."""
    x = np.interp(places, hole.places, hole.positions)
    shifts = view.plot_y(np.arange(len(view.line)), np.zeros(len(view.line)))
    return x, places / display_unit(view.link.domain) + np.interp(x, np.arange(len(shifts)), shifts)


class WellsOverlay(Overlay):
    """A deviated well is drawn to the base of its logs, projected on the line, and named where it enters."""

    title = "Wells"

    def stages(self) -> Sequence[Stage[Any]]:
        return (_wells_in(self.domain),)

    def items(self, view: SectionView, results: Results) -> Sequence[QGraphicsItem]:
        items: list[QGraphicsItem] = []
        paths = []
        for well in _on_section(results.value(_wells_in(self.domain)), view.link.domain):
            if well.source.trajectory is None:
                items.append(pg.InfiniteLine(well.position, pen=pen(OUTLINE)))
                x, y = np.array([well.position], float), np.zeros(1)
            else:
                hole = hole_of(well, view.link.domain)
                x, y = hole_points(view, hole, hole.places)
                for dashed in (False, True):
                    part = np.where((hole.distance > _IN_THE_PLANE) == dashed, x, np.nan)
                    items.append(
                        pg.PlotCurveItem(
                            part, y, pen=pen(OUTLINE, 1.5, dashed), connect="finite", antialias=True
                        )
                    )
            paths.append((well.name, x, y))
        return [*items, WellNames(view.plot.box, paths)]


class TopsOverlay(Overlay):
    """A top that shares a horizon's name gets its tick alone."""

    title = "Well tops"

    def __init__(self) -> None:
        super().__init__()
        self.marks: SectionTops | None = None

    def stages(self) -> Sequence[Stage[Any]]:
        return (_wells_in(self.domain), HORIZONS)

    def items(self, view: SectionView, results: Results) -> Sequence[QGraphicsItem]:
        labelled = {horizon.name for horizon in results.value(HORIZONS) or ()}
        aside = strip_width(view) / 2
        self.marks = self.marks or SectionTops(view.plot.box)
        marks, domain = [], view.link.domain
        for well in _on_section(results.value(_wells_in(self.domain)), domain):
            tops = well.tops_in(domain)
            x, y = hole_points(view, hole_of(well, domain), np.array([place for _, place in tops]))
            marks += zip(
                ["" if name in labelled else name for name, _ in tops],
                (x + aside).tolist(),
                y.tolist(),
                strict=True,
            )
        self.marks.show_tops(marks)
        return (self.marks,)


def strip_width(view: SectionView) -> float:
    return max(_STRIP_SHARE_OF_LINE * len(view.line), 0.4)


class LogStripOverlay(Overlay):
    title = "Log strips"

    def __init__(self, panel: "SectionPanel") -> None:
        super().__init__()
        self._panel = panel

    def stages(self) -> Sequence[Stage[Any]]:
        return (WELL_TRACES, PLACED_WELLS, self._panel.layer.stage) if self._panel.layer.at_well else ()

    def items(self, view: SectionView, results: Results) -> Sequence[QGraphicsItem]:
        layer, section, colouring = self._panel.layer, view.section, view.colouring
        result, variant = results.value(layer.stage), self._panel.variants.currentIndex()
        if layer.at_well is None or result is None or section is None or colouring is None:
            return ()
        items: list[QGraphicsItem] = []
        wells = {well.name: well for well in _on_section(results.value(PLACED_WELLS), Domain.PP_TIME)}
        for traces in results.value(WELL_TRACES) or ():
            logs, well = traces.logs, wells.get(traces.well.name)
            if well is None:
                continue
            values = layer.at_well(result, logs)
            inside = (
                logs.logged
                & (logs.axis.values >= section.axis.start)
                & (logs.axis.values <= section.axis.end)
            )
            if not inside.any() or variant >= len(values) or logs.axis.domain is not section.axis.domain:
                continue
            samples = slice(*(np.flatnonzero(inside)[[0, -1]] + [0, 1]))
            log, axis = values[variant][None, samples], logs.axis.part(samples)
            items += _strip(
                view, hole_of(well, axis.domain), colouring.rows(log, np.isfinite(log)), colouring, axis
            )
        return items


def _strip(
    view: SectionView, hole: Hole, rows: Integers, colouring: Colouring, axis: Axis
) -> list[QGraphicsItem]:
    """Straight pieces of image, each sheared to lie along the hole, and a frame round them all."""
    width, bends = strip_width(view), _STRIP_PIECES if np.ptp(hole.positions) else 1
    cuts = np.unique(np.linspace(0, axis.count, bends + 1).astype(int))
    x, y = hole_points(view, hole, axis.start + (cuts - 0.5) * axis.step)
    left, items = x - width / 2, list[QGraphicsItem]()
    for k, (first, last) in enumerate(pairwise(cuts.tolist())):
        piece, count = TraceImage(), last - first
        piece.show_rows(rows[:, first:last], colouring, axis, 0, width)
        piece.setTransform(
            QTransform(width, 0, (x[k + 1] - x[k]) / count, (y[k + 1] - y[k]) / count, left[k], y[k])
        )
        items.append(piece)
    outline = np.r_[left, left[::-1] + width, left[0]], np.r_[y, y[::-1], y[0]]
    items.append(pg.PlotCurveItem(*outline, pen=pen(OUTLINE), antialias=bends > 1))
    for item in items:
        item.setZValue(OVER_THE_PATH)
    return items
