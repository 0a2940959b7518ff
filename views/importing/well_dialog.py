"""Importing a well, or adding files to one: its logs and tables, its place and its heights."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, ClassVar

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QWidget

from ...controllers.workbench import Workbench
from ...core.data import Anchor
from ...core.data.survey import WellSource
from ...core.errors import InputError
from ...core.importing.survey_edits import LOGS, Part, parts_of, source_fields
from ...core.importing.survey_preview import LogPreview, TableKind
from ...core.project.project import Project
from .dialog import group
from .fields import ChoiceField, Form
from .files_dialog import FilesDialog
from .well_form import OF_THE_SURVEY, WellForm


class WellDialog(FilesDialog):
    """`added` are new files, which the user may send to another well than `well`, or to a new one."""

    roles: ClassVar = {
        LOGS: ("Logs", None),
        "time_depth": ("Checkshots", TableKind.TIME_DEPTH),
        "deviation": ("Deviation", TableKind.DEVIATION),
        "tops": ("Tops", TableKind.TOPS),
        "facies": ("Facies", TableKind.FACIES),
    }

    def __init__(
        self,
        parent: QWidget,
        workbench: Workbench,
        well: WellSource | None,
        added: Sequence[Part] = (),
        name: str = "",
    ) -> None:
        super().__init__(parent, workbench, "well", None if added else well)
        self._name, self._own = name, set[tuple[str, Path]]()
        wells = workbench.project.survey.wells
        choices = {"A new well": None} | {f"Well {each.name}": each for each in wells}
        self.target = ChoiceField("Add the files to", "A well of the project, or a new one.", choices)
        self.target.set_value(well)
        self.form, chooser = WellForm(), Form({"target": self.target})
        self.form.show_datum(workbench.project.survey.seismic_datum)
        self.side.insertWidget(0, group("Well", chooser, self.form.tabs, self.form))
        chooser.setVisible(bool(added and wells))
        self.form.changed.connect(self.refresh)
        self.target.changed.connect(self._take_target)
        self._use_well(added)

    def well_name(self) -> str | None:
        return self.form.fields["name"].value()

    def sources(self) -> Sequence[WellSource]:
        values, files = self.form.values(), source_fields(self.parts())
        values = {name: value for name, value in values.items() if name not in OF_THE_SURVEY}
        depth, time = values.pop("anchor_depth"), values.pop("anchor_time")
        if LOGS not in files:
            raise InputError("a well needs a log file; add one")
        if values["name"] is None:
            raise InputError("give the well a name")
        if (values["x"] is None) != (values["y"] is None):
            raise InputError("give both X and Y, or neither")
        if (depth is None) != (time is None):
            raise InputError("an anchor needs both its depth and its time")
        return (WellSource(**values, **files, anchor=None if depth is None else Anchor(depth, time)),)

    def edited(self, project: Project) -> Project:
        project = super().edited(project)
        return project.with_survey(replace(project.survey, seismic_datum=self.form.datum()))

    def show_preview(self, preview: list[Any]) -> None:
        super().show_preview(preview)
        tables = [each.datum for each in preview if each is not None and not isinstance(each, LogPreview)]
        logs = [each.file.datum for each in preview if isinstance(each, LogPreview) and each.file]
        stated = [datum for datum in (*tables, *logs) if datum is not None]
        self.form.fields["elevation"].suggest(stated[0] if len(set(stated)) == 1 else None)

    @Slot()
    def _take_target(self) -> None:
        self._use_well([part for part in self.take_parts() if (part.role, part.path) not in self._own])

    def _use_well(self, added: Sequence[Part]) -> None:
        well = self.editing = self.target.value()
        shown = well or WellSource(self._name, ())
        self.form.fill(shown)
        self.form.fields["anchor_depth"].set_value(shown.anchor and shown.anchor.measured_depth)
        self.form.fields["anchor_time"].set_value(shown.anchor and shown.anchor.two_way_time)
        self._own = {(part.role, part.path) for part in parts_of(shown)}
        self._own -= {(part.role, part.path) for part in added}
        self.add_parts([part for part in parts_of(shown) if (part.role, part.path) in self._own])
        if added:
            self.add_parts(added)
