"""How well the facies are told apart: Lu's separation, and RI beside EI."""

import html
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.graph.stage import Stage
from ...core.methods.lithology.separation import COMPARISON
from ...core.methods.lithology.settings import SeparationSettings
from ...core.methods.lithology.training import TRAINED
from ..panels.chooser import Chooser
from ..panels.labels import plain_label
from ..panels.panel import Panel
from ..plotting.canvas import Plot
from ..plotting.legend import POINT
from .figures import ConfusionPlot, ProjectionPlot, pair_name, source_name
from .fits import Fits
from .scatter import Scatter, group_colour


class SeparationPanel(Panel):
    """The one figure that the report gives too: of the samples and attributes that are classified."""

    title = "Separation"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.toolbar.hide()
        self.plot = ProjectionPlot()
        self.canvas.add(self.plot)

    def required(self) -> Sequence[Stage[Any]]:
        return (TRAINED,)

    def draw(self, results: Results) -> None:
        trained, axis = results.value(TRAINED), self.workbench.project.get(SeparationSettings).axis
        assert trained is not None
        if (projection := trained.projection) is None:
            self.show_hint("Separation needs two facies with two or more samples each.")
            return
        caption = f"Distance from the {axis.value} (standard deviations of all samples)"
        self.plot.show_projection(projection, trained.names, caption, trained.subject)
        self.note(
            f"Separation of {pair_name(projection, trained.names)}: {projection.separation:.2f}, "
            f"the difference of their means over their mean σ, on {trained.subject}.",
            trained.estimated,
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
        self.key.clear()
        for scatter in self.scatters:
            scatter.refit()

    def draw(self, results: Results) -> None:
        comparison, view = list(results.value(COMPARISON) or ()), self.views.currentIndex()
        plots = ([each.plot for each in self.scatters], self.projections, self.matrices)[view]
        self.canvas.show_only(plots, (3, 2) if view == 2 else ())
        for side, appraisal in enumerate(comparison):
            name = appraisal.crossplot.y.quantity.name
            if view == 0:
                self.scatters[side].show(
                    appraisal.crossplot, appraisal.points is appraisal.crossplot.logs, False
                )
                self._fits[side].show(appraisal, contours=False, line=True)
            elif view == 1:
                caption = f"{name}: distance ({appraisal.distance.display_label})"
                self.projections[side].show_projection(
                    appraisal.projection,
                    appraisal.points.names,
                    caption,
                    source_name(appraisal),
                    legend=False,
                )
            else:
                self.matrices[side].show_confusion(appraisal.validation.confusion)
                self.matrices[side].caption("bottom", f"Predicted from AI, {name}")
        ray, elastic = comparison
        self.key.setText("" if view == 2 else _key(ray.points.names))
        self.note(
            f"To compare the two with AI, on {source_name(ray)}: RI parts "
            f"{pair_name(ray.projection, ray.points.names)} by {ray.projection.separation:.2f} σ and EI by "
            f"{elastic.projection.separation:.2f} σ. Held out, {ray.validation.accuracy:.1%} and "
            f"{elastic.validation.accuracy:.1%} are right. The classifier's own is under Separation.",
            ray.estimated,
        )


def _key(names: Sequence[str]) -> str:
    """One legend for both plots."""
    marks = (f"<span style='color:{group_colour(name)}'>{POINT}</span> {html.escape(name)}" for name in names)
    return " ".join(f"<nobr>{mark}</nobr>" for mark in marks)
