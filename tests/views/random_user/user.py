"""The window that the user works in, and the answers to its questions."""

import gc
import time

import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDockWidget,
    QFileDialog,
    QInputDialog,
    QLineEdit,
    QMessageBox,
)
from watch import HANG_SECONDS, Watch

from raylith.app.collector import Collector
from raylith.app.start import prepare
from raylith.controllers.workbench import Workbench
from raylith.core.graph.cache import Cache
from raylith.core.project.project import Project
from raylith.core.project_files.opening import open_project
from raylith.views.help.manual import Manual
from raylith.views.importing.dialog import ImportDialog
from raylith.views.map.wells_dialog import WellsDialog
from raylith.views.tie.top_editing import TopDialog
from raylith.views.window.main_window import MainWindow

NAMES = ("sand", "gas sand", "<b>Top</b> & {base}", "=1+1", "Ørn 北", "", " ", "x" * 80)
_QUESTION_MS = 30


class User:
    def __init__(self, folder, files, dice, patience):
        self.files = files
        self.folder, self.dice, self.patience, self.count = folder, dice, patience, 0
        self.watch = Watch(folder / "actions.txt")
        QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
        self.application = QApplication([])
        self.application.setQuitOnLastWindowClosed(False)
        prepare(self.application)
        pg.setConfigOption("mouseRateLimit", 0)
        Collector(self.application)
        self.file, self.inputs, self.popup = None, [], None
        self._cache, self._answering = Cache(), []
        self.window = self._new_window()
        self._answer_questions()

    def begin(self, file):
        self.file = file
        self.inputs = [file, *open_project(file).survey.paths] if file else []
        self.watch.note(f"begin {file}")
        self.reopen()
        self.wait(HANG_SECONDS / 2)

    def reopen(self):
        self.open(self.file)

    def open(self, file):
        self.say("open", file)
        self.close_dialogs()
        self.window.workbench.document.open(open_project(file) if file else Project())

    def act(self, move):
        self.count += 1
        self.watch.note(f"{self.count} {move.__name__} in {self.window.area.workspace}")
        try:
            self._answer()
            move(self)
            self.pause()
            self._tidy_up()
        except Exception as error:
            self.watch.raised(error)

    def one_of(self, choices):
        return self.dice.choice(choices) if choices else None

    def say(self, *details):
        self.watch.note("    " + " ".join(map(str, details)))

    def pause(self):
        self.application.processEvents()
        self.application.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def wait(self, seconds=None, tasks_too=False):
        """Until the panels have their results."""
        end = time.monotonic() + (seconds or self.patience)
        self.pause()
        while (
            self._expecting() or (tasks_too and self.window.workbench.tasks.busy)
        ) and time.monotonic() < end:
            time.sleep(0.005)
            self.pause()

    def widgets(self, kind):
        """Those that can be reached: in a pop-up or an import dialog if one is open, else in the window."""
        scope = self.popup or self.dialog or self.window
        return [
            each
            for each in scope.findChildren(kind)
            if each.isVisible() and each.isEnabled()
            if each.window() is scope or isinstance(each.window(), QDockWidget)
        ]

    @property
    def dialog(self):
        modal = self.application.activeModalWidget()
        return modal if isinstance(modal, ImportDialog) else None

    def restart(self):
        """Quit, whatever is running, and start again."""
        self.close_dialogs()
        if self.window.close():
            self._bury_window()
            self.window = self._new_window()
            self.reopen()

    def leave(self):
        self.watch.note("leave")
        self.close_dialogs()
        self.window.close_guards.clear()
        self.window.close()
        self._bury_window()

    def close_dialogs(self):
        while isinstance(modal := self.application.activeModalWidget(), QDialog):
            modal.reject()
            self.pause()

    def _expecting(self):
        return self.dialog.reading if self.dialog else self.window.workbench.live.busy

    def _new_window(self):
        window = MainWindow(Workbench(cache=self._cache))
        window.workbench.crashed.connect(self.watch.raised)
        window.show()
        window.activateWindow()
        return window

    def _bury_window(self):
        self.watch.check_threads()
        self.window.deleteLater()
        self.window = None
        self.pause()
        gc.collect()

    def _tidy_up(self):
        """Other dialogs are closed untouched: one of them takes the address of a cluster."""
        answered = ImportDialog | QFileDialog | QMessageBox
        for each in self.application.topLevelWidgets():
            if isinstance(each, QInputDialog) and each.isVisible():
                each.setTextValue(self.dice.choice(NAMES))
                each.accept()
            elif isinstance(each, TopDialog | WellsDialog) and each.isVisible():
                each.accept()
            elif each.isVisible() and isinstance(each, QDialog | Manual) and not isinstance(each, answered):
                each.close()
        if self.application.activeModalWidget() is None and self.application.activeWindow() is None:
            self.window.activateWindow()

    def _answer_questions(self):
        """From a timer, because some questions wait for their answer inside the action that raised them."""
        QTimer.singleShot(_QUESTION_MS, self.application, self._answer_questions)
        self._answer()

    def _answer(self):
        modal = self.application.activeModalWidget()
        if isinstance(modal, QMessageBox | QFileDialog) and modal not in self._answering:
            self._answering.append(modal)
            try:
                self._press_a_button(modal) if isinstance(modal, QMessageBox) else self._choose_a_file(modal)
            finally:
                self._answering.remove(modal)

    def _press_a_button(self, box):
        button = self.dice.choice(box.buttons())
        self.say("message:", box.text()[:200], "->", button.text())
        button.click()

    def _choose_a_file(self, prompt):
        """What is written goes into the folder. What is read is one of the inputs, or was written earlier."""
        written = self.folder / "written"
        written.mkdir(exist_ok=True)
        if prompt.fileMode() is QFileDialog.FileMode.Directory:
            choices = [written]
        elif prompt.acceptMode() is QFileDialog.AcceptMode.AcceptSave:
            prompt.selectNameFilter(self.dice.choice(prompt.nameFilters()))
            choices = [written / f"file {self.dice.randrange(20)}"]
        else:
            choices = [*self.inputs, *sorted(path for path in written.glob("*.*") if path.is_file())]
        if not choices or self.dice.random() < 0.2:
            prompt.reject()
            return
        path = self.dice.choice(choices)
        self.say(prompt.windowTitle(), "->", path)
        prompt.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        prompt.accept()
        if prompt.isVisible():
            prompt.reject()
