"""The curves that judge a registration: correlation, the warp at one trace, spectra and the Vp/Vs scan."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Domain
from ...core.data.units import MILLISECOND
from ...core.graph.stage import Stage
from ...core.methods.registration.converted import OVERBURDEN, RATIO_SCAN
from ...core.methods.registration.quality import REGISTRATION_QUALITY, REGISTRATION_SPECTRA, TRACE_WARP
from ..panels.panel import Panel
from ..plotting.canvas import Plot, pen
from ..plotting.positions import PositionPlot
from ..plotting.theme import BLUE, GREEN, GREY, ORANGE, SKY
from ..plotting.time_link import TimeLink


class CorrelationPanel(Panel):
    title = "Correlation"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.toolbar.hide()
        self.plot = PositionPlot("Correlation, certainty", workbench.cursor)
        self.canvas.add(self.plot)
        self.certainty = self.plot.curve(line=pen(GREEN, dashed=True), name="Certainty of the cycle")
        self.before = self.plot.curve(line=pen(GREY, 1.5), name="First warp")
        self.after = self.plot.curve(line=pen(BLUE, 1.5), name="Refined")

    def required(self) -> Sequence[Stage[Any]]:
        return (REGISTRATION_QUALITY,)

    def draw(self, results: Results) -> None:
        quality = results.value(REGISTRATION_QUALITY)
        assert quality is not None
        warp, line = quality.registration.warp, quality.confidence.geometry
        curves = (
            (self.before, quality.before),
            (self.after, quality.after),
            (self.certainty, warp.assessment.certainty),
        )
        for curve, values in curves:
            curve.setData(np.arange(len(line)), values, connect="finite")
        before, after = quality.means
        self.note(f"Mean {before:.2f} with the first warp (from {warp.origin}), {after:.2f} now")
        if self.is_new(line):
            self.plot.label_positions(line.numbers, line.label)
            lowest = np.nanmin(np.append(quality.before, 0))
            self.plot.box.setRange(xRange=(-0.5, len(line) - 0.5), yRange=(lowest - 0.03, 1.2), padding=0)


class WarpPanel(Panel):
    """The warp is drawn less a straight line, beside which its detail could not be seen."""

    title = "Warp"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.toolbar.hide()
        self.times = self.canvas.add(Plot("PS time − trend (ms)", downward=True), stretch=6)
        self.ratios = self.canvas.add(Plot("Interval Vp/Vs", downward=True), stretch=5)
        self.ratios.hideAxis("left")
        self.link = TimeLink(workbench.cursor, [self.times, self.ratios], self)
        self.first = self.times.curve(line=pen(GREY, 1.5), name="First")
        self.refined = self.times.curve(line=pen(BLUE, 1.5), name="Refined")
        self.picks = self.times.dots(ORANGE, 7, "Picks")
        self.first_ratio = self.ratios.curve(line=pen(GREY, 1.5))
        self.ratio = self.ratios.curve(line=pen(BLUE, 1.5))

    def required(self) -> Sequence[Stage[Any]]:
        return (TRACE_WARP,)

    def draw(self, results: Results) -> None:
        warp = results.value(TRACE_WARP)
        assert warp is not None
        times, (first, refined) = warp.pp_time / MILLISECOND, warp.departures / MILLISECOND
        curves = self.first, self.refined, self.first_ratio, self.ratio
        for curve, values in zip(curves, (first, refined, *warp.ratios), strict=True):
            curve.setData(values, times)
        self.picks.setData(*(warp.picks[::-1] / MILLISECOND))
        self.note(f"Position {warp.number}. The trend is a Vp/Vs of {warp.trend_ratio:.2f}")
        self.link.show_domain(Domain.PP_TIME, warp.pp_time[0], warp.pp_time[-1])
        if self.is_new((warp.number, warp.pp_time[0], warp.pp_time[-1])):
            self.times.fit_x(first, refined, padding=0.3)
            self.ratios.fit_x(warp.ratios, padding=0.15)


class SpectraPanel(Panel):
    title = "Spectra"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.toolbar.hide()
        self.plot = self.canvas.add(Plot("Frequency (Hz)", "Power (dB)"))
        self.curves: list[pg.PlotCurveItem] = []

    def required(self) -> Sequence[Stage[Any]]:
        return (REGISTRATION_SPECTRA,)

    def draw(self, results: Results) -> None:
        spectra = results.value(REGISTRATION_SPECTRA)
        assert spectra is not None
        if not self.curves:
            styles = zip(
                spectra, (BLUE, GREY, ORANGE, SKY, GREEN), (False, False, False, True, True), strict=True
            )
            self.curves = [
                self.plot.curve(line=pen(colour, 1.5, dashed), name=each.name)
                for each, colour, dashed in styles
            ]
        for curve, spectrum in zip(self.curves, spectra, strict=True):
            curve.setData(spectrum.frequencies, spectrum.decibels)
        self.note("Warping squeezes PS to higher frequencies. The matched pair shares one band")
        if self.is_new(nyquist := spectra[0].frequencies[-1]):
            self.plot.box.setRange(xRange=(0, nyquist), yRange=(-40, 12), padding=0)


class ScanPanel(Panel):
    title = "Vp/Vs scan"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.toolbar.hide()
        self.plot = self.canvas.add(Plot("Average Vp/Vs, datum to mid-window", "Likeness of PS and PP"))
        self.likeness = self.plot.curve(line=pen(BLUE, 1.5), name="Scan")
        self.used = self.plot.curve(line=pen(ORANGE, 1.5, dashed=True), name="In use")

    def required(self) -> Sequence[Stage[Any]]:
        return (RATIO_SCAN, OVERBURDEN)

    def draw(self, results: Results) -> None:
        scan, overburden = results.value(RATIO_SCAN), results.value(OVERBURDEN)
        assert scan is not None and overburden is not None
        used = overburden.ratio_above(scan.pp_time)
        self.likeness.setData(scan.ratios, scan.likeness)
        self.used.setData(np.full(2, used), np.arange(2.0))
        verdict = "one clear peak" if scan.sure else "no clear peak"
        self.note(f"{used:.2f} is in use, from {overburden.evidence.value}. The scan has {verdict}")
        if self.is_new(scan):
            self.plot.fit_x(scan.ratios, padding=0)
            self.plot.box.setYRange(0, 1.1, padding=0)
