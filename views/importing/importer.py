"""From chosen or dropped files to their dialogs, one after another."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, Qt, Slot
from PySide6.QtGui import QAction, QDropEvent
from PySide6.QtWidgets import QMenu

from ...core.data import Domain
from ...core.data.survey import HorizonSource, SeismicSource, TableOptions, WellSource
from ...core.importing.survey_edits import Source, parts_of, with_sources
from ...core.importing.survey_plan import FileKind, Plan, Proposal, plan_imports
from ...core.methods.horizons.settings import HorizonSettings
from ..window.file_prompts import ask_open_paths
from ..window.messages import tell
from ..window.project_tree import Entry
from .arrival import show_imported
from .dialog import ImportDialog
from .files_dialog import TEXT_FILES
from .horizon_dialog import HorizonDialog
from .seismic_dialog import SEISMIC_FILES, SeismicDialog
from .velocity_dialog import VelocityDialog
from .well_dialog import WellDialog

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

_FILTERS = {FileKind.SEISMIC: SEISMIC_FILES, FileKind.VELOCITIES: VelocityDialog.file_filter}


class Importer(QObject):
    """`dialog` is the one that is open. Cancelling it skips its files, and goes on to the next."""

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._workbench = window, window.workbench
        self._waiting: deque[Callable[[], ImportDialog]] = deque()
        self._subject: tuple[Source, Entry] | None = None
        self._imported: list[Source] = []
        self.dialog: ImportDialog | None = None
        window.setAcceptDrops(True)
        window.installEventFilter(self)
        window.tree.menu_wanted.connect(self._extend_menu)

    @Slot()
    def ask(self) -> None:
        """For an action whose data is the `FileKind` to ask for."""
        action = self.sender()
        assert isinstance(action, QAction)
        kind, title = action.data(), f"Import {action.text().replace('&', '').rstrip('…').lower()}"
        chosen = partial(self.import_files, kind=kind)
        ask_open_paths(self._window, title, _FILTERS.get(kind, TEXT_FILES), chosen, several=True)

    def import_files(self, paths: Sequence[Path], kind: FileKind | None = None) -> None:
        well = self._workbench.cursor.choices.get("well", "")
        work = partial(plan_imports, paths, self._workbench.project.survey, kind, well)
        self._workbench.tasks.start("Looking at the files", work, self._follow)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() not in (QEvent.Type.DragEnter, QEvent.Type.DragMove, QEvent.Type.Drop):
            return False
        assert isinstance(event, QDropEvent)
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if paths:
            # Accepting a proposed move would let the file manager delete the original.
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            if event.type() is QEvent.Type.Drop:
                self.import_files(paths)
        return bool(paths)

    def _follow(self, plan: Plan) -> None:
        whole = [path for kind, path in plan.others if kind is not FileKind.WAVELET]
        if whole:
            self._window.files.open(whole[0])
            if len(plan.others) > 1 or plan.seismic or plan.proposals:
                self._workbench.noted.emit(f"Opening {whole[0].name}; the other files are not imported")
            return
        self._waiting += [
            partial(SeismicDialog, self._window, self._workbench, each, self._start_project)
            for each in plan.seismic
        ]
        self._waiting += [partial(self._dialog_for, proposal) for proposal in plan.proposals]
        self._open_next()
        for kind, path in plan.others:
            for action in self._window.menus.menu("File/Import").actions():
                if action.property("file_kind") == kind.value:
                    action.setData(path)
                    action.trigger()
        if plan.refused:
            tell(self.dialog or self._window, "Not imported", "\n\n".join(map(str, plan.refused[:12])))

    def _start_project(self) -> bool:
        allowed = self._window.files.may_leave()
        if allowed:
            self._window.files.controller.new()
        return allowed

    def _dialog_for(self, proposal: Proposal) -> ImportDialog:
        window, workbench = self._window, self._workbench
        if proposal.kind is FileKind.HORIZON:
            return HorizonDialog(window, workbench, proposal.parts, proposal.name)
        if proposal.kind is FileKind.VELOCITIES:
            return VelocityDialog(window, workbench, proposal.parts)
        well = next((well for well in workbench.project.survey.wells if well.name == proposal.name), None)
        return WellDialog(window, workbench, well, proposal.parts, proposal.name)

    def _open_next(self) -> None:
        if self.dialog is None and self._waiting:
            self.dialog = self._waiting.popleft()()
            self.dialog.finished.connect(self._move_on)
            if self._waiting:
                self.dialog.buttons.button(self.dialog.buttons.StandardButton.Cancel).setText("Skip")
                stop = self.dialog.buttons.addButton("Cancel all", self.dialog.buttons.ButtonRole.ActionRole)
                stop.clicked.connect(self._cancel_all)
            self.dialog.open()

    @Slot(int)
    def _move_on(self, accepted: int) -> None:
        dialog, self.dialog = self.dialog, None
        if accepted and dialog is not None and dialog.editing is None:
            self._imported += dialog.sources()
        self._open_next()
        if self.dialog is None and self._imported:
            show_imported(self._window, self._imported)
            self._imported = []

    @Slot()
    def _cancel_all(self) -> None:
        self._waiting.clear()
        if self.dialog is not None:
            self.dialog.reject()

    def _source_of(self, entry: Entry) -> Source | None:
        project = self._workbench.project
        survey = project.survey
        if entry.kind == "velocities":
            return survey.velocities
        if entry.kind != "horizon":
            sources = {"seismic": survey.seismic, "well": survey.wells, "horizon file": survey.horizons}.get(
                entry.kind, ()
            )
            return sources[entry.index] if entry.index < len(sources) else None
        edits = {(edit.name, edit.domain): edit.source for edit in project.get(HorizonSettings).edits}
        name = edits.get((entry.name, entry.domain or Domain.PP_TIME), entry.name)
        return next((horizon for horizon in survey.horizons if horizon.name == name), None)

    @Slot(Entry, QMenu)
    def _extend_menu(self, entry: Entry, menu: QMenu) -> None:
        if (source := self._source_of(entry)) is not None:
            self._subject = source, entry
            menu.addAction("Files and import settings…", self._edit)
            menu.addAction("Remove from the project", self._remove)

    def edit_source_named_in(self, text: str) -> bool:
        """Open the import settings of the file or well that a message is about, if there is one."""
        survey = self._workbench.project.survey
        for source in filter(None, (*survey.seismic, *survey.wells, *survey.horizons, survey.velocities)):
            paths = (source.path,) if isinstance(source, SeismicSource) else source.paths
            starts = tuple(f"{name}: " for path in paths for name in (path, path.name))
            if text.startswith(
                (*starts, f"Well {source.name} ") if isinstance(source, WellSource) else starts
            ):
                self._edit_source(source)
                return True
        return False

    @Slot()
    def _edit(self) -> None:
        assert self._subject is not None
        self._edit_source(self._subject[0])

    def _edit_source(self, source: Source) -> None:
        opening = self._window, self._workbench
        if isinstance(source, SeismicSource):
            self._waiting.append(partial(SeismicDialog, *opening, source, self._start_project, editing=True))
        elif isinstance(source, WellSource):
            self._waiting.append(partial(WellDialog, *opening, source))
        elif isinstance(source, HorizonSource):
            self._waiting.append(partial(HorizonDialog, *opening, parts_of(source), source.name, source))
        else:
            self._waiting.append(partial(VelocityDialog, *opening))
        self._open_next()

    @Slot()
    def _remove(self) -> None:
        assert self._subject is not None
        (source, entry), kept = self._subject, []
        if isinstance(source, HorizonSource) and source.pp and source.ps and entry.domain is not None:
            role = "pp" if entry.domain is Domain.PP_TIME else "ps"
            kept = [replace(source, **{role: None, f"{role}_options": TableOptions()})]
        self._workbench.edit(partial(with_sources, old=source, new=kept), f"Remove {entry.name}")
