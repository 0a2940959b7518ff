"""A dialog for an input that is made of several files, each with a page of its own."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QMenu,
    QPushButton,
    QStackedWidget,
    QWidget,
)

from ...controllers.workbench import Workbench
from ...core.data.survey import LogOptions, TableOptions
from ...core.errors import InputError
from ...core.importing.survey_edits import Part, Source
from ...core.importing.survey_preview import TableKind
from ..panels.labels import plain_tooltip
from ..window.file_prompts import ask_open_paths
from .dialog import ImportDialog, group
from .fields import ChoiceField, Form
from .log_page import LogPage
from .table_page import TablePage

TEXT_FILES = (
    "Logs, tables and grids (*.las *.LAS *.csv *.txt *.dat *.asc *.dev *.xyz *.tsv *.prn *.xlsx *.xlsm "
    "*.w *.rmswell *.zmap *.irap *.cps *.cps3 *.grd)"
)


def _look_at_all(looks: Sequence[Callable[[], Any]]) -> list[Any]:
    return [look() for look in looks]


class FilesDialog(ImportDialog):
    """`roles` gives the name of each role that a file can have, and its kind of table, or None for logs."""

    roles: ClassVar[Mapping[str, tuple[str, TableKind | None]]]
    file_filter: ClassVar[str] = TEXT_FILES

    def __init__(self, parent: QWidget, workbench: Workbench, subject: str, editing: Source | None) -> None:
        super().__init__(parent, workbench, subject, editing)
        self._files: list[Part] = []
        self._previewed = False
        self.pages: list[TablePage | LogPage] = []
        self.list, self._stack = QListWidget(), QStackedWidget()
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        names = {name: role for role, (name, _) in self.roles.items()}
        self.role = ChoiceField("It holds", "What the selected file is read as.", names)
        self.add_menu = QMenu(self)
        for name, role in names.items():
            self.add_menu.addAction(f"{name}…").setData(role)
        self.side.addWidget(group("Files", self.list, Form({"role": self.role}), self._file_buttons()), 1)
        self.viewing = QHBoxLayout()
        self.viewing.addWidget(self._stack, 1)
        self.body.insertLayout(0, self.viewing, 1)
        self.add_menu.triggered.connect(self._ask_to_add)
        self.list.currentRowChanged.connect(self._show_file)
        self.role.changed.connect(self._change_role)

    def well_name(self) -> str | None:
        """The well whose rows to take from a file of several."""
        return None

    def parts(self) -> list[Part]:
        return [
            replace(part, options=page.options()) for part, page in zip(self._files, self.pages, strict=True)
        ]

    def add_parts(self, parts: Sequence[Part]) -> None:
        """A table takes the place of an earlier one in its role; logs are added to those there are."""
        replaced = {part.role for part in parts if self.roles[part.role][1] is not None}
        for part in [part for part in self._files if part.role in replaced]:
            self._take(self._files.index(part))
        first = len(self._files)
        for part in parts:
            self._insert(len(self._files), part)
        self.list.setCurrentRow(min(first, len(self._files) - 1))
        self.refresh()

    def take_parts(self) -> list[Part]:
        """Empty the list, and return what it held."""
        parts = [replace(part, options=self._options_at(index)) for index, part in enumerate(self._files)]
        while self._files:
            self._take(0)
        return parts

    def look(self) -> Callable[[], list[Any]]:
        return partial(_look_at_all, [page.look(self.well_name()) for page in self.pages])

    def show_preview(self, preview: list[Any]) -> None:
        faulty = self.findings.error and self.findings.error.path
        for index, (part, page, own) in enumerate(zip(self._files, self.pages, preview, strict=True)):
            page.show_preview(own)
            self.list.item(index).setText(("✗ " if part.path == faulty else "") + self._caption(part))
            if part.path == faulty and not self._previewed:
                self.list.setCurrentRow(index)
        self._previewed = True

    def _caption(self, part: Part) -> str:
        return f"{self.roles[part.role][0]}: {part.path.name}"

    def _file_buttons(self) -> QWidget:
        holder = QWidget()
        row = QHBoxLayout(holder)
        row.setContentsMargins(0, 0, 0, 0)
        add, self.replace_button, self.remove_button = (
            QPushButton(text, autoDefault=False) for text in ("Add", "Replace…", "Remove")
        )
        add.setMenu(self.add_menu)
        self.replace_button.clicked.connect(self._ask_to_replace)
        self.remove_button.clicked.connect(self._remove)
        for button in (add, self.replace_button, self.remove_button):
            row.addWidget(button)
        return holder

    def _insert(self, index: int, part: Part) -> None:
        kind, options = self.roles[part.role][1], part.options
        if kind is None:
            page = LogPage(part.path, options if isinstance(options, LogOptions) else LogOptions())
        else:
            page = TablePage(
                part.path, kind, options if isinstance(options, TableOptions) else TableOptions()
            )
        page.changed.connect(self.refresh)
        self._files.insert(index, part)
        self.pages.insert(index, page)
        self._stack.insertWidget(index, page)
        item = QListWidgetItem(self._caption(part))
        item.setToolTip(plain_tooltip(str(part.path), wrap=False))
        self.list.insertItem(index, item)

    def _take(self, index: int) -> Part:
        part, page = self._files.pop(index), self.pages.pop(index)
        self._stack.removeWidget(page)
        page.deleteLater()
        self.list.takeItem(index)
        self._show_file()
        return part

    def _swap(self, **changes: Any) -> None:
        index = self.list.currentRow()
        self._insert(index, replace(self._take(index), **changes))
        self.list.setCurrentRow(index)
        self._show_file()
        self.refresh()

    @Slot()
    def _show_file(self) -> None:
        index = self.list.currentRow()
        present = 0 <= index < len(self._files)
        for widget in (self.role, self.replace_button, self.remove_button):
            widget.setEnabled(present)
        if present:
            self._stack.setCurrentIndex(index)
            self.role.set_value(self._files[index].role)

    def _options_at(self, index: int) -> TableOptions | LogOptions | None:
        try:
            return self.pages[index].options()
        except InputError:
            return None

    @Slot()
    def _change_role(self) -> None:
        old, new = self._files[self.list.currentRow()].role, self.role.value()
        self._swap(
            role=new,
            options=self._options_at(self.list.currentRow())
            if self.roles[old][1] is self.roles[new][1]
            else None,
        )

    @Slot(QAction)
    def _ask_to_add(self, action: QAction) -> None:
        name, kind = self.roles[action.data()]
        ask_open_paths(
            self, name, self.file_filter, partial(self._add_files, action.data()), several=kind is None
        )

    def _add_files(self, role: str, paths: list[Path]) -> None:
        self.add_parts([Part(role, path) for path in paths])

    @Slot()
    def _ask_to_replace(self) -> None:
        ask_open_paths(self, "Choose another file", self.file_filter, self._replace)

    def _replace(self, paths: list[Path]) -> None:
        same = paths[0].name == self._files[self.list.currentRow()].path.name
        self._swap(path=paths[0], options=self._options_at(self.list.currentRow()) if same else None)

    @Slot()
    def _remove(self) -> None:
        self._take(self.list.currentRow())
        self.refresh()
