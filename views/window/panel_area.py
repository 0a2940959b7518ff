"""The docked panels, and the workspace that they are arranged in."""

from PySide6.QtCore import QByteArray, Qt, Signal, Slot
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget

from ...core.project.project import Project
from ..panels.panel import Panel
from .workspaces import Arrangement, Workspace, arrange, rearranging


class PanelDock(QDockWidget):
    """One panel, or several as pages. Only the page that can be seen is kept up to date."""

    def __init__(self, name: str, title: str) -> None:
        super().__init__(title)
        self.setObjectName(name)
        self.panels: list[Panel] = []
        self.pages = QTabWidget(documentMode=True, tabBarAutoHide=True)
        self.setWidget(self.pages)
        self._seen = False
        self.visibilityChanged.connect(self._set_seen)
        self.pages.currentChanged.connect(self._activate)

    def add(self, panel: Panel) -> None:
        self.panels.append(panel)
        self.pages.addTab(panel, panel.title)

    @Slot(bool)
    def _set_seen(self, seen: bool) -> None:
        self._seen = seen
        self._activate()

    @Slot()
    def _activate(self) -> None:
        for panel in self.panels:
            panel.set_active(self._seen and panel is self.pages.currentWidget())


class PanelArea(QMainWindow):
    """`layouts` keeps, for each workspace that has been left, the arrangement that the user left it in.

    `layout_needed` fires before the arrangement is stored or changed, for whoever has set it aside.
    """

    workspace_changed = Signal(str)
    layout_needed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        self.setDockOptions(QMainWindow.DockOption.AllowNestedDocks | QMainWindow.DockOption.AllowTabbedDocks)
        self.docks: dict[str, PanelDock] = {}
        self.workspaces: dict[str, Workspace] = {}
        self.layouts: dict[str, QByteArray] = {}
        self.workspace = ""
        self._arranged, self._project = "", Project()

    @property
    def panels(self) -> list[Panel]:
        return [panel for dock in self.docks.values() for panel in dock.panels]

    def add_panel(self, name: str, panel: Panel, dock_title: str = "") -> None:
        if name not in self.docks:
            dock = self.docks[name] = PanelDock(name, dock_title or panel.title)
            self.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, dock)
            dock.hide()
        self.docks[name].add(panel)

    def reveal(self, panel: Panel) -> None:
        dock = next(dock for dock in self.docks.values() if panel in dock.panels)
        self.reveal_dock(dock)
        dock.pages.setCurrentWidget(panel)

    def reveal_dock(self, dock: PanelDock) -> None:
        """Bring a dock to the front. One that the workspace lacks joins its largest dock as a tab."""
        if not dock.isVisible():
            self.layout_needed.emit()
        others = [other for other in self.docks.values() if other.isVisible() and not other.isFloating()]
        if not dock.isVisible() and not dock.isFloating():
            self.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, dock)
            if others:
                self.tabifyDockWidget(max(others, key=lambda other: other.width() * other.height()), dock)
        dock.show()
        dock.raise_()

    def show_workspace(self, name: str) -> None:
        if name != self.workspace:
            self.remember_layout()
            self.workspace = name
            self.workspace_changed.emit(name)
            if self.isVisible():
                self._arrange()

    def suit(self, project: Project) -> None:
        """Go over to the variant of the workspace that suits this project."""
        self._project = project
        if self.isVisible() and self._layout[0] != self._arranged:
            self.remember_layout()
            self._arrange()

    @property
    def _layout(self) -> tuple[str, Arrangement]:
        return self.workspaces[self.workspace].layout_for(self._project)

    def remember_layout(self) -> None:
        self.layout_needed.emit()
        if self._arranged:
            self.layouts[self._arranged] = self.saveState()

    @Slot()
    def reset_layout(self) -> None:
        self.layout_needed.emit()
        self.layouts.pop(self._layout[0], None)
        self._arrange()

    def showEvent(self, event: QShowEvent) -> None:
        """Shares of the area can only be worked out once it has its size."""
        super().showEvent(event)
        if self._layout[0] != self._arranged:
            self._arrange()

    def _arrange(self) -> None:
        self._arranged, arrangement = self._layout
        # A panel that is hidden would pass the focus, and with it the next key, to a parameter's box.
        self.setFocus()
        with rearranging(self):
            for dock in self.docks.values():
                dock.hide()
            if self._arranged not in self.layouts or not self.restoreState(self.layouts[self._arranged]):
                arrange(self, self.docks, arrangement)
        if (section := self.docks["section"]).isVisible():
            section.panels[0].setFocus()
