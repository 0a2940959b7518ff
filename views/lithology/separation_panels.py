"""How well the facies are told apart: the confusion matrix, Lu's separation, and RI beside EI."""

import html
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.graph.stage import Stage
from ...core.methods.lithology.facies import FACIES
from ...core.methods.lithology.separation import APPRAISAL, COMPARISON, INVERTED_APPRAISAL
from ..panels.chooser import Chooser
from ..panels.labels import plain_label
from ..panels.panel import Panel
from ..plotting.canvas import Plot
from ..plotting.legend import POINT
from ..plotting.theme import current_theme
from .figures import ConfusionPlot, ProjectionPlot, axes_name, pair_name, source_name
from .fits import Fits
from .scatter import Scatter, group_colour


class ConfusionPanel(Panel):
    """Of the facies section at the wells or, where there is none, of the crossplot."""

    title = "Confusion"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.toolbar.hide()
        self.plot = ConfusionPlot()
        self.canvas.add(self.plot)

    def optional(self) -> Sequence[Stage[Any]]:
        return (FACIES, APPRAISAL)

    def draw(self, results: Results) -> None:
        facies, appraisal = results.value(FACIES), results.value(APPRAISAL)
        notes = []
        if facies is not None:
            confusion, subject = facies.confusion, f"inverted {' and '.join(facies.attributes)} at the wells"
            if facies.pair is not None:
                pair = " from ".join(facies.names[each] for each in facies.pair)
                notes.append(f"Separation of {pair}: {facies.separations[facies.pair]:.2f}.")
            notes += [
                f"Doubtful: {facies.prediction.doubtful_share:.1%} of the section.",
                *facies.warnings[:2],
            ]
        elif appraisal is not None:
            confusion, subject = appraisal.confusion, f"{axes_name(appraisal)}, {source_name(appraisal)}"
        else:
            self.show_hint(str(results.error(APPRAISAL)))
            return
        self.plot.show_confusion(confusion)
        self.note(f"{confusion.accuracy:.1%} right on {subject}, held out in depth blocks.", *notes)


class SeparationPanel(Panel):
    title = "Separation"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.points = Chooser(
            "Whose separation is shown", ("Inverted traces at the wells", "The crossplot's points")
        )
        self.points.chosen.connect(self.redraw)
        self.toolbar.addWidget(self.points)
        self.plot = ProjectionPlot()
        self.canvas.add(self.plot)

    def required(self) -> Sequence[Stage[Any]]:
        return (APPRAISAL,)

    def optional(self) -> Sequence[Stage[Any]]:
        return (INVERTED_APPRAISAL,)

    def draw(self, results: Results) -> None:
        inverted = results.value(INVERTED_APPRAISAL)
        self.toolbar.setVisible(inverted is not None)
        appraisal = inverted if inverted and self.points.currentIndex() == 0 else results.value(APPRAISAL)
        assert appraisal is not None
        self.plot.show_projection(appraisal)
        self.note(
            f"Separation of {pair_name(appraisal)}: {appraisal.projection.separation:.2f} "
            f"(difference of the means over the mean σ), on {axes_name(appraisal)}, {source_name(appraisal)}."
        )


class ComparisonPanel(Panel):
    title = "RI and EI"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.views = Chooser("What is compared", ("Crossplots", "Projections", "Confusion matrices"))
        self.views.chosen.connect(self.redraw)
        self.key = plain_label(wrap=True, small=True)
        self.key.setTextFormat(Qt.TextFormat.RichText)
        self.key.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.key.setIndent(6)
        self.key.setFixedHeight(28)
        self.toolbar.addWidget(self.views)
        self.toolbar.addWidget(self.key)
        self.scatters = [Scatter(Plot()), Scatter(Plot())]
        self.projections = [ProjectionPlot(), ProjectionPlot()]
        self.matrices = [ConfusionPlot(), ConfusionPlot(row_names=False)]
        self._fits = [Fits(scatter.plot) for scatter in self.scatters]

    def required(self) -> Sequence[Stage[Any]]:
        return (COMPARISON,)

    def forget(self) -> None:
        for scatter in self.scatters:
            scatter.refit()

    def draw(self, results: Results) -> None:
        comparison, view = list(results.value(COMPARISON) or ()), self.views.currentIndex()
        self._put_up(([each.plot for each in self.scatters], self.projections, self.matrices)[view])
        for side, appraisal in enumerate(comparison):
            name = appraisal.crossplot.y.quantity.name
            if view == 0:
                self.scatters[side].show(
                    appraisal.crossplot, appraisal.points is appraisal.crossplot.logs, False
                )
                self._fits[side].show(appraisal, contours=False, line=True)
            elif view == 1:
                self.projections[side].show_projection(appraisal, legend=False)
                self.projections[side].caption(
                    "bottom", f"{name}: distance ({appraisal.distance.display_label})"
                )
            else:
                self.matrices[side].show_confusion(appraisal.confusion)
                self.matrices[side].caption("bottom", f"Predicted from AI, {name}")
        ray, elastic = comparison
        self.key.setText("" if view == 2 else _key(ray.points.names))
        self.note(
            f"Separation of {pair_name(ray)}: RI {ray.projection.separation:.2f}, "
            f"EI {elastic.projection.separation:.2f}. Right when held out: RI {ray.confusion.accuracy:.1%}, "
            f"EI {elastic.confusion.accuracy:.1%} ({source_name(ray)})."
        )

    def _put_up(self, plots: Sequence[Plot]) -> None:
        if list(plots) != self.canvas.plots:
            self.canvas.ci.clear()
            self.canvas.plots.clear()
            for column, plot in enumerate(plots):
                self.canvas.add(plot, column=column, stretch=3 if plot is self.matrices[0] else 2)
            self.canvas.apply_theme(current_theme())


def _key(names: Sequence[str]) -> str:
    """One legend for both plots."""
    marks = (f"<span style='color:{group_colour(name)}'>{POINT}</span> {html.escape(name)}" for name in names)
    return " ".join(f"<nobr>{mark}</nobr>" for mark in marks)
