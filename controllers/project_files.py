"""Opening and saving the project."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal, Slot

from ..core.errors import RaylithError
from ..core.project.moved_files import missing_files, relocated
from ..core.project.project import Project
from ..core.project_files.demo import write_demo
from ..core.project_files.opening import open_project
from ..core.project_files.project_file import SUFFIX, read_project, save_project
from .autosave import Autosave, Recovery
from .preferences import recent_files, remember_file
from .user_folders import user_folder
from .workbench import Workbench


class ProjectFiles(QObject):
    """Nothing here asks about unsaved work. `file_missing` names an input that the user should look for."""

    file_missing = Signal(Path)

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench, self._document = workbench, workbench.document
        self.autosave = Autosave(workbench.document, self)
        self.autosave.failed.connect(workbench.noted)

    @Slot()
    def new(self) -> None:
        self._document.open(Project())

    def open(self, path: Path) -> None:
        """A saved project, a survey file or a SEG-Y file. If it cannot be read, the open project stays."""
        self._workbench.tasks.start(
            f"Open {path.name}", lambda: (open_project(path), path), self._take_opened
        )

    @Slot()
    def open_demo(self) -> None:
        folder = user_folder("demo")
        self._workbench.tasks.start("Make the demo", lambda: _demo(folder), self._document.open)

    @Slot()
    def open_field_like_demo(self) -> None:
        folder = user_folder("demo-field-like")
        self._workbench.tasks.start(
            "Make the field-like demo", lambda: _demo(folder, field_like=True), self._document.open
        )

    @Slot()
    def open_3d_demo(self) -> None:
        folder = user_folder("demo-3d")
        self._workbench.tasks.start("Make the 3D demo", lambda: _demo(folder, True), self._document.open)

    def open_last(self) -> None:
        """The project or survey that was open last, or else the demo."""
        recent = recent_files()[:1]
        if recent and recent[0].is_file():
            self.open(recent[0])
        else:
            self.open_demo()

    def show(self, project: Project, path: Path) -> None:
        """Take a project that was read from `path`."""
        path = path.absolute()
        self._document.open(project, path if path.suffix.lower() == SUFFIX else None)
        remember_file(path)
        self._ask_for_missing()

    def recover(self, recovery: Recovery) -> None:
        try:
            project = read_project(recovery.path)
        except RaylithError as error:
            self._workbench.refused.emit("Recover", error)
            return
        self._document.open(project, recovery.origin)
        self._document.history.resetClean()
        if self.autosave.save_now():
            recovery.discard()
        self._ask_for_missing()

    def save(self, path: Path) -> bool:
        """Whether it was saved. If not, the user has been told why."""
        self._workbench.finish_drag()
        try:
            save_project(self._document.project, path)
        except RaylithError as error:
            self._workbench.refused.emit("Save", error)
            return False
        self._document.path = path.absolute()
        self._document.history.setClean()
        remember_file(path.absolute())
        self._workbench.noted.emit(f"Saved {path}")
        return True

    def relocate(self, old: Path, new: Path) -> None:
        self._workbench.edit(lambda project: relocated(project, old, new), f"Locate {old.name}")
        self._ask_for_missing()

    def _take_opened(self, opened: tuple[Project, Path]) -> None:
        self.show(*opened)

    def _ask_for_missing(self) -> None:
        if missing := missing_files(self._document.project):
            self.file_missing.emit(missing[0])


def _demo(folder: Path, in_3d: bool = False, field_like: bool = False) -> Project:
    """Saved projects may refer to the demo's files, so once written they are left as they are."""
    try:
        project = open_project(folder / "survey.toml")
        if not missing_files(project):
            return project
    except RaylithError:
        pass
    return open_project(write_demo(folder, in_3d, field_like))
