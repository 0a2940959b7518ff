"""The Run button of the facies simulation, and the state of its results."""

from PySide6.QtCore import Slot
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from ...controllers.long_runner import LongRunner
from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.methods.bodies.simulation import BODY_SOLUTION
from ...core.methods.bodies.stages import FACIES_MODELS, OUT_OF_DATE
from ...core.methods.bodies.zone import BODY_ZONE
from ..panels.labels import plain_label
from ..parameters.buttons import Buttons


def _state(results: Results) -> str:
    site, models = results.value(BODY_ZONE), results.value(FACIES_MODELS)
    if site is None:
        return str(results.error(BODY_ZONE))
    if models is None:
        return f"Not run yet. The zone is {site.description}."
    warnings = models.saved.warnings if models.current else (OUT_OF_DATE,)
    return "\n".join(f"⚠ {warning}" for warning in warnings) or "The results are up to date."


class BodyControls(QWidget):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self._runner = LongRunner(workbench, "Simulate facies", BODY_SOLUTION)
        self.buttons = Buttons(
            ("Run", "Search for the bodies' sizes, and simulate. You can go on working.", self._runner.start),
            ("Cancel", "Stop, and keep the earlier realisations.", self._runner.cancel),
        )
        self.status = plain_label(wrap=True, small=True)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.buttons)
        column.addWidget(self.status)
        workbench.live.updated.connect(self._show_state)
        self._runner.changed.connect(self._show_state)

    def showEvent(self, event: QShowEvent) -> None:
        self._workbench.live.watch(self, (BODY_ZONE, FACIES_MODELS), -1)
        self._show_state()

    def hideEvent(self, event: QHideEvent) -> None:
        self._workbench.live.watch(self, (), -1)

    @Slot()
    def _show_state(self) -> None:
        results, running = self._workbench.live.results, self._runner.running
        self.buttons.named["Run"].setEnabled(not running and results.error(BODY_ZONE) is None)
        self.buttons.named["Cancel"].setEnabled(running)
        if running:
            self.status.setText("Simulating with the settings as they were at the start…")
        elif results.settled(BODY_ZONE, FACIES_MODELS):
            self.status.setText(_state(results))
        self.status.setMinimumHeight(0)
        self.status.setMinimumHeight(max(self.status.heightForWidth(self.width()), 0))
