"""3D surveys: the base map, the choice of line and tracking across lines. None of it shows for a 2D line."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, Slot
from PySide6.QtWidgets import QDockWidget

from ...controllers.survey_lines import SurveyLines
from ...core.methods.registration.settings import AcrossSettings
from ..map.line_bar import LineBar
from ..map.panel import MapPanel
from ..parameters.buttons import Buttons
from ..window.workspaces import Workspace, rearranging
from .pick import PICK, PickFeature

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

AFTER = ("pick", "projects")

_HEIGHTS, _TREE_HEIGHTS = [370, 300], [150, 520]
_MAP = "Map"
_SHARES = {PICK: 0.3, _MAP: 0.46}
"""Of the window's width, where the map stands on the right. Elsewhere it shares the project tree's place."""


class _VolumeControls(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._in_volume = window, False
        picking = window.findChild(PickFeature)
        assert picking is not None
        self._horizons = picking.horizons
        lines = self._lines = SurveyLines(window.workbench)
        self._panel, self._bar, self._dock = (
            MapPanel(lines, self._horizons),
            LineBar(lines),
            QDockWidget(MapPanel.title, window),
        )
        self._dock.setObjectName(MapPanel.title)
        self._dock.setWidget(self._panel)
        self._dock.visibilityChanged.connect(self._activate)
        window.tabifyDockWidget(window.side_docks[0], self._dock)
        self._dock.hide()
        window.side_panels.append(self._panel)
        toggle, add = self._dock.toggleViewAction(), window.menus.add
        toggle.setShortcut("Ctrl+M")
        window.menus.place("View", toggle, 40)
        self._smooth = add("Edit", "Smooth the registration across lines", self._set_smoothing, 63)
        self._smooth.setCheckable(True)
        self._actions = [
            toggle,
            self._smooth,
            add("View", "Next line", lines.show_next, 41, "PgUp"),
            add("View", "Previous line", lines.show_previous, 42, "PgDown"),
            add("View", "Turn between inline and crossline", lines.turn, 43, "Ctrl+L"),
            add("Edit", "Track the horizon to the next line", self._track_forwards, 60, "Ctrl+PgUp"),
            add("Edit", "Track the horizon to the previous line", self._track_back, 61, "Ctrl+PgDown"),
            add("Edit", "Track the horizon over the survey", self._track_survey, 62),
            add("File/Export", "Map…", self._panel.ask_to_export, 42),
        ]
        self.track_buttons = Buttons(
            ("Track next line", "Carry the picks to the next line, and go there", self._track_forwards),
            ("Track survey", "Carry the picks over the whole survey", self._track_survey),
        )
        picking.list_buttons.grid.addWidget(self.track_buttons, 1, 0, 1, 4)
        window.add_workspace(Workspace(_MAP, 99, "section", "pp_stack"))
        window.area.workspace_changed.connect(self._place)
        window.menus.add("File", "Open the synthetic &3D demo", self._open_demo, 4)
        window.built.connect(self._add_bar)
        window.sidebar_reset.connect(self._dock_again)
        lines.changed.connect(self._follow_survey)
        window.workbench.document.changed.connect(self._show_smoothing)
        self._show_smoothing()

    @Slot()
    def _add_bar(self) -> None:
        self._window.addToolBar(self._bar)
        self._show(False)

    @Slot()
    def _dock_again(self) -> None:
        self._dock.setFloating(False)
        self._show(self._in_volume)

    @Slot()
    def _follow_survey(self) -> None:
        if (self._lines.grid is not None) != self._in_volume:
            self._show(not self._in_volume)

    def _show(self, in_volume: bool) -> None:
        self._in_volume = in_volume
        window, tabs = self._window, self._window.tabs
        for part in (
            self._bar,
            self._dock,
            self.track_buttons,
            window.menus.action("View", _MAP),
            *self._actions,
        ):
            part.setVisible(in_volume)
        if window.area.workspace == _MAP and not in_volume:
            window.show_workspace(PICK)
        tabs.setTabVisible([tabs.tabText(index) for index in range(tabs.count())].index(_MAP), in_volume)
        tabs.updateGeometry()
        self._place()

    @Slot()
    def _place(self) -> None:
        """A map that the user has floated stays where it is."""
        window, dock, share = self._window, self._dock, _SHARES.get(self._window.area.workspace)
        if dock.isFloating() or not self._in_volume:
            return
        with rearranging(window):
            sidebar = window.side_docks[1].width()
            if share is None:
                window.tabifyDockWidget(window.side_docks[0], dock)
                window.resizeDocks([dock, window.side_docks[1]], _HEIGHTS, Qt.Orientation.Vertical)
                dock.raise_()
            else:
                window.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, dock)
                dock.show()
                window.resizeDocks(list(window.side_docks), _TREE_HEIGHTS, Qt.Orientation.Vertical)
                window.resizeDocks([dock], [round(share * window.width())], Qt.Orientation.Horizontal)
            window.resizeDocks([window.side_docks[1]], [sidebar], Qt.Orientation.Horizontal)

    @Slot()
    def _set_smoothing(self) -> None:
        self._window.workbench.change(
            AcrossSettings, "Smooth the registration", smooth_registration=self._smooth.isChecked()
        )

    @Slot()
    def _show_smoothing(self) -> None:
        self._smooth.setChecked(self._window.workbench.project.get(AcrossSettings).smooth_registration)

    @Slot(bool)
    def _activate(self, seen: bool) -> None:
        self._panel.set_active(seen)

    @Slot()
    def _open_demo(self) -> None:
        if self._window.files.may_leave():
            self._window.files.controller.open_3d_demo()

    def _track(self, steps: int | None) -> None:
        self._lines.track(self._horizons.chosen, self._window.section.view.link.domain, steps)

    @Slot()
    def _track_forwards(self) -> None:
        self._track(1)

    @Slot()
    def _track_back(self) -> None:
        self._track(-1)

    @Slot()
    def _track_survey(self) -> None:
        self._track(None)


def install(window: "MainWindow") -> None:
    _VolumeControls(window)
