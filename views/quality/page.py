"""A panel with a line of explanation under its plots."""

from ...controllers.workbench import Workbench
from ..panels.panel import Panel, plain_label


class Page(Panel):
    """`footer` says how to read the plots, and is emptied whenever a hint takes their place."""

    urgency = 1

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.footer = plain_label(wrap=True, small=True)
        self.footer.setContentsMargins(8, 2, 8, 4)
        self.column.addWidget(self.footer)

    def show_hint(self, text: str) -> None:
        super().show_hint(text)
        self.footer.clear()
