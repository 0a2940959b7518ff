from dataclasses import replace

from PySide6.QtCore import Qt

from raylith.core.methods.maps.settings import MapSettings
from raylith.core.project_files.demo import write_synthetic
from raylith.core.project_files.survey_file import read_survey
from raylith.core.synthetic import Recipe, generate_volume
from raylith.views.features.volume_run import VolumeRunDialog


def test_a_run_is_refused_stopped_and_finished_in_the_window(driver, qtbot, tmp_path):
    recipe = Recipe(positions=16, samples=100, relief=30.0, offsets=(400.0, 1000.0, 1600.0), wells=(0.4,))
    project = read_survey(write_synthetic(generate_volume(recipe, 3, (0.5,)), tmp_path / "data"))
    window = driver.open(project.with_survey(replace(project.survey, seismic=project.survey.seismic[:1])))
    window.menus.action("File", "Run on the volume…").trigger()
    dialog, out = window.findChild(VolumeRunDialog), tmp_path / "out"

    def press(button):
        qtbot.mouseClick(button, Qt.MouseButton.LeftButton)

    assert not dialog.start.isEnabled()
    qtbot.keyClicks(dialog.folder, str(out))
    dialog.joined.click()
    press(dialog.start)
    assert "address is empty" in dialog.status.text()

    dialog.here.click()
    press(dialog.start)
    press(dialog.stop)
    driver.settle()
    assert "Stopped" in dialog.status.text() and not (out / "report.json").exists()

    press(dialog.start)
    assert not dialog.start.isEnabled() and dialog.progress.isVisible()
    driver.settle()
    assert "Wrote" in dialog.status.text() and (out / "ip.sgy").exists()
    assert window.workbench.project.get(MapSettings).results == out
