"""Buttons that put a result of the registration into the section."""

from collections.abc import Mapping

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from ..section.panel import SectionPanel


class LayerButtons(QWidget):
    """`layers` maps each button's text to a layer's key."""

    def __init__(self, section: SectionPanel, layers: Mapping[str, str]) -> None:
        super().__init__()
        self._section = section
        self.buttons = {key: QPushButton(text) for text, key in layers.items()}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(3)
        for index, button in enumerate(self.buttons.values()):
            button.setCheckable(True)
            button.clicked.connect(self._show_layer)
            grid.addWidget(button, *divmod(index, 2))
        section.layers.currentIndexChanged.connect(self._mark)
        section.shown.connect(self._mark)

    @Slot()
    def _show_layer(self) -> None:
        self._section.show_layer(next(key for key, button in self.buttons.items() if button is self.sender()))
        self._mark()

    @Slot()
    def _mark(self) -> None:
        for key, button in self.buttons.items():
            button.setChecked(key == self._section.layer.key)
