"""A SEG-Y file's first traces, text header and trace header words, side by side."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QPlainTextEdit, QSplitter, QTabWidget

from ...core.data import Axis, Domain, Scale
from ...core.data.units import AMPLITUDE, MILLISECOND
from ...core.importing.survey_preview import SeismicPreview
from ..panels.cells import Cells
from ..plotting.canvas import Canvas, Plot, domain_caption
from ..plotting.images import ColourBar, Colouring, TraceImage, colour_limits


class SeismicView(QSplitter):
    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self.canvas, self.image, self._bar = Canvas(), TraceImage(), ColourBar()
        self._plot = self.canvas.add(Plot("First traces, in the file's order", downward=True))
        self.canvas.add(self._bar, stretch=0)
        self._plot.addItem(self.image)
        self.text, self.words = QPlainTextEdit(readOnly=True), Cells()
        font = QFont("monospace", 9)
        font.setStyleHint(QFont.StyleHint.Monospace)
        self.text.setFont(font)
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.words.horizontalHeader().setStretchLastSection(True)
        self.pages = QTabWidget()
        self.pages.addTab(self.words, "Trace headers")
        self.pages.addTab(self.text, "Text header")
        self.addWidget(self.canvas)
        self.addWidget(self.pages)
        self.setSizes([240, 250])

    def show_preview(self, preview: SeismicPreview | None, uses: Mapping[str, str]) -> None:
        """`uses` gives the label of each of the scan's bytes."""
        self.image.setVisible(preview is not None)
        if preview is None:
            self.text.setPlainText("The headers cannot be read; see the cause below.")
            self.words.show_rows((), ())
            return
        if preview.text != self.text.toPlainText():
            self.text.setPlainText(preview.text or "This file has no text header.")
        rows = [
            (
                str(word.byte),
                word.name,
                str(word.least),
                str(word.greatest),
                ", ".join(label for name, label in uses.items() if getattr(preview.scan, name) == word.byte),
            )
            for word in preview.scan.ranges
        ]
        rows.sort(key=lambda row: not row[-1])
        self.words.show_rows(("Byte", "Standard meaning", "Least", "Greatest", "Read as"), rows)
        self.words.setColumnWidth(1, 160)
        self._draw(preview)

    def _draw(self, preview: SeismicPreview) -> None:
        count, samples = preview.traces.shape
        axis = preview.axis or Axis(MILLISECOND, MILLISECOND, samples, Domain.PP_TIME)
        limits = colour_limits(preview.traces, preview.traces != 0, Scale.DIVERGING)
        colouring = Colouring.of(Scale.DIVERGING, *limits, smooth=False)
        self.image.show_rows(colouring.rows(preview.traces), colouring, axis, 0.5, count)
        self._bar.describe(colouring, AMPLITUDE)
        self._plot.caption("left", domain_caption(axis.domain) if preview.axis else "Sample")
        times = (axis.start / MILLISECOND, axis.end / MILLISECOND)
        self._plot.box.setRange(xRange=(0.5, count + 0.5), yRange=times, padding=0)
