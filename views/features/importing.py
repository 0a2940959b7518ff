"""File > Import, dropped files, the watch on the inputs, and the velocities panel."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt

from ...core.importing.survey_plan import FileKind
from ...core.methods.velocities.stages import STACK_FALLBACK
from ..importing.importer import Importer
from ..importing.source_notice import SourceNotice
from ..importing.velocity_plot import VelocityPanel

if TYPE_CHECKING:
    from ..window.main_window import MainWindow

_ENTRIES = (
    ("&Seismic…", FileKind.SEISMIC, 0, "Ctrl+I"),
    ("&Well or logs…", FileKind.LOGS, 10, "Ctrl+Shift+I"),
    ("&Checkshots…", FileKind.TIME_DEPTH, 11, ""),
    ("&Deviation…", FileKind.DEVIATION, 12, ""),
    ("&Tops…", FileKind.TOPS, 13, ""),
    ("&Facies…", FileKind.FACIES, 14, ""),
    ("&Horizons…", FileKind.HORIZON, 20, ""),
    ("&Velocities…", FileKind.VELOCITIES, 21, ""),
)


def install(window: "MainWindow") -> None:
    workbench, importer = window.workbench, Importer(window)
    for text, kind, order, keys in _ENTRIES:
        window.menus.add("File/Import", text, importer.ask, order, keys).setData(kind)
    notice = SourceNotice(workbench, window)
    window.addToolBar(Qt.ToolBarArea.BottomToolBarArea, notice)
    notice.hide()
    window.closing.connect(notice.watch.close)
    window.closing.connect(notice.hide)  # Before the layout is stored for the next start.
    window.area.add_panel("velocities", VelocityPanel(workbench))
    # Watched, so that its warning reaches the status bar whichever panels are on show.
    workbench.live.watch(importer, (STACK_FALLBACK,), urgency=-1)
