"""A panel's plots as the bytes of a PNG or SVG file."""

from PySide6.QtCore import QBuffer, QIODevice, QPoint, QRect, QSize, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QGraphicsView, QWidget

from ..panels.panel import Panel
from ..plotting.theme import ORANGE, current_theme

_PIXELS_PER_POINT = 2
_MARK_HEIGHT = 18
_TITLE_HEIGHT = 24


def _subject(panel: Panel) -> QWidget:
    return panel.canvas if panel.canvas.isVisible() and panel.canvas.plots else panel


def _size(panel: Panel) -> QSize:
    """With room above the plots for the title, and under them to say that the data are synthetic."""
    return _subject(panel).size() + QSize(0, _TITLE_HEIGHT + _MARK_HEIGHT * panel.workbench.synthetic)


def _title(panel: Panel) -> str:
    return " – ".join(filter(None, (panel.picture_title, panel.workbench.project.survey.name)))


def _write_title(panel: Panel, painter: QPainter, place: QRect) -> None:
    font = panel.font()
    font.setBold(True)
    painter.setFont(font)
    painter.setPen(current_theme().ink)
    text = painter.fontMetrics().elidedText(_title(panel), Qt.TextElideMode.ElideRight, place.width())
    painter.drawText(place, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextSingleLine, text)


def _paint(panel: Panel, painter: QPainter) -> None:
    widget, whole = _subject(panel), QRect(QPoint(), _size(panel))
    area = widget.rect()
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    painter.fillRect(whole, current_theme().paper)
    _write_title(panel, painter, QRect(6, 0, whole.width() - 12, _TITLE_HEIGHT))
    if isinstance(widget, QGraphicsView):
        QGraphicsView.render(widget, painter, area.translated(0, _TITLE_HEIGHT), area)
    else:
        widget.render(painter, QPoint(0, _TITLE_HEIGHT))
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
    generator.setTitle(_title(panel))
    _paint(panel, QPainter(generator))
    return bytes(buffer.data().data())
