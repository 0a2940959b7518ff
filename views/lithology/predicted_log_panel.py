"""The predicted log against the wells' own, at samples that were held out."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import Signal, Slot

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.graph.stage import Stage
from ...core.methods.lithology.facies_logs import LOGGED_SAMPLES, curve_attributes
from ...core.methods.lithology.predicted_log import LOG_FIT
from ...core.methods.lithology.settings import POROSITY, PredictedLogSettings
from ..panels.chooser import Chooser
from ..panels.panel import Panel
from ..plotting.canvas import Plot, pen
from ..plotting.colours import colour_rows, facies_colour
from ..plotting.legend import POINT
from ..plotting.theme import GREY
from .marks import Cloud


class PredictedLogPanel(Panel):
    """`section_wanted` asks for the prediction to be shown along the line."""

    title = "Predict"
    section_wanted = Signal()

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.logs = Chooser("The log that is predicted from the impedances")
        self.logs.chosen.connect(self._choose)
        self.toolbar.addWidget(self.logs)
        self.show_section = self.toolbar.addAction("Show on the section")
        self.show_section.triggered.connect(self._ask_for_section)
        self.plot = self.canvas.add(Plot())
        self.cloud = Cloud(self.plot, -1)

    def optional(self) -> Sequence[Stage[Any]]:
        return (LOG_FIT, LOGGED_SAMPLES)

    def draw(self, results: Results) -> None:
        fit, samples, project = results.value(LOG_FIT), results.value(LOGGED_SAMPLES), self.workbench.project
        curve = project.get(PredictedLogSettings).curve
        self.logs.offer(
            list(dict.fromkeys([POROSITY, *curve_attributes(samples.wells if samples else ()), curve]))
        )
        self.logs.setCurrentText(curve)
        self.show_section.setVisible(bool(project.survey.seismic))
        if fit is None or fit.score is None:
            self.show_hint(fit.verdict if fit else str(results.error(LOG_FIT)))
            return
        x, y = (each / fit.quantity.display_unit for each in (fit.logged, fit.predicted))
        self.cloud.show_points(x, y, colour_rows([facies_colour(name) for name in fit.names]), fit.facies)
        self.plot.clear()
        ends = np.percentile([x, y], [0.3, 99.7])
        self.plot.curve(ends, ends, pen(GREY, dashed=True))
        for name, score in fit.by_facies.items():
            self.plot.key.add(
                f"{name} ±{score.error / fit.quantity.display_unit:.2g}", facies_colour(name), POINT
            )
        self.plot.caption("bottom", fit.quantity.caption.replace("Predicted", "The wells'"))
        self.plot.caption("left", "Predicted")
        if self.is_new(curve, fit.names):
            self.plot.fit_x(ends)
            self.plot.fit_y(ends, ends[1:] + 0.25 * np.ptp(ends))
        self.note(fit.verdict, *fit.notes)

    @Slot()
    def _choose(self) -> None:
        self.workbench.change(PredictedLogSettings, "Predict a log", log=self.logs.currentText())

    @Slot()
    def _ask_for_section(self) -> None:
        self._choose()
        self.section_wanted.emit()
