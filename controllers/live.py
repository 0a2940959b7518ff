"""Keeps the results that the visible panels need in step with the project."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal, Slot

from ..core.graph.cache import Cache
from ..core.graph.request import Request, Scope
from ..core.graph.stage import Stage
from ..core.methods.survey.settings import LineSettings
from ..core.methods.survey.sources import PP_SEISMIC, WELL_FILES
from .cursor import Cursor
from .document import Document
from .results import Results
from .runner import Group, Job, Listener, Runner

_FOCUS_WHEN_UNDER = 0.5
_FOCUS_STEP = 32


class Live(QObject):
    """`updated` fires when `results` holds more of the newest request. Older requests never reach it."""

    updated = Signal()
    busy_changed = Signal(bool)
    progressed = Signal(str, float)
    crashed = Signal(Exception)

    _delivered = Signal(Results)
    _reported = Signal(str, float)
    _failed = Signal(int, Exception)

    def __init__(
        self, document: Document, cursor: Cursor, cache: Cache, synchronous: bool, parent: QObject
    ) -> None:
        super().__init__(parent)
        self.cache = cache
        self.results = Results()
        self.number = 0
        self.busy = False
        self._document, self._cursor, self._synchronous = document, cursor, synchronous
        self._watched: dict[object, tuple[int, tuple[Stage[Any], ...]]] = {}
        self._line, self._line_length = LineSettings(), 0
        self._well_positions: tuple[int, ...] = ()
        self._well_count = 0
        self._submitting = self._again = self._closed = self._fresh = False
        # Changes made in one turn of the event loop become one request.
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._submit)
        kind = Qt.ConnectionType.DirectConnection if synchronous else Qt.ConnectionType.QueuedConnection
        self._delivered.connect(self._receive, kind)
        self._reported.connect(self._receive_progress, kind)
        self._failed.connect(self._receive_crash, kind)
        listener = Listener(self._delivered.emit, self._reported.emit, self._failed.emit)
        self._runner = Runner(listener, self.cache, synchronous)
        document.opened.connect(self._start_at_a_well)
        document.changed.connect(self.refresh)
        cursor.position_changed.connect(self.refresh)

    def watch(self, owner: object, stages: Sequence[Stage[Any]], urgency: int = 0) -> None:
        """Keep these stages, and only these, up to date for `owner`. Higher urgency goes first."""
        if tuple(stages) == self._watched.get(owner, (0, ()))[1]:
            return
        self._watched.pop(owner, None)
        if stages:
            self._watched[owner] = (urgency, tuple(stages))
            self.refresh()

    def set_dragging(self, dragging: bool) -> None:
        self._runner.set_dragging(dragging)

    def awaits_first_picture(self) -> bool:
        """Whether the urgent panels have had nothing yet of the newest request."""
        urgent = [stage for urgency, stages in self._watched.values() if urgency > 0 for stage in stages]
        return self.busy and not (self.results.number == self.number and self.results.settled(*urgent))

    @Slot()
    def refresh(self) -> None:
        if self._closed:
            return
        self._runner.expect(self._document.project)
        self.number += 1
        self.results = Results(self.number)
        self._set_busy(True)
        if not self._synchronous:
            self._soon.start()
        elif self._submitting:
            self._again = True
        else:
            self._submit_until_settled()

    @Slot()
    def cancel(self) -> None:
        """Stop; the next change starts again from what is cached."""
        self._soon.stop()
        self._runner.cancel()
        self.number += 1
        self._set_busy(False)

    def close(self) -> None:
        self._closed = True
        self.cancel()
        self._runner.close()

    @Slot()
    def _start_at_a_well(self) -> None:
        self._fresh = True

    def _submit_until_settled(self) -> None:
        self._submitting = self._again = True
        try:
            while self._again:
                self._again = False
                self._submit()
        finally:
            self._submitting = False

    @Slot()
    def _submit(self) -> None:
        watched = sorted(self._watched.values(), key=lambda entry: -entry[0])
        groups = tuple(Group(stages, urgency > 0) for urgency, stages in watched)
        request = Request(self._document.project, cursor=self._cursor.position)
        self._runner.submit(Job(self.number, request, groups, Scope(self._focus(), quick=True)))

    def _focus(self) -> tuple[int, ...] | None:
        """The traces on screen and at the wells, if they are a small part of the line."""
        if self._cursor.visible_positions is None or self._line != self._document.project.get(LineSettings):
            return None
        first, last = self._cursor.visible_positions
        # Rounding outwards keeps the cached previews useful while the view moves a little.
        first, stop = max(first // _FOCUS_STEP, 0) * _FOCUS_STEP, (last // _FOCUS_STEP + 1) * _FOCUS_STEP
        visible = range(first, min(stop, self._line_length))
        if not 0 < len(visible) < _FOCUS_WHEN_UNDER * self._line_length:
            return None
        return tuple(sorted({*visible, *self._well_positions}))

    @Slot(Results)
    def _receive(self, results: Results) -> None:
        if results.number != self.number:
            return
        self.results = results
        if results.settled(PP_SEISMIC, WELL_FILES):
            line, wells = results.value(PP_SEISMIC), results.value(WELL_FILES) or ()
            self._line = self._document.project.get(LineSettings)
            self._line_length = 0 if line is None else len(line.geometry)
            self._well_positions = tuple(each for well in wells for each in well.crossed_positions)
            added, self._well_count = wells[self._well_count :], len(wells)
            if self._fresh and line is not None:
                self._fresh = False
                self._cursor.select_position(next(iter(self._well_positions), self._line_length // 2))
            elif added and added[-1].position is not None:
                self._cursor.select_position(added[-1].position)
        if results.number == self.number:
            self.updated.emit()
        if results.complete and results.number == self.number:
            self._set_busy(False)

    @Slot(str, float)
    def _receive_progress(self, title: str, fraction: float) -> None:
        if self.busy:
            self.progressed.emit(title, fraction)

    @Slot(int, Exception)
    def _receive_crash(self, number: int, error: Exception) -> None:
        if number == self.number:
            self._set_busy(False)
            self.crashed.emit(error)

    def _set_busy(self, busy: bool) -> None:
        if busy != self.busy:
            self.busy = busy
            self.busy_changed.emit(busy)
