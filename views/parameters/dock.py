"""The column of parameter groups, of which each workspace shows its own."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QSize, Qt, Slot
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QFrame, QScrollArea, QToolButton, QVBoxLayout, QWidget

from ...controllers.workbench import Workbench
from ...core.project.project import Settings
from .control import Control
from .controls import control_for
from .specs import Parameter


class Group(QWidget):
    """Rows under a heading that folds them away."""

    def __init__(
        self, title: str, rows: Sequence[QWidget], workspaces: Sequence[str], order: int, folded: bool
    ) -> None:
        super().__init__()
        self.rows, self.workspaces, self.order = rows, workspaces, order
        self.heading = QToolButton(autoRaise=True)
        self.heading.setText(title)
        self.heading.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.heading.setIconSize(QSize(9, 9))
        bold = QFont()
        bold.setBold(True)
        self.heading.setFont(bold)
        self._body = QWidget()
        inner, outer = QVBoxLayout(self._body), QVBoxLayout(self)
        inner.setContentsMargins(4, 0, 0, 4)
        inner.setSpacing(4)
        outer.setContentsMargins(0, 0, 0, 0)
        outer.setSpacing(2)
        for row in rows:
            inner.addWidget(row)
        outer.addWidget(self.heading)
        outer.addWidget(self._body)
        self.heading.clicked.connect(self._toggle)
        self.unfold(not folded)

    @Slot()
    def _toggle(self) -> None:
        self.unfold(self._body.isHidden())

    def hide_idle_rows(self) -> bool:
        """Returns whether any row is left."""
        idle = [isinstance(row, Control) and not row.applies for row in self.rows]
        for row, hidden in zip(self.rows, idle, strict=True):
            if isinstance(row, Control) and row.spec.needs_ps:
                row.setHidden(hidden)
        return not all(idle)

    def unfold(self, unfolded: bool) -> None:
        self.heading.setArrowType(Qt.ArrowType.DownArrow if unfolded else Qt.ArrowType.RightArrow)
        self._body.setVisible(unfolded)


class ParameterDock(QScrollArea):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__(widgetResizable=True)
        self.groups: list[Group] = []
        self._workbench, self._workspace = workbench, ""
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(250)
        content = QWidget()
        self._column = QVBoxLayout(content)
        self.setWidget(content)
        self._column.setContentsMargins(4, 4, 6, 4)
        self._column.setSpacing(4)
        self._column.addStretch()
        workbench.document.changed.connect(self._show_what_applies)

    def add_group(
        self,
        title: str,
        rows: Sequence[Parameter | QWidget],
        workspaces: Sequence[str],
        order: int = 50,
        folded: bool = False,
    ) -> Group:
        """A row is a parameter, or any widget. Groups of lower `order` stand higher."""
        widgets = [control_for(self._workbench, row) if isinstance(row, Parameter) else row for row in rows]
        group = Group(title, widgets, workspaces, order, folded)
        place = sum(other.order <= order for other in self.groups)
        self.groups.insert(place, group)
        self._column.insertWidget(place, group)
        return group

    def control(self, kind: type[Settings], field: str) -> Any:
        """The control of a field; one that is on show, if it has several."""
        found = [
            row for row in self._controls(self.groups) if (row.spec.kind, row.spec.field) == (kind, field)
        ]
        return max(found, key=lambda control: control.isVisibleTo(self))

    def show_workspace(self, name: str) -> None:
        self._workspace = name
        self._show_what_applies()
        controls = self._controls([group for group in self.groups if name in group.workspaces])
        self._workbench.live.watch(self, [row.estimate.stage for row in controls if row.estimate], urgency=-1)

    @Slot()
    def _show_what_applies(self) -> None:
        for group in self.groups:
            group.setVisible(self._workspace in group.workspaces and group.hide_idle_rows())

    @staticmethod
    def _controls(groups: Sequence[Group]) -> list[Control[Any]]:
        return [row for group in groups for row in group.rows if isinstance(row, Control)]
