import gc
import threading

import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication, QMessageBox

from raylith.controllers.workbench import Workbench
from raylith.views.plotting.theme import LIGHT, apply_theme
from raylith.views.window.main_window import MainWindow

LEFT, NO_BUTTON = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton
NO_KEYS = Qt.KeyboardModifier.NoModifier


class Driver:
    """Opens real windows, with the real background runner, and works them as a user does."""

    def __init__(self, qtbot, cache):
        self.qtbot, self.cache = qtbot, cache
        self.windows, self.crashes = [], []

    def open(self, project=None, shared_cache=True, synchronous=False):
        window = MainWindow(Workbench(synchronous, self.cache if shared_cache else None))
        self.windows.append(window)
        window.workbench.crashed.connect(self.crashes.append)
        window.show()
        window.activateWindow()
        if project is not None:
            window.workbench.document.open(project)
        self.settle()
        return window

    def settle(self):
        """Wait until every result has been drawn."""
        for _ in range(3):
            self.qtbot.waitUntil(
                lambda: not any(each.workbench.busy for each in self.windows), timeout=180_000
            )
            QApplication.processEvents()
        if self.crashes:
            raise self.crashes.pop()

    def messages(self, window):
        """The texts of the open message boxes, which are then closed."""
        boxes = [box for box in window.findChildren(QMessageBox) if box.isVisible()]
        texts = [box.text() for box in boxes]
        for box in boxes:
            box.close()
        return texts

    def drag_on_plot(self, plot, points, button=LEFT, keys=NO_KEYS):
        """Press at the first of these plot coordinates and release at the last. One point is a click."""
        view = plot.scene().views()[0]
        pixels = [view.mapFromScene(plot.box.mapViewToScene(QPointF(*point))) for point in points]
        self.drag(view.viewport(), pixels, button, keys)

    def drag_slider(self, slider, pixels):
        """Take the handle and move it this far."""
        along = (slider.value() - slider.minimum()) / (slider.maximum() - slider.minimum())
        x, y = 8 + along * (slider.width() - 16), slider.height() / 2
        self.drag(slider, [QPointF(x + pixels * step / 4, y) for step in range(5)])

    def drag(self, widget, points, button=LEFT, keys=NO_KEYS):
        self.mouse(widget, QEvent.Type.MouseMove, points[0], NO_BUTTON, NO_BUTTON, keys)
        self.mouse(widget, QEvent.Type.MouseButtonPress, points[0], button, button, keys)
        for point in points[1:]:
            self.mouse(widget, QEvent.Type.MouseMove, point, NO_BUTTON, button, keys)
        self.mouse(widget, QEvent.Type.MouseButtonRelease, points[-1], button, NO_BUTTON, keys)
        self.settle()

    def mouse(self, widget, kind, point, button=NO_BUTTON, held=NO_BUTTON, keys=NO_KEYS):
        if kind == QEvent.Type.MouseMove:
            self.qtbot.wait(12)  # pyqtgraph drops moves that come faster than 100 a second.
        point = QPointF(point)
        QApplication.sendEvent(
            widget, QMouseEvent(kind, point, widget.mapToGlobal(point), button, held, keys)
        )

    def close_all(self):
        while self.windows:
            window = self.windows.pop()
            window.close_guards.clear()
            window.close()
            window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def driver(qtbot, qapp, shared_cache):
    """Fails the test if background work crashed or a thread outlived its window."""
    qapp.setStyle("Fusion")
    apply_theme(LIGHT)
    gc.disable()  # As in the application: a Qt object collected on a worker thread crashes the process.
    driver = Driver(qtbot, shared_cache)
    yield driver
    driver.close_all()
    gc.collect()
    gc.enable()
    assert not driver.crashes
    assert not [thread.name for thread in threading.enumerate() if thread.name.startswith("raylith")]


@pytest.fixture
def window(driver, small_project):
    """The window on the small synthetic line, with everything drawn."""
    return driver.open(small_project)
