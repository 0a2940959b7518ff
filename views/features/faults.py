"""Faults: drawn in every workspace, and picked, accepted and deleted in Pick."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot

from ...controllers.fault_set import FaultSet
from ...core.methods.faults.stages import export_faults
from ...core.parameters import DockGroup
from ..faults.fault_list import FaultList
from ..faults.overlay import FaultsOverlay
from ..faults.tool import FaultTool
from ..parameters.buttons import Buttons
from ..window.exporting import add_export
from ..window.file_prompts import ask_open_paths
from .pick import PICK, PickFeature

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

AFTER = ("pick",)


class FaultFeature(QObject):
    def __init__(self, window: "MainWindow", picking: PickFeature) -> None:
        super().__init__(window)
        self._window, section = window, window.section
        self.faults: FaultSet = picking.picking.faults
        self.overlay, self.list = FaultsOverlay(self.faults), FaultList(self.faults)
        self.tool = section.add_tool(FaultTool(self.faults))
        section.toolbar.insertAction(picking.flattener.action, self.tool)
        section.add_overlay(self.overlay)
        self.buttons = Buttons(
            ("New", "Start a fault, and draw it on the section", self._add),
            ("Rename", "Rename the chosen fault", self.list.rename_chosen),
            ("Accept", "Make the chosen found fault your own, to edit and export", self.faults.accept),
            ("Delete", "Delete the chosen fault. A found one is no longer used", self.faults.delete),
            columns=4,
        )
        window.parameters.add_group(DockGroup("Faults", (PICK,), 15), self.list, self.buttons)
        window.menus.add("File/Import", "Fault sticks…", self._ask_for_file, 35)
        add_export(window, "File/Export", "Fault sticks…", 41, "faults.csv", export_faults)
        window.area.workspace_changed.connect(self._enter)

    @Slot(str)
    def _enter(self, workspace: str) -> None:
        self.tool.setVisible(workspace == PICK)
        self.overlay.set_editing(workspace == PICK)
        self.faults.look(workspace == PICK)

    @Slot()
    def _add(self) -> None:
        self.faults.add()
        if not self.tool.isChecked():
            self.tool.trigger()

    @Slot()
    def _ask_for_file(self) -> None:
        ask_open_paths(self._window, "Import fault sticks", "Tables (*.csv *.txt *.dat *.xyz)", self._import)

    def _import(self, paths: list[Path]) -> None:
        self.faults.import_from(paths[0])


def install(window: "MainWindow") -> None:
    picking = window.findChild(PickFeature)
    assert picking is not None
    FaultFeature(window, picking)
