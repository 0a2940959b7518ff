"""The section panel: seismic or any result along the line."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar

from PySide6.QtCore import Signal, Slot
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu, QToolButton

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Floats
from ...core.graph.stage import Layer, Stage
from ...core.methods.survey.sources import PP_SEISMIC
from ..panels.chooser import LinkedChooser
from ..panels.labels import alert_label
from ..panels.panel import Panel
from ..plotting.colours import COLOUR_MAPS
from ..plotting.depths import shown_depth
from ..plotting.theme import current_theme
from .appearance import Appearance, Appearances
from .layer_chooser import LayerChooser
from .overlay_host import OverlayHost
from .tools import Overlay, Tool
from .view import SectionView

_GAIN_STEP = 1.25
_STYLES = {"Variable density": (True, False), "Wiggle": (False, True), "Density and wiggle": (True, True)}


class SectionPanel(Panel):
    """`shown` fires after each picture, and `tool_changed` when the left button gets another use."""

    title = "Section"
    urgency = 2
    gestures: ClassVar = {"Click": "Select a trace and a time", "Middle drag": "Pan, also with a tool chosen"}
    shown = Signal()
    tool_changed = Signal()

    def __init__(self, workbench: Workbench, layer: str = "ri") -> None:
        super().__init__(workbench)
        self.view = SectionView(self.canvas, workbench.cursor)
        self.overlays = OverlayHost(self.view, workbench.live)
        self.layers = LayerChooser(layer)
        self.variants = LinkedChooser(workbench.cursor, "profile", "Ray parameter, angle or property")
        self.preview_mark = alert_label()
        self._appearances, self._style = Appearances(), "Variable density"
        self._kind_shown: tuple[Any, ...] = ()
        self._survey = workbench.project.survey
        self._menu = QMenu(self)
        self._tools = QActionGroup(self, exclusionPolicy=QActionGroup.ExclusionPolicy.ExclusiveOptional)
        self._tools.triggered.connect(self._use_checked_tool)
        self.toolbar.addWidget(self.layers)
        self._variants_place = self.toolbar.addWidget(self.variants)
        self.toolbar.addWidget(self._display_button())
        self._tools_end = self.toolbar.addWidget(self.preview_mark)
        self.layers.chosen.connect(self.redraw)
        self.variants.chosen.connect(self.redraw)
        self.view.plot.box.sigXRangeChanged.connect(self._share_visible_positions)

    @property
    def layer(self) -> Layer[Any]:
        return self.layers.layer

    @property
    def appearance(self) -> Appearance:
        return self._appearances[self.layer.key, self.variants.currentText()]

    def show_layer(self, key: str) -> None:
        self.layers.choose_key(key)

    def add_overlay(self, overlay: Overlay) -> None:
        self.overlays.add(overlay)
        if overlay.title:
            action = self._menu.addAction(overlay.title)
            action.setCheckable(True)
            action.setChecked(True)
            action.setData(len(self.overlays.overlays) - 1)
            action.triggered.connect(self._toggle_overlay)

    def add_tool(self, tool: Tool) -> QAction:
        """Returns the tool's button, which a workspace may hide."""
        tool.setParent(self)
        action = self.add_command(tool.title, [tool.shortcut], tooltip=tool.tooltip)
        action.setCheckable(True)
        action.setData(tool)
        self._tools.addAction(action)
        self.toolbar.insertAction(self._tools_end, action)
        return action

    @Slot()
    def drop_tool(self) -> None:
        if checked := self._tools.checkedAction():
            checked.setChecked(False)
        self._use_checked_tool()

    def flatten(self, shifts: Floats | None) -> None:
        """Show each position moved up by its shift, in seconds; None shows the section as it is."""
        self.view.flattening, self._kind_shown = shifts, ()
        self.redraw()

    def required(self) -> Sequence[Stage[Any]]:
        return (PP_SEISMIC, self.layer.stage)

    def set_active(self, active: bool) -> None:
        super().set_active(active)
        self.overlays.set_active(active)

    def show_hint(self, text: str) -> None:
        """No command may go on working with a section that is out of sight."""
        super().show_hint(text)
        self.view.section, self._kind_shown = None, ()
        self._variants_place.setVisible(False)
        self.preview_mark.clear()

    def forget(self) -> None:
        self.view.clear()
        self.overlays.clear()

    def draw(self, results: Results) -> None:
        line, layer = results.value(PP_SEISMIC), self.layer
        sections = layer.sections(results.value(layer.stage))
        if line is None or not sections:
            self.show_hint(f"There is nothing to show as {layer.title} yet.")
            return
        if self.workbench.project.survey is not self._survey:
            self._survey = self.workbench.project.survey
            for appearance in self._appearances.values():
                appearance.limits = None
        section = sections[self.variants.offer([each.name for each in sections], layer.first_shown)]
        self._variants_place.setVisible(len(sections) > 1)
        colouring = self.appearance.colouring(section)
        self.view.show_section(section, line.geometry, colouring, *_STYLES[self._style])
        self.preview_mark.setText("Preview" if results.is_preview(layer.stage) else "")
        kind = (
            layer,
            section.name,
            section.axis,
            line,
            colouring.low,
            colouring.high,
            self.appearance.colour_map,
            current_theme(),
            shown_depth(),
        )
        if kind != self._kind_shown:
            self._kind_shown = kind
            self.overlays.redraw()
        self.shown.emit()

    def _display_button(self) -> QToolButton:
        self._add_choices("Style", list(_STYLES), self._set_style)
        self._add_choices("Colour map", ["Automatic", *COLOUR_MAPS], self._set_colour_map)
        for text, keys, slot in (
            ("More gain", ["+", "="], self._more_gain),
            ("Less gain", ["-"], self._less_gain),
            ("Clip more", ["["], self._clip_more),
            ("Clip less", ["]"], self._clip_less),
            ("Refit colours", ["0"], self._refit_colours),
            ("Zoom to fit", ["Home"], self._zoom_to_fit),
            ("Previous trace", ["Left"], self._previous_trace),
            ("Next trace", ["Right"], self._next_trace),
        ):
            self._menu.addAction(self.add_command(text, keys, slot))
        self.add_command("Leave the tool", ["Esc"], self.drop_tool)
        self._menu.addSeparator()
        button = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setText("Display ")
        button.setMenu(self._menu)
        return button

    def _add_choices(self, title: str, names: list[str], slot: Callable[[QAction], None]) -> None:
        menu, group = self._menu.addMenu(title), QActionGroup(self)
        for name in names:
            menu.addAction(QAction(name, group, checkable=True, checked=name == names[0]))
        group.triggered.connect(slot)

    @Slot()
    def _use_checked_tool(self) -> None:
        checked = self._tools.checkedAction()
        self.view.use_tool(checked.data() if checked else None)
        self.canvas.setFocus()
        self.tool_changed.emit()

    @Slot(bool)
    def _toggle_overlay(self, shown: bool) -> None:
        action = self.sender()
        assert isinstance(action, QAction)
        self.overlays.set_shown(self.overlays.overlays[action.data()], shown)

    @Slot(QAction)
    def _set_style(self, action: QAction) -> None:
        self._style = action.text()
        self.redraw()

    @Slot(QAction)
    def _set_colour_map(self, action: QAction) -> None:
        self.appearance.colour_map = action.text() if action.text() in COLOUR_MAPS else None
        self.redraw()

    @Slot()
    def _more_gain(self) -> None:
        self._scale_gain(_GAIN_STEP)

    @Slot()
    def _less_gain(self) -> None:
        self._scale_gain(1 / _GAIN_STEP)

    def _scale_gain(self, factor: float) -> None:
        self.appearance.gain = min(max(self.appearance.gain * factor, 0.01), 100)
        self.redraw()

    @Slot()
    def _clip_more(self) -> None:
        self._step_clip(-1)

    @Slot()
    def _clip_less(self) -> None:
        self._step_clip(1)

    def _step_clip(self, steps: int) -> None:
        self.appearance.step_clip(steps)
        self.workbench.noted.emit(f"Colours span {self.appearance.clip:g}% of the values")
        self.redraw()

    @Slot()
    def _refit_colours(self) -> None:
        self.appearance.gain, self.appearance.limits = 1.0, None
        self.redraw()

    @Slot()
    def _zoom_to_fit(self) -> None:
        if self.view.section is not None:
            axis = self.view.section.axis
            self.view.plot.show_whole_line()
            self.workbench.cursor.show_range(axis.start, axis.end, axis.domain)

    @Slot()
    def _previous_trace(self) -> None:
        self.workbench.cursor.select_position(max(self.workbench.cursor.position - 1, 0))

    @Slot()
    def _next_trace(self) -> None:
        last = max(len(self.view.line) - 1, 0)
        self.workbench.cursor.select_position(min(self.workbench.cursor.position + 1, last))

    @Slot()
    def _share_visible_positions(self) -> None:
        left, right = self.view.plot.box.viewRange()[0]
        self.workbench.cursor.visible_positions = (int(left), int(right) + 1)
