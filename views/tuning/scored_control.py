"""A slider with its score curve and its best value, which are there whenever the scores are."""

from PySide6.QtCore import Slot
from PySide6.QtGui import QHideEvent, QShowEvent

from ...controllers.scoring import Scoring
from ...controllers.workbench import Workbench
from ...core.methods.tuning.sliders import IDLE_SLIDERS
from ..panels.labels import plain_label, plain_tooltip
from ..parameters.controls import NumberControl, side_button
from ..parameters.specs import Spec
from .curve_strip import CurveStrip
from .scoreboard import score_text


class ScoredControl(NumberControl):
    """Where the slider can do nothing it is disabled, and `reason` says why. It can still be reset."""

    def __init__(self, workbench: Workbench, spec: Spec, scoring: Scoring) -> None:
        super().__init__(workbench, spec)
        self._scoring = scoring
        self.strip, self.best = CurveStrip(spec.parameter), side_button()
        self.reason = plain_label(wrap=True, small=True)
        self.grid.setVerticalSpacing(0)
        self.grid.addWidget(self.strip, 2, 0)
        self.grid.addWidget(self.best, 2, 1)
        self.grid.addWidget(self.reason, 3, 0, 1, 2)
        self.reason.hide()
        self.strip.chosen.connect(self.set_value)
        self.best.clicked.connect(self._take_best)
        scoring.updated.connect(self._show_curve)
        workbench.live.updated.connect(self._take_reason)
        workbench.document.opened.connect(self._show_reason)

    @Slot()
    def show_value(self) -> None:
        super().show_value()
        self._show_curve()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.workbench.live.watch(self, (IDLE_SLIDERS,), urgency=-1)
        self._take_reason()
        self._ask_for_curve()

    def hideEvent(self, event: QHideEvent) -> None:
        self.workbench.live.watch(self, ())
        self._scoring.want_curve(self, None)

    @Slot()
    def _take_reason(self) -> None:
        results = self.workbench.live.results
        if self.isVisible() and results.settled(IDLE_SLIDERS):
            self._show_reason((results.value(IDLE_SLIDERS) or {}).get(self.spec.field, ""))

    @Slot()
    def _show_reason(self, reason: str = "") -> None:
        if reason != self.reason.text():
            self.reason.setText(reason)
            self.reason.setVisible(bool(reason))
            for widget in (self.label, self.box, self.slider):
                widget.setEnabled(not reason)
            self._ask_for_curve()

    def _ask_for_curve(self) -> None:
        self._scoring.want_curve(self, None if self.reason.text() else self.spec.field)
        self._show_curve()

    @Slot()
    def _show_curve(self) -> None:
        field = self.spec.field
        for widget in (self.strip, self.best):
            widget.setVisible(self._scoring.enabled and not self.reason.text())
        curve, current = self._scoring.curves.get(field), self._scoring.is_current(field)
        if curve is None:
            self.strip.show_curve(None, current, None, None)
            self.best.setText("" if current else "…")
            self.best.setToolTip("")
            self.best.setEnabled(False)
            return
        value, score = curve.best
        shown = self.estimated if value is None else value
        self.strip.show_curve(curve, current, self.estimated if self.value is None else self.value, shown)
        there = current and value == self.value
        self.best.setText("✓ best" if there else "★ auto" if shown is None else f"★ {shown:.3g}")
        self.best.setEnabled(current and not there)
        usual = "" if score is curve.at_default else f", against {score_text(curve.at_default)} by default"
        self.best.setToolTip(
            plain_tooltip(
                f"Go to the best value. {score.title}: {score_text(score)}{usual}.\n{score.meaning}"
            )
        )

    @Slot()
    def _take_best(self) -> None:
        if (curve := self._scoring.curves.get(self.spec.field)) is not None:
            self.set_value(curve.best[0])
