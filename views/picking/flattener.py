"""Keeps the section flattened on a horizon, through edits and changes of domain."""

import numpy as np
from PySide6.QtCore import QObject, Slot

from ...controllers.picking import Picking
from ..section.panel import SectionPanel

_LONGEST_NAME = 16


class Flattener(QObject):
    """`name` is the horizon, or "" while the section is shown as it is. `action` says so, and switches.

    The selected trace, or the middle one on screen, keeps its times, so the view stays on the data.
    """

    def __init__(self, section: SectionPanel, picking: Picking) -> None:
        super().__init__(section)
        self.name, self._still, self._offered = "", 0, False
        self._section, self._picking, self._workbench = section, picking, section.workbench
        self._survey = self._workbench.project.survey
        self.action = section.add_command("Flatten", ["F"], tooltip="Level the chosen horizon")
        self.action.setCheckable(True)
        self.action.triggered.connect(self._switch)
        section.shown.connect(self._update)
        picking.horizons.changed.connect(self._update)
        self._workbench.document.changed.connect(self._drop_with_survey)

    def offer(self, offered: bool) -> None:
        """The button stays on show anyway while the section is flat."""
        self._offered = offered
        self._update()

    def flatten_on(self, name: str) -> None:
        left, right = self._section.view.plot.box.viewRange()[0]
        selected = self._workbench.cursor.position
        self.name, self._still = name, selected if left <= selected <= right else round((left + right) / 2)
        self._update()
        if name and self._section.view.flattening is None:
            self._workbench.noted.emit(f"{name} has no picks in {self._section.view.link.domain.value}")

    @Slot(bool)
    def _switch(self, flat: bool) -> None:
        self.flatten_on(self._picking.horizons.chosen if flat else "")

    @Slot()
    def _drop_with_survey(self) -> None:
        """Shifts do not fit another line."""
        if self._workbench.project.survey is not self._survey:
            self._survey = self._workbench.project.survey
            self.flatten_on("")

    @Slot()
    def _update(self) -> None:
        if self._picking.drawing:  # The section must not move under the mouse.
            return
        view = self._section.view
        if self.name not in self._picking.horizons.names:
            self.name = ""
        shifts = self._picking.flattening(self.name, view.link.domain, self._still)
        short = self.name if len(self.name) <= _LONGEST_NAME else f"{self.name[: _LONGEST_NAME - 1]}…"
        self.action.setText("Flatten" if shifts is None else f"Flat on {short}".replace("&", "&&"))
        self.action.setIconText(self.action.text())
        self.action.setChecked(shifts is not None)
        self.action.setVisible(self._offered or shifts is not None)
        if shifts is None or view.flattening is None:
            differs = shifts is not view.flattening
        else:
            differs = not np.array_equal(shifts, view.flattening)
        if differs:
            self._section.flatten(shifts)
