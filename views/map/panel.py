"""The base map, and the choice of what it shows."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
from PySide6.QtCore import QPointF, Slot
from PySide6.QtWidgets import QDoubleSpinBox, QToolBar

from ...controllers.cursor import Pointer
from ...controllers.results import Results
from ...controllers.survey_lines import SurveyLines
from ...core.data import Domain
from ...core.data.units import MILLISECOND
from ...core.graph.stage import Stage
from ...core.methods.horizons.stages import SURFACES
from ...core.methods.maps.settings import MapSettings
from ...core.methods.maps.stages import AMPLITUDE, FACIES, HORIZON_TIME, NET_PAY, RUN_RESULTS, Map, map_stage
from ...core.methods.survey.sources import SURVEY_WELLS
from ...core.methods.survey.volume import GRID
from ..panels.chooser import Chooser
from ..panels.panel import Panel
from ..plotting.colours import category_table
from ..plotting.images import Colouring, colour_limits
from ..plotting.mouse import PlotMouse
from ..window.file_prompts import ask_folder
from .colour_strip import ColourStrip
from .plot import MapPlot

OUTLINE, TIME_SLICE = "Outline only", "Time slice"
_LARGEST_SHIFT_MS = 500
_CHOOSER_WIDTH = 121


def _colouring(shown: Map) -> Colouring:
    """A time slice takes its limits from the whole volume, so that they hold still from slice to slice."""
    if shown.categories:
        return Colouring(-0.5, len(shown.categories) - 0.5, category_table(shown.categories))
    scale = shown.quantity.scale
    values = shown.values if shown.sample is None else shown.sample
    low, high = shown.quantity.limits or colour_limits(values, None, scale, 99.8)
    return Colouring.of(scale, low, high)


class MapPanel(Panel):
    """`shown` is the map that is drawn, if any."""

    title = "Base map"
    urgency = -1
    gestures: ClassVar = {"Click, or drag the line": "Go to another line"}

    def __init__(self, lines: SurveyLines) -> None:
        super().__init__(lines.workbench)
        self._lines = lines
        self.shown: Map | None = None
        self._horizons: list[str] | None = None
        self._time: float | None = None
        self.subject, self.level = Chooser("What to map"), Chooser("On a horizon, or at one time")
        self.time = QDoubleSpinBox(suffix=" ms", decimals=1)
        self.time.setKeyboardTracking(False)
        self.time.setAccessibleName("Time of the map")
        self.toolbar.addWidget(self.subject)
        self.toolbar.addWidget(self.level)
        for chooser in (self.subject, self.level):
            chooser.setFixedWidth(_CHOOSER_WIDTH)
        second_row = QToolBar()
        second_row.addWidget(self.time)
        second_row.addAction("Results…", self._ask_for_results).setToolTip("The folder of a volume run")
        second_row.addAction("Fit", self._fit).setToolTip("Show the whole survey")
        self.column.insertWidget(1, second_row)
        self.plot, self.bar = MapPlot(lines), ColourStrip()
        self.canvas.setToolTip("Click the map, or drag the line, to go to another line")
        self.canvas.add(self.plot)
        self.canvas.add(self.bar, row=1)
        self.plot.box.sigResized.connect(self._fit)
        self.subject.chosen.connect(self.redraw)
        self.level.chosen.connect(self._choose_level)
        self.time.valueChanged.connect(self._choose_time)
        PlotMouse(self.plot).moved.connect(self._point_at)
        lines.changed.connect(self._show_line)
        lines.workbench.cursor.position_changed.connect(self._show_line)

    def required(self) -> Sequence[Stage[Any]]:
        return (GRID,)

    def optional(self) -> Sequence[Stage[Any]]:
        stage = self._stage()
        return (SURVEY_WELLS, SURFACES, RUN_RESULTS, *([stage] if stage else []))

    def forget(self) -> None:
        self.shown = self._horizons = self._time = None
        self.subject.clear()
        self.level.clear()

    def draw(self, results: Results) -> None:
        grid, stage = results.value(GRID), self._stage()
        assert grid is not None
        wells = results.value(SURVEY_WELLS)
        self.plot.show_survey(grid, wells.value if wells else ())
        self._offer(results)
        if stage is not self._stage():
            self.redraw()
            return
        shown = results.value(stage) if stage else None
        self.bar.setVisible(shown is not None)
        if shown is None:
            self.plot.picture.hide()
        else:
            colouring = _colouring(shown)
            self.plot.show_values(shown.values, colouring)
            self.bar.describe(colouring, shown.quantity, shown.categories)
        self.shown = shown
        self._show_time()
        reason = results.error(stage) if stage else None
        self.note(str(reason or (shown.note if shown else "")))

    def _horizon(self) -> str | None:
        """The time slice comes last, whatever the horizons are called."""
        return self.level.currentText() if self.level.currentIndex() < len(self._horizons or ()) else None

    def _stage(self) -> Stage[Map] | None:
        subject = self.subject.currentText()
        return None if subject in ("", OUTLINE) else map_stage(subject, self._horizon(), self._time)

    def _offer(self, results: Results) -> None:
        run, before, subject = results.value(RUN_RESULTS), self._horizon(), self.subject
        surfaces = results.value(SURFACES) or ()
        self._horizons = [each.name for each in surfaces if each.domain is Domain.PP_TIME]
        others = [name for name in (run.names if run else ()) if name != "facies"]
        first = HORIZON_TIME if self._horizons else AMPLITUDE
        names = [OUTLINE, HORIZON_TIME, AMPLITUDE, FACIES, NET_PAY, *others]
        subject.offer(names, names.index(first))
        slices = [] if subject.currentText() == HORIZON_TIME and self._horizons else [TIME_SLICE]
        self.level.offer([*self._horizons, *slices])
        self.level.setEnabled(self.level.count() > 1 and subject.currentText() not in (OUTLINE, NET_PAY))
        if before != self._horizon():
            self._time = None

    def _show_time(self) -> None:
        axis = self.shown and self.shown.axis
        self.time.blockSignals(True)
        self.time.setEnabled(
            self.shown is not None and self.subject.currentText() not in (HORIZON_TIME, NET_PAY)
        )
        if axis:
            sample = axis.count // 2 if self._time is None else axis.nearest(self._time)
            self.time.setRange(axis.start / MILLISECOND, axis.end / MILLISECOND)
            self.time.setSingleStep(axis.step / MILLISECOND)
            self.time.setValue(axis.values[sample] / MILLISECOND)
        else:
            self.time.setRange(-_LARGEST_SHIFT_MS, _LARGEST_SHIFT_MS)
            self.time.setSingleStep(4)
            self.time.setValue((self._time or 0) / MILLISECOND if self._horizon() else 0)
        self.time.setToolTip("The time of the slice" if axis else "How far below the horizon")
        self.time.blockSignals(False)

    @Slot()
    def _choose_level(self) -> None:
        self._time = None
        self.redraw()

    @Slot(float)
    def _choose_time(self, milliseconds: float) -> None:
        self._time = milliseconds * MILLISECOND
        self.redraw()

    @Slot()
    def _show_line(self) -> None:
        self.plot.show_line()

    @Slot()
    def _fit(self) -> None:
        self.plot.show_whole()

    @Slot()
    def _ask_for_results(self) -> None:
        ask_folder(self, "The folder of a volume run", self._use_results)

    def _use_results(self, folder: Path) -> None:
        self.workbench.change(MapSettings, "Choose the results to map", results=folder.absolute())

    @Slot(QPointF)
    def _point_at(self, point: QPointF) -> None:
        grid, shown = self._lines.grid, self.shown
        if grid is None:
            return
        row, column = map(round, self.plot.cell_under(self.plot.box.mapViewToScene(point)))
        text = ""
        if 0 <= row < grid.shape[0] and 0 <= column < grid.shape[1]:
            text = f"Inline {grid.inlines[row]}, crossline {grid.crosslines[column]}"
            if shown is not None and shown.values.shape == grid.shape:
                text += _reading(shown, float(shown.values[row, column]))
        self.workbench.cursor.point_at(Pointer(value=text))


def _reading(shown: Map, value: float) -> str:
    quantity = shown.quantity
    if not np.isfinite(value):
        return ""
    if 0 <= value < len(shown.categories):
        return f": {shown.categories[int(value)]}"
    return f": {quantity.name} {value / quantity.display_unit:.5g} {quantity.display_label}"
