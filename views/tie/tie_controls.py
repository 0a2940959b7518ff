"""The phase dial, the shift and the polarity of the tie on show, and its commands."""

import math

from PySide6.QtCore import QSignalBlocker, Qt, Slot
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from ...controllers.tying import Tying
from ...core.data.units import MILLISECOND
from ..panels.labels import plain_label
from ..panels.scrolling import Dial, DoubleSpinBox
from ..parameters.buttons import Buttons

_DIAL_SIZE = 72
_LARGEST_SHIFT_MS = 2000


class TieControls(QWidget):
    """They show the interpreter's values where there are any, and else the automatic tie's."""

    def __init__(self, tying: Tying) -> None:
        super().__init__()
        self._tying, self._shift_shown = tying, 0.0
        self.dial = Dial(wrapping=True, notchesVisible=True, notchTarget=12)
        self.dial.setRange(-180, 180)
        self.dial.setPageStep(15)
        self.dial.setFixedSize(_DIAL_SIZE, _DIAL_SIZE)
        self.dial.setAccessibleName("Phase")
        self.dial.setToolTip("The wavelet's phase at this well; zero is at the top")
        self.phase, self.shift = _box("Phase", "°", 180, 0, 5), _box("Shift", " ms", _LARGEST_SHIFT_MS, 1, 1)
        self.phase.setWrapping(True)
        self.reversed = QCheckBox("Reversed polarity")
        self.reversed.setToolTip("A rise in impedance gives a trough")
        self.buttons = Buttons(
            ("Remove pins", "Go back to the automatic shift and stretch", tying.remove_pins),
            (
                "Extract wavelets",
                "Fit the wavelets again to the ties as they are now",
                tying.extract_wavelets,
            ),
            ("Search again", "Tie automatically in this window and at this trace", tying.search_again),
            ("Automatic", "Drop every edit of this tie", tying.reset),
        )
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(2)
        grid.setHorizontalSpacing(6)
        grid.addWidget(self.dial, 0, 0, 3, 1)
        for row, box in enumerate((self.phase, self.shift)):
            grid.addWidget(plain_label(box.accessibleName()), row, 1)
            grid.addWidget(box, row, 2)
        grid.addWidget(self.reversed, 2, 1, 1, 2)
        grid.addWidget(self.buttons, 3, 0, 1, 3)
        self.dial.valueChanged.connect(self._turn)
        self.dial.sliderReleased.connect(tying.end_drag)
        self.phase.valueChanged.connect(self._take_phase)
        self.shift.valueChanged.connect(self._take_shift)
        self.reversed.clicked.connect(self._take_polarity)
        tying.assessed.connect(self._show)
        tying.workbench.document.changed.connect(self._show)
        self._show()

    @Slot()
    def _show(self) -> None:
        tying, tie, edit = self._tying, self._tying.tie, self._tying.edit
        self.setEnabled(tie is not None)
        if tie is None:
            return
        phase = math.degrees(tie.phase if edit.phase is None else edit.phase)
        self._shift_shown = tie.shift if edit.shift is None else edit.shift
        with QSignalBlocker(self.dial), QSignalBlocker(self.phase), QSignalBlocker(self.shift):
            if not self.dial.isSliderDown():
                self.dial.setValue(round(phase))
            self.phase.setValue(phase)
            self.shift.setValue(self._shift_shown / MILLISECOND)
        self.reversed.setChecked((edit.polarity or tie.polarity) < 0)
        self.buttons.named["Remove pins"].setEnabled(bool(edit.pins))
        self.buttons.named["Extract wavelets"].setEnabled(tying.wavelets_lag)

    @Slot(int)
    def _turn(self, degrees: int) -> None:
        self._tying.drag_phase(math.radians(degrees))
        if not self.dial.isSliderDown():
            self._tying.end_drag()

    @Slot(float)
    def _take_phase(self, degrees: float) -> None:
        self._tying.change("Turn the phase", phase=math.radians(degrees))

    @Slot(float)
    def _take_shift(self, milliseconds: float) -> None:
        self._tying.shift_by(milliseconds * MILLISECOND - self._shift_shown)

    @Slot(bool)
    def _take_polarity(self, is_reversed: bool) -> None:
        self._tying.change("Change the polarity", polarity=-1 if is_reversed else 1)


def _box(name: str, suffix: str, reach: float, decimals: int, step: float) -> DoubleSpinBox:
    box = DoubleSpinBox(suffix=suffix, decimals=decimals, minimum=-reach, maximum=reach, singleStep=step)
    box.setKeyboardTracking(False)
    box.setAccessibleName(name)
    box.setAlignment(Qt.AlignmentFlag.AlignRight)
    return box
