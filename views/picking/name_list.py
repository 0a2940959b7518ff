"""A short list of named things, of which one is chosen."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem


class NameList(QTreeWidget):
    """A double click or Enter renames in place. A subclass gives `fill`, `choose` and `take_edit`."""

    def __init__(self, headings: Sequence[str], tooltip: str, height: int) -> None:
        super().__init__()
        self.setRootIsDecorated(False)
        self.setFixedHeight(height)
        self.setAccessibleName(f"{headings[0]}s")
        self.setHeaderLabels(headings)
        self.setToolTip(f"{tooltip}. Double-click to rename")
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.header().setStretchLastSection(False)
        self.header().setMinimumSectionSize(24)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.itemActivated.connect(self.start_renaming)
        self.itemDoubleClicked.connect(self.start_renaming)
        self.currentItemChanged.connect(self._choose)
        self.itemChanged.connect(self._edited)

    def fill(self) -> None:
        raise NotImplementedError

    def choose(self, name: str) -> None:
        raise NotImplementedError

    def take_edit(self, name: str, item: QTreeWidgetItem, column: int) -> None:
        raise NotImplementedError

    def rows_for(self, names: Sequence[str], chosen: str) -> list[QTreeWidgetItem]:
        """Call with signals blocked."""
        while self.topLevelItemCount() > len(names):
            self.takeTopLevelItem(len(names))
        items = [self.topLevelItem(row) or QTreeWidgetItem(self) for row in range(len(names))]
        for name, item in zip(names, items, strict=True):
            item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
            item.setText(0, name)
            item.setData(0, Qt.ItemDataRole.UserRole, name)
        if chosen in names:
            self.setCurrentItem(items[names.index(chosen)])
        else:
            self.selectionModel().clear()
        return items

    @Slot(QTreeWidgetItem)
    def start_renaming(self, item: QTreeWidgetItem) -> None:
        if self.state() is not self.State.EditingState and item.flags() & Qt.ItemFlag.ItemIsEditable:
            self.editItem(item, 0)

    @Slot(QTreeWidgetItem)
    def _choose(self, item: QTreeWidgetItem | None) -> None:
        if item is not None:
            self.choose(item.data(0, Qt.ItemDataRole.UserRole))

    @Slot(QTreeWidgetItem, int)
    def _edited(self, item: QTreeWidgetItem, column: int) -> None:
        self.take_edit(item.data(0, Qt.ItemDataRole.UserRole), item, column)
        self.fill()
