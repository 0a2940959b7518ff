"""Adding, moving, renaming and deleting tops with the mouse, on any plot that shows wells in lanes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyqtgraph as pg
from pyqtgraph.GraphicsScene.mouseEvents import HoverEvent, MouseClickEvent, MouseDragEvent
from PySide6.QtCore import QObject, QPoint, QPointF, Qt, Slot
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QMenu, QWidget

from ...controllers.workbench import Workbench
from ...core.data import Floats, Top, Well
from ...core.methods.survey.sources import WELL_FILES
from ...core.methods.wells.tops import TopSettings
from ..panels.scrolling import ComboBox, DoubleSpinBox
from ..plotting.canvas import pen
from ..plotting.depths import shown_depth
from ..plotting.theme import ORANGE

TOP_GESTURES = {"Drag a top": "Move it", "Right-click the tops": "Add, rename or delete a top"}
_REACH_PIXELS = 5
_DEEPEST = 1e5


@dataclass(frozen=True, eq=False)
class Lane:
    """A well from x = `left` to `right`. `well` is as read, and `y` is the plot's at each measured depth."""

    well: Well
    tops: Sequence[Top]
    measured_depth: Floats
    y: Floats
    left: float = -np.inf
    right: float = np.inf

    @property
    def reached(self) -> list[Top]:
        return [
            top
            for top in self.tops
            if self.measured_depth[0] <= top.measured_depth <= self.measured_depth[-1]
        ]

    @property
    def levels(self) -> list[tuple[str, float]]:
        return [(top.name, float(self.y_at(top.measured_depth))) for top in self.reached]

    def y_at(self, measured_depth: Any) -> Floats:
        return np.interp(measured_depth, self.measured_depth, self.y)

    def depth_at(self, y: float) -> float:
        return round(float(np.interp(y, self.y, self.measured_depth)), 2)


class TopDialog(QDialog):
    def __init__(self, parent: QWidget, title: str, top: Top, names: Sequence[str]) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self._given, self._unit = top.measured_depth, shown_depth().display_unit
        self.name = ComboBox(editable=True, minimumWidth=220)
        self.name.addItems(list(names))
        self.name.setEditText(top.name)
        self.measured_depth = DoubleSpinBox(decimals=2, minimum=-_DEEPEST, maximum=_DEEPEST)
        self.measured_depth.setValue(self._given / self._unit)
        self._shown = self.measured_depth.value()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._ok = buttons.addButton(QDialogButtonBox.StandardButton.Ok)
        form = QFormLayout(self)
        form.addRow("Name", self.name)
        form.addRow(f"MD ({shown_depth().display_label})", self.measured_depth)
        form.addRow(buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.name.editTextChanged.connect(self._check)
        self._check()
        if (text := self.name.lineEdit()) is not None:
            text.selectAll()

    @property
    def top(self) -> Top:
        depth = (
            self._given
            if self.measured_depth.value() == self._shown
            else self.measured_depth.value() * self._unit
        )
        return Top(self.name.currentText().strip(), depth)

    @Slot()
    def _check(self) -> None:
        self._ok.setEnabled(bool(self.top.name))


class TopEditor(QObject):
    """Each change is one step of undo."""

    def __init__(self, panel: QWidget, workbench: Workbench) -> None:
        super().__init__(panel)
        self._panel, self._workbench, self.menu = panel, workbench, QMenu(panel)
        self.dialog: TopDialog | None = None
        self._subject: tuple[Lane, Top | None, float] | None = None
        self._actions = [
            self.menu.addAction(text)
            for text in ("Add a top here…", "Rename or move…", "Delete", "Restore this well's tops")
        ]
        for action, slot in zip(
            self._actions, (self._ask, self._ask, self._delete, self._restore), strict=True
        ):
            action.triggered.connect(slot)

    def replace(self, well: Well, old: Top | None, new: Top | None, label: str) -> None:
        self._keep(self._settings.replacing(well, old, new), label)

    def offer(self, lane: Lane, top: Top | None, depth: float, place: QPoint) -> None:
        """The menu for a top, or for a measured depth that has none."""
        self._subject = lane, top, depth
        shown = (top is None, top is not None, top is not None, self._settings.is_edited(lane.well.name))
        for action, visible in zip(self._actions, shown, strict=True):
            action.setVisible(visible)
        self.menu.popup(place)

    @property
    def _settings(self) -> TopSettings:
        return self._workbench.project.get(TopSettings)

    def _keep(self, settings: TopSettings, label: str) -> None:
        self._workbench.edit(lambda project: project.with_settings(settings), label)

    @Slot()
    def _ask(self) -> None:
        """The names on offer are those that other wells have and this one lacks."""
        assert self._subject is not None
        lane, top, depth = self._subject
        wells = self._workbench.live.results.value(WELL_FILES) or ()
        names = dict.fromkeys(each.name for well in wells for each in self._settings.of(well))
        lacking = [name for name in names if name not in {each.name for each in lane.tops}]
        title = f"{'Edit a' if top else 'Add a'} top of {lane.well.name}"
        self.dialog = TopDialog(self._panel, title, top or Top("", depth), lacking)
        self.dialog.accepted.connect(self._take_answer)
        self.dialog.open()

    @Slot()
    def _take_answer(self) -> None:
        assert self._subject is not None and self.dialog is not None
        (lane, old, _), new = self._subject, self.dialog.top
        self.replace(lane.well, old, new, f"{'Edit' if old else 'Add'} top {new.name}")

    @Slot()
    def _delete(self) -> None:
        if self._subject is not None and (top := self._subject[1]) is not None:
            self.replace(self._subject[0].well, top, None, f"Delete top {top.name}")

    @Slot()
    def _restore(self) -> None:
        if self._subject is not None:
            self._keep(self._settings.restored(self._subject[0].well.name), "Restore the tops")


class TopsBox(pg.ViewBox):
    """A dragged top moves when it is let go, so that a picture flattened on it holds still until then."""

    def __init__(self, editor: TopEditor) -> None:
        super().__init__(enableMenu=False)
        self.lanes: Sequence[Lane] = ()
        self._editor = editor
        self._held: tuple[Lane | None, Top | None] = (None, None)
        self._guide = pg.InfiniteLine(angle=0, pen=pen(ORANGE, 2))
        self._guide.setZValue(70)
        self._guide.hide()
        self.addItem(self._guide, ignoreBounds=True)

    def hoverEvent(self, ev: HoverEvent) -> None:
        on_top = not ev.isExit() and self._under(ev.scenePos())[1] is not None
        self.setCursor(Qt.CursorShape.SplitVCursor if on_top else Qt.CursorShape.ArrowCursor)

    def mouseClickEvent(self, ev: MouseClickEvent) -> None:
        lane, top = self._under(ev.scenePos())
        if lane is not None and ev.button() == Qt.MouseButton.RightButton:
            ev.accept()
            depth = lane.depth_at(self.mapSceneToView(ev.scenePos()).y())
            self._editor.offer(lane, top, depth, ev.screenPos().toPoint())

    def mouseDragEvent(self, ev: MouseDragEvent, axis: Any = None) -> None:
        if ev.isStart():
            wanted = axis is None and ev.button() == Qt.MouseButton.LeftButton
            self._held = self._under(ev.buttonDownScenePos()) if wanted else (None, None)
        lane, top = self._held
        if lane is None or top is None:
            super().mouseDragEvent(ev, axis)
            return
        ev.accept()
        depth = lane.depth_at(self.mapSceneToView(ev.scenePos()).y())
        self._guide.setValue(float(lane.y_at(depth)))
        self._guide.setVisible(not ev.isFinish())
        if ev.isFinish():
            self._editor.replace(lane.well, top, Top(top.name, depth), f"Move top {top.name}")

    def _under(self, scene_point: QPointF) -> tuple[Lane | None, Top | None]:
        point = self.mapSceneToView(scene_point)
        lane = next((lane for lane in self.lanes if lane.left <= point.x() <= lane.right), None)
        gaps = {top: abs(lane.y_at(top.measured_depth) - point.y()) for top in lane.reached} if lane else {}
        top = min(gaps, key=lambda top: float(gaps[top]), default=None)
        return lane, top if top and gaps[top] <= _REACH_PIXELS * self.viewPixelSize()[1] else None
