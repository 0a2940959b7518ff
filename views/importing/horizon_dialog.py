"""Importing a horizon in PP time, PS time or both, or every horizon of one file."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar

from PySide6.QtWidgets import QWidget

from ...controllers.workbench import Workbench
from ...core.data.survey import HorizonSource, TableOptions
from ...core.errors import InputError
from ...core.importing.survey_edits import Part, source_fields
from ...core.importing.survey_preview import TableKind
from .dialog import group
from .fields import FlagField, Form, TextField
from .files_dialog import FilesDialog

_MOST_HORIZONS = 100


class HorizonDialog(FilesDialog):
    roles: ClassVar = {"pp": ("PP times", TableKind.HORIZON), "ps": ("PS times", TableKind.HORIZON)}

    def __init__(
        self,
        parent: QWidget,
        workbench: Workbench,
        parts: Sequence[Part],
        name: str,
        editing: HorizonSource | None = None,
    ) -> None:
        super().__init__(parent, workbench, "horizon", editing)
        self._in_file: tuple[str, ...] = ()
        self.name = TextField("Name", "A PP and a PS horizon of one name are one event.", "")
        self.every = FlagField("", "Each takes the name that the file gives it.")
        self.form = Form({"name": self.name, "every": self.every})
        self.name.set_value(name)
        self.name.setEnabled(editing is None)
        self.form.show_field("every", False)
        self.form.changed.connect(self.refresh)
        self.side.insertWidget(0, group("Horizon", self.form))
        self.add_parts(parts)

    def sources(self) -> Sequence[HorizonSource]:
        parts, name, every = self.parts(), self.name.value(), self.every.value()
        self.name.setEnabled(self.editing is None and not every)
        if not parts:
            raise InputError("a horizon needs a file of PP or PS times; add one")
        if every:
            return [
                HorizonSource(each, **source_fields([_selecting(part, each) for part in parts]))
                for each in self._in_file
            ]
        if name is None:
            raise InputError("give the horizon a name")
        guides = not isinstance(self.editing, HorizonSource) or self.editing.guides
        return (HorizonSource(name, **source_fields(parts), guides=guides),)

    def show_preview(self, preview: list[Any]) -> None:
        super().show_preview(preview)
        names = tuple(filter(None, preview[0].choices)) if preview and preview[0] else ()
        names = names if self.editing is None and 1 < len(names) <= _MOST_HORIZONS else ()
        if names != self._in_file:
            self._in_file = names
            self.every.setText(f"All {len(names)} horizons in the file")
            self.every.set_value(bool(names))
            self.form.show_field("every", bool(names))
            self.refresh()


def _selecting(part: Part, name: str) -> Part:
    return replace(part, options=replace(part.options or TableOptions(), select=name))
