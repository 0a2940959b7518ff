"""What every panel does: ask for stages while it is visible, and draw them when they change."""

from collections.abc import Sequence
from typing import Any, ClassVar

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QLabel, QStackedLayout, QToolBar, QVBoxLayout, QWidget

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.workflow.evaluation import Outcome
from ...core.workflow.graph import Stage
from ..plotting.canvas import Canvas, small_font
from ..plotting.theme import Theme


def plain_label(text: str = "", wrap: bool = False, small: bool = False) -> QLabel:
    """A label that never reads its text as markup."""
    label = QLabel(text, wordWrap=wrap)
    if small:
        label.setFont(small_font())
    label.setTextFormat(Qt.TextFormat.PlainText)
    return label


class Panel(QWidget):
    """A subclass fills `toolbar` and `canvas`, and gives `required`, `optional` and `draw`.

    The last picture stays until all of those stages are settled for the newest request. Where a required
    stage has no result, its reason is shown in place of the picture. Panels of higher `urgency` are
    computed first, and those above 0 pace a drag.
    """

    title: ClassVar[str]
    urgency: ClassVar[int] = 0

    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self.workbench = workbench
        self.active = False
        self.drawn = Results()
        self._drawn_outcomes: Sequence[Outcome] | None = None
        self.toolbar = QToolBar()
        self.canvas = Canvas()
        self._hint = plain_label("Working…", wrap=True)
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._hint.setMargin(16)
        self._pages = QStackedLayout()
        self._pages.addWidget(self._hint)
        self._pages.addWidget(self.canvas)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(0)
        self.column.addWidget(self.toolbar)
        self.column.addLayout(self._pages, 1)
        workbench.live.updated.connect(self._show_newest)
        workbench.document.opened.connect(self._start_afresh)

    def required(self) -> Sequence[Stage[Any]]:
        return ()

    def optional(self) -> Sequence[Stage[Any]]:
        return ()

    def draw(self, results: Results) -> None:
        """Every required stage has a value. May call `show_hint` in place of drawing."""
        raise NotImplementedError

    def forget(self) -> None:
        """Drop zoom, colour limits and whatever else belonged to the project before."""

    @property
    def hint(self) -> str:
        """The text shown in place of a picture, or "" if there is a picture."""
        return self._hint.text() if self._pages.currentWidget() is self._hint else ""

    def show_hint(self, text: str) -> None:
        self._hint.setText(text)
        self._pages.setCurrentWidget(self._hint)

    def set_active(self, active: bool) -> None:
        if active != self.active:
            self.active = active
            self.redraw()

    def apply_theme(self, theme: Theme) -> None:
        self.canvas.apply_theme(theme)
        self.redraw()

    @Slot()
    def redraw(self) -> None:
        """Call after a change to how, or what, the panel shows."""
        self._drawn_outcomes = None
        self._show_newest()

    @Slot()
    def _start_afresh(self) -> None:
        self._drawn_outcomes, self.drawn = None, Results()
        self.show_hint("Working…")
        self.forget()

    @Slot()
    def _show_newest(self) -> None:
        stages = (*self.required(), *self.optional()) if self.active else ()
        self.workbench.live.watch(self, stages, self.urgency)
        results = self.workbench.live.results
        if not self.active or not results.settled(*stages):
            return
        outcomes = [results.outcomes[stage] for stage in stages]
        if outcomes == self._drawn_outcomes:
            return
        self._drawn_outcomes, self.drawn = outcomes, results
        error = next(filter(None, map(results.error, self.required())), None)
        if error is not None:
            self.show_hint(str(error))
        else:
            self._pages.setCurrentWidget(self.canvas)
            self.draw(results)
