"""Separation against p, and the regression for ν."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Slot

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data.units import DENSITY, SECOND_PER_KILOMETRE, VELOCITY
from ...core.graph.stage import Stage
from ...core.methods.lithology.attributes import INCIDENCE
from ...core.methods.lithology.settings import IncidenceSettings
from ...core.methods.lithology.studies import NU_REGRESSIONS, P_SCAN, NuRegression
from ..panels.chooser import Chooser
from ..panels.panel import Panel
from ..plotting.canvas import Plot, pen
from ..plotting.colours import colour_rows, facies_colour
from ..plotting.legend import POINT
from ..plotting.mouse import PlotMouse
from ..plotting.theme import BLUE, GREEN, GREY, ORANGE, PURPLE, current_theme
from ..plotting.units import on_screen
from .marks import Cloud

_ALL_FACIES = "All facies"


class BestPPanel(Panel):
    title = "Best p"
    gestures: ClassVar = {"Click": "Choose the p of the crossplots"}

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.toolbar.hide()
        self.plot = self.canvas.add(Plot("Ray parameter (s/km)", "Separation in the logs"))
        self.ray = self.plot.curve(line=pen(ORANGE, 2), name="RI and AI")
        self.elastic = self.plot.curve(line=pen(BLUE, 1.5), name="EI and AI")
        self.exact = self.plot.curve(line=pen(GREY, dashed=True), name="RI without error")
        self.profiles = self.plot.dots(GREEN, 8)
        self.chosen = pg.InfiniteLine(pen=pen(PURPLE, 1.5, dashed=True))
        self.plot.addItem(self.chosen)
        self.plot.key.add("p in use", PURPLE)
        PlotMouse(self.plot).clicked.connect(self._choose)

    def required(self) -> Sequence[Stage[Any]]:
        return (P_SCAN, INCIDENCE)

    def draw(self, results: Results) -> None:
        scan, incidence = results.value(P_SCAN), results.value(INCIDENCE)
        assert scan is not None and incidence is not None
        x, profiles = (
            scan.ray_parameters / SECOND_PER_KILOMETRE,
            np.divide(scan.profiles, SECOND_PER_KILOMETRE),
        )
        for curve, values in ((self.ray, scan.ray), (self.elastic, scan.elastic), (self.exact, scan.exact)):
            curve.setData(x, values)
        self.profiles.setData(profiles, np.zeros(len(profiles)))
        self.plot.key.entries.pop("profiles", None)
        self.plot.key.add(*(("profiles", GREEN, POINT) if len(profiles) else ("p in use", PURPLE)))
        self.chosen.setValue(scan.chosen / SECOND_PER_KILOMETRE)
        if self.is_new(scan.pair):
            highest = float(np.nanmax([scan.ray, scan.elastic, scan.exact]))
            self.plot.box.setRange(xRange=(0, x[-1]), yRange=(0, 1.3 * highest), padding=0.03)
        beyond = ", beyond the largest profile" if scan.profiles and scan.best > max(scan.profiles) else ""
        self.note(
            f"In the logs, RI tells {' from '.join(scan.pair)} best at "
            f"{replace(incidence, ray_parameter=scan.best).label}{beyond}, allowing for a "
            f"{scan.errors.mean():.1%} error. Click to choose p.",
            scan.estimated,
        )

    @Slot(QPointF)
    def _choose(self, point: QPointF) -> None:
        ray_parameter = round(max(point.x(), 0), 3) * SECOND_PER_KILOMETRE
        self.workbench.change(IncidenceSettings, "Choose p", ray_parameter=ray_parameter)


class NuPanel(Panel):
    title = "ν"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.facies = Chooser("Facies")
        self.facies.chosen.connect(self.redraw)
        self.toolbar.addWidget(self.facies)
        self.plot = self.canvas.add(Plot())
        self._cloud = Cloud(self.plot, -1, 3.0)

    def required(self) -> Sequence[Stage[Any]]:
        return (NU_REGRESSIONS,)

    def draw(self, results: Results) -> None:
        whole, *others = list(results.value(NU_REGRESSIONS) or ())
        index = self.facies.offer([_ALL_FACIES, *(each.name for each in others)])
        shown = [others[index - 1]] if index else others or [whole]
        velocity, density = on_screen(VELOCITY), on_screen(DENSITY)
        self.plot.caption("bottom", f"Vs ({velocity.display_label})")
        self.plot.caption("left", density.caption)
        x = np.concatenate([each.s_velocity for each in shown]) / velocity.display_unit
        y = np.concatenate([each.density for each in shown]) / density.display_unit
        colours = [facies_colour(each.name) if each.name else GREY for each in shown]
        table = colour_rows(colours)
        table[:, 3] = 130
        self._cloud.show_points(
            x, y, table, np.repeat(np.arange(len(shown)), [each.fit.count for each in shown])
        )
        self.plot.clear()
        for regression, colour in zip(shown, colours, strict=True):
            self._draw_line(regression, colour)
        self.plot.fit_x(x)
        self.plot.fit_y(y, y.max() + 0.25 * np.ptp(y))
        regression = shown[0] if index else whole
        fit = regression.fit
        self.note(
            f"ln ρ = a + ν ln Vs. {self.facies.currentText() if index else 'All samples'}: ν = {fit.nu:.3f}, "
            f"correlation {fit.correlation:.2f}, {fit.count} samples.",
            regression.estimated,
        )

    def _draw_line(self, regression: NuRegression, colour: str) -> None:
        x = regression.line[0] / on_screen(VELOCITY).display_unit
        y = regression.line[1] / on_screen(DENSITY).display_unit
        self.plot.curve(x, y, pen(current_theme().ink, 3.4))
        self.plot.curve(x, y, pen(colour, 2.4), f"{regression.name or 'all'}: {regression.fit.nu:.3f}")
