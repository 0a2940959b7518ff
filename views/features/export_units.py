"""File > Export > Impedance unit."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot
from PySide6.QtGui import QAction, QActionGroup

from ...core.methods.exports.settings import ExportSettings, ImpedanceUnit
from ..plotting.units import chosen_unit

if TYPE_CHECKING:
    from ..window.main_window import MainWindow


class _UnitMenu(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._workbench, group = window.workbench, QActionGroup(self)
        self._units = {QAction(unit.label, group, checkable=True): unit for unit in ImpedanceUnit}
        menu = window.menus.menu("File/Export/Impedance unit", 90)
        menu.addActions(list(self._units))
        menu.aboutToShow.connect(self._mark)
        group.triggered.connect(self._choose)

    @Slot()
    def _mark(self) -> None:
        for action, unit in self._units.items():
            action.setChecked(unit is self._workbench.project.get(ExportSettings).impedance_unit)
            action.setText(unit.label + ", as on screen" * (unit.label == chosen_unit("Impedance")))

    @Slot(QAction)
    def _choose(self, action: QAction) -> None:
        settings = ExportSettings(self._units[action])
        self._workbench.edit(lambda project: project.with_settings(settings), "Change the unit of exports")


def install(window: "MainWindow") -> None:
    _UnitMenu(window)
