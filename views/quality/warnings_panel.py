"""Every warning that a full run would give."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QVBoxLayout

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.graph.stage import Stage
from ...core.methods.catalogue import all_stages, long_runs
from ...core.methods.survey.inputs import SYNTHETIC_WARNING
from ..panels.panel import Panel
from .warning_list import WarningList


class WarningsPanel(Panel):
    """It asks for every stage of a run but the long ones, after all the other panels have been served."""

    title = "Warnings"
    urgency = -2

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._stages = tuple(stage for stage in all_stages() if stage.publish and stage not in long_runs())
        self.list = WarningList()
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
        warnings = [each for each in results.warnings() if each != SYNTHETIC_WARNING]
        self.list.show_warnings(warnings)
        if not warnings:
            self.show_hint("None of the checks gives a warning.")

    def forget(self) -> None:
        self.list.show_warnings(())
