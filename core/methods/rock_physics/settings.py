"""The interpreter's scenarios, and which of them is on show."""

from dataclasses import dataclass, replace

from ...errors import InputError
from ...parameters import DockGroup, rows
from ...project.project import Settings
from ...rock_physics.scenario import DETAILS_GROUP, PoreFluid, Scenario

__all__ = ["DETAILS_GROUP", "SCENARIO_GROUP", "PoreFluid", "Scenario", "ScenarioSettings"]

SCENARIO_GROUP = DockGroup("Scenarios", ("Classify",), 14, folded=True)


@dataclass(frozen=True)
class ScenarioSettings(Settings, key="scenarios", table=""):
    """`shown` names the scenario whose seismic and template are drawn, by default the first, and `bed` the
    bed at which, by default the thickest.
    """

    scenarios: tuple[Scenario, ...] = rows("scenarios", SCENARIO_GROUP, keep_blank=True)
    shown: str = ""
    bed: str = ""

    def __post_init__(self) -> None:
        super().__post_init__()
        names = [each.name for each in self.scenarios]
        for name in names:
            if names.count(name) > 1:
                raise InputError(f"two scenarios are called {name!r}")

    @property
    def chosen(self) -> Scenario | None:
        return next(
            (each for each in self.scenarios if each.name == self.shown), next(iter(self.scenarios), None)
        )

    def with_chosen(self, scenario: Scenario) -> "ScenarioSettings":
        """In place of the one that is chosen now."""
        scenarios = tuple(scenario if each is self.chosen else each for each in self.scenarios)
        return replace(self, scenarios=scenarios, shown=scenario.name)
