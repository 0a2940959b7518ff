"""The chosen scenario beside the well as logged: logs, gathers, amplitude against angle, and the wedge."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Signal, Slot

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Mode, Scale
from ...core.data.units import DENSITY, MILLISECOND, VELOCITY
from ...core.graph.stage import Stage
from ...core.methods.lithology.training_set import PRIORS
from ...core.methods.rock_physics.response import (
    CURVE_ANGLES,
    GATHER_ANGLES,
    RESPONSE,
    WEDGE,
    Bed,
    Response,
    ScenarioWedge,
)
from ...core.methods.rock_physics.settings import ScenarioSettings
from ..panels.chooser import Chooser
from ..panels.panel import Panel
from ..plotting.canvas import Plot, pen
from ..plotting.images import Colouring, TraceImage
from ..plotting.theme import BLUE, GREEN, GREY, ORANGE, RED, current_theme
from ..plotting.tracks import Track, thinned
from ..plotting.units import on_screen

_SHOWN_MARGIN = 0.07
_SWING = 9.0
"""Degrees that the largest amplitude of a gather swings by."""


class ScenarioPanel(Panel):
    """`opened` fires when the page comes to the front."""

    title = "Rock physics"
    urgency = 2
    opened = Signal()

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.views = Chooser("What is modelled", ("Logs and gathers", "Amplitude curves", "Wedge"))
        self.beds = Chooser("The bed that is shown; the thickest come first")
        self.views.chosen.connect(self.redraw)
        self.beds.chosen.connect(self._choose_bed)
        self.toolbar.addWidget(self.views)
        self.toolbar.addWidget(self.beds)
        self.velocities, self.density = Track(first=True), Track()
        self.gathers = {mode: Track() for mode in Mode}
        self.tracks = [self.velocities, self.density, *self.gathers.values()]
        for track in self.tracks[1:]:
            track.box.setYLink(self.velocities.box)
        self.velocities.caption("left", "PP time (ms)")
        self.curves = Plot("Angle (°)", "Reflection coefficient")
        self.wedge, self.tuning = Plot("Thickness (m)", "Time (ms)", True), Plot("Thickness (m)", "Share")
        self._image = TraceImage()
        self._gains = dict.fromkeys(Mode, 1.0)

    def required(self) -> Sequence[Stage[Any]]:
        return (WEDGE,) if self.views.currentText() == "Wedge" else (RESPONSE,)

    def optional(self) -> Sequence[Stage[Any]]:
        return (PRIORS,)

    def set_active(self, active: bool) -> None:
        if active and not self.active:
            self.opened.emit()
        super().set_active(active)

    def draw(self, results: Results) -> None:
        found, view = results.value(self.required()[0]), self.views.currentIndex()
        assert found is not None
        bed: Bed = found.bed
        self.beds.offer(bed.offered)
        self.beds.setCurrentText(bed.name)
        plots = (self.tracks, [self.curves], [self.wedge, self.tuning])[view]
        self.canvas.show_only(plots, (4, 2, 4, 4) if view == 0 else ())
        for plot in plots:
            plot.clear()
        scenario = bed.modelled.scenario
        fit = self.is_new(bed.name, scenario.name, scenario.fluid, view)
        sentence = (self._draw_gathers, self._draw_curves, self._draw_wedge)[view](found, fit)
        prior = (results.value(PRIORS) or {}).get(scenario.name)
        source = f"Modelled from “{scenario.facies}” at {bed.modelled.porosities[1]:.0%} porosity"
        self.note(
            f"{source}, prior {prior.share:.1%}." if prior else f"{source}.", sentence, *bed.modelled.warnings
        )

    def _draw_gathers(self, response: Response, fit: bool) -> str:
        bed, times, shown = response.bed, response.axis.values / MILLISECOND, ([], [])
        lines = pen(current_theme().faint, 1.2), pen(RED, 1.4)
        quantities = on_screen(VELOCITY), on_screen(DENSITY)
        self.velocities.name_it("Vs, Vp", quantities[0].display_label)
        self.density.name_it("ρ", quantities[1].display_label)
        for well, line in reversed(list(zip(bed.wells, lines, strict=True))):
            inside = (well.pp_time >= response.axis.start) & (well.pp_time <= response.axis.end)
            for column, log in ((0, well.p_velocity), (0, well.s_velocity), (1, well.density)):
                shown[column].append(log[inside] / quantities[column].display_unit)
                self.tracks[column].curve(
                    *thinned(shown[column][-1], well.pp_time[inside] / MILLISECOND), line
                )
        for mode, track in self.gathers.items():
            if fit:
                self._gains[mode] = _SWING / (float(np.abs(response.gathers[mode]).max()) or 1)
            track.name_it(mode.value, "Angle (°)")
            for gather, line in zip(response.gathers[mode][::-1], lines[::-1], strict=True):
                for angle, trace in zip(np.degrees(GATHER_ANGLES), gather, strict=True):
                    track.curve(angle + self._gains[mode] * trace, times, line)
            track.fit_x(np.degrees(GATHER_ANGLES), padding=0.22)
        for track in self.tracks:
            for time in bed.times:
                track.addItem(pg.InfiniteLine(time / MILLISECOND, 0, pen(GREY, dashed=True)))
        if fit:
            self.velocities.fit_x(*shown[0], padding=0.1)
            self.density.fit_x(*shown[1], padding=0.2)
            self.velocities.fit_y(np.add(bed.times, (-_SHOWN_MARGIN, _SHOWN_MARGIN)) / MILLISECOND, padding=0)
        wavelets = " and ".join(dict.fromkeys(response.wavelets.values()))
        return f"Grey is the well, orange the scenario; {wavelets}."

    def _draw_curves(self, response: Response, fit: bool) -> str:
        plot, angles = self.curves, np.degrees(CURVE_ANGLES)
        plot.addItem(pg.InfiniteLine(0, 0, pen(GREY)))
        for mode, colour in ((Mode.PP, BLUE), (Mode.PS, ORANGE)):
            logged, modelled = response.curves[mode]
            plot.curve(angles, logged, pen(colour, 1.2, dashed=True))
            plot.curve(angles, modelled, pen(colour, 2.4), mode.value)
        if fit:
            plot.fit_x(angles, padding=0.01)
            plot.fit_y(np.zeros(1), *response.curves.values(), padding=0.2)
        return "Exact coefficients of the bed's top: dashed in the well, solid in the scenario."

    def _draw_wedge(self, found: ScenarioWedge, fit: bool) -> str:
        wedge, ink = found.wedge, current_theme().ink
        thickness, largest = wedge.thickness, float(wedge.amplitude.max()) or 1
        colouring, times = Colouring.of(Scale.DIVERGING, -largest, largest), wedge.axis.values / MILLISECOND
        self._image.show_rows(colouring.rows(wedge.traces), colouring, wedge.axis, 0, float(thickness[-1]))
        self.wedge.addItem(self._image)
        for edge in (0 * thickness, wedge.base_times / MILLISECOND):
            self.wedge.curve(thickness, edge, pen("#101010", dashed=True))
        self.wedge.box.setRange(QRectF(0, times[0], thickness[-1], np.ptp(times)), padding=0)
        self.tuning.curve(thickness, wedge.amplitude / largest, pen(BLUE, 2), "amplitude")
        self.tuning.addItem(pg.InfiniteLine(wedge.tuning_thickness, pen=pen(ink, dashed=True)))
        if found.probability is not None:
            self.tuning.curve(thickness, found.probability, pen(GREEN, 2), "probability")
        self.tuning.box.setRange(xRange=(0, thickness[-1]), yRange=(0, 1.25), padding=0)
        return f"PP, {found.wavelet}. {found.verdict}"

    @Slot()
    def _choose_bed(self) -> None:
        self.workbench.change(ScenarioSettings, "Choose a bed", bed=self.beds.currentText())
