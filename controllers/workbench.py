"""The one object that views talk to: the project, the cursor, live results and background tasks."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal, Slot

from ..core.errors import RaylithError
from ..core.graph.cache import Cache
from ..core.graph.evaluation import Evaluation
from ..core.graph.request import Request
from ..core.graph.stage import Stage
from ..core.methods.survey.sources import SYNTHETIC
from ..core.project.project import Project, Settings
from .cursor import Cursor
from .document import Document
from .live import Live
from .tasks import Task, Tasks

T = TypeVar("T")
Edit = Callable[[Project], Project]

_LONGEST_HOLD_MS = 250


class Workbench(QObject):
    """`refused` carries what was tried and why it cannot be done; `noted` a line for the status bar."""

    refused = Signal(str, RaylithError)
    crashed = Signal(Exception)
    noted = Signal(str)

    def __init__(self, synchronous: bool = False, cache: Cache | None = None) -> None:
        super().__init__()
        self.document = Document(self)
        self.cursor = Cursor(self)
        self.live = Live(self.document, self.cursor, cache or Cache(), synchronous, self)
        self.tasks = Tasks(synchronous, self)
        self._held: tuple[Edit, str] | None = None
        self._project_tasks: list[Task] = []
        self._synthetic_files = False
        self._hold = QTimer(self, singleShot=True, interval=_LONGEST_HOLD_MS)
        self._hold.timeout.connect(self._apply_held)
        self.document.opened.connect(self._forget)
        # Queued behind the panels' own slots, so that they draw a result before it is superseded.
        self._release = QTimer(self, singleShot=True, interval=0)
        self._release.timeout.connect(self._release_held)
        self.live.updated.connect(self._release.start)
        self.live.updated.connect(self._note_synthetic)
        self.live.watch(self, (SYNTHETIC,), urgency=-1)
        self.live.crashed.connect(self.crashed)
        self.tasks.crashed.connect(self.crashed)
        self.tasks.refused.connect(self.refused)

    @property
    def project(self) -> Project:
        return self.document.project

    @property
    def busy(self) -> bool:
        return self.live.busy or self.tasks.busy or self._held is not None

    @property
    def synthetic(self) -> bool:
        """Whether the survey or, once it has been read, a seismic file's header says so."""
        return self.project.survey.synthetic or self._synthetic_files

    def edit(self, edit: Edit, label: str) -> None:
        """One undo step. An edit that raises `RaylithError` is reported and changes nothing."""
        self.finish_drag()
        self._apply(edit, label, continuing=False)

    def change(self, kind: type[Settings], label: str, **fields: Any) -> None:
        self.edit(lambda project: project.changed(kind, **fields), label)

    def drag(self, edit: Edit, label: str) -> None:
        """A step of a drag; all steps until `finish_drag` undo as one.

        A step waits while the one before is still on its way to the screen, and a newer step replaces it.
        Without that, a steady drag would supersede every result before it could be drawn.
        """
        self._held = (edit, label)
        self.live.set_dragging(True)
        if not self.live.awaits_first_picture():
            self._apply_held()
        elif not self._hold.isActive():
            self._hold.start()

    @Slot()
    def finish_drag(self) -> None:
        self._apply_held()
        self.live.set_dragging(False)
        self.document.end_gesture()

    def edit_if_readable(self, edit: Edit, label: str, stages: Sequence[Stage[Any]]) -> Task:
        """Make the edit only if these stages then meet no bad input: a failed import changes nothing."""
        project, cache = self.project, self.live.cache

        def check() -> None:
            evaluation = Evaluation(edit(project), cache)
            for stage in stages:
                evaluation.maybe(stage)

        return self.for_this_project(self.tasks.start(label, check, lambda _: self.edit(edit, label)))

    def for_this_project(self, task: Task) -> Task:
        """Cancel the task if another project is opened, which its result would otherwise be written into."""
        self._project_tasks = [*filter(self.tasks.holds, self._project_tasks), task]
        return task

    def compute(
        self, title: str, work: Callable[[Evaluation], T], done: Callable[[T], None] | None = None
    ) -> Task:
        """Run `work` in the background on the full results of the project as it is now."""
        evaluation = Evaluation(Request(self.project, cursor=self.cursor.position), self.live.cache)
        return self.tasks.start(title, lambda: work(evaluation), done)

    @Slot()
    def cancel(self) -> None:
        self.live.cancel()
        self.tasks.cancel()

    def close(self) -> None:
        self._hold.stop()
        self._held = None
        # The history signals once more as it is destroyed, when its listeners may already be gone.
        self.document.history.blockSignals(True)
        self.tasks.close()
        self.live.close()

    def _apply(self, edit: Edit, label: str, continuing: bool) -> None:
        try:
            project = edit(self.project)
        except RaylithError as error:
            self.refused.emit(label, error)
        else:
            self.document.edit(project, label, continuing)

    @Slot()
    def _release_held(self) -> None:
        if self._held is not None and not self.live.awaits_first_picture():
            self._apply_held()

    @Slot()
    def _apply_held(self) -> None:
        self._hold.stop()
        held, self._held = self._held, None
        if held is not None:
            self._apply(*held, continuing=True)

    @Slot()
    def _note_synthetic(self) -> None:
        if self.live.results.settled(SYNTHETIC):
            self._synthetic_files = bool(self.live.results.value(SYNTHETIC))

    @Slot()
    def _forget(self) -> None:
        self._held, self._synthetic_files = None, False
        for task in self._project_tasks:
            task.cancel()
        self.cursor.reset()
