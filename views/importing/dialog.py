"""What every import dialog does: read in the background after each change, and say what it found."""

import html
import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGroupBox,
    QHBoxLayout,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from ...controllers.previewer import Previewer
from ...controllers.workbench import Workbench
from ...core.data.survey import Survey
from ...core.errors import InputError
from ...core.graph.cache import Cache
from ...core.importing.survey_check import Findings, check_sources
from ...core.importing.survey_edits import Source, with_sources
from ...core.notices import split_notes
from ...core.project.project import Project
from ..panels.labels import plain_label
from ..plotting.theme import ORANGE, RED, current_theme

_SIZE = (1160, 680)
_SIDE_WIDTH = 310
_FINDINGS_HEIGHT = 150
_AMBER_ON_WHITE = "#8a5a00"
_FIELD_NAMES = {
    "set columns": "choose the columns' roles",
    "set select": "choose one above",
    "the elevation of seismic_datum": "the seismic datum",
    "datum_m": "the height above the datum",
    "elevation_m": "the elevation",
    "ground_m": "a ground level",
    "water_depth_m": "a water depth",
    "replacement_velocity_m_s": "the replacement velocity",
    "interval_ms": "the interval",
    "start_ms": "the start time",
    "trace_byte": "the trace number's byte",
    "offset_byte": "the offset's byte",
    "depth_unit": "the depth unit",
    "depth_curve": "the depth curve",
    "time_unit": "the time unit",
    "velocity_unit": "the velocity unit",
    "offset_unit": "the offset unit",
}
_KEYS = re.compile(rf"(?<![\w.])({'|'.join(_FIELD_NAMES)})(?![\w.])")


def _for_the_dialog(message: str) -> str:
    """The readers advise in the keys of the survey file. Returns HTML."""
    message = _KEYS.sub(lambda key: _FIELD_NAMES[key[0]], message)
    return html.escape(message.replace(' = "', ' to "'))


def _read(
    look: Callable[[], Any], subject: tuple[Survey, Sequence[Source]] | InputError, cache: Cache
) -> tuple[Any, Findings]:
    return look(), Findings(error=subject) if isinstance(subject, InputError) else check_sources(
        *subject, cache
    )


def group(title: str, *widgets: QWidget) -> QGroupBox:
    box = QGroupBox(title)
    column = QVBoxLayout(box)
    column.setContentsMargins(8, 6, 8, 6)
    for widget in widgets:
        column.addWidget(widget)
    return box


class ImportDialog(QDialog):
    """A subclass fills `side` and `body`, gives `sources`, `look` and `show_preview`, and calls `refresh`.

    `editing` is the input that the dialog replaces, if any. Nothing changes until OK, which is enabled only
    when the fields as they stand have been read without error.
    """

    def __init__(self, parent: QWidget, workbench: Workbench, subject: str, editing: Source | None) -> None:
        super().__init__(parent)
        self.workbench, self.editing, self._subject = workbench, editing, subject
        self.findings = Findings()
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(f"{'Edit' if editing else 'Import'} {subject}")
        self.resize(*_SIZE)
        self.report, self._activity = QTextBrowser(openLinks=False), plain_label()
        self.report.setFixedHeight(_FINDINGS_HEIGHT)
        self.report.setAccessibleName("What was read")
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.ok = self.buttons.addButton(QDialogButtonBox.StandardButton.Ok)
        self.ok.setText("Apply" if editing else "Import")
        self._lay_out()
        self._previewer = Previewer(workbench.tasks, self)
        self._previewer.ready.connect(self._show_reading)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.finished.connect(self._previewer.stop)

    @property
    def reading(self) -> bool:
        return self._previewer.pending

    def sources(self) -> Sequence[Source]:
        """What the fields describe. Raises `InputError` while they describe nothing."""
        raise NotImplementedError

    def project(self) -> Project:
        """The one that the sources would join."""
        return self.workbench.project

    def edited(self, project: Project) -> Project:
        """With what the fields describe."""
        return with_sources(project, self.editing, self.sources())

    def look(self) -> Callable[[], Any]:
        """Work for another thread, whose result goes to `show_preview`."""
        raise NotImplementedError

    def show_preview(self, preview: Any) -> None:
        raise NotImplementedError

    @Slot()
    def refresh(self) -> None:
        self.ok.setEnabled(False)
        try:
            look = self.look()
        except InputError as error:
            self._previewer.stop()
            self._show_findings(Findings(error=error))
            return
        try:
            sources = self.sources()
            subject = self.edited(self.project()).survey, sources
        except InputError as error:
            subject = error.with_traceback(None)
        self._activity.setText("Reading…")
        self._previewer.request(partial(_read, look, subject, self.workbench.live.cache))

    def accept(self) -> None:
        if self.ok.isEnabled():
            self.workbench.edit(self.edited, self.windowTitle())
            super().accept()

    def _lay_out(self) -> None:
        side = QWidget()
        side.setFixedWidth(_SIDE_WIDTH)
        self.side, self.body = QVBoxLayout(side), QVBoxLayout()
        self.side.setContentsMargins(0, 0, 0, 0)
        top, bottom, column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(side)
        top.addLayout(self.body, 1)
        self.body.addWidget(self.report)
        bottom.addWidget(self._activity, 1)
        bottom.addWidget(self.buttons)
        column.addLayout(top, 1)
        column.addLayout(bottom)

    @Slot(object)
    def _show_reading(self, reading: tuple[Any, Findings]) -> None:
        self._show_findings(reading[1])
        self.show_preview(reading[0])

    def _show_findings(self, findings: Findings) -> None:
        self.findings, theme = findings, current_theme()
        lines = [(theme.ink, text) for text in findings.summary]
        warnings, notes = split_notes(findings.warnings)
        lines += [(ORANGE if theme.dark else _AMBER_ON_WHITE, f"⚠ {text}") for text in warnings]
        lines += [(theme.faint, text) for text in notes]
        if error := findings.error:
            text = ": ".join(filter(None, (error.path and error.path.name, error.place, error.cause)))
            lines.insert(0, (f"{RED}; font-weight: bold", text if error.path else text[0].upper() + text[1:]))
        paragraphs = (
            f"<p style='margin: 2px; color: {style}'>{_for_the_dialog(text)}</p>" for style, text in lines
        )
        self.report.setHtml("".join(paragraphs))
        count = len(warnings)
        state = f"Read, with {count} warning{'s' * (count > 1)}" if count else "Read without a warning"
        self._activity.setText(f"The {self._subject} cannot be used yet" if error else state)
        self.ok.setEnabled(error is None)
