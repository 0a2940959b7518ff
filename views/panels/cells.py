"""Read-only tables of text."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QTableWidget, QTableWidgetItem

_ROW_HEIGHT = 22


class Cells(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)

    def show_rows(
        self, headings: Sequence[str], rows: Sequence[Sequence[str]], centred_from: int | None = None
    ) -> None:
        """Widgets in cells that remain are kept. `centred_from` is the first column of figures."""
        self.setColumnCount(len(headings))
        self.setRowCount(len(rows))
        self.setHorizontalHeaderLabels(list(headings))
        for row, texts in enumerate(rows):
            for column, text in enumerate(texts[: len(headings)]):
                item = QTableWidgetItem(text)
                if centred_from is not None and column >= centred_from:
                    item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                self.setItem(row, column, item)
