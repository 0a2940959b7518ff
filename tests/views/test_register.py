from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPointF, Qt

from raylith.core.data import Domain
from raylith.core.methods.registration.settings import MatchSettings, RegistrationSettings
from raylith.views.panels.gather_panel import GatherPanel
from raylith.views.register.curves import CorrelationPanel, ScanPanel, SpectraPanel, WarpPanel
from raylith.views.register.layer_buttons import LayerButtons
from raylith.views.register.pair_panel import PairPanel


@pytest.fixture
def pair(driver, small_project):
    window = driver.open()
    window.show_workspace("Register")
    window.workbench.document.open(small_project)
    driver.settle()
    return window.panel(PairPanel)


def points_of(pair):
    return pair.workbench.project.get(MatchSettings).points


def pictures(driver, window):
    """The warp, the warped PS, Vp/Vs and the joint Is, as they are on screen."""
    found = [
        window.panel(WarpPanel).refined.getData()[0].copy(),
        window.panel(PairPanel).views[0].picture.image.copy(),
    ]
    for key in ("warp_vp_vs", "is"):
        (buttons,) = (each.buttons for each in window.findChildren(LayerButtons) if key in each.buttons)
        driver.qtbot.mouseClick(buttons[key], Qt.MouseButton.LeftButton)
        driver.settle()
        assert window.section.layer.key == key and not window.section.hint
        found.append(window.section.view.section.values.copy())
    return found


def changes(before, after):
    return [np.abs(a.astype(float) - b).max() / np.ptp(b) for a, b in zip(after, before, strict=True)]


def test_eta_and_a_matching_point_move_the_warp_the_ratio_and_the_joint_result(driver, pair):
    window, history = pair.window(), pair.workbench.document.history
    window.area.reveal(window.panel(WarpPanel))
    pair.workbench.cursor.select_position(10)
    driver.settle()
    first, zoom = pictures(driver, window), pair.views[1].plot.box.viewRange()

    driver.drag_slider(window.parameters.control(RegistrationSettings, "smoothness").slider, 60)
    second = pictures(driver, window)
    assert pair.workbench.project.get(RegistrationSettings).smoothness > 10
    assert min(changes(first, second)) > 0.01
    assert pair.views[1].plot.box.viewRange() == zoom

    pair.edit_action.trigger()
    driver.drag_on_plot(pair.views[0].plot, [(10, 1900)])
    (added,) = points_of(pair)
    assert (added.trace, added.pp_time) == (1011, pytest.approx(1.9, abs=0.006))
    start = 1e3 * added.ps_time
    driver.drag_on_plot(
        pair.views[1].plot, [(10, start), (10, start + 60), (10, start + 40), (10, start + 20)]
    )
    (moved,) = points_of(pair)
    assert moved.pp_time == added.pp_time and moved.ps_time == pytest.approx(added.ps_time + 0.02, abs=0.008)
    assert pair.tool.registration.ps_time_at(10, moved.pp_time) == pytest.approx(moved.ps_time, abs=0.003)
    assert min(changes(second, pictures(driver, window))) > 0.05
    assert pair.workbench.project.get(MatchSettings).held_at is None

    assert history.count() == 3
    history.undo()
    assert points_of(pair) == (added,)


def test_points_are_deleted_by_control_click_by_key_and_all_at_once(driver, pair):
    pair.edit_action.trigger()
    plot = pair.views[0].plot
    for place in ((10, 1700), (30, 1900), (50, 2100)):
        driver.drag_on_plot(plot, [place])
    driver.qtbot.keyClick(pair.canvas, Qt.Key.Key_Delete)
    assert [point.trace for point in points_of(pair)] == [1011, 1031]
    driver.drag_on_plot(plot, [(10, 1700)], keys=Qt.KeyboardModifier.ControlModifier)
    assert [point.trace for point in points_of(pair)] == [1031]
    pair.clear_action.trigger()
    assert pair.workbench.project.get(MatchSettings) == MatchSettings()


def test_cursors_are_linked_through_the_warp(driver, pair, small_line):
    cursor, (left, right) = pair.workbench.cursor, pair.views
    times, truth = small_line.recipe.axis.values, small_line.truth.ps_time

    driver.drag_on_plot(left.plot, [(20, 1800)])
    expected = np.interp(cursor.time(Domain.PP_TIME), times, truth[20])
    assert cursor.time(Domain.PS_TIME) == pytest.approx(expected, abs=0.003)
    driver.drag_on_plot(right.plot, [(45, 1e3 * truth[45, 150])])
    expected = np.interp(cursor.time(Domain.PS_TIME), truth[45], times)
    assert (cursor.position, cursor.time(Domain.PP_TIME)) == (45, pytest.approx(expected, abs=0.002))

    place = pair.canvas.mapFromScene(left.plot.box.mapViewToScene(QPointF(20, 1700)))
    driver.mouse(pair.canvas.viewport(), QEvent.Type.MouseMove, place)
    line = pair.link.pointer_lines[1]
    assert line.isVisible()
    assert line.value() == pytest.approx(1e3 * np.interp(cursor.pointer.time, times, truth[20]), abs=3)

    left.plot.box.setRange(xRange=(10, 30), yRange=(1700, 1900), padding=0)
    assert right.plot.box.viewRange()[0] == [10, 30]
    assert right.plot.box.viewRange()[1] == pytest.approx(
        1e3 * np.interp([1.7, 1.9], times, truth[20]), abs=8
    )


def test_every_page_draws_and_says_what_to_import_without_ps(driver, pair, small_project):
    window = pair.window()
    pair.layouts.choose("PP | warped PS")
    left, right = (view.section for view in pair.views)
    assert right.axis == left.axis
    assert np.corrcoef(left.values[right.live], right.values[right.live])[0, 1] > 0.75
    for kind in (SpectraPanel, ScanPanel, CorrelationPanel):
        window.area.reveal(window.panel(kind))
        driver.settle()
        assert not window.panel(kind).hint and window.panel(kind).footer.text()
    correlation = window.panel(CorrelationPanel)
    assert correlation.after.getData()[1].mean() > correlation.before.getData()[1].mean()

    survey = small_project.survey
    pair.workbench.document.open(small_project.with_survey(replace(survey, seismic=survey.seismic[:1])))
    driver.settle()
    assert "PS" in pair.hint and "PS" in pair.window().panel(CorrelationPanel).hint


def test_wells_and_the_zoeppritz_curve_appear_in_ps_time(driver, window):
    wells = window.section.overlays.overlays[0]
    window.section.show_layer("ps_stack")
    gather = window.panel(GatherPanel)
    gather.modes.choose("PS")
    driver.settle()
    assert {item.value() for item in window.section.overlays.items_of(wells)[:-1]} == {24, 48}
    assert any(name.startswith("Log ") for name in gather.amplitudes.key.entries)
