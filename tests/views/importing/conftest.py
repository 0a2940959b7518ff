import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QLineEdit

from raylith.views.importing.importer import Importer
from raylith.views.window.file_prompts import FilePrompt


class User:
    """Works the menus and dialogs of a window that starts empty. Hidden panels spare the inversions."""

    def __init__(self, driver):
        self.driver, self.qtbot, self.window = driver, driver.qtbot, driver.open()
        self.workbench, self._importer = self.window.workbench, self.window.findChild(Importer)
        self.window.area.hide()

    @property
    def dialog(self):
        """The open import dialog, once it has read what its fields say."""
        self.qtbot.waitUntil(lambda: not self.workbench.tasks.busy, timeout=60_000)
        dialog = self._importer.dialog
        self.qtbot.waitUntil(lambda: dialog is None or not dialog.reading, timeout=60_000)
        return dialog

    @property
    def survey(self):
        return self.workbench.project.survey

    def open(self, project):
        self.workbench.document.open(project)
        self.driver.settle()

    def show_panels(self):
        self.window.area.show()
        self.driver.settle()

    def menu(self, path, text, file):
        self.window.menus.action(path, text).trigger()
        self.answer(file)
        return self.dialog

    def answer(self, file):
        prompt = next(each for each in self.window.findChildren(FilePrompt) if each.isVisible())
        prompt.findChild(QLineEdit, "fileNameEdit").setText(str(file))
        prompt.accept()

    def add_file(self, text, file):
        next(each for each in self.dialog.add_menu.actions() if each.text() == text).trigger()
        self.answer(file)

    def drop(self, *paths):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        target = self.window.section.canvas.viewport() if not self.window.section.hint else self.window
        state = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
        place = QPointF(target.mapTo(self.window, QPoint(40, 40)))
        QApplication.sendEvent(self.window.windowHandle(), QDragEnterEvent(place, *state))
        QApplication.sendEvent(self.window.windowHandle(), QDropEvent(place, *state))
        return self.dialog

    def type(self, form, **texts):
        for name, text in texts.items():
            form.fields[name].selectAll()
            self.qtbot.keyClicks(form.fields[name], str(text))

    def choose(self, field, text):
        assert field.findText(text) >= 0
        field.setCurrentText(text)
        field.activated.emit(field.currentIndex())

    def confirm(self):
        dialog = self.dialog
        assert dialog.ok.isEnabled(), dialog.report.toPlainText()
        self.qtbot.mouseClick(dialog.ok, Qt.MouseButton.LeftButton)

    def tree_menu(self, entry, text):
        next(each for each in self.window.tree.menu_for(entry).actions() if each.text() == text).trigger()
        return self.dialog


@pytest.fixture
def user(driver):
    return User(driver)
