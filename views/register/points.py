"""Matching points: their marks on a PP-time or PS-time section, and the tool that edits them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Slot
from PySide6.QtWidgets import QGraphicsItem

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Domain
from ...core.data.units import MILLISECOND
from ...core.graph.stage import Stage
from ...core.methods.registration.settings import MatchingPoint, MatchSettings
from ...core.methods.registration.strain import STRAINED_POINTS
from ...core.methods.registration.warp import Registration
from ...core.project.project import Project
from ..plotting.canvas import pen, text_label
from ..plotting.symbols import Symbols
from ..plotting.theme import GREEN, OUTLINE, RED, YELLOW
from ..section.tools import Overlay, Tool, Touch
from ..section.view import SectionView

_GRIP_PIXELS = 13
_LEAST_DELAY = 1 * MILLISECOND


def _time_in(point: MatchingPoint, domain: Domain) -> float:
    return point.ps_time if domain is Domain.PS_TIME else point.pp_time


def _held(points: tuple[MatchingPoint, ...], project: Project) -> Project:
    return project.with_settings(project.get(MatchSettings).holding(points))


def _settled(points: tuple[MatchingPoint, ...], project: Project) -> Project:
    return project.changed(MatchSettings, points=points, held_at=None)


class PointTool(Tool):
    """A new point starts on the present warp. A drag moves its time in the domain of the section dragged on.

    `selected` is the index of the point last touched.
    """

    title = "Edit points"
    tooltip = (
        "Click an event to add a matching point, then drag it onto the same event in the other section. "
        "Ctrl-click or Delete removes one"
    )
    shortcut = "M"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self.registration: Registration | None = None
        self.selected: int | None = None
        self._workbench = workbench
        self._dragged: tuple[MatchingPoint, ...] | None = None
        self._grip, self._label = 0.0, ""
        workbench.document.changed.connect(self._check_selection)

    @property
    def points(self) -> tuple[MatchingPoint, ...]:
        """As the mouse has them, which the project may not have caught up with."""
        return self._dragged or self._workbench.project.get(MatchSettings).points

    def press(self, view: SectionView, touch: Touch) -> None:
        points, self.selected = self.points, self._nearest(view, touch)
        self._label = "Move a matching point"
        if touch.modifiers & Qt.KeyboardModifier.ControlModifier:
            self.delete_selected()
            return
        if self.selected is None:
            new = self._on_warp(view, touch)
            if new is None:
                return
            points, self.selected, self._label = (*points, new), len(points), "Add a matching point"
        self._dragged = points
        self._grip = _time_in(points[self.selected], view.link.domain) - touch.time
        self._workbench.cursor.select_position(view.line.index_of_key(points[self.selected].trace) or 0)
        self._workbench.cursor.select_time(touch.time + self._grip, view.link.domain)

    def move(self, view: SectionView, touch: Touch) -> None:
        if self._follow(view, touch):
            self._workbench.drag(partial(_held, self.points), self._label)

    def release(self, view: SectionView, touch: Touch) -> None:
        if self._follow(view, touch):
            points, self._dragged = self.points, None
            self._workbench.drag(partial(_settled, points), self._label)
            self._workbench.finish_drag()

    @Slot()
    def delete_selected(self) -> None:
        index, points, self.selected = self.selected, self.points, None
        if index is not None and self._dragged is None:
            self._workbench.edit(
                partial(_settled, points[:index] + points[index + 1 :]), "Delete a matching point"
            )

    @Slot()
    def delete_all(self) -> None:
        self._workbench.edit(partial(_settled, ()), "Delete the matching points")

    @Slot()
    def _check_selection(self) -> None:
        if self.selected is not None and self.selected >= len(self.points):
            self.selected = None

    def _nearest(self, view: SectionView, touch: Touch) -> int | None:
        def pixel(position: int, time: float) -> QPointF:
            return view.plot.box.mapViewToScene(QPointF(position, float(view.plot_y(position, time))))

        mouse, distances = pixel(touch.position, touch.time), {}
        for index, point in enumerate(self.points):
            if (position := view.line.index_of_key(point.trace)) is not None:
                distances[index] = (
                    pixel(position, _time_in(point, view.link.domain)) - mouse
                ).manhattanLength()
        nearest = min(distances, key=distances.__getitem__, default=None)
        return nearest if nearest is not None and distances[nearest] <= _GRIP_PIXELS else None

    def _on_warp(self, view: SectionView, touch: Touch) -> MatchingPoint | None:
        registration, position = self.registration, touch.position
        if registration is None:
            return None
        converted = view.link.domain is Domain.PS_TIME
        pp_time = registration.pp_time_at(position, touch.time) if converted else touch.time
        ps_time, axis = registration.ps_time_at(position, pp_time), registration.ps_time.axis
        if not (axis.start <= pp_time <= axis.end and 0 < pp_time < ps_time):
            self._workbench.noted.emit("A matching point must lie within the registered times")
            return None
        return MatchingPoint(int(view.line.keys[position]), pp_time, ps_time)

    def _follow(self, view: SectionView, touch: Touch) -> bool:
        points, index = self._dragged, self.selected
        if points is None or index is None or self.registration is None:
            self._dragged = None
            return False
        point, time, axis = points[index], touch.time + self._grip, self.registration.ps_time.axis
        # A click must leave the point exactly as it is, whatever the rounding.
        if abs(time - _time_in(point, view.link.domain)) < 1e-9:
            return True
        if view.link.domain is Domain.PS_TIME:
            point = replace(point, ps_time=max(time, point.pp_time + _LEAST_DELAY))
        else:
            latest = min(axis.end, point.ps_time - _LEAST_DELAY)
            point = replace(point, pp_time=min(max(time, axis.start, _LEAST_DELAY), latest))
        self._dragged = (*points[:index], point, *points[index + 1 :])
        return True


class PointsOverlay(Overlay):
    """Numbered, so that a point can be found in both sections. One that strains Vp/Vs is red, and says so."""

    def __init__(self, workbench: Workbench, tool: PointTool) -> None:
        super().__init__()
        self._tool = tool
        self.marks = Symbols(size=11, symbol="d", pen=pen(OUTLINE))
        self.marks.setZValue(60)
        self._labels: list[pg.TextItem] = []
        workbench.document.changed.connect(self.changed)
        workbench.cursor.time_changed.connect(self.changed)

    def stages(self) -> Sequence[Stage[Any]]:
        return (STRAINED_POINTS,)

    def items(self, view: SectionView, results: Results) -> Sequence[QGraphicsItem]:
        spots, labels = [], []
        strains = {each.index: f": Vp/Vs {each.ratio:.2f}" for each in results.value(STRAINED_POINTS) or ()}
        for index, point in enumerate(self._tool.points):
            if index == len(self._labels):
                self._labels.append(text_label(str(index + 1), anchor=(-0.6, 1)))
            if (position := view.line.index_of_key(point.trace)) is not None:
                place = position, float(view.plot_y(position, _time_in(point, view.link.domain)))
                colour = RED if index in strains else YELLOW if index == self._tool.selected else GREEN
                spots.append({"pos": place, "brush": colour})
                self._labels[index].setText(f"{index + 1}{strains.get(index, '')}")
                self._labels[index].setPos(*place)
                labels.append(self._labels[index])
        self.marks.setData(spots)
        return [self.marks, *labels]
