"""The logs, facies and tops of the well being tied. They are built once a well, and moved with each drag."""

from typing import Any

import numpy as np
import pyqtgraph as pg

from ...core.data import Floats, Role, TimedWell
from ...core.data.units import DENSITY, KILOMETRE, MILLISECOND
from ...core.methods.ties.stages import WellTie
from ..plotting.canvas import Plot, pen
from ..plotting.colours import facies_colour
from ..plotting.theme import BLUE, GREEN, RED, current_theme
from ..plotting.tops import TrackTops
from ..plotting.tracks import Track, thinned

_FACIES_OPACITY = 0.6


class LogTracks:
    """The tops reach across the track `beside` too."""

    def __init__(self, beside: Plot) -> None:
        self.lithology, self.elastic = Track(first=True), Track()
        self.elastic.name_it("Logs", f"km/s, {DENSITY.display_label}")
        self._built_for: tuple[Any, ...] = ()
        self._curves: list[tuple[pg.PlotCurveItem, Floats]] = []
        self.tops = TrackTops((self.lithology, self.elastic, beside))
        self._facies: pg.BarGraphItem | None = None

    def show(self, tie: WellTie) -> None:
        well, domain = tie.well, tie.axis.domain
        if (tie.untied, current_theme()) != self._built_for:
            self._built_for = (tie.untied, current_theme())
            for track in (self.lithology, self.elastic):
                track.clear()
            self._build_curves(well)
            self._build_facies(well)
        y = well.along(domain) / MILLISECOND
        for curve, values in self._curves:
            curve.setData(*thinned(values, y), connect="finite", antialias=False)
        self.tops.show_tops([(name, time / MILLISECOND) for name, time in well.tops_in(domain)])
        if self._facies is not None:
            ends = np.interp([(each.top, each.base) for each in well.source.facies], well.measured_depth, y)
            self._facies.setOpts(y0=ends[:, 0], height=ends[:, 1] - ends[:, 0])

    def _build_curves(self, well: TimedWell) -> None:
        self._curves = [
            (
                self.elastic.curve(line=pen(colour), name=f"{name} est." if role in well.estimated else name),
                log,
            )
            for name, log, colour, role in (
                ("Vp", well.p_velocity / KILOMETRE, BLUE, Role.VP),
                ("Vs", well.s_velocity / KILOMETRE, GREEN, Role.VS),
                ("ρ", well.density / DENSITY.display_unit, RED, Role.DENSITY),
            )
        ]
        self.elastic.fit_x(*(log for _, log in self._curves))
        logs, gamma = well.source.logs, well.source.logs.with_role(Role.GAMMA)
        self.lithology.name_it(
            "GR, tops" if gamma else "Facies, tops", gamma.unit if gamma else "", gamma is not None
        )
        self.lithology.box.setXRange(0, 1, padding=0)
        if gamma is not None:
            values = np.interp(well.measured_depth, logs.measured_depth, gamma.values)
            self._curves.append((self.lithology.curve(line=pen(current_theme().ink)), values))
            self.lithology.fit_gamma(values)

    def _build_facies(self, well: TimedWell) -> None:
        self._facies = None
        if brushes := [pg.mkBrush(facies_colour(each.name)) for each in well.source.facies]:
            (left, right), zeros = self.lithology.box.viewRange()[0], np.zeros(len(brushes))
            self._facies = pg.BarGraphItem(
                x0=left, width=right - left, y0=zeros, height=zeros, pen=pg.mkPen(None), brushes=brushes
            )
            self._facies.setOpacity(_FACIES_OPACITY)
            self._facies.setZValue(-10)
            self.lithology.addItem(self._facies)
