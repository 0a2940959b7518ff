"""Form fields in which "left empty" means "work it out from the file"."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QGridLayout, QLabel, QLineEdit, QWidget

from ...core.errors import InputError
from ..panels.scrolling import ComboBox

AUTOMATIC = "Automatic"
_NARROWEST = 90


class TextField(QLineEdit):
    """Of every field, `changed` fires for the user's edits only."""

    changed = Signal()

    def __init__(self, label: str, tooltip: str, empty: str = AUTOMATIC) -> None:
        super().__init__(placeholderText=empty)
        self.label, self._empty = label, empty
        self.setToolTip(tooltip)
        self.setMinimumWidth(_NARROWEST)
        self.textEdited.connect(self.changed)

    def value(self) -> Any:
        return self.text().strip() or None

    def set_value(self, value: Any) -> None:
        self.setText(value or "")

    def suggest(self, value: Any) -> None:
        """Show what will be used while the field is empty."""
        self.setPlaceholderText(self._empty if value is None else str(value))


class NumberField(TextField):
    """Typed in `unit`, and held in SI. With integer `limits` it takes whole numbers only."""

    def __init__(
        self,
        label: str,
        tooltip: str,
        limits: tuple[float, float] = (-math.inf, math.inf),
        unit: float = 1.0,
        empty: str = AUTOMATIC,
    ) -> None:
        super().__init__(label, tooltip, empty)
        self._limits, self._unit = limits, unit
        self._given: float | None = None

    def value(self) -> float | None:
        text = self.text().strip().replace("−", "-")
        if text == self._written(self._given):
            return self._given
        if not text:
            return None
        least, greatest = self._limits
        whole = isinstance(least, int)
        try:
            number = float(text)
        except ValueError:
            advice = "; write decimals with a point" if "," in text else ""
            raise InputError(f"{text!r} is not a number{advice}", place=self.label) from None
        if not (math.isfinite(number) and least <= number <= greatest) or (whole and number % 1):
            wanted = f"a {'whole ' * whole}number from {least:.10g} to {greatest:.10g}"
            raise InputError(f"expected {wanted}, not {text}", place=self.label)
        return int(number) if whole else number * self._unit

    def set_value(self, value: float | None) -> None:
        self._given = value
        self.setText(self._written(value))

    def suggest(self, value: float | None) -> None:
        super().suggest(self._written(value) or None)

    def _written(self, value: float | None) -> str:
        return "" if value is None else f"{value / self._unit:.12g}"


class ChoiceField(ComboBox):
    changed = Signal()

    def __init__(self, label: str, tooltip: str, choices: Mapping[str, Any]) -> None:
        super().__init__()
        self.label = label
        self._values: list[Any] = []
        self.setToolTip(tooltip)
        self.setAccessibleName(label)
        self.setMaxVisibleItems(25)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumWidth(_NARROWEST)
        self.offer(choices)
        self.activated.connect(self.changed)

    def offer(self, choices: Mapping[str, Any]) -> None:
        """List these, and keep the present choice."""
        if list(choices.values()) != self._values:
            kept = [self.value()] if self._values else []
            self.clear()
            self._values = list(choices.values())
            self.addItems(list(choices))
            for value in kept:
                self.set_value(value)

    def value(self) -> Any:
        return self._values[self.currentIndex()]

    def set_value(self, value: Any) -> None:
        """A survey file may hold a value that is not listed; it is added."""
        if value not in self._values:
            self._values.append(value)
            self.addItem(str(getattr(value, "value", value)))
        self.setCurrentIndex(self._values.index(value))

    def suggest(self, value: Any) -> None:
        self.setItemText(0, f"{value} (found)" if value else AUTOMATIC)


class FlagField(QCheckBox):
    changed = Signal()
    label = ""

    def __init__(self, text: str, tooltip: str) -> None:
        super().__init__(text)
        self.setToolTip(tooltip)
        self.clicked.connect(self.changed)

    def value(self) -> bool:
        return self.isChecked()

    def set_value(self, value: bool) -> None:
        self.setChecked(value)


def automatic_or(names: Sequence[str]) -> dict[str, str | None]:
    return {AUTOMATIC: None} | {name: name for name in names if name}


Field = TextField | ChoiceField | FlagField


class Form(QWidget):
    """Fields by the name of the attribute that they stand for, in rows of `across`."""

    changed = Signal()

    def __init__(self, fields: Mapping[str, Field], across: int = 1) -> None:
        super().__init__()
        self.fields: dict[str, Any] = dict(fields)
        self._labels = {name: QLabel(field.label) for name, field in fields.items()}
        layout = QFormLayout(self) if across == 1 else QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for index, (name, field) in enumerate(fields.items()):
            self._labels[name].setBuddy(field)
            field.changed.connect(self._announce)
            if isinstance(layout, QFormLayout):
                layout.addRow(self._labels[name], field)
            else:
                row, column = divmod(index, across)
                layout.addWidget(self._labels[name], row, 2 * column)
                layout.addWidget(field, row, 2 * column + 1)
                layout.setColumnStretch(2 * column + 1, 1)

    def values(self) -> dict[str, Any]:
        """Raises `InputError` for text that cannot be used."""
        return {name: field.value() for name, field in self.fields.items()}

    def fill(self, source: object) -> None:
        for name, field in self.fields.items():
            if hasattr(source, name):
                field.set_value(getattr(source, name))

    def show_field(self, name: str, shown: bool) -> None:
        layout = self.layout()
        if isinstance(layout, QFormLayout):
            layout.setRowVisible(self.fields[name], shown)
        else:
            self._labels[name].setVisible(shown)
            self.fields[name].setVisible(shown)

    @Slot()
    def _announce(self) -> None:
        self.changed.emit()
