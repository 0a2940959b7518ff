"""The Pick workspace: the section with its picking tools, over the attributes along the chosen horizon."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot

from ...controllers.horizon_set import HorizonSet
from ...controllers.picking import Picking
from ...core.methods.horizons.settings import PickSettings
from ...core.parameters import DockGroup
from ..parameters.buttons import Buttons
from ..picking.attribute_panel import AttributePanel
from ..picking.commands import HorizonCommands
from ..picking.flattener import Flattener
from ..picking.horizon_list import HorizonList
from ..picking.picks_overlay import PicksOverlay
from ..picking.tools import EraseTool, PickTool, TrackTool
from ..section.horizons_overlay import DisagreementOverlay
from ..window.workspaces import Workspace, stacked

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

AFTER = ("invert",)

PICK = "Pick"


class PickFeature(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, section = window, window.section
        self.horizons = HorizonSet(window.workbench)
        self.picking = Picking(self.horizons)
        self.flattener = Flattener(section, self.picking)
        self.commands = HorizonCommands(section, self.horizons, self.flattener)
        self.picks = PicksOverlay(self.horizons)
        self.tools = [section.add_tool(kind(self.picking)) for kind in (PickTool, TrackTool, EraseTool)]
        section.add_overlay(self.picks)
        section.add_overlay(DisagreementOverlay())
        self._add_flatten_button()
        self._add_parameters()
        self._add_exports()
        window.tree.menu_wanted.connect(self.commands.fill_menu)
        window.tree.entry_chosen.connect(self.commands.choose_entry)
        window.area.workspace_changed.connect(self._enter)
        section.shown.connect(self._prepare)

    def _add_flatten_button(self) -> None:
        section, action = self._window.section, self.flattener.action
        places = section.toolbar.actions()
        section.toolbar.insertAction(places[places.index(self.tools[-1]) + 1], action)

    def _add_parameters(self) -> None:
        commands, parameters = self.commands, self._window.parameters
        self.list = HorizonList(self.horizons)
        self.list_buttons = Buttons(
            ("New", "Start a horizon with no picks", commands.add),
            ("Rename", "Rename the chosen horizon", commands.rename),
            ("Colour", "Colour the chosen horizon", commands.colour),
            ("Delete", "Delete the chosen horizon in PP and PS time. Its files stay", commands.delete),
            columns=4,
        )
        self.edit_buttons = Buttons(
            ("Track from picks", "Use every pick next to a gap as a seed", self._track),
            ("Snap", "Move the picks on screen to their nearest event", self._snap),
            (
                "Interpolate",
                "Fill the gaps on screen with straight lines, but none at a fault",
                self._interpolate,
            ),
            ("Smooth", "Smooth the picks on screen, keeping faults and gaps", self._smooth),
        )
        parameters.add_group(DockGroup("Horizons", (PICK,), 10), self.list, self.list_buttons)
        parameters.put_under(PickSettings, amplitude=self.edit_buttons)

    def _add_exports(self) -> None:
        window, commands = self._window, self.commands
        panel = AttributePanel(window.section, self.horizons)
        window.area.add_panel("horizon_attributes", panel)
        for text, slot in (
            ("Horizon…", commands.export),
            ("Horizon attributes…", commands.export_attributes),
        ):
            window.menus.add("File/Export", text, slot, 40)
            panel.toolbar.addAction(f"Export {text.lower()}").triggered.connect(slot)

    @Slot(str)
    def _enter(self, workspace: str) -> None:
        for tool in self.tools:
            tool.setVisible(workspace == PICK)
        self.picks.set_shown(workspace == PICK)
        self.flattener.offer(workspace == PICK)
        self._prepare()

    @Slot()
    def _prepare(self) -> None:
        picking = self._window.area.workspace == PICK
        self.picking.prepare_for(self._window.section.view.link.domain if picking else None)

    def _on_screen(self) -> slice:
        left, right = self._window.section.view.plot.box.viewRange()[0]
        return slice(max(int(left + 0.5), 0), max(int(right + 1.5), 0))

    @Slot()
    def _track(self) -> None:
        if section := self._window.section.view.section:
            self.picking.track(section)

    @Slot()
    def _snap(self) -> None:
        if section := self._window.section.view.section:
            self.picking.snap(section, self._on_screen())

    @Slot()
    def _interpolate(self) -> None:
        if section := self._window.section.view.section:
            self.picking.interpolate(section, self._on_screen())

    @Slot()
    def _smooth(self) -> None:
        if section := self._window.section.view.section:
            self.picking.smooth(section, self._on_screen())


def install(window: "MainWindow") -> None:
    PickFeature(window)
    window.add_workspace(Workspace(PICK, 8, stacked((5, "section"), (3, "horizon_attributes")), "pp_stack"))
