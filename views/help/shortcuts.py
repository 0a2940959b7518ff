"""The list of keys and mouse gestures, read from the window's own actions and panels."""

import html
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QVBoxLayout, QWidget

from ..panels.panel import Panel
from ..window.menus import Menus

EVERYWHERE = "Everywhere"
_ON_PLOTS = {
    "Wheel": "Zoom; over an axis, along that axis alone",
    "Drag": "Pan",
    "Right drag": "Stretch or squeeze each axis",
    "Click": "Select the time under the pointer",
}


class Shortcut(NamedTuple):
    """`keys` are the alternatives, or one mouse gesture."""

    keys: tuple[str, ...]
    effect: str


def _keys(actions: Sequence[tuple[str, QAction]]) -> list[Shortcut]:
    """Each action comes with the path of its menu, if it has one."""
    native = QKeySequence.SequenceFormat.NativeText
    return [
        Shortcut(
            tuple(key.toString(native) for key in keys),
            " ▸ ".join(filter(None, (*path.split("/"), _effect(action)))),
        )
        for path, action in actions
        if (keys := action.shortcuts())
    ]


def _effect(action: QAction) -> str:
    """An action whose text changes as it is used, such as Undo, stands under its object name."""
    text = action.objectName() or action.text().replace("&", "").rstrip("…")
    tip, _, key = action.toolTip().rpartition(" (")
    explained = key == f"{action.shortcut().toString()})" and tip
    return f"{text}: {tip[0].lower()}{tip[1:]}" if explained else text


def keys_by_place(menus: Menus, panels: Sequence[Panel]) -> dict[str, list[Shortcut]]:
    """The menus' keys work `EVERYWHERE`, and a panel's while it has the focus."""
    places = {EVERYWHERE: _keys(menus.entries())}
    for panel in panels:
        if keys := _keys([("", action) for action in panel.actions()]):
            places[panel.title] = keys
    return places


def _with_gestures(keys: dict[str, list[Shortcut]], panels: Sequence[Panel]) -> dict[str, list[Shortcut]]:
    places = {
        EVERYWHERE: keys[EVERYWHERE],
        "Any plot": [Shortcut((how,), does) for how, does in _ON_PLOTS.items()],
    }
    for panel in panels:
        own = keys.get(panel.title, []) + [Shortcut((how,), does) for how, does in panel.gestures.items()]
        # Panels of a kind, such as the sections, are listed once.
        like = next((name for name, listed in places.items() if all(each in listed for each in own)), None)
        if like is None:
            places[panel.title] = own
    return places


class ShortcutsDialog(QDialog):
    def __init__(self, parent: QWidget, menus: Menus, panels: Sequence[Panel]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Keyboard shortcuts")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(720, 640)
        rows = []
        for place, shortcuts in _with_gestures(keys_by_place(menus, panels), panels).items():
            rows.append(
                f"<tr><td colspan='2' style='padding-top: 12px'><h3>{html.escape(place)}</h3></td></tr>"
            )
            rows += [
                f"<tr><td style='white-space: pre'><b>{html.escape(' or '.join(keys))}</b>   </td>"
                f"<td>{html.escape(effect)}</td></tr>"
                for keys, effect in shortcuts
            ]
        self.text = QTextBrowser()
        self.text.setHtml(
            "<p>The keys of a panel work once you have clicked in it.</p>"
            f"<table cellpadding='2'>{''.join(rows)}</table>"
        )
        buttons, column = QDialogButtonBox(QDialogButtonBox.StandardButton.Close), QVBoxLayout(self)
        buttons.rejected.connect(self.reject)
        column.addWidget(self.text)
        column.addWidget(buttons)
