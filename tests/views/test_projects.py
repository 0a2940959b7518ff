import shutil
import subprocess
import sys

import numpy as np
import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from raylith.app.crash_log import CrashReporter, log_path
from raylith.controllers.autosave import recoveries
from raylith.controllers.preferences import recent_files
from raylith.core.impedance import ray as impedance
from raylith.core.methods.inversion.settings import ImpedanceSettings
from raylith.core.project_files.project_file import read_project, save_project
from raylith.core.project_files.survey_file import read_survey

CONTROL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def answer(qtbot):
    """Press the labelled buttons of the next questions, in order. Gives the list of their texts."""
    asked, labels = [], []

    def press():
        box = QApplication.activeModalWidget()
        if labels and isinstance(box, QMessageBox) and len(box.buttons()) > 1:
            asked.append(box.text())
            label = labels.pop(0)
            next(button for button in box.buttons() if button.text() == label).click()

    timer = QTimer(interval=5)
    timer.timeout.connect(press)
    timer.start()
    yield lambda *wanted: labels.extend(wanted) or asked
    timer.stop()
    assert not labels


def choose_file(monkeypatch, path):
    for name in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path), ""))


def test_keys_undo_save_and_reopen_to_the_same_result(driver, window, qtbot, tmp_path, monkeypatch):
    slider = window.parameters.control(ImpedanceSettings, "nu").slider
    driver.drag_slider(slider, 30)
    kept, result = window.workbench.project, window.section.view.section.values.copy()
    driver.drag_slider(slider, 30)
    qtbot.keyClick(window, Qt.Key.Key_Z, CONTROL)
    assert window.workbench.project == kept and window.isWindowModified()

    choose_file(monkeypatch, tmp_path / "work")
    qtbot.keyClick(window, Qt.Key.Key_S, CONTROL)
    assert not window.isWindowModified() and "work.raylith" in window.windowTitle()
    qtbot.keyClick(window, Qt.Key.Key_N, CONTROL)
    driver.settle()
    assert "seismic" in window.section.hint.lower()

    choose_file(monkeypatch, tmp_path / "work.raylith")
    qtbot.keyClick(window, Qt.Key.Key_O, CONTROL)
    driver.settle()
    assert window.workbench.project == kept
    assert np.array_equal(window.section.view.section.values, result)
    assert recent_files() == [tmp_path / "work.raylith"]


def test_unsaved_work_is_not_closed_without_an_answer(window, answer, tmp_path, monkeypatch):
    window.workbench.change(ImpedanceSettings, "ν", nu=0.2)
    answer("Cancel")
    assert not window.close()

    choose_file(monkeypatch, tmp_path / "no such folder" / "work.raylith")
    answer("Save")
    assert not window.close()

    choose_file(monkeypatch, tmp_path / "work.raylith")
    for box in window.findChildren(QMessageBox):
        box.close()
    answer("Save")
    assert window.close()
    assert read_project(tmp_path / "work.raylith").get(ImpedanceSettings).nu == 0.2


def test_a_file_that_cannot_be_opened_leaves_the_project(driver, window, small_project, tmp_path):
    (tmp_path / "cut.raylith").write_text('{"format": "raylith-project", "vers')
    window.files.open(tmp_path / "cut.raylith")
    driver.settle()
    assert ["cut.raylith" in text for text in driver.messages(window)] == [True]
    assert window.workbench.project == small_project


def test_one_moved_file_is_asked_for_and_the_rest_are_found(
    driver, small_survey, answer, tmp_path, monkeypatch
):
    shutil.copytree(small_survey.parent, tmp_path / "data")
    project = read_survey(tmp_path / "data" / "survey.toml")
    save_project(project, tmp_path / "work.raylith")
    (tmp_path / "data").rename(tmp_path / "moved")
    first = project.survey.paths[0]
    choose_file(monkeypatch, tmp_path / "moved" / first.name)
    asked = answer("Locate…")

    window = driver.open()
    window.files.open(tmp_path / "work.raylith")
    driver.settle()

    assert len(asked) == 1 and first.name in asked[0]
    assert {path.parent for path in window.workbench.project.survey.paths} == {tmp_path / "moved"}
    assert window.section.hint == ""


def test_work_is_recovered_after_the_process_is_killed(driver, small_survey, answer):
    script = f"""
import os, signal
from PySide6.QtGui import QGuiApplication
from raylith.controllers.autosave import Autosave, recoveries
from raylith.controllers.document import Document
from raylith.core.methods.inversion.settings import ImpedanceSettings
from raylith.core.project_files.survey_file import read_survey
application, document = QGuiApplication([]), Document()
autosave = Autosave(document, document)
document.open(read_survey({str(small_survey)!r}))
document.edit(document.project.changed(ImpedanceSettings, nu=0.31), "nu")
autosave._timer.timeout.emit()
print(len(recoveries()), flush=True)
os.kill(os.getpid(), signal.SIGTERM)
"""
    while_running = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert while_running.strip() == "0" and len(recoveries()) == 1

    window = driver.open()
    answer("Recover")
    window.files.start()
    driver.settle()
    assert window.workbench.project.get(ImpedanceSettings).nu == 0.31
    assert window.isWindowModified()
    answer("Don't save")
    window.close()
    assert not recoveries()


def test_with_no_file_the_demo_opens_inverted_and_labelled(driver):
    window = driver.open()
    window.files.start()
    driver.settle()
    assert window.synthetic_mark.isVisible()
    assert window.section.layer.key == "ri" and window.section.hint == ""
    assert len(window.workbench.project.survey.wells) == 2


def test_the_layout_is_remembered(driver):
    first = driver.open()
    first.area.docks["logs"].close()
    first.close()
    second = driver.open()
    assert not second.area.docks["logs"].isVisible()
    second.area.reset_layout()
    assert second.area.docks["logs"].isVisible()


def test_an_unexpected_error_is_shown_and_logged_and_the_work_saves(driver, window, tmp_path, monkeypatch):
    CrashReporter(window)
    window.workbench.crashed.disconnect(driver.crashes.append)
    monkeypatch.setattr(impedance, "ray_impedance", lambda *_: 1 / 0)
    window.workbench.change(ImpedanceSettings, "ν", nu=0.987)
    driver.settle()
    QTimer.singleShot(0, lambda: {}["in a slot"])
    driver.qtbot.wait(50)

    texts = " ".join(driver.messages(window))
    assert "ZeroDivisionError" in texts and "KeyError" in texts
    assert "ZeroDivisionError" in log_path().read_text()
    assert window.files.controller.save(tmp_path / "work.raylith")
    assert read_project(tmp_path / "work.raylith").get(ImpedanceSettings).nu == 0.987
