"""The Help menu, and the window's icon."""

import platform
from importlib.metadata import version
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot, qVersion
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from ...controllers.user_folders import user_folder
from ...resources import ICON
from ..help.manual import CONTENTS, Manual
from ..help.shortcuts import ShortcutsDialog
from ..window.messages import tell

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

PAGES = {
    "Condition": "conditioning.md",
    "Pick": "horizons.md",
    "Tie": "well-ties.md",
    "Invert": "joint-inversion.md",
    "Tune": "tuning.md",
    "QC": "quality.md",
    "Register": "registration.md",
    "Stacks": "weighted-stacks.md",
    "Classify": "lithology.md",
    "Reservoir": "net-pay.md",
    "Map": "3d-surveys.md",
}
"""The manual's page for each workspace."""

_LIBRARIES = ("numpy", "scipy", "numba", "pyqtgraph")
_ICON_PIXELS = 72


class _Help(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self._manual: Manual | None = None
        window.menus.add("Help", "&Manual", self._show_workspace_page, 0, "F1")
        window.menus.add("Help", "&Contents", self._show_contents, 1)
        window.menus.add("Help", "&Keyboard shortcuts", self._show_shortcuts, 2, "Ctrl+/")
        window.menus.add("Help", "&About Raylith", self._show_about, 10)
        window.closing.connect(self._close_manual)

    def _show_page(self, name: str) -> None:
        self._manual = self._manual or Manual(self._window)
        self._manual.show_page(name)

    @Slot()
    def _show_workspace_page(self) -> None:
        self._show_page(PAGES[self._window.area.workspace])

    @Slot()
    def _show_contents(self) -> None:
        self._show_page(CONTENTS)

    @Slot()
    def _close_manual(self) -> None:
        if self._manual is not None:
            self._manual.close()

    @Slot()
    def _show_shortcuts(self) -> None:
        window = self._window
        ShortcutsDialog(window, window.menus, [*window.area.panels, *window.side_panels]).open()

    @Slot()
    def _show_about(self) -> None:
        libraries = ", ".join(f"{name} {version(name)}" for name in _LIBRARIES)
        text = (
            f"Raylith {version('raylith')}\n"
            "Seismic ray-impedance inversion and joint PP/PS interpretation\n\n"
            "It assumes isotropic, locally flat layers. PS is checked on synthetic data only.\n\n"
            f"Python {platform.python_version()}, Qt {qVersion()}, {libraries}\n\n"
            f"Preferences, autosaves and the log are in {user_folder('')}"
        )
        box = tell(self._window, "About Raylith", text)
        box.setIconPixmap(self._window.windowIcon().pixmap(_ICON_PIXELS))


def install(window: "MainWindow") -> None:
    QApplication.setWindowIcon(QIcon(str(ICON)))
    _Help(window)
