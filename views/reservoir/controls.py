"""The Run button, and the choice of the target's horizons and well."""

from PySide6.QtCore import Slot
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QFormLayout, QVBoxLayout, QWidget

from ...controllers.long_runner import LongRunner
from ...controllers.workbench import Workbench
from ...core.data import Domain
from ...core.methods.horizons.stages import HORIZONS
from ...core.methods.target.settings import TargetSettings
from ...core.methods.target.stages import OUT_OF_DATE, TARGET, TARGET_PLACEMENT, TARGET_SETUP
from ...core.methods.ties.well_traces import PLACED_WELLS
from ...core.parameters import fields_of
from ..panels.chooser import Chooser
from ..panels.labels import plain_label
from ..parameters.buttons import Buttons

_CHOICES = {name: fields_of(TargetSettings)[name].parameter for name in ("horizon", "base_horizon", "well")}


class TargetControls(QWidget):
    """`choosers` are by the field that they set. It asks for its stages only while it can be seen."""

    def __init__(self, workbench: Workbench, run: LongRunner) -> None:
        super().__init__()
        self._workbench, self._run = workbench, run
        self._names: dict[str, list[str | None]] = {}
        self.buttons = Buttons(
            ("Run", "Invert every position, outward from the well. You can go on working.", run.start),
            ("Cancel", "Stop the run, and keep the results from before it.", run.cancel),
        )
        self.status = plain_label(wrap=True, small=True)
        self.choosers = {field: Chooser(declared.help) for field, declared in _CHOICES.items()}
        column, form = QVBoxLayout(self), QFormLayout()
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        column.addWidget(self.buttons)
        column.addWidget(self.status)
        column.addLayout(form)
        for field, chooser in self.choosers.items():
            chooser.narrow()
            chooser.chosen.connect(self._take_choice)
            form.addRow(_CHOICES[field].label, chooser)
        workbench.live.updated.connect(self._show_state)
        run.changed.connect(self._show_state)

    def showEvent(self, event: QShowEvent) -> None:
        self._workbench.live.watch(self, (HORIZONS, PLACED_WELLS, TARGET_PLACEMENT, TARGET_SETUP, TARGET), -1)
        self._show_state()

    def hideEvent(self, event: QHideEvent) -> None:
        self._workbench.live.watch(self, (), -1)

    @Slot()
    def _show_state(self) -> None:
        results, running = self._workbench.live.results, self._run.running
        self.buttons.named["Cancel"].setEnabled(running)
        self.buttons.named["Run"].setEnabled(not running and results.error(TARGET_SETUP) is None)
        if running:
            self.status.setText("Running on the settings as they were when it started…")
        elif results.settled(TARGET_SETUP, TARGET):
            result, error = results.value(TARGET), results.error(TARGET_SETUP)
            state = "The results are up to date." if result and result.current else f"⚠ {OUT_OF_DATE}"
            self.status.setText(str(error) if error else state if result else "Not run yet.")
        if results.settled(HORIZONS, PLACED_WELLS, TARGET_PLACEMENT):
            self._show_choices()

    def _show_choices(self) -> None:
        results, settings = self._workbench.live.results, self._workbench.project.get(TargetSettings)
        horizons = [each.name for each in results.value(HORIZONS) or () if each.domain is Domain.PP_TIME]
        wells = [each.name for each in results.value(PLACED_WELLS) or () if each.position is not None]
        placed = results.value(TARGET_PLACEMENT)
        for field, names, used in (
            ("horizon", horizons, placed and placed.horizon),
            ("base_horizon", horizons, None),
            ("well", wells, placed and placed.well.name),
        ):
            chosen = getattr(settings, field)
            unset = f"Auto: {used}" if used and chosen is None else "Auto"
            self._names[field] = list(dict.fromkeys([None, *names, chosen]))
            first = "Follows the top" if field == "base_horizon" else unset
            self.choosers[field].offer([name or first for name in self._names[field]])
            self.choosers[field].setCurrentIndex(self._names[field].index(chosen))

    @Slot()
    def _take_choice(self) -> None:
        field, chooser = next(pair for pair in self.choosers.items() if pair[1] is self.sender())
        name = self._names[field][chooser.currentIndex()]
        self._workbench.change(TargetSettings, "Choose the target", **{field: name})
