"""Undo and redo, the theme, the units, and the list of panels."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot
from PySide6.QtGui import QAction, QActionGroup, QColor, QKeySequence
from PySide6.QtWidgets import QApplication

from ...controllers.preferences import preferences
from ...core.data.units import UNIT_CHOICES
from ..plotting.theme import DARK, LIGHT, current_theme
from ..plotting.units import choose_unit, chosen_unit

if TYPE_CHECKING:
    from ..window.main_window import MainWindow


class _ViewMenu(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, menus = window, window.menus
        self._panels = menus.menu("View/Panels", 10)
        self._panels.aboutToShow.connect(self._list_panels)
        self._panels.triggered.connect(self._reveal)
        menus.add("View", "Reset layout", window.reset_layout, 11)
        dark = menus.add("View", "Dark theme", self._set_dark, 20)
        dark.setCheckable(True)
        dark.setChecked(current_theme().dark)
        for order, measure in enumerate(UNIT_CHOICES):
            self._offer_units(measure, order)
        window.tabs.currentChanged.connect(self._mark_workspace)

    @Slot()
    def _mark_workspace(self) -> None:
        """The dark theme draws the chosen tab almost like the others."""
        tabs, accent = self._window.tabs, QApplication.palette().link().color()
        for index in range(tabs.count()):
            tabs.setTabTextColor(index, accent if index == tabs.currentIndex() else QColor())

    @Slot()
    def _list_panels(self) -> None:
        self._panels.clear()
        self._panels.addActions([dock.toggleViewAction() for dock in self._window.side_docks])
        self._panels.addSeparator()
        for name, dock in sorted(self._window.area.docks.items(), key=lambda item: item[1].windowTitle()):
            self._panels.addAction(dock.windowTitle()).setData(name)

    @Slot(QAction)
    def _reveal(self, action: QAction) -> None:
        if action.data() is not None:
            self._window.area.reveal_dock(self._window.area.docks[action.data()])

    def _offer_units(self, measure: str, order: int) -> None:
        self._window.menus.menu("View/Units", 21)
        menu, group = self._window.menus.menu(f"View/Units/{measure}", order), QActionGroup(self)
        group.setObjectName(measure)
        choose_unit(measure, str(preferences().value(_unit_key(measure), "")))
        for label in UNIT_CHOICES[measure]:
            menu.addAction(QAction(label, group, checkable=True, checked=label == chosen_unit(measure)))
        group.triggered.connect(self._set_unit)

    @Slot(QAction)
    def _set_unit(self, action: QAction) -> None:
        measure = self.sender().objectName()
        choose_unit(measure, action.text())
        preferences().setValue(_unit_key(measure), action.text())
        for panel in (*self._window.area.panels, *self._window.side_panels):
            panel.refit()

    @Slot(bool)
    def _set_dark(self, dark: bool) -> None:
        self._window.set_theme(DARK if dark else LIGHT)
        preferences().setValue("theme", "dark" if dark else "light")
        self._mark_workspace()


def _unit_key(measure: str) -> str:
    return "depths" if measure == "Depth" else f"units/{measure.lower()}"


def install(window: "MainWindow") -> None:
    history = window.workbench.document.history
    undo, redo = history.createUndoAction(window, "&Undo"), history.createRedoAction(window, "&Redo")
    undo.setObjectName("Undo")
    redo.setObjectName("Redo")
    undo.setShortcut(QKeySequence.StandardKey.Undo)
    redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
    window.menus.place("Edit", undo, 0)
    window.menus.place("Edit", redo, 1)
    window.menus.add("File", "&Quit", window.close, 90, "Ctrl+Q")
    _ViewMenu(window)
