"""The base map, and the choice of what it shows."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
from PySide6.QtCore import QPointF, Slot
from PySide6.QtWidgets import QDoubleSpinBox, QSizePolicy, QToolBar

from ...controllers.cursor import Pointer
from ...controllers.horizon_set import HorizonSet
from ...controllers.results import Results
from ...controllers.survey_lines import SurveyLines
from ...core.data import Domain
from ...core.data.units import MILLISECOND
from ...core.graph.stage import Stage
from ...core.methods.horizons.stages import SURFACES
from ...core.methods.maps.overlays import export_map, lines_stage
from ...core.methods.maps.settings import MapSettings
from ...core.methods.maps.stages import (
    AMPLITUDE,
    FACIES,
    HORIZON_TIME,
    ISOCHRON,
    NET_PAY,
    RUN_RESULTS,
    Map,
    OverZone,
    map_stage,
)
from ...core.methods.survey.sources import SURVEY_WELLS
from ...core.methods.survey.volume import GRID
from ..panels.chooser import Chooser
from ..panels.panel import Panel
from ..plotting.colours import category_table
from ..plotting.images import Colouring, colour_limits
from ..plotting.mouse import PlotMouse
from ..plotting.units import value_text
from ..window.exporting import ask_to_export
from ..window.file_prompts import ask_folder
from .colour_strip import ColourStrip
from .marks import contour_marks, fault_marks, line_numbers, well_marks
from .plot import MapPlot
from .wells_dialog import WellsDialog

OUTLINE, TIME_SLICE = "Outline only", "Time slice"
_LARGEST_SHIFT_MS = 500


def _colouring(shown: Map) -> Colouring:
    """A time slice takes its limits from the whole volume, so that they hold still from slice to slice."""
    if shown.categories:
        return Colouring(-0.5, len(shown.categories) - 0.5, category_table(shown.categories))
    scale = shown.quantity.scale
    values = shown.values if shown.sample is None else shown.sample
    low, high = shown.quantity.limits or colour_limits(values, None, scale, 99.8)
    return Colouring.of(scale, low, high)


class MapPanel(Panel):
    """`shown` is the map that is drawn, if any. Its horizon is the one being picked."""

    title = "Base map"
    urgency = -1
    gestures: ClassVar = {
        "Click, or drag the line": "Go to another line",
        "Click a well": "Go to it",
        "Drag a corner": "Move an arbitrary line",
    }

    def __init__(self, lines: SurveyLines, horizons: HorizonSet) -> None:
        super().__init__(lines.workbench)
        self._lines, self._picked, self._followed = lines, horizons, ""
        self.shown: Map | None = None
        self._levels: list[str | OverZone | None] = []
        self._time: float | None = None
        self.subject = Chooser("What to map").narrow(8)
        self.level = Chooser("On a horizon, at one time, or over the zone").narrow(8)
        self.time = QDoubleSpinBox(suffix=" ms", decimals=1)
        self.time.setKeyboardTracking(False)
        self.time.setAccessibleName("Time of the map")
        for chooser in (self.subject, self.level):
            chooser.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            self.toolbar.addWidget(chooser)
        self._time_place = self.toolbar.addWidget(self.time)
        self.plot, self.bar = MapPlot(lines), ColourStrip()
        self._add_commands()
        self.canvas.add(self.plot)
        self.canvas.add(self.bar, row=1)
        self.plot.box.sigResized.connect(self._fit)
        self.plot.mouse.sketched.connect(self._end_drawing)
        self.subject.chosen.connect(self._choose_subject)
        self.level.chosen.connect(self._choose_level)
        self.time.valueChanged.connect(self._choose_time)
        PlotMouse(self.plot).moved.connect(self._point_at)
        lines.changed.connect(self._show_line)
        lines.workbench.cursor.position_changed.connect(self._show_line)
        horizons.changed.connect(self._follow_picking)

    def _add_commands(self) -> None:
        tooltip = "Drag for a straight line. Or click its corners, and the last one twice"
        self.draw_line = self.add_command("Draw line", ["L"], self._switch_drawing, tooltip)
        self.through_wells = self.add_command("Wells…", (), self._ask_for_wells, "Make a line through wells")
        self.contours = self.add_command("Contours", (), self.redraw)
        self.export = self.add_command("Export…", (), self.ask_to_export, "Write the map as CSV")
        self.add_command("Stop drawing", ["Esc"], self._drop_sketch)
        for action in (self.draw_line, self.contours):
            action.setCheckable(True)
        row = QToolBar()
        row.addActions([self.draw_line, self.through_wells, self.contours, self.export])
        row.addAction(self.add_command("Results…", (), self._ask_for_results, "The folder of a volume run"))
        row.addAction(self.add_command("Fit", (), self._fit, "Show the whole survey"))
        self.column.insertWidget(1, row)

    def required(self) -> Sequence[Stage[Any]]:
        return (GRID,)

    def optional(self) -> Sequence[Stage[Any]]:
        stage = self._stage()
        return (SURVEY_WELLS, SURFACES, RUN_RESULTS, *([stage] if stage else []), lines_stage(stage))

    def forget(self) -> None:
        self.shown, self._levels, self._time, self._followed = None, [], None, ""
        self.subject.clear()
        self.level.clear()
        self._drop_sketch()

    def draw(self, results: Results) -> None:
        grid, stage = results.value(GRID), self._stage()
        assert grid is not None
        self.plot.show_survey(grid)
        self._offer(results)
        if stage is not self._stage():
            self.redraw()
            return
        shown = self.shown = results.value(stage) if stage else None
        self.bar.setVisible(shown is not None)
        if shown is None:
            self.plot.picture.hide()
        else:
            colouring = _colouring(shown)
            self.plot.show_values(shown.values, colouring)
            self.bar.describe(colouring, shown.quantity, shown.categories)
        wells, lines, places = (
            results.value(SURVEY_WELLS),
            results.value(lines_stage(stage)),
            self.plot.places,
        )
        placed = [well for well in (wells.value if wells else ()) if well.cell is not None]
        under = line_numbers(grid, places)
        if lines and shown and self.contours.isChecked():
            under += contour_marks(lines, shown.quantity, places)
        self.plot.show_marks(
            under + (fault_marks(lines, places) if lines else []), well_marks(placed, places)
        )
        self.export.setEnabled(shown is not None)
        self.through_wells.setEnabled(bool(placed))
        self._show_time()
        reason = results.error(stage) if stage else None
        self.note(str(reason or (shown.note if shown else "")))

    @Slot()
    def ask_to_export(self) -> None:
        if (stage := self._stage()) is None or self.shown is None:
            self.workbench.noted.emit("Choose something for the map to show first")
            return
        name = f"{self.subject.currentText()} {self.level.currentText() * self.level.isEnabled()}".strip()
        ask_to_export(
            self, self.workbench, "Export map", f"{name}.csv", lambda e, path: export_map(e, stage, path)
        )

    def _level(self) -> str | OverZone | None:
        """A horizon's name, a statistic of the zone, or None for a time slice."""
        return self._levels[self.level.currentIndex()] if self._levels else None

    def _stage(self) -> Stage[Map] | None:
        subject = self.subject.currentText()
        return None if subject in ("", OUTLINE) else map_stage(subject, self._level(), self._time)

    def _offer(self, results: Results) -> None:
        run, before, subject = results.value(RUN_RESULTS), self._level(), self.subject
        horizons = [each.name for each in results.value(SURFACES) or () if each.domain is Domain.PP_TIME]
        others = [name for name in (run.names if run else ()) if name != "facies"]
        names, fresh = (
            [OUTLINE, HORIZON_TIME, ISOCHRON, AMPLITUDE, FACIES, NET_PAY, *others],
            not subject.count(),
        )
        subject.offer(names, names.index(HORIZON_TIME if horizons else AMPLITUDE))
        if fresh:
            self.contours.setChecked(bool(horizons))
        self._levels = [
            *horizons,
            *([] if subject.currentText() == HORIZON_TIME and horizons else [None, *OverZone]),
        ]
        self.level.offer(
            [each.value if isinstance(each, OverZone) else each or TIME_SLICE for each in self._levels]
        )
        if self._picked.chosen != self._followed and self._picked.chosen in horizons:
            self._followed = self._picked.chosen
            self.level.setCurrentIndex(horizons.index(self._followed))
        self.level.setEnabled(
            self.level.count() > 1 and subject.currentText() not in (OUTLINE, ISOCHRON, NET_PAY)
        )
        if before != self._level():
            self._time = None

    def _show_time(self) -> None:
        axis = self.shown and self.shown.axis
        self.time.blockSignals(True)
        cut = self.subject.currentText() not in (HORIZON_TIME, ISOCHRON, NET_PAY)
        self._time_place.setVisible(
            self.shown is not None and cut and not isinstance(self._level(), OverZone)
        )
        if axis:
            sample = axis.count // 2 if self._time is None else axis.nearest(self._time)
            self.time.setRange(axis.start / MILLISECOND, axis.end / MILLISECOND)
            self.time.setSingleStep(axis.step / MILLISECOND)
            self.time.setValue(axis.values[sample] / MILLISECOND)
        else:
            self.time.setRange(-_LARGEST_SHIFT_MS, _LARGEST_SHIFT_MS)
            self.time.setSingleStep(4)
            self.time.setValue((self._time or 0) / MILLISECOND if self._level() else 0)
        self.time.setToolTip("The time of the slice" if axis else "How far below the horizon")
        self.time.blockSignals(False)

    @Slot()
    def _choose_subject(self) -> None:
        self.contours.setChecked(self.subject.currentText() in (HORIZON_TIME, ISOCHRON, NET_PAY))
        self.redraw()

    @Slot()
    def _choose_level(self) -> None:
        self._time = None
        if isinstance(name := self._level(), str):
            self._picked.choose(name)
        self.redraw()

    @Slot()
    def _follow_picking(self) -> None:
        if self._picked.chosen != self._followed:
            self.redraw()

    @Slot()
    def _switch_drawing(self) -> None:
        if self.draw_line.isChecked():
            self.plot.mouse.start_sketch()
            self.canvas.setFocus()
        else:
            self.plot.mouse.end_sketch()

    @Slot()
    def _drop_sketch(self) -> None:
        self.plot.mouse.end_sketch(keep=False)

    @Slot()
    def _end_drawing(self) -> None:
        self.draw_line.setChecked(False)

    @Slot()
    def _ask_for_wells(self) -> None:
        """They are offered in their order along the direction in which they spread."""
        wells = self._lines.wells
        way = int(np.ptp([well.cell or () for well in wells], axis=0).argmax()) if wells else 0
        dialog = WellsDialog(
            self, [well.name for well in sorted(wells, key=lambda well: (well.cell or (0, 0))[way])]
        )
        dialog.chosen.connect(self._lines.add_line_through)
        dialog.open()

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
        if sketch := self.plot.mouse.sketch:
            self.plot.show_sketch([*sketch, (row, column)])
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
    return f": {quantity.name} {value_text(value, quantity)}"
