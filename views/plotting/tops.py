"""Well tops on log tracks and on sections. A name that would cover another waits for a closer zoom."""

from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from .canvas import Plot, pen
from .names import NAMES_LEVEL, NO_NAMES, Named, Names
from .theme import GREY, OUTLINE, current_theme

_TICK_PIXELS = 7
_BEYOND_ANY_SCREEN = 20_000


class TrackTops(Named):
    """A line across a row of tracks for each top. Names start in the first track and may run on."""

    def __init__(self, tracks: Sequence[Plot]) -> None:
        super().__init__(tracks[0].box)
        self.tops: Sequence[tuple[str, float]] = ()
        self._tracks = tracks
        self.setParentItem(tracks[0])
        tracks[0].setZValue(1)

    def show_tops(self, tops: Sequence[tuple[str, float]]) -> None:
        """Each one's name and its y on the tracks."""
        self.tops = tops
        self.update()

    def boundingRect(self) -> QRectF:
        return QRectF(0, 0, _BEYOND_ANY_SCREEN, _BEYOND_ANY_SCREEN)

    def draw(self, painter: QPainter, names: Names) -> None:
        areas = [track.box.sceneBoundingRect() for track in self._tracks if track.isVisible()]
        room = areas[0].united(areas[:2][-1])
        levels = [(name, self._box.mapViewToScene(QPointF(0, y)).y()) for name, y in self.tops]
        levels = [(name, y) for name, y in levels if room.top() <= y <= room.bottom()]
        painter.setPen(pen(GREY))
        painter.drawLines([QLineF(area.left(), y, area.right(), y) for _, y in levels for area in areas])
        for name, y in levels:
            names.write(name, room.left() + 1, y, (1, 0), room)


class JoinedTops(Named):
    """A line across each well's lane for each top, joined to its namesake in the next lane."""

    def __init__(self, box: pg.ViewBox) -> None:
        super().__init__(box)
        self.lanes: Sequence[tuple[float, float, Sequence[tuple[str, float]]]] = ()

    def show_lanes(self, lanes: Sequence[tuple[float, float, Sequence[tuple[str, float]]]]) -> None:
        """Each one's left and right x, and the name and y of its tops."""
        self.lanes = lanes
        self.update()

    def draw(self, painter: QPainter, names: Names) -> None:
        room, ink, before = self._box.sceneBoundingRect(), current_theme().ink, dict[str, QPointF]()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for left, right, tops in self.lanes:
            lines = [
                (name, QLineF(*(self._box.mapViewToScene(QPointF(x, y)) for x in (left, right))))
                for name, y in tops
            ]
            painter.setPen(pen(ink, 1.5))
            painter.drawLines([line for _, line in lines])
            painter.setPen(pen(ink, dashed=True))
            painter.drawLines([QLineF(before[name], line.p1()) for name, line in lines if name in before])
            before = {name: line.p2() for name, line in lines}
            for name, line in lines:
                lane = room.intersected(QRectF(line.x1(), room.top(), line.dx(), room.height()))
                names.write(name, lane.left() + 1, line.y1(), (1.1, -0.1), lane)


class SectionTops(Named):
    """A tick to the right of the well for each top, and its name if it has one."""

    def __init__(self, box: pg.ViewBox) -> None:
        super().__init__(box, NAMES_LEVEL + 2)
        self.tops: Sequence[tuple[str, float, float]] = ()

    def show_tops(self, tops: Sequence[tuple[str, float, float]]) -> None:
        """Each one's name, x and y."""
        self.tops = tops
        self.update()

    def draw(self, painter: QPainter, names: Names) -> None:
        room = self._box.sceneBoundingRect()
        places = [(name, self._box.mapViewToScene(QPointF(x, y))) for name, x, y in self.tops]
        places = [(name, point) for name, point in places if room.contains(point)]
        tick = QRectF(0, -1, _TICK_PIXELS, 2)
        places = [(name, point) for name, point in places if names.is_free(tick.translated(point))]
        for line in (pen("w", 3), pen(OUTLINE)):
            painter.setPen(line)
            painter.drawLines([QLineF(point, point + QPointF(_TICK_PIXELS, 0)) for _, point in places])
        for name, point in () if self._box.property(NO_NAMES) else places:
            names.write(name, point.x() + _TICK_PIXELS + 2, point.y(), (0.5, 0, 1), room)
