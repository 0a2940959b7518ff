"""On the section: the polygons' samples, the brushed region, and the wells' facies."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Slot
from PySide6.QtWidgets import QGraphicsItem, QGraphicsPathItem

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Domain
from ...core.graph.stage import Stage
from ...core.methods.lithology.crossplot_settings import Brush, SelectionSettings
from ...core.methods.lithology.facies_logs import FACIES_LOGS
from ...core.methods.lithology.highlight import HIGHLIGHT
from ...core.methods.ties.well_traces import Hole, hole_of
from ..plotting.canvas import pen
from ..plotting.colours import BRUSH_COLOUR, colour_rows, facies_colour, polygon_colour
from ..plotting.images import Colouring, TraceImage
from ..plotting.theme import OUTLINE
from ..section.tools import Overlay, Tool, Touch
from ..section.view import SectionView
from ..section.wells_overlay import OVER_THE_PATH, hole_points, strip_width


class HighlightOverlay(Overlay):
    """`image` holds the polygon's number, from 1, of each sample that lights up."""

    title = "Crossplot polygons"

    def __init__(self) -> None:
        super().__init__()
        self.image = TraceImage()
        self.image.setZValue(5)
        self.image.setOpacity(0.85)
        table = colour_rows([(0, 0, 0, 0), *map(polygon_colour, range(255))])
        self._colouring = Colouring(0, 255, table, smooth=False)

    def stages(self) -> Sequence[Stage[Any]]:
        return (HIGHLIGHT,)

    def items(self, view: SectionView, results: Results) -> Sequence[QGraphicsItem]:
        highlight = results.value(HIGHLIGHT)
        if highlight is None or highlight.section is None or view.link.domain is not Domain.PP_TIME:
            return ()
        view.image(self.image, highlight.section.values, self._colouring, highlight.section)
        return (self.image,)


class BrushOverlay(Overlay):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self._brush: Brush | None = None
        workbench.document.changed.connect(self._follow)

    def items(self, view: SectionView, results: Results) -> Sequence[QGraphicsItem]:
        brush, numbers = self._brush, view.line.numbers
        if brush is None or view.link.domain is not Domain.PP_TIME:
            return ()
        positions = np.flatnonzero((numbers >= brush.numbers[0]) & (numbers <= brush.numbers[1]))
        top, base = (view.plot_y(positions, np.full(len(positions), time)) for time in brush.times)
        x, y = np.r_[positions, positions[::-1], positions[:1]], np.r_[top, base[::-1], top[:1]]
        return [pg.PlotCurveItem(x, y, pen=line) for line in (pen(OUTLINE, 4), pen(BRUSH_COLOUR, 2))]

    @Slot()
    def _follow(self) -> None:
        brush = self._workbench.project.get(SelectionSettings).brush
        if brush != self._brush:
            self._brush = brush
            self.changed.emit()


class BrushTool(Tool):
    title = "Brush"
    tooltip = "Drag a box: its samples light up in the crossplot. A click removes it"
    shortcut = "B"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self._start: Touch | None = None

    def press(self, view: SectionView, touch: Touch) -> None:
        self._start = touch if view.link.domain is Domain.PP_TIME else None
        if self._start is None:
            self._workbench.noted.emit("The crossplot is in PP time: brush on a section in PP time")

    def move(self, view: SectionView, touch: Touch) -> None:
        if self._start is None:
            return
        first, last = sorted(int(view.line.numbers[each.position]) for each in (self._start, touch))
        top, base = sorted((self._start.time, touch.time))
        brush = Brush((first, last), (top, base)) if base > top else None
        self._workbench.drag(lambda project: project.changed(SelectionSettings, brush=brush), "Brush")

    def release(self, view: SectionView, touch: Touch) -> None:
        self.move(view, touch)
        self._workbench.finish_drag()


class WellFaciesOverlay(Overlay):
    """On a section of facies, each well's own facies as a strip."""

    def stages(self) -> Sequence[Stage[Any]]:
        return (FACIES_LOGS,)

    def items(self, view: SectionView, results: Results) -> Sequence[QGraphicsItem]:
        labels, section = results.value(FACIES_LOGS), view.section
        if labels is None or section is None or not set(labels.names) & set(section.categories):
            return ()
        items: list[QGraphicsItem] = []
        for well, intervals in zip(labels.wells, labels.intervals, strict=True):
            if well.position is None or not intervals:
                continue
            hole = hole_of(well, Domain.PP_TIME)
            for interval in intervals:
                ends = np.interp([interval.top, interval.base], well.measured_depth, well.pp_time)
                block = _along_hole(view, hole, *ends)
                block.setPen(pg.mkPen(None))
                block.setBrush(pg.mkBrush(facies_colour(interval.name)))
                items.append(block)
            extent = [min(each.top for each in intervals), max(each.base for each in intervals)]
            frame = _along_hole(view, hole, *np.interp(extent, well.measured_depth, well.pp_time))
            frame.setPen(pen(OUTLINE))
            items.append(frame)
        for item in items:
            item.setZValue(OVER_THE_PATH)
        return items


def _along_hole(view: SectionView, hole: Hole, top: float, base: float) -> QGraphicsPathItem:
    between = hole.places[(hole.places > top) & (hole.places < base)][::10]
    (x, y), half = hole_points(view, hole, np.r_[top, between, base]), strip_width(view) / 2
    return QGraphicsPathItem(
        pg.arrayToQPath(np.r_[x - half, x[::-1] + half, x[0] - half], np.r_[y, y[::-1], y[0]])
    )
