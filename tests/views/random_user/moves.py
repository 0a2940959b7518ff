"""What the user may do next. Each move takes its target from what is on screen."""

from mouse import move_the_mouse_away, places, stroke
from PySide6.QtCore import QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSlider,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QLineEdit,
    QScrollBar,
    QTabBar,
    QTableWidget,
    QToolButton,
    QTreeWidget,
    QTreeWidgetItemIterator,
)
from user import NAMES

from raylith.views.importing.importer import Importer
from raylith.views.panels.panel import Panel
from raylith.views.plotting.canvas import Canvas
from raylith.views.quality.warning_list import WarningList
from raylith.views.rock_physics.panel import ScenarioPanel
from raylith.views.section.panel import SectionPanel
from raylith.views.tuning.curve_strip import CurveStrip

Button, Key, Modifier = Qt.MouseButton, Qt.Key, Qt.KeyboardModifier

_NUMBERS = (
    "0",
    "-1",
    "1",
    "3",
    "0.05",
    "0,5",
    "12",
    "250",
    "2000",
    "1e-9",
    "1e9",
    "-1e9",
    "nan",
    "inf",
    "",
    "abc",
)
_LISTS = (
    "1600 2000",
    "2000 1600",
    "1800 1801",
    "0 99999",
    "0.05 0.12",
    "0.1 0.1",
    "0 0.9",
    "3, 6, 60, 80",
    "1 a",
)
_KEYS = (Key.Key_Up, Key.Key_Down, Key.Key_PageUp, Key.Key_PageDown, Key.Key_Home, Key.Key_End)
_MODIFIERS = (*[Modifier.NoModifier] * 5, Modifier.ShiftModifier, Modifier.ControlModifier)
_LEFT_OUT = ("Quit", "demo")
"""`restart` quits, and the demos are larger than the lines under test."""


def _trigger(user, actions):
    """One of these actions, or of a submenu among them."""
    move_the_mouse_away(user)
    offered = [each for each in actions if each.isVisible() and each.isEnabled() and not each.isSeparator()]
    if action := user.one_of(
        [each for each in offered if not any(word in each.text() for word in _LEFT_OUT)]
    ):
        user.say(action.text())
        if menu := action.menu():
            menu.aboutToShow.emit()
            _trigger(user, menu.actions())
        else:
            action.trigger()


def change_workspace(user):
    if not user.dialog:
        user.window.tabs.setCurrentIndex(user.dice.randrange(user.window.tabs.count()))
        user.wait()


def turn_a_page(user):
    if bar := user.one_of(
        [each for each in user.widgets(QTabBar) if each is not user.window.tabs and each.count() > 1]
    ):
        bar.setCurrentIndex(user.dice.randrange(bar.count()))
        user.say(bar.tabText(bar.currentIndex()))
        user.wait()


def choose(user):
    if box := user.one_of([each for each in user.widgets(QComboBox) if each.count()]):
        index = user.dice.randrange(box.count())
        if box.model().flags(
            box.model().index(index, 0)
        ) & Qt.ItemFlag.ItemIsEnabled and not box.view().isRowHidden(index):
            user.say(box.accessibleName(), "->", box.itemText(index))
            box.setCurrentIndex(index)
            box.activated.emit(index)


def press_a_button(user):
    buttons = [each for each in user.widgets(QAbstractButton) if each.text() or user.dice.random() < 0.1]
    if button := user.one_of(
        [each for each in buttons if not each.objectName().startswith("qt_toolbar_ext")]
    ):
        user.say(button.text() or button.objectName())
        move_the_mouse_away(user)
        menu = button.menu() if hasattr(button, "menu") else None
        if menu or (isinstance(button, QToolButton) and len(button.actions()) > 1):
            _trigger(user, (menu or button).actions())
        else:
            button.click()


def use_a_menu(user):
    if not user.dialog:
        _trigger(user, user.window.menus.actions())


def export(user):
    if not user.dialog:
        _trigger(user, user.window.menus.menu("File/Export").actions())


def slide(user):
    if slider := user.one_of(
        [each for each in user.widgets(QAbstractSlider) if not isinstance(each, QScrollBar)]
    ):
        values = [user.dice.randint(slider.minimum(), slider.maximum()) for _ in range(3)]
        values += user.dice.choice([[], [], [], [slider.minimum()], [slider.maximum()]])
        user.say(_label(slider), values)
        slider.setSliderDown(True)
        for value in values:
            slider.setSliderPosition(value)
            user.pause()
        slider.setSliderDown(False)


def _label(widget):
    return (
        getattr(getattr(widget.parent(), "spec", None), "label", "")
        or widget.accessibleName()
        or getattr(widget, "label", "")
    )


def type_a_value(user):
    if box := user.one_of([each for each in user.widgets(QLineEdit) if not each.isReadOnly()]):
        text = user.dice.choice(user.dice.choice([_NUMBERS, _NUMBERS, _NUMBERS, _LISTS, NAMES]))
        user.say(_label(box) or _label(box.parent()), "->", repr(text))
        box.setFocus()
        box.selectAll()
        box.insert(text)
        QTest.keyClick(box, Key.Key_Return)


def try_a_parameter(user):
    """Also those that are folded away."""
    for group in user.window.parameters.groups:
        group.unfold(True)
    user.pause()
    user.dice.choice([type_a_value, slide, choose])(user)
    user.wait()


def step_a_number(user):
    if box := user.one_of(user.widgets(QAbstractSpinBox)):
        key = user.dice.choice(_KEYS)
        user.say(_label(box), key.name)
        QTest.keyClick(box, key)


def click_a_plot(user):
    if canvas := user.one_of(user.widgets(Canvas)):
        button, keys = (
            user.dice.choice([*[Button.LeftButton] * 3, Button.RightButton]),
            user.dice.choice(_MODIFIERS),
        )
        user.say(type(canvas.parent()).__name__, button.name)
        stroke(user, canvas.viewport(), places(user, canvas, 1), button, keys, user.dice.random() < 0.25)


def drag_on_a_plot(user, canvas=None):
    if canvas := canvas or user.one_of(user.widgets(Canvas)):
        button = user.dice.choice([*[Button.LeftButton] * 6, Button.RightButton, Button.MiddleButton])
        user.say(type(canvas.parent()).__name__, button.name)
        points = places(user, canvas, user.dice.randint(1, 5))
        stroke(user, canvas.viewport(), points, button, user.dice.choice(_MODIFIERS))


def use_a_tool(user):
    panels = [panel for panel in user.widgets(Panel) if not panel.hint]
    tools = [
        (panel, tool)
        for panel in panels
        for tool in panel.toolbar.actions()
        if tool.isCheckable() and tool.isVisible()
    ]
    if tools:
        panel, tool = user.dice.choice(tools)
        user.say(tool.text())
        if not tool.isChecked():
            tool.trigger()
        drag_on_a_plot(user, panel.canvas)


def click_out_a_shape(user):
    """Corners of a fault stick, a polygon or an arbitrary line; a double click ends it."""
    tools = [
        (panel, tool)
        for panel in user.widgets(Panel)
        for tool in panel.actions()
        if tool.text() in ("Fault", "Polygon", "Draw line") and tool.isVisible() and not panel.hint
    ]
    if tools:
        panel, tool = user.dice.choice(tools)
        user.say(tool.text())
        if not tool.isChecked():
            tool.trigger()
        corners = places(user, panel.canvas, user.dice.randint(2, 4))
        for corner in corners:
            stroke(user, panel.canvas.viewport(), [corner], double=corner is corners[-1])
        user.wait()


def edit_the_colours(user):
    panel = user.one_of([each for each in user.widgets(SectionPanel) if not each.hint])
    if panel and (editor := panel.edit_colours()):
        user.popup = editor
        for move in user.dice.choices([choose, type_a_value, press_a_button], k=2):
            move(user)
        stroke(user, editor.histogram, [QPointF(user.dice.uniform(-20, 340), 30) for _ in range(3)])
        user.popup = None
        editor.close()


def click_a_score_curve(user):
    if strip := user.one_of(user.widgets(CurveStrip)):
        stroke(user, strip, [QPointF(user.dice.uniform(0, strip.width()), 10)])


def use_a_table(user):
    if (table := user.one_of(user.widgets(QTableWidget))) and table.rowCount():
        cell = table.model().index(*map(user.dice.randrange, (table.rowCount(), table.columnCount())))
        QTest.mouseClick(table.viewport(), Button.LeftButton, pos=table.visualRect(cell).center())


def follow_a_warning(user):
    if (listed := user.one_of(user.widgets(WarningList))) and listed.warnings:
        listed.anchorClicked.emit(QUrl(str(user.dice.choice(["notes", *range(len(listed.warnings))]))))


def add_a_scenario(user):
    if not user.dialog:
        user.window.show_workspace("Classify")
        user.window.area.reveal(user.window.panel(ScenarioPanel))
        user.wait()
        if button := user.one_of([each for each in user.widgets(QAbstractButton) if each.text() == "Add"]):
            button.click()
            user.wait()


def turn_the_wheel(user):
    if canvas := user.one_of(user.widgets(Canvas)):
        view, (point,), turn = (
            canvas.viewport(),
            places(user, canvas, 1),
            QPoint(0, 120 * user.dice.randint(-12, 12)),
        )
        user.say(type(canvas.parent()).__name__, turn.y())
        still = (Button.NoButton, Modifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
        for _ in range(user.dice.choice([1, 1, 1, 1, 30])):
            QApplication.sendEvent(view, QWheelEvent(point, view.mapToGlobal(point), QPoint(), turn, *still))


def press_a_key(user):
    if panel := user.one_of(user.widgets(Panel)):
        own = [keys[0].key() for action in panel.actions() for keys in action.shortcuts()]
        key = user.dice.choice(own or _KEYS)
        user.say(panel.title, key.name)
        panel.canvas.setFocus()
        QTest.keyClick(panel.canvas, key)


def use_a_tree(user):
    tree = user.one_of(user.widgets(QTreeWidget))
    if item := tree and user.one_of([each.value() for each in QTreeWidgetItemIterator(tree)]):
        user.say(item.text(0))
        entry = item.data(0, Qt.ItemDataRole.UserRole)
        tree.scrollToItem(item)
        QTest.mouseClick(tree.viewport(), Button.LeftButton, pos=tree.visualItemRect(item).center())
        if tree is user.window.tree and entry is not None and user.dice.random() < 0.6:
            menu = tree.menu_for(entry)
            _trigger(user, menu.actions())
            menu.deleteLater()


def finish_the_dialog(user):
    if user.dialog:
        user.wait()
    if dialog := user.dialog:
        dialog.accept() if dialog.ok.isEnabled() else dialog.reject()


def undo_or_redo(user):
    if not user.dialog:
        action = user.window.menus.menu("Edit").actions()[user.dice.random() < 0.3]
        for _ in range(user.dice.choice([1, 1, 2, 8])):
            if action.isEnabled():
                action.trigger()


def resize(user):
    user.window.resize(*user.dice.choice([(1366, 730), (1920, 1050), (1024, 600), (500, 400)]))


def save_and_open(user):
    if not user.dialog and user.window.files.save():
        user.window.files.open(user.window.workbench.document.path)


def work_on_the_plots(user):
    """Several gestures in a row, on results that have been drawn."""
    user.wait()
    for move in user.dice.choices([use_a_tool, use_a_tool, drag_on_a_plot, click_a_plot, press_a_key], k=5):
        move(user)
        user.pause()


def remove_an_input(user):
    items = [each.value() for each in QTreeWidgetItemIterator(user.window.tree)]
    if not user.dialog and (
        entry := user.one_of(list(filter(None, (item.data(0, Qt.ItemDataRole.UserRole) for item in items))))
    ):
        user.say(entry)
        menu = user.window.tree.menu_for(entry)
        _trigger(
            user, [action for action in menu.actions() if action.text().startswith(("Remove", "Delete"))]
        )
        menu.deleteLater()


def import_an_input(user):
    """As if dropped on the window, and then set up in its dialog."""
    if not user.dialog and (path := user.one_of(user.inputs[1:])):
        user.say(path)
        user.window.findChild(Importer).import_files([path])
        user.wait(tasks_too=True)
        for move in user.dice.choices([choose, type_a_value, press_a_button, wait], k=3):
            if user.dialog:
                move(user)
        finish_the_dialog(user)


def start_a_long_run(user):
    if not user.dialog:
        user.window.show_workspace("Reservoir")
        pages = user.window.area.docks["reservoir"].pages
        pages.setCurrentIndex(user.dice.randrange(pages.count()))
        user.wait()
        if button := user.one_of([each for each in user.widgets(QAbstractButton) if each.text() == "Run"]):
            button.click()
            user.wait(user.patience**2, tasks_too=True)


def pin_the_result(user):
    if not user.dialog:
        user.window.menus.action("Edit", "Pin the result to compare with").trigger()


def open_another(user):
    user.open(user.dice.choice(user.files))


def wait(user):
    user.wait()


def reopen(user):
    user.reopen()


def restart(user):
    user.restart()


MOVES = {
    change_workspace: 7,
    turn_a_page: 7,
    choose: 12,
    press_a_button: 12,
    use_a_menu: 4,
    export: 1.5,
    slide: 6,
    type_a_value: 7,
    try_a_parameter: 5,
    step_a_number: 1.5,
    click_a_plot: 5,
    drag_on_a_plot: 5,
    use_a_tool: 5,
    click_out_a_shape: 3,
    edit_the_colours: 2,
    click_a_score_curve: 1,
    use_a_table: 1,
    follow_a_warning: 1,
    add_a_scenario: 1,
    turn_the_wheel: 2,
    press_a_key: 5,
    use_a_tree: 2,
    finish_the_dialog: 7,
    undo_or_redo: 5,
    resize: 1,
    save_and_open: 0.7,
    work_on_the_plots: 4,
    remove_an_input: 1,
    import_an_input: 1.5,
    start_a_long_run: 0.7,
    pin_the_result: 1,
    open_another: 0.7,
    wait: 8,
    reopen: 1.5,
    restart: 0.5,
}
"""Each move with its weight."""
