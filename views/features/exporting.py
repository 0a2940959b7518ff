"""File > Export for sections and pictures, and the run that writes every result."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication

from ...controllers.exports import export_bytes, export_run, export_section
from ..panels.panel import Panel
from ..panels.pictures import as_png, as_svg
from ..section.panel import SectionPanel
from ..window.file_prompts import ask_folder, ask_save_path
from ..window.messages import tell

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

_PAINTERS = {".png": as_png, ".svg": as_svg}


class _Exporter(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._workbench, menus = window, window.workbench, window.menus
        menus.add("File/Export", "&Section as SEG-Y…", self._ask_for_section, 0, "Ctrl+E")
        self._pictures = menus.menu("File/Export/Picture of", 1)
        self._pictures.aboutToShow.connect(self._list_panels)
        self._pictures.triggered.connect(self._ask_for_picture)
        menus.add("File", "&Run and write all results…", self._ask_for_run, 40, "Ctrl+R")

    @Slot()
    def _ask_for_section(self) -> None:
        """Of several sections on show, the one that was clicked last."""
        shown = [each for each in self._window.area.panels if isinstance(each, SectionPanel) and each.active]
        focus = QApplication.focusWidget()
        panel = next(
            (each for each in shown if focus and each.isAncestorOf(focus)), shown[0] if shown else None
        )
        if panel is None or panel.hint or panel.view.section is None:
            tell(self._window, "Export section", "Show the section that you want to export first.")
            return
        name, title = panel.view.section.name, panel.picture_title
        write = partial(export_section, self._workbench, panel.layer, name)
        ask_save_path(self._window, f"Export {title}", f"{title}.sgy", "SEG-Y (*.sgy *.segy)", write)

    @Slot()
    def _list_panels(self) -> None:
        self._pictures.clear()
        for index, panel in enumerate(self._window.area.panels):
            if panel.active:
                action = self._pictures.addAction(f"{panel.title}…")
                action.setData(index)
                action.setEnabled(not panel.hint)

    @Slot(QAction)
    def _ask_for_picture(self, action: QAction) -> None:
        panel = self._window.area.panels[action.data()]
        # A point in the name would be taken for the start of its ending.
        write, name = partial(self._write_picture, panel), panel.picture_title.replace(".", "_")
        ask_save_path(self._window, "Export picture", name, "PNG (*.png);;SVG (*.svg)", write)

    def _write_picture(self, panel: Panel, path: Path) -> None:
        painter = _PAINTERS.get(path.suffix.lower())
        if painter is None:
            tell(self._window, "Export picture", f"End the name {path.name} in .png or .svg.")
        elif panel.mark or panel.drawn.is_preview(
            *panel.drawn.outcomes.keys() & {*panel.required(), *panel.optional()}
        ):
            tell(
                self._window, "Export picture", "This is still a preview. Export it when the work has ended."
            )
        else:
            export_bytes(self._workbench, "Export picture", painter(panel), path)

    @Slot()
    def _ask_for_run(self) -> None:
        ask_folder(self._window, "Folder for the results", partial(export_run, self._workbench))


def install(window: "MainWindow") -> None:
    _Exporter(window)
