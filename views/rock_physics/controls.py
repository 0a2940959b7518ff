"""The list of scenarios, and the dock's controls of the chosen one."""

import re
from itertools import count

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QHBoxLayout, QWidget

from ...controllers.workbench import Workbench
from ...core.errors import InputError
from ...core.methods.rock_physics.settings import (
    DETAILS_GROUP,
    SCENARIO_GROUP,
    PoreFluid,
    Scenario,
    ScenarioSettings,
)
from ...core.methods.rock_physics.stages import CHOSEN_SCENARIO
from ...core.project.project import Project
from ..lithology.facies_editors import CURVES, FACIES_NAMES
from ..panels.chooser import Chooser
from ..parameters.buttons import tool_button
from ..parameters.control import parse_number
from ..parameters.controls import ListControl
from ..parameters.dock import ParameterDock
from ..parameters.specs import Estimate, Part, Spec


class MineralsControl(ListControl):
    def __init__(self, workbench: Workbench, spec: Spec) -> None:
        super().__init__(workbench, spec, Estimate(CHOSEN_SCENARIO, lambda found: found.scenario.minerals))

    def text_of(self, values: tuple[tuple[str, float], ...]) -> str:
        return ", ".join(f"{name} {share / self.spec.unit:.4g}" for name, share in values)

    def parse(self, text: str) -> tuple[tuple[str, float], ...]:
        pairs = re.findall(r"([^\W\d]+)[\s=:]*([^\s,;%]*)", text)
        if text and not pairs:
            raise InputError("give minerals with their shares, such as quartz 80, clay 20")
        return tuple((name.lower(), parse_number(share or "100") * self.spec.unit) for name, share in pairs)


def _with_chosen(project: Project, scenario: Scenario) -> Project:
    settings = project.get(ScenarioSettings)
    return project.with_settings(
        settings.with_chosen(scenario) if settings.chosen else ScenarioSettings((scenario,))
    )


class ScenarioList(QWidget):
    """It adds the scenarios' two groups to the dock, with itself at the head of `group`."""

    def __init__(self, workbench: Workbench, dock: ParameterDock) -> None:
        super().__init__()
        self._workbench = workbench
        self.names = Chooser("The scenario that is edited and shown").narrow()
        self.add = tool_button("Add", "Model a facies that no well has, from one that a well has")
        self.remove = tool_button("Remove", "Remove this scenario")
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(2)
        for widget in (self.names, self.add, self.remove):
            row.addWidget(widget, widget is self.names)
        dock.link(
            Scenario,
            Part(lambda project: project.get(ScenarioSettings).chosen or Scenario(), _with_chosen),
            facies=FACIES_NAMES,
            porosity_log=CURVES,
            minerals=MineralsControl,
            pressure=Estimate(
                CHOSEN_SCENARIO, lambda found: float(found.scenario.conditions(found.depth)[0])
            ),
            temperature=Estimate(
                CHOSEN_SCENARIO, lambda found: float(found.scenario.conditions(found.depth)[1])
            ),
        )
        self.group, self._details = dock.add_group(SCENARIO_GROUP, self), dock.add_group(DETAILS_GROUP)
        self.names.chosen.connect(self._choose)
        self.add.clicked.connect(self._add)
        self.remove.clicked.connect(self._remove)
        workbench.document.changed.connect(self._show)
        self._show()

    @property
    def _settings(self) -> ScenarioSettings:
        return self._workbench.project.get(ScenarioSettings)

    @Slot()
    def _show(self) -> None:
        chosen = self._settings.chosen
        self.names.offer([each.name for each in self._settings.scenarios])
        self.names.setCurrentText(chosen.name if chosen else "")
        for widget in (self.remove, *self.group.rows[1:], *self._details.rows):
            widget.setEnabled(chosen is not None)

    @Slot()
    def _choose(self) -> None:
        self._workbench.change(ScenarioSettings, "Choose a scenario", shown=self.names.currentText(), bed="")

    @Slot()
    def _add(self) -> None:
        """Of the first fluid that neither a well nor a scenario has yet."""
        settings, samples = self._settings, self._workbench.live.results.value(FACIES_NAMES.stage)
        taken = [*(samples.names if samples else ()), *(each.name for each in settings.scenarios)]
        fluid = next(
            (each for each in PoreFluid if each not in map(PoreFluid.named_in, taken)), PoreFluid.GAS
        )
        names = (f"{fluid.value} case{f' {number}' if number > 1 else ''}" for number in count(1))
        new = Scenario(next(name for name in names if name not in taken), fluid=fluid)
        added = ScenarioSettings((*settings.scenarios, new), new.name)
        self._workbench.edit(lambda project: project.with_settings(added), "Add a scenario")

    @Slot()
    def _remove(self) -> None:
        settings = self._settings
        left = ScenarioSettings(tuple(each for each in settings.scenarios if each is not settings.chosen))
        self._workbench.edit(lambda project: project.with_settings(left), "Remove a scenario")
