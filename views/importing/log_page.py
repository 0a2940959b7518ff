"""One log file in an import dialog: the role and unit of each curve, and a plot of those in use."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QHBoxLayout, QTabWidget, QVBoxLayout, QWidget

from ...core.data import Quantity, Role, WellLogs
from ...core.data.survey import CurveChoice, LogOptions
from ...core.data.units import DENSITY
from ...core.importing.survey_preview import CurveFacts, LogPreview, preview_logs
from ..panels.cells import Cells
from ..plotting.canvas import Canvas, Plot, pen
from ..plotting.depths import shown_depth
from ..plotting.theme import BLUE, GREEN, RED
from .fields import AUTOMATIC, ChoiceField, Form, automatic_or
from .table_page import MOST_COLUMNS, depth_unit_field, offer_sheets, select_field, text_fields

_ROLES = {
    "(only shown)": None,
    "Vp or sonic": Role.VP,
    "Vs or shear": Role.VS,
    "Density": Role.DENSITY,
    "Gamma ray": Role.GAMMA,
}
_UNITS = ("us/ft", "us/m", "m/s", "km/s", "ft/s", "g/cm3", "kg/m3")
_TRACKS = {
    Role.VP: (Quantity("Vp", "m/s"), BLUE),
    Role.VS: (Quantity("Vs", "m/s"), GREEN),
    Role.DENSITY: (DENSITY, RED),
}
_MOST_CURVES = 200
_MOST_POINTS = 1500


class LogPage(QWidget):
    """A curve follows the reader's guess until the user chooses its role or unit."""

    changed = Signal()

    def __init__(self, path: Path, options: LogOptions) -> None:
        super().__init__()
        self._path, self._chosen = path, {choice.name.upper(): choice for choice in options.curves}
        depth = ChoiceField("Depth curve", "Measured depth. (depth_curve)", automatic_or(()))
        fields = {"depth_curve": depth, "depth_unit": depth_unit_field(), "select": select_field("Well")}
        self.form = Form(fields | text_fields(), across=3)
        self.form.fill(options)
        self.form.changed.connect(self.changed)
        self.curves: dict[str, tuple[ChoiceField, ChoiceField]] = {}
        self.cells, self.rows, self.canvas, self.pages = Cells(), Cells(), Canvas(), QTabWidget()
        self._tracks = {
            role: self.canvas.add(Plot(track[0].caption, downward=True)) for role, track in _TRACKS.items()
        }
        first, *others = self._tracks.values()
        for plot in others:
            plot.hideAxis("left")
        first.caption("left", f"MD ({shown_depth().display_label})")
        self._lay_out()

    def options(self) -> LogOptions:
        return LogOptions(tuple(self._chosen.values()), **self.form.values())

    def look(self, well: str | None) -> Callable[[], LogPreview]:
        return partial(preview_logs, self._path, self.options(), well)

    def show_preview(self, preview: LogPreview) -> None:
        fields, rows, file = self.form.fields, preview.rows, preview.file
        offer_sheets(self.form, rows)
        if rows is not None:
            self.rows.show_rows(rows.headings[:MOST_COLUMNS], rows.rows)
            fields["depth_curve"].offer(automatic_or(rows.headings))
            fields["select"].offer(automatic_or(rows.choices[:2000]))
        if file is None:
            if not self.curves:
                self.pages.setCurrentWidget(self.rows)
            return
        for name, found in (("depth_curve", file.depth_curve), ("depth_unit", file.depth_unit)):
            fields[name].suggest(found if fields[name].value() is None else None)
        self._show_curves(file.curves[:_MOST_CURVES])
        self._draw(file.logs)

    def _lay_out(self) -> None:
        curves = QWidget()
        row, column = QHBoxLayout(curves), QVBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        column.setContentsMargins(0, 0, 0, 0)
        self.cells.setFixedWidth(385)
        row.addWidget(self.cells)
        row.addWidget(self.canvas, 1)
        self.pages.addTab(curves, "Curves")
        self.pages.addTab(self.rows, "Rows as written")
        column.addWidget(self.form)
        column.addWidget(self.pages, 1)

    def _show_curves(self, curves: tuple[CurveFacts, ...]) -> None:
        by_name = {curve.name: curve for curve in curves}
        if by_name.keys() != self.curves.keys():
            self._list_curves(sorted(curves, key=lambda curve: curve.role is None))
        for name, (role, unit) in self.curves.items():
            choice = self._chosen.get(name.upper())
            role.set_value(choice.role if choice and not choice.unit_only else by_name[name].role)
            unit.set_value(choice and choice.unit)
            unit.setItemText(0, AUTOMATIC if unit.value() else by_name[name].unit or "(none)")
            unit.setEnabled(role.value() in _TRACKS)

    def _list_curves(self, curves: list[CurveFacts]) -> None:
        self.curves = {}
        self.cells.setRowCount(0)
        self.cells.show_rows(
            ("Curve", "Role", "Unit", "Samples"), [(each.name, "", "", f"{each.count:,}") for each in curves]
        )
        for column, width in enumerate((92, 114, 94, 66)):
            self.cells.setColumnWidth(column, width)
        for row, curve in enumerate(curves):
            self.curves[curve.name] = (
                ChoiceField(f"Role of {curve.name}", "What this curve is used as.", _ROLES),
                ChoiceField(f"Unit of {curve.name}", "The unit that it is read in.", automatic_or(_UNITS)),
            )
            for column, field in enumerate(self.curves[curve.name], 1):
                field.changed.connect(self._take_choice)
                self.cells.setCellWidget(row, column, field)

    @Slot()
    def _take_choice(self) -> None:
        for name, (role, unit) in self.curves.items():
            if self.sender() in (role, unit):
                choice = CurveChoice(name, role.value(), unit.value() if self.sender() is unit else None)
                # The curve that was given a role last is the one to use.
                for key, other in list(self._chosen.items()):
                    if choice.role is not None and other.role is choice.role:
                        self._chosen[key] = replace(other, role=None, unit=None)
                self._chosen[name.upper()] = choice
        self.changed.emit()

    def _draw(self, logs: WellLogs) -> None:
        stride = max(len(logs.measured_depth) // _MOST_POINTS, 1)
        depth = logs.measured_depth[::stride] / shown_depth().display_unit
        for role, plot in self._tracks.items():
            plot.clear()
            plot.fit_y(depth, padding=0.01)
            plot.box.setMouseEnabled(False, False)
            curve, (quantity, colour) = logs.with_role(role), _TRACKS[role]
            plot.getAxis("bottom").setStyle(showValues=curve is not None)
            if curve is None:
                plot.key.add("No curve", colour)
                continue
            values = curve.values[::stride] / quantity.display_unit
            plot.curve(values, depth, pen(colour), curve.name)
            if np.isfinite(values).any():
                plot.fit_x(np.nanpercentile(values, [0.5, 99.5]), padding=0.1)
