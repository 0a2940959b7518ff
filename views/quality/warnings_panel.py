"""Every warning that a full run would give."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QVBoxLayout

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.graph.stage import Stage
from ...core.methods.catalogue import all_stages, long_runs
from ..panels.panel import Panel


class WarningsPanel(Panel):
    """It asks for every stage of a run but the long ones, after all the other panels have been served."""

    title = "Warnings"
    urgency = -2

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.warnings: tuple[str, ...] = ()
        self._stages = tuple(stage for stage in all_stages() if stage.publish and stage not in long_runs())
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        cover = QVBoxLayout(self.canvas)
        cover.setContentsMargins(0, 0, 0, 0)
        cover.addWidget(self.list)
        self.canvas.setMinimumHeight(50)
        self.toolbar.hide()

    def optional(self) -> Sequence[Stage[Any]]:
        return self._stages

    def draw(self, results: Results) -> None:
        # A preview leaves checks out, so its list would flicker and reassure falsely.
        if results.is_preview(*self._stages):
            self.list.setEnabled(False)
            return
        self.list.setEnabled(True)
        if (warnings := results.warnings()) != self.warnings:
            self.warnings = warnings
            self.list.clear()
            self.list.addItems([f"⚠  {text}" for text in warnings])
        if not warnings:
            self.show_hint("None of the checks gives a warning.")
