"""What the panels that preview the draft share: the wave mode, the gather, and the edits of picks."""

from typing import Any, ClassVar

from PySide6.QtCore import Slot
from PySide6.QtGui import QAction

from ...controllers.workbench import Edit, Workbench
from ...core.data import Gather, Mode, Scale
from ...core.methods.conditioning.settings import draft_of, with_draft
from ...core.methods.survey.sources import SEISMIC
from ...core.project.project import Project
from ..panels.chooser import LinkedChooser
from ..panels.panel import Panel
from ..plotting.images import Colouring, colour_limits

_GAIN_STEP = 1.4


def mode_edit(mode: Mode, **fields: Any) -> Edit:
    """An edit of what the draft holds for one mode."""

    def edit(project: Project) -> Project:
        return with_draft(project, draft_of(project).edited(mode, **fields))

    return edit


class DraftPanel(Panel):
    urgency = 2
    gestures: ClassVar = {
        "Drag a mute or velocity line": "Move it, or one of its points",
        "Double-click": "Add a point to that line",
        "Right-click a point": "Remove it",
    }

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.modes = LinkedChooser(
            workbench.cursor, "conditioned mode", "Wave mode", [mode.value for mode in Mode]
        )
        self.modes.chosen.connect(self.redraw)
        self.toolbar.addWidget(self.modes)
        self.previous = self._action("◀", "The gather before", self._previous)
        self.next = self._action("▶", "The gather after", self._next)
        self._action("−", "Less gain", self._less_gain)
        self._action("+", "More gain", self._more_gain)
        self._reach: dict[Mode, float] = {}

    @property
    def mode(self) -> Mode:
        return Mode(self.modes.currentText())

    def forget(self) -> None:
        self._reach.clear()
        self.modes.setCurrentIndex(0)

    def colouring(self, gather: Gather) -> Colouring:
        """From the first gather shown, so that colours hold still while the draft changes."""
        if self.mode not in self._reach and gather.values.any():
            self._reach[self.mode] = colour_limits(gather.values, gather.live, Scale.DIVERGING)[1]
        reach = self._reach.get(self.mode, 1.0)
        return Colouring.of(Scale.DIVERGING, -reach, reach)

    def _action(self, text: str, tooltip: str, slot: Any) -> QAction:
        action = self.toolbar.addAction(text)
        action.setToolTip(tooltip)
        action.triggered.connect(slot)
        return action

    def _step(self, by: int) -> None:
        line, cursor = self.drawn.value(SEISMIC[self.mode]), self.workbench.cursor
        if line is not None:
            cursor.select_position(min(max(cursor.position + by, 0), len(line.geometry) - 1))

    def _scale_gain(self, factor: float) -> None:
        if self.mode in self._reach:
            self._reach[self.mode] /= factor
            self.redraw()

    @Slot()
    def _previous(self) -> None:
        self._step(-1)

    @Slot()
    def _next(self) -> None:
        self._step(1)

    @Slot()
    def _less_gain(self) -> None:
        self._scale_gain(1 / _GAIN_STEP)

    @Slot()
    def _more_gain(self) -> None:
        self._scale_gain(_GAIN_STEP)
