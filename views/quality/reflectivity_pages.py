"""The distribution of reflectivity with Q(λ), and what the iterations do."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data.display import iteration_colour
from ...core.data.units import PERCENT, REFLECTIVITY
from ...core.graph.stage import Stage
from ...core.methods.inversion.elastic import ELASTIC
from ...core.methods.reflectivity.checks import (
    DECIBELS_SHOWN,
    ITERATIONS_NOTE,
    JOINT_NOTE,
    REFLECTIVITY_CHECKS,
    ReflectivityCheck,
)
from ..panels.chooser import Chooser, LinkedChooser
from ..plotting.canvas import Plot, pen
from ..plotting.legend import PATCH
from ..plotting.theme import BLUE, GREEN, GREY, ORANGE, RED
from .page import Page

_WELLS, _INVERTED = "In the wells", "Inverted"


def _logarithmic(plot: Plot, side: str, low: float, high: float) -> None:
    """Label an axis whose coordinates are logarithms, from `low` to `high`."""
    powers = range(int(np.floor(low)), int(np.ceil(high)) + 1)
    values = [factor * 10.0**power for power in powers for factor in ((1,) if high - low > 3 else (1, 2, 5))]
    plot.getAxis(side).setTicks([[(np.log10(value), f"{value:g}") for value in values], []])
    (plot.box.setXRange if side == "bottom" else plot.box.setYRange)(low, high, padding=0.04)


def _count_along(plot: Plot, count: int) -> None:
    plot.getAxis("bottom").setTicks(
        [[(number, str(number)) for number in range(0, count, -(-count // 9))], []]
    )
    plot.box.setXRange(-0.4, count - 0.6, padding=0)


class _ProfilePage(Page):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.profiles = LinkedChooser(workbench.cursor, "profile", "Profile")
        self.toolbar.addWidget(self.profiles)
        self.profiles.chosen.connect(self.redraw)

    def required(self) -> Sequence[Stage[Any]]:
        return (REFLECTIVITY_CHECKS,)

    def chosen(self, results: Results) -> ReflectivityCheck:
        checks = results.value(REFLECTIVITY_CHECKS) or ()
        return checks[self.profiles.offer([each.name for each in checks])]


class DistributionPage(_ProfilePage):
    title = "Reflectivity and λ"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.sources = Chooser("Whose reflection coefficients")
        self.toolbar.addWidget(self.sources)
        self.sources.chosen.connect(self.redraw)

    def build(self) -> None:
        self.densities = self.canvas.add(Plot(REFLECTIVITY.caption, "Probability density"))
        self.histogram = self.densities.curve(line=pen(GREY))
        self.histogram.setFillLevel(0)
        self.histogram.setBrush(pg.mkColor(f"{GREY}50"))
        self.densities.key.add("Histogram", GREY, PATCH)
        self.cauchy = self.densities.curve(line=pen(ORANGE, 2), name="Cauchy")
        self.gaussian = self.densities.curve(line=pen(BLUE, 2), name="Gaussian")
        self.misfits = self.canvas.add(Plot("λ", "Q/N, lower is better"))
        self.misfit = self.misfits.curve(line=pen(ORANGE, 2), name="Cauchy")
        self.best_gaussian = self.misfits.curve(line=pen(BLUE, 2), name="Best Gaussian")
        self.in_use = pg.InfiniteLine(pen=pen(GREEN, 1.5, dashed=True))
        self.misfits.addItem(self.in_use)
        self.misfits.key.add("λ in use", GREEN)

    def draw(self, results: Results) -> None:
        check = self.chosen(results)
        sources = {name: each for name, each in ((_WELLS, check.logged), (_INVERTED, check.inverted)) if each}
        if self.sources.offer(list(sources)) < 0:
            self.show_hint("The reflectivity is zero everywhere. Lower the pre-whitening, or raise λ.")
            return
        found = sources[self.sources.currentText()]
        scales = np.log10(found.scales)
        self.histogram.setData(*found.outline)
        self.cauchy.setData(found.points, found.cauchy)
        self.gaussian.setData(found.points, found.gaussian)
        self.misfit.setData(scales, found.misfits)
        self.best_gaussian.setData(scales[[0, -1]], np.full(2, found.gaussian_misfit))
        self.in_use.setValue(np.log10(check.scale))
        if self.is_new(check.name, self.sources.currentText(), found.count):
            self.densities.fit_x(found.edges, padding=0.02)
            self.densities.box.setYRange(0, 1.1 * max(found.density.max(), found.cauchy.max()), padding=0)
            self.misfits.fit_y(found.misfits, np.array(found.gaussian_misfit), padding=0.1)
            _logarithmic(self.misfits, "bottom", scales[0], scales[-1])
        self.note(
            f"{found.count} coefficients. The {found.better_fit} distribution fits them better: the best "
            f"Cauchy has λ = {found.scale:.3g}, and the best Gaussian σ = {found.deviation:.3g}. "
            f"For this profile, λ = {check.scale:.3g}."
        )


class IterationsPage(_ProfilePage):
    title = "Convergence"

    def build(self) -> None:
        self.spectra = self.canvas.add(Plot("Frequency (Hz)", "Amplitude of reflectivity (dB)"), stretch=3)
        self.residuals = self.canvas.add(Plot("Cauchy iterations", "Residual energy (%)"), stretch=2)
        self.objectives = self.canvas.add(
            Plot("Round of the joint inversion", "Misfit plus prior"), stretch=2
        )
        self.residual = self.residuals.curve(line=pen(BLUE, 2), name="Residual")
        self.in_use = self.residuals.dots(RED, 10, "In use")
        self.objective = self.objectives.curve(line=pen(BLUE, 2), name="Objective")
        self.curves: list[pg.PlotCurveItem] = []

    def optional(self) -> Sequence[Stage[Any]]:
        return (ELASTIC,)

    def draw(self, results: Results) -> None:
        check, elastic = self.chosen(results), results.value(ELASTIC)
        history, objective = check.history, np.log10(elastic.convergence if elastic else ())
        count, residual = len(history.residual), history.residual / PERCENT
        if self.is_new(check.name, count, history.frequencies[-1]):
            self.spectra.clear()
            self.curves = [self.spectra.curve(line=pen(GREY, 2), name="Seismic")]
            for number in range(count):
                name = str(number or "Least squares")
                self.curves.append(self.spectra.curve(line=pen(iteration_colour(number, count)), name=name))
            self.spectra.box.setRange(xRange=(0, history.frequencies[-1]), yRange=DECIBELS_SHOWN, padding=0)
            self.residuals.box.setYRange(0, 1.5 * residual.max(), padding=0)
            _count_along(self.residuals, count)
        for curve, spectrum in zip(self.curves, (history.seismic, *history.spectra), strict=True):
            curve.setData(history.frequencies, spectrum)
        if residual.max() > self.residuals.box.viewRange()[1][1]:
            self.residuals.box.setYRange(0, 1.5 * residual.max(), padding=0)
        self.residual.setData(np.arange(count), residual)
        self.in_use.setData([check.iterations], [residual[check.iterations]])
        self.objectives.setVisible(objective.size > 0)
        self.canvas.grid.setColumnStretchFactor(2, 2 * (objective.size > 0))
        if objective.size and not results.is_preview(ELASTIC):
            self.objective.setData(np.arange(objective.size), objective)
            _count_along(self.objectives, objective.size)
            _logarithmic(self.objectives, "left", objective.min() - 0.15, objective.max() + 0.15)
        self.note(ITERATIONS_NOTE + f" {JOINT_NOTE}" * (objective.size > 0))
