"""Workspaces: arrangements of the panels, each for one task."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QHoverEvent
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QTabBar

from ...core.project.project import Project


@dataclass(frozen=True)
class Split:
    """Parts side by side or stacked, each with its weight."""

    orientation: Qt.Orientation
    parts: tuple[tuple[float, "Arrangement"], ...]


Arrangement = str | tuple[str, ...] | Split
"""The name of a dock, the names of docks that share a place as tabs, or a split."""


def beside(*parts: tuple[float, Arrangement]) -> Split:
    return Split(Qt.Orientation.Horizontal, parts)


def stacked(*parts: tuple[float, Arrangement]) -> Split:
    return Split(Qt.Orientation.Vertical, parts)


@dataclass(frozen=True)
class Variant:
    """The arrangement for the projects that it `suits`, such as those with nothing to show in some panel."""

    name: str
    suits: Callable[[Project], bool]
    arrangement: Arrangement


@dataclass(frozen=True)
class Workspace:
    """`layer` is what the section shows at first. Workspaces of lower `order` stand further left.

    One that `zooms_alone` goes close to its subject, and so keeps its range of times apart from the others'.
    """

    name: str
    order: int
    arrangement: Arrangement
    layer: str | None = None
    variants: tuple[Variant, ...] = ()
    zooms_alone: bool = False

    def layout_for(self, project: Project) -> tuple[str, Arrangement]:
        """Of the first variant that suits, with the name under which the user's changes to it are kept."""
        for variant in self.variants:
            if variant.suits(project):
                return f"{self.name}, {variant.name}", variant.arrangement
        return self.name, self.arrangement


def _places(
    arrangement: Arrangement, width: float, height: float
) -> Iterator[tuple[tuple[str, ...], float, float]]:
    if not isinstance(arrangement, Split):
        yield ((arrangement,) if isinstance(arrangement, str) else arrangement), width, height
        return
    total = sum(weight for weight, _ in arrangement.parts)
    across = arrangement.orientation is Qt.Orientation.Horizontal
    for weight, part in arrangement.parts:
        share = weight / total
        yield from _places(part, width * share if across else width, height if across else height * share)


def _first(arrangement: Arrangement) -> str:
    return next(_places(arrangement, 1, 1))[0][0]


def forget_the_mouse(area: QMainWindow) -> None:
    """Call before docks are rearranged.

    Qt remembers the divider under the mouse by its place in the layout, and crashes at the next move of the
    mouse if that place is gone.
    """
    QApplication.sendEvent(area, QHoverEvent(QEvent.Type.HoverLeave, QPointF(), QPointF(), QPointF()))


@contextmanager
def rearranging(area: QMainWindow) -> Iterator[None]:
    """Lays the docks out at its end, so that no picture shows them before they are in their places.

    Qt leaves the tab bars of the layout before on screen, and does not always show the new ones. Those that
    it brings back from out of sight are the ones in use.
    """
    forget_the_mouse(area)
    bars = partial(area.findChildren, QTabBar, options=Qt.FindChildOption.FindDirectChildrenOnly)
    for bar in bars():
        bar.move(-bar.width(), -bar.height())
    yield
    if layout := area.layout():
        layout.invalidate()
        layout.activate()
    for bar in bars():
        bar.setVisible(bar.count() > 1 and area.rect().intersects(bar.geometry()))


def arrange(area: QMainWindow, docks: Mapping[str, QDockWidget], arrangement: Arrangement) -> None:
    """Show the docks that the arrangement names, and hide the others."""

    def split(part: Arrangement) -> None:
        if isinstance(part, Split):
            leaders = [docks[_first(child)] for _, child in part.parts]
            for before, after in pairwise(leaders):
                area.splitDockWidget(before, after, part.orientation)
                after.show()
            for _, child in part.parts:
                split(child)

    for dock in docks.values():
        dock.setFloating(False)
        area.removeDockWidget(dock)
    area.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, docks[_first(arrangement)])
    docks[_first(arrangement)].show()
    split(arrangement)
    places = list(_places(arrangement, area.width(), area.height()))
    for (leader, *others), _, _ in places:
        for name in others:
            area.tabifyDockWidget(docks[leader], docks[name])
            docks[name].show()
        docks[leader].raise_()
    leaders = [docks[names[0]] for names, _, _ in places]
    area.resizeDocks(leaders, [round(width) for _, width, _ in places], Qt.Orientation.Horizontal)
    area.resizeDocks(leaders, [round(height) for _, _, height in places], Qt.Orientation.Vertical)
