"""The gather at the selected position: as recorded, by ray parameter, and its amplitude at the cursor."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Slot

from ...controllers.cursor import Pointer
from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Coordinate, Domain, Scale
from ...core.data.units import MILLISECOND, SECOND_PER_KILOMETRE
from ...core.graph.stage import Stage
from ...core.methods.profiles.cursor_gather import (
    PP_CURSOR_GATHER,
    PP_PREDICTED_GATHER,
    PS_CURSOR_GATHER,
    PS_PREDICTED_GATHER,
    CursorGather,
    WellGather,
)
from ...core.methods.profiles.stages import WINDOW
from ...core.methods.registration.converted import PS_PROFILES
from ..plotting.canvas import Plot, pen
from ..plotting.gathers import COORDINATES, GatherPlot
from ..plotting.images import Colouring, colour_limits
from ..plotting.legend import POINT
from ..plotting.theme import BLUE, ORANGE
from ..plotting.time_link import TimeLink
from .chooser import Chooser
from .labels import plain_label
from .panel import Panel

_STAGES: dict[str, tuple[Stage[CursorGather], Stage[WellGather]]] = {
    "PP": (PP_CURSOR_GATHER, PP_PREDICTED_GATHER),
    "PS": (PS_CURSOR_GATHER, PS_PREDICTED_GATHER),
}


class GatherPanel(Panel):
    title = "Gather"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.modes = Chooser("Wave mode", list(_STAGES))
        self.style_chooser = Chooser("Style", ["Density", "Wiggle"])
        self.caption = plain_label()
        self.caption.setIndent(6)
        for widget in (self.modes, self.style_chooser, self.caption):
            self.toolbar.addWidget(widget)
        self.recorded, self.by_ray = GatherPlot(), GatherPlot()
        self.by_ray.hideAxis("left")
        self.amplitudes = Plot(COORDINATES[Coordinate.RAY_PARAMETER].caption, "Amplitude")
        for plot, stretch in ((self.recorded, 4), (self.by_ray, 3), (self.amplitudes, 5)):
            self.canvas.add(plot, stretch=stretch)
        self.link = TimeLink(workbench.cursor, [self.recorded, self.by_ray], self, self._describe)
        self.measured = self.amplitudes.dots(BLUE, 5)
        self.amplitudes.addItem(pg.InfiniteLine(0, angle=0, pen=pen("gray", dashed=True)))
        self.predicted = self.amplitudes.curve(line=pen(ORANGE, 2))
        self._gather: CursorGather | None = None
        self._modelled: WellGather | None = None
        self._limits: dict[str, tuple[float, float]] = {}
        self.modes.chosen.connect(self.redraw)
        self.style_chooser.chosen.connect(self.redraw)
        workbench.cursor.time_changed.connect(self._draw_amplitudes)

    def required(self) -> Sequence[Stage[Any]]:
        return (_STAGES[self.modes.currentText()][0],)

    def optional(self) -> Sequence[Stage[Any]]:
        mode = self.modes.currentText()
        return (WINDOW if mode == "PP" else PS_PROFILES, _STAGES[mode][1])

    def show_hint(self, text: str) -> None:
        super().show_hint(text)
        self.caption.clear()

    def forget(self) -> None:
        self._gather = None
        self._limits.clear()

    def draw(self, results: Results) -> None:
        mode = self.modes.currentText()
        measured, predicted = _STAGES[mode]
        gather = self._gather = results.value(measured)
        assert gather is not None
        self._modelled = results.value(predicted)
        recorded, axis = gather.recorded, gather.recorded.axis
        converted = results.value(PS_PROFILES)
        window = results.value(WINDOW) if axis.domain is Domain.PP_TIME else converted and converted.window
        first, last = window or (axis.start, axis.end)
        if mode not in self._limits and recorded.live.any():
            inside = axis.between(first, last)
            self._limits[mode] = colour_limits(
                recorded.values[:, inside], recorded.live[:, inside], Scale.DIVERGING, 99.8
            )
        low, high = self._limits.get(mode, (-1.0, 1.0))
        colouring = Colouring.of(Scale.DIVERGING, low, high)
        wiggles = self.style_chooser.currentText() == "Wiggle"
        self.link.show_domain(axis.domain, first, last)
        self.recorded.show_gather(recorded, colouring, wiggles)
        for plot in (self.by_ray, self.amplitudes):
            plot.setVisible(gather.by_ray_parameter is not None)
        if gather.by_ray_parameter is not None:
            self.by_ray.show_gather(gather.by_ray_parameter, colouring, wiggles)
            self.by_ray.fit_live_traces(first, last)
        self.amplitudes.box.setYRange(low, high, padding=0.15)
        if self.workbench.cursor.time(axis.domain) is None:
            self.workbench.cursor.select_time(recorded.strongest_time(first, last), axis.domain)
        self._draw_amplitudes()

    @Slot()
    def _draw_amplitudes(self) -> None:
        gather, modelled = self._gather, self._modelled
        time = self.workbench.cursor.time(self.link.domain)
        if gather is None or time is None:
            return
        axis = gather.recorded.axis
        sample = axis.nearest(time)
        time = float(axis.values[sample])
        self.caption.setText(f"Position {gather.number} at {time / MILLISECOND:g} ms")
        if gather.ray_parameters is None:
            return
        live = gather.recorded.live[:, sample]
        ray_parameters = gather.ray_parameters[live, sample] / SECOND_PER_KILOMETRE
        self.measured.setData(ray_parameters, gather.recorded.values[live, sample])
        self.amplitudes.fit_x(np.zeros(1), ray_parameters)
        key = self.amplitudes.key
        key.clear()
        key.add("Seismic", BLUE, POINT)
        self.predicted.setData([], [])
        if modelled is not None and modelled.gather.axis.start <= time <= modelled.gather.axis.end:
            curve, sample = modelled.gather, modelled.gather.axis.nearest(time)
            if curve.live[0, sample]:
                self.predicted.setData(curve.coordinates / SECOND_PER_KILOMETRE, curve.values[:, sample])
                key.add(f"Zoeppritz at {modelled.well.name}", ORANGE)

    def _describe(self, plot: Plot, x: float, pointer: Pointer) -> Pointer:
        assert isinstance(plot, GatherPlot)
        if self._gather is None or pointer.time is None:
            return pointer
        return replace(pointer, position=self._gather.position, value=plot.reading(x, pointer.time))
