"""PP and PS side by side, or interleaved, with the matching points on both."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Slot

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Scale, Section
from ...core.graph.stage import Stage
from ...core.methods.registration.quality import ALIGNED, Aligned, ratio_section
from ...core.methods.registration.strain import STRAINED_POINTS
from ..panels.chooser import Chooser
from ..panels.labels import alert_label, plain_tooltip
from ..panels.panel import Panel
from ..plotting.images import Colouring
from ..plotting.legend import PATCH
from ..plotting.theme import GREEN, GREY, Theme
from ..section.appearance import Appearance
from ..section.horizons_overlay import HorizonsOverlay
from ..section.overlay_host import OverlayHost
from ..section.view import SectionView
from ..section.wells_overlay import WellsOverlay
from .link import WarpLink
from .points import PointsOverlay, PointTool
from .strips import StripMarks, interleaved

_LAYOUTS = ("Interleaved | PS time", "PP | warped PS", "PP | PS time", "Interleaved | Vp/Vs")
_INTERLEAVED, _WARPED, _OWN_TIME, WITH_RATIO = _LAYOUTS
_MATCHED, _STACKED = "Matched", "As stacked"
_CLIP = 2.8
_GAIN_STEP = 1.25
_BELOW_WELL_NAMES = 22


class PairPanel(Panel):
    """`views` are the left section, which is in PP time, and the right one, which holds PS."""

    title = "PP and PS"
    urgency = 1

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.views = [SectionView(self.canvas, workbench.cursor, colour_bar) for colour_bar in (False, True)]
        self.link, self.tool = WarpLink(workbench.cursor, self.views, self), PointTool(workbench)
        self.tool.setParent(self)
        self.layouts = Chooser("What the left and right sections show", _LAYOUTS)
        self.amplitudes = Chooser(
            "Matched: one phase, band and gain, with PP blended to predict PS. As stacked: the two stacks",
            (_MATCHED, _STACKED),
        )
        self.verdict = alert_label()
        self._clip, self._kind_shown, self._ratios = _CLIP, (), Appearance()
        self._hosts = [OverlayHost(view, workbench.live) for view in self.views]
        for view, host in zip(self.views, self._hosts, strict=True):
            view.plot.key.setY(_BELOW_WELL_NAMES)
            for overlay in (WellsOverlay(), HorizonsOverlay(), PointsOverlay(workbench, self.tool)):
                host.add(overlay)
        self._strip_marks = StripMarks()
        self._hosts[0].add(self._strip_marks)
        for chooser in (self.layouts, self.amplitudes):
            self.toolbar.addWidget(chooser)
            chooser.chosen.connect(self.redraw)
        self.edit_action = self.add_command(
            self.tool.title, [self.tool.shortcut], self._use_tool, self.tool.tooltip
        )
        self.edit_action.setCheckable(True)
        self.clear_action = self.add_command("Clear points", [], self.tool.delete_all)
        self.toolbar.addActions([self.edit_action, self.clear_action])
        self.toolbar.addWidget(self.verdict)
        self.add_command("Delete the point", ["Del", "Backspace"], self.tool.delete_selected)
        self.add_command("Leave the tool", ["Esc"], self._leave_tool)
        self.add_command("More gain", ["+", "="], self._more_gain)
        self.add_command("Less gain", ["-"], self._less_gain)
        self.add_command("Zoom to fit", ["Home"], self._zoom_to_fit)

    def required(self) -> Sequence[Stage[Any]]:
        return (ALIGNED,)

    def optional(self) -> Sequence[Stage[Any]]:
        return (STRAINED_POINTS,)

    def set_active(self, active: bool) -> None:
        super().set_active(active)
        for host in self._hosts:
            host.set_active(active)
        if not active:
            self.link.use(None)

    def show_hint(self, text: str) -> None:
        super().show_hint(text)
        self.link.use(None)
        self.verdict.clear()
        # Points can put the window beyond the PS record, and must then still be removable.
        self.clear_action.setEnabled(bool(self.tool.points))

    def forget(self) -> None:
        self._kind_shown, self.tool.registration, self._ratios = (), None, Appearance()
        for view, host in zip(self.views, self._hosts, strict=True):
            view.clear()
            host.clear()

    def apply_theme(self, theme: Theme) -> None:
        self._kind_shown = ()
        super().apply_theme(theme)

    def draw(self, results: Results) -> None:
        aligned = results.value(ALIGNED)
        assert aligned is not None
        registration, layout, sections = (
            aligned.registration,
            self.layouts.currentText(),
            self._sections(aligned),
        )
        colouring = Colouring.of(Scale.DIVERGING, -self._clip, self._clip)
        self.workbench.cursor.bring_into_range(*registration.window, sections[0].axis.domain)
        self.tool.registration = registration
        self.views[0].show_section(sections[0], sections[0].geometry, colouring)
        self.link.use(registration)
        right = self._ratios.colouring(sections[1]) if layout == WITH_RATIO else colouring
        self.views[1].show_section(sections[1], sections[1].geometry, right)
        if (kind := (layout, sections[0].geometry)) != self._kind_shown:
            self._kind_shown = kind
            self._label(layout)
            for host in self._hosts:
                host.redraw()
        self.clear_action.setEnabled(bool(self.tool.points))
        self._judge(aligned, results)

    def _sections(self, aligned: Aligned) -> tuple[Section, Section]:
        matched, layout = self.amplitudes.currentText() == _MATCHED, self.layouts.currentText()
        pair = aligned.pairs.matched if matched else aligned.pairs.stacked
        warped = aligned.matched if matched else aligned.stacked
        left = interleaved(pair.pp, warped) if layout in (_INTERLEAVED, WITH_RATIO) else pair.pp
        if layout == WITH_RATIO:
            return left, ratio_section(aligned.registration)
        return left, warped if layout == _WARPED else pair.ps

    def _label(self, layout: str) -> None:
        left, right = (view.plot.key for view in self.views)
        in_strips = layout in (_INTERLEAVED, WITH_RATIO)
        left.clear()
        right.clear()
        left.add("PP", GREY, PATCH)
        if in_strips:
            left.add("Warped PS", GREEN, PATCH)
        if layout != WITH_RATIO:
            right.add("Warped PS" if layout == _WARPED else "PS", GREY, PATCH)
        self._hosts[0].set_shown(self._strip_marks, in_strips)

    def _judge(self, aligned: Aligned, results: Results) -> None:
        assessment, strained = aligned.registration.warp.assessment, results.value(STRAINED_POINTS) or ()
        if strained:
            text = f"Point {strained[0].index + 1} drives Vp/Vs to {strained[0].ratio:.2f}"
        elif not assessment.sure:
            text = f"Unsure on {1 - assessment.sure_share:.0%} of the line"
        else:
            text = "Preview" if results.is_preview(ALIGNED) else ""
        self.verdict.setText(text)
        warnings = (*(each.warning for each in strained), *assessment.warnings)
        self.verdict.setToolTip(plain_tooltip("\n".join(warnings)))

    @Slot()
    def _use_tool(self) -> None:
        editing = self.edit_action.isChecked()
        for view in self.views:
            view.use_tool(self.tool if editing else None)
        self.canvas.setFocus()
        if editing:
            self.workbench.noted.emit(self.tool.tooltip)

    @Slot()
    def _leave_tool(self) -> None:
        self.edit_action.setChecked(False)
        self._use_tool()

    @Slot()
    def _more_gain(self) -> None:
        self._clip = max(self._clip / _GAIN_STEP, _CLIP / 20)
        self.redraw()

    @Slot()
    def _less_gain(self) -> None:
        self._clip = min(self._clip * _GAIN_STEP, _CLIP * 20)
        self.redraw()

    @Slot()
    def _zoom_to_fit(self) -> None:
        if (registration := self.tool.registration) is not None:
            self.views[0].plot.show_whole_line()
            self.workbench.cursor.show_range(*registration.window, registration.ps_time.axis.domain)
