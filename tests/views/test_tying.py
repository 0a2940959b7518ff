from functools import partial

import lasio
import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtWidgets import QLineEdit

from raylith.core.data import Mode, Role
from raylith.core.graph.evaluation import Evaluation
from raylith.core.methods.ties.settings import TieSettings, WaveletChoice, WaveletMethod, WaveletSettings
from raylith.core.methods.wells.stages import PREPARED_WELLS
from raylith.core.project_files.project_file import read_project, save_project
from raylith.core.wells.editing import LogEdits
from raylith.views.features.tie import TieFeature
from raylith.views.tie.check_panels import CorrelationPanel, DriftPanel, NeighboursPanel
from raylith.views.tie.log_edit_panel import LogEditPanel
from raylith.views.tie.tie_panel import TiePanel
from raylith.views.tie.wavelet_panels import PhaseCheckPanel, WaveletPanel
from raylith.views.window.file_prompts import FilePrompt

CONTROL = Qt.KeyboardModifier.ControlModifier
LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton


class Tier:
    def __init__(self, driver, window):
        self.driver, self.window, self.workbench = driver, window, window.workbench
        self.feature, self.panel = window.findChild(TieFeature), window.panel(TiePanel)
        self.tying, self.controls = self.feature.tying, self.feature.controls
        window.show_workspace("Tie")
        driver.settle()

    @property
    def tie(self):
        return self.tying.tie

    @property
    def middle(self):
        return 1000 * float(np.mean(self.tie.window))

    def key(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.panel.canvas.setFocus()
        self.driver.qtbot.keyClick(self.panel.canvas, key, modifier)
        self.driver.settle()

    def click(self, widget):
        self.driver.qtbot.mouseClick(widget, LEFT, pos=widget.rect().adjusted(8, 8, 0, 0).topLeft())
        self.driver.settle()

    def drag(self, first, last, **options):
        points = [(1, y) for y in np.linspace(first, last, 1 if first == last else 4)]
        self.driver.drag_on_plot(self.panel.match, points, **options)

    def reveal(self, kind):
        panel = self.window.panel(kind)
        self.window.area.reveal(panel)
        self.driver.settle()
        return panel

    def answer(self, menu, text, path):
        self.window.menus.action(menu, text).trigger()
        prompt = self.window.findChildren(FilePrompt)[-1]
        prompt.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        prompt.accept()
        self.driver.settle()


@pytest.fixture
def tier(driver, window):
    return Tier(driver, window)


@pytest.mark.parametrize("mode", list(Mode))
def test_a_drag_shifts_the_well_as_one_step_of_undo(tier, mode):
    tier.panel.modes.choose(mode.value)
    tier.driver.settle()
    before = tier.tie
    assert before.axis.domain is mode.domain
    tier.drag(tier.middle, tier.middle + 20)
    shifted = tier.tie
    moved = shifted.well.along(mode.domain) - before.well.along(mode.domain)
    np.testing.assert_allclose(moved, 0.02, atol=0.004)
    assert shifted.correlation < before.correlation - 0.3
    tier.key("Z", CONTROL)
    assert tier.tie.correlation == before.correlation
    tier.key("Y", CONTROL)
    tier.key(Qt.Key.Key_Up)
    assert tier.tie.shift == pytest.approx(shifted.shift - 0.001)
    tier.click(tier.window.panel(CorrelationPanel).to_peak)
    assert tier.tie.shift == pytest.approx(before.shift, abs=0.001)


def test_the_figures_and_the_curve_follow_before_the_button_is_released(tier):
    driver, canvas, box = tier.driver, tier.panel.canvas, tier.panel.match.box
    start, end = (canvas.mapFromScene(box.mapViewToScene(QPointF(1, tier.middle + y))) for y in (0, 16))
    figures, curve = tier.panel.scoreboard.figures, tier.window.panel(CorrelationPanel).curve
    before = {name: label.text() for name, label in figures.items()}
    driver.mouse(canvas.viewport(), QEvent.Type.MouseButtonPress, start, LEFT, LEFT)
    driver.mouse(canvas.viewport(), QEvent.Type.MouseMove, end, held=LEFT)
    driver.settle()
    assert all(figures[name].text() != before[name] for name in ("Correlation", "Blind", "Predictability"))
    assert curve.xData[curve.yData.argmax()] == pytest.approx(-16, abs=3)
    driver.mouse(canvas.viewport(), QEvent.Type.MouseButtonRelease, end, LEFT)


def test_pins_stretch_warn_survive_saving_and_are_removed(tier, tmp_path):
    before, middle, mode = tier.tie, tier.middle, Mode.PP
    tier.key("S")
    tier.drag(middle + 150, middle + 150)
    tier.drag(middle, middle + 30)
    tie = tier.tie
    moved = tie.well.pp_time - before.well.pp_time
    at = np.interp(np.array([middle, middle + 150]) / 1000, before.well.pp_time, moved)
    np.testing.assert_allclose(at, [0.03, 0], atol=0.004)
    assert tier.panel.velocity.isVisible()
    assert tier.panel.velocity.bars.opts["width"].max() > 15
    assert "implausible" in tier.panel.scoreboard.notes.text()
    save_project(tier.workbench.project, tmp_path / "tied.raylith")
    reopened = Evaluation(read_project(tmp_path / "tied.raylith"), tier.workbench.live.cache)
    again = reopened.get(tier.tying.stages.ties).ties[tie.well.name]
    np.testing.assert_array_equal(again.well.along(mode.domain), tie.well.pp_time)
    tier.drag(middle + 30, middle + 30, button=RIGHT)
    assert len(tier.tie.edit.pins) == len(tie.edit.pins) - 1
    assert tier.tie.largest_velocity_change < 0.1
    tier.key("Z", CONTROL)
    tier.drag(middle + 30, middle + 300)
    assert np.diff([pin.time for pin in tier.tie.edit.pins]).min() > 0
    tier.click(tier.controls.buttons.named["Automatic"])
    assert tier.workbench.project.get(TieSettings) == TieSettings()


def test_dial_polarity_and_window_handles(tier):
    before = tier.tie
    tier.click(tier.controls.reversed)
    assert tier.tie.correlation == pytest.approx(-before.correlation, abs=0.01)
    tier.key("Z", CONTROL)
    dial = tier.controls.dial
    width, height = dial.width(), dial.height()
    tier.driver.drag(dial, [QPointF(width / 2, 5), QPointF(width - 12, 12), QPointF(width - 5, height / 2)])
    assert np.degrees(tier.tie.phase) == pytest.approx(90, abs=3)
    assert tier.tie.correlation < 0.5
    tier.key("Z", CONTROL)
    x, top = 0.3, 1000 * before.window[0]
    tier.driver.drag_on_plot(tier.panel.trust, [(x, top), (x, top + 100), (x, top + 200)])
    assert tier.tie.window == pytest.approx((before.window[0] + 0.2, before.window[1]), abs=0.008)
    assert tier.workbench.document.history.index() == 1


def test_a_misplaced_well_is_found_among_its_neighbours(tier):
    before, panel = tier.tie, tier.reveal(NeighboursPanel)
    home = int(tier.window.section.view.line.numbers[before.well.position])
    tier.tying.move_to(home - 9, 0.0)
    tier.driver.settle()
    assert tier.tie.correlation < before.correlation - 0.05
    tier.click(panel.take_best)
    assert abs(tier.tie.edit.trace - home) <= 1
    assert tier.tie.correlation > before.correlation - 0.03
    assert len(tier.reveal(DriftPanel).shots.data) > 2


def test_logs_are_edited_for_the_chosen_well_alone(tier):
    panel = tier.reveal(LogEditPanel)
    panel.wells.choose(panel.wells.names()[1])
    tier.window.parameters.control(LogEdits, "averaging").box.choose("Backus")
    panel.reject.trigger()
    tier.driver.settle()
    track = panel.tracks[Role.VS]
    x, y = np.mean(track.box.viewRange(), axis=1)
    tier.driver.drag_on_plot(track, [(x, y), (x, y + 50), (x, y + 100)])
    first, second = tier.workbench.live.results.value(PREPARED_WELLS).wells
    rejected = second.well.measured_depth[second.filled[Role.VS]]
    assert rejected[[0, -1]] == pytest.approx([y, y + 100], abs=8)
    assert np.diff(second.well.p_velocity).std() < np.diff(second.original[Role.VP]).std() / 2
    np.testing.assert_allclose(first.well.p_velocity, first.original[Role.VP])
    assert list(track.key.entries) == ["As read", "Edited", "Filled"]
    tier.driver.drag_on_plot(track, [(x, y + 50)], button=RIGHT)
    assert not panel.rejections


def test_one_profile_gets_its_own_wavelet_which_is_exported_and_imported(tier, tmp_path):
    control, panel = partial(tier.window.parameters.control, WaveletChoice), tier.window.panel(WaveletPanel)
    panel.profiles.choose(panel.profiles.names()[1])
    tier.click(tier.feature.own_wavelet)
    control("method").box.choose("Ricker")
    assert control("frequency").isVisible() and not control("corners").isVisible()
    tier.driver.qtbot.keyClicks(control("frequency").box, "20\r")
    tier.driver.settle()
    peaks = [curve.xData[curve.yData.argmax()] for curve in panel.amplitude.items]
    assert peaks[1] == pytest.approx(20, abs=1) and peaks[0] > 25
    wavelet = tier.workbench.live.results.value(tier.tying.stages.ties).wavelets[1]
    tier.answer("File/Export", "Wavelet (CSV)…", tmp_path / "wavelet.csv")
    tier.answer("File/Import", "Wavelet…", tmp_path / "wavelet.csv")
    settings = tier.workbench.project.get(WaveletSettings)
    assert (settings.of(0).method, settings.of(1).method) == (WaveletMethod.AUTOMATIC, WaveletMethod.IMPORTED)
    np.testing.assert_allclose(settings.of(1).samples, wavelet.values, atol=1e-9)
    assert "Kurtosis peaks at" in tier.reveal(PhaseCheckPanel).footer.text()
    (tmp_path / "two.csv").write_text("time,far,near\n-4,-0.3,-0.5\n0,0.6,1\n4,-0.3,-0.5\n")
    tier.answer("File/Import", "Wavelet…", tmp_path / "two.csv")
    settings, last = tier.workbench.project.get(WaveletSettings), len(panel.profiles.names()) - 1
    assert (settings.of(0).samples[1], settings.of(last).samples[1]) == (1, 0.6)


def test_exports_hold_the_tie_as_edited(tier, tmp_path):
    tier.key(Qt.Key.Key_Down)
    tie = tier.tie
    for text, name in (
        ("Well tie (LAS)…", "t.las"),
        ("Edited logs (LAS)…", "l.las"),
        ("Time-depth (CSV)…", "t.csv"),
    ):
        tier.answer("File/Export", text, tmp_path / name)
    tied, logs = lasio.read(tmp_path / "t.las"), lasio.read(tmp_path / "l.las")
    inside = (tied["TWT"] > 1000 * tie.window[0]) & (tied["TWT"] < 1000 * tie.window[1])
    correlation = np.corrcoef(tied["SEISMIC"][inside], tied["SYNTHETIC"][inside])[0, 1]
    assert correlation == pytest.approx(tie.correlation, abs=0.02)
    np.testing.assert_allclose(logs["VP"], tie.well.p_velocity, rtol=1e-6)
    table = np.loadtxt(tmp_path / "t.csv", delimiter=",", skiprows=1)
    np.testing.assert_allclose(table[:, 2], 1000 * tie.well.pp_time)
    assert (table[:, 3] > table[:, 2]).all()
