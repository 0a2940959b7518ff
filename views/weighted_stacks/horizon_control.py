"""The choice of a horizon to flatten on, among those of the open project."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QHBoxLayout, QWidget

from ...controllers.workbench import Workbench
from ...core.data import Domain
from ...core.workflow.stages.horizons import HORIZONS
from ...core.workflow.stages.weighted_stacks import WeightedStackSettings
from ..panels.chooser import Chooser
from ..panels.panel import plain_label


class HorizonControl(QWidget):
    """The section's overlay keeps the horizons up to date, so this asks for no stage."""

    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self._names: list[str] = []
        self.box = Chooser("Show, and write, the results flattened on this horizon", ["No horizon"])
        self.box.setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.box.setMinimumContentsLength(11)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(plain_label("Flatten on"))
        row.addWidget(self.box, 1)
        self.box.chosen.connect(self._take_choice)
        workbench.live.updated.connect(self._show_value)

    @Slot()
    def _show_value(self) -> None:
        results, chosen = (
            self._workbench.live.results,
            self._workbench.project.get(WeightedStackSettings).horizon,
        )
        if results.settled(HORIZONS):
            names = [each.name for each in results.value(HORIZONS) or () if each.domain is Domain.PP_TIME]
            self._names = names if chosen is None or chosen in names else [*names, chosen]
            self.box.offer(["No horizon", *self._names])
            self.box.setCurrentIndex(0 if chosen is None else 1 + self._names.index(chosen))

    @Slot()
    def _take_choice(self) -> None:
        name = [None, *self._names][self.box.currentIndex()]
        self._workbench.change(WeightedStackSettings, "Flatten the weighted stacks", horizon=name)
