"""Nothing of one project is left in the next, and nothing but the window appears at the start."""

from collections import Counter

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QApplication,
    QComboBox,
    QLabel,
    QLineEdit,
    QScrollBar,
    QWidget,
)

from raylith.core.data import Domain
from raylith.core.methods.inversion.settings import ImpedanceSettings
from raylith.views.plotting.canvas import Canvas


def reading(widget):
    """What the user can read off a widget."""
    if isinstance(widget, QAbstractButton):
        return widget.text(), widget.isChecked()
    if isinstance(widget, QLabel | QLineEdit):
        return widget.text()
    if isinstance(widget, QComboBox):
        return widget.currentText(), [widget.itemText(row) for row in range(widget.count())]
    if isinstance(widget, QAbstractSlider) and not isinstance(widget, QScrollBar):
        return widget.value()
    if isinstance(widget, QAbstractItemView):
        return [widget.model().index(row, 0).data() for row in range(widget.model().rowCount())]
    if isinstance(widget, Canvas):
        return [list(plot.key.entries) for plot in widget.plots]
    return None


def every_page(driver, window):
    for workspace in window.area.workspaces:
        window.show_workspace(workspace)
        docks = [dock for dock in window.area.docks.values() if dock.isVisible()]
        for page in reversed(range(max(dock.pages.count() for dock in docks))):
            for dock in docks:
                dock.pages.setCurrentIndex(page)
            driver.settle()
            yield workspace, page


def on_show(window):
    return Counter(
        (type(each.parent()).__name__, type(each).__name__, each.isEnabled(), str(reading(each)))
        for each in window.findChildren(QWidget)
        if each.isVisible() and reading(each) is not None
        if not isinstance(each.parent(), QLineEdit)  # Its button to clear fades in its own time.
    )


def whole_state(driver, window):
    for group in window.parameters.groups:
        group.unfold(True)
    cursor = window.workbench.cursor
    unseen = [
        window.workbench.project,
        (window.windowTitle(), window.isWindowModified(), window.workbench.document.history.count()),
        (cursor.position, cursor.choices, [(cursor.time(each), cursor.time_range(each)) for each in Domain]),
        *(each.text() for each in window.menus.findChildren(QAction) if each.isChecked()),
    ]
    state = {"at once": on_show(window), "unseen": Counter(map(repr, unseen))}
    return state | {place: on_show(window) for place in every_page(driver, window)}


def test_file_new_leaves_the_window_as_at_a_fresh_start(driver, small_project):
    window = driver.open()
    window.show_workspace("Pick")
    driver.settle()
    fresh = whole_state(driver, window)

    window.workbench.document.open(small_project)
    window.workbench.change(ImpedanceSettings, "Change ν", nu=0.2)
    window.workbench.document.history.undo()
    for _ in every_page(driver, window):
        window.workbench.cursor.select_position(7)
        window.workbench.cursor.show_range(1.5, 1.6, Domain.PP_TIME)
    window.show_workspace("Pick")
    window.section.show_layer("facies")
    next(each for each in window.section.toolbar.actions() if each.text() == "Erase").trigger()
    driver.settle()
    window.menus.action("File", "New").trigger()
    driver.settle()

    after = whole_state(driver, window)
    differences = {
        str(each): place
        for place in fresh
        for each in (after[place] - fresh[place]) + (fresh[place] - after[place])
    }
    assert not differences, "\n".join(f"{place}: {each[:300]}" for each, place in differences.items())


def test_no_stray_window_appears_at_the_start(driver):
    shown = []

    class Watch(QObject):
        def eventFilter(self, target, event):
            if event.type() is QEvent.Type.Show and isinstance(target, QWidget) and target.isWindow():
                shown.append(type(target).__name__)
            return False

    watch = Watch()
    QApplication.instance().installEventFilter(watch)
    try:
        driver.open()
    finally:
        QApplication.instance().removeEventFilter(watch)
    assert shown == ["MainWindow"]
