"""Warnings, the gravest first, each with a link to where it is mended."""

import html
from collections.abc import Sequence

from PySide6.QtCore import QEvent, QUrl, Signal, Slot
from PySide6.QtWidgets import QFrame, QTextBrowser

from ...core.notices import Notice, Severity, Topic, split_notes
from ..plotting.theme import GREY, ORANGE, RED

SEVERITY_COLOURS = {Severity.SERIOUS: RED, Severity.CHECK: ORANGE, Severity.NOTE: GREY}
_FOLD = "notes"


class WarningList(QTextBrowser):
    """`followed` carries the warning whose link was clicked. The notes are folded away at first."""

    followed = Signal(object)

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.warnings: tuple[Notice, ...] = ()
        self._unfolded = False
        self.anchorClicked.connect(self._follow)

    def show_warnings(self, warnings: Sequence[Notice]) -> None:
        if tuple(warnings) != self.warnings:
            self.warnings, self._unfolded = tuple(warnings), self._unfolded and bool(warnings)
            self._write()

    def changeEvent(self, event: QEvent) -> None:
        """Links take their colour when they are written."""
        super().changeEvent(event)
        if event.type() is QEvent.Type.PaletteChange:
            self._write()

    def _write(self) -> None:
        warnings, notes = split_notes(self.warnings)
        rows = [self._row(each) for each in warnings]
        if notes:
            text = f"{'Hide' if self._unfolded else 'Show'} {len(notes)} note{'s' * (len(notes) > 1)}"
            rows.append(f"<tr><td></td><td><a href='{_FOLD}'>{text}</a></td></tr>")
            rows += [self._row(each) for each in notes if self._unfolded]
        scrolled = self.verticalScrollBar().value()
        self.setHtml(f"<table cellpadding='2'>{''.join(rows)}</table>" if rows else "")
        self.verticalScrollBar().setValue(scrolled)

    def _row(self, warning: Notice) -> str:
        topic, style = warning.topic, f"color: {SEVERITY_COLOURS[warning.severity]}; font-weight: bold"
        place = "Import settings" if topic is Topic.FILES else topic.workspace and f"Go to {topic.workspace}"
        link = f"<a href='{self.warnings.index(warning)}'>{place.replace(' ', '&nbsp;')}</a>"
        kind = "" if topic is Topic.OTHER else f"<b>{topic.title}.</b> "
        return (
            f"<tr><td style='{style}'>{warning.severity.value.capitalize()}&nbsp;</td>"
            f"<td>{kind}{html.escape(warning)} {link if place else ''}</td></tr>"
        )

    @Slot(QUrl)
    def _follow(self, link: QUrl) -> None:
        if link.toString() == _FOLD:
            self._unfolded = not self._unfolded
            self._write()
        else:
            self.followed.emit(self.warnings[int(link.toString())])
