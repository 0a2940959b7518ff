"""A gather on a plot, with its traces at their true offsets, angles or ray parameters."""

import numpy as np

from ...core.data import Coordinate, Gather, Quantity
from ...core.data.units import SECOND_PER_KILOMETRE
from .canvas import Plot, display_unit
from .images import Colouring, TraceImage
from .theme import current_theme
from .wiggles import Wiggles

COORDINATES = {
    Coordinate.OFFSET: Quantity("Offset", "m"),
    Coordinate.ANGLE: Quantity("Angle", "°", float(np.radians(1))),
    Coordinate.RAY_PARAMETER: Quantity("p", "s/km", SECOND_PER_KILOMETRE),
}
_COLUMNS_A_TRACE = 4
_MOST_WIGGLES = 24


class GatherPlot(Plot):
    def __init__(self) -> None:
        super().__init__(downward=True)
        self.gather: Gather | None = None
        self.picture, self._wiggles = TraceImage(), Wiggles()
        self.addItem(self.picture)
        self.addItem(self._wiggles)
        self.box.setMouseEnabled(x=False)

    def show_gather(self, gather: Gather, colouring: Colouring, wiggles: bool = False) -> None:
        self.gather, quantity = gather, COORDINATES[gather.coordinate]
        self.caption("bottom", quantity.caption)
        places = gather.coordinates / quantity.display_unit
        self.picture.setVisible(len(places) > 0 and not wiggles)
        self._wiggles.setVisible(len(places) > 0 and wiggles)
        if not len(places):
            return
        spacing = float(np.ptp(places)) / max(len(places) - 1, 1) or 1.0
        left, right = places[0] - spacing / 2, places[-1] + spacing / 2
        self.box.setXRange(left, right, padding=0.05 if wiggles else 0)
        if wiggles:
            stride = -(-len(places) // _MOST_WIGGLES)
            traces = (gather.values * gather.live)[::stride] / colouring.high
            times = gather.axis.values / display_unit(gather.axis.domain)
            self._wiggles.show_traces(
                traces, places[::stride], times, 1.5 * stride * spacing, current_theme().ink
            )
            return
        edges = np.linspace(left, right, _COLUMNS_A_TRACE * len(places) + 1)
        nearest = np.searchsorted((places[1:] + places[:-1]) / 2, (edges[1:] + edges[:-1]) / 2)
        rows = colouring.rows(gather.values, gather.live)[nearest]
        self.picture.show_rows(rows, colouring, gather.axis, left, right - left)

    def fit_live_traces(self, first: float, last: float) -> None:
        """Zoom to the traces that have data between two times."""
        if self.gather is not None:
            live = self.gather.live[:, self.gather.axis.between(first, last)].any(axis=1)
            unit = COORDINATES[self.gather.coordinate].display_unit
            self.fit_x(np.zeros(1), self.gather.coordinates[live] / unit, padding=0.02)

    def reading(self, x: float, time: float) -> str:
        """The status bar's text for a point of the plot."""
        gather = self.gather
        if gather is None or not len(gather.coordinates) or not gather.axis.start <= time <= gather.axis.end:
            return ""
        quantity = COORDINATES[gather.coordinate]
        places = gather.coordinates / quantity.display_unit
        trace, sample = int(np.argmin(np.abs(places - x))), gather.axis.nearest(time)
        value = f"amplitude {gather.values[trace, sample]:.4g}" if gather.live[trace, sample] else "muted"
        return f"{quantity.name} {places[trace]:.4g} {quantity.display_label}, {value}"
