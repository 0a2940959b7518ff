"""The section's tool for drawing and editing fault sticks."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import Qt

from ...controllers.fault_set import FaultSet
from ...core.data import Domain, Floats
from ..section.tools import Tool, Touch
from ..section.view import SectionView
from .overlay import plot_corners

_GRAB_PIXELS = 8
_CORNER_PIXELS = 45
"""Between the corners that a drag leaves behind."""


@dataclass
class _Stroke:
    """`corners` is (2, corner): the positions and times of those that stay, besides that under the mouse."""

    name: str
    index: int
    corners: Floats
    start: Touch
    holds_corner: bool = False
    drawing: bool = False


def _pixels(view: SectionView, corners: Floats, touch: Touch) -> Floats:
    """From the mouse to each corner."""
    width, height = view.plot.box.viewPixelSize()
    down = plot_corners(view, *corners) - view.plot_y(touch.position, touch.time)
    return np.hypot((corners[0] - touch.place) / width, down / height)


class FaultTool(Tool):
    title = "Fault"
    tooltip = "Drag along a fault, or click its corners. Drag a corner to move it; Shift-click removes it"
    shortcut = "K"

    def __init__(self, faults: FaultSet) -> None:
        super().__init__()
        self._faults = faults
        self._stroke: _Stroke | None = None

    def press(self, view: SectionView, touch: Touch) -> None:
        faults, self._stroke = self._faults, None
        if view.section is None or view.link.domain is not Domain.PP_TIME or len(faults.line) < 2:
            faults.workbench.noted.emit("Faults are picked on a section in PP time")
            return
        self._stroke = self._grabbed(view, touch)
        if touch.modifiers & Qt.KeyboardModifier.ShiftModifier:
            if stroke := self._stroke:
                faults.draw(stroke.name, stroke.index, *stroke.corners)
            self._stroke = None
        elif self._stroke is None:
            name = faults.unused_name() if faults.chosen_is_found else faults.chosen or faults.unused_name()
            own = [np.array([stick.positions, stick.times]) for stick in faults.drawn_here(name)]
            index = min(range(len(own)), key=lambda at: _pixels(view, own[at], touch).min(), default=0)
            self._stroke = _Stroke(name, index, own[index] if own else np.empty((2, 0)), touch)

    def move(self, view: SectionView, touch: Touch) -> None:
        if (stroke := self._stroke) is None:
            return
        if not (stroke.holds_corner or stroke.drawing):
            # A click adds to the stick that is there, but a drag is another fault.
            stroke.name = self._faults.unused_name() if stroke.corners.size else stroke.name
            stroke.index, stroke.drawing = 0, True
            stroke.corners = np.array([[stroke.start.place], [stroke.start.time]])
        corners = self._draw(stroke, touch)
        if stroke.drawing and _pixels(view, stroke.corners, touch)[-1] > _CORNER_PIXELS:
            stroke.corners = corners

    def release(self, view: SectionView, touch: Touch) -> None:
        stroke, self._stroke = self._stroke, None
        if stroke is not None and stroke.drawing and stroke.corners.shape[1] > 1:
            stroke.corners = stroke.corners[:, _pixels(view, stroke.corners, touch) > _CORNER_PIXELS / 2]
        if stroke is not None and not (stroke.holds_corner and touch == stroke.start):
            self._draw(stroke, touch)
        self._faults.workbench.finish_drag()
        if stroke is not None:
            self._faults.choose(stroke.name)

    def _draw(self, stroke: _Stroke, touch: Touch) -> Floats:
        corners = np.column_stack([stroke.corners, (touch.place, touch.time)])
        self._faults.draw(stroke.name, stroke.index, *corners)
        return corners

    def _grabbed(self, view: SectionView, touch: Touch) -> _Stroke | None:
        for fault in self._faults.faults:
            for index, stick in enumerate(self._faults.drawn_here(fault.name)):
                corners = np.array([stick.positions, stick.times])
                if (pixels := _pixels(view, corners, touch)).min() <= _GRAB_PIXELS:
                    return _Stroke(fault.name, index, np.delete(corners, pixels.argmin(), 1), touch, True)
        return None
