"""One key that gives the whole window to a panel, and gives it back."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QObject, Slot
from PySide6.QtWidgets import QApplication, QDockWidget

from ..window.workspaces import rearranging

if TYPE_CHECKING:
    from ..window.main_window import MainWindow


class _Filler(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self._before: tuple[QByteArray, QByteArray] | None = None
        self._action = window.menus.add("View", "Fill the window with the panel", self._toggle, 12, "F11")
        self._action.setCheckable(True)
        window.area.layout_needed.connect(self._restore)
        window.workbench.document.opened.connect(self._restore)

    @Slot()
    def _toggle(self) -> None:
        """The panel that was clicked last, or else the largest."""
        window, area = self._window, self._window.area
        shown = [dock for dock in area.docks.values() if any(panel.active for panel in dock.panels)]
        docked, focus = [dock for dock in shown if not dock.isFloating()], QApplication.focusWidget()
        if self._before is not None or not docked:
            self._restore()
            return
        kept = max(docked, key=lambda dock: (bool(focus and dock.isAncestorOf(focus)), _size_of(dock)))
        self._before = window.saveState(), area.saveState()
        with rearranging(area), rearranging(window):
            for dock in window.findChildren(QDockWidget):
                if dock is not kept and not dock.isFloating():
                    dock.hide()
        window.workbench.noted.emit("F11 brings the other panels back")

    @Slot()
    def _restore(self) -> None:
        before, self._before = self._before, None
        self._action.setChecked(False)
        if before is not None:
            for area, state in zip((self._window, self._window.area), before, strict=True):
                with rearranging(area):
                    area.restoreState(state)


def _size_of(dock: QDockWidget) -> int:
    return dock.width() * dock.height()


def install(window: "MainWindow") -> None:
    _Filler(window)
