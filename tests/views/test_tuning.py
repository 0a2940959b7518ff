"""Each slider, from end to end on the demo: what is drawn and scored changes, and stays in view."""

import numpy as np
import pytest
from PySide6.QtWidgets import QAbstractSlider

from raylith.controllers.scoring import Scoring
from raylith.core.methods.reflectivity.settings import ReflectivitySettings
from raylith.core.methods.registration.quality import ALIGNED
from raylith.core.methods.registration.settings import MatchingPoint, MatchSettings
from raylith.core.methods.tuning.scores import Figure
from raylith.core.methods.tuning.sliders import CAUCHY_SCALE, NU, SLIDERS, WARP_SMOOTHNESS
from raylith.core.project_files.demo import write_demo
from raylith.core.project_files.survey_file import read_survey
from raylith.views.lithology.crossplot_panel import CrossplotPanel
from raylith.views.panels.gather_panel import GatherPanel
from raylith.views.panels.spectrum_panel import SpectrumPanel
from raylith.views.register.pair_panel import PairPanel
from raylith.views.tuning.scoreboard import Scoreboard

ENDS = (QAbstractSlider.SliderAction.SliderToMinimum, QAbstractSlider.SliderAction.SliderToMaximum)


def control_of(window, slider):
    return window.parameters.control(slider.owner, slider.name)


def wait_for_scores(driver, window):
    driver.settle()
    scoring = window.findChild(Scoring)
    driver.qtbot.waitUntil(lambda: all(map(scoring.is_current, Figure)), timeout=180_000)
    return {figure: found.value for figure, found in scoring.scores.items() if found}


def share_in_view(scatter):
    (left, right), (low, high) = scatter.plot.box.viewRange()
    x, y = scatter.logs.x_values, scatter.logs.y_values
    return np.mean((x >= left) & (x <= right) & (y >= low) & (y <= high))


def share_in_colour(view):
    return np.mean((view.section.values >= view.colouring.low) & (view.section.values <= view.colouring.high))


def test_each_slider_changes_the_picture_and_the_scores(driver, tmp_path):
    window = driver.open(read_survey(write_demo(tmp_path)))
    window.show_workspace("Tune")
    window.section.show_layer("ri")
    at_default = wait_for_scores(driver, window)[Figure.WELL_ERROR]
    _, shown, change = window.findChild(Scoreboard).rows[Figure.WELL_ERROR]
    for slider in SLIDERS:
        view = window.panel(PairPanel).views[1] if slider is WARP_SMOOTHNESS else window.section.view
        control, pictures, errors = control_of(window, slider), [], []
        for end in ENDS:
            control.slider.triggerAction(end)
            errors.append(wait_for_scores(driver, window)[Figure.WELL_ERROR])
            pictures.append(view.picture.image.astype(float))
            assert share_in_colour(view) > 0.93, slider.name
            assert share_in_view(window.panel(CrossplotPanel).scatter) > 0.99, slider.name
            assert shown.text() == f"{errors[-1]:.2%}"
        # Ten steps of the 255 colours can be told apart side by side.
        assert np.mean(np.abs(pictures[1] - pictures[0]) > 10) > 0.3, slider.name
        assert max(errors) > 1.5 * at_default, slider.name
        assert change.text()[0] == ("▲" if errors[1] > errors[0] else "▼")
        control.reset.click()


def test_the_best_value_is_one_click_away(driver, window):
    window.workbench.change(ReflectivitySettings, "Change λ", cauchy_scale=0.2)
    control, poor = control_of(window, CAUCHY_SCALE), wait_for_scores(driver, window)[Figure.WELL_ERROR]
    driver.qtbot.waitUntil(control.best.isEnabled, timeout=180_000)
    curve = control.strip.curve
    assert curve.scores[-1].value == pytest.approx(poor, rel=1e-3)
    control.best.click()
    best = wait_for_scores(driver, window)[Figure.WELL_ERROR]
    assert best < 0.6 * poor and best <= 1.021 * min(each.value for each in curve.scores)
    assert control.best.text() == "✓ best"


def test_the_gather_is_split_into_synthetic_and_residual_and_follows(driver, window):
    panel, left_over = window.panel(GatherPanel), []
    for prewhitening in (None, 20.0):
        window.workbench.change(ReflectivitySettings, "Change η", prewhitening=prewhitening)
        driver.settle()
        data, synthetic, residual = (
            plot.gather for plot in (panel.recorded, panel.synthetic, panel.residual)
        )
        live = residual.live
        assert (synthetic.values + residual.values)[live] == pytest.approx(data.values[live], abs=1e-6)
        left_over.append(np.sum(residual.values[live] ** 2) / np.sum(data.values[live] ** 2))
    assert left_over[0] < 0.2 and left_over[1] > 1.5 * left_over[0]


def test_a_stack_disables_idle_sliders_and_gives_the_gather_s_room_away(driver, field_data):
    window = driver.open(read_survey(field_data / "torosa" / "survey.toml"))
    control = control_of(window, NU)
    assert not control.slider.isEnabled() and "stack" in control.reason.text()
    assert control_of(window, CAUCHY_SCALE).slider.isEnabled()
    assert not window.panel(GatherPanel).isVisible() and window.panel(SpectrumPanel).active


def test_a_matching_point_that_strains_vp_vs_is_flagged(driver, window):
    window.show_workspace("Tune")
    driver.settle()
    warp, pair = window.workbench.live.results.value(ALIGNED).registration.ps_time, window.panel(PairPanel)
    sample, verdicts = warp.axis.nearest(1.9), []
    for error in (0, 0.045):
        point = MatchingPoint(
            int(warp.geometry.keys[30]),
            float(warp.axis.values[sample]),
            float(warp.values[30, sample]) + error,
        )
        window.workbench.change(MatchSettings, "Add a point", points=(point,))
        driver.settle()
        verdicts.append(pair.verdict.text())
    assert "Vp/Vs" not in verdicts[0] and verdicts[1].startswith("Point 1 drives Vp/Vs to")
