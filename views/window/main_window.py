"""The shell that features fill: menus, workspace tabs, the project and parameter docks, and the panels."""

import importlib
import pkgutil
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QByteArray, QDeadlineTimer, QEventLoop, Qt, Signal, Slot
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QTabBar, QWidget

from ...controllers.cursor import Pointer
from ...controllers.preferences import preferences
from ...controllers.workbench import Workbench
from ...core.errors import RaylithError
from .. import features
from ..panels.labels import plain_label
from ..panels.panel import Panel
from ..parameters.dock import ParameterDock
from ..plotting.theme import ORANGE, Theme, apply_theme
from ..section.panel import SectionPanel
from .file_commands import FileCommands
from .menus import Menus
from .messages import tell
from .panel_area import PanelArea
from .project_tree import ProjectTree
from .status_bar import StatusBar
from .workspaces import Workspace, rearranging

P = TypeVar("P", bound=Panel)

_FIRST_WORKSPACE = "Invert"
_MAPPING_MS = 200
_SIDEBAR_WIDTH = 255
_SIDEBAR_HEIGHTS = [150, 520]


class MainWindow(QMainWindow):
    """`built` fires once every feature is installed.

    Any of `close_guards` keeps the window open by returning False. `closing` fires if none does.
    `side_panels` are those in docks of the window's own, which stay through every workspace. On
    `sidebar_reset`, a feature puts its own such dock back.
    With `show_at_once` the empty frame is on screen while the features, which take a while, are built.
    """

    built = Signal()
    closing = Signal()
    sidebar_reset = Signal()

    def __init__(self, workbench: Workbench, show_at_once: bool = False) -> None:
        super().__init__()
        self.workbench = workbench
        self.close_guards: list[Callable[[], bool]] = []
        self.side_panels: list[Panel] = []
        self.files = FileCommands(self, workbench)
        self.menus, self.status = Menus(), StatusBar(workbench)
        self.area, self.tree = PanelArea(), ProjectTree(workbench)
        self.parameters, self.section = ParameterDock(workbench), SectionPanel(workbench)
        self.tabs = QTabBar(drawBase=False, expanding=False)
        self.synthetic_mark = plain_label("Synthetic data")
        self._layers: dict[str, str] = {}
        self.setMenuBar(self.menus)
        self.setStatusBar(self.status)
        self.setCentralWidget(self.area)
        self.side_docks = (
            self._side_dock("Project", self.tree),
            self._side_dock("Parameters", self.parameters),
        )
        self.area.add_panel("section", self.section)
        self.resize(1366, 730)
        if isinstance(geometry := preferences().value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        if show_at_once:
            self._show_frame()
        self._install_features()
        self.parameters.add_remaining_groups()
        self._add_workspace_bar()
        self._size_sidebar()
        workbench.refused.connect(self._show_refusal)
        workbench.document.changed.connect(self.show_title)
        workbench.document.changed.connect(self._suit_project)
        workbench.live.updated.connect(self._mark_synthetic)
        workbench.document.history.cleanChanged.connect(self.show_title)
        self.area.workspace_changed.connect(self._enter_workspace)
        workbench.document.opened.connect(self._forget_layers)
        self.section.layers.chosen.connect(self._remember_layer)
        self.show_workspace(_FIRST_WORKSPACE)
        self.show_title()
        self.built.emit()
        if show_at_once:
            self._fill_frame()

    def add_workspace(self, workspace: Workspace) -> None:
        self.area.workspaces[workspace.name] = workspace

    def show_workspace(self, name: str) -> None:
        self.area.show_workspace(name)

    @Slot()
    def reset_layout(self) -> None:
        """The sidebar goes first, since the panels share out the width that it leaves."""
        self.reset_sidebar()
        self.area.reset_layout()

    def reset_sidebar(self) -> None:
        self.area.layout_needed.emit()
        with rearranging(self):
            for dock in self.side_docks:
                dock.setFloating(False)
                self.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, dock, Qt.Orientation.Vertical)
                dock.show()
            self._size_sidebar()
            self.sidebar_reset.emit()

    def panel(self, kind: type[P]) -> P:
        """The first panel of exactly this class."""
        panels = (*self.area.panels, *self.side_panels)
        return next(panel for panel in panels if type(panel) is kind and isinstance(panel, kind))

    def set_theme(self, theme: Theme) -> None:
        apply_theme(theme)
        for panel in (*self.area.panels, *self.side_panels):
            panel.apply_theme(theme)

    @Slot()
    def show_title(self) -> None:
        document = self.workbench.document
        survey = document.project.survey
        name = document.path.name if document.path else survey.name or "New project"
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – Raylith")
        self.setWindowModified(document.modified)
        self._mark_synthetic()

    @Slot()
    def _suit_project(self) -> None:
        self.area.suit(self.workbench.project)

    @Slot()
    def _mark_synthetic(self) -> None:
        self._mark_place.setVisible(self.workbench.synthetic)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not all(guard() for guard in self.close_guards):
            event.ignore()
            return
        preferences().setValue("geometry", self.saveGeometry())
        self.closing.emit()
        self.workbench.close()
        super().closeEvent(event)

    def _show_frame(self) -> None:
        self.setWindowTitle("Raylith[*]")
        self.status.showMessage("Starting…")
        # Without its place kept, the sidebar spreads over the hidden area and never gives the width back.
        policy = self.area.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.area.setSizePolicy(policy)
        self.area.hide()
        self.show()
        # The window system maps the window in its own time, and nothing is painted before that.
        deadline = QDeadlineTimer(_MAPPING_MS)
        while not (self.windowHandle().isExposed() or deadline.hasExpired()):
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        self.repaint()

    def _fill_frame(self) -> None:
        self.status.clearMessage()
        self.area.show()

    def _size_sidebar(self) -> None:
        docks = list(self.side_docks)
        self.resizeDocks(docks, _SIDEBAR_HEIGHTS, Qt.Orientation.Vertical)
        self.resizeDocks(docks, [_SIDEBAR_WIDTH] * len(docks), Qt.Orientation.Horizontal)

    def _side_dock(self, title: str, widget: QWidget) -> QDockWidget:
        dock = QDockWidget(title, self)
        dock.setObjectName(title)
        dock.setWidget(widget)
        self.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, dock)
        return dock

    def _install_features(self) -> None:
        """A feature that builds on the panels of others names them in its `AFTER`."""
        installed: set[str] = set()

        def install(name: str) -> None:
            if name not in installed:
                installed.add(name)
                feature = importlib.import_module(f"{features.__name__}.{name}")
                for earlier in getattr(feature, "AFTER", ()):
                    install(earlier)
                feature.install(self)

        for module in sorted(module.name for module in pkgutil.iter_modules(features.__path__)):
            install(module)

    def _add_workspace_bar(self) -> None:
        bar = self.addToolBar("Workspaces")
        bar.setObjectName("Workspaces")
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        for number, workspace in enumerate(
            sorted(self.area.workspaces.values(), key=lambda each: each.order), 1
        ):
            self.tabs.addTab(workspace.name)
            keys = f"Ctrl+{number % 10}" if number <= 10 else ""
            self.menus.add("View", workspace.name, self._choose_sender, 0, keys)
        self.tabs.currentChanged.connect(self._choose_tab)
        bar.addWidget(self.tabs)
        self.synthetic_mark.setStyleSheet(f"color: {ORANGE}; font-weight: bold; padding: 0 16px")
        self._mark_place = bar.addWidget(self.synthetic_mark)

    @Slot()
    def _choose_sender(self) -> None:
        self.show_workspace(self.sender().property("text"))

    @Slot(int)
    def _choose_tab(self, index: int) -> None:
        self.show_workspace(self.tabs.tabText(index))

    @Slot(str)
    def _enter_workspace(self, name: str) -> None:
        self.tabs.setCurrentIndex(
            [self.tabs.tabText(index) for index in range(self.tabs.count())].index(name)
        )
        self.parameters.show_workspace(name)
        self.section.drop_tool()
        self.workbench.cursor.point_at(Pointer())
        self.workbench.cursor.use_ranges_of(name if self.area.workspaces[name].zooms_alone else "")
        if layer := self._layers.get(name, self.area.workspaces[name].layer):
            self.section.show_layer(layer)

    @Slot()
    def _forget_layers(self) -> None:
        self._layers.clear()
        self._enter_workspace(self.area.workspace)

    @Slot()
    def _remember_layer(self) -> None:
        self._layers[self.area.workspace] = self.section.layer.key

    @Slot(str, RaylithError)
    def _show_refusal(self, attempt: str, error: RaylithError) -> None:
        text = str(error)
        tell(
            self,
            attempt,
            text if getattr(error, "path", None) or not text[:1].isascii() else text[:1].upper() + text[1:],
        )
