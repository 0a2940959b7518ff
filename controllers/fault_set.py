"""The project's faults as they are this instant, and the one that the tool works on."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal, Slot

from ..core.data import Fault, Floats, Geometry
from ..core.methods.background.stages import FOUND_FAULTS
from ..core.methods.faults.settings import FaultSettings, NamedFault, Stick
from ..core.methods.faults.stages import FAULT_FILES, import_faults
from ..core.methods.survey.sources import PP_SEISMIC, Loaded
from ..core.methods.survey.volume import GRID
from ..core.project.project import Project
from ..core.volume.faults import continued_by, faults_on
from ..core.volume.grid import Grid
from .workbench import Workbench

_Change = Callable[[FaultSettings], FaultSettings]
_SOURCES = (FAULT_FILES, PP_SEISMIC, GRID)


class FaultSet(QObject):
    """`faults` are those of the whole survey, `placed` where they cut the line, `found` Raylith's own.

    `chosen` is the name of one of either kind, or "". Found faults are looked for only after `look`.
    """

    changed = Signal()

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.workbench, self.chosen = workbench, ""
        self.faults: tuple[NamedFault, ...] = ()
        self.placed: tuple[Fault, ...] = ()
        self.found: tuple[Fault, ...] = ()
        self.line = Geometry.regular(0)
        self._files: tuple[NamedFault, ...] = ()
        self._grid: Grid | None = None
        self._made_from: tuple[Any, ...] = ()
        self._looking = False
        workbench.live.updated.connect(self._take_results)
        workbench.document.opened.connect(self._forget)
        workbench.document.changed.connect(self._apply_edits)
        self.look(False)

    def look(self, looking: bool) -> None:
        self._looking = looking
        self.workbench.live.watch(self, (*_SOURCES, *[FOUND_FAULTS] * looking), urgency=-1)

    @property
    def names(self) -> list[str]:
        return [fault.name for fault in (*self.faults, *self.found)]

    @property
    def chosen_is_found(self) -> bool:
        return self._named(self.chosen) is None and self.chosen in self.names

    def drawn_here(self, name: str) -> list[Fault]:
        """The fault's own sticks on this line, which can be edited."""
        sticks = fault.sticks if (fault := self._named(name)) else ()
        return [placed for stick in sticks if (placed := stick.placed(name, self.line))]

    def choose(self, name: str) -> None:
        if name != self.chosen:
            self.chosen = name
            self.changed.emit()

    def unused_name(self) -> str:
        return next(name for number in count(1) if (name := f"Fault {number}") not in self.names)

    @Slot()
    def add(self) -> None:
        name = self.unused_name()
        self._edit(lambda settings: settings.with_fault(NamedFault(name)), "New fault")
        self.choose(name)

    def rename(self, name: str, new_name: str) -> None:
        self._edit(lambda settings: settings.renamed(name, new_name, self._files), "Rename fault")
        if name not in self.names:
            self.choose(new_name.strip())

    @Slot()
    def accept(self) -> None:
        """Make the chosen found fault the interpreter's own. In 3D it joins a fault that it lines up with."""
        if len(self.found) == 1:
            self.choose(self.found[0].name)
        if not self.chosen_is_found:
            self.workbench.noted.emit("Choose one of the faults that Raylith found, to accept it")
            return
        stick = self._take_found()
        others = [fault for fault in self.faults if not self.drawn_here(fault.name)]
        known = self._grid and continued_by(stick, others, self._grid)
        fault = (
            NamedFault(known.name, (*known.sticks, stick))
            if known
            else NamedFault(self.unused_name(), (stick,))
        )
        self._edit(lambda settings: settings.with_fault(fault), "Accept fault")
        self.choose(fault.name)

    @Slot()
    def delete(self) -> None:
        """A found fault is not used again; a picked one goes from all lines."""
        if self.chosen_is_found:
            stick = self._take_found()
            self._edit(lambda settings: replace(settings, deleted=(*settings.deleted, stick)), "Delete fault")
        else:
            self._edit(lambda settings: settings.without(self.chosen, self._files), "Delete fault")

    def draw(self, name: str, index: int, positions: Floats, times: Floats) -> None:
        """A step of a drag: these corners replace stick `index` of `drawn_here`, or are a new one."""

        def edit(project: Project) -> Project:
            settings = project.get(FaultSettings)
            every = {fault.name: fault.sticks for fault in settings.applied(self._files)}
            sticks = list(every.get(name, ()))
            here = [at for at, stick in enumerate(sticks) if stick.placed(name, self.line)]
            at = here[index] if index < len(here) else len(sticks)
            sticks[at : at + 1] = [Stick.on(self.line, positions, times)] if np.size(times) else []
            return project.with_settings(settings.with_fault(NamedFault(name, tuple(sticks))))

        self.workbench.drag(edit, "Pick fault")

    def import_from(self, path: Path) -> None:
        """The sticks are copied into the project. A fault whose name is taken gets a number."""

        def keep(loaded: Loaded[tuple[NamedFault, ...]]) -> None:
            def added(settings: FaultSettings) -> FaultSettings:
                for fault in loaded.value:
                    taken = {each.name for each in settings.applied(self._files)}
                    names = (fault.name if n == 1 else f"{fault.name} ({n})" for n in count(1))
                    settings = settings.with_fault(
                        replace(fault, name=next(n for n in names if n not in taken))
                    )
                return settings

            self._edit(added, "Import faults")
            names = ", ".join(fault.name for fault in loaded.value)
            self.workbench.noted.emit(". ".join([f"Imported {names}", *loaded.notes.warnings]))

        task = self.workbench.compute(
            "Import faults", lambda evaluation: import_faults(evaluation, path), keep
        )
        self.workbench.for_this_project(task)

    def _named(self, name: str) -> NamedFault | None:
        return next((fault for fault in self.faults if fault.name == name), None)

    def _take_found(self) -> Stick:
        fault = next(each for each in self.found if each.name == self.chosen)
        self.found = tuple(each for each in self.found if each is not fault)
        return Stick.on(self.line, fault.positions, fault.times)

    def _edit(self, change: _Change, label: str) -> None:
        self.workbench.edit(lambda project: project.with_settings(change(project.get(FaultSettings))), label)

    @Slot()
    def _forget(self) -> None:
        self._files, self.found, self.line, self.chosen, self._made_from = (), (), Geometry.regular(0), "", ()

    @Slot()
    def _take_results(self) -> None:
        results = self.workbench.live.results
        if not results.settled(*_SOURCES):
            return
        files, seismic = results.value(FAULT_FILES), results.value(PP_SEISMIC)
        self._files, self._grid = files.value if files else (), results.value(GRID)
        if (seismic.geometry is not self.line) if seismic else len(self.line):
            self.line, self.found = seismic.geometry if seismic else Geometry.regular(0), ()
        if results.settled(FOUND_FAULTS) or not self._looking:
            self.found = (self._looking and results.value(FOUND_FAULTS)) or ()
        self._apply_edits()

    @Slot()
    def _apply_edits(self) -> None:
        settings = self.workbench.project.get(FaultSettings)
        if (sources := (self._files, settings, self.line, self.found)) != self._made_from:
            self._made_from, self.faults = sources, settings.applied(self._files)
            self.placed = faults_on(self.line, self.faults, self._grid) if len(self.line) else ()
            if self.chosen not in self.names:
                self.chosen = ""
            self.changed.emit()
