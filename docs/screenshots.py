"""Draws the manual's pictures again, from the synthetic demos: python docs/screenshots.py [FOLDER]"""

import gc
import os
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QAbstractButton, QApplication, QWidget

from raylith.app.start import prepare
from raylith.controllers.scoring import Scoring
from raylith.controllers.workbench import Workbench
from raylith.core.api import (
    ConditioningSettings,
    Recipe,
    Scenario,
    ScenarioSettings,
    generate_line,
    write_synthetic,
)
from raylith.core.methods.conditioning.settings import with_draft
from raylith.core.project_files.demo import write_demo
from raylith.core.project_files.opening import open_project
from raylith.core.synthetic.multiples import with_multiples
from raylith.views.importing.importer import Importer
from raylith.views.plotting.theme import LIGHT
from raylith.views.rock_physics.panel import ScenarioPanel
from raylith.views.window.main_window import MainWindow

_WORKSPACES = ("Invert", "Tune", "Tie", "Pick", "QC", "Classify", "Register", "Reservoir")
_PALETTE_SIZE = 128


def _settle(window: MainWindow) -> None:
    calm, scoring = 0, window.findChild(Scoring)
    assert scoring is not None
    while calm < 20:
        QApplication.processEvents()
        time.sleep(0.02)
        calm = 0 if window.workbench.busy or scoring.busy else calm + 1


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


def _scenes(window: MainWindow, folder: Path) -> Iterator[tuple[str, QWidget]]:
    document, project = window.workbench.document, open_project(write_demo(folder / "clean"))
    document.open(project)
    for name in _WORKSPACES:
        window.show_workspace(name)
        if name == "Reservoir":
            _settle(window)
            buttons = window.parameters.findChildren(QAbstractButton)
            next(each for each in buttons if each.isVisible() and each.text() == "Run").click()
        yield name.lower(), window

    line = generate_line(Recipe(positions=60))
    line = replace(line, pp=with_multiples(line.pp, line.recipe.pp_frequency))
    multiples = write_synthetic(line, folder / "multiples")
    document.open(with_draft(open_project(multiples), ConditioningSettings(demultiple=True)))
    window.show_workspace("Condition")
    yield "condition", window

    rough = open_project(write_demo(folder / "rough", field_like=True))
    rough = rough.with_survey(replace(rough.survey, wells=rough.survey.wells[1:]))
    document.open(rough.changed(ScenarioSettings, scenarios=(Scenario("gas case"),)))
    window.show_workspace("Classify")
    window.area.reveal(window.panel(ScenarioPanel))
    window.section.show_layer("facies_probability")
    yield "scenario", window

    document.open(open_project(write_demo(folder / "volume", in_3d=True)))
    _settle(window)
    window.show_workspace("Map")
    yield "map", window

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
        for name, widget in _scenes(window, Path(home)):
            _settle(window)
            _save(widget, folder / f"{name}.png")
        window.close()
        window.deleteLater()
        application.sendPostedEvents(None, QEvent.Type.DeferredDelete)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent / "images")
