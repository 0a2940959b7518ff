"""A well's logs and synthetic beside the seismic, to be shifted and stretched by hand."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QActionGroup

from ...controllers.cursor import Pointer
from ...controllers.results import Results
from ...controllers.tying import Tying
from ...core.data import Floats, Horizon, Section
from ...core.data.units import MILLISECOND
from ...core.graph.stage import Stage
from ...core.methods.horizons.stages import HORIZONS
from ...core.methods.survey.volume import at_wells
from ...core.methods.ties.exports import TIED_PROFILES
from ...core.methods.ties.stages import WellTie
from ..panels.chooser import Chooser
from ..plotting.canvas import Plot, pen, text_label
from ..plotting.depths import depth_text
from ..plotting.theme import BLUE, GREY, current_theme
from ..plotting.time_link import TimeLink
from ..plotting.tracks import Track
from ..plotting.wiggles import Wiggles
from ..section.horizons_overlay import horizon_colour
from .base import TyingPanel
from .choosers import ModeChooser, WellChooser
from .grips import GripTrack
from .handles import PinMarks, SyntheticGrip, WindowHandles
from .log_tracks import LogTracks
from .scoreboard import Scoreboard
from .velocity_track import VelocityChangeTrack

_STACK = "Stack"
_COPIES, _NEIGHBOURS = 3, 4
_NUDGE = 1 * MILLISECOND
_ZOOMED_IN, _MARGIN = 0.8, 0.06


class TiePanel(TyingPanel):
    title = "Well tie"
    urgency = 2
    gestures: ClassVar = {
        "Drag the synthetic": "Shift the well, or with Shift held pin one event",
        "Right-click a pin": "Remove it",
        "Drag a green line": "Move that end of the tie window",
    }

    def __init__(self, tying: Tying) -> None:
        super().__init__(tying)
        self.wells, self.modes = WellChooser(tying), ModeChooser(tying)
        self.profiles = Chooser("The traces to show. The tie's figures are those of the stack")
        self.profiles.chosen.connect(self.redraw)
        self._fill_toolbar()
        self.scoreboard = Scoreboard(tying)
        self.column.addWidget(self.scoreboard)
        grip = SyntheticGrip(tying, self.stretch)
        self.match, self.velocity = GripTrack(grip), VelocityChangeTrack()
        self.logs, self.traces = LogTracks(self.match), Track()
        grip.plot = self.match
        self.match.box.setCursor(Qt.CursorShape.SizeVerCursor)
        self.tracks: list[Plot] = [
            self.logs.lithology,
            self.logs.elastic,
            self.match,
            self.traces,
            self.velocity,
        ]
        for track, stretch in zip(self.tracks, (11, 10, 20, 17, 7), strict=True):
            self.canvas.add(track, stretch=stretch)
        self.link = TimeLink(self.workbench.cursor, self.tracks, self, self._describe)
        self.link.selects_on_click = False
        self.pins = PinMarks(self.match)
        self.window_handles = WindowHandles(tying, self.traces, (self.match, self.traces))
        self._synthetic, self._seismic, self._around = Wiggles(), Wiggles(), Wiggles()
        self._over = pg.PlotCurveItem(pen=pen(BLUE, 1.5), antialias=True)
        for item in (self._synthetic, self._seismic, self._over):
            self.match.box.addItem(item, ignoreBounds=True)
        self.traces.box.addItem(self._around, ignoreBounds=True)
        self.match.box.setXRange(-1.3, 2 * _COPIES + 1.3, padding=0)
        self._seismic_drawn: tuple[Any, ...] = ()
        self._horizons_drawn: tuple[Any, ...] = ()

    def required(self) -> Sequence[Stage[Any]]:
        return (self.tying.stages.ties, TIED_PROFILES[self.tying.mode])

    def optional(self) -> Sequence[Stage[Any]]:
        return (at_wells(HORIZONS),)

    def forget(self) -> None:
        self._seismic_drawn = self._horizons_drawn = ()

    def draw(self, results: Results) -> None:
        tie, profiles = self.tie_in(results), results.value(TIED_PROFILES[self.tying.mode])
        if tie is None or profiles is None:
            return
        names = [each.section.name for each in profiles.profiles]
        index = self.profiles.offer([_STACK, *names] if len(names) > 1 else [_STACK]) - 1
        section = profiles.stack if index < 0 else profiles.profiles[index].section
        seismic = tie.seismic if index < 0 else tie.profile_seismic[index]
        synthetic = tie.synthetic if index < 0 else tie.profile_synthetics[index]
        self._frame(tie)
        self.logs.show(tie)
        swing = float(np.percentile(np.abs(seismic[tie.axis.between(*profiles.window)]), 99.5) or 1.0)
        self._draw_seismic(tie, section, seismic / swing, swing)
        times = tie.axis.values / MILLISECOND
        self._synthetic.show_traces(
            np.tile(synthetic / swing, (_COPIES, 1)), np.arange(_COPIES), times, 1, BLUE
        )
        self._over.setData(_COPIES + 1 + np.clip(synthetic / swing, -2, 2), times)
        self._draw_horizons(tie, results.value(at_wells(HORIZONS)) or ())
        self.pins.show(tie.edit.pins)
        self.window_handles.show(tie.window)
        self.velocity.show_changes(tie)
        correlation = tie.correlation if index < 0 else tie.profile_correlations[index]
        self.match.name_it("Synthetic (blue), seismic", f"correlation {correlation:.2f}", False)

    def _fill_toolbar(self) -> None:
        for chooser in (self.wells, self.modes, self.profiles):
            self.toolbar.addWidget(chooser)
        self.shift = self.add_command(
            "Shift", ["H"], tooltip="Drag the synthetic to shift the well; ↑ and ↓ move it by 1 ms"
        )
        self.stretch = self.add_command(
            "Stretch",
            ["S"],
            tooltip="Drag an event of the synthetic to pin it, or click to hold it",
        )
        tools = QActionGroup(self)
        for action in (self.shift, self.stretch):
            action.setCheckable(True)
            self.toolbar.addAction(tools.addAction(action))
        self.shift.setChecked(True)
        self.add_command("Shift up by 1 ms", ["Up"], self._earlier)
        self.add_command("Shift down by 1 ms", ["Down"], self._later)
        self.toolbar.addAction(
            self.add_command("Fit", ["Home"], self._zoom_to_window, "Zoom to the tie window")
        )

    def _frame(self, tie: WellTie) -> None:
        """Each tie is first shown whole, unless the interpreter has zoomed into it."""
        domain, (first, last) = tie.axis.domain, tie.window
        self.link.show_domain(domain, *_with_margin(tie.window))
        if self.is_new(tie.well.name, domain):
            top, base = self.workbench.cursor.time_range(domain) or tie.window
            if base - top > _ZOOMED_IN * (last - first):
                self.workbench.cursor.show_range(*_with_margin(tie.window), domain)

    def _draw_seismic(self, tie: WellTie, section: Section, at_well: Floats, swing: float) -> None:
        position, ink = tie.well.position or 0, current_theme().ink
        if (section, position, ink) == self._seismic_drawn:
            return
        self._seismic_drawn, times = (section, position, ink), tie.axis.values / MILLISECOND
        self._seismic.show_traces(
            np.tile(at_well, (_COPIES, 1)), _COPIES + 1 + np.arange(_COPIES), times, 1, ink
        )
        places = np.arange(
            max(position - _NEIGHBOURS, 0), min(position + _NEIGHBOURS + 1, len(section.geometry))
        )
        near = section.take(places)
        self._around.show_traces(near.values * near.live / swing, places, times, 1, ink)
        self.traces.box.setXRange(places[0] - 1.3, places[-1] + 1.3, padding=0)
        line = near.geometry
        label, numbers = line.label, line.numbers
        if line.in_volume and line.inlines is not None and line.crosslines is not None:
            label, numbers = f"Along inline {line.inlines[position - places[0]]}", line.crosslines
        self.traces.name_it("Traces, window (green)", label)
        ticks = [(at, str(number)) for at, number in zip(places.tolist(), numbers, strict=True)]
        self.traces.getAxis("bottom").setTicks(
            [[tick for tick in ticks if (tick[0] - position) % 3 == 0], []]
        )

    def _draw_horizons(self, tie: WellTie, horizons: Sequence[Horizon]) -> None:
        position = tie.well.position or 0
        if (subject := (horizons, position, tie.axis.domain, current_theme())) == self._horizons_drawn:
            return
        self._horizons_drawn = subject
        self.traces.clear()
        self.traces.addItem(pg.InfiniteLine(position, pen=pen(GREY, dashed=True)))
        for horizon in horizons:
            places = np.arange(
                max(position - _NEIGHBOURS, 0), min(position + _NEIGHBOURS + 1, len(horizon.times))
            )
            y = horizon.times[places] / MILLISECOND
            if horizon.domain is tie.axis.domain and np.isfinite(y).any():
                colour, last = horizon_colour(horizon, horizons), np.flatnonzero(np.isfinite(y))[-1]
                self.traces.curve(places, y, pen(colour, 2)).setZValue(20)
                label = text_label(horizon.name, anchor=(1, 1))
                label.setPos(float(places[-1]) + 1.2, float(y[last]))
                label.setZValue(21)
                self.traces.addItem(label)

    def _describe(self, _: Plot, x: float, pointer: Pointer) -> Pointer:
        tie = self.tying.tie
        if tie is None or pointer.time is None:
            return pointer
        well, times = tie.well, tie.well.along(tie.axis.domain)
        if not times[0] <= pointer.time <= times[-1]:
            return pointer
        depth = float(np.interp(pointer.time, times, well.measured_depth))
        return replace(pointer, position=well.position, value=f"{well.name}: MD {depth_text(depth, 1)}")

    @Slot()
    def _earlier(self) -> None:
        self.tying.shift_by(-_NUDGE)

    @Slot()
    def _later(self) -> None:
        self.tying.shift_by(_NUDGE)

    @Slot()
    def _zoom_to_window(self) -> None:
        if (tie := self.tying.tie) is not None:
            self.workbench.cursor.show_range(*_with_margin(tie.window), tie.axis.domain)


def _with_margin(window: tuple[float, float]) -> tuple[float, float]:
    """Room to take hold of the window's ends."""
    margin = _MARGIN * (window[1] - window[0])
    return window[0] - margin, window[1] + margin
