from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt

from raylith.core.data import Domain, Mode
from raylith.core.methods.lithology.crossplot_settings import SelectionSettings
from raylith.core.methods.lithology.settings import FaciesLogSettings, FaciesSettings, IncidenceSettings
from raylith.core.methods.reflectivity.settings import ReflectivitySettings
from raylith.core.methods.rock_physics.response import RESPONSE
from raylith.core.methods.rock_physics.settings import Scenario, ScenarioSettings
from raylith.views.lithology.confusion_panel import ConfusionPanel
from raylith.views.lithology.crossplot_panel import CrossplotPanel
from raylith.views.lithology.overlays import HighlightOverlay
from raylith.views.lithology.polygon_list import FACIES, NAME, POINTS, PolygonList
from raylith.views.lithology.separation_panels import ComparisonPanel, SeparationPanel
from raylith.views.lithology.study_panels import BestPPanel
from raylith.views.panels.log_panel import LogPanel
from raylith.views.rock_physics.controls import ScenarioList
from raylith.views.rock_physics.panel import ScenarioPanel
from raylith.views.window.file_prompts import FilePrompt

AROUND_THE_GAS = [(5200, 3900), (6300, 3900), (6300, 4800), (5200, 4800)]


@pytest.fixture
def classify(driver, window):
    window.show_workspace("Classify")
    for group in window.parameters.groups:
        group.unfold(True)
    driver.settle()
    window.panel(CrossplotPanel).box.setRange(xRange=(4500, 10000), yRange=(3500, 7500))
    return window


def lit(window):
    """(position, sample) flags of what the section's overlay paints."""
    overlays = window.section.overlays
    items = overlays.items_of(next(each for each in overlays.overlays if isinstance(each, HighlightOverlay)))
    return items[0].image.T > 0 if items else np.zeros(0, bool)


def type_into(driver, box, text):
    box.selectAll()
    driver.qtbot.keyClicks(box, text)
    driver.qtbot.keyClick(box, Qt.Key.Key_Return)
    driver.settle()


def test_a_polygon_lights_up_the_section_and_the_logs_and_can_be_edited(driver, classify, small_line):
    panel, logs = classify.panel(CrossplotPanel), classify.panel(LogPanel)
    panel.polygon.trigger()
    for corner in (*AROUND_THE_GAS, AROUND_THE_GAS[0]):
        driver.drag_on_plot(panel.plot, [corner])
    assert not panel.polygon.isChecked()
    axis, first = panel.crossplot.sections[0].axis, lit(classify)
    gas = small_line.truth.facies[:, small_line.truth.model.axis.between(axis.start, axis.end)] == 2
    assert gas[first].mean() > 0.9
    assert first[gas].mean() > 0.6
    top, base, _ = max(logs.highlights[0].bands, key=lambda band: band[1] - band[0])
    depth = np.interp((top + base) / 2000, logs.well.pp_time, logs.well.measured_depth)
    assert [each.name for each in logs.facies if each.top <= depth < each.base] == ["gas sand"]

    driver.drag_on_plot(panel.plot, [(6300, 4800), (7000, 5400), (7500, 6200)])
    assert lit(classify).sum() > 1.5 * first.sum()
    classify.workbench.document.history.undo()
    driver.settle()
    assert np.array_equal(lit(classify), first)
    driver.drag_on_plot(panel.plot, [(5750, 3900), (5750, 3750), (5750, 3550)])
    assert len(classify.workbench.project.get(SelectionSettings).polygons[0].vertices) == 5
    driver.drag_on_plot(panel.plot, [(5700, 4300)], Qt.MouseButton.RightButton)
    assert not lit(classify).any()
    assert not logs.highlights[0].bands


def test_a_lasso_draws_a_polygon_that_can_be_a_facies_and_belongs_to_its_axes(driver, classify):
    panel = classify.panel(CrossplotPanel)
    panel.polygon.trigger()
    driver.drag_on_plot(panel.plot, AROUND_THE_GAS)
    row = classify.findChild(PolygonList).tree.topLevelItem(0)
    inside = lit(classify)
    assert inside.sum() <= int(row.text(POINTS)) < inside.sum() + len(panel.crossplot.logs)
    row.setText(NAME, "bright spot")
    row.setCheckState(FACIES, Qt.CheckState.Checked)
    row.setCheckState(NAME, Qt.CheckState.Unchecked)
    driver.settle()
    section = classify.section.view.section
    assert np.array_equal(section.values == section.categories.index("bright spot"), inside)
    assert not lit(classify).any()
    row.setCheckState(NAME, Qt.CheckState.Checked)
    panel.up.choose("Vp/Vs")
    panel.colours.choose("PP time")
    driver.settle()
    assert not lit(classify).any()
    assert panel.bar in panel.canvas.plots
    assert 1.3 < np.median(panel.scatter.inverted.y_values) < 2.3


def test_a_brushed_box_lights_up_in_the_crossplot(driver, classify):
    panel = classify.panel(CrossplotPanel)
    classify.section.canvas.setFocus()
    driver.qtbot.keyClick(classify.section.canvas, Qt.Key.Key_B)
    driver.drag_on_plot(classify.section.view.plot, [(10, 1700), (15, 1800), (20, 1900)])
    brush, y = classify.workbench.project.get(SelectionSettings).brush, panel.crossplot.sections[1]
    assert brush.times == pytest.approx((1.7, 1.9), abs=0.006)
    assert panel.scatter.brushed.y_values == pytest.approx(y.crop(*brush.times).values[10:21].ravel() / 1000)
    driver.drag_on_plot(classify.section.view.plot, [(30, 2000)])
    assert not len(panel.scatter.brushed.y_values)


def test_every_page_draws_and_the_facies_and_their_separation_follow_a_slider(driver, classify):
    classify.findChild(ScenarioList).add.click()
    for panel in classify.area.docks["lithology"].panels:
        classify.area.reveal(panel)
        driver.settle()
        classify.grab()
        assert not panel.hint
        assert panel.footer.text()
    classify.area.reveal(classify.panel(SeparationPanel))
    driver.settle()
    before, separation = classify.section.view.picture.image, classify.panel(SeparationPanel).footer.text()
    assert "gas sand" in classify.section.view.section.categories
    driver.drag_slider(classify.parameters.control(ReflectivitySettings, "prewhitening").slider, 60)
    assert np.mean(classify.section.view.picture.image != before) > 0.002
    assert classify.panel(SeparationPanel).footer.text() != separation


def test_a_typed_prior_changes_the_section_and_the_confusion(driver, classify):
    priors = classify.parameters.control(FaciesSettings, "priors")
    type_into(driver, priors.boxes["gas sand"], "0")
    section, confusion = classify.section.view.section, classify.panel(ConfusionPanel).plot.confusion
    gas = section.categories.index("gas sand")
    assert not np.any(section.values == gas)
    assert confusion.counts[gas].sum() > 0 == confusion.counts[:, gas].sum()
    type_into(driver, priors.boxes["shale"], "140")
    assert "0 to 100%" in driver.messages(classify)[0]


def test_facies_come_from_typed_cutoffs_and_from_a_drag_on_the_logs(driver, classify):
    controls, logs = classify.parameters, classify.panel(LogPanel)
    controls.control(FaciesLogSettings, "source").box.choose("Cut-offs")
    driver.settle()
    assert "two or more facies" in classify.section.hint
    cutoffs = controls.control(FaciesLogSettings, "cutoffs")
    cutoffs.add.click()
    cutoffs.add.click()
    type_into(driver, cutoffs.rows[0].high, "60")
    assert classify.section.view.section.categories == ("sand", "shale", "doubtful")
    paint = controls.control(FaciesLogSettings, "painted")
    paint.name.setEditText("<b>marl")
    paint.paint.click()
    driver.drag_on_plot(logs.logs, [(2.5, 1650), (2.5, 1700), (2.5, 1780)])
    marl = next(each for each in logs.facies if each.name == "<b>marl")
    times = np.interp([marl.top, marl.base], logs.well.measured_depth, logs.well.pp_time)
    assert times == pytest.approx([1.65, 1.78], abs=0.008)
    assert "<b>marl" in classify.section.view.section.categories


def test_the_crossplot_and_the_cursor_follow_each_other_and_export(driver, window, tmp_path):
    panel, cursor = window.panel(CrossplotPanel), window.workbench.cursor
    assert panel.active and panel.scatter.inverted.dense
    x, y = panel.crossplot.sections
    cursor.select_position(7)
    cursor.select_time(2.0, Domain.PP_TIME)
    expected = [each.values[7, x.axis.nearest(2.0)] / 1000 for each in (x, y)]
    assert np.ravel(panel.marks.selected.getData()) == pytest.approx(expected)
    logs = panel.crossplot.logs
    softest = logs.y.argmin()
    driver.drag_on_plot(panel.plot, [(logs.x[softest] / 1000, logs.y[softest] / 1000)])
    samples = panel.crossplot.sources.samples
    assert cursor.position == samples.wells[0].position
    assert cursor.time(Domain.PP_TIME) == pytest.approx(samples.time[logs.index[softest]], abs=0.04)
    window.menus.action("File/Export", "Crossplot points…").trigger()
    prompt = window.findChildren(FilePrompt)[-1]
    prompt.selectFile(str(tmp_path / "points.csv"))
    prompt.accept()
    driver.settle()
    assert len((tmp_path / "points.csv").read_bytes().splitlines()) == 1 + len(logs) + len(
        panel.crossplot.inverted
    )


def test_wells_without_seismic_open_in_depth_with_p_free(driver, small_project):
    wells = tuple(replace(well, trace=None) for well in small_project.survey.wells)
    window = driver.open(
        small_project.with_survey(replace(small_project.survey, seismic=(), horizons=(), wells=wells))
    )
    assert window.area.workspace == "Classify"
    assert not window.section.active
    assert window.panel(LogPanel).link.domain is Domain.DEPTH
    assert window.panel(ConfusionPanel).plot.confusion.accuracy > 0.9
    window.area.reveal(window.panel(BestPPanel))
    driver.settle()
    driver.drag_on_plot(window.panel(BestPPanel).plot, [(0.1, 2)])
    assert window.panel(CrossplotPanel).crossplot.y.incidence.ray_parameter == pytest.approx(0.1e-3, rel=0.02)
    type_into(driver, window.parameters.control(IncidenceSettings, "angle").box, "25")
    comparison = window.panel(ComparisonPanel)
    window.area.reveal(comparison)
    comparison.views.choose("Confusion matrices")
    driver.settle()
    assert "EI 25°" in comparison.matrices[1].getAxis("bottom").labelText
    assert all(matrix.confusion.counts.shape == (3, 3) for matrix in comparison.matrices)


def test_a_scenarios_slider_moves_its_gathers_and_its_cloud_without_seismic(driver, small_project):
    wells = tuple(replace(well, trace=None) for well in small_project.survey.wells)
    window = driver.open(
        small_project.with_survey(replace(small_project.survey, seismic=(), horizons=(), wells=wells))
    )
    page, crossplot = window.panel(ScenarioPanel), window.panel(CrossplotPanel)
    window.area.reveal(page)
    driver.settle()
    assert "Press Add" in page.hint
    window.findChild(ScenarioList).add.click()
    crossplot.template.trigger()
    driver.settle()
    assert "oil case (modelled)" in crossplot.plot.key.entries
    assert crossplot.template_lines.items
    gathers, cloud = page.drawn.value(RESPONSE).gathers[Mode.PP], crossplot.scatter.modelled.x_values
    driver.drag_slider(window.parameters.control(Scenario, "porosity_change").slider, 30)
    moved = page.drawn.value(RESPONSE).gathers[Mode.PP]
    assert np.array_equal(moved[0], gathers[0]) and not np.allclose(moved[1], gathers[1], atol=0.01)
    assert np.all(crossplot.scatter.modelled.x_values < cloud)
    for view in ("Amplitude curves", "Wedge"):
        page.views.choose(view)
        driver.settle()
        window.grab()
    assert "Tuning at" in page.footer.text()
    minerals = window.parameters.control(Scenario, "minerals").box
    type_into(driver, minerals, "quartz 70, cheese 30")
    assert "'cheese' is not one of the minerals" in driver.messages(window)[0]
    type_into(driver, minerals, "Quartz 70, clay 30")
    assert dict(window.workbench.project.get(ScenarioSettings).chosen.minerals)["clay"] == pytest.approx(0.3)

    confusion = window.panel(ConfusionPanel)
    window.area.reveal(confusion)
    window.workbench.change(FaciesSettings, "Make it rare", priors=(("brine sand", 0.0),))
    driver.settle()
    for view in ("Well by well", "Reliability"):
        confusion.views.choose(view)
        window.grab()
    confusion.mergers.actions()[0].trigger()
    driver.settle()
    assert [name for name in confusion.plot.confusion.names if name.endswith(" + brine sand")]
