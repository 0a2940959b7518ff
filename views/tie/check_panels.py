"""Checks on a tie: the cross-correlation curve, the neighbouring traces and the checkshot drift."""

from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Slot

from ...controllers.results import Results
from ...controllers.tying import Tying
from ...core.data import Quantity, Scale
from ...core.data.units import MILLISECOND
from ...core.graph.stage import Stage
from ...core.methods.ties.exports import TIED_PROFILES
from ...core.methods.ties.stages import NeighbourScan
from ...core.methods.wells.stages import PREPARED_WELLS
from ..plotting.canvas import Plot, pen
from ..plotting.depths import shown_depth
from ..plotting.images import ColourBar, Colouring
from ..plotting.legend import POINT
from ..plotting.mouse import PlotMouse
from ..plotting.positions import PositionPlot
from ..plotting.symbols import Symbols
from ..plotting.theme import BLUE, GREEN, GREY, ORANGE, OUTLINE, YELLOW
from ..plotting.tracks import thinned
from .base import NO_WELLS, TyingPanel

_CORRELATION = Quantity("Correlation", scale=Scale.DIVERGING)
_FURTHER_SHIFT = "Further shift (ms)"


class CorrelationPanel(TyingPanel):
    title = "Correlation"
    urgency = 1

    def __init__(self, tying: Tying) -> None:
        super().__init__(tying)
        self.plot = self.canvas.add(Plot(_FURTHER_SHIFT, "Correlation"))
        for angle in (0, 90):
            self.plot.addItem(pg.InfiniteLine(0, angle=angle, pen=pen(GREY)))
        self.curve = self.plot.curve(line=pen(BLUE, 2), name="This phase")
        self.envelope = self.plot.curve(line=pen(ORANGE, dashed=True), name="Best phase")
        self.plot.box.setMouseEnabled(False, False)
        self.plot.box.setYRange(-1, 1.25, padding=0)
        self.to_peak = self.add_button("Shift to the peak", self._shift_to_peak)
        self._peak = 0.0

    def required(self) -> Sequence[Stage[Any]]:
        return (self.tying.stages.ties,)

    def draw(self, results: Results) -> None:
        tie = self.tie_in(results)
        self.to_peak.setEnabled(tie is not None)
        if tie is not None:
            curve, lags = tie.cross_correlation, tie.cross_correlation.lags / MILLISECOND
            self.curve.setData(lags, curve.values)
            self.envelope.setData(lags, curve.envelope)
            self.plot.fit_x(lags, padding=0)
            self._peak, highest = curve.peak
            self.to_peak.setText(f"Shift to the peak: {highest:.2f} at {self._peak / MILLISECOND:+.1f} ms")

    @Slot()
    def _shift_to_peak(self) -> None:
        self.tying.shift_by(self._peak)


class NeighboursPanel(TyingPanel):
    title = "Neighbours"
    gestures: ClassVar = {"Double-click": "Tie at that trace and shift"}

    def __init__(self, tying: Tying) -> None:
        super().__init__(tying)
        self.plot, self._bar = PositionPlot(_FURTHER_SHIFT, downward=True), ColourBar()
        self.canvas.add(self.plot)
        self.plot.box.setMouseEnabled(False, False)
        self.canvas.add(self._bar, stretch=0)
        self._image = pg.ImageItem(axisOrder="col-major")
        self._marks = Symbols(size=9, pen=pen(OUTLINE))
        self.plot.addItem(self._image)
        self.plot.addItem(self._marks)
        self.plot.key.add("Now", GREEN, POINT)
        self.plot.key.add("Best", YELLOW, POINT)
        self.take_best = self.add_button("Take the best", self._take_best)
        self.take_best.setToolTip(
            "<p>Among so many trials one may win by luck: trust a ridge more than a single peak. "
            "Double-click the map to take any other trace and shift.</p>"
        )
        PlotMouse(self.plot).double_clicked.connect(self._take_clicked)
        self._scan: NeighbourScan | None = None

    def required(self) -> Sequence[Stage[Any]]:
        return (self.tying.stages.ties, self.tying.stages.neighbours, TIED_PROFILES[self.tying.mode])

    def draw(self, results: Results) -> None:
        tie, profiles = self.tie_in(results), results.value(TIED_PROFILES[self.tying.mode])
        scan = self._scan = (results.value(self.tying.stages.neighbours) or {}).get(self.tying.well)
        self.take_best.setEnabled(scan is not None)
        if tie is None or scan is None or profiles is None:
            return
        colouring = Colouring.of(Scale.DIVERGING, -1, 1)
        lags, numbers, line = scan.lags / MILLISECOND, scan.numbers.tolist(), profiles.geometry
        self._image.setImage(
            colouring.rows(scan.correlations), autoLevels=False, levels=None, lut=colouring.table
        )
        step = lags[1] - lags[0]
        area = QRectF(-0.5, lags[0] - step / 2, len(numbers), step * len(lags))
        self._image.setRect(area)
        self.plot.box.setRange(area, padding=0)
        self._bar.describe(colouring, _CORRELATION)
        self.plot.label_positions(scan.numbers, line.label)
        number, lag, score = scan.best
        places = [numbers.index(number), numbers.index(line.numbers[tie.well.position or 0])]
        self._marks.setData(places, [lag / MILLISECOND, 0], brush=[YELLOW, GREEN], size=[13, 8])
        self.take_best.setText(
            f"Take the best: {score:.2f} at {line.label} {number}, {lag / MILLISECOND:+.1f} ms"
        )

    @Slot()
    def _take_best(self) -> None:
        if self._scan is not None:
            self.tying.move_to(*self._scan.best[:2])

    @Slot(QPointF)
    def _take_clicked(self, point: QPointF) -> None:
        if self._scan is not None:
            trace = min(max(round(point.x()), 0), len(self._scan.numbers) - 1)
            self.tying.move_to(int(self._scan.numbers[trace]), point.y() * MILLISECOND)


class DriftPanel(TyingPanel):
    title = "Drift"

    def __init__(self, tying: Tying) -> None:
        super().__init__(tying)
        self.toolbar.hide()
        self.plot = self.canvas.add(Plot("Two-way time less the sonic's (ms)", downward=True))
        self.shots = self.plot.dots(ORANGE, 5, "Checkshots")
        self.applied = self.plot.curve(line=pen(BLUE, 1.5), name="Applied")

    def required(self) -> Sequence[Stage[Any]]:
        return (PREPARED_WELLS,)

    def draw(self, results: Results) -> None:
        prepared, name = results.value(PREPARED_WELLS), self.tying.well
        found = next((each for each in (prepared.wells if prepared else ()) if each.well.name == name), None)
        if found is None or (drift := found.drift) is None:
            self.show_hint(
                f"Well {name} has no checkshots within its logs, so no drift." if name else NO_WELLS
            )
            return
        unit, subsea = shown_depth().display_unit, found.well.subsea_depth
        self.plot.caption("left", f"TVDSS ({shown_depth().display_label})")
        self.shots.setData(
            drift.measured / MILLISECOND, np.interp(drift.shot_depth, drift.depth, subsea) / unit
        )
        self.applied.setData(*thinned(drift.applied / MILLISECOND, subsea / unit))
        self.plot.fit_x(drift.measured / MILLISECOND, np.array([-1.0, 1.0]), padding=0.15)
        self.plot.fit_y(subsea / unit, padding=0.1)
