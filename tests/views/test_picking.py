import csv
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QColorDialog, QInputDialog, QLineEdit
from scipy.interpolate import CubicSpline

from raylith.core.data import Domain
from raylith.core.data.survey import HorizonSource
from raylith.core.graph.evaluation import Evaluation
from raylith.core.methods.background.stages import BACKGROUND
from raylith.core.methods.horizons.settings import PickSettings
from raylith.core.methods.horizons.stages import HORIZONS
from raylith.core.project_files.project_file import read_project, save_project
from raylith.views.features.pick import PickFeature
from raylith.views.picking.attribute_panel import AttributePanel
from raylith.views.window.file_prompts import FilePrompt
from raylith.views.window.project_tree import Entry

PP, PS, MARKER, NEW = Domain.PP_TIME, Domain.PS_TIME, "Upper marker", "Horizon 1"
CONTROL, LEFT = Qt.KeyboardModifier.ControlModifier, Qt.MouseButton.LeftButton


class Picker:
    def __init__(self, driver, window):
        self.driver, self.window, self.workbench = driver, window, window.workbench
        self.feature, self.section = window.findChild(PickFeature), window.section
        window.show_workspace("Pick")
        driver.settle()

    def times(self, name, domain=PP):
        return self.feature.horizons.find(name, domain).times

    def crests(self, times):
        """The strongest point near each time, on a spline through the traces on show."""
        section, near = self.section.view.section, np.linspace(-0.008, 0.008, 161)
        splines = (CubicSpline(section.axis.values, trace) for trace in section.values)
        return np.array([t + near[np.abs(s(t + near)).argmax()] for s, t in zip(splines, times, strict=True)])

    def key(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.window.activateWindow()
        self.section.canvas.setFocus()
        self.driver.qtbot.keyClick(self.section.canvas, key, modifier)
        self.driver.settle()

    def click(self, text):
        buttons = self.feature.list_buttons.named | self.feature.edit_buttons.named
        self.driver.qtbot.mouseClick(buttons[text], LEFT)
        self.driver.settle()

    def draw(self, positions, times, **options):
        view = self.section.view
        points = [(at, float(view.plot_y(at, times[at]))) for at in positions]
        self.driver.drag_on_plot(view.plot, points, **options)

    def save_as(self, text, path):
        self.window.menus.action("File/Export", text).trigger()
        prompt = self.window.findChildren(FilePrompt)[-1]
        prompt.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        prompt.accept()
        self.driver.settle()


@pytest.fixture
def picker(driver, window):
    return Picker(driver, window)


def test_a_drag_picks_snapped_times_as_one_step_of_undo(picker):
    true = picker.times(MARKER)
    picker.click("New")
    picker.key("P")
    picker.draw([3, 8, 13, 18], true + 0.006)
    picked = picker.times(NEW)
    assert np.flatnonzero(np.isfinite(picked)).tolist() == list(range(3, 19))
    np.testing.assert_allclose(picked[3:19], picker.crests(true)[3:19], atol=0.0005)
    picker.key("Z", CONTROL)
    assert np.isnan(picker.times(NEW)).all()
    picker.key("Y", CONTROL)
    np.testing.assert_array_equal(picker.times(NEW), picked)


@pytest.mark.parametrize(("layer", "domain"), [("pp_stack", PP), ("ps_stack", PS)])
def test_tracked_and_erased_picks_survive_saving(picker, tmp_path, layer, domain):
    picker.section.show_layer(layer)
    picker.driver.settle()
    true, section = picker.times(MARKER, domain), picker.section.view.section
    if section.values[15, section.axis.nearest(true[15])] < 0:
        picker.window.parameters.control(PickSettings, "event").box.choose("Trough")
    picker.click("New")
    picker.key("T")
    picker.draw([15], true)
    tracked = picker.times(NEW, domain)
    np.testing.assert_allclose(tracked[:28], picker.crests(true)[:28], atol=0.0005)
    assert np.isnan(tracked[45:]).all()
    assert sum(len(dots.data) for dots in picker.feature.picks.dots) == np.isfinite(tracked).sum()
    picker.key("E")
    picker.draw([5, 7, 10], true)
    erased = picker.times(NEW, domain)
    assert np.flatnonzero(np.isnan(erased[:28])).tolist() == list(range(5, 11))
    save_project(picker.workbench.project, tmp_path / "picked.raylith")
    reopened = Evaluation(read_project(tmp_path / "picked.raylith")).get(HORIZONS)[-1]
    assert (reopened.name, reopened.domain) == (NEW, domain)
    np.testing.assert_array_equal(reopened.times, erased)
    picker.click("Interpolate")
    np.testing.assert_allclose(picker.times(NEW, domain)[5:11], np.linspace(*erased[[4, 11]], 8)[1:-1])
    picker.key("Z", CONTROL)
    picker.click("Track from picks")
    np.testing.assert_allclose(picker.times(NEW, domain)[5:11], tracked[5:11], atol=0.001)


def test_free_picks_move_the_background_and_can_be_smoothed_and_snapped(picker):
    def background():
        return Evaluation(picker.workbench.project, picker.workbench.live.cache).get(BACKGROUND)

    true, before = picker.times(MARKER), background()
    event = picker.window.parameters.control(PickSettings, "event").box
    event.choose("Nothing")
    picker.key("P")
    picker.draw([10], true + 0.01)
    assert picker.times(MARKER)[10] == pytest.approx(true[10] + 0.01, abs=0.003)
    assert background() is not before
    picker.click("Smooth")
    assert picker.times(MARKER)[10] == pytest.approx(true[10], abs=0.004)
    event.choose("Peak")
    picker.click("Snap")
    np.testing.assert_allclose(picker.times(MARKER)[5:15], picker.crests(true)[5:15], atol=0.0005)


def test_a_flattened_section_keeps_its_trace_still_and_is_picked_in_true_time(picker):
    view, true = picker.section.view, picker.times(MARKER)
    picker.key("F")
    flat = view.plot_y(np.arange(len(true)), true)[np.isfinite(true)]
    np.testing.assert_allclose(flat, 1000 * true[picker.workbench.cursor.position])
    picker.click("New")
    picker.key("P")
    picker.draw([2, 6, 10], true)
    np.testing.assert_allclose(picker.times(NEW)[2:11], picker.crests(true)[2:11], atol=0.0005)
    picker.section.show_layer("ps_stack")
    picker.driver.settle()
    converted = picker.times(MARKER, PS)
    assert np.nanstd(view.plot_y(np.arange(len(true)), converted)) < 1e-6
    picker.key("F")
    assert view.flattening is None


def test_horizons_are_renamed_coloured_and_deleted_from_the_tree(picker):
    def choose(name, text):
        menu = picker.window.tree.menu_for(Entry("horizon", name, domain=PS))
        next(action for action in menu.actions() if action.text() == text).trigger()

    horizons, window = picker.feature.horizons, picker.window
    choose(MARKER, "Rename…")
    dialog = window.findChild(QInputDialog)
    picker.driver.qtbot.keyClicks(dialog.findChild(QLineEdit), "<b>Seal")
    dialog.accept()
    assert horizons.chosen == horizons.names[0] == "<b>Seal"
    choose("<b>Seal", "Colour…")
    dialog = window.findChild(QColorDialog)
    dialog.setCurrentColor(QColor("#123456"))
    dialog.accept()
    choose("<b>Seal", "Delete")
    assert horizons.find("<b>Seal", PS) is None
    assert horizons.find("<b>Seal", PP).colour == "#123456"
    picker.feature.list.topLevelItem(0).setText(0, "Lower sand")
    assert "already a horizon" in picker.driver.messages(window)[0]
    assert picker.feature.list.topLevelItem(0).text(0) == "<b>Seal"


def test_attributes_follow_the_layer_and_are_exported(picker, tmp_path):
    panel, true = picker.window.panel(AttributePanel), picker.times(MARKER)
    picker.section.show_layer("ip")
    picker.driver.settle()
    section = picker.section.view.section
    expected = np.interp(true[10], section.axis.values, section.values[10]) / 1000
    assert panel.value.yData[10] == pytest.approx(expected, rel=0.02)
    picker.save_as("Horizon attributes…", tmp_path / "along.csv")
    rows = list(csv.reader((tmp_path / "along.csv").read_text("utf-8-sig").splitlines()))
    assert len(rows) == 1 + np.isfinite(true).sum()
    assert float(rows[11][5]) == pytest.approx(panel.value.yData[10])
    assert float(rows[11][6]) == pytest.approx(panel.statistic.yData[10])


def test_an_exported_horizon_reads_back_and_never_replaces_an_input(picker, tmp_path):
    project = picker.workbench.project
    picker.save_as("Horizon…", tmp_path / "marker.csv")
    survey = replace(project.survey, horizons=(HorizonSource("Again", tmp_path / "marker.csv"),))
    again = Evaluation(project.with_survey(survey)).get(HORIZONS)[0]
    np.testing.assert_allclose(again.times, picker.times(MARKER), atol=1e-6)
    picker.workbench.edit(lambda project: project.with_survey(survey), "Use the export")
    picker.driver.settle()
    content = (tmp_path / "marker.csv").read_bytes()
    picker.feature.commands.export_attributes()
    prompt = picker.window.findChildren(FilePrompt)[-1]
    prompt.setOption(FilePrompt.Option.DontConfirmOverwrite)
    prompt.findChild(QLineEdit, "fileNameEdit").setText(str(tmp_path / "marker.csv"))
    prompt.accept()
    picker.driver.settle()
    assert "inputs" in picker.driver.messages(picker.window)[0]
    assert (tmp_path / "marker.csv").read_bytes() == content
