"""How often the classifier is right on samples that it has not seen, and which facies it mixes up."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolButton

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.graph.stage import Stage
from ...core.methods.lithology.findings import untested_note
from ...core.methods.lithology.settings import FaciesLogSettings
from ...core.methods.lithology.training import TRAINED, Trained
from ..panels.chooser import Chooser
from ..panels.panel import Panel
from ..parameters.buttons import tool_button
from ..plotting.canvas import Plot, pen, text_label
from ..plotting.legend import PATCH
from ..plotting.theme import BLUE, GREY
from .figures import ConfusionPlot

_MATRIX, _WELLS, _RELIABILITY = "Matrix", "Well by well", "Reliability"


class ConfusionPanel(Panel):
    """`mergers` offers each pair of facies that cannot be told apart."""

    title = "Confusion"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.views = Chooser("What is shown of the held-out samples", (_MATRIX, _RELIABILITY))
        self.views.chosen.connect(self.redraw)
        self.mergers = QMenu(self)
        self.mergers.triggered.connect(self._merge)
        self._merge_button = tool_button("Merge ", "Make one facies of two that cannot be told apart")
        self._merge_button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self._merge_button.setMenu(self.mergers)
        self.forget()
        self.toolbar.addWidget(self.views)
        self.toolbar.addWidget(self._merge_button)
        self.plot, self.wells = ConfusionPlot(), Plot("Right (%)", downward=True)
        self.reliability = Plot("Probability of the likeliest facies (%)", "Right (%)")

    def forget(self) -> None:
        self.mergers.clear()
        self._merge_button.setEnabled(False)

    def required(self) -> Sequence[Stage[Any]]:
        return (TRAINED,)

    def draw(self, results: Results) -> None:
        trained = results.value(TRAINED)
        assert trained is not None
        validation = trained.validation
        self._offer_mergers(trained)
        if not validation.confusion.counts.any():
            self.show_hint("No well with facies lies on the seismic, so the classifier cannot be tested.")
            return
        self.views.offer([_MATRIX, *[_WELLS] * bool(validation.wells), _RELIABILITY])
        view = self.views.currentText()
        self.canvas.show_only(
            [{_MATRIX: self.plot, _WELLS: self.wells, _RELIABILITY: self.reliability}[view]]
        )
        self.plot.show_confusion(validation.confusion)
        detail = self._look_alikes(trained)
        if view == _WELLS:
            self._draw_wells(trained)
        elif view == _RELIABILITY:
            detail = self._draw_reliability(trained)
        self.note(
            f"{validation.accuracy:.1%} right on {trained.subject}, holding out {validation.held_out}; "
            f"the commonest facies would get {validation.guess:.1%}.",
            detail,
            untested_note(validation),
            trained.estimated,
        )

    def _look_alikes(self, trained: Trained) -> str:
        names, pairs = trained.names, trained.validation.look_alikes
        listed = ", ".join(f"{names[own]} from {names[other]}" for own, other in pairs[:3])
        return f"It cannot tell {listed}{', …' if pairs[3:] else '.'}" if pairs else ""

    def _draw_wells(self, trained: Trained) -> None:
        plot, scores = self.wells, trained.validation.wells
        plot.clear()
        rows = np.arange(len(scores))
        for shift, colour, name in ((-0.18, BLUE, "classifier"), (0.18, GREY, "commonest facies")):
            shares = [100 * (each.accuracy if colour == BLUE else each.guess) for each in scores]
            plot.addItem(
                pg.BarGraphItem(
                    x0=0, y=rows + shift, width=shares, height=0.34, brush=colour, pen=pg.mkPen(None)
                )
            )
            plot.key.add(name, colour, PATCH)
            for row, share in zip(rows, shares, strict=True):
                plot.addItem(label := text_label(f"{share:.0f}", anchor=(0, 0.5)))
                label.setPos(share, row + shift)
        plot.getAxis("left").setTicks(
            [[(row, trained.wells[each.well]) for row, each in enumerate(scores)], []]
        )
        plot.getAxis("left").setWidth(90)
        plot.box.setRange(xRange=(0, 108), yRange=(-0.5 - 0.15 * len(scores), len(scores) - 0.5), padding=0)

    def _draw_reliability(self, trained: Trained) -> str:
        plot, validation = self.reliability, trained.validation
        stated, right, counts = validation.reliability
        plot.clear()
        plot.curve([0, 100], [0, 100], pen(GREY, dashed=True))
        plot.curve(100 * stated, 100 * right, pen(BLUE, 1.5))
        plot.dots(BLUE, 6, x=100 * stated, y=100 * right).setSize(4 + 10 * np.sqrt(counts / counts.max()))
        plot.box.setRange(xRange=(20, 100), yRange=(0, 100), padding=0.06)
        return (
            f"Mean probability {validation.confidence:.0%}, where {validation.confusion.accuracy:.0%} of all "
            "samples are right. Below the dashes it is too sure; larger dots hold more samples."
        )

    def _offer_mergers(self, trained: Trained) -> None:
        self.mergers.clear()
        names, shares = trained.names, trained.validation.confusion.shares
        for own, other in trained.validation.look_alikes:
            if names[other] not in trained.modelled:
                text = f"{names[own]} with {names[other]}, for which {shares[own, other]:.0%} of it is taken"
                self.mergers.addAction(text.replace("&", "&&")).setData([names[other], names[own]])
        if self.workbench.project.get(FaciesLogSettings).merged:
            self.mergers.addAction("Part all merged facies again")
        self._merge_button.setEnabled(not self.mergers.isEmpty())

    @Slot(QAction)
    def _merge(self, action: QAction) -> None:
        if pair := action.data():
            self.workbench.edit(
                lambda project: project.with_settings(project.get(FaciesLogSettings).merging(*pair)),
                "Merge facies",
            )
        else:
            self.workbench.change(FaciesLogSettings, "Part merged facies", merged=())
