"""A panel's plots as the bytes of a PNG or SVG file."""

from PySide6.QtCore import QBuffer, QIODevice, QPoint, QRect, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QGraphicsView, QWidget

from ..panels.panel import Panel
from ..plotting.theme import ORANGE, current_theme

_PIXELS_PER_POINT = 2


def _subject(panel: Panel) -> QWidget:
    return panel.canvas if panel.canvas.isVisible() and panel.canvas.plots else panel


def _paint(widget: QWidget, painter: QPainter, synthetic: bool) -> None:
    area = widget.rect()
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    painter.fillRect(area, current_theme().paper)
    if isinstance(widget, QGraphicsView):
        QGraphicsView.render(widget, painter, area, area)
    else:
        widget.render(painter, QPoint())
    if synthetic:
        painter.setPen(ORANGE)
        painter.drawText(area.adjusted(4, 0, 0, -2), Qt.AlignmentFlag.AlignBottom, "Synthetic data")
    painter.end()


def as_png(panel: Panel) -> bytes:
    """At twice the size on screen, which is sharp enough for print."""
    widget, buffer = _subject(panel), QBuffer()
    image = QImage(widget.size() * _PIXELS_PER_POINT, QImage.Format.Format_RGB32)
    painter = QPainter(image)
    painter.scale(_PIXELS_PER_POINT, _PIXELS_PER_POINT)
    _paint(widget, painter, panel.workbench.project.survey.synthetic)
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")  # pyright: ignore[reportCallIssue, reportArgumentType]
    return bytes(buffer.data().data())


def as_svg(panel: Panel) -> bytes:
    """Curves and text stay vectors; sections are embedded as images."""
    widget, buffer = _subject(panel), QBuffer()
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    generator.setOutputDevice(buffer)
    generator.setResolution(widget.logicalDpiX())
    generator.setSize(widget.size())
    generator.setViewBox(QRect(QPoint(), widget.size()))
    generator.setTitle(panel.title)
    _paint(widget, QPainter(generator), panel.workbench.project.survey.synthetic)
    return bytes(buffer.data().data())
