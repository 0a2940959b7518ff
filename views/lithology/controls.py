"""Controls that show what the data make of them: the priors, and the attributes that are classified."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QLineEdit, QSizePolicy, QWidget

from ...controllers.workbench import Workbench
from ...core.errors import InputError
from ...core.methods.lithology.training import TRAINED
from ...core.methods.lithology.training_set import Prior
from ..panels.labels import plain_label
from ..parameters.control import Control, parse_number
from ..parameters.controls import ChoiceControl
from ..parameters.specs import Estimate, Spec


def clear_rows(widgets: list[Any]) -> None:
    while widgets:
        widget: QWidget = widgets.pop()
        widget.hide()
        widget.deleteLater()


class AttributesControl(ChoiceControl):
    """`used` names what the choice comes to: a stack gives no Is, and a log curve no section."""

    def __init__(self, workbench: Workbench, spec: Spec) -> None:
        used = Estimate(TRAINED, lambda trained: trained.subject.replace(" at the wells", ""))
        super().__init__(workbench, replace(spec, estimate=used))
        self.used = plain_label(wrap=True, small=True)
        self.used.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.grid.addWidget(self.used, 1, 0, 1, 2)

    @Slot()
    def show_value(self) -> None:
        super().show_value()
        self.used.setText(self.estimated or "")


class PriorsControl(Control):
    """`boxes` has one for each facies. An empty one shows, in grey, the share that is left to it."""

    def __init__(self, workbench: Workbench, spec: Spec, priors: Estimate[Any]) -> None:
        super().__init__(workbench, spec, priors)
        self.boxes: dict[str, QLineEdit] = {}
        self._rows: list[Any] = []
        self.grid.addWidget(plain_label("Priors (%), with the wells' samples"), 0, 0, 1, 2)

    @Slot()
    def show_value(self) -> None:
        priors: dict[str, Prior] = self.estimated or {}
        chosen = dict(self.value)
        if list(priors) != list(self.boxes):
            clear_rows(self._rows)
            self.boxes = {name: self._add_row(row, name) for row, name in enumerate(priors, 1)}
        for (name, box), label in zip(self.boxes.items(), self._rows[::2], strict=True):
            label.setText(f"{name} ({'modelled' if priors[name].modelled else priors[name].samples})")
            box.setPlaceholderText(f"{priors[name].share / self.spec.unit:.3g}")
            if not box.isModified():
                box.setText(f"{chosen[name] / self.spec.unit:.4g}" if name in chosen else "")

    def _add_row(self, row: int, name: str) -> QLineEdit:
        label, box = plain_label(), QLineEdit(alignment=Qt.AlignmentFlag.AlignRight)
        label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        box.setFixedWidth(74)
        box.setAccessibleName(f"Prior of {name} (%)")
        label.setIndent(8)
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
                (
                    *kept,
                    *((name, parse_number(text) * self.spec.unit) for name, text in typed.items() if text),
                )
            )
        except InputError as error:
            self.refuse(error)
