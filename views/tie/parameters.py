"""The dock's parameters of the chosen well, mode and profile."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QCheckBox

from ...controllers.tying import Tying
from ...controllers.wavelet_choices import WaveletChoices
from ...controllers.workbench import Workbench
from ...core.methods.ties.settings import WAVELET_GROUP, TieEdit, TieSettings, WaveletChoice, WaveletMethod
from ...core.methods.wells.settings import LogSettings
from ...core.methods.wells.stages import LogEdits
from ...core.project.project import Project
from ..parameters.dock import ParameterDock
from ..parameters.specs import Part


def _with_log_edits(project: Project, edits: LogEdits) -> Project:
    fields = {name: value for name, value in vars(edits).items() if name != "well"}
    return project.with_settings(project.get(LogSettings).edited(edits.well, **fields))


def link_to_the_tie(dock: ParameterDock, tying: Tying, choices: WaveletChoices) -> None:
    moved = tying.chosen
    dock.link(TieSettings, Part(lambda project: project.get(tying.kind), Project.with_settings, moved))
    dock.link(TieEdit, Part(lambda project: project.get(tying.kind).of(tying.well), tying.with_edit, moved))
    dock.link(LogEdits, Part(lambda project: project.get(LogSettings).of(tying.well), _with_log_edits, moved))
    dock.link(WaveletChoice, Part(choices.choice_in, choices.with_choice, choices.chosen))


class OwnWavelet(QCheckBox):
    """It adds the wavelet's `dock_group` to the dock, with itself at the foot."""

    def __init__(self, workbench: Workbench, choices: WaveletChoices, dock: ParameterDock) -> None:
        super().__init__("For this profile alone")
        self._workbench, self._choices = workbench, choices
        self.setToolTip("<p>Give the profile that is chosen above the wavelet plot its own method.</p>")
        dock.put_under(WaveletChoice, remove_colour=self)
        self.dock_group = dock.add_group(WAVELET_GROUP)
        self._methods = dock.control(WaveletChoice, "method")
        self.clicked.connect(self._set_own)
        choices.chosen.connect(self._show)
        workbench.document.changed.connect(self._show)
        self._show()

    @Slot()
    def _show(self) -> None:
        self.setChecked(self._choices.is_own)
        # Only a file can supply an imported wavelet's samples.
        row = list(self._methods.spec.field.options.values()).index(WaveletMethod.IMPORTED)
        self._methods.box.view().setRowHidden(
            row, not self._choices.choice_in(self._workbench.project).samples
        )

    @Slot(bool)
    def _set_own(self, own: bool) -> None:
        self._choices.set_own(own)
