"""What the section holds along the chosen horizon, and each pick's confidence, lined up under it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import Slot

from ...controllers.horizon_set import HorizonSet
from ...controllers.results import Results
from ...core.data.units import AMPLITUDE
from ...core.graph.stage import Stage
from ...core.methods.horizons.attributes import HorizonAttributes, Statistic, attribute_stage, confidence_of
from ..panels.chooser import Chooser
from ..panels.panel import Panel
from ..plotting.canvas import Plot, finite_limits, pen
from ..plotting.positions import PositionPlot
from ..plotting.symbols import Symbols
from ..plotting.theme import BLUE, GREY, ORANGE
from ..plotting.units import on_screen
from ..section.panel import SectionPanel
from .picks_overlay import GRADES, graded

_STATISTICS = {f"{over} {kind.value}": kind for over in ("Window", "Zone") for kind in Statistic}
_CONFIDENCE_HEIGHT = 84
_LEGEND_ROOM = 0.25


class AttributePanel(Panel):
    title = "Along the horizon"

    def __init__(self, section: SectionPanel, horizons: HorizonSet) -> None:
        super().__init__(section.workbench)
        self._section, self._horizons = section, horizons
        self.statistics = Chooser(
            "What is taken over the window around the horizon, or over the zone", list(_STATISTICS)
        )
        self.toolbar.addWidget(self.statistics)
        self.plot = self.canvas.add(Plot())
        self.plot.hideAxis("bottom")
        self.confidence = PositionPlot("Confidence")
        self.canvas.add(self.confidence, row=1)
        self.confidence.setFixedHeight(_CONFIDENCE_HEIGHT)
        self.confidence.box.setYRange(0, 1.1, padding=0)
        self.confidence.getAxis("left").setTicks([[(0, "0"), (0.5, "0.5"), (1, "1")], []])
        self.confidence.box.setMouseEnabled(False, False)
        self.plot.box.setMouseEnabled(x=False)
        self.value = self.plot.curve(line=pen(BLUE, 1.5))
        self.statistic = self.plot.curve(line=pen(ORANGE, 1.5))
        self.dots = [Symbols(symbol=mark, size=size, pen=None, brush=GREY) for *_, mark, size in GRADES]
        for dots in self.dots:
            self.confidence.addItem(dots)
        self.statistics.chosen.connect(self.redraw)
        horizons.changed.connect(self.redraw)
        section.shown.connect(self.redraw)
        section.view.plot.box.sigXRangeChanged.connect(self._line_up)
        section.view.plot.box.sigResized.connect(self._line_up)

    def required(self) -> Sequence[Stage[Any]]:
        variant = max(self._section.variants.currentIndex(), 0)
        return (attribute_stage(self._section.layer, variant, self._horizons.chosen),)

    def draw(self, results: Results) -> None:
        found: HorizonAttributes | None = results.value(self.required()[0])
        if found is None or not np.isfinite(found.horizon.times).any():
            self.show_hint(
                "Choose Track above the section and click an event, or choose Pick and drag along it."
            )
            return
        section, kind = found.section, _STATISTICS[self.statistics.currentText()]
        positions, unit = np.arange(len(section.geometry)), on_screen(section.quantity).display_unit
        in_zone = self.statistics.currentText().startswith("Zone")
        statistic = (found.in_zone if in_zone else found.statistics).get(
            kind, np.full(len(positions), np.nan)
        ) / unit
        self.note(
            "Set a zone under Parameters, and show a section in PP time."
            if in_zone and not found.zone
            else ""
        )
        self.value.setData(positions, found.value / unit)
        self.statistic.setData(positions, statistic)
        confidence = confidence_of(found.horizon)
        for dots, chosen in zip(self.dots, graded(confidence, np.isfinite(found.horizon.times)), strict=True):
            dots.setData(positions[chosen], confidence[chosen])
        self._label(found)
        self._fit((self.required(), kind, in_zone), finite_limits(found.value / unit, statistic))
        self._line_up()

    def _label(self, found: HorizonAttributes) -> None:
        section, quantity = found.section, on_screen(found.section.quantity)
        self.plot.caption(
            "left", quantity.name if quantity is AMPLITUDE else quantity.display_label or quantity.name
        )
        self.plot.getAxis("left").setTicks(
            [list(enumerate(section.categories)), []] if section.categories else None
        )
        self.plot.key.clear()
        self.plot.key.add(f"{quantity.name} at {found.horizon.name}", BLUE)
        if found.statistics:
            self.plot.key.add(self.statistics.currentText(), ORANGE)
        for (name, *_), mark in zip(GRADES, "●▲✕", strict=True):
            self.plot.key.add(f"Confidence {name}" if name == GRADES[0][0] else name, GREY, mark)
        self.confidence.label_positions(section.geometry.numbers, section.geometry.label)

    def _fit(self, subject: tuple[Any, ...], limits: tuple[float, float] | None) -> None:
        """The scale holds still, except to take in values that would be out of sight."""
        low, high = self.plot.box.viewRange()[1]
        if limits and (self.is_new(subject) or limits[0] < low or limits[1] > high):
            self.plot.box.setYRange(
                limits[0], limits[1] + _LEGEND_ROOM * (limits[1] - limits[0]), padding=0.08
            )

    @Slot()
    def _line_up(self) -> None:
        above = self._section.view.plot.box
        spare = self._section.canvas.width() - above.sceneBoundingRect().right()
        self.canvas.ci.setContentsMargins(2, 6, min(max(spare, 6), self.canvas.width() / 3), 0)
        for plot in (self.plot, self.confidence):
            plot.box.setXRange(*above.viewRange()[0], padding=0)
