"""What every control does. Controls show the project; they keep no value of their own."""

import math
from typing import Any

from PySide6.QtCore import Slot
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from ...controllers.workbench import Workbench
from ...core.errors import InputError
from ..panels.labels import plain_tooltip
from .specs import Estimate, Spec


def parse_number(text: str) -> float:
    """Takes a decimal comma and a typographic minus too."""
    try:
        value = float(text.strip().replace(",", ".").replace("−", "-"))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{text!r} is not a number")
    return value


class Control(QWidget):
    """One that cannot be seen is left as it is, and catches up when it is shown."""

    def __init__(self, workbench: Workbench, spec: Spec, estimate: Estimate[Any] | None = None) -> None:
        super().__init__()
        self.workbench, self.spec, self.estimate = workbench, spec, estimate or spec.estimate
        self.estimated: Any = None
        self.setToolTip(plain_tooltip(spec.parameter.help))
        self.grid = QGridLayout(self)
        self.grid.setContentsMargins(0, 0, 0, 0)
        self.grid.setSpacing(2)
        self.grid.setColumnStretch(0, 1)
        workbench.document.changed.connect(self._follow_project)
        if spec.part.moved is not None:
            spec.part.moved.connect(self.show_value)
        if self.estimate is not None:
            workbench.live.updated.connect(self._take_estimate)

    @property
    def value(self) -> Any:
        return self.spec.value_in(self.workbench.project)

    @property
    def default(self) -> Any:
        return self.spec.field.default

    @property
    def applies(self) -> bool:
        project, condition = self.workbench.project, self.spec.parameter.shown_if
        if condition and self.spec.part.value_in(project, condition[0]) not in condition[1:]:
            return False
        return not self.spec.needs_ps or project.survey.has_ps or self.value != self.default

    def set_value(self, value: Any) -> None:
        self.workbench.edit(lambda project: self.spec.changed_in(project, value), f"Change {self.spec.label}")
        self.show_value()

    def refuse(self, error: InputError) -> None:
        self.show_value()
        self.workbench.refused.emit(f"Change {self.spec.label}", error)

    @Slot()
    def show_value(self) -> None:
        raise NotImplementedError

    def showEvent(self, event: QShowEvent) -> None:
        self._take_estimate()
        self.show_value()

    @Slot()
    def _follow_project(self) -> None:
        if self.isVisible():
            self.show_value()

    @Slot()
    def _take_estimate(self) -> None:
        results = self.workbench.live.results
        if self.estimate is not None and self.isVisible() and results.settled(self.estimate.stage):
            result = results.value(self.estimate.stage)
            estimated = None if result is None else self.estimate.pick(result)
            if estimated != self.estimated:
                self.estimated = estimated
                self.show_value()
