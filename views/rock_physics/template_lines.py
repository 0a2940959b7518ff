"""A rock-physics template on a crossplot."""

from typing import Any

import numpy as np

from ...core.methods.rock_physics.crossplot import Template
from ..plotting.canvas import Plot, pen, text_label
from ..plotting.theme import current_theme


class TemplateLines:
    """`items` are the curves and their labels."""

    def __init__(self, plot: Plot) -> None:
        self.items: list[Any] = []
        self._plot = plot

    def show(self, template: Template | None, units: tuple[float, float]) -> None:
        while self.items:
            self._plot.removeItem(self.items.pop())
        lines = template.lines if template else {}
        last = next(reversed(lines), "")
        for label, (x, y) in lines.items():
            x, y, porosity = x / units[0], y / units[1], label.startswith("φ")
            text = text_label(label, anchor=(1, 1) if porosity else (0, label != last))
            if np.isfinite(x[-1] + y[-1]):
                text.setPos(x[-1], y[-1])
                self._plot.addItem(text, ignoreBounds=True)
            self.items += [text, self._plot.curve(x, y, pen(current_theme().ink, 0.8, dashed=porosity))]
        for item in self.items:
            item.setZValue(25)
