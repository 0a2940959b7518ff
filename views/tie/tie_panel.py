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
from ...core.data import Floats, SeismicKind
from ...core.data.units import MILLISECOND
from ...core.graph.stage import Stage
from ...core.methods.horizons.stages import HORIZONS
from ...core.methods.survey.volume import at_wells
from ...core.methods.ties.exports import TIED_PROFILES
from ...core.methods.ties.gathers import TIE_GATHERS
from ...core.methods.ties.stages import WellTie
from ...core.methods.ties.well_traces import TRACES_AT_WELLS
from ...core.methods.wells.tops import TOP_EDITS, TopSettings
from ..panels.chooser import Chooser
from ..plotting.canvas import Plot, pen
from ..plotting.depths import depth_text
from ..plotting.scales import SCALES_HEIGHT
from ..plotting.theme import BLUE, current_theme
from ..plotting.time_link import TimeLink
from ..plotting.wiggles import Wiggles
from .base import TyingPanel
from .choosers import ModeChooser, WellChooser
from .grips import GripTrack
from .handles import PinMarks, SyntheticGrip, WindowHandles
from .log_tracks import LogTracks
from .scoreboard import Scoreboard
from .seismic_tracks import GathersTrack, ReflectivityTrack, TracesTrack
from .top_editing import TOP_GESTURES, TopEditor
from .track_choice import TrackChoice, TrackEntry
from .trust_track import TrustTrack, flaws_at
from .velocity_track import VelocityChangeTrack

_STACK = "Stack"
_COPIES = 3
_NUDGE = 1 * MILLISECOND
_ZOOMED_IN, _MARGIN = 0.8, 0.06


class TiePanel(TyingPanel):
    title = "Well tie"
    urgency = 2
    gestures: ClassVar = {
        "Drag the synthetic": "Shift the well, or with Shift held pin one event",
        "Right-click a pin": "Remove it",
        "Drag a green line": "Move that end of the tie window",
        **TOP_GESTURES,
    }

    def __init__(self, tying: Tying) -> None:
        super().__init__(tying)
        self.wells, self.modes = WellChooser(tying), ModeChooser(tying)
        self.profiles = Chooser("The traces to show. The tie's figures are those of the stack")
        self.profiles.chosen.connect(self.redraw)
        self._fill_toolbar()
        self.scoreboard = Scoreboard(tying)
        self.editor, grip = TopEditor(self, self.workbench), SyntheticGrip(tying, self.stretch)
        self.match, self.reflectivity, self.trust = GripTrack(grip), ReflectivityTrack(), TrustTrack()
        self.traces, self.gathers, self.velocity = TracesTrack(), GathersTrack(), VelocityChangeTrack()
        self.logs = LogTracks(self.editor, self.reflectivity, self.match, self.gathers)
        grip.plot = self.match
        self.match.box.setCursor(Qt.CursorShape.SizeVerCursor)
        self._add_tracks()
        for widget in (self.trust.causes, self.scoreboard):
            self.column.addWidget(widget)
        self.link = TimeLink(self.workbench.cursor, self.tracks, self, self._describe)
        self.link.selects_on_click = False
        self.pins = PinMarks(self.match)
        self.window_handles = [
            WindowHandles(tying, self.trust, (self.match, self.trust, self.gathers)),
            WindowHandles(tying, self.traces, (self.traces,)),
        ]
        self._synthetic, self._seismic = Wiggles(), Wiggles()
        self._over = pg.PlotCurveItem(pen=pen(BLUE, 1.5), antialias=True)
        for item in (self._synthetic, self._seismic, self._over):
            self.match.box.addItem(item, ignoreBounds=True)
        self.match.box.setXRange(-1.3, 2 * _COPIES + 1.3, padding=0)
        self._scaled_for: tuple[Any, ...] = ()

    def required(self) -> Sequence[Stage[Any]]:
        return (self.tying.stages.ties, TIED_PROFILES[self.tying.mode], TOP_EDITS)

    def optional(self) -> Sequence[Stage[Any]]:
        mode = self.tying.mode
        needs = {
            self.traces: at_wells(HORIZONS),
            self.reflectivity: TRACES_AT_WELLS[mode],
            self.gathers: TIE_GATHERS[mode],
        }
        return [stage for track, stage in needs.items() if self.choice.shows(track)]

    def draw(self, results: Results) -> None:
        tie, profiles = self.tie_in(results), results.value(TIED_PROFILES[self.tying.mode])
        if tie is None or profiles is None:
            return
        needed = self.optional()
        self.trust.causes.clear()
        self.choice.leave_out([] if self._has_gathers() else [self.gathers])
        names = [each.section.name for each in profiles.profiles]
        index = self.profiles.offer([_STACK, *names] if len(names) > 1 else [_STACK]) - 1
        section = profiles.stack if index < 0 else profiles.profiles[index].section
        seismic = tie.seismic if index < 0 else tie.profile_seismic[index]
        swing = float(np.percentile(np.abs(seismic[tie.axis.between(*profiles.window)]), 99.5) or 1.0)
        self._frame(tie)
        self.logs.show(tie, results.value(TOP_EDITS) or TopSettings())
        self._draw_match(tie, index, seismic, swing)
        if self.choice.shows(self.traces):
            self.traces.show_traces(tie, section, swing, results.value(at_wells(HORIZONS)) or ())
        if self.choice.shows(self.trust):
            self.trust.show_tie(tie)
        if self.choice.shows(self.gathers):
            pairs = results.value(TIE_GATHERS[self.tying.mode]) or {}
            self.gathers.show_pair(pairs.get(tie.well.name), tie.window)
        self._draw_reflectivity(tie, index, results)
        for handles in self.window_handles:
            handles.show(tie.window)
        self.velocity.show_changes(tie)
        if self.optional() != needed:
            self.redraw()

    def show_hint(self, text: str) -> None:
        super().show_hint(text)
        self.trust.causes.clear()

    def _has_gathers(self) -> bool:
        sources = self.workbench.project.survey.seismic
        return any(each.mode is self.tying.mode and each.kind is not SeismicKind.STACK for each in sources)

    def _add_tracks(self) -> None:
        logs = self.logs
        entries = (
            TrackEntry("MD", logs.measured, 86, fixed=True),
            TrackEntry("TVDSS", logs.subsea, 38, 4, fixed=True),
            TrackEntry("GR and tops", logs.lithology, 58),
            TrackEntry("Vp, Vs and density", logs.elastic, 90, 2),
            TrackEntry("Impedance", logs.impedance, 68, 3),
            TrackEntry("Reflectivity", self.reflectivity, 56, 5),
            TrackEntry("Synthetic and seismic", self.match, 124),
            TrackEntry("Trust and running correlation", self.trust, 84, 1),
            TrackEntry("Gathers", self.gathers, 150, 6),
            TrackEntry("Traces beside the well", self.traces, 96, 7),
            TrackEntry("Velocity change", self.velocity, 62, 8),
        )
        self.tracks = [entry.plot for entry in entries]
        for track in self.tracks:
            track.getAxis("bottom").setHeight(SCALES_HEIGHT)
        self.choice = TrackChoice(self.canvas, entries)
        self.choice.changed.connect(self.redraw)
        self.stretch.toggled.connect(self._favour_velocity)
        self.toolbar.addWidget(self.choice)

    def _draw_match(self, tie: WellTie, index: int, seismic: Floats, swing: float) -> None:
        synthetic = (tie.synthetic if index < 0 else tie.profile_synthetics[index]) / swing
        times, places = tie.axis.values / MILLISECOND, np.arange(_COPIES)
        self._synthetic.show_traces(np.tile(synthetic, (_COPIES, 1)), places, times, 1, BLUE)
        copies = np.tile(seismic / swing, (_COPIES, 1))
        self._seismic.show_traces(copies, _COPIES + 1 + places, times, 1, current_theme().ink)
        self._over.setData(_COPIES + 1 + np.clip(synthetic, -2, 2), times)
        self.pins.show(tie.edit.pins)
        correlation = tie.correlation if index < 0 else tie.profile_correlations[index]
        self.match.name_it("Synthetic, seismic", f"correlation {correlation:.2f}", False)

    def _draw_reflectivity(self, tie: WellTie, index: int, results: Results) -> None:
        for traces in results.value(TRACES_AT_WELLS[self.tying.mode]) or ():
            if traces.well.name == tie.well.name:
                series = np.mean(traces.reflectivity, axis=0) if index < 0 else traces.reflectivity[index]
                before, self._scaled_for = self._scaled_for, (tie.untied, index)
                self.reflectivity.show_series(tie, series, rescale=before != self._scaled_for)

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
        tooltip = "Zoom out to all the times among which the window was chosen"
        self.toolbar.addAction(self.add_command("All", ["End"], self._zoom_to_span, tooltip))

    def _frame(self, tie: WellTie) -> None:
        """Each tie is first shown whole, unless the interpreter has zoomed into it."""
        domain, (first, last) = tie.axis.domain, tie.window
        self.link.show_domain(domain, *_with_margin(tie.window))
        if self.is_new(tie.well.name, domain):
            top, base = self.workbench.cursor.time_range(domain) or tie.window
            if base - top > _ZOOMED_IN * (last - first):
                self.workbench.cursor.show_range(*_with_margin(tie.window), domain)

    def _describe(self, _: Plot, x: float, pointer: Pointer) -> Pointer:
        tie = self.tying.tie
        if tie is None or pointer.time is None:
            return pointer
        well, times = tie.well, tie.well.along(tie.axis.domain)
        if not times[0] <= pointer.time <= times[-1]:
            return pointer
        sample = min(int(np.searchsorted(times, pointer.time)), len(times) - 1)
        along, subsea = (depth_text(depth[sample], 1) for depth in (well.measured_depth, well.subsea_depth))
        text = "; ".join(filter(None, (f"{well.name}: MD {along}, TVDSS {subsea}", flaws_at(well, sample))))
        return replace(pointer, position=well.position, value=text)

    @Slot(bool)
    def _favour_velocity(self, stretching: bool) -> None:
        self.choice.favour(self.velocity if stretching else None)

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

    @Slot()
    def _zoom_to_span(self) -> None:
        if (tie := self.tying.tie) is not None:
            times = (*tie.span, *tie.window)
            self.workbench.cursor.show_range(*_with_margin((min(times), max(times))), tie.axis.domain)


def _with_margin(window: tuple[float, float]) -> tuple[float, float]:
    """Room to take hold of the window's ends."""
    margin = _MARGIN * (window[1] - window[0])
    return window[0] - margin, window[1] + margin
