"""Importing a SEG-Y or SU file: its headers, its first traces, and what the user knows better."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QFrame, QPushButton, QScrollArea, QVBoxLayout, QWidget

from ...controllers.workbench import Workbench
from ...core.data import Mode, SeismicKind
from ...core.data.survey import ByteOrder, SegyOptions, SeismicSource, Survey
from ...core.data.units import MILLISECOND
from ...core.errors import InputError
from ...core.importing.survey_preview import SAMPLE_FORMATS, SeismicPreview, preview_seismic
from ...core.project.project import Project
from ..window.file_prompts import ask_open_paths
from .dialog import ImportDialog, group
from .fields import AUTOMATIC, ChoiceField, FlagField, Form, NumberField, automatic_or
from .seismic_view import SeismicView

SEISMIC_FILES = "Seismic (*.sgy *.segy *.su *.SGY *.SEGY *.SU)"
WHOLE_NUMBERS = (-(2**31), 2**31 - 1)
_NEW_PROJECT = "new"
_BYTES = {
    "trace_byte": "Trace number",
    "offset_byte": "Offset or angle",
    "inline_byte": "Inline",
    "crossline_byte": "Crossline",
    "x_byte": "X",
    "y_byte": "Y",
}


def _places(survey: Survey, source: SeismicSource) -> ChoiceField:
    choices: dict[str, object] = {"Beside the project's seismic": None, "Into a new project": _NEW_PROJECT}
    choices |= {f"In place of {each.mode.value} {each.path.name}": each for each in survey.seismic}
    tip = "A project holds one PP and one PS line, each from one file or from several angle stacks."
    field = ChoiceField("Where it goes", tip, choices)
    # The first file that a user brings meets the demo.
    if survey.synthetic and any(each.mode is source.mode and each.angle is None for each in survey.seismic):
        field.set_value(_NEW_PROJECT)
    return field


def _contents() -> Form:
    kinds = {kind.value.replace("-", " ").capitalize(): kind for kind in SeismicKind}
    units = automatic_or(("m", "ft", "deg", "0.1deg", "0.01deg"))
    return Form(
        {
            "mode": ChoiceField(
                "Wave mode", "PS data is in PS time. (mode)", {mode.value: mode for mode in Mode}
            ),
            "kind": ChoiceField("Kind", "Gathers must be corrected for moveout. (kind)", kinds),
            "angle": NumberField(
                "Angle (°)",
                "The stack's mean angle of incidence. (angle_deg)",
                (0.0, 89.9),
                math.radians(1),
                "",
            ),
            "offset_unit": ChoiceField("Offset unit", "Of the offset or angle word. (offset_unit)", units),
            "inline": NumberField(
                "Use inline", "To use one line of a 3D file alone. (inline)", WHOLE_NUMBERS, empty="All"
            ),
            "crossline": NumberField(
                "or crossline", "In place of an inline. (crossline)", WHOLE_NUMBERS, empty=""
            ),
        }
    )


def _overrides() -> Form:
    orders = {AUTOMATIC: None, "Big-endian": ByteOrder.BIG, "Little-endian": ByteOrder.LITTLE}
    return Form(
        {
            "interval": NumberField(
                "Interval (ms)", "Between samples. (interval_ms)", (1e-4, 1000.0), MILLISECOND
            ),
            "start": NumberField(
                "Start (ms)", "The first sample's time. (start_ms)", (-1e5, 1e5), MILLISECOND
            ),
            "coordinate_scalar": NumberField(
                "X, Y scalar", "−100 divides by 100, and 10 multiplies. (coordinate_scalar)", (-10000, 10000)
            ),
            "sample_format": ChoiceField(
                "Samples", "How the samples are stored. (sample_format)", {AUTOMATIC: None, **SAMPLE_FORMATS}
            ),
            "byte_order": ChoiceField("Byte order", "(byte_order)", orders),
            "reverse_polarity": ChoiceField(
                "Polarity",
                "An angle stack that is opposed to the others is reversed. (reverse_polarity)",
                {AUTOMATIC: None, "As recorded": False, "Reversed": True},
            ),
            "whole_traces_only": FlagField(
                "Whole traces only", "Use a file that is cut short as far as it goes. (whole_traces_only)"
            ),
        }
    )


class SeismicDialog(ImportDialog):
    """`start_project` empties the window for a new project, and says whether the user let it."""

    def __init__(
        self,
        parent: QWidget,
        workbench: Workbench,
        source: SeismicSource,
        start_project: Callable[[], bool],
        editing: bool = False,
    ) -> None:
        super().__init__(parent, workbench, "seismic", source if editing else None)
        self._path, self._is_volume, self._start_project = source.path, False, start_project
        self.place = _places(Survey() if editing else workbench.project.survey, source)
        self.place.changed.connect(self._take_place)
        self.contents, self.overrides, self.view = _contents(), _overrides(), SeismicView()
        tip = "The first byte of a four-byte word in the trace header, counted from 1."
        self.bytes = Form(
            {name: NumberField(label, f"{tip} ({name})", (1, 237)) for name, label in _BYTES.items()}
        )
        self.file_button = QPushButton(autoDefault=False)
        self.file_button.clicked.connect(self._ask_for_file)
        self._lay_out_forms()
        self.body.insertWidget(0, self.view, 1)
        for form in (self.contents, self.bytes, self.overrides):
            form.fill(source)
            form.fill(source.options)
            form.changed.connect(self.refresh)
        self.contents.changed.connect(self._show_what_applies)
        self._use_file([source.path])

    def sources(self) -> Sequence[SeismicSource]:
        source = self._source()
        if source.kind is SeismicKind.ANGLE_STACK and source.angle is None:
            raise InputError("give the angle of this angle stack")
        if source.options.inline is not None and source.options.crossline is not None:
            raise InputError("a line is either an inline or a crossline; give one of them")
        return (source,)

    def project(self) -> Project:
        return Project() if self.place.value() == _NEW_PROJECT else self.workbench.project

    def accept(self) -> None:
        if self.ok.isEnabled() and (self.place.value() != _NEW_PROJECT or self._start_project()):
            super().accept()

    def look(self) -> Callable[[], SeismicPreview | None]:
        return partial(preview_seismic, self._source())

    def show_preview(self, preview: SeismicPreview | None) -> None:
        self.view.show_preview(preview, _BYTES)
        self._is_volume = preview is not None and preview.scan.is_volume
        self._show_what_applies()
        if preview is not None:
            for name, field in self.bytes.fields.items():
                field.suggest(getattr(preview.scan, name))
            for name, value in preview.found.items():
                if self.overrides.fields[name].value() is None:
                    self.overrides.fields[name].suggest(value)

    def _source(self) -> SeismicSource:
        values = self.contents.values() | self.bytes.values() | self.overrides.values()
        own = {name: values.pop(name) for name in ("mode", "kind", "angle", "trace_byte")}
        source = SeismicSource(self._path, **own, options=SegyOptions(**values))
        return source if source.kind is SeismicKind.ANGLE_STACK else replace(source, angle=None)

    def _lay_out_forms(self) -> None:
        forms = QWidget()
        column = QVBoxLayout(forms)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(group("What the file holds", self.file_button, self.contents))
        if self.editing is None and self.workbench.project.survey.seismic:
            column.insertWidget(0, group("Where it goes", self.place))
        column.addWidget(group("Header bytes", self.bytes))
        column.addWidget(group("Overrides", self.overrides))
        column.addStretch()
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setWidget(forms)
        self.side.addWidget(scroll)

    @Slot()
    def _take_place(self) -> None:
        place = self.place.value()
        self.editing = place if isinstance(place, SeismicSource) else None
        self.refresh()

    @Slot()
    def _show_what_applies(self) -> None:
        fields = self.contents.fields
        kind = fields["kind"].value()
        self.contents.show_field("angle", kind is SeismicKind.ANGLE_STACK)
        self.contents.show_field(
            "offset_unit", kind in (SeismicKind.ANGLE_GATHERS, SeismicKind.OFFSET_GATHERS)
        )
        for name in ("inline", "crossline"):
            self.contents.show_field(name, self._is_volume or bool(fields[name].text()))

    @Slot()
    def _ask_for_file(self) -> None:
        ask_open_paths(self, "Choose another file", SEISMIC_FILES, self._use_file)

    def _use_file(self, paths: list[Path]) -> None:
        self._path = paths[0]
        self.file_button.setText(
            self.fontMetrics().elidedText(paths[0].name, Qt.TextElideMode.ElideMiddle, 240).replace("&", "&&")
        )
        self.file_button.setToolTip("Choose another file")
        self._show_what_applies()
        self.refresh()
