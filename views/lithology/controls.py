"""Parameter controls whose choices come from the data: a name among several, and the priors."""

from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QLineEdit, QSizePolicy, QWidget

from ...controllers.workbench import Workbench
from ...core.data.units import PERCENT
from ...core.errors import InputError
from ..panels.chooser import Chooser
from ..panels.panel import plain_label
from ..parameters.controls import Control, parse_number
from ..parameters.specs import Estimate, Parameter


@dataclass(frozen=True)
class Named(Parameter):
    """`names` picks the names on offer from a stage. `unset` stands for the field's default."""

    names: Estimate[Any]
    unset: str = "auto"


def narrow_chooser(tooltip: str) -> Chooser:
    """One that never widens the parameter dock."""
    chooser = Chooser(tooltip)
    chooser.setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    chooser.setMinimumContentsLength(3)
    chooser.view().setMinimumWidth(160)
    return chooser


def clear_rows(widgets: list[Any]) -> None:
    while widgets:
        widget: QWidget = widgets.pop()
        widget.hide()
        widget.deleteLater()


class NameControl(Control[Named]):
    def __init__(self, workbench: Workbench, spec: Named) -> None:
        super().__init__(workbench, spec, spec.names)
        self.box = narrow_chooser(spec.label)
        self.box.setToolTip("")
        self.box.setFixedWidth(140)
        self.grid.addWidget(plain_label(spec.label), 0, 0)
        self.grid.addWidget(self.box, 0, 1)
        self.box.chosen.connect(self._take_choice)
        self.show_value()

    @Slot()
    def show_value(self) -> None:
        names = list(self.estimated or ())
        self.box.offer([self.spec.unset, *names])
        self.box.setCurrentIndex(names.index(self.value) + 1 if self.value in names else 0)

    @Slot()
    def _take_choice(self) -> None:
        self.set_value(self.box.currentText() if self.box.currentIndex() else self.default)


class PriorsControl(Control[Parameter]):
    """`boxes` has one for each facies. An empty one shows, in grey, the share that is left to it."""

    def __init__(self, workbench: Workbench, spec: Parameter, priors: Estimate[Any]) -> None:
        super().__init__(workbench, spec, priors)
        self.boxes: dict[str, QLineEdit] = {}
        self._rows: list[QWidget] = []

    @Slot()
    def show_value(self) -> None:
        priors, chosen = dict(self.estimated or ()), dict(self.value)
        if list(priors) != list(self.boxes):
            clear_rows(self._rows)
            self.boxes = {name: self._add_row(row, name) for row, name in enumerate(priors)}
        for name, box in self.boxes.items():
            box.setPlaceholderText(f"{priors[name] / PERCENT:.3g}")
            if not box.isModified():
                box.setText(f"{chosen[name] / PERCENT:.4g}" if name in chosen else "")

    def _add_row(self, row: int, name: str) -> QLineEdit:
        label, box = plain_label(f"Prior, %: {name}"), QLineEdit(alignment=Qt.AlignmentFlag.AlignRight)
        label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        box.setFixedWidth(74)
        box.setAccessibleName(label.text())
        box.editingFinished.connect(self._take_typed)
        self.grid.addWidget(label, row, 0)
        self.grid.addWidget(box, row, 1)
        self._rows += [label, box]
        return box

    @Slot()
    def _take_typed(self) -> None:
        typed = {name: box.text().strip() for name, box in self.boxes.items() if box.isModified()}
        for box in self.boxes.values():
            box.setModified(False)
        kept = [(name, prior) for name, prior in self.value if name not in typed]
        try:
            self.set_value(
                (*kept, *((name, parse_number(text) * PERCENT) for name, text in typed.items() if text))
            )
        except InputError as error:
            self.refuse(error)
