"""What the panels of the Tie workspace share: the well and mode on show."""

from collections.abc import Callable

from PySide6.QtWidgets import QToolButton

from ...controllers.results import Results
from ...controllers.tying import Tying
from ...core.methods.ties.stages import WellTie
from ..panels.panel import Panel

NO_WELLS = "No wells yet. Add one with File ▸ Import ▸ Well."


class TyingPanel(Panel):
    """Drawn again for another well or mode."""

    def __init__(self, tying: Tying) -> None:
        super().__init__(tying.workbench)
        self.tying = tying
        self._buttons: dict[QToolButton, str] = {}
        tying.chosen.connect(self.redraw)

    def add_button(self, text: str, slot: Callable[[], None]) -> QToolButton:
        """Raised, because its text changes and would read as a label."""
        button = QToolButton()
        self.toolbar.addWidget(button)
        button.setAutoRaise(False)
        button.setText(text)
        button.clicked.connect(slot)
        self._buttons[button] = text
        return button

    def show_hint(self, text: str) -> None:
        """A button must not go on offering the figures of a tie that is no longer on show."""
        super().show_hint(text)
        for button, name in self._buttons.items():
            button.setText(name)
            button.setEnabled(False)

    def tie_in(self, results: Results) -> WellTie | None:
        """Shows why, if the well has no tie."""
        calibration, well = results.value(self.tying.stages.ties), self.tying.well
        tie = calibration.ties.get(well) if calibration else None
        if tie is None:
            reasons = [
                text for text in (calibration.warnings if calibration else ()) if f"Well {well}" in text
            ]
            needs = f"Well {well} is not tied. It needs a place on the line, and a known time."
            self.show_hint((" ".join(reasons) or needs) if well else NO_WELLS)
        return tie
