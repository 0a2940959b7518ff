"""The figures of merit, each with its change since the last drag or edit began."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from ...controllers.scoring import Scoring
from ...core.methods.tuning.scores import Figure, Score
from ..panels.labels import plain_label, plain_tooltip
from ..plotting.theme import GREEN, RED

_FORMS = {
    Figure.FIT: (100, 1, "%"),
    Figure.WELL_ERROR: (100, 2, "%"),
    Figure.REGISTRATION: (1, 3, ""),
    Figure.SEPARATION: (1, 1, ""),
    Figure.ACCURACY: (100, 1, "%"),
}
"""The factor, the decimals and the unit."""
_CHANGE = "Beside it is its change since the last drag or edit began: green is better, red worse."


def score_text(score: Score) -> str:
    factor, decimals, unit = _FORMS[score.figure]
    return f"{score.value * factor:.{decimals}f}{unit}"


def _change_text(score: Score, before: Score | None) -> str:
    """Empty where the digits on show are the same, or the two measure different things."""
    if before is None or before.blind != score.blind:
        return ""
    factor, decimals, _ = _FORMS[score.figure]
    change = round(score.value * factor, decimals) - round(before.value * factor, decimals)
    return f"{'▲' if change > 0 else '▼'}{abs(change):.{decimals}f}" if change else ""


class Scoreboard(QWidget):
    """`rows` holds each figure's name, value and change. A figure that the data do not give has no row."""

    def __init__(self, scoring: Scoring) -> None:
        super().__init__()
        self._scoring = scoring
        self.rows: dict[Figure, tuple[QLabel, QLabel, QLabel]] = {}
        self.note = plain_label(wrap=True, small=True)
        self.note.setEnabled(False)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(4)
        grid.setVerticalSpacing(0)
        grid.setColumnStretch(0, 1)
        for row, figure in enumerate(Figure):
            name, value, change = self.rows[figure] = plain_label(), plain_label(), plain_label(small=True)
            name.setMinimumWidth(1)
            change.setFixedWidth(change.fontMetrics().horizontalAdvance("▼0.000"))
            grid.addWidget(name, row, 0)
            for column, label in enumerate((value, change), 1):
                label.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                grid.addWidget(label, row, column)
        grid.addWidget(self.note, len(Figure), 0, 1, 3)
        scoring.updated.connect(self._show_scores)
        self._show_scores()

    def showEvent(self, event: QShowEvent) -> None:
        self._scoring.enable(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._scoring.enable(False)

    @Slot()
    def _show_scores(self) -> None:
        scoring = self._scoring
        for figure, (name, value, change) in self.rows.items():
            score, before = scoring.scores.get(figure), scoring.before.get(figure)
            fresh = score is not None and (scoring.is_previewed or scoring.is_current(figure))
            name.setText(score.title if score else figure.value)
            value.setText(score_text(score) if score else "…")
            value.setEnabled(fresh)
            change.setText(_change_text(score, before) if score and fresh else "")
            if score and before:
                style = f"color: {GREEN if score.merit > before.merit else RED}"
                if style != change.styleSheet():
                    change.setStyleSheet(style)
            for label in (name, value, change):
                label.setVisible(score is not None or figure not in scoring.scores)
                label.setToolTip(plain_tooltip(f"{score.meaning}\n{_CHANGE}" if score else ""))
        nothing = len(scoring.scores) == len(Figure) and not any(scoring.scores.values())
        self.note.setText("Scores come with the first result.")
        self.note.setVisible(nothing)
