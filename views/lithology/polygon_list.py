"""The crossplot's polygons by name, with their colours and counts."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Slot
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from ...controllers.workbench import Workbench
from ...core.methods.lithology.crossplot_settings import CrossplotSettings, Polygon, SelectionSettings
from ...core.methods.lithology.highlight import HIGHLIGHT
from ...core.project.project import Project
from ..panels.labels import plain_tooltip, swatch
from ..parameters.buttons import Buttons
from ..plotting.colours import polygon_colour

NAME, POINTS, FACIES = range(3)
_HEIGHT = 84
_STATES = (Qt.CheckState.Unchecked, Qt.CheckState.Checked)


class PolygonList(QWidget):
    """The box before a name shows or hides the polygon, and a double click renames it."""

    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self.tree = QTreeWidget()
        self.tree.setRootIsDecorated(False)
        self.tree.setFixedHeight(_HEIGHT)
        self.tree.setAccessibleName("Polygons")
        self.tree.setHeaderLabels(["Polygon", "Points", "Facies"])
        self.tree.setToolTip(
            plain_tooltip(
                "Draw one with Polygon, above the crossplot. Untick to hide it, and double-click to rename "
                "it. Tick Facies to give its name to all inside it, in the logs and on the section."
            )
        )
        self.tree.setEditTriggers(QTreeWidget.EditTrigger.NoEditTriggers)
        header = self.tree.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        self.buttons = Buttons(
            ("Colour", "Give the polygon the next colour", self._recolour),
            ("Its axes", "Show the crossplot that the polygon was drawn on", self._show_axes),
            ("Remove", "Remove the polygon", self._remove),
            columns=3,
        )
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addWidget(self.tree)
        column.addWidget(self.buttons)
        self.tree.itemActivated.connect(self._start_renaming)
        self.tree.itemDoubleClicked.connect(self._start_renaming)
        self.tree.itemChanged.connect(self._take_edit)
        workbench.document.changed.connect(self._fill)
        workbench.live.updated.connect(self._count)

    @property
    def _polygons(self) -> tuple[Polygon, ...]:
        return self._workbench.project.get(SelectionSettings).polygons

    def showEvent(self, event: QShowEvent) -> None:
        self._workbench.live.watch(self, (HIGHLIGHT,), urgency=-1)
        self._fill()

    def hideEvent(self, event: QHideEvent) -> None:
        self._workbench.live.watch(self, (), urgency=-1)

    @Slot()
    def _fill(self) -> None:
        tree, polygons = self.tree, self._polygons
        with QSignalBlocker(tree):
            while tree.topLevelItemCount() > len(polygons):
                tree.takeTopLevelItem(len(polygons))
            for row, polygon in enumerate(polygons):
                if (item := tree.topLevelItem(row)) is None:
                    tree.setCurrentItem(item := QTreeWidgetItem(tree))
                item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
                item.setText(NAME, polygon.name_at(row))
                item.setIcon(NAME, swatch(polygon_colour(polygon.colour_at(row))))
                item.setCheckState(NAME, _STATES[not polygon.hidden])
                item.setCheckState(FACIES, _STATES[polygon.facies])
        self.buttons.setEnabled(bool(polygons))
        self._count()

    @Slot()
    def _count(self) -> None:
        results = self._workbench.live.results
        if not self.isVisible() or not results.settled(HIGHLIGHT):
            return
        highlight = results.value(HIGHLIGHT)
        with QSignalBlocker(self.tree):
            for row in range(self.tree.topLevelItemCount()):
                item, counts = self.tree.topLevelItem(row), highlight.counts.get(row) if highlight else None
                assert item is not None
                item.setText(POINTS, str(sum(counts)) if counts else "–")
                tip = "{} of the logs, {} of the section".format(*counts) if counts else "Drawn on other axes"
                item.setToolTip(POINTS, tip)

    def _change(self, label: str, row: int, **fields: Any) -> None:
        def edit(project: Project) -> Project:
            polygons = list(project.get(SelectionSettings).polygons)
            polygons[row] = replace(polygons[row], **fields)
            return project.changed(SelectionSettings, polygons=tuple(polygons))

        self._workbench.edit(edit, label)
        self._fill()

    @property
    def _row(self) -> int:
        return max(self.tree.currentIndex().row(), 0)

    @Slot(QTreeWidgetItem)
    def _start_renaming(self, item: QTreeWidgetItem) -> None:
        if self.tree.state() is not QTreeWidget.State.EditingState:
            self.tree.editItem(item, NAME)

    @Slot(QTreeWidgetItem)
    def _take_edit(self, item: QTreeWidgetItem) -> None:
        shown, facies = (item.checkState(column) is Qt.CheckState.Checked for column in (NAME, FACIES))
        row = self.tree.indexOfTopLevelItem(item)
        self._change("Change a polygon", row, name=item.text(NAME).strip(), hidden=not shown, facies=facies)

    @Slot()
    def _recolour(self) -> None:
        self._change("Colour a polygon", self._row, colour=self._polygons[self._row].colour_at(self._row) + 1)

    @Slot()
    def _show_axes(self) -> None:
        polygon = self._polygons[self._row]
        self._workbench.change(CrossplotSettings, "Change the crossplot", x=polygon.x, y=polygon.y)

    @Slot()
    def _remove(self) -> None:
        kept = tuple(each for row, each in enumerate(self._polygons) if row != self._row)
        self._workbench.change(SelectionSettings, "Remove a polygon", polygons=kept)
