"""New, open and save as the user meets them: file dialogs, and questions before work could be lost."""

from pathlib import Path

from PySide6.QtCore import QObject, Slot
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from ...controllers.autosave import recoveries
from ...controllers.preferences import recent_files
from ...controllers.project_files import ProjectFiles
from ...controllers.workbench import Workbench
from ...core.project_files.project_file import SUFFIX
from .messages import ask

_Button = QMessageBox.StandardButton
_OPENS = "Projects, surveys and seismic (*.raylith *.toml *.sgy *.segy *.su *.SGY *.SEGY);;All files (*)"


class FileCommands(QObject):
    def __init__(self, window: QWidget, workbench: Workbench) -> None:
        super().__init__(window)
        self.controller = ProjectFiles(workbench)
        self._window, self._document = window, workbench.document
        self.controller.file_missing.connect(self._locate)

    def start(self) -> None:
        """With no file named: unsaved work from a crash, or else the last project or the demo."""
        if not self.offer_recovery():
            self.controller.open_last()

    def offer_recovery(self) -> bool:
        """Whether work was recovered."""
        for recovery in recoveries():
            name = recovery.origin.name if recovery.origin else "an unsaved project"
            when = f"{recovery.saved_at:%d %B at %H:%M}"
            text = f"Raylith stopped with unsaved changes to {name}, last kept on {when}."
            choices = {
                _Button.Yes: "Recover",
                _Button.Discard: "Discard them",
                _Button.Cancel: "Decide later",
            }
            answer = ask(self._window, "Recover unsaved work", text, choices)
            if answer == _Button.Yes:
                self.controller.recover(recovery)
                return self._document.modified
            if answer == _Button.Discard:
                recovery.discard()
        return False

    def may_leave(self) -> bool:
        """Whether the open project can go: it is saved, or the user gives it up."""
        if not self._document.modified:
            return True
        choices = {_Button.Save: "Save", _Button.Discard: "Don't save", _Button.Cancel: "Cancel"}
        answer = ask(self._window, "Unsaved changes", "Save the changes to this project?", choices)
        return self.save() if answer == _Button.Save else answer == _Button.Discard

    @Slot()
    def new(self) -> None:
        if self.may_leave():
            self.controller.new()

    def open(self, path: Path) -> None:
        if self.may_leave():
            self.controller.open(path)

    @Slot()
    def open_demo(self) -> None:
        if self.may_leave():
            self.controller.open_demo()

    @Slot()
    def open_field_like_demo(self) -> None:
        if self.may_leave():
            self.controller.open_field_like_demo()

    @Slot()
    def choose_and_open(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self._window, "Open", str(self._folder()), _OPENS)
        if name:
            self.open(Path(name))

    @Slot()
    def save(self) -> bool:
        return self.save_as() if self._document.path is None else self.controller.save(self._document.path)

    @Slot()
    def save_as(self) -> bool:
        suggested = self._document.path or self._folder() / f"project{SUFFIX}"
        name, _ = QFileDialog.getSaveFileName(
            self._window, "Save the project", str(suggested), f"Projects (*{SUFFIX})"
        )
        if not name:
            return False
        path = Path(name if name.lower().endswith(SUFFIX) else name + SUFFIX)
        # The dialog asked about the name that was typed, not about the one with the ending added.
        if str(path) != str(Path(name)) and path.exists():
            choices = {_Button.Yes: "Replace", _Button.Cancel: "Cancel"}
            if (
                ask(self._window, "Save the project", f"{path.name} exists. Replace it?", choices)
                != _Button.Yes
            ):
                return False
        return self.controller.save(path)

    def _folder(self) -> Path:
        return next((path.parent for path in recent_files() if path.parent.is_dir()), Path.cwd())

    @Slot(Path)
    def _locate(self, path: Path) -> None:
        text = f"{path} is no longer there. Files that moved along with it will be found too."
        if (
            ask(self._window, "A file has moved", text, {_Button.Open: "Locate…", _Button.Cancel: "Skip"})
            != _Button.Open
        ):
            return
        name, _ = QFileDialog.getOpenFileName(self._window, f"Locate {path.name}", str(self._folder()))
        if name:
            self.controller.relocate(path, Path(name))
