"""The column of parameter groups, of which each workspace shows its own."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSize, Qt, Slot
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QFrame, QScrollArea, QToolButton, QVBoxLayout, QWidget

from ...controllers.workbench import Workbench
from ...core.parameters import DockGroup
from .control import Control
from .controls import control_for
from .specs import Estimate, Part, Spec, declared_specs

Link = Estimate[Any] | Part | Callable[[Workbench, Spec], Control]


class Group(QWidget):
    """Rows under a heading that folds them away."""

    def __init__(self, declared: DockGroup, rows: Sequence[QWidget]) -> None:
        super().__init__()
        self.declared, self.rows = declared, rows
        self.heading = QToolButton(autoRaise=True)
        self.heading.setText(declared.title)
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
        self.unfold(not declared.folded)

    @Slot()
    def _toggle(self) -> None:
        self.unfold(self._body.isHidden())

    def hide_idle_rows(self) -> bool:
        """Returns whether any row is left."""
        idle = [isinstance(row, Control) and not row.applies for row in self.rows]
        for row, hidden in zip(self.rows, idle, strict=True):
            if isinstance(row, Control) and (row.spec.needs_ps or row.spec.parameter.shown_if):
                row.setHidden(hidden)
        return not all(idle)

    def unfold(self, unfolded: bool) -> None:
        self.heading.setArrowType(Qt.ArrowType.DownArrow if unfolded else Qt.ArrowType.RightArrow)
        self._body.setVisible(unfolded)


class ParameterDock(QScrollArea):
    """Every declared parameter gets its control here. A feature adds only what a declaration cannot say."""

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(widgetResizable=True)
        self.groups: list[Group] = []
        self._workbench, self._workspace = workbench, ""
        self._parts: dict[type, Part] = {}
        self._links: dict[tuple[type, str], list[Link]] = {}
        self._under: dict[tuple[type, str], QWidget] = {}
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

    def link(self, kind: type, part: Part | None = None, /, **fields: Link) -> None:
        """Before the groups of a class's parameters are added.

        `part` says which value of the class the controls show, if not the project's. A field is given its
        estimate, a part of its own, or what makes its control; or several of these, one at a time.
        """
        for name, link in fields.items():
            self._links.setdefault((kind, name), []).append(link)
        if part is not None:
            self._parts[kind] = part
            if part.moved is not None:
                part.moved.connect(self._show_what_applies, Qt.ConnectionType.UniqueConnection)

    def put_under(self, kind: type, **fields: QWidget) -> None:
        """A widget under the control of each field, before its group is added."""
        self._under |= {(kind, name): widget for name, widget in fields.items()}

    def add_group(self, declared: DockGroup, *above: QWidget) -> Group:
        """With other widgets `above` its parameters."""
        rows = list(above)
        for spec in declared_specs(self._parts):
            if spec.group == declared:
                rows.append(self._control_for(spec))
                if under := self._under.get((spec.field.owner, spec.field.name)):
                    rows.append(under)
        group = Group(declared, rows)
        rank = (declared.order, declared.title)
        place = sum((other.declared.order, other.declared.title) <= rank for other in self.groups)
        self.groups.insert(place, group)
        self._column.insertWidget(place, group)
        return group

    def add_remaining_groups(self) -> None:
        """Those that no feature has added."""
        for declared in dict.fromkeys(spec.group for spec in declared_specs(self._parts)):
            if all(group.declared != declared for group in self.groups):
                self.add_group(declared)

    def _control_for(self, spec: Spec) -> Control:
        make = control_for
        for link in self._links.get((spec.field.owner, spec.field.name), ()):
            if isinstance(link, Estimate):
                spec = replace(spec, estimate=link)
            elif isinstance(link, Part):
                spec = replace(spec, part=link)
            else:
                make = link
        control = make(self._workbench, spec)
        control.show_value()
        return control

    def control(self, kind: type, name: str) -> Any:
        """The control of a field; one that is on show, if it has several."""
        controls = self._controls(self.groups)
        found = [row for row in controls if (row.spec.field.owner, row.spec.field.name) == (kind, name)]
        return max(found, key=lambda control: control.isVisibleTo(self))

    def show_workspace(self, name: str) -> None:
        self._workspace = name
        self._show_what_applies()
        controls = self._controls([group for group in self.groups if name in group.declared.workspaces])
        self._workbench.live.watch(self, [row.estimate.stage for row in controls if row.estimate], urgency=-1)

    @Slot()
    def _show_what_applies(self) -> None:
        for group in self.groups:
            group.setVisible(self._workspace in group.declared.workspaces and group.hide_idle_rows())

    @staticmethod
    def _controls(groups: Sequence[Group]) -> list[Control]:
        return [row for group in groups for row in group.rows if isinstance(row, Control)]
