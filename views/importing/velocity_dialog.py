"""Importing processing velocities, with the model that they give."""

from collections.abc import Sequence
from typing import Any, ClassVar

from PySide6.QtWidgets import QWidget

from ...controllers.workbench import Workbench
from ...core.data.survey import VELOCITY_KINDS, VelocitySource
from ...core.errors import InputError
from ...core.importing.survey_edits import Part, parts_of, source_fields
from ...core.importing.survey_preview import TableKind
from ..plotting.canvas import Canvas
from .dialog import group
from .fields import ChoiceField, Form
from .files_dialog import FilesDialog
from .velocity_plot import VelocityPlots


class VelocityDialog(FilesDialog):
    """A project has one set of velocities, so `added` files join or replace those that it has."""

    roles: ClassVar = {
        "pp": ("PP velocities", TableKind.VELOCITIES),
        "ps": ("PS stacking velocities", TableKind.VELOCITIES),
    }
    file_filter = "Velocities (*.txt *.csv *.dat *.asc *.vel *.xlsx *.sgy *.segy *.su *.SGY *.SEGY)"

    def __init__(self, parent: QWidget, workbench: Workbench, added: Sequence[Part] = ()) -> None:
        present = workbench.project.survey.velocities
        super().__init__(parent, workbench, "velocities", None if added else present)
        kinds = {
            "As the file says": None,
            "RMS or stacking": VELOCITY_KINDS["rms"],
            "Interval": VELOCITY_KINDS["interval"],
        }
        self.kind = ChoiceField("PP velocities are", "SEG-Y does not say, and is taken as RMS. (kind)", kinds)
        self.kind.changed.connect(self.refresh)
        canvas = Canvas()
        canvas.setMinimumWidth(390)
        self.viewing.addWidget(canvas, 1)
        self.plots = VelocityPlots(canvas)
        self.side.insertWidget(0, group("Velocities for ray tracing", Form({"kind": self.kind})))
        if present is not None:
            self.kind.set_value(None if any(part.role == "pp" for part in added) else present.kind)
            self.add_parts(parts_of(present))
        self.add_parts(added)

    def sources(self) -> Sequence[VelocitySource]:
        files = source_fields(self.parts())
        if "pp" not in files:
            raise InputError("PP velocities are needed; add a file of them")
        return (VelocitySource(**files, kind=self.kind.value()),)

    def show_preview(self, preview: list[Any]) -> None:
        super().show_preview(preview)
        self.plots.draw(self.findings.velocities)
