"""A control for each kind of parameter."""

import math
import re
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Slot
from PySide6.QtWidgets import QCheckBox, QLineEdit, QToolButton

from ...controllers.workbench import Workbench
from ...core.errors import InputError
from ..panels.chooser import Chooser
from ..panels.labels import plain_label
from ..panels.scrolling import Slider, SpinBox
from ..plotting.canvas import small_font
from .control import Control, parse_number
from .specs import Estimate, Spec

_SLIDER_STEPS = 400
_LARGEST_COUNT = 2**31 - 1


def _fill(box: QLineEdit, text: str) -> None:
    """A result that arrives while the user types must not wipe what they have typed."""
    if not box.isModified():
        box.setText(text)


def side_button(tooltip: str = "") -> QToolButton:
    """It stands to the right of a slider, under the box."""
    button = QToolButton(autoRaise=True)
    button.setFixedSize(74, 19)
    button.setFont(small_font())
    button.setToolTip(tooltip)
    return button


class NumberControl(Control):
    def __init__(self, workbench: Workbench, spec: Spec) -> None:
        super().__init__(workbench, spec)
        self.box = QLineEdit(alignment=Qt.AlignmentFlag.AlignRight, placeholderText="auto")
        self.box.setFixedWidth(74)
        self.box.setAccessibleName(spec.label)
        self.slider = Slider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(_SLIDER_STEPS)
        self.slider.setSingleStep(_SLIDER_STEPS // 100)
        self.slider.setPageStep(_SLIDER_STEPS // 10)
        self.reset = side_button(
            "Go back to the estimate from the data" if spec.estimate else "Go back to the default"
        )
        self.label = plain_label(spec.label)
        self.grid.addWidget(self.label, 0, 0)
        self.grid.addWidget(self.box, 0, 1)
        self.grid.addWidget(self.slider, 1, 0)
        self.grid.addWidget(self.reset, 1, 1)
        low, high = spec.parameter.limits
        self._has_slider = (0 if spec.parameter.logarithmic else -math.inf) < low < high < math.inf
        if not self._has_slider:
            self.slider.hide()
        self.slider.valueChanged.connect(self._slide)
        self.slider.sliderReleased.connect(workbench.finish_drag)
        self.box.editingFinished.connect(self._take_typed)
        self.reset.clicked.connect(self._reset)

    @Slot()
    def show_value(self) -> None:
        spec = self.spec
        fallback = self.estimated if self.default is None else self.default
        value = fallback if self.value is None else self.value
        self.reset.setText("↺ auto" if fallback is None else f"↺ {fallback / spec.unit:.3g}")
        self.reset.setEnabled(self.value != self.default)
        digits = 3 if self.value is None else 4
        _fill(self.box, "" if value is None else f"{value / spec.unit:.{digits}g}")
        if self._has_slider and not self.slider.isSliderDown():
            place = 0 if value is None else spec.parameter.place_of(value)
            with QSignalBlocker(self.slider):
                self.slider.setValue(round(place * _SLIDER_STEPS))

    @Slot(int)
    def _slide(self, step: int) -> None:
        spec, value = self.spec, self.spec.parameter.value_at(step / _SLIDER_STEPS)
        self.workbench.drag(lambda project: spec.changed_in(project, value), f"Change {spec.label}")
        if not self.slider.isSliderDown():
            self.workbench.finish_drag()

    @Slot()
    def _take_typed(self) -> None:
        if self.box.isModified():
            self.box.setModified(False)
            try:
                self.set_value(
                    parse_number(self.box.text()) * self.spec.unit
                    if self.box.text().strip()
                    else self.default
                )
            except InputError as error:
                self.refuse(error)

    @Slot()
    def _reset(self) -> None:
        self.set_value(self.default)


class ListControl(Control):
    """A tuple that is typed as one line of text."""

    def __init__(self, workbench: Workbench, spec: Spec, estimate: Estimate[Any] | None = None) -> None:
        super().__init__(workbench, spec, estimate)
        self.box = QLineEdit(clearButtonEnabled=True)
        self.box.setAccessibleName(spec.label)
        self.grid.addWidget(plain_label(spec.label), 0, 0)
        self.grid.addWidget(self.box, 1, 0)
        self.box.editingFinished.connect(self._take_typed)

    def text_of(self, values: tuple[Any, ...]) -> str:
        raise NotImplementedError

    def parse(self, text: str) -> tuple[Any, ...]:
        raise NotImplementedError

    @Slot()
    def show_value(self) -> None:
        _fill(self.box, self.text_of(self.value or ()))
        estimated = self.text_of(self.estimated or ())
        self.box.setPlaceholderText(f"auto: {estimated}" if estimated else self.spec.parameter.unset)

    @Slot()
    def _take_typed(self) -> None:
        self.box.setModified(False)
        if self.box.text() == self.text_of(self.value or ()):
            return
        try:
            values = self.parse(self.box.text().strip())
        except InputError as error:
            self.refuse(error)
        else:
            self.set_value(values or self.default)


class NumberListControl(ListControl):
    def text_of(self, values: tuple[float, ...]) -> str:
        return ", ".join(f"{value / self.spec.unit:g}" for value in values)

    def parse(self, text: str) -> tuple[float, ...]:
        # A comma between digits is a separator unless spaces or semicolons already do that job.
        words = re.split(r",?[\s;–]+" if re.search(r"[\s;–]", text) else ",", text)
        values = tuple(parse_number(word) * self.spec.unit for word in words if word)
        if values and self.spec.field.count not in (None, len(values)):
            raise InputError(f"give {self.spec.field.count} numbers, not {len(values)}")
        return values


class CountControl(Control):
    def __init__(self, workbench: Workbench, spec: Spec) -> None:
        super().__init__(workbench, spec)
        low, high = (int(min(max(end, -_LARGEST_COUNT), _LARGEST_COUNT)) for end in spec.parameter.limits)
        self.box = SpinBox(minimum=low, maximum=high)
        self.box.setKeyboardTracking(False)
        self.box.setFixedWidth(74)
        self.grid.addWidget(plain_label(spec.label), 0, 0)
        self.grid.addWidget(self.box, 0, 1)
        self.box.valueChanged.connect(self.set_value)

    @Slot()
    def show_value(self) -> None:
        with QSignalBlocker(self.box):
            self.box.setValue(self.value)


class SwitchControl(Control):
    def __init__(self, workbench: Workbench, spec: Spec) -> None:
        super().__init__(workbench, spec)
        self.box = QCheckBox(spec.label)
        self.grid.addWidget(self.box)
        self.box.toggled.connect(self.set_value)

    @Slot()
    def show_value(self) -> None:
        with QSignalBlocker(self.box):
            self.box.setChecked(self.value)


class ChoiceControl(Control):
    def __init__(self, workbench: Workbench, spec: Spec) -> None:
        super().__init__(workbench, spec)
        self._options = spec.field.options or {}
        self.box = Chooser(spec.label, list(self._options))
        self.box.setToolTip("")
        self.box.narrow(11, self.box.view().sizeHintForColumn(0) + 24)
        self.grid.addWidget(plain_label(spec.label), 0, 0)
        self.grid.addWidget(self.box, 0, 1)
        self.grid.setColumnStretch(0, 0)
        self.grid.setColumnStretch(1, 1)
        self.grid.setHorizontalSpacing(6)
        self.box.chosen.connect(self._take_choice)

    @Slot()
    def show_value(self) -> None:
        values = list(self._options.values())
        self.box.setCurrentIndex(values.index(self.value) if self.value in values else -1)

    @Slot()
    def _take_choice(self) -> None:
        self.set_value(self._options[self.box.currentText()])


class NameControl(Control):
    """A name that is set stays on the list when the data no longer have it."""

    def __init__(self, workbench: Workbench, spec: Spec) -> None:
        super().__init__(workbench, spec)
        self.box = Chooser(spec.label).narrow()
        self.box.setToolTip("")
        self.box.setFixedWidth(140)
        self.grid.addWidget(plain_label(spec.label), 0, 0)
        self.grid.addWidget(self.box, 0, 1)
        self.box.chosen.connect(self._take_choice)

    @Slot()
    def show_value(self) -> None:
        chosen = [] if self.value == self.default else [self.value]
        names = list(dict.fromkeys([*(self.estimated or ()), *chosen]))
        self.box.offer([self.spec.parameter.unset, *names])
        self.box.setCurrentIndex(names.index(self.value) + 1 if chosen else 0)

    @Slot()
    def _take_choice(self) -> None:
        self.set_value(self.box.currentText() if self.box.currentIndex() else self.default)


class TextControl(Control):
    """For text, or a whole number that may be left to its estimate."""

    def __init__(self, workbench: Workbench, spec: Spec) -> None:
        super().__init__(workbench, spec)
        self.box = QLineEdit(placeholderText=spec.parameter.unset)
        self.box.setAccessibleName(spec.label)
        self.box.setFixedWidth(74 if spec.field.type is int else 140)
        self.grid.addWidget(plain_label(spec.label), 0, 0)
        self.grid.addWidget(self.box, 0, 1)
        self.box.editingFinished.connect(self._take_typed)

    @Slot()
    def show_value(self) -> None:
        _fill(self.box, "" if self.value is None else str(self.value))

    @Slot()
    def _take_typed(self) -> None:
        self.box.setModified(False)
        text = self.box.text().strip()
        try:
            self.set_value(self.spec.field.type(text) if text else self.default)
        except ValueError:
            self.refuse(InputError(f"{text!r} is not a whole number"))


def control_for(workbench: Workbench, spec: Spec) -> Control:
    """The one that suits the field's annotation."""
    field = spec.field
    if field.parameter.form:
        raise TypeError(f"{field.owner.__name__}.{field.name} needs a control of its own, or group=()")
    if field.options:
        return ChoiceControl(workbench, spec)
    if field.is_tuple:
        return NumberListControl(workbench, spec)
    by_type: dict[type, type[Control]] = {
        float: NumberControl,
        bool: SwitchControl,
        int: TextControl if field.default is None else CountControl,
        str: NameControl if spec.estimate else TextControl,
    }
    return by_type[field.type](workbench, spec)
