"""A page of the manual, drawn from its Markdown."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEvent, Qt, QUrl, Signal, Slot
from PySide6.QtGui import (
    QColor,
    QDesktopServices,
    QFont,
    QImage,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextLength,
    QTextTable,
)
from PySide6.QtWidgets import QTextBrowser

from ..plotting.theme import GREY

_MARGIN = 16
_Resource = QTextDocument.ResourceType


def anchor_of(heading: str) -> str:
    """As GitHub forms it, so that one link serves there and here."""
    return re.sub(r"[^\w -]", "", heading.strip().lower()).replace(" ", "-")


class PageView(QTextBrowser):
    """Links to the web go to the browser. `missed` carries the name of a file that the manual lacks."""

    missed = Signal(str)

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.document().setDocumentMargin(_MARGIN)
        self.anchorClicked.connect(self.follow)
        self.sourceChanged.connect(self._dress)

    @Slot(QUrl)
    def follow(self, link: QUrl) -> None:
        link = self.source().resolved(link)
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
        elif link.fileName().endswith(".md") and Path(link.toLocalFile()).is_file():
            self.setSource(link, _Resource.MarkdownResource)
            if link.hasFragment():
                self.scrollToAnchor(link.fragment())
        else:
            self.missed.emit(link.fileName())

    def loadResource(self, type: int, name: QUrl | str) -> Any:
        """Left to itself, Qt shrinks a screenshot by dropping pixels, and its lettering is lost."""
        if type != _Resource.ImageResource.value:
            return super().loadResource(type, name)
        image, ratio = QImage(self.document().baseUrl().resolved(name).toLocalFile()), self.devicePixelRatio()
        width = min(
            image.width(), self.viewport().width() - 2 * _MARGIN - self.verticalScrollBar().sizeHint().width()
        )
        if not image.isNull():
            image = image.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
            image.setDevicePixelRatio(ratio)
        return image

    def changeEvent(self, e: QEvent) -> None:
        super().changeEvent(e)
        if e.type() is QEvent.Type.PaletteChange and not self.source().isEmpty():
            self.reload()  # Links take their colour as the page is read.

    def blocks(self) -> Iterator[QTextBlock]:
        block = self.document().begin()
        while block.isValid():
            yield block
            block = block.next()

    @Slot()
    def _dress(self) -> None:
        """Qt's Markdown has no anchors, no room round its headings and cells, and pictures of any width."""
        edit = QTextCursor(self.document())
        edit.beginEditBlock()
        for block in self.blocks():
            if block.blockFormat().headingLevel():
                _dress_heading(block)
            elif block.blockFormat().hasProperty(QTextFormat.Property.BlockCodeLanguage):
                _shade(block)
            _fit_pictures(block)
        for frame in self.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _rule(frame)
        edit.endEditBlock()


def _dress_heading(block: QTextBlock) -> None:
    cursor, spacing, anchor = QTextCursor(block), block.blockFormat(), QTextCharFormat()
    spacing.setTopMargin(_MARGIN)
    spacing.setBottomMargin(6)
    cursor.setBlockFormat(spacing)
    anchor.setAnchor(True)
    anchor.setAnchorNames([anchor_of(block.text())])
    cursor.movePosition(QTextCursor.MoveOperation.NextCharacter, QTextCursor.MoveMode.KeepAnchor)
    cursor.mergeCharFormat(anchor)
    size = QTextCharFormat()  # Qt gives it to all but code.
    size.setFontWeight(QFont.Weight.Bold)
    size.setProperty(QTextFormat.Property.FontSizeAdjustment, 4 - spacing.headingLevel())
    cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
    cursor.mergeCharFormat(size)


def _shade(block: QTextBlock) -> None:
    look, shade = block.blockFormat(), QColor(GREY)
    shade.setAlpha(35)
    look.setBackground(shade)
    look.setNonBreakableLines(False)
    QTextCursor(block).setBlockFormat(look)


def _fit_pictures(block: QTextBlock) -> None:
    for offset in (index for index, letter in enumerate(block.text()) if letter == "\ufffc"):
        cursor = QTextCursor(block)
        cursor.setPosition(block.position() + offset)
        cursor.movePosition(QTextCursor.MoveOperation.NextCharacter, QTextCursor.MoveMode.KeepAnchor)
        picture = cursor.charFormat().toImageFormat()
        picture.setMaximumWidth(QTextLength(QTextLength.Type.PercentageLength, 100))
        cursor.setCharFormat(picture)


def _rule(table: QTextTable) -> None:
    look = table.format()
    look.setCellPadding(4)
    look.setTopMargin(8)
    look.setBottomMargin(8)
    look.setBorder(1)
    look.setBorderCollapse(True)
    look.setBorderBrush(QColor(GREY))
    table.setFormat(look)
