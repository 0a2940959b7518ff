"""Well tops on log tracks and on sections. A name that would cover another waits for a closer zoom."""

from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Slot
from PySide6.QtGui import QPainter, QPainterPath

from .canvas import Plot, pen, small_font
from .painting import guarded, paint_in_pixels
from .theme import GREY, OUTLINE, current_theme

_TICK_PIXELS = 7
_BEYOND_ANY_SCREEN = 20_000


class _Names:
    """Writes names on patches of background. `written` holds the place of each."""

    def __init__(self, painter: QPainter) -> None:
        self.written: dict[tuple[str, float, float], QRectF] = {}
        self._painter = painter
        painter.setFont(small_font())

    def write(self, name: str, left: float, y: float, rises: Sequence[float], room: QRectF) -> None:
        """At the first free place of those that lie `rises` times the text's height above `y`."""
        metrics, theme = self._painter.fontMetrics(), current_theme()
        text = metrics.elidedText(name, Qt.TextElideMode.ElideRight, int(room.right() - left) - 2)
        for rise in rises:
            place = QRectF(
                left, y - rise * metrics.height(), metrics.horizontalAdvance(text) + 2, metrics.height()
            )
            if text and room.contains(place) and not any(map(place.intersects, self.written.values())):
                self.written[text, left, y] = place
                self._painter.fillRect(place, pg.mkColor(f"{theme.paper}c8"))
                self._painter.setPen(theme.ink)
                self._painter.drawText(place, Qt.AlignmentFlag.AlignCenter, text)
                return


class _Tops(pg.GraphicsObject):
    """`names` are those that were last painted, each with its place on the canvas."""

    def __init__(self, box: pg.ViewBox) -> None:
        super().__init__()
        self.names: list[tuple[str, QRectF]] = []
        self._box = box
        box.sigTransformChanged.connect(self._refresh)

    def shape(self) -> QPainterPath:
        return QPainterPath()  # The mouse passes through.

    @guarded
    def paint(self, painter: QPainter, option: Any, widget: Any = None) -> None:
        paint_in_pixels(self, painter)
        names = _Names(painter)
        self.draw(painter, names)
        self.names = [(key[0], place) for key, place in names.written.items()]

    def draw(self, painter: QPainter, names: _Names) -> None:
        raise NotImplementedError

    @Slot()
    def _refresh(self) -> None:
        self.prepareGeometryChange()
        self.update()


class TrackTops(_Tops):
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

    def draw(self, painter: QPainter, names: _Names) -> None:
        areas = [track.box.sceneBoundingRect() for track in self._tracks if track.isVisible()]
        room = areas[0].united(areas[:2][-1])
        levels = [(name, self._box.mapViewToScene(QPointF(0, y)).y()) for name, y in self.tops]
        levels = [(name, y) for name, y in levels if room.top() <= y <= room.bottom()]
        painter.setPen(pen(GREY))
        painter.drawLines([QLineF(area.left(), y, area.right(), y) for _, y in levels for area in areas])
        for name, y in levels:
            names.write(name, room.left() + 1, y, (1, 0), room)


class JoinedTops(_Tops):
    """A line across each well's lane for each top, joined to its namesake in the next lane."""

    def __init__(self, box: pg.ViewBox) -> None:
        super().__init__(box)
        self.lanes: Sequence[tuple[float, float, Sequence[tuple[str, float]]]] = ()

    def show_lanes(self, lanes: Sequence[tuple[float, float, Sequence[tuple[str, float]]]]) -> None:
        """Each one's left and right x, and the name and y of its tops."""
        self.lanes = lanes
        self.update()

    def boundingRect(self) -> QRectF:
        return self._box.viewRect()

    def draw(self, painter: QPainter, names: _Names) -> None:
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


class SectionTops(_Tops):
    """A tick to the right of the well for each top, and its name if it has one."""

    def __init__(self, box: pg.ViewBox) -> None:
        super().__init__(box)
        self.tops: Sequence[tuple[str, float, float]] = ()

    def show_tops(self, tops: Sequence[tuple[str, float, float]]) -> None:
        """Each one's name, x and y."""
        self.tops = tops
        self.update()

    def boundingRect(self) -> QRectF:
        return self._box.viewRect()

    def draw(self, painter: QPainter, names: _Names) -> None:
        room = self._box.sceneBoundingRect()
        places = [(name, self._box.mapViewToScene(QPointF(x, y))) for name, x, y in self.tops]
        places = [(name, point) for name, point in places if room.contains(point)]
        for line in (pen("w", 3), pen(OUTLINE)):
            painter.setPen(line)
            painter.drawLines([QLineF(point, point + QPointF(_TICK_PIXELS, 0)) for _, point in places])
        for name, point in places:
            names.write(name, point.x() + _TICK_PIXELS + 2, point.y(), (0.5, 0, 1), room)
