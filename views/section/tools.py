"""What can be added to a section: overlays that draw on it, and tools that take the left mouse button."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QGraphicsItem

from ...controllers.results import Results
from ...core.data import Domain
from ...core.graph.stage import Stage

if TYPE_CHECKING:
    from .view import SectionView


class Overlay(QObject):
    """Something drawn over a section. One with a `title` can be switched off in the section's menu.

    It is redrawn when its stages or the kind of section shown change, or when it emits `changed`. The
    section does not wait for its stages. `domain` is the section's, for stages that depend on it.
    """

    title: ClassVar[str] = ""
    domain = Domain.PP_TIME
    changed = Signal()

    def stages(self) -> Sequence[Stage[Any]]:
        return ()

    def items(self, view: "SectionView", results: Results) -> Sequence[QGraphicsItem]:
        """The items to show on `view.section`, in place of those given last time. May give the same again."""
        raise NotImplementedError


@dataclass(frozen=True)
class Touch:
    """Where the mouse is: a position index on the line, and an SI time with any flattening taken out.

    `place` is the position before rounding.
    """

    position: int
    time: float
    modifiers: Qt.KeyboardModifier
    place: float


class Tool(QObject):
    """While a tool is chosen, the left button goes to it; the middle button still pans, and the wheel zooms.

    A click is a `press` and a `release`.
    """

    title: ClassVar[str]
    tooltip: ClassVar[str] = ""
    shortcut: ClassVar[str] = ""

    def press(self, view: "SectionView", touch: Touch) -> None:
        pass

    def move(self, view: "SectionView", touch: Touch) -> None:
        pass

    def release(self, view: "SectionView", touch: Touch) -> None:
        pass
