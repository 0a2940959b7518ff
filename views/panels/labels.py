"""Labels, tooltips and swatches. None of them reads the user's text as markup."""

import html

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import QLabel, QWidget

from ..plotting.canvas import small_font
from ..plotting.theme import ORANGE


def plain_label(text: str = "", wrap: bool = False, small: bool = False) -> QLabel:
    label = QLabel(text, wordWrap=wrap)
    if small:
        label.setFont(small_font())
    label.setTextFormat(Qt.TextFormat.PlainText)
    return label


def alert_label() -> QLabel:
    """For a few words that must not be overlooked."""
    label = plain_label()
    label.setStyleSheet(f"color: {ORANGE}; font-weight: bold; padding: 0 6px")
    return label


def busy_mark(parent: QWidget) -> QLabel:
    """Floats over a picture, outside any layout."""
    label = plain_label(small=True)
    label.setParent(parent)
    label.setStyleSheet(f"background: {ORANGE}; color: black; border-radius: 3px; padding: 1px 5px")
    return label


def plain_tooltip(text: str, wrap: bool = True) -> str:
    """Qt guesses whether a tooltip is markup, so the text is escaped and marked as such."""
    spacing = "pre-wrap" if wrap else "pre"
    return text and f"<p style='white-space:{spacing}'>{html.escape(text)}</p>"


def swatch(colour: str) -> QIcon:
    """Not tinted when its row is chosen."""
    patch = QPixmap(10, 10)
    patch.fill(QColor(colour))
    icon = QIcon(patch)
    icon.addPixmap(patch, QIcon.Mode.Selected)
    return icon
