"""The tie's figures and warnings, under its tracks."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QColor, QFont, QPalette
from PySide6.QtWidgets import QGridLayout, QLabel, QScrollArea, QWidget

from ...controllers.tying import Tying
from ...core.data.units import MILLISECOND, PERCENT
from ...core.methods.ties.stages import WellTie
from ..panels.labels import plain_label
from ..plotting.theme import RED

_FIGURES = {
    "Correlation": "Of the synthetic with the stack at the well, inside the window.",
    "Blind": "The correlation on parts of the window that were left out of the fit. Trust this one.",
    "Chance": "The blind correlation that an unrelated log would seldom exceed.",
    "Predictability": "The share of the seismic's energy that the synthetic explains.",
    "Velocity change": "The largest change of interval velocity that the stretch implies.",
}
_NOTES_HEIGHT = 32
_HELD = "The wavelets are held as they were before these edits: Extract wavelets renews them."


def _window_text(tie: WellTie) -> str:
    window, span = (
        "{:.0f} to {:.0f} ms".format(*(t / MILLISECOND for t in ends)) for ends in (tie.window, tie.span)
    )
    if tie.edit.window is not None:
        return f"The window, {window}, was set by hand."
    if window == span:
        return f"The window is the whole of {span}."
    return f"The window, {window}, is the part of {span} that is best by trust and fit."


class Scoreboard(QWidget):
    """Its height is fixed, so that a warning does not move the tracks under a drag."""

    def __init__(self, tying: Tying) -> None:
        super().__init__()
        self._tying = tying
        self.figures: dict[str, QLabel] = {}
        grid, bold = QGridLayout(self), QFont()
        grid.setContentsMargins(6, 2, 6, 0)
        grid.setVerticalSpacing(0)
        bold.setBold(True)
        for column, (name, tip) in enumerate(_FIGURES.items()):
            heading, value = plain_label(name, small=True), plain_label("–")
            value.setFont(bold)
            self.figures[name] = value
            grid.setColumnStretch(column, 1)
            for row, label in enumerate((heading, value)):
                label.setToolTip(f"<p>{tip}</p>")
                grid.addWidget(label, row, column, Qt.AlignmentFlag.AlignCenter)
        self.notes = plain_label(wrap=True, small=True)
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QScrollArea.Shape.NoFrame)
        scroll.setFixedHeight(_NOTES_HEIGHT)
        scroll.setWidget(self.notes)
        grid.addWidget(scroll, 2, 0, 1, len(_FIGURES))
        tying.assessed.connect(self._show)

    @Slot()
    def _show(self) -> None:
        tie = self._tying.tie
        texts = ["–"] * len(_FIGURES)
        if tie is not None:
            scores = (tie.correlation, tie.blind_correlation, tie.chance_correlation, tie.predictability)
            texts = [*(f"{score:.2f}" for score in scores), f"{tie.largest_velocity_change / PERCENT:.1f}%"]
        for label, text in zip(self.figures.values(), texts, strict=True):
            label.setText(text)
        warnings = tie.warnings if tie else ()
        self.notes.setText(
            " ".join(
                [
                    *warnings,
                    *([_window_text(tie)] if tie else []),
                    *([_HELD] if tie and self._tying.wavelets_lag else []),
                ]
            )
        )
        palette = QPalette()
        if warnings:
            palette.setColor(QPalette.ColorRole.WindowText, QColor(RED))
        self.notes.setPalette(palette)
