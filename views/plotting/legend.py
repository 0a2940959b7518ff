"""A legend that wraps to the width of its plot, so that it fits a small panel."""

import html
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QGraphicsTextItem

from .theme import Theme, current_theme

LINE, DASHES, POINT, PATCH = "━", "╍", "●", "■"


class Legend(QGraphicsTextItem):
    """`entries` maps each name, which is plain text, to its colour and its mark."""

    def __init__(self, box: pg.ViewBox, font: QFont) -> None:
        super().__init__()
        # Given to the constructor, the parent would not take ownership, and both would delete the legend.
        self.setParentItem(box)
        self.entries: dict[str, tuple[str, str]] = {}
        self._box = box
        self.setFont(font)
        self.setZValue(100)
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self.document().setDocumentMargin(2)
        box.sigResized.connect(self._fit)

    def add(self, name: str, colour: Any, mark: str = LINE) -> None:
        self.entries[name] = (pg.mkColor(colour).name(), mark)
        self.apply_theme(current_theme())

    def clear(self) -> None:
        self.entries.clear()
        self.setHtml("")

    def apply_theme(self, theme: Theme) -> None:
        words = " ".join(
            f"<span style='background-color:#c0{theme.paper[1:]}'> <span style='color:{colour}'>"
            f"{mark}</span>&nbsp;{html.escape(name).replace(' ', '&nbsp;')} </span>"
            for name, (colour, mark) in self.entries.items()
        )
        self.setHtml(f"<div align='right' style='color:{theme.ink}'>{words}</div>")
        self._fit()

    @Slot()
    def _fit(self) -> None:
        self.setTextWidth(self._box.width())
