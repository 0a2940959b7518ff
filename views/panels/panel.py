"""What every panel does: ask for stages while it is visible, and draw them when they change."""

import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer, Slot
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QLabel, QStackedLayout, QToolBar, QVBoxLayout, QWidget

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.graph.request import Outcome
from ...core.graph.stage import Stage
from ..plotting.canvas import Canvas
from ..plotting.theme import Theme
from .chooser import Chooser, LinkedChooser
from .labels import busy_mark, plain_label

_WORKING, _STOPPED = "Working…", "The work was stopped. It starts again with the next change."
_PATIENCE_MS = 200
"""Work that ends sooner than this gets no mark, which would only flicker."""
_LEISURELY_PERIOD = 0.3
"""Seconds between the pictures of a leisurely panel in a drag. Less holds up the section for each of them."""


class Panel(QWidget):
    """A subclass fills `toolbar` and `canvas`, and gives `required`, `optional` and `draw`.

    The last picture stays, with a mark, until all of those stages are settled for the newest request. Where
    a required stage has no result, its reason is shown in place of the picture. Panels of higher `urgency`
    are computed first, and those above 0 pace a drag. A `leisurely` one leaves out steps of a quick drag.
    `gestures` says what the mouse does, for the help.
    """

    title: ClassVar[str]
    urgency: ClassVar[int] = 0
    leisurely: ClassVar[bool] = False
    gestures: ClassVar[Mapping[str, str]] = {}

    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self.workbench = workbench
        self.active = False
        self.drawn = Results()
        self._drawn_outcomes: Sequence[Outcome] | None = None
        self._subject: tuple[object, ...] | None = None
        self.toolbar = QToolBar()
        self.canvas = Canvas()
        self._hint = plain_label(_WORKING, wrap=True)
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._hint.setMargin(16)
        self._pages = QStackedLayout()
        self._result_page: QWidget = self.canvas
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(0)
        self.column.addWidget(self.toolbar)
        self.column.addLayout(self._pages, 1)
        # Only now: a layout with no parent would show its first page as a window of its own.
        self._pages.addWidget(self._hint)
        self._pages.addWidget(self.canvas)
        self.footer = plain_label(wrap=True, small=True)
        self.footer.setContentsMargins(6, 2, 6, 2)
        self.footer.hide()
        self.column.addWidget(self.footer)
        self._drawn_for: object = None
        self._drawn_at = 0.0
        self._mark: QLabel | None = None
        self._waiting = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._waiting.timeout.connect(self._mark_as_behind)
        workbench.live.busy_changed.connect(self._watch_the_wait)
        workbench.live.updated.connect(self._show_newest)
        workbench.document.opened.connect(self._start_afresh)

    def required(self) -> Sequence[Stage[Any]]:
        return ()

    def optional(self) -> Sequence[Stage[Any]]:
        return ()

    def draw(self, results: Results) -> None:
        """Every required stage has a value. May call `show_hint` in place of drawing."""
        raise NotImplementedError

    def asked_for(self) -> object:
        """When this changes, the last picture is of something else, and does not stay during a wait."""
        return tuple(self.required())

    @property
    def picture_title(self) -> str:
        """What the picture is of, for an export."""
        chosen = [each.currentText() for each in self.toolbar.findChildren(LinkedChooser) if each.isVisible()]
        return ", ".join(filter(None, (self.title, *chosen)))

    @property
    def mark(self) -> str:
        """What is written over a picture that is out of date."""
        return self._mark.text() if self._mark and not self._mark.isHidden() else ""

    def forget(self) -> None:
        """Drop zoom, colour limits and whatever else belonged to the project before."""

    def show_in_place_of_canvas(self, widget: QWidget) -> None:
        self._result_page = widget
        self._pages.addWidget(widget)

    @property
    def hint(self) -> str:
        """The text shown in place of a picture, or "" if there is a picture."""
        return self._hint.text() if self._pages.currentWidget() is self._hint else ""

    def show_hint(self, text: str) -> None:
        self._hint.setText(text)
        self._pages.setCurrentWidget(self._hint)
        self.note()

    def note(self, *sentences: str) -> None:
        """Plain text under the picture. It goes when a hint takes the picture's place."""
        self.footer.setText(" ".join(filter(None, sentences)))
        self.footer.setVisible(any(sentences))

    def is_new(self, *subject: object) -> bool:
        """Whether this differs from the last call. Limits fitted only then hold still under a slider."""
        before, self._subject = self._subject, subject
        return subject != before

    def add_command(
        self, text: str, keys: Sequence[str] = (), slot: Callable[[], object] | None = None, tooltip: str = ""
    ) -> QAction:
        """An action whose keys work while the panel has the focus."""
        action = QAction(text, self)
        action.setObjectName(text)
        action.setShortcuts([QKeySequence(key) for key in keys if key])
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        if tooltip:
            action.setToolTip(f"{tooltip} ({keys[0]})" if any(keys) else tooltip)
        if slot:
            action.triggered.connect(slot)
        self.addAction(action)
        return action

    def event(self, event: QEvent) -> bool:
        """A menu that the mouse has opened leaves the focus here, but the keys are the menu's."""
        if event.type() is QEvent.Type.ShortcutOverride and QApplication.activePopupWidget():
            event.accept()
            return True
        return super().event(event)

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

    def refit(self) -> None:
        """Redraw, with the limits that hold still fitted anew."""
        self._subject = None
        self.redraw()

    @Slot()
    def _start_afresh(self) -> None:
        self._drawn_outcomes, self.drawn, self._subject = None, Results(), None
        self.show_hint(_WORKING)
        for chooser in self.findChildren(Chooser):
            chooser.forget()
        self.forget()

    @Slot()
    def _show_newest(self) -> None:
        stages = (*self.required(), *self.optional()) if self.active else ()
        self.workbench.live.watch(self, stages, self.urgency)
        results = self.workbench.live.results
        if not self.active or not results.settled(*stages):
            self._watch_the_wait()
            return
        self._waiting.stop()
        if self._mark:
            self._mark.hide()
        outcomes = [results.outcomes[stage] for stage in stages]
        if outcomes == self._drawn_outcomes or (self._sits_out_this_step and not results.complete):
            return
        self._drawn_outcomes, self.drawn, self._drawn_at = outcomes, results, time.monotonic()
        error = next(filter(None, map(results.error, self.required())), None)
        if error is not None:
            self.show_hint(str(error))
        else:
            self._pages.setCurrentWidget(self._result_page)
            self.draw(results)
        self._drawn_for = self.asked_for()

    @property
    def _sits_out_this_step(self) -> bool:
        recent = time.monotonic() - self._drawn_at < _LEISURELY_PERIOD
        return self.leisurely and recent and self.workbench.document.mid_gesture

    @Slot()
    def _watch_the_wait(self) -> None:
        if self.active and not self._waiting.isActive():
            self._waiting.start()

    @Slot()
    def _mark_as_behind(self) -> None:
        live = self.workbench.live
        if not self.active or live.results.settled(*self.required(), *self.optional()):
            return
        if self.hint or self.asked_for() != self._drawn_for:
            if self.asked_for() != self._drawn_for or self.hint in (_WORKING, _STOPPED):
                self._drawn_outcomes = None
                self.show_hint(_WORKING if live.busy else _STOPPED)
            return
        self._mark = self._mark or busy_mark(self)
        self._mark.setText("Updating…" if live.busy else "Out of date")
        self._mark.adjustSize()
        self._mark.move(self._result_page.geometry().bottomLeft() + QPoint(2, -self._mark.height()))
        self._mark.raise_()
        self._mark.show()
