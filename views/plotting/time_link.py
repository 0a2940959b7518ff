"""Ties a plot's vertical axis to the shared time range, pointer and selected time."""

from collections.abc import Callable

import pyqtgraph as pg
from pyqtgraph.GraphicsScene.mouseEvents import MouseClickEvent
from PySide6.QtCore import QObject, QPointF, Qt, Slot

from ...controllers.cursor import Cursor, Pointer
from ...core.data import Domain
from .canvas import Plot, display_unit, domain_caption, pen
from .theme import GREY, PURPLE


class TimeLink(QObject):
    """Add the plots to their canvas first. They share one vertical range, captioned on the first.

    `describe` completes the pointer for a point of one of the plots. A click selects the time, and the
    position if the pointer has one.
    """

    def __init__(
        self,
        cursor: Cursor,
        plots: list[Plot],
        parent: QObject,
        describe: Callable[[Plot, float, Pointer], Pointer] | None = None,
    ) -> None:
        super().__init__(parent)
        self.domain = Domain.PP_TIME
        self.selects_on_click = True
        self._cursor, self._plots, self._describe = cursor, plots, describe
        self._following, self._pointed = False, Pointer()
        self._pointer_lines = [self._line(plot, GREY, dashed=False) for plot in plots]
        self._time_lines = [self._line(plot, PURPLE, dashed=True) for plot in plots]
        for plot in plots:
            plot.box.sigYRangeChanged.connect(self._share_range)
        scene = plots[0].scene()
        assert isinstance(scene, pg.GraphicsScene)
        scene.sigMouseMoved.connect(self._hover)
        scene.sigMouseClicked.connect(self._click)
        cursor.range_changed.connect(self._follow_range)
        cursor.ranges_replaced.connect(self._follow_own_range)
        cursor.pointer_changed.connect(self._place_lines)
        cursor.time_changed.connect(self._place_lines)

    def show_domain(self, domain: Domain, first: float, last: float) -> None:
        """Take the domain's shared range; `first` to `last` becomes that range if there is none yet."""
        self.domain = domain
        self._plots[0].caption("left", domain_caption(domain))
        self._cursor.bring_into_range(first, last, domain)
        self._follow_range(domain)
        self._place_lines()

    def _line(self, plot: Plot, colour: str, dashed: bool) -> pg.InfiniteLine:
        line = pg.InfiniteLine(angle=0, pen=pen(colour, dashed=dashed))
        line.setZValue(50)
        line.hide()
        # On the view box, not the plot, so that clearing the plot leaves it.
        plot.box.addItem(line, ignoreBounds=True)
        return line

    @Slot(object, object)
    def _share_range(self, _: pg.ViewBox, limits: tuple[float, float]) -> None:
        if not self._following:
            unit = display_unit(self.domain)
            self._cursor.show_range(limits[0] * unit, limits[1] * unit, self.domain)

    @Slot()
    def _follow_own_range(self) -> None:
        self._follow_range(self.domain)

    @Slot(Domain)
    def _follow_range(self, domain: Domain) -> None:
        shared = self._cursor.time_range(domain)
        if domain is self.domain and shared is not None:
            self._following = True
            for plot in self._plots:
                plot.box.setYRange(*(limit / display_unit(domain) for limit in shared), padding=0)
            self._following = False

    @Slot()
    def _place_lines(self) -> None:
        pointer = self._cursor.pointer
        hovered = pointer.time if pointer.domain is self.domain else None
        for lines, time in (
            (self._pointer_lines, hovered),
            (self._time_lines, self._cursor.time(self.domain)),
        ):
            for line in lines:
                line.setVisible(time is not None)
                if time is not None:
                    line.setValue(time / display_unit(self.domain))

    def _pointer_at(self, scene_point: QPointF) -> Pointer | None:
        for plot in self._plots:
            if (point := plot.point_under(scene_point)) is not None:
                pointer = Pointer(point.y() * display_unit(self.domain), self.domain)
                return self._describe(plot, point.x(), pointer) if self._describe else pointer
        return None

    @Slot(object)
    def _hover(self, scene_point: QPointF) -> None:
        pointer = self._pointer_at(scene_point)
        # Another link on the same canvas may have the pointer by now.
        if pointer is not None or self._cursor.pointer == self._pointed:
            self._pointed = pointer or Pointer()
            self._cursor.point_at(self._pointed)

    @Slot(object)
    def _click(self, event: MouseClickEvent) -> None:
        pointer = self._pointer_at(event.scenePos())
        wanted = self.selects_on_click and event.button() == Qt.MouseButton.LeftButton
        if wanted and pointer is not None and pointer.time is not None:
            self._cursor.select_time(pointer.time, pointer.domain)
            if pointer.position is not None:
                self._cursor.select_position(pointer.position)
