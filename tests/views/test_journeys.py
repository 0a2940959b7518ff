"""An interpreter's day in one window: each job starts from what the one before it left."""

import numpy as np
import pytest
import segyio
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit

from raylith.core.data import Domain
from raylith.core.methods.lithology.settings import FaciesLogSettings
from raylith.core.methods.reflectivity.settings import ReflectivitySettings
from raylith.core.methods.registration.settings import MatchSettings
from raylith.views.features.pick import PickFeature
from raylith.views.features.tie import TieFeature
from raylith.views.importing.importer import Importer
from raylith.views.lithology.confusion_panel import ConfusionPanel
from raylith.views.panels.log_panel import LogPanel
from raylith.views.quality.wells_page import WellsPage
from raylith.views.register.pair_panel import PairPanel
from raylith.views.tie.check_panels import CorrelationPanel
from raylith.views.tie.tie_panel import TiePanel
from raylith.views.window.file_prompts import FilePrompt

CONTROL, LEFT = Qt.KeyboardModifier.ControlModifier, Qt.MouseButton.LeftButton
NO_KEYS = Qt.KeyboardModifier.NoModifier


class Interpreter:
    def __init__(self, driver, window):
        self.driver, self.qtbot, self.window, self.section = driver, driver.qtbot, window, window.section

    def click(self, widget, place=None):
        assert widget.isVisible() and widget.isEnabled()
        self.qtbot.mouseClick(widget, LEFT, pos=place or widget.rect().center())
        self.driver.settle()

    def press(self, widget, key, modifier=NO_KEYS):
        self.window.activateWindow()
        self.qtbot.waitUntil(lambda: QApplication.activeWindow() is self.window)
        widget.setFocus()
        self.qtbot.keyClick(widget, key, modifier)
        self.driver.settle()

    def type(self, field, text):
        field.selectAll()
        self.qtbot.keyClicks(field, str(text))

    def enter(self, field, text):
        assert field.isVisible()
        self.type(field, text)
        self.press(field, Qt.Key.Key_Return)

    def go_to(self, workspace):
        tabs = self.window.tabs
        index = [tabs.tabText(each) for each in range(tabs.count())].index(workspace)
        self.click(tabs, tabs.tabRect(index).center())

    def use_menu(self, menu, text, path):
        self.window.menus.action(menu, text).trigger()
        prompt = next(each for each in self.window.findChildren(FilePrompt) if each.isVisible())
        prompt.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        prompt.accept()
        self.driver.settle()

    def bring_in(self, text, path, form="form", **typed):
        self.use_menu("File/Import", text, path)
        dialog = self.window.findChild(Importer).dialog
        self.qtbot.waitUntil(lambda: not dialog.reading, timeout=60_000)
        for name, value in typed.items():
            self.type(getattr(dialog, form).fields[name], value)
        self.qtbot.waitUntil(lambda: not dialog.reading, timeout=60_000)
        self.click(dialog.ok)

    def tie(self):
        """Spoil the tie with a drag, and mend it. Gives the correlation at the end."""
        self.go_to("Tie")
        tying = self.window.findChild(TieFeature).tying
        automatic, middle = tying.tie.correlation, 1000 * np.mean(tying.tie.window)
        path = [(1, middle + step) for step in (0, 60, 40, 24)]
        self.driver.drag_on_plot(self.window.panel(TiePanel).match, path)
        assert tying.tie.correlation < automatic - 0.3
        self.click(self.window.panel(CorrelationPanel).to_peak)
        assert tying.tie.correlation == pytest.approx(automatic, abs=0.03)
        return tying.tie.correlation

    def track(self, position, milliseconds):
        """Gives the times of a new horizon."""
        self.go_to("Pick")
        feature = self.window.findChild(PickFeature)
        self.click(feature.list_buttons.named["New"])
        self.press(self.section.canvas, Qt.Key.Key_T)
        self.driver.drag_on_plot(self.section.view.plot, [(position, milliseconds)])
        return feature.horizons.find("Horizon 1", Domain.PP_TIME).times

    def errors_at_the_well(self):
        """The mean relative error of the background's and of the inverted Ip."""
        self.go_to("QC")
        curves = self.window.panel(WellsPage).tracks[0].shown
        shown = {name: curves[name].getData()[0] for name in ("Log", "Background", "Inverted")}
        return {name: np.nanmean(np.abs(values / shown["Log"] - 1)) for name, values in shown.items()}

    def save_and_reopen(self, path, monkeypatch):
        """Gives whoever opens the project in a window that has computed nothing yet."""
        for name in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path), ""))
        self.press(self.window, Qt.Key.Key_S, CONTROL)
        saved = self.window.workbench.project
        assert self.window.close()
        other = Interpreter(self.driver, self.driver.open(shared_cache=False))
        other.go_to("Classify")
        other.press(other.window, Qt.Key.Key_O, CONTROL)
        assert other.window.workbench.project == saved
        return other

    def export(self, path):
        self.use_menu("File/Export", "Section as SEG-Y…", path)
        with segyio.open(path, ignore_geometry=True) as file:
            return file.trace.raw[:]


def test_from_the_tie_to_exported_facies_on_the_demo(driver, tmp_path, monkeypatch):
    window = driver.open()
    window.files.open_demo()
    driver.settle()
    user = Interpreter(driver, window)
    assert user.tie() > 0.9

    marker = window.findChild(PickFeature).horizons.find("Upper marker", Domain.PP_TIME).times
    tracked = user.track(10, 1000 * marker[10])
    assert np.isfinite(tracked).sum() > 20
    assert np.nanmax(np.abs(tracked - marker)) < 0.008

    estimated = user.errors_at_the_well()
    assert estimated["Inverted"] < estimated["Background"] / 2
    user.enter(window.parameters.control(ReflectivitySettings, "prewhitening").box, 5)
    assert user.errors_at_the_well()["Inverted"] > estimated["Inverted"]
    user.press(window.tabs, Qt.Key.Key_Z, CONTROL)
    assert user.errors_at_the_well()["Inverted"] == pytest.approx(estimated["Inverted"])

    user.go_to("Register")
    pair = window.panel(PairPanel)
    user.press(pair.canvas, Qt.Key.Key_M)
    driver.drag_on_plot(pair.views[0].plot, [(10, 1900)])
    assert len(window.workbench.project.get(MatchSettings).points) == 1

    user.go_to("Classify")
    assert window.panel(ConfusionPanel).plot.confusion.accuracy > 0.9
    facies = user.export(tmp_path / "before.sgy")
    assert len(np.unique(facies)) >= 3
    colleague = user.save_and_reopen(tmp_path / "line.raylith", monkeypatch)
    np.testing.assert_array_equal(colleague.export(tmp_path / "after.sgy"), facies)


def test_from_field_files_to_exported_facies(driver, field_data, tmp_path, monkeypatch):
    user, folder = Interpreter(driver, driver.open()), field_data / "penobscot"
    window = user.window
    user.go_to("Pick")
    user.bring_in("Seismic…", folder / "penobscot_xl1155.sgy", "bytes", trace_byte=189)
    place = {"trace": 1177, "datum": 30.2, "anchor_depth": 350.5, "anchor_time": 414.5}
    user.bring_in("Well or logs…", folder / "L-30.las", name="L-30", **place)
    user.bring_in("Tops…", folder / "tops.txt")
    assert user.tie() > 0.6

    tracked = user.track(177, 2010)
    assert np.isfinite(tracked).sum() > 50
    assert np.nanmax(np.abs(np.diff(tracked))) < 0.008

    errors = user.errors_at_the_well()
    assert errors["Inverted"] < errors["Background"]

    user.go_to("Classify")
    assert "two or more facies" in user.section.hint
    source = window.parameters.control(FaciesLogSettings, "source").box
    user.press(source, Qt.Key.Key_End)
    cutoffs = window.parameters.control(FaciesLogSettings, "cutoffs")
    user.click(cutoffs.add)
    user.click(cutoffs.add)
    user.enter(cutoffs.rows[0].high, 60)
    assert user.section.view.section.categories == ("sand", "shale", "doubtful")
    facies = user.export(tmp_path / "before.sgy")
    assert len(np.unique(facies)) >= 3
    colleague = user.save_and_reopen(tmp_path / "penobscot.raylith", monkeypatch)
    np.testing.assert_array_equal(colleague.export(tmp_path / "after.sgy"), facies)

    colleague.go_to("Tie")
    colleague.press(colleague.window, Qt.Key.Key_N, CONTROL)
    assert colleague.window.panel(CorrelationPanel).to_peak.text() == "Shift to the peak"
    assert not colleague.window.panel(LogPanel).wells.names()
