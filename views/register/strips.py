"""PP and warped PS in alternate strips of one section."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QGraphicsItem

from ...controllers.results import Results
from ...core.data import Section
from ..plotting.theme import GREEN
from ..section.tools import Overlay
from ..section.view import SectionView

_STRIPS = 12


def _strip_width(positions: int) -> int:
    return max(positions // _STRIPS, 1)


def interleaved(pp: Section, warped: Section) -> Section:
    count = len(pp.geometry)
    converted = (np.arange(count) // _strip_width(count) % 2 == 1)[:, None]
    live = np.where(converted, warped.live, pp.live).astype(np.float32)
    return replace(pp, values=np.where(converted, warped.values, pp.values), weight=live)


class StripMarks(Overlay):
    """A bar along the bottom of each PS strip, which stays there whatever the zoom."""

    def items(self, view: SectionView, results: Results) -> Sequence[QGraphicsItem]:
        count, bars = len(view.line), []
        width = _strip_width(count)
        for first in range(width, count, 2 * width):
            edges = first - 0.5, min(first + width, count) - 0.5
            bar = pg.LinearRegionItem(edges, brush=GREEN, pen=pg.mkPen(None), movable=False, span=(0.98, 1))
            bars.append(bar)
        return bars
