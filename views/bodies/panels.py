"""The search's convergence, the proportions, and the bodies seen from above."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtWidgets import QSlider

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data.display import BLUE, GREY, ORANGE, facies_colour
from ...core.data.units import MILLISECOND, PERCENT
from ...core.graph.stage import Stage
from ...core.methods.bodies.stages import FACIES_MODELS, OUT_OF_DATE, FaciesModels, body_figures
from ..panels.chooser import LinkedChooser
from ..panels.labels import plain_label
from ..panels.panel import Panel
from ..plotting.canvas import Plot, pen, text_label
from ..plotting.colours import colour_rows
from ..plotting.legend import PATCH
from ..plotting.theme import current_theme


def _stale(result: FaciesModels) -> list[str]:
    return [] if result.current else [f"⚠ {OUT_OF_DATE}"]


def _sizes(result: FaciesModels) -> list[str]:
    return [
        f"{each['facies']}: {each['length_m']:.0f} × {each['width_m']:.0f} m × "
        f"{each['thickness_ms']:.3g} ms, {result.achieved[bodies.facies]:.1%}"
        f" ({bodies.proportion:.1%} wanted)."
        for each, bodies in zip(body_figures(result, result.model), result.model.bodies, strict=True)
    ]


class _ModelsPanel(Panel):
    def required(self) -> Sequence[Stage[Any]]:
        return (FACIES_MODELS,)

    def draw(self, results: Results) -> None:
        result = results.value(FACIES_MODELS)
        assert result is not None
        self.draw_models(result)

    def draw_models(self, result: FaciesModels) -> None:
        raise NotImplementedError


class ProportionsPanel(_ModelsPanel):
    title = "Proportions"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.toolbar.hide()
        self.plot = self.canvas.add(Plot("Share of the layer (%)", "Below the top (ms)", downward=True))

    def draw_models(self, result: FaciesModels) -> None:
        levels = (np.arange(result.by_layer.shape[1]) + 0.5) * result.cell_thickness / MILLISECOND
        self.plot.clear()
        for name, shares in zip(result.names, result.by_layer, strict=True):
            self.plot.curve(shares / PERCENT, levels, pen(facies_colour(name), 2), name)
        self.plot.box.setXRange(0, 100, padding=0.03)
        self.plot.fit_y(levels, padding=0.1)
        self.note("\n".join((*_stale(result), *_sizes(result))))


class SearchPanel(_ModelsPanel):
    title = "Body search"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.toolbar.hide()
        self.plot = self.canvas.add(Plot("Iteration", "Match at withheld wells (%)"))

    def draw_models(self, result: FaciesModels) -> None:
        search = result.search
        if search is None:
            self.show_hint(" ".join((*_stale(result), result.saved.unsearched)))
            return
        matches, guess = search.matches / PERCENT, search.commonest_match / PERCENT
        iterations, means = np.arange(len(matches)), matches.mean(axis=1)
        self.plot.clear()
        for name, x, y, colour, size in (
            ("Realisations", np.repeat(iterations, matches.shape[1]), matches.ravel(), f"{BLUE}60", 4),
            ("Kept", [search.best], [means[search.best]], ORANGE, 12),
        ):
            self.plot.dots(colour, size, name, x, y)
        self.plot.curve(iterations, means, pen(BLUE, 2), "Mean")
        self.plot.curve(iterations[[0, -1]], [guess, guess], pen(GREY, dashed=True), "Commonest facies")
        self.plot.fit_x(iterations)
        self.plot.getAxis("bottom").setTicks(
            [[(each, str(each)) for each in iterations[:: len(means) // 12 + 1].tolist()]]
        )
        self.plot.fit_y(matches, np.array([guess]), padding=0.2)
        self.note(
            *_stale(result),
            f"{means[0]:.0f}% → {means[search.best]:.0f}% at {', '.join(search.withheld)}. "
            "The search chose on these, so other wells will match less.",
        )


class PlanPanel(_ModelsPanel):
    title = "Bodies in plan"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.realisations = LinkedChooser(workbench.cursor, "profile", "Realisation")
        self.level = QSlider(Qt.Orientation.Horizontal)
        self.level.setValue(self.level.maximum() // 2)
        self.level.setToolTip("The slice's place in the zone, from its top to its base")
        self.level.setAccessibleName("Level in the zone")
        self._place = plain_label(small=True)
        self._place.setMinimumWidth(self._place.fontMetrics().horizontalAdvance(" 000 ms below the top "))
        for widget in (self.realisations, self.level, self._place):
            self.toolbar.addWidget(widget)
        self.plot = self.canvas.add(Plot("Distance along the line (m)", "Left of the line (m)"))
        self.plot.box.setAspectLocked()
        self.image = pg.ImageItem(axisOrder="row-major")
        self.realisations.chosen.connect(self.redraw)
        self.level.valueChanged.connect(self.redraw)

    def draw_models(self, result: FaciesModels) -> None:
        swath = result.swath
        volume = swath.cells[self.realisations.offer([each.name for each in result.realisations])]
        layer = self.level.value() * volume.shape[-1] // (self.level.maximum() + 1)
        colours = colour_rows([facies_colour(name) for name in result.names])
        self.image.setImage(colours[volume[..., layer]], autoLevels=False)
        self._place.setText(f" {(layer + 0.5) * result.cell_thickness / MILLISECOND:.0f} ms below the top")
        if self.is_new(result, current_theme()):
            self._frame(result)
        self.note(
            *_stale(result),
            "Nothing is measured off the line: there the bodies only repeat its proportions, layer by layer.",
        )

    def _frame(self, result: FaciesModels) -> None:
        swath, ink = result.swath, current_theme().ink
        along, across = np.diff(swath.along[:2])[0], np.diff(swath.across[:2])[0]
        area = QRectF(
            -along / 2, swath.across[0] - across / 2, along * len(swath.along), across * len(swath.across)
        )
        self.plot.clear()
        self.plot.addItem(self.image)
        self.image.setRect(area)
        for name in result.names:
            self.plot.key.add(name, facies_colour(name), PATCH)
        self.plot.curve(swath.along[[0, -1]], [0, 0], pen(ink, dashed=True), "Line")
        places = list(swath.wells.values())
        self.plot.addItem(pg.ScatterPlotItem(places, [0] * len(places), pen=ink, brush=current_theme().paper))
        for name, place in swath.wells.items():
            label = text_label(name, anchor=(0.5, 1.4))
            label.setPos(place, 0)
            self.plot.addItem(label)
        self.plot.box.setRange(area, padding=0.02)
