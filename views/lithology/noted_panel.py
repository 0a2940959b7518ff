"""A panel with a line of text under its picture."""

from ...controllers.workbench import Workbench
from ..panels.panel import Panel, plain_label


class NotedPanel(Panel):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.footer = plain_label(wrap=True, small=True)
        self.footer.setContentsMargins(6, 1, 6, 2)
        self.footer.hide()
        self.column.addWidget(self.footer)

    def note(self, *sentences: str) -> None:
        self.footer.setText(" ".join(sentences))
        self.footer.setVisible(bool(sentences))

    def show_hint(self, text: str) -> None:
        super().show_hint(text)
        self.note()
