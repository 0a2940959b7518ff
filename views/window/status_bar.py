"""The read-out under the pointer, the progress of background work, and the warnings."""

import math

from PySide6.QtCore import QTimer, Signal, Slot
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar, QToolButton

from ...controllers.workbench import Workbench
from ...core.data import Domain, Geometry, VelocityModel
from ...core.data.units import MILLISECOND
from ...core.methods.survey.inputs import INPUTS, SYNTHETIC_WARNING
from ...core.methods.survey.sources import PP_SEISMIC
from ...core.methods.velocities.stages import VELOCITY
from ...core.notices import Notice, Severity, split_notes
from ..panels.labels import plain_label
from ..plotting.depths import depth_text
from ..quality.warning_list import SEVERITY_COLOURS

_QUIET_MS = 250
_NOTE_MS = 6000
_MARGIN = 4


class StatusBar(QStatusBar):
    """`warnings` are those of the input files and of the results now on show."""

    warnings_wanted = Signal()

    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self.warnings: tuple[Notice, ...] = ()
        self._workbench = workbench
        self._geometry: Geometry | None = None
        self._velocity: VelocityModel | None = None
        self.reading, self.activity = plain_label(), plain_label()
        self.reading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedSize(110, 12)
        self.cancel, self.warning_button = QToolButton(autoRaise=True), QToolButton(autoRaise=True)
        self.cancel.setText("Cancel")
        self.addWidget(self.reading, 1)
        for widget in (self.activity, self.progress, self.cancel, self.warning_button):
            self.addPermanentWidget(widget)
            widget.hide()
        # Or every panel would be laid out again whenever a button comes or goes.
        self.setFixedHeight(self.cancel.sizeHint().height() + _MARGIN)
        # Work that ends at once should not make the bar flicker.
        self._delay = QTimer(self, singleShot=True, interval=_QUIET_MS)
        self._delay.timeout.connect(self._show_progress)
        self.cancel.clicked.connect(workbench.cancel)
        self.warning_button.clicked.connect(self.warnings_wanted)
        for source in (workbench.live, workbench.tasks):
            source.busy_changed.connect(self._follow_busy)
            source.progressed.connect(self._report)
        workbench.noted.connect(self._note)
        workbench.document.opened.connect(self.clearMessage)
        workbench.cursor.pointer_changed.connect(self._read_out)
        workbench.live.updated.connect(self._take_results)
        workbench.live.watch(self, (PP_SEISMIC, VELOCITY, INPUTS), urgency=-1)

    @Slot()
    def _take_results(self) -> None:
        results = self._workbench.live.results
        if results.settled(PP_SEISMIC, VELOCITY):
            line = results.value(PP_SEISMIC)
            self._geometry, self._velocity = line and line.geometry, results.value(VELOCITY)
        if results.complete:
            # Synthetic data has a mark of its own, beside the workspaces.
            self.warnings = tuple(text for text in results.warnings() if text != SYNTHETIC_WARNING)
            self._count_warnings()

    def _count_warnings(self) -> None:
        """Notes are counted only where there is nothing graver."""
        warnings, notes = split_notes(self.warnings)
        count, grave = len(warnings or notes), sum(each.severity is Severity.SERIOUS for each in warnings)
        text = f"{'⚠ ' * bool(warnings)}{count} {'warning' if warnings else 'note'}{'s' * (count != 1)}"
        text += f", {grave} serious" * bool(grave)
        if count and text != self.warning_button.text():
            colour = SEVERITY_COLOURS[self.warnings[0].severity]
            self.warning_button.setStyleSheet(f"color: {colour}; font-weight: bold")
        self.warning_button.setText(text)
        self.warning_button.setVisible(count > 0)

    @Slot()
    def _read_out(self) -> None:
        pointer, geometry, parts = self._workbench.cursor.pointer, self._geometry, []
        if pointer.position is not None and geometry is not None and pointer.position < len(geometry):
            parts.append(f"{geometry.label} {geometry.numbers[pointer.position]}")
            x, y = geometry.x[pointer.position], geometry.y[pointer.position]
            if math.isfinite(x + y) and (x or y):
                parts.append(f"X {x:.0f} m  Y {y:.0f} m")
        if pointer.time is not None and pointer.domain is Domain.DEPTH:
            parts.append(f"depth {depth_text(pointer.time)}")
        elif pointer.time is not None:
            parts.append(f"{pointer.domain.value} {pointer.time / MILLISECOND:.0f} ms")
            depth = self._velocity and self._velocity.depth_at(pointer.time, pointer.domain)
            if depth is not None:
                parts.append(f"depth ≈ {depth_text(depth)}")
        self.reading.setText("    ".join([*parts, pointer.value]))

    @Slot(str)
    def _note(self, text: str) -> None:
        self.showMessage(text, _NOTE_MS)

    @Slot(str, float)
    def _report(self, title: str, fraction: float) -> None:
        self.activity.setText(title)
        self.progress.setMaximum(100 if fraction > 0 else 0)
        self.progress.setValue(round(100 * fraction))

    @Slot()
    def _follow_busy(self) -> None:
        if not (self._workbench.live.busy or self._workbench.tasks.busy):
            self._delay.stop()
            self._show_progress(False)
        elif not self._delay.isActive():
            self._delay.start()

    @Slot()
    def _show_progress(self, shown: bool = True) -> None:
        for widget in (self.activity, self.progress, self.cancel):
            widget.setVisible(shown)
