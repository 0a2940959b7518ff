"""The horizons by name, with their picks in each domain. The chosen one is what the tools work on."""

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt, Slot
from PySide6.QtWidgets import QTreeWidgetItem

from ...controllers.horizon_set import HorizonSet
from ...core.data import Domain
from ..panels.labels import swatch
from ..section.horizons_overlay import horizon_colour
from .name_list import NameList

_HEIGHT = 96
_GUIDES = 3


class HorizonList(NameList):
    def __init__(self, horizons: HorizonSet) -> None:
        tooltip = "The horizon to pick, its number of picks, and whether it guides the background model"
        super().__init__(["Horizon", "PP", "PS", "Guide"], tooltip, _HEIGHT)
        self._horizons = horizons
        horizons.changed.connect(self.fill)

    @Slot()
    def fill(self) -> None:
        horizons, names = self._horizons, self._horizons.names
        with QSignalBlocker(self):
            for name, item in zip(names, self.rows_for(names, horizons.chosen), strict=True):
                for column, domain in enumerate((Domain.PP_TIME, Domain.PS_TIME), 1):
                    horizon = horizons.find(name, domain)
                    item.setText(column, "–" if horizon is None else str(np.isfinite(horizon.times).sum()))
                    if horizon is not None:
                        item.setIcon(0, swatch(horizon_colour(horizon, horizons.horizons)))
                if in_pp := horizons.find(name, Domain.PP_TIME):
                    item.setCheckState(
                        _GUIDES, Qt.CheckState.Checked if in_pp.guides else Qt.CheckState.Unchecked
                    )
                else:
                    item.setData(_GUIDES, Qt.ItemDataRole.CheckStateRole, None)

    def choose(self, name: str) -> None:
        self._horizons.choose(name)

    def take_edit(self, name: str, item: QTreeWidgetItem, column: int) -> None:
        if column == _GUIDES:
            self._horizons.set_guiding(name, item.checkState(_GUIDES) is Qt.CheckState.Checked)
        else:
            self._horizons.rename(name, item.text(0))
