import numpy as np
from PySide6.QtCore import Qt

from raylith.core.methods.bodies.saved import SavedBodies
from raylith.core.methods.bodies.settings import BodySettings
from raylith.core.methods.bodies.stages import FACIES_MODELS
from raylith.core.project_files.demo import write_synthetic
from raylith.core.project_files.survey_file import read_survey
from raylith.core.synthetic import Recipe, generate
from raylith.views.bodies.controls import BodyControls
from raylith.views.bodies.panels import PlanPanel, SearchPanel
from raylith.views.bodies.parameters import FaciesChoice
from raylith.views.bodies.section_panel import BodySectionPanel


def simulate(driver, project):
    window = driver.open(project.changed(BodySettings, realisations=3, iterations=1, follow_seismic=False))
    window.show_workspace("Reservoir")
    window.area.reveal(window.panel(BodySectionPanel))
    driver.settle()
    assert "press Run" in window.panel(BodySectionPanel).hint
    driver.qtbot.mouseClick(window.findChild(BodyControls).buttons.named["Run"], Qt.MouseButton.LeftButton)
    driver.settle()
    return window


def test_run_shows_realisations_and_an_edit_marks_them_without_running_again(driver, small_project):
    window = simulate(driver, small_project)
    section, plan = window.panel(BodySectionPanel), window.panel(PlanPanel)
    assert section.variants.names() == ["Realisation 1", "Realisation 2", "Realisation 3"]
    assert "Too few wells" in window.panel(SearchPanel).hint
    before, saved = plan.image.image.copy(), window.workbench.project.get(SavedBodies)
    driver.qtbot.keyClick(plan.level, Qt.Key.Key_End)
    assert not np.array_equal(plan.image.image, before)

    choice = window.findChild(FaciesChoice)
    choice.box.choose("gas sand")
    length = choice.controls[1].box
    length.selectAll()
    driver.qtbot.keyClicks(length, "700\r")
    driver.settle()
    assert window.workbench.project.get(BodySettings).of("gas sand").length == 700
    assert window.workbench.project.get(SavedBodies) is saved
    assert "out of date" in section.variants.currentText()
    window.workbench.document.history.undo()
    driver.settle()
    assert section.variants.currentText() == "Realisation 1"


def test_with_enough_wells_the_search_is_drawn(driver, tmp_path):
    line = generate(Recipe(positions=30, wells=(0.1, 0.35, 0.6, 0.9)))
    panel = simulate(driver, read_survey(write_synthetic(line, tmp_path))).panel(SearchPanel)
    (withheld,) = panel.drawn.value(FACIES_MODELS).search.withheld
    assert withheld in panel.footer.text()
    assert {"Mean", "Commonest facies"} <= set(panel.plot.key.entries)
