import threading

import numpy as np
import pytest
from PySide6.QtCore import Qt

from raylith.core.graph.evaluation import Evaluation
from raylith.core.impedance import ray as impedance
from raylith.core.methods.catalogue import all_stages
from raylith.core.methods.impedance.ray import RAY_IMPEDANCE
from raylith.core.methods.inversion.nu import NU
from raylith.core.methods.inversion.settings import ElasticSettings, ImpedanceSettings
from raylith.core.methods.reflectivity.settings import ReflectivitySettings

UPSTREAM = {"pp_profiles", "pp_ties", "background", "pp_statistics", "pp_stack", "wells", "dip"}


def record_stages_run(window):
    ran = set()
    window.workbench.live.updated.connect(lambda: ran.update(window.workbench.live.results.ran))
    return ran


@pytest.mark.parametrize(
    ("kind", "field", "layer", "untouched"),
    [
        (ImpedanceSettings, "nu", "ri", {"least_squares", "reflectivity"}),
        (ReflectivitySettings, "cauchy_scale", "ri", {"least_squares", "nu"}),
        (ReflectivitySettings, "prewhitening", "ri", {"nu"}),
        (ElasticSettings, "prior_weight", "is", {"least_squares", "reflectivity", "nu"}),
    ],
)
def test_a_slider_redraws_the_section_and_reruns_only_what_follows(
    driver, window, kind, field, layer, untouched
):
    window.section.show_layer(layer)
    driver.settle()
    view, history = window.section.view, window.workbench.document.history
    before, limits = view.picture.image.copy(), (view.colouring.low, view.colouring.high)
    zoom = view.plot.box.viewRange()
    ran = record_stages_run(window)

    driver.drag_slider(window.parameters.control(kind, field).slider, 40)

    assert np.mean(view.picture.image != before) > 0.2
    assert ran and not ran & (UPSTREAM | untouched)
    assert (view.colouring.low, view.colouring.high) == limits
    assert view.plot.box.viewRange() == zoom
    assert history.count() == 1
    history.undo()
    driver.settle()
    assert np.array_equal(view.picture.image, before)


def test_nu_runs_nothing_but_its_descendants(driver, window):
    assert {stage.name for stage in all_stages()} >= UPSTREAM
    ran, live = record_stages_run(window), window.workbench.live
    window.workbench.change(ImpedanceSettings, "ν", nu=0.4321)
    driver.settle()
    assert "ray_impedance" in ran
    for stage in (stage for stage in live.results.outcomes if stage.name in ran):
        alone = Evaluation(window.workbench.project, live.cache)
        alone.outcome(stage)
        assert NU in alone.outcomes, stage


def test_a_superseded_result_is_never_drawn(driver, window, qtbot, monkeypatch):
    entered, release = threading.Event(), threading.Event()
    invert = impedance.ray_impedance

    def held(*arguments):
        result = invert(*arguments)
        entered.set()
        release.wait(60)
        return result

    monkeypatch.setattr(impedance, "ray_impedance", held)
    drawn = []
    window.section.shown.connect(lambda: drawn.append(window.section.drawn.value(RAY_IMPEDANCE).nu))

    window.workbench.change(ImpedanceSettings, "ν", nu=0.811)
    qtbot.waitUntil(entered.is_set, timeout=60_000)
    window.workbench.change(ImpedanceSettings, "ν", nu=-0.311)
    release.set()
    driver.settle()

    assert set(drawn) == {-0.311}
    expected = Evaluation(window.workbench.project, driver.cache).get(RAY_IMPEDANCE).sections[-1]
    assert np.array_equal(window.section.view.section.values, expected.values)


def test_a_result_already_on_its_way_to_the_window_is_dropped(driver, window):
    live, drawn = window.workbench.live, []
    window.section.shown.connect(lambda: drawn.append(window.section.drawn.value(RAY_IMPEDANCE).nu))
    finished = threading.Event()
    live._delivered.connect(lambda results: results.complete and finished.set(), type=Qt.DirectConnection)

    window.workbench.change(ImpedanceSettings, "ν", nu=0.622)
    live._soon.stop()
    live._submit()
    assert finished.wait(120)
    window.workbench.change(ImpedanceSettings, "ν", nu=0.233)
    driver.settle()

    assert set(drawn) == {0.233}


def test_a_typed_value_is_taken_and_a_bad_one_is_refused(driver, window, qtbot):
    control = window.parameters.control(ReflectivitySettings, "cauchy_scale")
    for text, message in (("0,02", None), ("-1", "λ must"), ("abc", "not a number")):
        control.box.selectAll()
        qtbot.keyClicks(control.box, text + "\r")
        driver.settle()
        assert window.workbench.project.get(ReflectivitySettings).cauchy_scale == 0.02
        assert [message in each for each in driver.messages(window)] == ([True] if message else [])
        assert control.box.text() == "0.02"
    control.reset.click()
    assert window.workbench.project.get(ReflectivitySettings).cauchy_scale is None


def test_zoomed_in_traces_come_first_as_a_preview(driver, window, small_project, monkeypatch):
    monkeypatch.setattr("raylith.controllers.live._FOCUS_STEP", 4)
    section, pictures = window.section, []
    section.view.plot.box.setXRange(4, 10, padding=0)
    section.shown.connect(lambda: pictures.append((len(section.view.positions), section.preview_mark.text())))

    window.workbench.change(ImpedanceSettings, "ν", nu=0.555)
    driver.settle()

    assert pictures[0][0] < 20 and pictures[0][1] == "Preview"
    assert pictures[-1] == (60, "")


def test_a_synchronous_workbench_has_drawn_the_result_when_an_edit_returns(driver, small_project):
    window = driver.open(small_project, synchronous=True)
    window.workbench.change(ImpedanceSettings, "ν", nu=0.777)
    assert window.section.drawn.value(RAY_IMPEDANCE).nu == 0.777
    assert window.section.preview_mark.text() == "" and not window.workbench.busy
