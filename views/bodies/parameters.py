"""The choice of the facies whose bodies the dock shows."""

from functools import partial

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QHBoxLayout, QWidget

from ...controllers.workbench import Workbench
from ...core.methods.bodies.settings import (
    BODIES_GROUP,
    BodySettings,
    FaciesBodies,
)
from ...core.methods.bodies.zone import BODY_ZONE, BodyZone
from ...core.project.project import Project
from ..panels.chooser import Chooser
from ..panels.labels import plain_label
from ..parameters.control import Control
from ..parameters.dock import ParameterDock
from ..parameters.specs import Estimate, Part


class FaciesChoice(QWidget):
    """Chooses the facies whose bodies `controls` show."""

    def __init__(self, workbench: Workbench, dock: ParameterDock) -> None:
        super().__init__()
        self._workbench = workbench
        self.box = Chooser("The facies whose bodies are set below").narrow()
        self.box.offer([])
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(plain_label("Bodies of"))
        row.addWidget(self.box, 1)
        guessed = ("length", "width", "thickness", "azimuth")
        estimates = {field: Estimate(BODY_ZONE, partial(self._guess, field)) for field in guessed}
        dock.link(FaciesBodies, Part(self._read, self._write), **estimates)
        self.group = dock.add_group(BODIES_GROUP, self)
        controls = (row for row in self.group.rows if isinstance(row, Control))
        self.controls = [control for control in controls if control.spec.field.owner is FaciesBodies]
        self._show_facies()
        self.box.chosen.connect(self._show_facies)
        workbench.live.updated.connect(self._offer)

    def _read(self, project: Project) -> FaciesBodies:
        return project.get(BodySettings).of(self.box.currentText())

    def _write(self, project: Project, bodies: FaciesBodies) -> Project:
        return project.with_settings(project.get(BodySettings).with_bodies(bodies))

    def _guess(self, field: str, site: BodyZone) -> float | None:
        guess = dict(zip(site.names, site.guesses, strict=True)).get(self.box.currentText())
        return getattr(guess, field, None)

    @Slot()
    def _offer(self) -> None:
        results = self._workbench.live.results
        if results.settled(BODY_ZONE):
            site, background = results.value(BODY_ZONE), self._workbench.project.get(BodySettings).background
            names = [name for name in site.names if name != (background or site.commonest)] if site else []
            if names != self.box.names():
                self.box.offer(names)
                self._show_facies()

    @Slot()
    def _show_facies(self) -> None:
        site = self._workbench.live.results.value(BODY_ZONE)
        for control in self.controls:
            control.estimated = control.estimate.pick(site) if site and control.estimate else None
            control.setEnabled(self.box.count() > 0)
            control.show_value()
