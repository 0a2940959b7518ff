"""The open project and its undo history."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ..core.methods.survey.settings import LineSettings
from ..core.project.project import Project

_UNDO_LIMIT = 500
_NO_GESTURE = -1


class _Edit(QUndoCommand):
    """Projects are immutable, so an edit is the one before and the one after."""

    def __init__(self, document: "Document", project: Project, label: str, gesture: int) -> None:
        # The label goes into a menu, and may hold a name with an ampersand or a line break.
        super().__init__(label.replace("&", "&&").replace("\n", " "))
        self._document, self._gesture = document, gesture
        self.before, self.after = document.project, project

    def id(self) -> int:
        return self._gesture

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit):
            return False
        self.after = other.after
        self.setObsolete(self.after == self.before)
        return True

    def redo(self) -> None:
        self._document._show(self.after)

    def undo(self) -> None:
        self._document._show(self.before)


class Document(QObject):
    """`changed` fires when the project differs from what it was; `opened` when another one replaces it.

    `path` is the project file, or None until it has been saved. `mid_gesture` says that the last change
    continued a drag.
    """

    changed = Signal()
    opened = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = Project()
        self.path: Path | None = None
        self.history = QUndoStack(self)
        self.history.setUndoLimit(_UNDO_LIMIT)
        self._gestures = 0
        self.mid_gesture = self._dragging = False

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    def open(self, project: Project, path: Path | None = None) -> None:
        self.project, self.path = project, path
        self.history.clear()
        self.history.setClean()
        self.opened.emit()
        self.changed.emit()

    def edit(self, project: Project, label: str, continuing: bool = False) -> None:
        """One undo step. Edits that are `continuing` form one step until `end_gesture`.

        Going to another line of a 3D survey is no edit: it is not undone, and leaves nothing unsaved.
        """
        if project == self.project:
            return
        self.mid_gesture, self._dragging = continuing and self._dragging, continuing
        if project.with_settings(self.project.get(LineSettings)) == self.project:
            self._show(project)
        else:
            self.history.push(_Edit(self, project, label, self._gestures if continuing else _NO_GESTURE))

    def end_gesture(self) -> None:
        self._gestures += 1
        self.mid_gesture = self._dragging = False

    def _show(self, project: Project) -> None:
        self.project = project
        self.changed.emit()
