"""Keeps the cursor's PP and PS times, and the two ranges on show, in step through the warp."""

import pyqtgraph as pg
from PySide6.QtCore import QObject, Slot

from ...controllers.cursor import Cursor
from ...core.data import Domain
from ...core.methods.registration.warp import Registration
from ..plotting.canvas import display_unit, pen
from ..plotting.theme import GREY
from ..section.view import SectionView

_OTHER = {Domain.PP_TIME: Domain.PS_TIME, Domain.PS_TIME: Domain.PP_TIME}


class WarpLink(QObject):
    """The time that was selected last stays, and its partner follows the warp and the selected trace.

    `pointer_lines` show, on each view, the partner of a pointer that is in the other domain.
    """

    def __init__(self, cursor: Cursor, views: list[SectionView], parent: QObject) -> None:
        super().__init__(parent)
        self._cursor, self._views = cursor, views
        self._registration: Registration | None = None
        self._leader, self._following = Domain.PP_TIME, False
        self._ps_time: float | None = None
        self.pointer_lines = [pg.InfiniteLine(angle=0, pen=pen(GREY)) for _ in views]
        for view, line in zip(views, self.pointer_lines, strict=True):
            line.setZValue(50)
            line.hide()
            view.plot.box.addItem(line, ignoreBounds=True)
            view.plot.box.sigXRangeChanged.connect(self._share_positions)
        cursor.time_changed.connect(self._take_lead)
        cursor.position_changed.connect(self._follow_time)
        cursor.pointer_changed.connect(self._follow_pointer)
        cursor.range_changed.connect(self._follow_range)

    def use(self, registration: Registration | None) -> None:
        """None unlinks. The ranges are matched only when the link is made, so that they hold still."""
        fresh, self._registration = self._registration is None, registration
        if fresh:
            self._leader = Domain.PP_TIME
            self._follow_range(Domain.PP_TIME)
        self._follow_time()

    def _partner(self, position: int, time: float, domain: Domain) -> float:
        assert self._registration is not None
        position = min(position, len(self._registration.ps_time.geometry) - 1)
        convert = self._registration.ps_time_at if domain is Domain.PP_TIME else self._registration.pp_time_at
        return convert(position, time)

    @Slot()
    def _take_lead(self) -> None:
        before, self._ps_time = self._ps_time, self._cursor.time(Domain.PS_TIME)
        if not self._following:
            self._leader = Domain.PP_TIME if self._ps_time in (before, None) else Domain.PS_TIME
            self._follow_time()

    @Slot()
    def _follow_time(self) -> None:
        time = self._cursor.time(self._leader)
        if self._registration is not None and time is not None:
            self._following = True
            self._cursor.select_time(
                self._partner(self._cursor.position, time, self._leader), _OTHER[self._leader]
            )
            self._following = False

    @Slot()
    def _follow_pointer(self) -> None:
        pointer = self._cursor.pointer
        position = self._cursor.position if pointer.position is None else pointer.position
        for view, line in zip(self._views, self.pointer_lines, strict=True):
            wanted = self._registration is not None and view.link.domain is _OTHER.get(pointer.domain)
            line.setVisible(wanted and pointer.time is not None)
            if wanted and pointer.time is not None:
                line.setValue(
                    self._partner(position, pointer.time, pointer.domain) / display_unit(pointer.domain)
                )

    @Slot(Domain)
    def _follow_range(self, domain: Domain) -> None:
        shown = self._cursor.time_range(domain)
        if self._following or self._registration is None or domain not in _OTHER or shown is None:
            return
        self._following = True
        middle = max(round(sum(self._views[0].plot.box.viewRange()[0]) / 2), 0)
        first, last = (self._partner(middle, time, domain) for time in shown)
        self._cursor.show_range(first, last, _OTHER[domain])
        self._following = False

    @Slot(object, object)
    def _share_positions(self, source: pg.ViewBox, limits: tuple[float, float]) -> None:
        for box in (view.plot.box for view in self._views):
            if box is not source and tuple(box.viewRange()[0]) != tuple(limits):
                box.setXRange(*limits, padding=0)
