"""The crossplot's link to the shared cursor."""

import numpy as np
from PySide6.QtCore import QObject, QPointF, Slot

from ...controllers.cursor import Cursor, Pointer
from ...core.data import Domain
from ...core.methods.lithology.crossplot import Crossplot, Points
from ..plotting.canvas import pen
from ..plotting.mouse import PlotMouse
from ..plotting.symbols import Symbols
from ..plotting.theme import PURPLE, RED
from .scatter import Scatter

_REACH_PIXELS = 10


class CursorMarks(QObject):
    """Rings mark the selected sample and the one under the pointer. A click on a point selects its sample."""

    def __init__(self, scatter: Scatter, cursor: Cursor, parent: QObject) -> None:
        super().__init__(parent)
        self.crossplot: Crossplot | None = None
        self.selected = Symbols(size=13, pen=pen(PURPLE, 2.5), brush=None)
        self.pointed = Symbols(size=13, pen=pen(RED, 2), brush=None)
        self._scatter, self._cursor = scatter, cursor
        for ring in (self.selected, self.pointed):
            ring.setZValue(70)
            scatter.plot.box.addItem(ring, ignoreBounds=True)
        PlotMouse(scatter.plot).moved.connect(self._hover)
        for signal in (cursor.position_changed, cursor.time_changed, cursor.pointer_changed):
            signal.connect(self.place)

    @Slot()
    def place(self) -> None:
        cursor, pointer = self._cursor, self._cursor.pointer
        domain = Domain.DEPTH if self.crossplot and self.crossplot.sources.line is None else Domain.PP_TIME
        for ring, point in (
            (self.selected, self._point_at(cursor.position, cursor.time(domain), domain)),
            (self.pointed, self._point_at(pointer.position, pointer.time, pointer.domain)),
        ):
            ring.setVisible(point is not None)
            if point is not None:
                ring.setData([point[0] / self._scatter.units[0]], [point[1] / self._scatter.units[1]])

    @Slot(QPointF)
    def select(self, point: QPointF) -> None:
        crossplot = self.crossplot
        if crossplot is None:
            return
        samples, line = crossplot.sources.samples, crossplot.sources.line
        if len(self._scatter.logs.x_values) and (row := self._nearest(crossplot.logs, point)) is not None:
            well = samples.wells[samples.well[row]]
            self._cursor.choose("well", well.name)
            if line is None:
                self._cursor.select_time(float(samples.measured_depth[row]), Domain.DEPTH)
            elif well.position is not None:
                self._cursor.select_time(float(samples.time[row]), Domain.PP_TIME)
                self._cursor.select_position(well.position)
        elif crossplot.sections and line and (place := self._nearest(crossplot.inverted, point)) is not None:
            section = crossplot.sections[0]
            row, sample = divmod(place, section.axis.count)
            self._cursor.select_time(float(section.axis.values[sample]), Domain.PP_TIME)
            self._cursor.select_position(int(line.indices_of(section.geometry)[row]))

    def _nearest(self, points: Points | None, point: QPointF) -> int | None:
        wide, high = self._scatter.plot.box.viewPixelSize()
        if not (points and wide and high):
            return None
        x, y = self._scatter.coordinates(points)
        distances = np.square((x - point.x()) / wide) + np.square((y - point.y()) / high)
        nearest = int(distances.argmin())
        return int(points.index[nearest]) if distances[nearest] <= _REACH_PIXELS**2 else None

    def _point_at(
        self, position: int | None, level: float | None, domain: Domain
    ) -> tuple[float, float] | None:
        crossplot = self.crossplot
        if crossplot is None or level is None or domain is Domain.PS_TIME:
            return None
        line = crossplot.sources.line
        if domain is Domain.DEPTH or not crossplot.inverted or crossplot.sections is None:
            return self._log_point_at(crossplot, position, level, domain)
        x, y = crossplot.sections
        if (
            line is None
            or position is None
            or position >= len(line)
            or not x.axis.start <= level <= x.axis.end
        ):
            return None
        row, sample = x.geometry.index_of(line.numbers[position]), x.axis.nearest(level)
        return None if row is None else (float(x.values[row, sample]), float(y.values[row, sample]))

    def _log_point_at(
        self, crossplot: Crossplot, position: int | None, level: float, domain: Domain
    ) -> tuple[float, float] | None:
        samples, logs = crossplot.sources.samples, crossplot.logs
        names = [well.name for well in samples.wells]
        if domain is Domain.DEPTH:
            chosen = self._cursor.choices.get("well")
            wells = [names.index(chosen) if chosen in names else 0]
        else:
            wells = [index for index, well in enumerate(samples.wells) if well.position == position]
        own = np.flatnonzero(np.isin(samples.well[logs.index], wells))
        levels = (samples.measured_depth if domain is Domain.DEPTH else samples.time)[logs.index[own]]
        if not own.size or not levels.min() <= level <= levels.max():
            return None
        nearest = own[np.abs(levels - level).argmin()]
        return float(logs.x[nearest]), float(logs.y[nearest])

    @Slot(QPointF)
    def _hover(self, point: QPointF) -> None:
        if (crossplot := self.crossplot) is not None:
            text = (
                f"{crossplot.x.quantity.name}: {point.x():.5g}, {crossplot.y.quantity.name}: {point.y():.5g}"
            )
            self._cursor.point_at(Pointer(value=text))
