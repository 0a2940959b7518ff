"""The list of warnings over the status bar, and the way from a warning to where it is mended."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, QTimer, Slot
from PySide6.QtWidgets import QFrame, QVBoxLayout

from ...core.notices import Notice, Topic
from ..importing.importer import Importer
from ..panels.labels import plain_label
from ..quality.warning_list import WarningList
from ..quality.warnings_panel import WarningsPanel

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

AFTER = ("importing", "quality")

_WIDTH, _GREATEST_HEIGHT = 640, 420


class Warnings(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._group = window, ""
        self.popup, self.list = QFrame(window, Qt.WindowType.Popup), WarningList()
        self.popup.setFrameShape(QFrame.Shape.StyledPanel)
        self._further = plain_label("The QC workspace runs further checks.", small=True)
        column = QVBoxLayout(self.popup)
        column.setContentsMargins(4, 4, 4, 4)
        column.addWidget(self.list)
        column.addWidget(self._further)
        # A group has its place in the dock only once the workspace has been laid out.
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._scroll_to_group)
        window.status.warnings_wanted.connect(self._pop_up)
        self.list.document().contentsChanged.connect(self._fit)
        for each in (self.list, window.panel(WarningsPanel).list):
            each.followed.connect(self.mend)

    @Slot(object)
    def mend(self, warning: Notice) -> None:
        window, topic = self._window, warning.topic
        self.popup.hide()
        if topic is Topic.FILES:
            importer = window.findChild(Importer)
            if importer is None or not importer.edit_source_named_in(warning):
                window.side_docks[0].show()
                window.workbench.noted.emit("Use File ▸ Import, or right-click a file in the project's list")
            return
        for well in window.workbench.project.survey.wells:
            if any(warning.startswith(f"Well {well.name}{end}") for end in ":, "):
                window.workbench.cursor.choose("well", well.name)
        window.show_workspace(topic.workspace)
        window.side_docks[1].show()
        self._group = topic.group
        for group in window.parameters.groups:
            if group.declared.title == topic.group:
                group.unfold(True)
        self._soon.start()

    @Slot()
    def _scroll_to_group(self) -> None:
        dock = self._window.parameters
        for group in dock.groups:
            if group.declared.title == self._group and group.isVisible():
                dock.ensureWidgetVisible(group)

    @Slot()
    def _pop_up(self) -> None:
        self.list.show_warnings(self._window.status.warnings)
        self._further.setVisible(self._window.area.workspace != "QC")
        self._fit()
        self.popup.show()

    @Slot()
    def _fit(self) -> None:
        status, text = self._window.status, self.list.document().clone()
        text.setTextWidth(_WIDTH - 16)
        height = min(round(text.size().height()) + 2 * status.height(), _GREATEST_HEIGHT)
        corner = status.mapToGlobal(status.rect().topRight())
        self.popup.setGeometry(corner.x() - _WIDTH, corner.y() - height, _WIDTH, height)


def install(window: "MainWindow") -> None:
    Warnings(window)
