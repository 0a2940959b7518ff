"""The tie's tracks and tables, the wells side by side, their tops, and a deviated well on the section."""

import csv
from dataclasses import replace

import numpy as np
import pyqtgraph as pg
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit

from raylith.core.data import Role, Top
from raylith.core.data.survey import SeismicDatum, Survey
from raylith.core.graph.evaluation import Evaluation
from raylith.core.methods.ties.stages import PP_TIES
from raylith.core.methods.ties.well_traces import PLACED_WELLS
from raylith.core.methods.wells.settings import LogSettings
from raylith.core.methods.wells.stages import Rejection
from raylith.core.methods.wells.tops import TopSettings
from raylith.core.project.project import Project
from raylith.core.project_files.project_file import read_project, save_project
from raylith.views.section.wells_overlay import TopsOverlay, strip_width
from raylith.views.tie.finding_panels import AllTiesPanel, ProfilesPanel, VariationPanel
from raylith.views.tie.side_by_side import SideBySidePanel
from raylith.views.tie.tie_panel import TiePanel
from raylith.views.window.file_prompts import FilePrompt

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton


def shown(driver, project, kind, window=None):
    window = window or driver.open()
    if project is not None:
        window.workbench.document.open(project)
    window.show_workspace("Tie")
    window.area.reveal(window.panel(kind))
    driver.settle()
    return window, window.panel(kind)


def pick(driver, menu, text):
    action = next(each for each in menu.actions() if each.text().startswith(text) and each.isVisible())
    driver.qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    driver.settle()


def test_tracks_show_the_well_and_the_choice_of_them_is_remembered(driver, small_project):
    window, panel = shown(driver, small_project, TiePanel)
    window.grab()
    tie, well = panel.tying.tie, panel.tying.tie.well
    depths, times = np.transpose(panel.logs.rulers[0].written)
    logged = (depths > well.measured_depth[0]) & (depths < well.measured_depth[-1])
    assert logged.sum() > 3
    np.testing.assert_allclose(
        np.interp(times[logged] / 1000, well.pp_time, well.measured_depth), depths[logged], atol=0.5
    )
    scale, curve = panel.logs.impedance.scales[0], panel.logs.impedance.items[0]
    drawn = scale.low + np.interp(1000 * well.pp_time, curve.yData, curve.xData) * (scale.high - scale.low)
    assert np.median(np.abs(drawn * 1e3 / (well.p_velocity * well.density) - 1)) < 0.01
    assert max(t.sceneBoundingRect().right() for t in panel.tracks if t.isVisible()) <= panel.canvas.width()
    assert not panel.gathers.isVisible()
    for name in ("Gathers", "Impedance"):
        panel.choice.menu().popup(panel.mapToGlobal(panel.rect().center()))
        pick(driver, panel.choice.menu(), name)
    pair, inside = panel.gathers.pair, tie.axis.between(*tie.window)
    both = [
        (each.values * pair.synthetic.live)[:, inside].ravel() for each in (pair.recorded, pair.synthetic)
    ]
    assert np.corrcoef(both)[0, 1] > 0.7
    assert np.dot(*both) / np.dot(both[1], both[1]) == pytest.approx(1, abs=0.15)
    again = shown(driver, small_project, TiePanel)[1]
    assert again.gathers.isVisible() and not again.logs.impedance.isVisible()


def test_trust_falls_where_a_log_is_missing_and_names_the_cause(driver, small_project, shared_cache):
    well = Evaluation(small_project, shared_cache).get(PLACED_WELLS)[0]
    top, base = np.percentile(well.measured_depth, [50, 65]).tolist()
    settings = LogSettings().edited(well.name, rejections=(Rejection(Role.DENSITY, top, base),))
    _, panel = shown(driver, small_project.with_settings(settings), TiePanel)
    above, within = 1000 * np.interp([top - 100, (top + base) / 2], well.measured_depth, well.pp_time)
    trust = np.interp([above, within], panel.trust.trust.yData, panel.trust.trust.xData)
    assert trust[0] > 0.99 and trust[1] < 0.6
    assert "density filled" in panel.trust.causes.text() and "Vs" not in panel.trust.causes.text()
    driver.drag_on_plot(panel.trust, [(0.2, within)])
    assert "density estimated" in panel.workbench.cursor.pointer.value


def test_the_table_lists_every_tie_chooses_one_and_is_exported(driver, small_project, tmp_path):
    window, panel = shown(driver, small_project, AllTiesPanel)
    table = panel.table
    driver.qtbot.mouseClick(table.viewport(), LEFT, pos=table.visualItemRect(table.item(3, 2)).center())
    driver.settle()
    tie = panel.tying.tie
    assert [table.item(3, k).text() for k in range(3)] == [tie.well.name, "PS", f"{tie.correlation:.2f}"]
    window.menus.action("File/Export", "Table of ties (CSV)…").trigger()
    prompt = window.findChildren(FilePrompt)[-1]
    prompt.findChild(QLineEdit, "fileNameEdit").setText(str(tmp_path / "ties.csv"))
    prompt.accept()
    driver.settle()
    rows = list(csv.DictReader((tmp_path / "ties.csv").read_text("utf-8-sig").splitlines()))
    written = [float(rows[3][name]) for name in ("Blind", "Shift (ms)", "Scalar")]
    assert len(rows) == 4 and written == pytest.approx([tie.blind_correlation, 1000 * tie.shift, tie.scalar])
    assert shown(driver, None, ProfilesPanel, window)[1].table.rowCount() == len(tie.profile_correlations)
    assert "One wavelet" in shown(driver, None, VariationPanel, window)[1].hint


def test_tops_are_edited_without_seismic_flattened_on_undone_and_saved(driver, small_project, tmp_path):
    first, second = small_project.survey.wells
    wells = (replace(first, datum=None, elevation=430.0), second)
    window, panel = shown(
        driver, Project(Survey(wells=wells, seismic_datum=SeismicDatum(400.0))), SideBySidePanel
    )
    read, editor = panel.box.lanes[0].tops, panel.editor
    name, depth = read[1].name, read[1].measured_depth
    assert dict(panel.box.lanes[0].levels)[name] == pytest.approx(depth - 430)
    panel.flat_on.choose(name)
    assert [dict(lane.levels)[name] for lane in panel.box.lanes] == pytest.approx([0, 0])
    driver.drag_on_plot(panel.plot, [(0.4, 0), (0.4, 20), (0.4, 40)])
    assert panel.box.lanes[0].tops[1].measured_depth == pytest.approx(depth + 40, abs=4)
    assert dict(panel.box.lanes[0].levels)[name] == pytest.approx(0)

    def answer(y, command, *keys):
        driver.drag_on_plot(panel.plot, [(0.4, y)], button=RIGHT)
        pick(driver, editor.menu, command)
        for text in keys:
            driver.qtbot.keyClicks(editor.dialog.name.lineEdit(), text)
            driver.qtbot.keyClick(editor.dialog, Qt.Key.Key_Return)
        driver.settle()
        return [top.name for top in panel.box.lanes[0].tops]

    assert "<b>Coal" in answer(-90, "Add", "<b>Coal")
    assert panel.box.lanes[0].tops[1].measured_depth == pytest.approx(depth - 50, abs=8)
    assert "Seam" in answer(-90, "Rename", "Seam")
    assert answer(0, "Delete") == [read[0].name, "Seam", *(top.name for top in read[2:])]
    assert first.name in panel.footer.text()
    save_project(window.workbench.project, tmp_path / "tops.raylith")
    reopened = Evaluation(read_project(tmp_path / "tops.raylith")).get(PLACED_WELLS)
    assert reopened[0].source.tops == panel.box.lanes[0].tops
    with driver.qtbot.waitActive(window):
        window.activateWindow()
    for _ in range(4):
        driver.qtbot.keyClick(panel.canvas, "Z", Qt.KeyboardModifier.ControlModifier)
    driver.settle()
    assert panel.box.lanes[0].tops == read and not window.workbench.project.settings


def test_a_top_dragged_in_the_tie_moves_everywhere_and_reruns_no_tie(driver, small_project):
    window, panel = shown(driver, small_project, TiePanel)
    ties, (name, y) = window.workbench.live.results.value(PP_TIES), panel.logs.tops.tops[1]
    driver.drag_on_plot(panel.logs.lithology, [(0.5, y), (0.5, y + 15), (0.5, y + 30)])
    assert dict(panel.logs.tops.tops)[name] == pytest.approx(y + 30, abs=3)
    results = window.workbench.live.results
    assert results.value(PP_TIES) is ties
    assert dict(results.value(PLACED_WELLS)[0].tops_in(panel.link.domain))[name] * 1000 == pytest.approx(
        y + 30, abs=3
    )


def test_edits_leave_the_files_other_tops_and_repeated_names_alone(small_line):
    well = replace(small_line.wells[0], tops=(Top("A", 1), Top("B", 2), Top("A", 3)))
    edits = TopSettings().replacing(well, Top("A", 3), Top("A", 4))
    assert edits.of(replace(well, tops=(*well.tops, Top("C", 5)))) == (
        *well.tops[:2],
        Top("A", 4),
        Top("C", 5),
    )
    assert edits.replacing(well, Top("A", 4), Top("A", 3)) == TopSettings()


def test_a_deviated_well_and_its_tops_are_drawn_where_they_lie(driver, small_project, tmp_path):
    (tmp_path / "path.csv").write_text("MD,Inclination,Azimuth\n0,5,90\n4000,5,90")
    survey = small_project.survey
    wells = (replace(survey.wells[0], deviation=tmp_path / "path.csv"),)
    window = driver.open()
    window.show_workspace("Pick")
    window.workbench.document.open(
        Project(replace(survey, wells=wells, seismic=survey.seismic[:1], horizons=()))
    )
    driver.settle()
    section, (well,) = window.section, window.workbench.live.results.value(PLACED_WELLS)
    line = section.view.line
    head = line.index_of(wells[0].trace)

    def position(measured_depth):
        return np.interp(line.x[head] + measured_depth * np.sin(np.radians(5)), line.x, np.arange(len(line)))

    path = next(each for each in section.view.plot.box.allChildren() if isinstance(each, pg.PlotCurveItem))
    drawn = np.interp(1000 * well.pp_time, path.yData, path.xData)
    np.testing.assert_allclose(drawn, position(well.measured_depth), atol=0.5)
    marks = [x - strip_width(section.view) / 2 for _, x, _ in section.findChild(TopsOverlay).marks.tops]
    np.testing.assert_allclose(marks, [position(top.measured_depth) for top in well.source.tops], atol=0.5)
    assert np.ptp(marks) > 1
