from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPointF, Qt

from raylith.core.methods.conditioning.settings import ConditioningSettings, Route, draft_of
from raylith.core.methods.thin_layers.settings import ThinLayerSettings
from raylith.core.project_files.demo import write_synthetic
from raylith.core.project_files.opening import open_project
from raylith.core.synthetic import Recipe, generate
from raylith.core.synthetic.multiples import with_multiples
from raylith.views.conditioning.amplitude_panel import AmplitudePanel
from raylith.views.conditioning.apply_bar import ApplyBar
from raylith.views.conditioning.moveout_panel import MoveoutPanel
from raylith.views.conditioning.radon_panel import RadonPanel
from raylith.views.conditioning.thin_layer_panel import ThinLayerPanel

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton


@pytest.fixture(scope="module")
def clean():
    return generate(Recipe(positions=10, wells=(0.5,), throw=0, relief=10))


@pytest.fixture(scope="module")
def survey(clean, tmp_path_factory):
    return write_synthetic(
        replace(clean, pp=with_multiples(clean.pp, 30)), tmp_path_factory.mktemp("multiples")
    )


def conditioning(driver, path):
    window = driver.open()
    window.resize(1366, 730)
    window.show_workspace("Condition")
    window.workbench.document.open(open_project(path))
    driver.settle()
    return window


def tick(driver, window, field):
    window.parameters.control(ConditioningSettings, field).box.click()
    driver.settle()


def double_click(driver, plot, x, y):
    view = plot.scene().views()[0]
    pixel = view.mapFromScene(plot.box.mapViewToScene(QPointF(x, y)))
    driver.drag(view.viewport(), [pixel])
    driver.mouse(view.viewport(), QEvent.Type.MouseButtonDblClick, pixel, LEFT, LEFT)
    driver.mouse(view.viewport(), QEvent.Type.MouseButtonRelease, pixel, LEFT)
    driver.settle()


def test_a_draft_is_previewed_then_applied_and_undone(driver, survey, clean):
    window = conditioning(driver, survey)
    panel, bar, amplitudes = (
        window.panel(RadonPanel),
        window.findChild(ApplyBar),
        window.panel(AmplitudePanel),
    )
    block = clean.pp.read(np.arange(10))
    wanted = block.values.sum(axis=1) / np.maximum(block.live.sum(axis=1), 1)

    def stack_error():
        return np.linalg.norm(window.section.view.section.values - wanted)

    spoilt = stack_error()
    assert not panel.removed.gather.values.any()
    assert not bar.apply.isEnabled()
    tick(driver, window, "demultiple")
    assert panel.removed.gather.values.std() > 0.5 * panel.input.gather.values.std()
    assert not np.allclose(amplitudes.before.getData()[1], amplitudes.after.getData()[1], equal_nan=True)
    assert stack_error() == spoilt
    driver.qtbot.mouseClick(bar.apply, LEFT)
    driver.settle()
    assert stack_error() < 0.3 * spoilt
    assert bar.state.text() == "The line has these settings."
    window.workbench.document.history.undo()
    driver.settle()
    assert stack_error() == spoilt
    driver.qtbot.mouseClick(bar.discard, LEFT)
    assert draft_of(window.workbench.project) == ConditioningSettings()

    tick(driver, window, "demultiple")
    panel.next.trigger()
    window.parameters.control(ConditioningSettings, "neighbours").box.setValue(1)
    bar.apply.click()
    window.workbench.cancel()
    driver.settle()
    assert window.workbench.project.get(ConditioningSettings) == ConditioningSettings()
    assert window.workbench.cursor.position == clean.wells[0].position + 1


def test_mutes_are_drawn_with_the_mouse(driver, survey):
    window = conditioning(driver, survey)
    panel, workbench = window.panel(RadonPanel), window.workbench
    tick(driver, window, "demultiple")
    removed, steps = panel.removed.gather.values.std(), workbench.document.history.count()
    driver.drag_on_plot(panel.transform, [(30, 1600), (80, 1600), (120, 1600), (160, 1600)])
    assert draft_of(workbench.project).cut == pytest.approx(0.16, abs=0.006)
    assert panel.removed.gather.values.std() < 0.8 * removed
    assert workbench.document.history.count() == steps + 1
    double_click(driver, panel.transform, 50, 2200)
    np.testing.assert_allclose(
        draft_of(workbench.project).pp.radon_mute, [(1.9, 0.16), (2.2, 0.05)], atol=0.007
    )
    driver.drag_on_plot(panel.transform, [(50, 2200)], RIGHT)
    assert not draft_of(workbench.project).pp.radon_mute

    live = panel.kept.gather.live.sum()
    panel.toggle_outer_mute()
    driver.settle()
    time, offset = draft_of(workbench.project).pp.outer_mute[0]
    driver.drag_on_plot(panel.input, [(offset, time * 1000), (1200, 1550), (800, 1600)])
    assert draft_of(workbench.project).pp.outer_mute[0] == pytest.approx((1.6, 800), rel=0.04)
    assert panel.kept.gather.live.sum() < 0.8 * live


def test_a_dragged_window_gives_its_spectrum_beside_the_layers(driver, survey):
    window = conditioning(driver, survey)
    next(action for action in window.section.toolbar.actions() if action.text() == "Spectrum").trigger()
    driver.drag_on_plot(window.section.view.plot, [(2, 1600), (4, 1800), (7, 2100)])
    panel, dragged = window.panel(ThinLayerPanel), window.workbench.project.get(ThinLayerSettings).window
    assert dragged.numbers == (1003, 1008)
    assert dragged.times == pytest.approx((1.6, 2.1), abs=0.01)
    assert panel.isVisible()
    assert "repeat every" in panel.footer.text()
    assert "Logs of SYN-1" in panel.modelled.getAxis("top").labelText
    window.parameters.control(ThinLayerSettings, "periodic").box.click()
    driver.settle()
    assert "70 Hz" in panel.modelled.getAxis("top").labelText


def test_velocities_are_picked_on_a_raw_gather(driver, field_data):
    window = conditioning(driver, field_data / "gathers" / "cdp700.su")
    panel, route = window.panel(MoveoutPanel), window.parameters.control(ConditioningSettings, "route")
    window.area.reveal(panel)
    route.box.choose("Tau-p")
    driver.settle()
    assert "still have moveout" in panel.hint
    assert "still have moveout" in driver.messages(window)[0]
    tick(driver, window, "moveout")
    route.box.choose("Tau-p")
    driver.settle()
    assert "semblance scan" in panel.footer.text()
    corrected, (time, velocity) = panel.corrected.gather.values, panel.velocities.picks[-1]
    driver.drag_on_plot(panel.scan, [(velocity + step, time * 1000) for step in (0, 300, 600)])
    draft = draft_of(window.workbench.project)
    assert (draft.route, draft.pp.velocities[-1][1]) == (Route.TAU_P, pytest.approx(velocity + 600, abs=60))
    assert not np.array_equal(panel.corrected.gather.values, corrected)


def test_moveout_is_restored_for_looking_at(driver, survey):
    window = conditioning(driver, survey)
    panel, project = window.panel(RadonPanel), window.workbench.project
    flat = panel.kept.gather
    for restored in (True, False):
        panel.toolbar.widgetForAction(panel.with_moveout).click()
        driver.settle()
        shown = panel.kept.gather
        delay = shown.axis.values[shown.live[8].argmax()] - flat.axis.values[flat.live[8].argmax()]
        assert (delay > 0.1) == restored
    assert window.workbench.project is project


def test_a_stack_says_why_it_cannot_be_conditioned(driver, field_data):
    window = conditioning(driver, field_data / "torosa" / "survey.toml")
    assert "is a stack" in window.panel(RadonPanel).hint
