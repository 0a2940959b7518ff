import math
import shutil
import threading
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import Qt

from raylith.core.data import Axis, Domain, Role, Section
from raylith.core.data.survey import Column, HorizonSource, SeismicDatum, Survey
from raylith.core.graph.evaluation import Evaluation
from raylith.core.importing.survey_edits import with_sources
from raylith.core.io.segy import write_section
from raylith.core.methods.horizons.files import HORIZON_FILES
from raylith.core.methods.inversion.settings import ElasticSettings, Modes
from raylith.core.methods.survey.sources import WELL_FILES
from raylith.core.project.project import Project
from raylith.views.importing import seismic_dialog
from raylith.views.importing.source_notice import SourceNotice
from raylith.views.importing.table_page import TablePage
from raylith.views.importing.velocity_plot import VelocityPanel
from raylith.views.panels.spectrum_panel import SpectrumPanel
from raylith.views.window.project_tree import Entry


@pytest.fixture
def bare_line(small_project):
    return Project(Survey(small_project.survey.seismic[:1]))


@pytest.fixture
def write_stack(small_line, tmp_path):
    def write(name):
        geometry = small_line.pp.geometry.take(slice(8))
        values = np.random.default_rng(1).normal(size=(8, 100)).astype(np.float32)
        write_section(Section(values, Axis(1.0, 0.004, 100), geometry, "Noise"), tmp_path / name)
        return tmp_path / name

    return write


def test_a_sheet_is_chosen_and_a_grid_is_laid_on_the_line(user, bare_line, small_line, tmp_path):
    book, (x, y) = openpyxl.Workbook(), (small_line.pp.geometry.x, small_line.pp.geometry.y)
    for sheet, time in ((book.active, 1500), (book.create_sheet("Later"), 1600)):
        for row in (["CDP", "TWT"], [int(small_line.pp.geometry.numbers[0]), time]):
            sheet.append(row)
    book.save(tmp_path / "picks.xlsx")
    limits = f"{x.min() - 50}, {x.max() + 50}, {y.min() - 50}, {y.max() + 50}"
    (tmp_path / "map.zmap").write_text(
        f"@a, GRID, 4\n9, 1E30, , 1, 1\n2, 2, {limits}\n0, 0, 0\n@\n" + "1550. " * 4
    )
    user.open(bare_line)
    user.choose(user.drop(tmp_path / "picks.xlsx").findChild(TablePage).form.fields["sheet"], "Later")
    user.confirm()
    assert f"covers {len(x)} positions" in user.drop(tmp_path / "map.zmap").report.toPlainText()
    user.confirm()
    picks, surface = Evaluation(user.workbench.project).get(HORIZON_FILES)
    assert picks.times[0] == pytest.approx(1.6) and surface.times == pytest.approx(1.55)


def test_a_cut_file_is_shown_and_refused_until_overridden(user, write_stack, monkeypatch):
    path, threads, preview = write_stack("cut.sgy"), set(), seismic_dialog.preview_seismic
    monkeypatch.setattr(
        seismic_dialog,
        "preview_seismic",
        lambda source: threads.add(threading.current_thread()) or preview(source),
    )
    path.write_bytes(path.read_bytes()[:-100])
    dialog = user.drop(path)
    assert threads and threading.main_thread() not in threads
    assert not dialog.ok.isEnabled()
    assert "Written by Raylith" in dialog.view.text.toPlainText()
    assert dialog.view.image.image.shape == (100, 7)
    assert dialog.bytes.fields["trace_byte"].placeholderText() == "21"
    dialog.accept()
    assert user.workbench.project == Project()
    dialog.overrides.fields["whole_traces_only"].click()
    user.type(dialog.overrides, interval="2,5")
    assert "with a point" in user.dialog.report.toPlainText()
    user.type(dialog.overrides, interval="2.5")
    assert not dialog.ok.isEnabled()
    assert "7 traces of 100 samples at 2.5 ms" in user.dialog.report.toPlainText()
    user.confirm()
    assert user.survey.seismic[0].options.interval == 0.0025
    user.workbench.document.history.undo()
    assert user.workbench.project == Project()


def test_angle_stacks_are_imported_one_after_another(user, write_stack):
    user.drop(write_stack("near_10deg.sgy"), write_stack("far.sgy"))
    user.confirm()
    assert not user.dialog.ok.isEnabled()
    user.choose(user.dialog.contents.fields["kind"], "Angle stack")
    user.type(user.dialog.contents, angle=30)
    user.confirm()
    assert [math.degrees(each.angle) for each in user.survey.seismic] == pytest.approx([10, 30])


def test_seismic_dropped_on_synthetic_data_starts_a_new_project(user, small_project, write_stack):
    user.open(small_project)
    user.show_panels()
    user.drop(path := write_stack("mine.sgy"))
    user.confirm()
    assert user.survey.paths == (path,)
    assert not user.survey.synthetic


def test_an_ambiguous_table_is_settled_by_naming_its_columns(user, small_project, tmp_path):
    user.open(small_project)
    (path := tmp_path / "shots.txt").write_text("7 500 0.26\n7 1500 0.70\n7 2500 1.05\n")
    dialog = user.menu("File/Import", "Checkshots…", path)
    assert not dialog.ok.isEnabled()
    assert dialog.list.currentItem().text() == "✗ Checkshots: shots.txt"
    user.choose(dialog.target, f"Well {small_project.survey.wells[1].name}")
    page = user.dialog.pages[-1]
    user.choose(page.roles[1], "MD")
    user.choose(page.roles[2], "One-way time")
    assert "520 to 2100 ms two-way" in user.dialog.report.toPlainText()
    user.confirm()
    first, second = user.survey.wells
    assert first == small_project.survey.wells[0]
    assert second.time_depth_options.columns == (Column.SKIP, Column.MD, Column.ONE_WAY_TIME)
    assert user.workbench.document.history.count() == 1


def test_a_curve_is_given_a_role_and_a_unit(user, tmp_path):
    rows = "".join(f"{3000 + depth},{9000 + depth},2.3\n" for depth in range(200))
    (path := tmp_path / "logs.csv").write_text("DEPTH,<b>FAST</b>,RHOB\n" + rows)
    dialog = user.menu("File/Import", "Well or logs…", path)
    assert "no Vp" in dialog.report.toPlainText()
    page = dialog.pages[0]
    role, unit = page.curves["<b>FAST</b>"]
    user.choose(role, "Vp or sonic")
    user.choose(unit, "ft/s")
    user.choose(page.form.fields["depth_unit"], "ft")
    assert "Vp from <b>FAST</b>" in user.dialog.report.toPlainText()
    user.confirm()
    user.driver.settle()
    logs = user.workbench.live.results.value(WELL_FILES)[0].logs
    assert (logs.measured_depth[0], logs.with_role(Role.VP).values[0]) == pytest.approx((914.4, 2743.2))


def test_every_horizon_of_a_file_is_imported_in_one_step(user, bare_line, small_line, tmp_path):
    user.open(bare_line)
    numbers = [*small_line.pp.geometry.numbers[:10], 99_000]
    rows = "".join(
        f"{name},{number},{time}\n" for name, time in (("A", 1400), ("B", 1500)) for number in numbers
    )
    (path := tmp_path / "picks.csv").write_text("Name,CDP,TWT\n" + rows)
    assert "10 of B fall on the line and 1 do not" in user.drop(path).report.toPlainText()
    user.confirm()
    user.driver.settle()
    horizons = user.workbench.live.results.value(HORIZON_FILES)
    assert [(each.name, each.times[0]) for each in horizons] == [("A", pytest.approx(1.4)), ("B", 1.5)]
    assert user.workbench.document.history.count() == 1


def test_velocities_turn_a_stacked_line_into_ray_impedance(user, bare_line, tmp_path):
    user.open(bare_line)
    assert any("no velocities" in warning for warning in user.window.status.warnings)
    (path := tmp_path / "picks.txt").write_text("TWT Vrms\n500 1750\n1200 2000\n2200 2350\n")
    user.drop(path)
    user.confirm()
    user.show_panels()
    panel = user.window.panel(VelocityPanel)
    user.window.area.reveal(panel)
    user.driver.settle()
    assert not any("no velocities" in warning for warning in user.window.status.warnings)
    assert "mudrock" in panel.origin.text()
    user.window.area.reveal(user.window.section)
    user.driver.settle()
    assert user.window.section.variants.count() == 3
    user.tree_menu(Entry("velocities", "velocities"), "Remove from the project")
    assert user.workbench.project == bare_line


def test_inputs_are_edited_and_removed_from_the_tree(user, small_project):
    user.open(small_project)
    survey = small_project.survey
    horizon = Entry("horizon", survey.horizons[0].name, domain=Domain.PS_TIME)
    for entry in (Entry("seismic", "", 1), Entry("well", "", 1), horizon):
        user.tree_menu(entry, "Files and import settings…")
        user.confirm()
        assert user.workbench.project == small_project
    user.type(user.tree_menu(Entry("well", "", 0), "Files and import settings…").form, datum=31)
    user.confirm()
    assert user.survey.wells == (replace(survey.wells[0], datum=31), survey.wells[1])
    form = user.tree_menu(Entry("well", "", 1), "Files and import settings…").form
    user.qtbot.mouseClick(form.tabs, Qt.MouseButton.LeftButton, pos=form.tabs.tabRect(1).center())
    assert form.fields["seismic_datum"].isVisible() and not form.fields["trace"].isVisible()
    user.type(form, seismic_datum=400, time_datum=380)
    assert "needs the replacement velocity" in user.dialog.report.toPlainText()
    user.type(form, replacement_velocity=2000)
    user.confirm()
    assert (user.survey.seismic_datum, user.survey.wells[1].time_datum) == (SeismicDatum(400, 2000), 380)
    user.tree_menu(horizon, "Remove from the project")
    assert user.survey.horizons[0] == replace(survey.horizons[0], ps=None)


def test_a_horizon_file_that_cannot_be_read_can_still_be_removed(user, bare_line, tmp_path):
    horizons = (HorizonSource("lost", tmp_path / "lost.txt"),)
    user.open(bare_line.with_survey(replace(bare_line.survey, horizons=horizons)))
    (item,) = user.window.tree.findItems("lost (not placed)", Qt.MatchFlag.MatchRecursive)
    user.tree_menu(item.data(0, Qt.ItemDataRole.UserRole), "Remove from the project")
    assert user.workbench.project == bare_line


def test_a_dropped_survey_opens_and_an_unknown_file_is_refused(user, small_survey, small_project, tmp_path):
    (path := tmp_path / "letter.txt").write_text("Dear all, the data will follow next week.\n")
    assert user.drop(path) is None
    assert "letter.txt" in user.driver.messages(user.window)[0]
    user.drop(small_survey)
    assert user.workbench.project == small_project


def test_changed_and_lost_files_are_noticed_and_found_again(user, small_project, tmp_path):
    logs = tmp_path / "logs.las"
    shutil.copy(small_project.survey.wells[0].logs[0], logs)
    (tops := tmp_path / "tops.csv").write_text("Name,MD\nOld,1500\n")
    well = replace(small_project.survey.wells[0], logs=(logs,), tops=tops)
    notice = user.window.findChild(SourceNotice)
    notice.watch.timer.setInterval(20)
    user.open(Project(Survey(wells=(well,))))

    def tops_after(text):
        user.qtbot.waitUntil(lambda: text in notice.text.text() and notice.isVisible())
        user.driver.settle()
        wells = user.workbench.live.results.value(WELL_FILES)
        return wells and [top.name for top in wells[0].tops]

    assert not notice.isVisible()
    tops.write_text("Name,MD\nNewer,1500\n")
    assert tops_after("Changed on disk and read again: tops.csv") == ["Newer"]
    (tmp_path / "moved").mkdir()
    for path in (logs, tops):
        path.rename(tmp_path / "moved" / path.name)
    assert tops_after("Missing: logs.las, tops.csv") is None
    assert notice.text.width() >= notice.text.sizeHint().width()
    assert not user.driver.messages(user.window)
    assert user.window.files.controller.save(tmp_path / "work.raylith")
    notice.find_action.trigger()
    user.answer(tmp_path / "moved" / "logs.las")
    user.driver.settle()
    assert not notice.isVisible()
    assert user.workbench.live.results.value(WELL_FILES)[0].tops[0].name == "Newer"


def test_a_header_that_says_synthetic_marks_the_window_and_the_exports(user, bare_line, tmp_path):
    assert not user.window.synthetic_mark.isVisible()
    user.open(bare_line)
    assert not user.survey.synthetic
    assert user.window.synthetic_mark.isVisible()
    user.menu("File/Export", "Conditioned PP gathers…", tmp_path / "gathers.sgy")
    assert "SYNTHETIC" in (tmp_path / "gathers.sgy").read_bytes()[:3200].decode("cp037")


def test_a_new_well_gets_the_selected_trace(user, bare_line, small_project):
    user.open(bare_line)
    well = small_project.survey.wells[1]
    user.workbench.edit(lambda project: with_sources(project, None, [well]), "Import")
    user.driver.settle()
    assert user.workbench.cursor.position == well.trace - 1001


def test_the_controls_of_ps_come_with_ps(user, bare_line, small_project):
    modes = user.window.parameters.control(ElasticSettings, "modes")
    user.open(bare_line)
    assert not modes.isVisible()
    user.open(bare_line.changed(ElasticSettings, modes=Modes.PS))
    assert modes.isVisible(), "a choice that cannot be met must stay within reach"
    user.open(Project(Survey(small_project.survey.seismic)))
    assert modes.isVisible()


def test_a_stack_shows_its_spectrum_in_place_of_the_gather(user, write_stack):
    user.show_panels()
    user.drop(write_stack("stack.sgy"))
    user.confirm()
    user.driver.settle()
    assert user.window.panel(SpectrumPanel).active
    assert not user.window.panel(SpectrumPanel).hint
