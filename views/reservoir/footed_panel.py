"""A panel with a line of text under its picture."""

from ...controllers.workbench import Workbench
from ..panels.panel import Panel, plain_label


class FootedPanel(Panel):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.footer = plain_label(wrap=True, small=True)
        self.footer.setContentsMargins(6, 2, 6, 2)
        self.column.addWidget(self.footer)

    def show_hint(self, text: str) -> None:
        super().show_hint(text)
        self.footer.clear()
