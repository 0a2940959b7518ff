"""Net pay along the line, against the wells."""

from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np
from PySide6.QtCore import QPointF, Slot

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.graph.stage import Stage
from ...core.methods.target.stages import OUT_OF_DATE, TARGET, TargetResult
from ..panels.panel import Panel
from ..plotting.canvas import pen, text_label
from ..plotting.colours import facies_colour
from ..plotting.depths import depth_text, shown_depth
from ..plotting.mouse import PlotMouse
from ..plotting.positions import PositionPlot
from ..plotting.theme import BLUE, GREY, ORANGE
from ..section.view import SectionView

_COLOUR_BAR_WIDTH = 77


class PayPanel(Panel):
    """It shows the stretch of the line that `section` does."""

    title = "Net pay"
    gestures: ClassVar = {"Click": "Select a trace"}

    def __init__(self, workbench: Workbench, section: SectionView) -> None:
        super().__init__(workbench)
        self.toolbar.hide()
        self._section, self._limit = section, 0.0
        self.plot = PositionPlot(cursor=workbench.cursor)
        self.canvas.add(self.plot)
        self.plot.box.setMouseEnabled(x=False)
        self.canvas.ci.setContentsMargins(2, 6, 6 + _COLOUR_BAR_WIDTH, 0)
        PlotMouse(self.plot).clicked.connect(self._select)
        section.plot.box.sigXRangeChanged.connect(self._follow_section)
        workbench.cursor.position_changed.connect(self._show_position)

    def required(self) -> Sequence[Stage[Any]]:
        return (TARGET,)

    def forget(self) -> None:
        super().forget()
        self._limit = 0.0

    def draw(self, results: Results) -> None:
        result, plot, depth = results.value(TARGET), self.plot, shown_depth()
        assert result is not None
        geometry, pay = result.target.geometry, result.pay
        positions, thickness = np.arange(len(geometry)), pay.thickness / depth.display_unit
        plot.clear()
        plot.label_positions(geometry.numbers, geometry.label)
        plot.caption("left", f"Net pay ({depth.display_label})")
        colour, name = (facies_colour("gas"), "Inverted") if result.current else (GREY, "Out of date")
        self.curve = plot.curve(positions, thickness, pen(colour, 2), name)
        tuning = [pay.tuning_thickness / depth.display_unit] * 2
        plot.curve([-0.5, len(geometry) - 0.5], tuning, pen(ORANGE, dashed=True), "Tuning")
        tuned = pay.near_tuning
        plot.dots(ORANGE, 6, "Near tuning", positions[tuned], thickness[tuned])
        self._draw_wells(result)
        highest = max(np.nanmax(pay.thickness), pay.tuning_thickness, *(well.logged for well in result.wells))
        if not self._limit / 3 < highest < self._limit:
            self._limit = 1.3 * highest
        plot.box.setYRange(0, self._limit / depth.display_unit, padding=0.04)
        plot.box.setXRange(-0.5, len(geometry) - 0.5, padding=0)
        self._follow_section()
        self._show_position()

    def _draw_wells(self, result: TargetResult) -> None:
        for well in result.wells:
            logged = well.logged / shown_depth().display_unit
            self.plot.dots(BLUE, 10, "Logged", [well.position], [logged])
            label = text_label(well.name, anchor=(0.5, 1.4))
            label.setPos(well.position, logged)
            self.plot.addItem(label)

    @Slot()
    def _follow_section(self) -> None:
        if len(self._section.line):
            self.plot.box.setXRange(*self._section.plot.box.viewRange()[0], padding=0)

    @Slot()
    def _show_position(self) -> None:
        result, position = self.drawn.value(TARGET), self.workbench.cursor.position
        if self.hint or result is None or position >= len(result.pay.thickness):
            return
        geometry, thickness = result.target.geometry, result.pay.thickness[position]
        reading = depth_text(thickness, 1) if np.isfinite(thickness) else "no result"
        text = (
            f"{geometry.label} {geometry.numbers[position]}: {reading}. Calibration ×{result.pay.factor:.2f}."
        )
        self.note(" ".join([text, *(f"⚠ {each}" for each in result.warnings)]))
        if not result.current:
            self.note(f"⚠ {OUT_OF_DATE}")

    @Slot(QPointF)
    def _select(self, point: QPointF) -> None:
        if 0 <= round(point.x()) < len(self.plot.numbers):
            self.workbench.cursor.select_position(round(point.x()))
