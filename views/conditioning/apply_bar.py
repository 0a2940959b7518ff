"""Says whether the line has the draft's conditioning, and applies or discards the draft."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QVBoxLayout, QWidget

from ...controllers.workbench import Workbench
from ...core.methods.conditioning.settings import ConditioningSettings, DraftSettings, draft_of, with_draft
from ...core.methods.profiles.stages import PP_STACK, PS_STACK
from ...core.project.project import Project
from ..panels.labels import plain_label
from ..parameters.buttons import Buttons

_APPLY, _DISCARD = "Apply to the line", "Discard draft"


class ApplyBar(QWidget):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self.state = plain_label(wrap=True, small=True)
        buttons = Buttons(
            (
                _APPLY,
                "Condition every gather as the preview shows. If you cancel, nothing changes.",
                self._apply,
            ),
            (_DISCARD, "Go back to the conditioning that the line has.", self._discard),
        )
        self.apply, self.discard = buttons.named[_APPLY], buttons.named[_DISCARD]
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addWidget(buttons)
        column.addWidget(self.state)
        workbench.document.changed.connect(self._show_state)
        workbench.tasks.busy_changed.connect(self._show_state)
        self._show_state()

    @Slot()
    def _show_state(self) -> None:
        project = self._workbench.project
        drafted = project.get(DraftSettings).conditioning is not None
        self.apply.setEnabled(drafted and not self._workbench.tasks.busy)
        self.discard.setEnabled(drafted)
        if drafted:
            self.state.setText("A draft: only the preview has it so far.")
        elif project.get(ConditioningSettings) == ConditioningSettings():
            self.state.setText("The line is as recorded.")
        else:
            self.state.setText("The line has these settings.")

    @Slot()
    def _apply(self) -> None:
        draft = draft_of(self._workbench.project)

        def edit(project: Project) -> Project:
            """The draft may have moved on while the line was being conditioned."""
            return with_draft(project.with_settings(draft), draft_of(project))

        self._workbench.edit_if_readable(edit, "Apply conditioning", (PP_STACK, PS_STACK))

    @Slot()
    def _discard(self) -> None:
        self._workbench.change(DraftSettings, "Discard the draft", conditioning=None)
