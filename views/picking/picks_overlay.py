"""The chosen horizon's picks on the section, coloured by confidence."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtWidgets import QGraphicsItem

from ...controllers.horizon_set import HorizonSet
from ...controllers.results import Results
from ...core.data import Flags, Floats
from ...core.methods.horizons.attributes import confidence_of
from ..plotting.symbols import Symbols
from ..section.tools import Overlay
from ..section.view import SectionView

GRADES = (("0.9 or more", 0.9, "#19c37d"), ("0.7 to 0.9", 0.7, "#ffd21f"), ("under 0.7", 0.0, "#ff2fa0"))
"""The name, least confidence and colour of each grade of pick."""


def graded(confidence: Floats, picked: Flags) -> list[Flags]:
    """Which picks fall in each of `GRADES`."""
    grade = np.sum([confidence < least for _, least, _ in GRADES], axis=0)
    return [picked & (grade == index) for index in range(len(GRADES))]


class PicksOverlay(Overlay):
    def __init__(self, horizons: HorizonSet) -> None:
        super().__init__()
        self._horizons, self._shown = horizons, False
        self.dots = [Symbols(size=4, pen=None, brush=colour) for *_, colour in GRADES]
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
        for dots, chosen in zip(self.dots, graded(confidence_of(horizon), picked), strict=True):
            dots.setData(positions[chosen], y[chosen])
        return self.dots
