"""The gather at the selected position: the data, the result's synthetic, the residual, and their AVO."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Slot
from PySide6.QtGui import QResizeEvent

from ...controllers.cursor import Pointer
from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Coordinate, Domain, Gather, Scale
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
from ...core.methods.quality.cursor_fit import PP_CURSOR_FIT, PS_CURSOR_FIT, CursorFit
from ...core.methods.registration.converted import PS_PROFILES
from ..plotting.canvas import Plot, pen
from ..plotting.gathers import COORDINATES, GatherPlot
from ..plotting.images import Colouring, colour_limits
from ..plotting.legend import POINT
from ..plotting.theme import BLUE, GREY, ORANGE
from ..plotting.time_link import TimeLink
from .chooser import Chooser
from .panel import Panel

_STAGES: dict[str, tuple[Stage[CursorGather], Stage[WellGather], Stage[CursorFit]]] = {
    "PP": (PP_CURSOR_GATHER, PP_PREDICTED_GATHER, PP_CURSOR_FIT),
    "PS": (PS_CURSOR_GATHER, PS_PREDICTED_GATHER, PS_CURSOR_FIT),
}
_AS_RECORDED, _BY_RAY = "As recorded", "By ray parameter"
_ROOM_FOR_THE_KEY = 1.4


def _explained(share: float) -> str:
    return f"The synthetic explains {max(share, 0):.0%}." if np.isfinite(share) else ""


def _show_at(curve: pg.PlotCurveItem, modelled: Gather | None, time: float) -> bool:
    """The amplitudes against ray parameter at this time. Returns whether there are any."""
    curve.setData([], [])
    if modelled is None or not modelled.axis.start <= time <= modelled.axis.end:
        return False
    sample = modelled.axis.nearest(time)
    if modelled.live[0, sample]:
        curve.setData(modelled.coordinates / SECOND_PER_KILOMETRE, modelled.values[:, sample])
    return bool(modelled.live[0, sample])


class GatherPanel(Panel):
    """The three gathers share their colours, so the residual is as weak as it looks."""

    title = "Gather"
    urgency = 1
    leisurely = True

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.modes = Chooser("Wave mode", list(_STAGES))
        self.sorting = Chooser("What the traces stand against", [_AS_RECORDED, _BY_RAY]).narrow(8)
        self.style_chooser = Chooser("Style", ["Colour", "Wiggle"])
        for chooser in (self.modes, self.sorting, self.style_chooser):
            self.toolbar.addWidget(chooser)
            chooser.chosen.connect(self.redraw)
        self.with_amplitudes = self.add_command("AVO", [], self.redraw, "Amplitudes at the selected time")
        self.with_amplitudes.setCheckable(True)
        self.with_amplitudes.setChecked(True)
        self.toolbar.addAction(self.with_amplitudes)
        gathers = self.recorded, self.synthetic, self.residual = GatherPlot(), GatherPlot(), GatherPlot()
        for plot, title in zip(gathers, ("Data", "Synthetic", "Residual"), strict=True):
            plot.show_title(title)
            plot.showAxis("left", plot is self.recorded)
        self.amplitudes = Plot(COORDINATES[Coordinate.RAY_PARAMETER].caption)
        self.amplitudes.getAxis("left").setWidth(30)
        self.amplitudes.show_title("Amplitude")
        for plot in (*gathers, self.amplitudes):
            self.canvas.add(plot)
        self.link = TimeLink(workbench.cursor, list(gathers), self, self._describe)
        self.measured = self.amplitudes.dots(BLUE, 5)
        self.amplitudes.addItem(pg.InfiniteLine(0, angle=0, pen=pen("gray", dashed=True)))
        self.predicted = self.amplitudes.curve(line=pen(GREY, 2))
        self.inverted = self.amplitudes.curve(line=pen(ORANGE, 2))
        self._gather: CursorGather | None = None
        self._modelled: WellGather | None = None
        self._fit: CursorFit | None = None
        self._limits: dict[str, tuple[float, float]] = {}
        self._verdict = ""
        workbench.cursor.time_changed.connect(self._draw_amplitudes)

    def required(self) -> Sequence[Stage[Any]]:
        return (_STAGES[self.modes.currentText()][0],)

    def optional(self) -> Sequence[Stage[Any]]:
        mode = self.modes.currentText()
        return (WINDOW if mode == "PP" else PS_PROFILES, *_STAGES[mode][1:])

    def show_hint(self, text: str) -> None:
        super().show_hint(text)
        self._gather = None

    def forget(self) -> None:
        self._gather = self._fit = None
        self._limits.clear()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def draw(self, results: Results) -> None:
        mode = self.modes.currentText()
        measured, predicted, fitted = _STAGES[mode]
        gather = results.value(measured)
        assert gather is not None
        # The preview of a zoomed section may leave this trace out; its last synthetic then stays.
        if results.value(fitted) or not (gather is self._gather and results.is_preview(fitted)):
            self._fit = results.value(fitted)
        self._gather, self._modelled, fit = gather, results.value(predicted), self._fit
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
        self.link.show_domain(axis.domain, first, last)
        self._draw_gathers(gather, Colouring.of(Scale.DIVERGING, low, high), (first, last))
        self.sorting.setEnabled(gather.by_ray_parameter is not None)
        self.amplitudes.setVisible(self.with_amplitudes.isChecked() and gather.ray_parameters is not None)
        self._share_width()
        self._verdict = str(results.error(fitted) or "") if fit is None else _explained(fit.explained)
        if self.workbench.cursor.time(axis.domain) is None:
            self.workbench.cursor.select_time(recorded.strongest_time(first, last), axis.domain)
        self._draw_amplitudes()

    def _draw_gathers(self, gather: CursorGather, colouring: Colouring, window: tuple[float, float]) -> None:
        by_ray = gather.by_ray_parameter if self.sorting.currentText() == _BY_RAY else None
        fit = self._fit and (self._fit.by_ray_parameter if by_ray else self._fit.recorded)
        gathers = (by_ray or gather.recorded, fit and fit.synthetic, fit and fit.residual)
        for plot, shown in zip((self.recorded, self.synthetic, self.residual), gathers, strict=True):
            plot.setVisible(shown is not None)
            if shown is not None:
                plot.show_gather(shown, colouring, self.style_chooser.currentText() == "Wiggle")
                if by_ray and plot is self.recorded:
                    plot.fit_live_traces(*window)
                plot.box.setXRange(*self.recorded.box.viewRange()[0], padding=0)

    def _share_width(self) -> None:
        """The gathers get the same width, though only the first has the time axis."""
        shares = [
            share * plot.isVisible() for plot, share in zip(self.canvas.plots, (2, 2, 2, 3), strict=True)
        ]
        axes = [round(plot.getAxis("left").maximumWidth()) for plot in self.canvas.plots]
        room = max(
            self.canvas.width() - sum(axis for axis, share in zip(axes, shares, strict=True) if share), 0
        )
        for column, (axis, share) in enumerate(zip(axes, shares, strict=True)):
            self.canvas.grid.setColumnStretchFactor(column, share and axis + room * share // sum(shares))

    @Slot()
    def _draw_amplitudes(self) -> None:
        gather, time = self._gather, self.workbench.cursor.time(self.link.domain)
        if gather is None or time is None:
            return
        axis = gather.recorded.axis
        sample = axis.nearest(time)
        time = float(axis.values[sample])
        self.note(f"Position {gather.number} at {time / MILLISECOND:g} ms.", self._verdict)
        if gather.ray_parameters is None:
            return
        live = gather.recorded.live[:, sample]
        ray_parameters = gather.ray_parameters[live, sample] / SECOND_PER_KILOMETRE
        self.measured.setData(ray_parameters, gather.recorded.values[live, sample])
        self.amplitudes.fit_x(np.zeros(1), ray_parameters)
        key = self.amplitudes.key
        key.clear()
        key.add("Data", BLUE, POINT)
        if _show_at(self.inverted, self._fit and self._fit.modelled, time):
            key.add("Synthetic", ORANGE)
        if _show_at(self.predicted, self._modelled and self._modelled.gather, time) and self._modelled:
            key.add(f"Log {self._modelled.well.name}", GREY)
        drawn = (np.asarray(each.getData()[1]) for each in (self.measured, self.inverted, self.predicted))
        reach = np.abs(np.concatenate([self._limits.get(self.modes.currentText(), (1.0,)), *drawn])).max()
        self.amplitudes.box.setYRange(-reach, _ROOM_FOR_THE_KEY * reach, padding=0.03)

    def _describe(self, plot: Plot, x: float, pointer: Pointer) -> Pointer:
        assert isinstance(plot, GatherPlot)
        if self._gather is None or pointer.time is None:
            return pointer
        return replace(pointer, position=self._gather.position, value=plot.reading(x, pointer.time))
