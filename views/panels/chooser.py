"""A drop-down list for a panel's toolbar."""

import re
from collections.abc import Sequence

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QComboBox

from ...controllers.cursor import Cursor
from .scrolling import ComboBox

_ANGLE = re.compile(r"(?<=s/km) \(.*")


class Chooser(ComboBox):
    """`chosen` fires for the user's choices, never when the list is refilled."""

    chosen = Signal()

    def __init__(self, tooltip: str, names: Sequence[str] = ()) -> None:
        super().__init__()
        self.setToolTip(tooltip)
        self.setAccessibleName(tooltip)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setMaximumWidth(230)
        self.setMaxVisibleItems(40)
        self.addItems(list(names))
        self.activated.connect(self._announce)
        self._as_built: tuple[list[str], int] | None = None

    def narrow(self, letters: int = 3, list_width: int = 160) -> "Chooser":
        """Ask for the room of so many letters, however long the names are. Returns itself."""
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(letters)
        self.view().setMinimumWidth(list_width)
        return self

    def names(self) -> list[str]:
        return [self.itemText(index) for index in range(self.count())]

    def offer(self, names: Sequence[str], default: int = 0) -> int:
        """List these names, keep the present one if it is among them, and return the index shown."""
        wanted = self.currentText()
        self._as_built = self._as_built or (self.names(), self.currentIndex())
        if list(names) != self.names():
            self.clear()
            self.addItems(list(names))
            self.setCurrentIndex(default % len(names) if names else -1)
        if wanted in names:
            self.setCurrentIndex(list(names).index(wanted))
        self.setEnabled(len(names) > 1)
        return self.currentIndex()

    def forget(self) -> None:
        """What was offered belongs to the project that has been left."""
        if self._as_built is not None:
            names, index = self._as_built
            self.clear()
            self.addItems(names)
            self.setCurrentIndex(index)
            self.setEnabled(True)

    def choose(self, name: str) -> None:
        """As if the user had."""
        self.setCurrentIndex(self.names().index(name))
        self._announce()

    @Slot()
    def _announce(self) -> None:
        self.chosen.emit()


class LinkedChooser(Chooser):
    """Follows the other choosers of its subject, "well" or "profile", wherever it lists their choice."""

    def __init__(self, cursor: Cursor, subject: str, tooltip: str, names: Sequence[str] = ()) -> None:
        super().__init__(tooltip, names)
        self._cursor, self._subject = cursor, subject
        cursor.choice_changed.connect(self._follow)

    def offer(self, names: Sequence[str], default: int = 0) -> int:
        super().offer(names, default)
        if (index := self._shared_index()) is not None:
            self.setCurrentIndex(index)
        return self.currentIndex()

    @Slot()
    def _announce(self) -> None:
        self._cursor.choose(self._subject, self.currentText())
        self.chosen.emit()

    @Slot(str)
    def _follow(self, subject: str) -> None:
        index = self._shared_index() if subject == self._subject else None
        if index is not None and index != self.currentIndex():
            self.setCurrentIndex(index)
            self.chosen.emit()

    def _shared_index(self) -> int | None:
        """A ray parameter stays the same one when the angle in brackets after it changes."""
        shared = self._cursor.choices.get(self._subject, "")
        *names, shared = (_ANGLE.sub("", name) for name in (*self.names(), shared))
        return names.index(shared) if shared in names else None
