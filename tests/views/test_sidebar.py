import subprocess
import sys

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QTabBar

from raylith.controllers.preferences import preferences

# Starts as the application does, with the frame on screen before the panels are built.
START = """
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication
from raylith.app.start import open_window
application = QApplication([])
window = open_window(application)
def leave():
    print(window.side_docks[0].width())
    window.close()
QTimer.singleShot(50, leave)
application.exec()
"""


def widen(driver, window, width):
    window.resizeDocks(list(window.side_docks), [width, width], Qt.Orientation.Horizontal)
    driver.settle()
    assert window.side_docks[0].width() == width


def test_the_next_process_has_the_sidebar_as_it_was_left(driver):
    window = driver.open()
    widen(driver, window, 270)
    window.close()
    preferences().remove("geometry")  # The offscreen screen is too small to restore it on.
    started = subprocess.run([sys.executable, "-c", START], capture_output=True, text=True, timeout=120)
    assert (started.returncode, started.stdout.strip()) == (0, "270")


def test_only_a_sidebar_that_the_first_release_spread_is_narrowed(driver):
    first, released = driver.open(), "layout-2299dd8e/side"
    for key, saved, restored in ((released, 820, 255), (released, 600, 600), ("sidebar", 820, 820)):
        widen(driver, first, saved)
        preferences().setValue(key, first.saveState())
        assert driver.open().side_docks[0].width() == restored


def test_reset_layout_restores_the_sidebar_and_the_panels(driver):
    window = driver.open()
    docks = (*window.side_docks, window.area.docks["section"])
    before = [dock.geometry() for dock in docks]
    widen(driver, window, 800)
    window.side_docks[0].close()
    window.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, window.side_docks[1])
    driver.settle()
    next(action for action in window.findChildren(QAction) if action.text() == "Reset layout").trigger()
    driver.settle()
    assert all(dock.isVisible() for dock in docks)
    assert [dock.geometry() for dock in docks] == before


def test_a_workspace_shows_no_tabs_of_the_one_before(driver):
    window = driver.open()
    for name, tabs in [("Condition", [["Conditioning", "Spectrum"]]), ("Pick", [])] * 2:
        window.show_workspace(name)
        driver.settle()
        bars = window.area.findChildren(QTabBar, options=Qt.FindChildOption.FindDirectChildrenOnly)
        seen = [bar for bar in bars if not bar.visibleRegion().isEmpty()]
        assert [list(map(bar.tabText, range(bar.count()))) for bar in seen] == tabs
