from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt

from raylith.controllers.horizon_set import HorizonSet
from raylith.controllers.survey_lines import SurveyLines
from raylith.core.data.survey import HorizonSource
from raylith.core.methods.horizons.settings import HorizonSettings
from raylith.core.methods.ties.well_traces import PLACED_WELLS
from raylith.core.project_files.demo import write_synthetic
from raylith.core.project_files.opening import open_project
from raylith.core.project_files.project_file import save_project
from raylith.core.synthetic import Recipe, generate_volume
from raylith.core.volume.grid import Direction
from raylith.views.map.line_bar import LineBar
from raylith.views.map.panel import MapPanel
from raylith.views.map.wells_dialog import WellsDialog
from raylith.views.tie.tie_panel import TiePanel


@pytest.fixture(scope="module")
def volume_project(tmp_path_factory):
    recipe = Recipe(positions=20, spacing=50, samples=110, relief=25, throw=0, offsets=(300, 900, 1500, 2100))
    folder = tmp_path_factory.mktemp("volume")
    project = open_project(write_synthetic(generate_volume(recipe, 9, (0.0, 1.0)), folder))
    return project.with_survey(replace(project.survey, seismic=project.survey.seismic[:1]))


def opened(driver, project):
    window = driver.open()
    window.show_workspace("Pick")
    window.workbench.document.open(project)
    driver.settle()
    return window, window.panel(MapPanel), window.findChild(LineBar)


def line_shown(window):
    geometry = window.section.view.section.geometry
    return set(geometry.inlines if geometry.label == "Crossline" else geometry.crosslines)


def test_keys_spin_box_and_map_move_the_line(driver, qtbot, volume_project):
    window, panel, bar = opened(driver, volume_project)
    assert panel.isVisible() and panel.width() > 380
    assert line_shown(window) == {105}
    qtbot.keyClick(window, Qt.Key.Key_PageUp)
    driver.settle()
    assert line_shown(window) == {106} == {bar.number.value()}
    qtbot.keyClick(bar.number, Qt.Key.Key_Down)
    driver.settle()
    assert line_shown(window) == {105}
    driver.drag_on_plot(panel.plot, panel.plot.places([1], [12]).T)
    assert line_shown(window) == {102}
    driver.drag_on_plot(panel.plot, panel.plot.places([1, 3, 5, 7], [12] * 4).T)
    assert line_shown(window) == {108}
    bar.direction.choose("Crossline")
    driver.settle()
    assert line_shown(window) == {1013}
    assert not window.workbench.document.modified
    first, second = window.workbench.findChild(SurveyLines).wells
    driver.drag_on_plot(panel.plot, panel.plot.places(*second.cell).T)
    assert (
        line_shown(window) == {1001 + second.cell[1]}
        and window.workbench.cursor.choices["well"] == second.name
    )
    window.workbench.findChild(SurveyLines).show(Direction.INLINE, 101 + first.cell[0])
    driver.settle()
    assert window.workbench.cursor.choices["well"] == first.name


def test_a_line_is_drawn_saved_and_reopened(driver, volume_project, tmp_path):
    window, panel, bar = opened(driver, volume_project)
    panel.draw_line.trigger()
    for corner in ((1, 2), (6, 7), (6, 15), (6, 15)):
        driver.drag_on_plot(panel.plot, panel.plot.places(*corner).T)
    driver.drag_on_plot(panel.plot, panel.plot.places([6, 6, 6], [15, 17, 18]).T)
    drawn = window.section.view.line
    assert drawn.inlines.tolist() == [*range(102, 107), *[107] * 12]
    assert drawn.crosslines.tolist() == list(range(1003, 1020))
    save_project(window.workbench.project, tmp_path / "line.raylith")
    window.workbench.document.open(open_project(tmp_path / "line.raylith"))
    driver.settle()
    assert bar.direction.currentText() == "Line 1" and np.array_equal(
        window.section.view.line.keys, drawn.keys
    )
    panel.through_wells.trigger()
    panel.findChild(WellsDialog).accept()
    window.show_workspace("Invert")
    driver.settle()
    assert None not in [well.position for well in window.workbench.live.results.value(PLACED_WELLS)]
    assert window.section.view.section.geometry.label == "Trace" and not window.section.hint
    bar.delete.trigger()
    driver.settle()
    assert bar.direction.names() == ["Inline", "Crossline", "Line 1"] and line_shown(window) == {105}


def test_the_map_shows_what_is_chosen_or_says_what_to_do(driver, volume_project):
    window, panel, _ = opened(driver, volume_project)
    assert panel.shown.quantity.caption == "PP time (ms)"
    window.workbench.findChild(HorizonSet).choose("Lower sand")
    driver.settle()
    assert panel.level.currentText() == "Lower sand"
    panel.subject.choose("PP amplitude")
    driver.settle()
    panel.level.choose("Time slice")
    driver.settle()
    before = panel.shown.values
    panel.time.stepUp()
    driver.settle()
    assert not np.allclose(panel.shown.values, before, equal_nan=True)
    panel.subject.choose("Net pay")
    driver.settle()
    assert panel.shown is None and "Run on the volume" in panel.footer.text()


def test_a_well_off_the_line_keeps_its_tie(driver, volume_project):
    window, _, _ = opened(driver, volume_project)
    window.show_workspace("Tie")
    driver.settle()
    assert [well.position for well in window.workbench.live.results.value(PLACED_WELLS)] == [None, None]
    panel = window.panel(TiePanel)
    assert not panel.hint and panel.tying.tie.correlation > 0.8


def test_a_horizon_is_tracked_to_the_next_line_and_over_the_survey(driver, volume_project, tmp_path):
    rows = volume_project.survey.horizons[0].pp.read_text().splitlines()
    (path := tmp_path / "one_line.txt").write_text("\n".join(r for r in rows if r.startswith(("In", "105 "))))
    survey = replace(volume_project.survey, horizons=(HorizonSource("Seed", path),))
    window, panel, _ = opened(driver, volume_project.with_survey(survey))
    window.menus.action("Edit", "Track the horizon to the next line").trigger()
    driver.settle()
    assert line_shown(window) == {106}
    assert np.flatnonzero(np.isfinite(panel.shown.values).any(axis=1)).tolist() == [4, 5]
    window.menus.action("Edit", "Track the horizon over the survey").trigger()
    driver.settle()
    assert np.isfinite(panel.shown.values).mean() > 0.9
    for _ in range(2):
        window.workbench.document.history.undo()
    assert not window.workbench.project.get(HorizonSettings).edits


def test_f3_opens_with_its_map_and_a_2d_line_without(driver, field_data, small_project):
    window, panel, bar = opened(driver, open_project(field_data / "formats" / "segy" / "f3.sgy"))
    assert panel.isVisible() and np.isfinite(panel.shown.values).mean() > 0.99
    window.workbench.document.open(small_project)
    driver.settle()
    assert not (panel.isVisible() or panel.active or bar.isVisible())


def test_a_deviated_well_is_drawn_from_its_head(driver, volume_project, tmp_path):
    (tmp_path / "path.csv").write_text("MD,Inclination,Azimuth\n0,3,0\n4000,3,0")
    first, second = volume_project.survey.wells
    wells = (replace(first, deviation=tmp_path / "path.csv"), second)
    window, panel, _ = opened(driver, volume_project.with_survey(replace(volume_project.survey, wells=wells)))
    curves = (item.getData() for item in panel.plot.marks if hasattr(item, "getPath"))
    x, y = 1000 * np.array(next(xy for xy in curves if np.isclose(1000 * xy[0][0], first.x, rtol=0, atol=1)))
    base = window.workbench.live.results.value(PLACED_WELLS)[0].measured_depth[-1]
    np.testing.assert_allclose([x[0], y[0]], [first.x, first.y], rtol=0, atol=1)
    np.testing.assert_allclose(
        [x[-1], y[-1]], [first.x, first.y + base * np.sin(np.radians(3))], rtol=0, atol=1
    )
