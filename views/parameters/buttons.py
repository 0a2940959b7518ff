"""Commands among the parameters."""

from collections.abc import Callable

from PySide6.QtWidgets import QGridLayout, QSizePolicy, QToolButton, QWidget

from ..panels.labels import plain_tooltip

Command = tuple[str, str, Callable[[], object]]
"""A button's text, its tooltip and its slot."""


def tool_button(text: str, tooltip: str) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.setToolTip(plain_tooltip(tooltip))
    return button


class Buttons(QWidget):
    """`named` holds each button under its text."""

    def __init__(self, *commands: Command, columns: int = 2) -> None:
        super().__init__()
        self.named: dict[str, QToolButton] = {}
        grid = self.grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(2)
        for index, (text, tooltip, slot) in enumerate(commands):
            button = self.named[text] = tool_button(text, tooltip)
            button.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            button.clicked.connect(slot)
            grid.addWidget(button, *divmod(index, columns))
