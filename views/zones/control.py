"""The top and base of an interval: for each a horizon or none, and a number."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QToolButton

from ...controllers.intervals import IntervalEditor
from ...controllers.workbench import Workbench
from ...core.errors import InputError
from ...core.methods.zones.settings import Interval
from ..panels.chooser import Chooser
from ..panels.labels import plain_label
from ..parameters.buttons import tool_button
from ..parameters.control import Control, parse_number
from ..parameters.specs import Spec

_NO_HORIZON = "PP time"


class IntervalControl(Control):
    """`tool` is the section's action that drags the interval."""

    def __init__(self, editor: IntervalEditor, tool: QAction, workbench: Workbench, spec: Spec) -> None:
        super().__init__(workbench, spec)
        self._editor = editor
        self.horizons = [
            Chooser("A PP time, or a horizon and the offset below it").narrow() for _ in range(2)
        ]
        self.boxes = [QLineEdit(alignment=Qt.AlignmentFlag.AlignRight) for _ in range(2)]
        for row, (end, chooser, box) in enumerate(
            zip(("From", "To"), self.horizons, self.boxes, strict=True)
        ):
            box.setFixedWidth(54)
            box.setAccessibleName(f"{editor.subject.capitalize()} {end.lower()}, in ms")
            for column, widget in enumerate((plain_label(end), chooser, box, plain_label("ms"))):
                self.grid.addWidget(widget, row, column)
            chooser.chosen.connect(self._take_horizon)
            box.editingFinished.connect(self._take_typed)
        self.drag, self.reset = QToolButton(), tool_button("↺ auto", "Go back to the default")
        self.drag.setDefaultAction(tool)
        self.reset.setAutoRaise(True)
        buttons = QHBoxLayout()
        for button in (self.drag, self.reset):
            buttons.addWidget(button)
        self.grid.addLayout(buttons, 2, 0, 1, 4)
        self.grid.setColumnStretch(0, 0)
        self.grid.setColumnStretch(1, 1)
        self.grid.setHorizontalSpacing(4)
        self.reset.clicked.connect(self._reset)
        editor.changed.connect(self._follow_project)

    @Slot()
    def show_value(self) -> None:
        interval = self._editor.interval
        numbers = interval.numbers(self._editor.window)
        for name, number, chooser, box in zip(
            interval.horizons, numbers, self.horizons, self.boxes, strict=True
        ):
            names = list(dict.fromkeys([*self._editor.names, *filter(None, [name])]))
            chooser.offer([_NO_HORIZON, *names])
            chooser.setCurrentIndex(1 + names.index(name) if name else 0)
            text = f"{number / self.spec.unit:{'+g' if name else 'g'}}"
            box.setPlaceholderText(text)
            if not box.isModified():
                box.setText(text if interval.times else "")
        self.reset.setEnabled(interval != Interval())

    @Slot()
    def _take_horizon(self) -> None:
        end = int(self.sender() is self.horizons[1])
        chooser = self.horizons[end]
        self._editor.hang(end, chooser.currentText() if chooser.currentIndex() else None)

    @Slot()
    def _take_typed(self) -> None:
        end = int(self.sender() is self.boxes[1])
        box = self.boxes[end]
        if box.isModified():
            box.setModified(False)
            try:
                if box.text().strip():
                    self._editor.type_end(end, parse_number(box.text()) * self.spec.unit)
                else:
                    self._editor.set(Interval(self._editor.interval.horizons))
            except InputError as error:
                self.refuse(error)

    @Slot()
    def _reset(self) -> None:
        self._editor.set(Interval())
