"""The list of everything that can be shown as a section."""

from typing import Any

from PySide6.QtCore import Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from ...core.graph.stage import Layer
from ...core.methods.catalogue import all_layers
from ..panels.chooser import Chooser


class LayerChooser(Chooser):
    """It opens as a menu of groups, because the whole list is taller than a screen."""

    def __init__(self, key: str) -> None:
        super().__init__("What the section shows")
        self.narrow(19)
        self.menu = QMenu(self)
        self.menu.triggered.connect(self._choose_action)
        self._layers = {layer.key: layer for layer in all_layers()}
        for layer in all_layers():
            self.addItem(layer.title, layer.key)
        self.setCurrentIndex(self.findData(key))

    @property
    def layer(self) -> Layer[Any]:
        return self._layers[self.currentData()]

    def choose_key(self, key: str) -> None:
        self.setCurrentIndex(self.findData(self._layers[key].key))
        self.chosen.emit()

    def showPopup(self) -> None:
        if self.menu.isEmpty():
            names = dict.fromkeys(layer.group for layer in all_layers())
            groups = {name: self.menu.addMenu(name) for name in names}
            for layer in all_layers():
                action = groups[layer.group].addAction(layer.title)
                action.setCheckable(True)
                action.setData(layer.key)
        for action in self.menu.findChildren(QAction):
            action.setChecked(action.data() == self.layer.key)
        self.menu.setMinimumWidth(self.width())
        self.menu.popup(self.mapToGlobal(self.rect().bottomLeft()))
        super().hidePopup()  # Or the box stays drawn as pressed.

    @Slot(QAction)
    def _choose_action(self, action: QAction) -> None:
        self.choose_key(action.data())
