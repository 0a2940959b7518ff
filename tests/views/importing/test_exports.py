import json
from xml.etree import ElementTree

import numpy as np
import pytest
import segyio
from PySide6.QtCore import QSize
from PySide6.QtGui import QImage

from raylith.controllers.exports import export_section
from raylith.core.data import Domain
from raylith.core.data.survey import Survey
from raylith.core.graph.evaluation import Evaluation
from raylith.core.methods.impedance.ray import RAY_IMPEDANCE
from raylith.core.methods.inversion.settings import ImpedanceSettings
from raylith.core.project.project import Project
from raylith.views.plotting.canvas import display_unit, domain_caption
from raylith.views.plotting.depths import depth_text
from raylith.views.window.file_prompts import FilePrompt


def test_the_section_on_show_is_written_whole(user, small_project, tmp_path):
    user.show_panels()
    project = small_project.changed(ImpedanceSettings, nu=0.125)
    user.open(project)
    section = user.window.section
    section.variants.choose(section.variants.names()[1])
    section.view.plot.box.setXRange(2, 6)
    user.menu("File/Export", "Section as SEG-Y…", tmp_path / "shown")
    wanted = Evaluation(project, user.driver.cache).get(RAY_IMPEDANCE).sections[1]
    with segyio.open(tmp_path / "shown.sgy", ignore_geometry=True) as file:
        np.testing.assert_allclose(file.trace.raw[:], wanted.values * wanted.live, rtol=1e-6)
        np.testing.assert_allclose(file.samples, wanted.axis.values * 1000)
        np.testing.assert_array_equal(file.attributes(segyio.TraceField.CDP)[:], wanted.geometry.numbers)
        text = bytes(file.text[0]).decode("latin-1")
    assert all(words in text for words in ("nu = 0.125", "window_ms", "SYNTHETIC"))
    user.window.menus.action("File/Export", "Section as SEG-Y…").trigger()
    assert user.window.findChildren(FilePrompt)[-1].directory().path() == tmp_path.as_posix()


def test_an_input_is_never_overwritten(user, small_project):
    user.open(small_project)
    user.show_panels()
    path = small_project.survey.seismic[0].path
    before, neighbours = path.read_bytes(), set(path.parent.iterdir())
    export_section(user.workbench, user.window.section.layer, user.window.section.view.section.name, path)
    user.driver.settle()
    assert "one of the project's inputs" in user.driver.messages(user.window)[0]
    assert (path.read_bytes(), set(path.parent.iterdir())) == (before, neighbours)


def test_a_panel_is_written_as_png_and_svg(user, small_project, tmp_path):
    user.open(small_project)
    user.show_panels()
    user.window.menus.menu("File/Export/Picture of").aboutToShow.emit()
    for name in ("section.png", "section.svg"):
        user.menu("File/Export/Picture of", "Section…", tmp_path / name)
    image = QImage(str(tmp_path / "section.png"))
    title_and_synthetic_mark = QSize(0, 24 + 18)
    assert image.size() == (user.window.section.canvas.size() + title_and_synthetic_mark) * 2
    assert len({image.pixel(image.width() // 2, y) for y in range(image.height())}) > 30
    drawing = ElementTree.parse(tmp_path / "section.svg")
    assert drawing.findall(".//{*}image")
    assert all(words in "".join(drawing.getroot().itertext()) for words in ("PP time (ms)", "Synthetic data"))


def test_all_results_are_run_and_written(user, small_project, tmp_path):
    user.open(Project(Survey(small_project.survey.seismic[:1])))
    user.menu("File", "Run and write all results…", tmp_path)
    names = json.loads((tmp_path / "report.json").read_text())["files"]
    assert names
    for name in names:
        with segyio.open(tmp_path / name, ignore_geometry=True) as file:
            assert file.tracecount == 60


def test_depths_can_be_shown_in_feet(user):
    action = user.window.menus.action("View/Units/Depth", "ft")
    action.trigger()
    try:
        assert (depth_text(304.8), domain_caption(Domain.DEPTH)) == ("1000 ft", "Depth (ft)")
        assert display_unit(Domain.DEPTH) == pytest.approx(0.3048)
    finally:
        user.window.menus.action("View/Units/Depth", "m").trigger()
    assert depth_text(304.8, 1) == "304.8 m"
