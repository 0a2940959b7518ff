"""Editors of the wells' facies: names for a curve's codes, cut-offs, and intervals painted on the logs."""

import math
import re

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QWidget

from ...controllers.workbench import Workbench
from ...core.errors import InputError
from ...core.methods.lithology.attributes import ROCK_ATTRIBUTES, quantity_of
from ...core.methods.lithology.facies_logs import LOGGED_SAMPLES, Cutoff, Painted, curve_attributes
from ...core.methods.lithology.forms import cutoff_unit
from ...core.methods.lithology.settings import FaciesLogSettings
from ..panels.chooser import Chooser
from ..panels.labels import plain_label
from ..panels.log_panel import LogPanel
from ..parameters.buttons import tool_button
from ..parameters.control import Control, parse_number
from ..parameters.specs import Estimate, Spec
from .controls import clear_rows

CURVES = Estimate(LOGGED_SAMPLES, lambda samples: curve_attributes(samples.wells))
FACIES_NAMES = Estimate(LOGGED_SAMPLES, lambda samples: samples.names)


class CodeNamesControl(Control):
    def __init__(self, workbench: Workbench, spec: Spec) -> None:
        super().__init__(workbench, spec)
        self.box = QLineEdit(placeholderText="1 shale, 2 brine sand, 3 oil sand")
        self.box.setAccessibleName(spec.label)
        self.grid.addWidget(self.box)
        self.box.editingFinished.connect(self._take_typed)

    @Slot()
    def show_value(self) -> None:
        self.box.setText(", ".join(f"{code} {name}" for code, name in self.value))

    @Slot()
    def _take_typed(self) -> None:
        entries = [entry.strip() for entry in re.split("[,;]", self.box.text()) if entry.strip()]
        matches = [re.fullmatch(r"(-?\d{1,9})[\s=:]+(\S.*)", entry) for entry in entries]
        if None in matches:
            self.refuse(
                InputError(f"{entries[matches.index(None)]!r} is not a code and a name, such as 1 shale")
            )
        else:
            self.set_value(tuple((int(match[1]), match[2]) for match in matches if match))


class _CutoffRow(QWidget):
    edited = Signal()
    removed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.facies = QLineEdit(placeholderText="facies")
        self.attribute = Chooser("The log that is cut").narrow()
        self.low, self.high = QLineEdit(placeholderText="from"), QLineEdit(placeholderText="to")
        self.remove = tool_button("✕", "Remove this cut-off")
        self._unit = plain_label(small=True)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 4)
        grid.setSpacing(2)
        grid.addWidget(self.facies, 0, 0, 1, 3)
        grid.addWidget(self.remove, 0, 3, Qt.AlignmentFlag.AlignRight)
        for column, widget in enumerate((self.attribute, self.low, self.high, self._unit)):
            grid.addWidget(widget, 1, column)
        grid.setColumnStretch(0, 1)
        for box in (self.low, self.high):
            box.setFixedWidth(46)
        for box in (self.facies, self.low, self.high):
            box.editingFinished.connect(self.edited)
        self.attribute.chosen.connect(self.edited)
        self.remove.clicked.connect(self.removed)

    def show_cutoff(self, cutoff: Cutoff, curves: tuple[str, ...]) -> None:
        self.facies.setText(cutoff.facies)
        self.attribute.offer(list(dict.fromkeys([*curves, *ROCK_ATTRIBUTES, cutoff.attribute])))
        self.attribute.setCurrentText(cutoff.attribute)
        computed = cutoff.attribute in ROCK_ATTRIBUTES
        self._unit.setText(quantity_of(cutoff.attribute).display_label if computed else "")
        for box, limit in ((self.low, cutoff.low), (self.high, cutoff.high)):
            box.setText(f"{limit / self._display_unit():.6g}" if math.isfinite(limit) else "")

    def cutoff(self) -> Cutoff:
        low, high = (
            parse_number(box.text()) * self._display_unit() if box.text().strip() else open_end
            for box, open_end in ((self.low, -math.inf), (self.high, math.inf))
        )
        return Cutoff(self.facies.text().strip(), self.attribute.currentText(), low, high)

    def _display_unit(self) -> float:
        return cutoff_unit(self.attribute.currentText())


class CutoffsControl(Control):
    def __init__(self, workbench: Workbench, spec: Spec) -> None:
        super().__init__(workbench, spec, CURVES)
        self.rows: list[_CutoffRow] = []
        self.add = tool_button("Add a cut-off", spec.parameter.help)
        self.add.clicked.connect(self._add)
        self.grid.addWidget(self.add, 0, 0, Qt.AlignmentFlag.AlignLeft)

    @Slot()
    def show_value(self) -> None:
        if len(self.rows) != len(self.value):
            clear_rows(self.rows)
            for index in range(len(self.value)):
                row = _CutoffRow()
                row.edited.connect(self._take_row)
                row.removed.connect(self._remove_row)
                self.grid.addWidget(row, index + 1, 0)
                self.rows.append(row)
        for row, cutoff in zip(self.rows, self.value, strict=True):
            row.show_cutoff(cutoff, self.estimated or ())

    @Slot()
    def _add(self) -> None:
        count, attribute = len(self.value), next(iter(self.estimated or ()), "Vp/Vs")
        name = ("sand", "shale")[count] if count < 2 else f"facies {count + 1}"
        self.set_value((*self.value, Cutoff(name, attribute)))

    @Slot()
    def _take_row(self) -> None:
        row = self.sender()
        if isinstance(row, _CutoffRow) and row in self.rows:
            index = self.rows.index(row)
            try:
                self.set_value((*self.value[:index], row.cutoff(), *self.value[index + 1 :]))
            except InputError as error:
                self.refuse(error)

    @Slot()
    def _remove_row(self) -> None:
        self.set_value(
            tuple(each for row, each in zip(self.rows, self.value, strict=True) if row is not self.sender())
        )


class PaintControl(Control):
    """While `paint` is down, a drag on the log panel gives its interval the facies named in `name`."""

    def __init__(self, workbench: Workbench, spec: Spec, logs: LogPanel) -> None:
        super().__init__(workbench, spec, FACIES_NAMES)
        self.name = Chooser("The facies to paint").narrow()
        self.name.setEditable(True)
        self.name.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.name.setCompleter(None)  # pyright: ignore[reportArgumentType]
        self.name.setEditText("sand")
        self.paint, self.clear = (
            tool_button("Paint", spec.parameter.help),
            tool_button("Clear", "Remove all painted intervals"),
        )
        self.paint.setCheckable(True)
        for column, widget in enumerate((self.name, self.paint, self.clear)):
            self.grid.addWidget(widget, 0, column)
        self.paint.toggled.connect(logs.take_drags)
        self.clear.clicked.connect(self._clear)
        logs.interval_dragged.connect(self._paint)
        self.show_value()

    @Slot()
    def show_value(self) -> None:
        self.clear.setEnabled(bool(self.value))
        if list(self.estimated or ()) != self.name.names():
            typed = self.name.currentText()
            self.name.clear()
            self.name.addItems(list(self.estimated or ()))
            self.name.setEditText(typed)

    def hideEvent(self, event: QHideEvent) -> None:
        self.paint.setChecked(False)
        super().hideEvent(event)

    @Slot(str, float, float)
    def _paint(self, well: str, top: float, base: float) -> None:
        painted = (*self.value, Painted(well, top, base, self.name.currentText().strip()))
        self.workbench.change(FaciesLogSettings, "Paint facies", painted=painted)

    @Slot()
    def _clear(self) -> None:
        self.set_value(())
