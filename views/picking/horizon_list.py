"""The horizons by name, with their picks in each domain. The chosen one is what the tools work on."""

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt, Slot
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from ...controllers.horizon_set import HorizonSet
from ...core.data import Domain
from ..panels.labels import swatch
from ..section.horizons_overlay import horizon_colour

_HEIGHT = 112


class HorizonList(QTreeWidget):
    """A double click or Enter renames in place."""

    def __init__(self, horizons: HorizonSet) -> None:
        super().__init__()
        self._horizons = horizons
        self.setRootIsDecorated(False)
        self.setFixedHeight(_HEIGHT)
        self.setAccessibleName("Horizons")
        self.setHeaderLabels(["Horizon", "PP", "PS"])
        self.setToolTip("The horizon to pick, and its number of picks. Double-click to rename")
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.itemActivated.connect(self._start_renaming)
        self.itemDoubleClicked.connect(self._start_renaming)
        self.currentItemChanged.connect(self._choose)
        self.itemChanged.connect(self._rename)
        horizons.changed.connect(self._fill)

    @Slot()
    def _fill(self) -> None:
        horizons, names = self._horizons, self._horizons.names
        with QSignalBlocker(self):
            while self.topLevelItemCount() > len(names):
                self.takeTopLevelItem(len(names))
            for row, name in enumerate(names):
                item = self.topLevelItem(row) or QTreeWidgetItem(self)
                item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
                item.setText(0, name)
                item.setData(0, Qt.ItemDataRole.UserRole, name)
                for column, domain in enumerate((Domain.PP_TIME, Domain.PS_TIME), 1):
                    horizon = horizons.find(name, domain)
                    item.setText(column, "–" if horizon is None else str(np.isfinite(horizon.times).sum()))
                    if horizon is not None:
                        item.setIcon(0, swatch(horizon_colour(horizon, horizons.horizons)))
                if name == horizons.chosen:
                    self.setCurrentItem(item)

    @Slot(QTreeWidgetItem)
    def _choose(self, item: QTreeWidgetItem | None) -> None:
        if item is not None:
            self._horizons.choose(item.data(0, Qt.ItemDataRole.UserRole))

    @Slot(QTreeWidgetItem)
    def _start_renaming(self, item: QTreeWidgetItem) -> None:
        if self.state() is not self.State.EditingState:
            self.editItem(item, 0)

    @Slot(QTreeWidgetItem)
    def _rename(self, item: QTreeWidgetItem) -> None:
        self._horizons.rename(item.data(0, Qt.ItemDataRole.UserRole), item.text(0))
        self._fill()
