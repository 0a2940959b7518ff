"""Net pay along the line, against the wells."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from pyqtgraph.GraphicsScene.mouseEvents import MouseClickEvent
from PySide6.QtCore import Slot

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.workflow.graph import Stage
from ...core.workflow.stages.target import OUT_OF_DATE, TARGET, TargetResult
from ..plotting.canvas import Plot, pen, text_label
from ..plotting.colours import facies_colour
from ..plotting.depths import depth_text, shown_depth
from ..plotting.legend import POINT
from ..plotting.theme import BLUE, GREY, ORANGE, PURPLE
from ..section.view import PositionAxis, SectionView
from .footed_panel import FootedPanel

_COLOUR_BAR_WIDTH = 77


class PayPanel(FootedPanel):
    """It shows the stretch of the line that `section` does. A click selects a position."""

    title = "Net pay"

    def __init__(self, workbench: Workbench, section: SectionView) -> None:
        super().__init__(workbench)
        self.toolbar.hide()
        self._axis, self._section, self._limit = PositionAxis(), section, 0.0
        self.plot = self.canvas.add(Plot(axisItems={"bottom": self._axis}))
        self.plot.box.setMouseEnabled(x=False)
        self.canvas.ci.setContentsMargins(2, 6, 6 + _COLOUR_BAR_WIDTH, 0)
        self._line = pg.InfiniteLine(angle=90, pen=pen(PURPLE, dashed=True))
        self.plot.box.addItem(self._line, ignoreBounds=True)
        scene = self.plot.scene()
        assert isinstance(scene, pg.GraphicsScene)
        scene.sigMouseClicked.connect(self._select)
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
        self._axis.numbers, self._axis.picture = geometry.numbers, None
        plot.clear()
        plot.caption("bottom", geometry.label)
        plot.caption("left", f"Net pay ({depth.display_label})")
        colour, name = (facies_colour("gas"), "Inverted") if result.current else (GREY, "Out of date")
        self.curve = plot.curve(positions, thickness, pen(colour, 2), name)
        tuning = [pay.tuning_thickness / depth.display_unit] * 2
        plot.curve([-0.5, len(geometry) - 0.5], tuning, pen(ORANGE, dashed=True), "Tuning")
        tuned = pay.near_tuning
        plot.addItem(pg.ScatterPlotItem(positions[tuned], thickness[tuned], pen=None, brush=ORANGE, size=6))
        plot.key.add("Near tuning", ORANGE, POINT)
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
            self.plot.addItem(pg.ScatterPlotItem([well.position], [logged], pen=None, brush=BLUE, size=10))
            label = text_label(well.name, anchor=(0.5, 1.4))
            label.setPos(well.position, logged)
            self.plot.addItem(label)
            self.plot.key.add("Logged", BLUE, POINT)

    @Slot()
    def _follow_section(self) -> None:
        if len(self._section.line):
            self.plot.box.setXRange(*self._section.plot.box.viewRange()[0], padding=0)

    @Slot()
    def _show_position(self) -> None:
        result, position = self.drawn.value(TARGET), self.workbench.cursor.position
        if result is None or position >= len(result.pay.thickness):
            return
        self._line.setValue(position)
        geometry, thickness = result.target.geometry, result.pay.thickness[position]
        reading = depth_text(thickness, 1) if np.isfinite(thickness) else "no result"
        text = (
            f"{geometry.label} {geometry.numbers[position]}: {reading}. Calibration ×{result.pay.factor:.2f}."
        )
        self.footer.setText(" ".join([text, *(f"⚠ {each}" for each in result.warnings)]))
        if not result.current:
            self.footer.setText(f"⚠ {OUT_OF_DATE}")

    @Slot(object)
    def _select(self, event: MouseClickEvent) -> None:
        point = self.plot.point_under(event.scenePos())
        if point is not None and 0 <= round(point.x()) < len(self._axis.numbers):
            self.workbench.cursor.select_position(round(point.x()))
