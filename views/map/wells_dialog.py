"""Choosing the wells that a line goes through."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from ..panels.labels import plain_label


class WellsDialog(QDialog):
    """`chosen` carries the names of the ticked wells, from top to bottom."""

    chosen = Signal(list)

    def __init__(self, parent: QWidget, names: Sequence[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle("A line through wells")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.list = QListWidget()
        self.list.setAccessibleName("Wells")
        self.list.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        for name in names:
            QListWidgetItem(name, self.list).setCheckState(Qt.CheckState.Checked)
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        for widget in (plain_label("Tick the wells, and drag them into order."), self.list, buttons):
            column.addWidget(widget)
        self.accepted.connect(self._announce)

    @Slot()
    def _announce(self) -> None:
        items = (self.list.item(row) for row in range(self.list.count()))
        if names := [item.text() for item in items if item.checkState() is Qt.CheckState.Checked]:
            self.chosen.emit(names)
