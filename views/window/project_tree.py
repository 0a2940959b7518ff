"""What the project holds: seismic, wells and horizons."""

from dataclasses import dataclass

from PySide6.QtCore import QPoint, Qt, Signal, Slot
from PySide6.QtWidgets import QFrame, QMenu, QTreeWidget, QTreeWidgetItem

from ...controllers.workbench import Workbench
from ...core.data import Domain
from ...core.methods.horizons.stages import HORIZONS
from ...core.methods.ties.well_traces import PLACED_WELLS
from ..panels.labels import plain_tooltip, swatch
from ..section.horizons_overlay import horizon_colour


@dataclass(frozen=True)
class Entry:
    """`kind` is "seismic", "well", "horizon", "horizon file" or "velocities". `index` is in the survey."""

    kind: str
    name: str
    index: int = 0
    domain: Domain | None = None


class ProjectTree(QTreeWidget):
    """`menu_wanted` lets whoever can act on an entry add to its context menu."""

    menu_wanted = Signal(Entry, QMenu)
    entry_chosen = Signal(Entry)

    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self._listed: object = None
        self.setHeaderHidden(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setIndentation(12)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._show_menu)
        self.itemClicked.connect(self._choose)
        workbench.live.updated.connect(self._fill)
        workbench.live.watch(self, (HORIZONS, PLACED_WELLS), urgency=-1)

    def menu_for(self, entry: Entry) -> QMenu:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.menu_wanted.emit(entry, menu)
        return menu

    @Slot()
    def _fill(self) -> None:
        results, survey = self._workbench.live.results, self._workbench.project.survey
        if not results.settled(HORIZONS):
            return
        horizons = results.value(HORIZONS) or ()
        listed = (survey, [(each.name, each.domain, each.colour) for each in horizons])
        if listed == self._listed:
            return
        self._listed = listed
        self.clear()
        seismic, wells, picked = (QTreeWidgetItem(self, [name]) for name in ("Seismic", "Wells", "Horizons"))
        for index, source in enumerate(survey.seismic):
            text = f"{source.mode.value} {source.kind.value.replace('-', ' ')}: {source.path.name}"
            _add(seismic, text, Entry("seismic", source.path.name, index), str(source.path))
        for index, well in enumerate(survey.wells):
            _add(wells, well.name, Entry("well", well.name, index), "\n".join(map(str, well.paths)))
        for horizon in horizons:
            entry = Entry("horizon", horizon.name, domain=horizon.domain)
            item = _add(picked, f"{horizon.name} ({horizon.domain.value})", entry, horizon.name)
            item.setIcon(0, swatch(horizon_colour(horizon, horizons)))
        # Files that give no horizon must still be within reach, to be mended or removed.
        for index, source in enumerate(
            survey.horizons if results.error(HORIZONS) or not survey.seismic else ()
        ):
            entry = Entry("horizon file", source.name, index)
            _add(picked, f"{source.name} (not placed)", entry, "\n".join(map(str, source.paths)))
        if velocities := survey.velocities:
            entry, paths = Entry("velocities", "velocities"), velocities.paths
            names = ", ".join(path.name for path in paths)
            _add(QTreeWidgetItem(self, ["Velocities"]), names, entry, "\n".join(map(str, paths)))
        if not survey.seismic and not survey.wells:
            QTreeWidgetItem(self, ["Drop files here, or use File ▸ Import"]).setDisabled(True)
        self.expandAll()

    @Slot(QTreeWidgetItem)
    def _choose(self, item: QTreeWidgetItem) -> None:
        entry = item.data(0, Qt.ItemDataRole.UserRole)
        if entry is None:
            return
        if entry.kind == "well":
            self._workbench.cursor.choose("well", entry.name)
            for well in self._workbench.live.results.value(PLACED_WELLS) or ():
                if well.name == entry.name and well.position is not None:
                    self._workbench.cursor.select_position(well.position)
        self.entry_chosen.emit(entry)

    @Slot(QPoint)
    def _show_menu(self, point: QPoint) -> None:
        item = self.itemAt(point)
        entry = item and item.data(0, Qt.ItemDataRole.UserRole)
        if entry is not None:
            self.menu_for(entry).popup(self.viewport().mapToGlobal(point))


def _add(parent: QTreeWidgetItem, text: str, entry: Entry, tooltip: str) -> QTreeWidgetItem:
    item = QTreeWidgetItem(parent, [text])
    item.setData(0, Qt.ItemDataRole.UserRole, entry)
    item.setToolTip(0, plain_tooltip(tooltip, wrap=False))
    return item
