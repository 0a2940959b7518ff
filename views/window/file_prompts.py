"""Asking for files without blocking, starting from the folder that was used last.

A filter reads "SEG-Y (*.sgy *.segy)"; several are joined by ";;". `chosen` is not called after Cancel.
"""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt, Slot
from PySide6.QtWidgets import QFileDialog, QWidget

from ...controllers.preferences import preferences


class FilePrompt(QFileDialog):
    """Reading and writing each remember their own folder."""

    def __init__(
        self, parent: QWidget, title: str, filters: str, purpose: str, chosen: Callable[[list[Path]], object]
    ) -> None:
        memory = preferences()
        # Results are never offered a place among the raw data.
        keys = (purpose,) if purpose == "write" else ("read", "write")
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        fallbacks = [documents, str(Path.home())] if purpose == "write" else []
        folders = [str(memory.value(f"folders/{key}", "")) for key in keys] + fallbacks
        start = next((folder for folder in folders if folder and Path(folder).is_dir()), "")
        super().__init__(parent, title, start, filters)
        self._purpose, self._chosen = purpose, chosen
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.accepted.connect(self._answer)

    @Slot(str)
    def use_ending_of(self, name_filter: str) -> None:
        ending = re.search(r"\*\.(\w+)", name_filter)
        self.setDefaultSuffix(ending[1] if ending else "")

    @Slot()
    def _answer(self) -> None:
        if paths := [Path(name) for name in self.selectedFiles()]:
            preferences().setValue(f"folders/{self._purpose}", str(paths[0].parent))
            self._chosen(paths)


def ask_save_path(
    parent: QWidget, title: str, name: str, filters: str, chosen: Callable[[Path], object]
) -> FilePrompt:
    """`name` is the suggestion, and may be any text. Without an ending it gets that of the chosen filter."""
    prompt = FilePrompt(parent, title, filters, "write", lambda paths: chosen(paths[0]))
    prompt.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    prompt.use_ending_of(filters)
    prompt.filterSelected.connect(prompt.use_ending_of)
    prompt.selectFile(re.sub(r"[^\w.+-]+", "_", name).strip("_."))
    prompt.open()
    return prompt


def ask_open_paths(
    parent: QWidget, title: str, filters: str, chosen: Callable[[list[Path]], object], several: bool = False
) -> FilePrompt:
    prompt = FilePrompt(parent, title, f"{filters};;All files (*)", "read", chosen)
    prompt.setFileMode(QFileDialog.FileMode.ExistingFiles if several else QFileDialog.FileMode.ExistingFile)
    prompt.open()
    return prompt


def ask_folder(parent: QWidget, title: str, chosen: Callable[[Path], object]) -> FilePrompt:
    prompt = FilePrompt(parent, title, "", "write", lambda paths: chosen(paths[0]))
    prompt.setFileMode(QFileDialog.FileMode.Directory)
    prompt.setOption(QFileDialog.Option.ShowDirsOnly)
    prompt.open()
    return prompt
