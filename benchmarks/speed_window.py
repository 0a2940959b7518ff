"""The real window: from a slider's move to the repainted panels, and from launch to a result."""

import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent, QEventLoop, QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication, QSlider

from raylith.app.start import open_window
from raylith.controllers.user_folders import user_folder
from raylith.core.methods.inversion.settings import ElasticSettings, ImpedanceSettings
from raylith.core.methods.profiles.settings import ProfileSettings
from raylith.core.methods.reflectivity.settings import ReflectivitySettings
from raylith.core.methods.registration.settings import RegistrationSettings
from raylith.core.project_files.demo import write_demo, write_synthetic
from raylith.core.project_files.survey_file import read_survey
from raylith.core.synthetic import Recipe, generate
from raylith.views.lithology.crossplot_panel import CrossplotPanel
from raylith.views.window.main_window import MainWindow

SLIDERS = {
    "nu": (ImpedanceSettings, "nu"),
    "lambda": (ReflectivitySettings, "cauchy_scale"),
    "prewhitening": (ReflectivitySettings, "prewhitening"),
    "elastic_prior": (ElasticSettings, "prior_weight"),
    "warp_smoothness": (RegistrationSettings, "smoothness"),
}

_LAUNCH = """
import gc, os, time
gc.disable()  # As `main` does before these imports.
from PySide6.QtCore import QTimer
from raylith.app.cli import main
from raylith.views.window.main_window import MainWindow
def note(_=None):
    print(time.time(), flush=True)
def wrap(name, after):
    method = getattr(MainWindow, name)
    setattr(MainWindow, name, lambda window: (method(window), after(window)))
def built(window):
    QTimer.singleShot(0, note)
    window.section.shown.connect(lambda: (note(), window.section.preview_mark.text() or os._exit(0)))
wrap("_show_frame", note)
wrap("_fill_frame", built)
main([])
"""


def run_until(done: Callable[[], bool]) -> None:
    while not done():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)


def run_for(seconds: float) -> None:
    end = time.perf_counter() + seconds
    run_until(lambda: time.perf_counter() >= end)


class Watcher(QObject):
    """Notes which request each panel has painted, and the gaps between the ticks of a 4 ms timer."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self.live, self.longest_gap = window.workbench.live, 0.0
        self.panels = {
            panel.canvas.viewport(): panel for panel in (window.section, window.panel(CrossplotPanel))
        }
        self.painted = dict.fromkeys(self.panels, 0)
        for viewport in self.panels:
            viewport.installEventFilter(self)
        self._tick = time.perf_counter()
        timer = QTimer(self, interval=4, timerType=Qt.TimerType.PreciseTimer)
        timer.timeout.connect(self._note_tick)
        timer.start()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint:
            self.painted[watched] = self.panels[watched].drawn.number
        return False

    def move(self, slider: QSlider, value: int) -> float:
        """Seconds until both panels have finished painting a result of the move."""
        number, begin = self.live.number, time.perf_counter()
        slider.setValue(value)
        run_until(lambda: min(self.painted.values()) > number)
        return time.perf_counter() - begin

    def _note_tick(self) -> None:
        now = time.perf_counter()
        self.longest_gap, self._tick = max(self.longest_gap, now - self._tick), now


def window_on_line(folder: Path, positions: int = 400) -> Watcher:
    """The Invert workspace on a synthetic PP + PS line: 250 samples, three ray parameters."""
    recipe = Recipe(positions=positions)
    project = read_survey(write_synthetic(generate(recipe), folder / f"line{positions}"))
    window = open_window(QApplication.instance() or QApplication([]))
    QApplication.processEvents()
    watcher = Watcher(window)
    window.workbench.document.open(
        project.changed(ProfileSettings, window=(recipe.axis.start, recipe.axis.end))
    )
    run_until(lambda: not window.workbench.busy)
    run_for(0.2)
    return watcher


def close(watcher: Watcher) -> None:
    window = watcher.parent()
    window.close_guards.clear()
    window.close()


def start_up() -> dict[str, float]:
    """A new process with no file, as on any start but the first: kernels and the demo's files are there."""
    write_demo(user_folder("demo"))
    begin = time.time()
    output = subprocess.run(
        [sys.executable, "-c", _LAUNCH], capture_output=True, text=True, check=True, timeout=120
    )
    shown, ready, *pictures = (float(word) - begin for word in output.stdout.split())
    return {
        "window_shown_s": shown,
        "window_ready_s": ready,
        "demo_inverted_s": pictures[0],
        "demo_refined_s": pictures[-1],
    }
