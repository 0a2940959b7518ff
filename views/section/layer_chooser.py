"""The drop-down list of everything that can be shown as a section."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QStandardItemModel

from ...core.graph.stage import Layer
from ...core.methods.catalogue import all_layers
from ..panels.chooser import Chooser


class LayerChooser(Chooser):
    def __init__(self, key: str) -> None:
        super().__init__("What the section shows")
        self.narrow(19, 280)
        self._layers = {layer.key: layer for layer in all_layers()}
        for group in dict.fromkeys(layer.group for layer in all_layers()):
            self._add_heading(group)
            for layer in all_layers():
                if layer.group == group:
                    self.addItem(layer.title, layer.key)
        self.setCurrentIndex(self.findData(key))

    @property
    def layer(self) -> Layer[Any]:
        return self._layers[self.currentData()]

    def choose_key(self, key: str) -> None:
        self.setCurrentIndex(self.findData(self._layers[key].key))
        self.chosen.emit()

    def _add_heading(self, text: str) -> None:
        self.addItem(text.upper())
        model = self.model()
        assert isinstance(model, QStandardItemModel)
        model.item(self.count() - 1).setFlags(Qt.ItemFlag.NoItemFlags)
