"""PP and PS side by side, or interleaved, with the matching points on both."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QGraphicsItem

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Scale, Section
from ...core.workflow.graph import Stage
from ...core.workflow.stages.registration_quality import ALIGNED, Aligned
from ..panels.chooser import Chooser
from ..panels.panel import Panel, plain_label
from ..plotting.colours import colour_table, default_colour_map
from ..plotting.images import Colouring
from ..plotting.legend import PATCH
from ..plotting.theme import GREEN, GREY, ORANGE, Theme
from ..section.horizons_overlay import HorizonsOverlay
from ..section.overlay_host import OverlayHost
from ..section.tools import Overlay
from ..section.view import SectionView
from ..section.wells_overlay import WellsOverlay
from .link import WarpLink
from .points import PointsOverlay, PointTool

_INTERLEAVED, _WARPED, _OWN_TIME = _LAYOUTS = ("Interleaved | PS time", "PP | warped PS", "PP | PS time")
_MATCHED, _STACKED = "Matched", "As stacked"
_STRIPS = 12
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
        self.verdict = plain_label()
        self.verdict.setStyleSheet(f"color: {ORANGE}; font-weight: bold; padding: 0 6px")
        self._clip, self._kind_shown = _CLIP, ()
        self._hosts = [OverlayHost(view, workbench.live) for view in self.views]
        for view, host in zip(self.views, self._hosts, strict=True):
            view.plot.key.setY(_BELOW_WELL_NAMES)
            for overlay in (WellsOverlay(), HorizonsOverlay(), PointsOverlay(workbench, self.tool)):
                host.add(overlay)
        self._strip_marks = _StripMarks()
        self._hosts[0].add(self._strip_marks)
        for chooser in (self.layouts, self.amplitudes):
            self.toolbar.addWidget(chooser)
            chooser.chosen.connect(self.redraw)
        self.edit_action = self._action(self.tool.title, [self.tool.shortcut], self._use_tool)
        self.edit_action.setCheckable(True)
        self.edit_action.setToolTip(f"{self.tool.tooltip} ({self.tool.shortcut})")
        self.clear_action = self._action("Clear points", [], self.tool.delete_all)
        self.toolbar.addActions([self.edit_action, self.clear_action])
        self.toolbar.addWidget(self.verdict)
        self._action("Delete the point", ["Del", "Backspace"], self.tool.delete_selected)
        self._action("Leave the tool", ["Esc"], self._leave_tool)
        self._action("More gain", ["+", "="], self._more_gain)
        self._action("Less gain", ["-"], self._less_gain)
        self._action("Zoom to fit", ["Home"], self._zoom_to_fit)

    def required(self) -> Sequence[Stage[Any]]:
        return (ALIGNED,)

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
        self._kind_shown, self.tool.registration = (), None
        for view, host in zip(self.views, self._hosts, strict=True):
            view.section, view.line = None, view.line.take(slice(0))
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
        colouring = Colouring(-self._clip, self._clip, colour_table(default_colour_map(Scale.DIVERGING)))
        if self.workbench.cursor.time_range(sections[0].axis.domain) is None:
            self.workbench.cursor.show_range(*registration.window, sections[0].axis.domain)
        self.tool.registration = registration
        self.views[0].show_section(sections[0], sections[0].geometry, colouring)
        self.link.use(registration)
        self.views[1].show_section(sections[1], sections[1].geometry, colouring)
        if (kind := (layout, sections[0].geometry)) != self._kind_shown:
            self._kind_shown = kind
            self._label(layout)
            for host in self._hosts:
                host.redraw()
        self.clear_action.setEnabled(bool(self.tool.points))
        self._judge(aligned, results.is_preview(ALIGNED))

    def _sections(self, aligned: Aligned) -> tuple[Section, Section]:
        matched, layout = self.amplitudes.currentText() == _MATCHED, self.layouts.currentText()
        pair = aligned.pairs.matched if matched else aligned.pairs.stacked
        warped = aligned.matched if matched else aligned.stacked
        left = _interleaved(pair.pp, warped) if layout == _INTERLEAVED else pair.pp
        return left, warped if layout == _WARPED else pair.ps

    def _label(self, layout: str) -> None:
        for view, name in zip(self.views, ("PP", "Warped PS" if layout == _WARPED else "PS"), strict=True):
            view.plot.key.clear()
            view.plot.key.add(name, GREY, PATCH)
        if layout == _INTERLEAVED:
            self.views[0].plot.key.add("Warped PS", GREEN, PATCH)
        self._hosts[0].set_shown(self._strip_marks, layout == _INTERLEAVED)

    def _judge(self, aligned: Aligned, preview: bool) -> None:
        assessment = aligned.registration.warp.assessment
        text = f"Unsure on {1 - assessment.sure_share:.0%} of the line"
        if assessment.sure:
            text = "Preview" if preview else ""
        self.verdict.setText(text)
        self.verdict.setToolTip("\n".join(assessment.warnings))

    def _action(self, text: str, keys: list[str], slot: Callable[[], None]) -> QAction:
        action = QAction(text, self)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        action.triggered.connect(slot)
        self.addAction(action)
        return action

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
            self.views[0].show_whole_line()
            self.workbench.cursor.show_range(*registration.window, registration.ps_time.axis.domain)


def _strip_width(positions: int) -> int:
    return max(positions // _STRIPS, 1)


def _interleaved(pp: Section, warped: Section) -> Section:
    count = len(pp.geometry)
    converted = (np.arange(count) // _strip_width(count) % 2 == 1)[:, None]
    live = np.where(converted, warped.live, pp.live).astype(np.float32)
    return replace(pp, values=np.where(converted, warped.values, pp.values), weight=live)


class _StripMarks(Overlay):
    """A bar along the bottom of each PS strip, which stays there whatever the zoom."""

    def items(self, view: SectionView, results: Results) -> Sequence[QGraphicsItem]:
        count, bars = len(view.line), []
        width = _strip_width(count)
        for first in range(width, count, 2 * width):
            edges = first - 0.5, min(first + width, count) - 0.5
            bar = pg.LinearRegionItem(edges, brush=GREEN, pen=pg.mkPen(None), movable=False, span=(0.98, 1))
            bars.append(bar)
        return bars
