"""Draws the manual's pictures again, from the synthetic demo: python docs/screenshots.py [FOLDER]"""

import gc
import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from raylith.app.start import prepare
from raylith.controllers.workbench import Workbench
from raylith.core.project_files.demo import write_demo
from raylith.core.project_files.opening import open_project
from raylith.views.importing.importer import Importer
from raylith.views.plotting.theme import LIGHT
from raylith.views.window.main_window import MainWindow

_WORKSPACES = ("Invert", "Tie", "Pick", "QC", "Classify", "Register")
_PALETTE_SIZE = 128


def _settle(window: MainWindow) -> None:
    calm = 0
    while calm < 20:
        QTest.qWait(20)
        calm = 0 if window.workbench.busy else calm + 1


def _palette(image: QImage) -> list[int]:
    """Each next colour is the one worst served so far, with some weight on how common it is."""
    pixels, counts = np.unique(np.frombuffer(image.constBits(), np.uint32), return_counts=True)
    channels = pixels.view(np.uint8).reshape(-1, 4).astype(float)
    chosen, errors = [int(counts.argmax())], np.full(len(pixels), np.inf)
    while len(chosen) < _PALETTE_SIZE:
        errors = np.minimum(errors, np.square(channels - channels[chosen[-1]]).sum(axis=1))
        chosen.append(int((errors * np.sqrt(counts)).argmax()))
    return pixels[chosen].tolist()


def _save(widget: QWidget, path: Path) -> None:
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    nearest = Qt.ImageConversionFlag.ThresholdDither
    if not image.convertToFormat(QImage.Format.Format_Indexed8, _palette(image), nearest).save(
        str(path), None, 0
    ):
        raise SystemExit(f"{path} cannot be written")
    print(f"{path.name}: {path.stat().st_size // 1000} kB")


def _scenes(window: MainWindow, survey: Path) -> Iterator[tuple[str, QWidget]]:
    project = open_project(survey)
    window.workbench.document.open(project)
    for name in _WORKSPACES:
        window.show_workspace(name)
        yield name.lower(), window
    window.files.controller.new()
    importer = window.findChild(Importer)
    assert importer is not None
    importer.import_files([project.survey.seismic[0].path])
    _settle(window)
    assert importer.dialog is not None
    yield "import", importer.dialog
    importer.dialog.reject()


def main(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as home:
        os.environ["RAYLITH_HOME"] = home
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        application = QApplication([])
        prepare(application)
        gc.disable()  # A Qt object collected on a worker thread crashes the process.
        window = MainWindow(Workbench())
        window.set_theme(LIGHT)
        window.show()
        for name, widget in _scenes(window, write_demo(Path(home) / "demo")):
            _settle(window)
            _save(widget, folder / f"{name}.png")
        window.close()
        window.deleteLater()
        application.sendPostedEvents(None, QEvent.Type.DeferredDelete)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent / "images")
