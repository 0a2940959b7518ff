"""The toolbar that names the line on show, and steps to others."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QSpinBox, QToolBar

from ...controllers.survey_lines import SurveyLines
from ...core.methods.maps.stages import Direction
from ..panels.chooser import Chooser


class _LineNumber(QSpinBox):
    """Its arrows pass over lines that the survey lacks."""

    def __init__(self, lines: SurveyLines) -> None:
        super().__init__()
        self.setKeyboardTracking(False)
        self._lines = lines
        self.setToolTip("The line on show. Page Up and Page Down step through the lines")
        self.setAccessibleName("Line number")
        self.setMinimumWidth(70)

    def stepBy(self, steps: int) -> None:
        self.setValue(self._lines.neighbour(1 if steps > 0 else -1))


class LineBar(QToolBar):
    def __init__(self, lines: SurveyLines) -> None:
        super().__init__("Line")
        self._lines = lines
        self.setObjectName("Line")
        self.setMovable(False)
        self.toggleViewAction().setVisible(False)
        self.direction = Chooser("Turn at the selected trace (Ctrl+L), or go to an arbitrary line")
        self.number = _LineNumber(lines)
        self.addWidget(self.direction)
        self._number_place = self.addWidget(self.number)
        self.delete = self.addAction("Delete line")
        self.delete.triggered.connect(lines.delete_line)
        self.direction.chosen.connect(self._turn)
        self.number.valueChanged.connect(self._go)
        lines.changed.connect(self._show_line)

    @Slot()
    def _turn(self) -> None:
        lines, index = self._lines, self.direction.currentIndex()
        if index >= len(Direction):
            lines.show_arbitrary(self.direction.currentText())
        elif lines.grid is not None:
            lines.show_through(*lines.selected_bin, list(Direction)[index])

    @Slot(int)
    def _go(self, number: int) -> None:
        self._lines.show(self._lines.direction, number)
        self._show_line()

    @Slot()
    def _show_line(self) -> None:
        lines = self._lines
        if lines.grid is not None:
            numbers = lines.grid.numbers(lines.direction)
            ways, names = list(Direction), lines.arbitrary_names
            self.direction.offer([*(way.value for way in ways), *names])
            path = lines.arbitrary
            self.direction.setCurrentIndex(
                len(ways) + names.index(path.name) if path else ways.index(lines.direction)
            )
            self._number_place.setVisible(path is None)
            self.delete.setVisible(path is not None)
            self.number.blockSignals(True)
            self.number.setRange(int(numbers[0]), int(numbers[-1]))
            self.number.setValue(lines.number)
            self.number.blockSignals(False)
