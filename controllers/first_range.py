"""The PP times that are on show until the user zooms."""

from PySide6.QtCore import QObject, Slot

from ..core.data import Domain
from ..core.data.survey import Survey
from ..core.methods.profiles.stages import WINDOW
from .workbench import Workbench


class FirstRange(QObject):
    """The inversion window of each new survey, whichever panel is drawn first."""

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench = workbench
        self._framed: Survey | None = None
        workbench.document.opened.connect(self._forget)
        workbench.live.updated.connect(self._frame)
        workbench.live.watch(self, (WINDOW,), urgency=-1)

    @Slot()
    def _forget(self) -> None:
        self._framed = None

    @Slot()
    def _frame(self) -> None:
        survey, window = self._workbench.project.survey, self._workbench.live.results.value(WINDOW)
        if window is not None and survey is not self._framed:
            self._framed = survey
            self._workbench.cursor.suggest_range(*window, Domain.PP_TIME)
