"""The section panel: seismic or any result along the line."""

from collections.abc import Sequence
from typing import Any, ClassVar

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu, QToolButton

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Domain, Floats, Section
from ...core.data.units import AMPLITUDE
from ...core.graph.stage import Layer, Stage
from ...core.methods.profiles.stages import PP_STACK, PS_STACK
from ...core.methods.survey.sources import PP_SEISMIC
from ..panels.chooser import LinkedChooser
from ..panels.labels import alert_label
from ..panels.panel import Panel
from ..plotting.depths import shown_depth
from ..plotting.mouse import PlotMouse
from ..plotting.theme import current_theme
from .appearance import Appearance, Appearances
from .colour_editor import ColourEditor
from .layer_chooser import LayerChooser
from .overlay_host import OverlayHost
from .tools import Overlay, Tool
from .view import SectionView

_GAIN_STEP = 1.25
_COLOUR, _WIGGLES, _OVERLAID = "Colour", "Wiggles", "Colour under seismic wiggles"
_STACKS = {Domain.PP_TIME: PP_STACK, Domain.PS_TIME: PS_STACK}


class SectionPanel(Panel):
    """`shown` fires after each picture, and `tool_changed` when the left button gets another use."""

    title = "Section"
    urgency = 2
    gestures: ClassVar = {
        "Click": "Select a trace and a time",
        "Click on the colour bar": "Set the colour map and limits",
        "Middle drag": "Pan, also with a tool chosen",
    }
    shown = Signal()
    tool_changed = Signal()

    def __init__(self, workbench: Workbench, layer: str = "ri") -> None:
        super().__init__(workbench)
        self.view = SectionView(self.canvas, workbench.cursor)
        self.overlays = OverlayHost(self.view, workbench.live)
        self.layers = LayerChooser(layer)
        self.variants = LinkedChooser(workbench.cursor, "profile", "Ray parameter, angle or property")
        self.preview_mark = alert_label()
        self.appearance, self._appearances = Appearance(), Appearances()
        self._editor: ColourEditor | None = None
        self._first_layer, self._styles = layer, QActionGroup(self)
        self._kind_shown: tuple[Any, ...] = ()
        self._survey = workbench.project.survey
        self._menu = QMenu(self)
        self._tools = QActionGroup(self, exclusionPolicy=QActionGroup.ExclusionPolicy.ExclusiveOptional)
        self._tools.triggered.connect(self._use_checked_tool)
        self.toolbar.addWidget(self.layers)
        self._variants_place = self.toolbar.addWidget(self.variants)
        self._variants_place.setVisible(False)
        self.toolbar.addWidget(self._display_button())
        self._tools_end = self.toolbar.addWidget(self.preview_mark)
        self.layers.chosen.connect(self.redraw)
        self.variants.chosen.connect(self.redraw)
        assert self.view.bar is not None
        self.view.bar.box.setCursor(Qt.CursorShape.PointingHandCursor)
        PlotMouse(self.view.bar).clicked.connect(self.edit_colours)
        self.view.plot.box.sigXRangeChanged.connect(self._share_visible_positions)

    @property
    def layer(self) -> Layer[Any]:
        return self.layers.layer

    @property
    def picture_title(self) -> str:
        return self.layer.title_of(self.view.section) if self.view.section else self.layer.title

    @property
    def _style(self) -> str:
        return self._styles.checkedAction().text()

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

    def optional(self) -> Sequence[Stage[Any]]:
        return tuple(_STACKS.values()) if self._style == _OVERLAID else ()

    def asked_for(self) -> object:
        return self.layer, self.variants.currentText()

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
        self._appearances.clear()
        self.drop_tool()
        self.show_layer(self._first_layer)

    def draw(self, results: Results) -> None:
        line, layer = results.value(PP_SEISMIC), self.layer
        sections = layer.sections(results.value(layer.stage))
        if line is None or not sections:
            self.show_hint(f"There is nothing to show as {layer.title} yet.")
            return
        if self.workbench.project.survey is not self._survey:
            self._survey = self.workbench.project.survey
            self._appearances.clear()
        section = sections[self.variants.offer([each.name for each in sections], layer.first_shown)]
        self._variants_place.setVisible(len(sections) > 1)
        files = tuple(str(source.path) for source in self._survey.seismic)
        self.appearance = self._appearances[files, layer.key, section.name, section.quantity.name]
        colouring = self.appearance.colouring(section, whole=len(section.geometry) == len(line.geometry))
        wiggles = self._wiggles_for(section, results)
        self.view.show_section(section, line.geometry, colouring, self._style != _WIGGLES, wiggles)
        self.note("" if section.categories or section.values.any() else "This layer is zero everywhere.")
        self.preview_mark.setText("Preview" if results.is_preview(layer.stage) else "")
        kind = (
            layer,
            section.name,
            section.axis,
            line,
            colouring.low,
            colouring.high,
            colouring.table.tobytes(),
            current_theme(),
            shown_depth(),
        )
        if kind != self._kind_shown:
            self._kind_shown = kind
            self.overlays.redraw()
        self.shown.emit()

    @Slot()
    def edit_colours(self) -> ColourEditor | None:
        if self.view.section is None or self.view.section.categories:
            self.workbench.noted.emit("This picture has no colour scale to set")
            return None
        self._editor = self._editor or ColourEditor(self)
        self._editor.pop_up()
        return self._editor

    @Slot()
    def fit_colours(self) -> None:
        if self.view.section is not None:
            self.appearance.fit(self.view.values_on_screen(), self.view.section.quantity)
            self.redraw()

    @Slot()
    def reset_colours(self) -> None:
        self.appearance.reset()
        self.redraw()

    def _wiggles_for(self, section: Section, results: Results) -> Section | None:
        if self._style == _COLOUR:
            return None
        if self._style == _WIGGLES or (self.layer.group == "Seismic" and section.quantity == AMPLITUDE):
            return section
        stage = _STACKS.get(section.axis.domain)
        stack = stage and results.value(stage)
        return stack and stack.crop(section.axis.start, section.axis.end)

    def _display_button(self) -> QToolButton:
        for name in (_COLOUR, _WIGGLES, _OVERLAID):
            self._menu.addAction(QAction(name, self._styles, checkable=True, checked=name == _COLOUR))
        self._styles.triggered.connect(self.redraw)
        self.add_command("Seismic wiggles on and off", ["W"], self._toggle_wiggles)
        self._menu.addSeparator()
        for text, keys, slot in (
            ("Colour map and limits…", ["C"], self.edit_colours),
            ("Fit the colours to the screen", ["0"], self.fit_colours),
            ("More gain", ["+", "="], self._more_gain),
            ("Less gain", ["-"], self._less_gain),
            ("Clip more", ["["], self._clip_more),
            ("Clip less", ["]"], self._clip_less),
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

    @Slot()
    def _toggle_wiggles(self) -> None:
        self._styles.actions()[0 if self._style == _OVERLAID else -1].trigger()

    @Slot()
    def _more_gain(self) -> None:
        self._scale_gain(_GAIN_STEP)

    @Slot()
    def _less_gain(self) -> None:
        self._scale_gain(1 / _GAIN_STEP)

    def _scale_gain(self, factor: float) -> None:
        self.appearance.amplify(factor)
        self.redraw()

    @Slot()
    def _clip_more(self) -> None:
        self._step_clip(-1)

    @Slot()
    def _clip_less(self) -> None:
        self._step_clip(1)

    def _step_clip(self, steps: int) -> None:
        self.appearance.step_clip(steps)
        self.workbench.noted.emit(f"Colours span {self.appearance.clip:g}% of the values on screen")
        self.fit_colours()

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
