"""The project's horizons as they are this instant, and the one that the tools work on."""

from collections.abc import Callable
from itertools import count
from typing import Any

from PySide6.QtCore import QObject, Signal, Slot

from ..core.data import Domain, Geometry, Horizon
from ..core.horizons.edits import apply_edits
from ..core.methods.horizons.files import HORIZON_FILES
from ..core.methods.horizons.settings import HorizonSettings
from ..core.methods.profiles.settings import ProfileSettings
from ..core.methods.survey.sources import PP_SEISMIC
from ..core.methods.zones.settings import ZoneSettings
from ..core.project.project import Project
from .workbench import Workbench

_Change = Callable[[HorizonSettings, tuple[Horizon, ...]], HorizonSettings]


class HorizonSet(QObject):
    """Edits are applied here, not awaited from the runner, so that quick strokes each see the one before.

    `chosen` is the name of the horizon being picked, or "" if there is none.
    """

    changed = Signal()

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.workbench = workbench
        self.horizons: tuple[Horizon, ...] = ()
        self.line = Geometry.regular(0)
        self.chosen = ""
        self._files: tuple[Horizon, ...] = ()
        self._made_from: tuple[Any, ...] = ()
        workbench.live.updated.connect(self._take_files)
        workbench.document.opened.connect(self._forget)
        workbench.document.changed.connect(self._apply_edits)
        workbench.live.watch(self, (HORIZON_FILES, PP_SEISMIC), urgency=-1)

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(horizon.name for horizon in self.horizons))

    def find(self, name: str, domain: Domain) -> Horizon | None:
        return next((each for each in self.horizons if (each.name, each.domain) == (name, domain)), None)

    def unused_name(self) -> str:
        return next(name for number in count(1) if (name := f"Horizon {number}") not in self.names)

    def choose(self, name: str) -> None:
        if name != self.chosen and name in self.names:
            self.chosen = name
            self.changed.emit()

    def add(self, domain: Domain) -> None:
        name = self.unused_name()
        self._edit(lambda settings, shown: settings.with_new(name, domain, shown), "New horizon")
        self.choose(name)

    def rename(self, name: str, new_name: str) -> None:
        was_chosen = name == self.chosen

        def edit(project: Project) -> Project:
            for own in (project.get(ProfileSettings), project.get(ZoneSettings)):
                project = project.with_settings(
                    own.with_interval(own.interval.renamed(name, new_name.strip()))
                )
            return project.with_settings(project.get(HorizonSettings).renamed(name, new_name, self.horizons))

        self.workbench.edit(edit, "Rename horizon")
        if was_chosen and name not in self.names:
            self.choose(new_name.strip())

    def colour(self, name: str, colour: str) -> None:
        self._edit(lambda settings, shown: settings.coloured(name, colour, shown), "Colour horizon")

    def set_guiding(self, name: str, guides: bool) -> None:
        if (horizon := self.find(name, Domain.PP_TIME)) is not None:
            label = f"Switch horizon {'on' if guides else 'off'} for the background"
            self._edit(lambda settings, _: settings.guiding(horizon, guides), label)

    def delete(self, name: str, domain: Domain | None = None) -> None:
        """With no `domain`, in both."""

        def without(settings: HorizonSettings, shown: tuple[Horizon, ...]) -> HorizonSettings:
            for horizon in shown:
                if horizon.name == name and domain in (None, horizon.domain):
                    settings = settings.without(horizon)
            return settings

        self._edit(without, "Delete horizon")

    def with_picks(self, project: Project, before: Horizon, after: Horizon) -> Project:
        """The project with what a tool changed. The horizon is added if its domain does not have it yet."""
        settings = project.get(HorizonSettings)
        if self.find(before.name, before.domain) is None:
            settings = settings.with_new(before.name, before.domain, self.horizons)
        changed = settings.with_picks(before, after, self.line)
        return project if changed is settings else project.with_settings(changed)

    def _edit(self, change: _Change, label: str) -> None:
        self.workbench.edit(
            lambda project: project.with_settings(change(project.get(HorizonSettings), self.horizons)), label
        )

    @Slot()
    def _forget(self) -> None:
        self._files, self.line, self.chosen, self._made_from = (), Geometry.regular(0), "", ()

    @Slot()
    def _take_files(self) -> None:
        results = self.workbench.live.results
        if results.settled(HORIZON_FILES, PP_SEISMIC):
            line = results.value(PP_SEISMIC)
            self._files = results.value(HORIZON_FILES) or ()
            if line is not None or len(self.line):
                self.line = Geometry.regular(0) if line is None else line.geometry
            self._apply_edits()

    @Slot()
    def _apply_edits(self) -> None:
        sources = (self._files, self.workbench.project.get(HorizonSettings).edits, self.line)
        if sources != self._made_from:
            self._made_from = sources
            self.horizons = apply_edits(*sources) if len(self.line) else ()
            if self.chosen not in self.names:
                self.chosen = next(iter(self.names), "")
            self.changed.emit()
