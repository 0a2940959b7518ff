"""A panel's plots as the bytes of a PNG or SVG file."""

from PySide6.QtCore import QBuffer, QIODevice, QPoint, QRect, QSize, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QGraphicsView, QWidget

from ..panels.panel import Panel
from ..plotting.theme import ORANGE, current_theme

_PIXELS_PER_POINT = 2
_MARK_HEIGHT = 18


def _subject(panel: Panel) -> QWidget:
    return panel.canvas if panel.canvas.isVisible() and panel.canvas.plots else panel


def _size(panel: Panel) -> QSize:
    """With room under the plots to say that the data are synthetic."""
    return _subject(panel).size() + QSize(0, _MARK_HEIGHT * panel.workbench.synthetic)


def _paint(panel: Panel, painter: QPainter) -> None:
    widget, whole = _subject(panel), QRect(QPoint(), _size(panel))
    area = widget.rect()
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    painter.fillRect(whole, current_theme().paper)
    if isinstance(widget, QGraphicsView):
        QGraphicsView.render(widget, painter, area, area)
    else:
        widget.render(painter, QPoint())
    if panel.workbench.synthetic:
        painter.setPen(ORANGE)
        painter.drawText(whole.adjusted(4, 0, 0, -2), Qt.AlignmentFlag.AlignBottom, "Synthetic data")
    painter.end()


def as_png(panel: Panel) -> bytes:
    """At twice the size on screen, which is sharp enough for print."""
    buffer = QBuffer()
    image = QImage(_size(panel) * _PIXELS_PER_POINT, QImage.Format.Format_RGB32)
    painter = QPainter(image)
    painter.scale(_PIXELS_PER_POINT, _PIXELS_PER_POINT)
    _paint(panel, painter)
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")  # pyright: ignore[reportCallIssue, reportArgumentType]
    return bytes(buffer.data().data())


def as_svg(panel: Panel) -> bytes:
    """Curves and text stay vectors; sections are embedded as images."""
    size, buffer = _size(panel), QBuffer()
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    generator.setOutputDevice(buffer)
    generator.setResolution(panel.logicalDpiX())
    generator.setSize(size)
    generator.setViewBox(QRect(QPoint(), size))
    generator.setTitle(panel.title)
    _paint(panel, QPainter(generator))
    return bytes(buffer.data().data())
