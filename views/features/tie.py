"""The Tie workspace: the well against the seismic, its checks, its logs and the wavelets."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot
from PySide6.QtWidgets import QMenu, QToolButton

from ...controllers.tying import Tying
from ...controllers.wavelet_choices import WaveletChoices
from ...core.methods.wells.settings import LOG_EDITS_GROUP
from ...core.parameters import DockGroup
from ..tie.check_panels import CorrelationPanel, DriftPanel, NeighboursPanel
from ..tie.files import TieFiles
from ..tie.finding_panels import AllTiesPanel, ProfilesPanel, VariationPanel
from ..tie.log_edit_panel import LogEditPanel
from ..tie.parameters import OwnWavelet, link_to_the_tie
from ..tie.side_by_side import SideBySidePanel
from ..tie.tie_controls import TieControls
from ..tie.tie_panel import TiePanel
from ..tie.wavelet_panels import PhaseCheckPanel, WaveletPanel
from ..window.project_tree import Entry
from ..window.workspaces import Workspace, beside, stacked

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

_NAME = "Tie"


class TieFeature(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self.tying = Tying(window.workbench)
        self.choices = WaveletChoices(self.tying)
        self.files = TieFiles(window, self.tying, self.choices)
        self._add_panels()
        self._add_parameters()
        self._add_files()
        window.tree.menu_wanted.connect(self._fill_menu)
        window.area.docks["tie"].pages.currentChanged.connect(self._unfold_for_page)

    def _add_panels(self) -> None:
        area, tying = self._window.area, self.tying
        for kind in (TiePanel, LogEditPanel, AllTiesPanel):
            area.add_panel("tie", kind(tying), "Well")
        area.add_panel("tie", SideBySidePanel(self._window.workbench))
        for kind in (CorrelationPanel, NeighboursPanel, DriftPanel, ProfilesPanel):
            area.add_panel("tie_checks", kind(tying), "Tie checks")
        for kind in (WaveletPanel, PhaseCheckPanel):
            area.add_panel("wavelets", kind(tying, self.choices))
        area.add_panel("wavelets", VariationPanel(tying))

    def _add_parameters(self) -> None:
        dock = self._window.parameters
        link_to_the_tie(dock, self.tying, self.choices)
        self.controls = TieControls(self.tying)
        self._tie_group = dock.add_group(DockGroup("Tie", (_NAME,), 10), self.controls)
        self.own_wavelet = OwnWavelet(self._window.workbench, self.choices, dock)
        self._wavelet_group, self._log_group = self.own_wavelet.dock_group, dock.add_group(LOG_EDITS_GROUP)

    def _add_files(self) -> None:
        window, files = self._window, self.files
        window.menus.add("File/Import", "Wavelet…", files.import_wavelet, 40).setProperty(
            "file_kind", "wavelet"
        )
        self._well_exports = [
            window.menus.add("File/Export", text, slot, 50)
            for text, slot in (
                ("Edited logs (LAS)…", files.export_logs),
                ("Well tie (LAS)…", files.export_tie),
                ("Time-depth (CSV)…", files.export_time_depth),
            )
        ]
        window.menus.add("File/Export", "Wavelet (CSV)…", files.export_wavelet, 51)
        window.menus.add("File/Export", "Table of ties (CSV)…", files.export_table, 51)
        window.panel(AllTiesPanel).toolbar.addAction("Export…").triggered.connect(files.export_table)
        for kind in (TiePanel, LogEditPanel):
            button = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
            button.setText("Export ")
            button.addActions(self._well_exports)
            window.panel(kind).toolbar.addWidget(button)
        for text, slot in (("Import…", files.import_wavelet), ("Export…", files.export_wavelet)):
            window.panel(WaveletPanel).toolbar.addAction(text).triggered.connect(slot)

    @Slot(Entry, QMenu)
    def _fill_menu(self, entry: Entry, menu: QMenu) -> None:
        if entry.kind == "well" and entry.name in self.tying.wells:
            self._window.workbench.cursor.choose("well", entry.name)
            menu.addAction("Tie").triggered.connect(self._show_workspace)
            menu.addMenu("Export").addActions(self._well_exports)

    @Slot()
    def _show_workspace(self) -> None:
        self._window.show_workspace(_NAME)

    @Slot()
    def _unfold_for_page(self) -> None:
        editing = isinstance(self._window.area.docks["tie"].pages.currentWidget(), LogEditPanel)
        self._log_group.unfold(editing)
        self._tie_group.unfold(not editing)
        self._wavelet_group.unfold(not editing)


def install(window: "MainWindow") -> None:
    TieFeature(window)
    right = stacked((4, "tie_checks"), (6, "wavelets"))
    window.add_workspace(Workspace(_NAME, 10, beside((7, "tie"), (4, right)), zooms_alone=True))
