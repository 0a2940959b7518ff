"""The pop-up in which a section's colour map and limits are set."""

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QSize, Qt, Slot
from PySide6.QtGui import QIcon, QImage, QPixmap
from PySide6.QtWidgets import QCheckBox, QFrame, QHBoxLayout, QLineEdit, QPushButton, QVBoxLayout

from ...core.data import Scale
from ...core.errors import InputError
from ..panels.chooser import Chooser
from ..panels.labels import plain_label
from ..parameters.control import parse_number
from ..plotting.colours import COLOUR_MAPS, colour_table
from ..plotting.units import on_screen
from .appearance import are_limits, choose_colour_map, colour_map_of
from .histogram import Histogram

if TYPE_CHECKING:
    from .panel import SectionPanel

_RAMP = QSize(64, 12)


def _ramp(name: str) -> QIcon:
    rows = np.ascontiguousarray(colour_table(name)[1:])
    image = QImage(rows.data, len(rows), 1, QImage.Format.Format_RGBA8888)
    return QIcon(QPixmap.fromImage(image.scaled(_RAMP)))


class ColourEditor(QFrame):
    """Every change shows in the section at once."""

    def __init__(self, panel: "SectionPanel") -> None:
        super().__init__(panel, Qt.WindowType.Popup)
        self._panel = panel
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.maps, self.reverse, self.histogram = Chooser("Colour map"), QCheckBox("Reversed"), Histogram()
        self.maps.setIconSize(_RAMP)
        self.maps.setMaximumWidth(300)
        for name in COLOUR_MAPS:
            self.maps.addItem(_ramp(name), name)
        self.low, self.high = QLineEdit(), QLineEdit()
        self._unit, self.centred = plain_label(), QCheckBox("Centred on zero")
        self.centred.setChecked(True)
        self.fit, self.automatic = QPushButton("Fit to the screen"), QPushButton("Whole section")
        column = QVBoxLayout(self)
        for widgets in (
            (self.maps, None, self.reverse),
            (self.histogram,),
            (self.low, None, self._unit, None, self.high),
            (self.fit, self.automatic, None, self.centred),
        ):
            column.addLayout(row := QHBoxLayout())
            for widget in widgets:
                if widget is None:
                    row.addStretch()
                else:
                    row.addWidget(widget)
        for box, name in ((self.low, "Lower limit"), (self.high, "Upper limit")):
            box.setAccessibleName(name)
            box.setFixedWidth(90)
            box.editingFinished.connect(self._take_typed)
        self.maps.chosen.connect(self._choose_map)
        self.reverse.clicked.connect(self._choose_map)
        self.histogram.dragged.connect(self._take_dragged)
        self.fit.clicked.connect(panel.fit_colours)
        self.automatic.clicked.connect(panel.reset_colours)
        panel.shown.connect(self._follow)

    def pop_up(self) -> None:
        """Beside the section where the window has room, so that the section stays in sight."""
        canvas, window = self._panel.canvas, self._panel.window().geometry()
        self.adjustSize()
        corner = canvas.mapToGlobal(QPoint(canvas.width(), 0))
        left = max(min(corner.x(), window.right() - self.width()), window.left())
        self.move(left, min(corner.y(), window.bottom() - self.height()))
        self.show()
        self._follow()

    def event(self, event: QEvent) -> bool:
        """The keys are this pop-up's, Esc above all, and not the shortcuts of the panel behind it."""
        if event.type() is QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        return super().event(event)

    @Slot()
    def _follow(self) -> None:
        view = self._panel.view
        if not self.isVisible() or view.section is None or view.colouring is None:
            return
        quantity, limits = on_screen(view.section.quantity), (view.colouring.low, view.colouring.high)
        name, reverse = colour_map_of(quantity)
        self.maps.setCurrentText(name)
        self.reverse.setChecked(reverse)
        self.centred.setVisible(quantity.scale is Scale.DIVERGING)
        self._unit.setText(quantity.caption)
        self.histogram.show_values(view.values_on_screen(), view.colouring)
        for box, limit in zip((self.low, self.high), limits, strict=True):
            if not box.isModified():
                box.setText(f"{float(f'{limit / quantity.display_unit:.4g}'):.12g}")

    @Slot()
    def _choose_map(self) -> None:
        if section := self._panel.view.section:
            choose_colour_map(section.quantity, self.maps.currentText(), self.reverse.isChecked())
            self._panel.redraw()

    @Slot()
    def _take_typed(self) -> None:
        view, box = self._panel.view, self.low if self.low.isModified() else self.high
        if not box.isModified() or view.section is None or view.colouring is None:
            return
        box.setModified(False)
        try:
            limit = parse_number(box.text())
        except InputError:
            limit = np.nan
        limit *= on_screen(view.section.quantity).display_unit
        low, high = view.colouring.low, view.colouring.high
        # A limit typed beyond the other pushes that along, so that either can be typed first.
        if box is self.low:
            low, high = limit, high if limit < high else limit + high - low
        else:
            low, high = low if low < limit else limit - (high - low), limit
        if not self._set_limits(*self._centred(low, high, box is self.low)):
            self._panel.workbench.noted.emit(f"“{box.text()}” cannot be a colour limit")
            self._follow()

    @Slot(float, float)
    def _take_dragged(self, low: float, high: float) -> None:
        self._set_limits(*self._centred(low, high, self.histogram.moves_low))

    def _centred(self, low: float, high: float, by_low: bool) -> tuple[float, float]:
        reach = abs(low if by_low else high)
        return (-reach, reach) if self.centred.isVisible() and self.centred.isChecked() else (low, high)

    def _set_limits(self, low: float, high: float) -> bool:
        if usable := are_limits(low, high):
            self._panel.appearance.keep(low, high)
            self._panel.redraw()
        return usable
