"""The chosen horizon's picks on the section, marked by confidence."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtWidgets import QGraphicsItem

from ...controllers.horizon_set import HorizonSet
from ...controllers.results import Results
from ...core.data import Flags, Floats
from ...core.methods.horizons.attributes import confidence_of
from ..plotting.canvas import pen
from ..plotting.symbols import Symbols
from ..plotting.theme import OUTLINE
from ..section.horizons_overlay import horizon_colour
from ..section.tools import Overlay
from ..section.view import SectionView

GRADES = (("0.9 or more", 0.9, "o", 3), ("0.7 to 0.9", 0.7, "t1", 7), ("under 0.7", 0.0, "x", 8))
"""The name, least confidence, symbol and size of each grade of pick. Colour is kept for the horizon."""


def graded(confidence: Floats, picked: Flags) -> list[Flags]:
    """Which picks fall in each of `GRADES`."""
    grade = np.sum([confidence < least for _, least, *_ in GRADES], axis=0)
    return [picked & (grade == index) for index in range(len(GRADES))]


class PicksOverlay(Overlay):
    def __init__(self, horizons: HorizonSet) -> None:
        super().__init__()
        self._horizons, self._shown = horizons, False
        self.dots = [
            Symbols(symbol=mark, size=size, pen=pen(OUTLINE, 0.7), brush="w") for *_, mark, size in GRADES
        ]
        for height, item in enumerate(self.dots, 30):
            item.setZValue(height)
        horizons.changed.connect(self.changed)

    def set_shown(self, shown: bool) -> None:
        self._shown = shown
        self.changed.emit()

    def items(self, view: SectionView, results: Results) -> Sequence[QGraphicsItem]:
        horizon = self._horizons.find(self._horizons.chosen, view.link.domain)
        if not self._shown or horizon is None or len(horizon.times) != len(view.line):
            return ()
        positions, picked = np.arange(len(view.line)), np.isfinite(horizon.times)
        y = view.plot_y(positions, horizon.times)
        self.dots[0].setBrush(horizon_colour(horizon, self._horizons.horizons))
        self.dots[0].setPen(None)
        for dots, chosen in zip(self.dots, graded(confidence_of(horizon), picked), strict=True):
            dots.setData(positions[chosen], y[chosen])
        return self.dots
