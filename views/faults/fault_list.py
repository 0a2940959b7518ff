"""The faults by name: the interpreter's, then those that Raylith found on this line."""

from PySide6.QtCore import QSignalBlocker, Qt, Slot
from PySide6.QtWidgets import QTreeWidgetItem

from ...controllers.fault_set import FaultSet
from ..picking.name_list import NameList

_HEIGHT = 78


class FaultList(NameList):
    def __init__(self, faults: FaultSet) -> None:
        super().__init__(["Fault", "Sticks"], "The fault that the Fault tool adds to", _HEIGHT)
        self._faults = faults
        faults.changed.connect(self.fill)

    @Slot()
    def fill(self) -> None:
        faults = self._faults
        sticks = [str(len(fault.sticks)) for fault in faults.faults]
        with QSignalBlocker(self):
            for row, item in enumerate(self.rows_for(faults.names, faults.chosen)):
                item.setText(1, sticks[row] if row < len(sticks) else "not accepted")
                if row >= len(sticks):
                    item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)

    @Slot()
    def rename_chosen(self) -> None:
        if self._faults.chosen_is_found:
            self._faults.accept()
        if item := self.currentItem():
            self.start_renaming(item)

    def choose(self, name: str) -> None:
        self._faults.choose(name)

    def take_edit(self, name: str, item: QTreeWidgetItem, column: int) -> None:
        self._faults.rename(name, item.text(0))
