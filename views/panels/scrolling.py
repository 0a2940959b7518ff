"""Scrolling through a dock must not change the values that pass under the mouse."""

from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QDial, QDoubleSpinBox, QSlider, QSpinBox, QWidget

if TYPE_CHECKING:
    _Widget = QWidget
else:
    _Widget = object


class _WheelAfterClick(_Widget):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent, /) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


class Slider(_WheelAfterClick, QSlider):
    pass


class Dial(_WheelAfterClick, QDial):
    pass


class SpinBox(_WheelAfterClick, QSpinBox):
    pass


class DoubleSpinBox(_WheelAfterClick, QDoubleSpinBox):
    pass


class ComboBox(_WheelAfterClick, QComboBox):
    pass
