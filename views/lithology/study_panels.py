"""Separation against p, the regression for ν, and the facies along a horizon."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from pyqtgraph.GraphicsScene.mouseEvents import MouseClickEvent
from PySide6.QtCore import QRectF, Qt, Slot

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Integers
from ...core.data.units import DENSITY, MILLISECOND, SECOND_PER_KILOMETRE
from ...core.workflow.graph import Stage
from ...core.workflow.stages.attributes import IncidenceSettings
from ...core.workflow.stages.facies_studies import FACIES_STRIPS, NU_REGRESSIONS, P_SCAN, NuRegression, Strip
from ..panels.chooser import Chooser
from ..plotting.canvas import Plot, pen
from ..plotting.colours import facies_colour
from ..plotting.legend import PATCH, POINT
from ..plotting.theme import BLUE, GREEN, GREY, ORANGE, PURPLE, current_theme
from ..section.view import PositionAxis
from .marks import Cloud, Symbols, colour_rows
from .noted_panel import NotedPanel

_ALL_FACIES = "All facies"
_PROBABILITY_ROWS, _GAP_ROWS, _STRIP_ROWS = 100, 8, 26


class BestPPanel(NotedPanel):
    """A click chooses the p of the crossplots."""

    title = "Best p"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.toolbar.hide()
        self.plot = self.canvas.add(Plot("Ray parameter (s/km)", "Separation"))
        self.ray = self.plot.curve(line=pen(ORANGE, 2), name="RI and AI")
        self.elastic = self.plot.curve(line=pen(BLUE, 1.5), name="EI and AI")
        self.exact = self.plot.curve(line=pen(GREY, dashed=True), name="RI without error")
        self.profiles = Symbols(size=8, pen=None, brush=GREEN)
        self.chosen = pg.InfiniteLine(pen=pen(PURPLE, 1.5, dashed=True))
        self.plot.addItem(self.profiles)
        self.plot.addItem(self.chosen)
        self.plot.key.add("p in use", PURPLE)
        self._pair: tuple[str, ...] = ()
        scene = self.plot.scene()
        assert isinstance(scene, pg.GraphicsScene)
        scene.sigMouseClicked.connect(self._choose)

    def required(self) -> Sequence[Stage[Any]]:
        return (P_SCAN,)

    def forget(self) -> None:
        self._pair = ()

    def draw(self, results: Results) -> None:
        scan = results.value(P_SCAN)
        assert scan is not None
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
        if scan.pair != self._pair:
            self._pair = scan.pair
            highest = float(np.nanmax([scan.ray, scan.elastic, scan.exact]))
            self.plot.box.setRange(xRange=(0, x[-1]), yRange=(0, 1.3 * highest), padding=0.03)
        beyond = ", beyond the largest profile" if scan.profiles and scan.best > max(scan.profiles) else ""
        self.note(
            f"In the logs, RI tells {' from '.join(scan.pair)} best at "
            f"{scan.best / SECOND_PER_KILOMETRE:.3f} s/km{beyond}, allowing for a {scan.errors.mean():.1%} "
            "error. Click to choose p."
        )

    @Slot(object)
    def _choose(self, event: MouseClickEvent) -> None:
        point = self.plot.point_under(event.scenePos())
        if point is not None and event.button() == Qt.MouseButton.LeftButton:
            ray_parameter = round(max(point.x(), 0), 3) * SECOND_PER_KILOMETRE
            self.workbench.change(IncidenceSettings, "Choose p", ray_parameter=ray_parameter)


class NuPanel(NotedPanel):
    title = "ν"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.facies = Chooser("Facies")
        self.facies.chosen.connect(self.redraw)
        self.toolbar.addWidget(self.facies)
        self.plot = self.canvas.add(Plot("Vs (m/s)", DENSITY.caption))
        self._cloud = Cloud(self.plot, -1, 3.0)

    def required(self) -> Sequence[Stage[Any]]:
        return (NU_REGRESSIONS,)

    def draw(self, results: Results) -> None:
        whole, *others = list(results.value(NU_REGRESSIONS) or ())
        index = self.facies.offer([_ALL_FACIES, *(each.name for each in others)])
        shown = [others[index - 1]] if index else others or [whole]
        x = np.concatenate([each.s_velocity for each in shown])
        y = np.concatenate([each.density for each in shown]) / DENSITY.display_unit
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
        fit = (shown[0] if index else whole).fit
        self.note(
            f"ln ρ = a + ν ln Vs. {self.facies.currentText() if index else 'All samples'}: ν = {fit.nu:.3f}, "
            f"correlation {fit.correlation:.2f}, {fit.count} samples."
        )

    def _draw_line(self, regression: NuRegression, colour: str) -> None:
        x, y = regression.line[0], regression.line[1] / DENSITY.display_unit
        self.plot.curve(x, y, pen(current_theme().ink, 3.4))
        self.plot.curve(x, y, pen(colour, 2.4), f"{regression.name or 'all'}: {regression.fit.nu:.3f}")


class StripPanel(NotedPanel):
    """Above and below the horizon: a strip of the facies, over their stacked probabilities."""

    title = "Horizon"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.toolbar.hide()
        self._axis = PositionAxis()
        self.above, self.below = Plot(left="P above"), Plot(left="P below", axisItems={"bottom": self._axis})
        self.images = [pg.ImageItem(axisOrder="row-major") for _ in range(2)]
        self._traces = [pg.InfiniteLine(pen=pen(PURPLE, dashed=True)) for _ in range(2)]
        for row, plot in enumerate((self.above, self.below)):
            self.canvas.add(plot, row, 0)
            plot.addItem(self.images[row])
            plot.addItem(self._traces[row])
            plot.box.setMouseEnabled(y=False)
            plot.getAxis("left").setTicks([[(0, "0"), (0.5, "0.5"), (1, "1"), (1.21, "facies")], []])
            plot.getAxis("left").setWidth(58)
        self.above.hideAxis("bottom")
        self.above.box.setYRange(0, 1.75, padding=0)
        self.below.box.setYRange(0, 1.4, padding=0)
        self.above.box.setXLink(self.below.box)
        workbench.cursor.position_changed.connect(self._place_trace)

    def required(self) -> Sequence[Stage[Any]]:
        return (FACIES_STRIPS,)

    def draw(self, results: Results) -> None:
        strips = results.value(FACIES_STRIPS)
        assert strips is not None
        line, colours = strips.line, [facies_colour(name) for name in strips.categories]
        if not np.array_equal(line.numbers, self._axis.numbers):
            self._axis.numbers, self._axis.picture = line.numbers, None
            self.below.caption("bottom", line.label)
            self.below.box.setXRange(-0.5, len(line) - 0.5, padding=0)
        table = colour_rows([*colours, (0, 0, 0, 0)])
        for image, strip in zip(self.images, (strips.above, strips.below), strict=True):
            codes = _picture(strip)
            whole = np.full((len(codes), len(line)), -1)
            whole[:, line.indices_of(strips.part)] = codes
            image.setImage(table[whole], autoLevels=False, levels=None)
            image.setRect(QRectF(-0.5, 0, len(line), len(codes) / _PROBABILITY_ROWS))
        self.above.key.clear()
        for name, colour in zip(strips.categories, colours, strict=True):
            self.above.key.add(name, colour, PATCH)
        self._place_trace()
        self.note(
            f"Facies, and their mean probabilities P, in {strips.length / MILLISECOND:g} ms above and below",
            f"{strips.horizon}. Choose the horizon under “Crossplot points”.",
        )

    @Slot()
    def _place_trace(self) -> None:
        for line in self._traces:
            line.setValue(self.workbench.cursor.position)


def _picture(strip: Strip) -> Integers:
    """(row, position) of categories, from the bottom up; −1 is empty."""
    levels = (np.arange(_PROBABILITY_ROWS) + 0.5) / _PROBABILITY_ROWS
    stacked = (np.cumsum(strip.probabilities, axis=0)[:-1, None] < levels[:, None]).sum(axis=0)
    gap = np.full((_GAP_ROWS, len(strip.facies)), -1)
    return np.vstack([np.where(strip.facies < 0, -1, stacked), gap, np.tile(strip.facies, (_STRIP_ROWS, 1))])
