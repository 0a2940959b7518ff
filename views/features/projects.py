"""The project's entries in the File menu, and the layout that is remembered between runs."""

import zlib
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QObject, QTimer, Slot
from PySide6.QtGui import QAction, QKeySequence

from ...controllers.preferences import preferences, recent_files

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

_FIRST_RELEASE_SIDEBAR = "layout-2299dd8e/side"
_WIDEST_MEANT = 700
"""Pixels. A sidebar that had spread over a window of the default size is about 850 wide."""


class _RecentMenu(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._files = window.files
        self._menu = window.menus.menu("File/Open recent", 2)
        self._menu.aboutToShow.connect(self._fill)
        self._menu.triggered.connect(self._open)

    @Slot()
    def _fill(self) -> None:
        self._menu.clear()
        for path in recent_files():
            self._menu.addAction(str(path).replace("&", "&&")).setData(str(path))
        if self._menu.isEmpty():
            self._menu.addAction("None yet").setEnabled(False)

    @Slot(QAction)
    def _open(self, action: QAction) -> None:
        self._files.open(Path(action.data()))


class _LayoutMemory(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        window.built.connect(self._restore)
        window.closing.connect(self._store)

    def _group(self) -> str:
        """A layout of the panels is only good for the set of docks that it was made with."""
        return f"layout-{zlib.crc32(' '.join(sorted(self._window.area.docks)).encode()):x}"

    @Slot()
    def _restore(self) -> None:
        window, stored = self._window, preferences()
        if isinstance(sidebar := stored.value("sidebar"), QByteArray):
            window.restoreState(sidebar)
        elif isinstance(sidebar := stored.value(_FIRST_RELEASE_SIDEBAR), QByteArray):
            window.restoreState(sidebar)
            QTimer.singleShot(0, self._narrow_a_spread_sidebar)
        stored.beginGroup(self._group())
        states = {
            key: value for key in stored.allKeys() if isinstance(value := stored.value(key), QByteArray)
        }
        known = (name for name in states if name.partition(",")[0] in window.area.workspaces)
        window.area.layouts.update({name: states[name] for name in known})
        if stored.value("workspace") in list(window.area.workspaces):
            window.show_workspace(str(stored.value("workspace")))

    @Slot()
    def _narrow_a_spread_sidebar(self) -> None:
        """The first release let the sidebar spread at start-up, and saved that like any choice."""
        area = self._window.area
        width = self._window.width() - area.width()
        if width > min(area.width(), _WIDEST_MEANT) or area.width() <= area.minimumSizeHint().width():
            self._window.reset_sidebar()

    @Slot()
    def _store(self) -> None:
        window, stored = self._window, preferences()
        window.area.remember_layout()
        stored.setValue("sidebar", window.saveState())
        stored.beginGroup(self._group())
        stored.remove("")
        for key, value in {**window.area.layouts, "workspace": window.area.workspace}.items():
            stored.setValue(key, value)


def install(window: "MainWindow") -> None:
    files, keys = window.files, QKeySequence.StandardKey
    window.menus.add("File", "&New", files.new, 0, keys.New)
    window.menus.add("File", "&Open…", files.choose_and_open, 1, keys.Open)
    window.menus.add("File", "Open the synthetic &demo", files.open_demo, 3)
    window.menus.add("File", "Open the synthetic &field-like demo", files.open_field_like_demo, 3)
    window.menus.add("File", "&Save", files.save, 10, keys.Save)
    window.menus.add("File", "Save &as…", files.save_as, 11, "Ctrl+Shift+S")
    window.close_guards.append(files.may_leave)
    window.closing.connect(files.controller.autosave.discard)
    _RecentMenu(window)
    _LayoutMemory(window)
