"""Commands among the parameters."""

from collections.abc import Callable

from PySide6.QtWidgets import QGridLayout, QSizePolicy, QToolButton, QWidget

Command = tuple[str, str, Callable[[], object]]
"""A button's text, its tooltip and its slot."""


class Buttons(QWidget):
    """`named` holds each button under its text."""

    def __init__(self, *commands: Command, columns: int = 2) -> None:
        super().__init__()
        self.named: dict[str, QToolButton] = {}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(2)
        for index, (text, tooltip, slot) in enumerate(commands):
            button = self.named[text] = QToolButton()
            button.setText(text)
            button.setToolTip(f"<p>{tooltip}</p>")
            button.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            button.clicked.connect(slot)
            grid.addWidget(button, *divmod(index, columns))
