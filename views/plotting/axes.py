"""Axes. The labels of the horizontal ones never crowd each other."""

from itertools import combinations
from typing import Any

import numpy as np
import pyqtgraph as pg

from ...core.data import Integers
from .painting import guarded

_DIGIT_PIXELS = 7
_GAP_PIXELS = 12
_LEAST_GAP_PIXELS = 4
_OVERHANG_PIXELS = 3
_PIXELS_A_POSITION_LABEL = 56

_Ticks = list[tuple[float, list[float]]]


class GuardedAxis(pg.AxisItem):
    _label_text = ""

    def _updateLabel(self) -> None:
        """pyqtgraph lays the label out again for each change of pen or range, ten times for a new axis."""
        text = self.labelString() if self.labelText else ""
        if text != self._label_text:
            self._label_text = text
            super()._updateLabel()
        self.picture = None
        self.update()

    @guarded
    def paint(self, p: Any, opt: Any, widget: Any = None) -> None:
        super().paint(p, opt, widget)


class RoomyAxis(GuardedAxis):
    """As many round values as fit side by side; under a narrow plot the roundest two, to give a scale."""

    def __init__(self) -> None:
        super().__init__("bottom")
        self.setStyle(hideOverlappingLabels=_OVERHANG_PIXELS)

    def tickValues(self, minVal: float, maxVal: float, size: float) -> _Ticks:
        span = maxVal - minVal
        if not 0 < span < np.inf or size <= 0:
            return []
        pixel, levels = span / size, []
        for spacing in 10 ** np.floor(np.log10(span / 10)) * np.array([1, 2, 5, 10, 20, 50, 100]):
            ticks = spacing * np.arange(np.ceil(minVal / spacing), np.floor(maxVal / spacing) + 1) + 0.0
            widths = {tick: _DIGIT_PIXELS * len(_text(tick)) for tick in ticks.tolist()}
            legible = {
                tick: width
                for tick, width in widths.items()
                if min(tick - minVal, maxVal - tick) / pixel + _OVERHANG_PIXELS > width / 2
            }
            if len(legible) > 1 and spacing / pixel >= _GAP_PIXELS + max(widths.values()):
                return [(float(spacing), list(widths))]
            levels.insert(0, (float(spacing), legible))
        for spacing, legible in levels:
            for low, high in combinations(legible, 2):
                if (high - low) / pixel >= _LEAST_GAP_PIXELS + (legible[low] + legible[high]) / 2:
                    return [(spacing, [low, high])]
        return [(spacing, list(legible)[:1]) for spacing, legible in levels if legible][:1]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [_text(value) for value in values]


def _text(value: float) -> str:
    return f"{value:.7g}"


class PositionAxis(GuardedAxis):
    """Labels indices along the line with their `numbers`."""

    def __init__(self) -> None:
        super().__init__("bottom")
        self.numbers: Integers = np.arange(0)

    def tickValues(self, minVal: float, maxVal: float, size: float) -> _Ticks:
        """Ticks at round numbers, wherever those lie on the line."""
        count = len(self.numbers)
        indices = np.arange(int(np.clip(np.ceil(minVal), 0, count)), int(np.clip(maxVal + 1, 0, count)))
        numbers, room = self.numbers[indices], max(size // _PIXELS_A_POSITION_LABEL, 2)
        for spacing in (factor * 10**power for power in range(10) for factor in (1, 2, 5)):
            ticks = indices[numbers % spacing == 0]
            if len(ticks) <= room:
                ticks = ticks if len(ticks) else indices[:: int(len(indices) // room) + 1]
                return [(1.0, ticks.astype(float).tolist())]
        return []

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [str(self.numbers[int(value)]) for value in values]
