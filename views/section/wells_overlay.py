"""Wells on a section: the path, the tops, and the log as a strip in the section's own colours."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QGraphicsItem, QGraphicsRectItem

from ...controllers.results import Results
from ...core.data import Domain, TimedWell
from ...core.graph.stage import Stage
from ...core.methods.horizons.stages import HORIZONS
from ...core.methods.ties.well_traces import PLACED_WELLS, PS_PLACED_WELLS, WELL_TRACES
from ..plotting.canvas import pen, small_font
from ..plotting.images import TraceImage
from ..plotting.theme import OUTLINE
from ..plotting.tops import SectionTops
from .tools import Overlay
from .view import SectionView

if TYPE_CHECKING:
    from .panel import SectionPanel

_STRIP_SHARE_OF_LINE = 0.02
OVER_THE_PATH = 40
_OVER_THE_CURSOR = 55


def _wells_in(domain: Domain) -> Stage[tuple[TimedWell, ...]]:
    return PS_PLACED_WELLS if domain is Domain.PS_TIME else PLACED_WELLS


def _on_section(wells: Sequence[TimedWell] | None, domain: Domain) -> list[tuple[TimedWell, int]]:
    timed = [well for well in wells or () if domain is not Domain.PS_TIME or well.ps_time is not None]
    return [(well, well.position) for well in timed if well.position is not None]


class WellsOverlay(Overlay):
    title = "Wells"

    def stages(self) -> Sequence[Stage[Any]]:
        return (_wells_in(self.domain),)

    def items(self, view: SectionView, results: Results) -> Sequence[QGraphicsItem]:
        items: list[QGraphicsItem] = []
        for well, position in _on_section(results.value(_wells_in(self.domain)), view.link.domain):
            carrier = pg.InfiniteLine(position, pen=pg.mkPen(None))
            name = pg.InfLineLabel(carrier, position=0.0, anchors=[(0.5, 0)] * 2, color="w", fill=OUTLINE)
            name.setFont(small_font())
            # The label formats its text, and a well's name may hold braces.
            name.setFormat(well.name.replace("{", "{{").replace("}", "}}"))
            carrier.setZValue(_OVER_THE_CURSOR)
            items += [pg.InfiniteLine(position, pen=pen(OUTLINE)), carrier]
        return items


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
        self.marks.show_tops(
            [
                ("" if name in labelled else name, position + aside, float(view.plot_y(position, time)))
                for well, position in _on_section(results.value(_wells_in(self.domain)), view.link.domain)
                for name, time in well.tops_in(view.link.domain)
            ]
        )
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
        positions = {well.name: well.position for well in results.value(PLACED_WELLS) or ()}
        for traces in results.value(WELL_TRACES) or ():
            logs, position = traces.logs, positions.get(traces.well.name)
            if position is None:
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
            log, width = values[variant][None, samples], strip_width(view)
            axis = logs.axis.part(samples)
            if view.flattening is not None:
                axis = replace(axis, start=axis.start - float(view.flattening[position]))
            strip = TraceImage()
            strip.show_rows(
                colouring.rows(log, np.isfinite(log)), colouring, axis, position - width / 2, width
            )
            frame = QGraphicsRectItem(strip.mapRectToParent(strip.boundingRect()))
            frame.setPen(pen(OUTLINE))
            for item in (strip, frame):
                item.setZValue(OVER_THE_PATH)
                items.append(item)
        return items
