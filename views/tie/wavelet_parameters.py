"""The wavelet's method, with the parameters that this method has."""

import math
from typing import Any

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QCheckBox, QListView, QVBoxLayout, QWidget

from ...controllers.wavelet_choices import WaveletChoices
from ...controllers.workbench import Workbench
from ...core.data.units import MILLISECOND
from ...core.methods.ties.settings import WaveletMethod, WaveletSettings
from ..parameters.control import Control
from ..parameters.controls import ChoiceControl, control_for
from ..parameters.specs import Choice, Count, Number, NumberList, Parameter, Part, Switch

_METHODS = {
    "Automatic": WaveletMethod.AUTOMATIC,
    "Ricker": WaveletMethod.RICKER,
    "Ormsby": WaveletMethod.ORMSBY,
    "Butterworth": WaveletMethod.BUTTERWORTH,
    "Statistical": WaveletMethod.STATISTICAL,
    "Maximum kurtosis": WaveletMethod.KURTOSIS,
    "Mixed phase (cumulant)": WaveletMethod.CUMULANT,
    "Wells (Walden–White)": WaveletMethod.WELL,
    "Imported": WaveletMethod.IMPORTED,
}
_FORMULAS = {WaveletMethod.RICKER, WaveletMethod.ORMSBY, WaveletMethod.BUTTERWORTH}
_COMPUTED = set(WaveletMethod) - {WaveletMethod.IMPORTED}
_USED_BY = {
    "method": set(WaveletMethod),
    "length": _COMPUTED,
    "frequency": {WaveletMethod.RICKER},
    "corners": {WaveletMethod.ORMSBY},
    "passband": {WaveletMethod.BUTTERWORTH},
    "order": {WaveletMethod.BUTTERWORTH},
    "phase": _FORMULAS | {WaveletMethod.STATISTICAL},
    "remove_colour": _COMPUTED - _FORMULAS,
}
_FROM_THE_BAND = "Left empty, it follows the seismic's band."


def _parameters(part: Part) -> tuple[Parameter, ...]:
    kind = WaveletSettings
    return (
        Choice(
            kind,
            "method",
            "Method",
            "Automatic corrects the line's spectrum at the wells as far as blind tests support. Before you "
            "trust kurtosis or mixed phase, see the Phase check page.",
            _METHODS,
            part=part,
        ),
        Number(
            kind,
            "length",
            "Length (ms)",
            "A longer wavelet fits the wells better, and their noise too.",
            40,
            400,
            unit=MILLISECOND,
            part=part,
        ),
        Number(kind, "frequency", "Peak frequency (Hz)", _FROM_THE_BAND, 5, 120, logarithmic=True, part=part),
        NumberList(kind, "corners", "Four corners (Hz)", _FROM_THE_BAND, count=4, part=part),
        NumberList(kind, "passband", "Low and high cut (Hz)", _FROM_THE_BAND, count=2, part=part),
        Count(
            kind, "order", "Order", "A higher order cuts more steeply, and rings longer.", 1, 16, part=part
        ),
        Number(
            kind,
            "phase",
            "Phase (°)",
            "Left empty, it is fitted at the wells, or is zero with no well.",
            -90,
            90,
            unit=math.radians(1),
            part=part,
        ),
        Switch(
            kind,
            "remove_colour",
            "Remove reflectivity colour",
            "Divide the seismic's spectrum by that of the wells' reflectivity, which is not white.",
            part=part,
        ),
    )


class WaveletParameters(QWidget):
    """`controls` holds each control under its field's name."""

    def __init__(self, workbench: Workbench, choices: WaveletChoices) -> None:
        super().__init__()
        self._workbench, self._choices = workbench, choices
        self.controls: dict[str, Control[Any]] = {
            spec.field: control_for(workbench, spec)
            for spec in _parameters(Part(choices.choice_in, choices.with_choice))
        }
        self.own = QCheckBox("For this profile alone")
        self.own.setToolTip("<p>Give the profile that is chosen above the wavelet plot its own method.</p>")
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        for widget in (*self.controls.values(), self.own):
            column.addWidget(widget)
        self.own.clicked.connect(self._set_own)
        choices.chosen.connect(self._show)
        workbench.document.changed.connect(self._show)
        self._show()

    @Slot()
    def _show(self) -> None:
        choice = self._choices.choice_in(self._workbench.project)
        for field, control in self.controls.items():
            control.setVisible(choice.method in _USED_BY[field])
            control.show_value()
        self.own.setChecked(self._choices.is_own)
        methods = self.controls["method"]
        assert isinstance(methods, ChoiceControl)
        listed = methods.box.view()
        assert isinstance(listed, QListView)
        # Only a file can supply an imported wavelet's samples.
        listed.setRowHidden(len(_METHODS) - 1, not choice.samples)

    @Slot(bool)
    def _set_own(self, own: bool) -> None:
        self._choices.set_own(own)
