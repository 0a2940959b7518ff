"""Names on a plot that never cover each other. One that finds no room waits for a closer zoom."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Slot
from PySide6.QtGui import QPainter, QPainterPath

from ...core.data import Floats
from .canvas import small_font
from .painting import guarded, paint_in_pixels
from .theme import OUTLINE, current_theme

NO_NAMES = "no_names"
"""A property of a view box. While it is set, the names of curves and tops are left off the picture."""
NAMES_LEVEL = 60
"""Over the cursor. Names of a lower level are written first, and so have the first choice of places."""
_CLEARANCE = 5
"""Pixels between a name and any named curve, which keep the curve's reflection in sight."""
_TRIED_ALONG = (0.0, 0.3, 0.6, 0.85)
_LEAST_POINTS = 200


class Names:
    """Writes names on patches of background. `written` holds the place of each."""

    def __init__(self, painter: QPainter, taken: Sequence[QRectF]) -> None:
        self.written: list[tuple[str, QRectF]] = []
        self._painter, self._taken = painter, list(taken)
        painter.setFont(small_font())

    def box_of(self, text: str) -> QRectF:
        metrics = self._painter.fontMetrics()
        return QRectF(0, 0, metrics.horizontalAdvance(text) + 2, metrics.height())

    def is_free(self, place: QRectF) -> bool:
        return not any(map(place.intersects, self._taken))

    def write(self, name: str, left: float, y: float, rises: Sequence[float], room: QRectF) -> None:
        """At the first free place of those that lie `rises` times the text's height above `y`."""
        metrics = self._painter.fontMetrics()
        text = metrics.elidedText(name, Qt.TextElideMode.ElideRight, int(room.right() - left) - 2)
        box = self.box_of(text)
        self.write_at(text, (box.translated(left, y - rise * box.height()) for rise in rises), room)

    def write_at(self, text: str, places: Iterable[QRectF], room: QRectF, dark: bool = False) -> None:
        """At the first of the places that is free."""
        free = (each for each in places if room.contains(each) and self.is_free(each))
        if text and (place := next(free, None)) is not None:
            theme = current_theme()
            self.written.append((text, place))
            self._taken.append(place)
            self._painter.fillRect(place, pg.mkColor(OUTLINE if dark else f"{theme.paper}c8"))
            self._painter.setPen("white" if dark else theme.ink)
            self._painter.drawText(place, Qt.AlignmentFlag.AlignCenter, text)


class Named(pg.GraphicsObject):
    """`names` are those that were last painted, each with its place on the canvas."""

    def __init__(self, box: pg.ViewBox, level: float = 0) -> None:
        super().__init__()
        self.names: list[tuple[str, QRectF]] = []
        self._box = box
        self.setZValue(level)
        box.sigTransformChanged.connect(self._refresh)

    def boundingRect(self) -> QRectF:
        return self._box.viewRect()

    def shape(self) -> QPainterPath:
        return QPainterPath()  # The mouse passes through.

    def peers(self) -> list["Named"]:
        """Those on the same plot, in the order in which they are painted."""
        return [each for each in self._box.childGroup.childItems() if isinstance(each, Named)]

    @guarded
    def paint(self, painter: QPainter, option: Any, widget: Any = None) -> None:
        paint_in_pixels(self, painter)
        peers = self.peers()
        earlier = peers[: peers.index(self)] if self in peers else ()
        names = Names(painter, [place for each in earlier for _, place in each.names])
        self.draw(painter, names)
        self.names = names.written

    def draw(self, painter: QPainter, names: Names) -> None:
        raise NotImplementedError

    @Slot()
    def _refresh(self) -> None:
        self.prepareGeometryChange()
        self.update()


class WellNames(Named):
    """Each stands where its well crosses the top of the view. A well is its name, and its path's x and y."""

    def __init__(self, box: pg.ViewBox, wells: Sequence[tuple[str, Floats, Floats]]) -> None:
        super().__init__(box, NAMES_LEVEL)
        self._wells = wells

    def draw(self, painter: QPainter, names: Names) -> None:
        room, top = self._box.sceneBoundingRect(), self._box.viewRange()[1][0]
        for name, x, y in self._wells:
            middle = self._box.mapViewToScene(QPointF(float(np.interp(top, y, x)), top)).x()
            if room.left() <= middle <= room.right():
                box = names.box_of(name).adjusted(0, 0, 4, 0)
                left = min(max(middle - box.width() / 2, room.left() + 1), room.right() - box.width() - 1)
                rows = (box.translated(left, room.top() + 1 + row * (box.height() + 1)) for row in range(4))
                names.write_at(name, rows, room, dark=True)


class CurveNames(Named):
    """Each stands beside the part of its curve that is on screen, and clear of every named curve."""

    def __init__(self, box: pg.ViewBox, curves: Sequence[tuple[str, Floats, Floats]]) -> None:
        super().__init__(box, NAMES_LEVEL + 1)
        self.curves = [(name, _filled_in(x, y)) for name, x, y in curves if len(x)]

    def draw(self, painter: QPainter, names: Names) -> None:
        if self._box.property(NO_NAMES) or not self.curves:
            return
        room = self._box.sceneBoundingRect()
        every = [points for each in self.peers() if isinstance(each, CurveNames) for _, points in each.curves]
        obstacles = self._on_screen(np.hstack(every), room)
        for name, points in self.curves:
            places = _beside(self._on_screen(points, room), names.box_of(name))
            clear = (each for each in places if not _inside(obstacles, each, _CLEARANCE).any())
            names.write_at(name, clear, room)

    def _on_screen(self, points: Floats, room: QRectF) -> Floats:
        to_scene = self.sceneTransform()
        pixels = points * [[to_scene.m11()], [to_scene.m22()]] + [[to_scene.dx()], [to_scene.dy()]]
        return pixels[:, _inside(pixels, room)]


def _filled_in(x: Floats, y: Floats) -> Floats:
    """(2, point), with enough points that a name cannot lie across the curve between two of them."""
    steps = np.linspace(0, len(x) - 1, max(len(x), _LEAST_POINTS))
    return np.array([np.interp(steps, np.arange(len(x)), each) for each in (x, y)])


def _inside(points: Floats, area: QRectF, margin: float = 0) -> np.ndarray:
    across = np.abs(points[0] - area.center().x()) < area.width() / 2 + margin
    return across & (np.abs(points[1] - area.center().y()) < area.height() / 2 + margin)


def _beside(points: Floats, box: QRectF) -> Iterable[QRectF]:
    """Above and below a flat curve, and to the right and left of a steep one."""
    if not points.size:
        return
    steep = np.ptp(points[1]) > np.ptp(points[0])
    (along, across), (length, depth) = points[::-1] if steep else points, (box.width(), box.height())
    length, depth = (depth, length) if steep else (length, depth)
    for share in _TRIED_ALONG:
        start = along.min() + 2 + (share + 0.1 * steep) * np.ptp(along)
        near = across[np.abs(along - start - length / 2) <= length / 2 + _CLEARANCE + 2]
        if near.size:
            gaps = (_CLEARANCE + 1, 2.5 * _CLEARANCE)
            sides = [near.min() - gap - depth for gap in gaps], [near.max() + gap for gap in gaps]
            for side in chain(*(sides[::-1] if steep else sides)):
                yield box.translated(*((side, start) if steep else (start, side)))
