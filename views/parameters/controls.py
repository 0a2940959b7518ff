"""A control for each kind of parameter. Controls show the project; they keep no value of their own."""

import math
import re
from functools import cached_property
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QSignalBlocker, Qt, Slot
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QSlider, QSpinBox, QToolButton, QWidget

from ...controllers.workbench import Workbench
from ...core.errors import InputError
from ...core.workflow.project import Project
from ..panels.chooser import Chooser
from ..panels.panel import plain_label
from ..plotting.canvas import small_font
from .specs import Choice, Count, Estimate, Number, NumberList, Parameter, Switch

P = TypeVar("P", bound=Parameter)

_SLIDER_STEPS = 400


def parse_number(text: str) -> float:
    """Takes a decimal comma and a typographic minus too."""
    try:
        value = float(text.strip().replace(",", ".").replace("−", "-"))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{text!r} is not a number")
    return value


class Control(QWidget, Generic[P]):
    def __init__(self, workbench: Workbench, spec: P, estimate: Estimate[Any] | None = None) -> None:
        super().__init__()
        self.workbench, self.spec, self.estimate = workbench, spec, estimate
        self.estimated: Any = None
        self.setToolTip(f"<p>{spec.tooltip}</p>")
        self.grid = QGridLayout(self)
        self.grid.setContentsMargins(0, 0, 0, 0)
        self.grid.setSpacing(2)
        self.grid.setColumnStretch(0, 1)
        workbench.document.changed.connect(self.show_value)
        if estimate is not None:
            workbench.live.updated.connect(self._take_estimate)

    @property
    def value(self) -> Any:
        return self.spec.value_in(self.workbench.project)

    @cached_property
    def default(self) -> Any:
        return self.spec.value_in(Project())

    def set_value(self, value: Any) -> None:
        self.workbench.edit(lambda project: self.spec.changed_in(project, value), f"Change {self.spec.label}")
        self.show_value()

    def refuse(self, error: InputError) -> None:
        self.show_value()
        self.workbench.refused.emit(f"Change {self.spec.label}", error)

    @Slot()
    def show_value(self) -> None:
        raise NotImplementedError

    @Slot()
    def _take_estimate(self) -> None:
        results = self.workbench.live.results
        if self.estimate is not None and results.settled(self.estimate.stage):
            result = results.value(self.estimate.stage)
            estimated = None if result is None else self.estimate.pick(result)
            if estimated != self.estimated:
                self.estimated = estimated
                self.show_value()


class _Slider(QSlider):
    def wheelEvent(self, e: QWheelEvent) -> None:
        """Scrolling through the dock must not change the parameters that pass under the mouse."""
        if self.hasFocus():
            super().wheelEvent(e)
        else:
            e.ignore()


class NumberControl(Control[Number]):
    def __init__(self, workbench: Workbench, spec: Number) -> None:
        super().__init__(workbench, spec, spec.estimate)
        self.box = QLineEdit(alignment=Qt.AlignmentFlag.AlignRight)
        self.box.setFixedWidth(74)
        self.box.setAccessibleName(spec.label)
        self.slider = _Slider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(_SLIDER_STEPS)
        self.slider.setSingleStep(_SLIDER_STEPS // 100)
        self.slider.setPageStep(_SLIDER_STEPS // 10)
        self.slider.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.reset = QToolButton(autoRaise=True)
        self.reset.setFixedSize(74, 20)
        self.reset.setFont(small_font())
        self.reset.setToolTip(
            "Go back to the estimate from the data" if spec.estimate else "Go back to the default"
        )
        self.grid.addWidget(plain_label(spec.label), 0, 0)
        self.grid.addWidget(self.box, 0, 1)
        self.grid.addWidget(self.slider, 1, 0)
        self.grid.addWidget(self.reset, 1, 1)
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
        self.box.setText(
            ""
            if value is None
            else f"{value / spec.unit:.4g}"
            if self.value is not None
            else f"{value / spec.unit:.3g}"
        )
        if value is not None and not self.slider.isSliderDown():
            shown = min(max(value / spec.unit, spec.low), spec.high)
            along = (
                math.log(shown / spec.low, spec.high / spec.low)
                if spec.logarithmic
                else (shown - spec.low) / (spec.high - spec.low)
            )
            with QSignalBlocker(self.slider):
                self.slider.setValue(round(along * _SLIDER_STEPS))

    @Slot(int)
    def _slide(self, step: int) -> None:
        spec, along = self.spec, step / _SLIDER_STEPS
        shown = (
            spec.low * (spec.high / spec.low) ** along
            if spec.logarithmic
            else spec.low + along * (spec.high - spec.low)
        )
        value = float(f"{shown:.3g}") * spec.unit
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


class NumberListControl(Control[NumberList]):
    def __init__(self, workbench: Workbench, spec: NumberList) -> None:
        super().__init__(workbench, spec, spec.estimate)
        self.box = QLineEdit(clearButtonEnabled=True)
        self.box.setAccessibleName(spec.label)
        self.grid.addWidget(plain_label(spec.label), 0, 0)
        self.grid.addWidget(self.box, 1, 0)
        self.box.editingFinished.connect(self._take_typed)

    @Slot()
    def show_value(self) -> None:
        self.box.setText(self._text(self.value))
        estimated = self._text(self.estimated)
        self.box.setPlaceholderText(f"auto: {estimated}" if estimated else self.spec.placeholder)

    def _text(self, values: tuple[float, ...] | None) -> str:
        return ", ".join(f"{value / self.spec.unit:g}" for value in values or ())

    @Slot()
    def _take_typed(self) -> None:
        if self.box.text() == self._text(self.value):
            return
        text = self.box.text().strip()
        # A comma between digits is a separator unless spaces or semicolons already do that job.
        words = re.split(r",?[\s;–]+" if re.search(r"[\s;–]", text) else ",", text)
        try:
            values = tuple(parse_number(word) * self.spec.unit for word in words if word)
            if values and self.spec.count not in (None, len(values)):
                raise InputError(f"give {self.spec.count} numbers, not {len(values)}")
        except InputError as error:
            self.refuse(error)
        else:
            self.set_value(values or None)


class CountControl(Control[Count]):
    def __init__(self, workbench: Workbench, spec: Count) -> None:
        super().__init__(workbench, spec)
        self.box = QSpinBox(minimum=spec.low, maximum=spec.high)
        self.box.setKeyboardTracking(False)
        self.box.setFixedWidth(74)
        self.grid.addWidget(plain_label(spec.label), 0, 0)
        self.grid.addWidget(self.box, 0, 1)
        self.box.valueChanged.connect(self.set_value)

    @Slot()
    def show_value(self) -> None:
        with QSignalBlocker(self.box):
            self.box.setValue(self.value)


class SwitchControl(Control[Switch]):
    def __init__(self, workbench: Workbench, spec: Switch) -> None:
        super().__init__(workbench, spec)
        self.box = QCheckBox(spec.label)
        self.grid.addWidget(self.box)
        self.box.toggled.connect(self.set_value)

    @Slot()
    def show_value(self) -> None:
        with QSignalBlocker(self.box):
            self.box.setChecked(self.value)


class ChoiceControl(Control[Choice]):
    def __init__(self, workbench: Workbench, spec: Choice) -> None:
        super().__init__(workbench, spec)
        self.box = Chooser(spec.label, list(spec.options))
        self.box.setToolTip("")
        self.box.setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.box.setMinimumContentsLength(11)
        self.box.view().setMinimumWidth(self.box.view().sizeHintForColumn(0) + 24)
        self.grid.addWidget(plain_label(spec.label), 0, 0)
        self.grid.addWidget(self.box, 0, 1)
        self.grid.setColumnStretch(0, 0)
        self.grid.setColumnStretch(1, 1)
        self.grid.setHorizontalSpacing(6)
        self.box.chosen.connect(self._take_choice)

    @Slot()
    def show_value(self) -> None:
        values = list(self.spec.options.values())
        self.box.setCurrentIndex(values.index(self.value) if self.value in values else -1)

    @Slot()
    def _take_choice(self) -> None:
        self.set_value(self.spec.options[self.box.currentText()])


_CONTROLS: dict[type[Parameter], Any] = {
    Number: NumberControl,
    NumberList: NumberListControl,
    Count: CountControl,
    Switch: SwitchControl,
    Choice: ChoiceControl,
}


def control_for(workbench: Workbench, spec: Parameter) -> Control[Any]:
    control = _CONTROLS[type(spec)](workbench, spec)
    control.show_value()
    return control
