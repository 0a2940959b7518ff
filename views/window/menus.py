"""The menu bar, filled by the features in groups."""

from collections.abc import Callable

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

_ORDER = "order"


class Menus(QMenuBar):
    """A path is a menu's name, or "Menu/Submenu". Entries stand by `order`, with a line between tens."""

    def __init__(self) -> None:
        super().__init__()
        self._menus = {name: self.addMenu(f"&{name}") for name in ("File", "Edit", "View", "Help")}
        self.menu("File/Import", 20)
        self.menu("File/Export", 30)

    def menu(self, path: str, order: int = 50) -> QMenu:
        if path not in self._menus:
            parent, _, name = path.rpartition("/")
            self._menus[path] = QMenu(name, self)
            self.place(parent, self._menus[path].menuAction(), order)
        return self._menus[path]

    def add(
        self,
        path: str,
        text: str,
        slot: Callable[..., object],
        order: int = 50,
        keys: str | QKeySequence.StandardKey = "",
    ) -> QAction:
        action = QAction(text, self)
        action.setShortcut(QKeySequence(keys))
        action.triggered.connect(slot)
        self.place(path, action, order)
        return action

    def place(self, path: str, action: QAction, order: int = 50) -> None:
        menu = self.menu(path)
        action.setProperty(_ORDER, order)
        entries = sorted([*(each for each in menu.actions() if not each.isSeparator()), action], key=_order)
        for each in menu.actions():
            menu.removeAction(each)
        for index, each in enumerate(entries):
            if index and _order(each) // 10 != _order(entries[index - 1]) // 10:
                menu.addSeparator()
            menu.addAction(each)

    def entries(self) -> list[tuple[str, QAction]]:
        """Every action with the path of its menu, a submenu following its menu."""
        tops = [path for path in self._menus if "/" not in path]
        paths = sorted(self._menus, key=lambda path: tops.index(path.partition("/")[0]))
        return [(path, action) for path in paths for action in self._menus[path].actions()]

    def action(self, path: str, text: str) -> QAction:
        """By its text, without the mnemonic's ampersand."""
        return next(each for each in self._menus[path].actions() if each.text().replace("&", "") == text)


def _order(action: QAction) -> int:
    return action.property(_ORDER) or 0
