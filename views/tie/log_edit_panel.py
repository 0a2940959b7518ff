"""A well's elastic logs in depth, as read and as edited."""

from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Slot

from ...controllers.results import Results
from ...controllers.tying import Tying
from ...core.data import Role
from ...core.data.units import DENSITY, VELOCITY
from ...core.graph.stage import Stage
from ...core.methods.wells.settings import LogSettings
from ...core.methods.wells.stages import PREPARED_WELLS, PreparedWell, Rejection
from ...core.methods.wells.tops import TOP_EDITS, TopSettings
from ..plotting.canvas import pen
from ..plotting.depths import shown_depth
from ..plotting.theme import BLUE, GREY, ORANGE
from ..plotting.tops import TrackTops
from ..plotting.tracks import tops_along
from ..plotting.units import on_screen
from .base import NO_WELLS, TyingPanel
from .choosers import WellChooser
from .grips import GripTrack

_LOGS = {Role.VP: ("Vp", VELOCITY), Role.VS: ("Vs", VELOCITY), Role.DENSITY: ("Density", DENSITY)}
_REJECTED = (213, 94, 0, 45)


class _RejectionGrip:
    def __init__(self, panel: "LogEditPanel", role: Role) -> None:
        self._panel, self._role, self._start = panel, role, 0.0
        self._before: tuple[Rejection, ...] = ()

    def take(self, y: float, modifiers: Qt.KeyboardModifier) -> bool:
        self._start, self._before = y, self._panel.rejections
        return self._panel.reject.isChecked()

    def pull(self, y: float, finished: bool) -> None:
        top, base = sorted(float(place * shown_depth().display_unit) for place in (self._start, y))
        added = (Rejection(self._role, top, base),) if top < base else ()
        self._panel.set_rejections((*self._before, *added), "Reject an interval", finished)

    def click(self, y: float, button: Qt.MouseButton, modifiers: Qt.KeyboardModifier) -> None:
        if button == Qt.MouseButton.RightButton:
            depth, every = y * shown_depth().display_unit, self._panel.rejections
            kept = (
                each for each in every if each.role is not self._role or not each.top <= depth <= each.base
            )
            self._panel.set_rejections(tuple(kept), "Restore an interval")


class LogEditPanel(TyingPanel):
    title = "Log editing"
    urgency = 2
    gestures: ClassVar = {
        "Reject: drag": "Treat that part of the log as a gap",
        "Right-click": "Restore a rejected part",
    }

    def __init__(self, tying: Tying) -> None:
        super().__init__(tying)
        self.wells = WellChooser(tying)
        self.toolbar.addWidget(self.wells)
        self.reject = self.toolbar.addAction("Reject")
        self.reject.setCheckable(True)
        self.reject.setToolTip("Drag over a part of a log to treat it as a gap. Right-click restores it")
        self.toolbar.addAction("Restore all").triggered.connect(self._restore)
        self.tracks = {role: GripTrack(_RejectionGrip(self, role), first=role is Role.VP) for role in _LOGS}
        for role, track in self.tracks.items():
            self.canvas.add(track, stretch=6 if role is Role.VP else 5)
            if role is not Role.VP:
                track.box.setYLink(self.tracks[Role.VP].box)
        self.tops = TrackTops(list(self.tracks.values()))
        # A warning that comes or goes must not move the tracks under a drag.
        policy = self.footer.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.footer.setSizePolicy(policy)
        self.footer.setFixedHeight(3 * self.footer.fontMetrics().lineSpacing() + 4)

    @property
    def rejections(self) -> tuple[Rejection, ...]:
        return self.workbench.project.get(LogSettings).of(self.tying.well).rejections

    def set_rejections(self, rejections: tuple[Rejection, ...], label: str, finished: bool = True) -> None:
        settings = self.workbench.project.get(LogSettings).edited(self.tying.well, rejections=rejections)
        self.workbench.drag(lambda project: project.with_settings(settings), label)
        if finished:
            self.workbench.finish_drag()

    def required(self) -> Sequence[Stage[Any]]:
        return (PREPARED_WELLS, TOP_EDITS)

    def draw(self, results: Results) -> None:
        every = results.value(PREPARED_WELLS)
        assert every is not None
        prepared = next((each for each in every.wells if each.well.name == self.tying.well), None)
        if prepared is None:
            self.show_hint(" ".join(every.warnings) or NO_WELLS)
            return
        well, depth = prepared.well, shown_depth()
        y, refit = well.measured_depth / depth.display_unit, self.is_new(well.source, depth)
        self.note(*prepared.warnings)
        for role in _LOGS:
            self._draw_log(prepared, role, refit)
        if refit:
            self.tracks[Role.VP].caption("left", f"Measured depth ({depth.display_label})")
            self.tracks[Role.VP].fit_y(y)
        self.tops.show_tops(tops_along((results.value(TOP_EDITS) or TopSettings()).applied_to(well), y))

    def _draw_log(self, prepared: PreparedWell, role: Role, refit: bool) -> None:
        name, quantity = _LOGS[role][0], on_screen(_LOGS[role][1])
        well, track, unit = prepared.well, self.tracks[role], quantity.display_unit
        track.name_it(name, quantity.display_label)
        edited = {Role.VP: well.p_velocity, Role.VS: well.s_velocity, Role.DENSITY: well.density}[role] / unit
        original, filled, metres = (
            prepared.original[role] / unit,
            prepared.filled[role],
            shown_depth().display_unit,
        )
        track.clear()
        # Not thinned: the spikes are what is being looked for.
        for values, colour, name in (
            (original, GREY, "As read"),
            (np.where(filled, np.nan, edited), BLUE, "Edited"),
            (np.where(filled, edited, np.nan), ORANGE, "Filled"),
        ):
            if np.isfinite(values).any():
                track.curve(values, well.measured_depth / metres, pen(colour), name).opts["antialias"] = False
        for rejection in self.rejections:
            if rejection.role is role:
                span = (rejection.top / metres, rejection.base / metres)
                track.addItem(
                    pg.LinearRegionItem(span, "horizontal", _REJECTED, pg.mkPen(None), movable=False)
                )
        if refit:
            track.fit_x(original, edited)

    @Slot()
    def _restore(self) -> None:
        self.set_rejections((), "Restore the logs")
