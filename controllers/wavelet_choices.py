"""The wavelet choice that applies to the profile on show."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal, Slot

from ..core.data import Mode, Wavelet
from ..core.graph.evaluation import Evaluation
from ..core.io.notes import Notes
from ..core.io.tables.wavelets import read_wavelets
from ..core.methods.ties.exports import TIED_PROFILES
from ..core.methods.ties.settings import PsWaveletSettings, WaveletChoice, WaveletSettings
from ..core.project.project import Project
from .tying import Tying


class WaveletChoices(QObject):
    """`profile` counts from 0. A change goes to that profile if it has its own choice, else to all."""

    chosen = Signal()

    def __init__(self, tying: Tying) -> None:
        super().__init__(tying)
        self.profile = 0
        self._tying, self._workbench = tying, tying.workbench
        tying.chosen.connect(self.chosen)
        tying.workbench.document.opened.connect(self._forget)

    @property
    def is_own(self) -> bool:
        return self._is_own(self._settings(self._workbench.project))

    def choose_profile(self, profile: int) -> None:
        if profile != self.profile:
            self.profile = profile
            self.chosen.emit()

    def choice_in(self, project: Project) -> WaveletChoice:
        return self._settings(project).of(self.profile)

    def with_choice(self, project: Project, choice: WaveletChoice) -> Project:
        settings = self._settings(project)
        if self._is_own(settings):
            return project.with_settings(settings.with_profile(self.profile, choice))
        return project.changed(type(settings), choice=choice)

    def set_own(self, own: bool) -> None:
        settings = self._settings(self._workbench.project)
        changed = settings.with_profile(self.profile, settings.of(self.profile) if own else None)
        self._workbench.edit(lambda project: project.with_settings(changed), "Change the profile's wavelet")

    def import_file(self, path: Path) -> None:
        """A file of amplitudes alone is taken to have the seismic's sample interval.

        Several wavelets side by side are shared among the profiles, from near to far.
        """
        stage, notes = TIED_PROFILES[self._tying.mode], Notes()

        def read(evaluation: Evaluation) -> list[Wavelet]:
            profiles = evaluation.get(stage)
            wavelets, count = (
                read_wavelets(path, notes=notes, step=profiles.axis.step),
                len(profiles.profiles),
            )
            if len(wavelets) == 1:
                return list(wavelets)
            shared = [wavelets[(2 * profile + 1) * len(wavelets) // (2 * count)] for profile in range(count)]
            notes.warn(
                path, f"the profiles take, from near to far, {', '.join(each.name for each in shared)}"
            )
            return shared

        def edited(choices: list[WaveletChoice], project: Project) -> Project:
            if len(choices) == 1:
                return self.with_choice(project, choices[0])
            settings = self._settings(project)
            for profile, choice in enumerate(choices):
                settings = settings.with_profile(profile, choice)
            return project.with_settings(settings)

        def keep(wavelets: list[Wavelet]) -> None:
            self._workbench.edit(
                partial(edited, list(map(WaveletChoice.imported, wavelets))), "Import a wavelet"
            )
            self._workbench.noted.emit(" ".join(notes.warnings) or f"Imported {path.name}")

        self._workbench.for_this_project(self._workbench.compute("Import a wavelet", read, keep))

    @Slot()
    def _forget(self) -> None:
        self.choose_profile(0)

    def _settings(self, project: Project) -> WaveletSettings:
        return project.get(WaveletSettings if self._tying.mode is Mode.PP else PsWaveletSettings)

    def _is_own(self, settings: WaveletSettings) -> bool:
        return any(item.profile == self.profile for item in settings.profiles)
