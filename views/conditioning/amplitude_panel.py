"""Amplitude across the selected gather at the selected time, before and after the draft."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Slot

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data.units import MILLISECOND
from ...core.graph.stage import Stage
from ..panels.panel import Panel
from ..plotting.canvas import Plot, pen
from ..plotting.gathers import COORDINATES
from ..plotting.theme import BLUE, GREY, ORANGE
from .radon_panel import PREVIEWS, RadonPanel


class AmplitudePanel(Panel):
    """It follows the wave mode of `gathers`."""

    title = "Amplitude before and after"
    urgency = 2

    def __init__(self, workbench: Workbench, gathers: RadonPanel) -> None:
        super().__init__(workbench)
        self._gathers = gathers
        self.toolbar.hide()
        self.plot = self.canvas.add(Plot(left="Amplitude"))
        self.plot.addItem(pg.InfiniteLine(0, angle=0, pen=pen(GREY, dashed=True)))
        self.before, self.after = self.plot.curve(line=pen(ORANGE, 1.2)), self.plot.curve(line=pen(BLUE, 2))
        gathers.modes.chosen.connect(self.redraw)
        workbench.cursor.time_changed.connect(self._follow_time)

    def required(self) -> Sequence[Stage[Any]]:
        return (PREVIEWS[self._gathers.mode],)

    def draw(self, results: Results) -> None:
        preview = results.value(PREVIEWS[self._gathers.mode])
        if preview is None or not preview.recorded.live.any():
            self.show_hint("This gather has no live samples.")
            return
        recorded, axis, cursor = preview.recorded, preview.recorded.axis, self.workbench.cursor
        time = cursor.time(axis.domain)
        sample = axis.nearest(recorded.strongest_time(axis.start, axis.end) if time is None else time)
        quantity = COORDINATES[recorded.coordinate]
        places = recorded.coordinates / quantity.display_unit
        for curve, gather in ((self.before, recorded), (self.after, preview.kept)):
            curve.setData(places, np.where(gather.live[:, sample], gather.values[:, sample], np.nan))
        self.plot.caption("bottom", quantity.caption)
        self.plot.key.clear()
        self.plot.key.add(f"Input at {axis.values[sample] / MILLISECOND:g} ms", ORANGE)
        self.plot.key.add("Kept", BLUE)
        reach = 1.3 * float(np.abs(recorded.values[:, sample]).max()) or 1.0
        self.plot.box.setYRange(-reach, reach)
        self.plot.fit_x(places)
        if time is None:
            cursor.select_time(float(axis.values[sample]), axis.domain)

    @Slot()
    def _follow_time(self) -> None:
        if self.active and not self.hint:
            self.draw(self.drawn)
