"""The section's tools for picking, tracking and erasing."""

from PySide6.QtCore import Qt

from ...controllers.picking import Picking
from ..section.tools import Tool, Touch
from ..section.view import SectionView


class _PickingTool(Tool):
    def __init__(self, picking: Picking) -> None:
        super().__init__()
        self.picking = picking


class PickTool(_PickingTool):
    title = "Pick"
    tooltip = "Click or drag along an event. With Shift, erase"
    shortcut = "P"

    def erases(self, touch: Touch) -> bool:
        return bool(touch.modifiers & Qt.KeyboardModifier.ShiftModifier)

    def press(self, view: SectionView, touch: Touch) -> None:
        if view.section is not None:
            self.picking.begin_stroke(view.section, touch.position, touch.time, self.erases(touch))

    def move(self, view: SectionView, touch: Touch) -> None:
        self.picking.continue_stroke(touch.position, touch.time)

    def release(self, view: SectionView, touch: Touch) -> None:
        self.move(view, touch)
        self.picking.end_stroke()


class EraseTool(PickTool):
    title = "Erase"
    tooltip = "Drag across the traces whose picks should go"
    shortcut = "E"

    def erases(self, touch: Touch) -> bool:
        return True


class TrackTool(_PickingTool):
    title = "Track"
    tooltip = "Click an event to follow it both ways. Put a seed in each fault block"
    shortcut = "T"

    def press(self, view: SectionView, touch: Touch) -> None:
        if view.section is not None:
            self.picking.track(view.section, (touch.position, touch.time))
