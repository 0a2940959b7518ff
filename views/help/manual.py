"""The manual in a window of its own, which can stay open beside the work."""

from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt, QUrl, Slot
from PySide6.QtGui import QKeySequence, QShortcut, QTextCursor
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QMainWindow, QSplitter, QWidget

from ...resources import MANUAL
from .page_view import PageView

CONTENTS = "index.md"
_TUTORIAL = "tutorial.md"
_NOTE_MS = 6000


def _title_of(text: str, page: Path) -> str:
    return next((line[2:].strip() for line in text.splitlines() if line.startswith("# ")), page.stem)


class Manual(QMainWindow):
    """`pages` lists the titles; typing in `search` leaves those of the pages that hold the words."""

    def __init__(self, parent: QWidget, folder: Path = MANUAL) -> None:
        super().__init__(parent)
        self.setWindowTitle("Raylith manual")
        self.resize(1120, 700)
        self._folder = folder
        self._texts = {page.name: page.read_text("utf-8") for page in folder.glob("*.md")}
        self.pages, self.view = QListWidget(), PageView()
        self.search = QLineEdit(
            placeholderText="Search (Ctrl+F); Enter finds the next", clearButtonEnabled=True
        )
        self._list_pages()
        self._add_toolbar()
        sides = QSplitter(self)
        sides.addWidget(self.pages)
        sides.addWidget(self.view)
        sides.setSizes([240, 880])
        sides.setStretchFactor(1, 1)
        self.setCentralWidget(sides)
        self.pages.currentItemChanged.connect(self._turn_to)
        self.view.sourceChanged.connect(self._mark_page)
        self.view.missed.connect(self._tell_missing)
        self.search.textChanged.connect(self._narrow_pages)
        self.search.returnPressed.connect(self._find_next)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self.search.setFocus)
        QShortcut(QKeySequence("Esc"), self).activated.connect(self.close)

    def show_page(self, name: str) -> None:
        """By its file's name."""
        self.show()
        self.raise_()
        self.activateWindow()
        self.view.follow(QUrl.fromLocalFile(self._folder / name))
        self.view.setFocus()

    def _list_pages(self) -> None:
        titles = {name: _title_of(text, Path(name)) for name, text in self._texts.items()}
        for name in sorted(
            titles,
            key=lambda name: (name != CONTENTS, name != _TUTORIAL, titles[name].removeprefix("The ").lower()),
        ):
            QListWidgetItem(titles[name], self.pages).setData(Qt.ItemDataRole.UserRole, name)
        self.pages.setWordWrap(True)
        self.pages.setSpacing(2)
        self.pages.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def _add_toolbar(self) -> None:
        bar = self.addToolBar("Navigation")
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        self.back = bar.addAction("← Back", self.view.backward)
        self.forward = bar.addAction("Forward →", self.view.forward)
        for action, available in (
            (self.back, self.view.backwardAvailable),
            (self.forward, self.view.forwardAvailable),
        ):
            action.setEnabled(False)
            available.connect(action.setEnabled)
        bar.addWidget(self.search)

    def _items(self) -> dict[str, QListWidgetItem]:
        items = map(self.pages.item, range(self.pages.count()))
        return {item.data(Qt.ItemDataRole.UserRole): item for item in items}

    @Slot(QListWidgetItem)
    def _turn_to(self, item: QListWidgetItem | None) -> None:
        if (
            item is not None
            and (name := item.data(Qt.ItemDataRole.UserRole)) != self.view.source().fileName()
        ):
            self.view.follow(QUrl.fromLocalFile(self._folder / name))
            self._find_next()

    @Slot(QUrl)
    def _mark_page(self, page: QUrl) -> None:
        if item := self._items().get(page.fileName()):
            with QSignalBlocker(self.pages):
                self.pages.setCurrentItem(item)

    @Slot(str)
    def _tell_missing(self, name: str) -> None:
        self.statusBar().showMessage(f"{name} is not a page of the manual", _NOTE_MS)

    @Slot(str)
    def _narrow_pages(self, words: str) -> None:
        for name, item in self._items().items():
            item.setHidden(words.lower() not in " ".join(self._texts[name].lower().split()))

    @Slot()
    def _find_next(self) -> None:
        if (words := self.search.text()) and not self.view.find(words):
            self.view.moveCursor(QTextCursor.MoveOperation.Start)
            self.view.find(words)
