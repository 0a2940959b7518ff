"""What can be done to a whole horizon, from the list, the project tree and the File menu."""

from pathlib import Path

from PySide6.QtCore import QObject, Qt, Slot
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QColorDialog, QDialog, QInputDialog, QMenu

from ...controllers.horizon_set import HorizonSet
from ...core.data import Domain
from ...core.methods.horizons.exports import export_attributes, export_horizon
from ..section.horizons_overlay import horizon_colour
from ..section.panel import SectionPanel
from ..window.exporting import ask_to_export, export_to
from ..window.file_prompts import ask_save_path
from ..window.project_tree import Entry
from .flattener import Flattener

_LAYOUTS = {
    "CSV: trace, X, Y, time (*.csv)": "csv",
    "Trace and time (*.txt)": "trace",
    "X, Y and time (*.xyz)": "xyz",
    "Inline, crossline and time (*.txt)": "inline-crossline",
    "OpendTect (*.dat)": "opendtect",
    "Charisma (*.txt)": "charisma",
    "IESX 2D (*.txt)": "iesx",
    "Kingdom (*.dat)": "kingdom",
    "SeisWorks (*.dat)": "seisworks",
}


class HorizonCommands(QObject):
    """Commands act on the chosen horizon, in the section's domain unless a tree entry gives another."""

    def __init__(self, section: SectionPanel, horizons: HorizonSet, flattener: Flattener) -> None:
        super().__init__(section)
        self._section, self._horizons, self._flattener = section, horizons, flattener
        self._workbench = section.workbench
        self._entry_domain: Domain | None = None

    @Slot(Entry)
    def choose_entry(self, entry: Entry) -> None:
        if entry.kind == "horizon":
            self._horizons.choose(entry.name)

    @Slot(Entry, QMenu)
    def fill_menu(self, entry: Entry, menu: QMenu) -> None:
        if entry.kind != "horizon":
            return
        self._horizons.choose(entry.name)
        self._entry_domain = entry.domain
        for text, slot in (
            ("Rename…", self.rename),
            ("Colour…", self.colour),
            ("Flatten on it", self._flatten),
            ("Export…", self._export_entry),
            ("Delete", self._delete_entry),
            ("New horizon", self.add),
        ):
            menu.addAction(text).triggered.connect(slot)
        if horizon := self._horizons.find(entry.name, Domain.PP_TIME):
            action = menu.addAction("Guide the background model")
            action.setCheckable(True)
            action.setChecked(horizon.guides)
            action.triggered.connect(self._set_guiding)

    @Slot(bool)
    def _set_guiding(self, guides: bool) -> None:
        self._horizons.set_guiding(self._horizons.chosen, guides)

    @Slot()
    def add(self) -> None:
        if len(self._horizons.line):
            self._horizons.add(self._domain())
        else:
            self._workbench.noted.emit("Import seismic to pick horizons on")

    @Slot()
    def rename(self) -> None:
        if self._has_choice():
            dialog = QInputDialog(self._section)
            dialog.setLabelText("Name, in PP and PS time:")
            dialog.setTextValue(self._horizons.chosen)
            dialog.textValueSelected.connect(self._take_name)
            _open(dialog, "Rename horizon")

    @Slot()
    def colour(self) -> None:
        if self._has_choice():
            every = self._horizons.horizons
            horizon = next(each for each in every if each.name == self._horizons.chosen)
            dialog = QColorDialog(QColor(horizon_colour(horizon, every)), self._section)
            dialog.colorSelected.connect(self._take_colour)
            _open(dialog, "Colour of the horizon")

    @Slot()
    def delete(self) -> None:
        self._horizons.delete(self._horizons.chosen)

    @Slot()
    def export(self) -> None:
        self._export(self._domain())

    @Slot()
    def export_attributes(self) -> None:
        if not self._has_choice():
            return
        name, layer = self._horizons.chosen, self._section.layer
        variant = max(self._section.variants.currentIndex(), 0)
        ask_to_export(
            self._section,
            self._workbench,
            "Export attributes",
            f"{name} {layer.key}.csv",
            lambda evaluation, path: export_attributes(evaluation, name, layer, path, variant),
        )

    def _export(self, domain: Domain) -> None:
        if not self._has_choice():
            return
        name = self._horizons.chosen

        def write(path: Path) -> None:
            layout = _LAYOUTS.get(prompt.selectedNameFilter(), "csv")
            export_to(self._workbench, lambda e, p: export_horizon(e, name, domain, p, layout), path)

        suggestion = f"{name} {domain.value}"
        prompt = ask_save_path(self._section, "Export horizon", suggestion, ";;".join(_LAYOUTS), write)

    def _domain(self) -> Domain:
        return Domain.PS_TIME if self._section.view.link.domain is Domain.PS_TIME else Domain.PP_TIME

    def _has_choice(self) -> bool:
        if not self._horizons.chosen:
            self._workbench.noted.emit("There is no horizon yet: pick or import one")
        return bool(self._horizons.chosen)

    @Slot()
    def _flatten(self) -> None:
        self._flattener.flatten_on(self._horizons.chosen)

    @Slot()
    def _export_entry(self) -> None:
        self._export(self._entry_domain or self._domain())

    @Slot()
    def _delete_entry(self) -> None:
        self._horizons.delete(self._horizons.chosen, self._entry_domain)

    @Slot(str)
    def _take_name(self, name: str) -> None:
        self._horizons.rename(self._horizons.chosen, name)

    @Slot(QColor)
    def _take_colour(self, colour: QColor) -> None:
        self._horizons.colour(self._horizons.chosen, colour.name())


def _open(dialog: QDialog, title: str) -> None:
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()
