"""The depths, logs, facies and tops of the well being tied: built once a well, and moved with each drag."""

from typing import Any

import numpy as np
import pyqtgraph as pg

from ...core.data import Flags, Floats, Quantity, Role, TimedWell
from ...core.data.trust import ELASTIC_ROLES
from ...core.data.units import DENSITY, IMPEDANCE, MILLISECOND, VELOCITY
from ...core.methods.ties.stages import WellTie
from ...core.methods.ties.well_traces import hole_of
from ...core.methods.wells.tops import TopSettings
from ..plotting.canvas import Plot, pen
from ..plotting.colours import facies_colour
from ..plotting.depths import shown_depth
from ..plotting.scales import CurveScale, DepthRuler, ScaledTrack
from ..plotting.theme import BLUE, GREEN, GREY, RED, current_theme
from ..plotting.tops import TrackTops
from ..plotting.tracks import Track
from ..plotting.units import chosen_units, on_screen
from .top_editing import Lane, TopEditor, TopsBox

_FACIES_OPACITY = 0.6
_ESTIMATED = f"{GREY}90"
_SPACING = 1 * MILLISECOND
"""Logs are drawn as means over this time: finer detail would only thicken the lines."""


def _shown(values: Floats, quantity: Quantity) -> tuple[str, Floats]:
    quantity = on_screen(quantity)
    return quantity.display_label, values / quantity.display_unit


class LogTracks:
    """The tops reach across the tracks `beside` too, and are edited on `lithology`. Estimates are grey."""

    def __init__(self, editor: TopEditor, *beside: Plot) -> None:
        self.measured, self.subsea = Track(first=True), Track()
        self.rulers = [DepthRuler(track.box) for track in (self.measured, self.subsea)]
        self._box = TopsBox(editor)
        self.lithology, self.elastic, self.impedance = (
            ScaledTrack(viewBox=self._box),
            ScaledTrack(),
            ScaledTrack(),
        )
        self._built_for: tuple[Any, ...] = ()
        self._curves: list[tuple[pg.PlotCurveItem, Floats]] = []
        self._starts = np.zeros(1, int)
        self.tops = TrackTops((self.lithology, self.elastic, self.impedance, *beside))
        self._facies: pg.BarGraphItem | None = None

    def show(self, tie: WellTie, edits: TopSettings) -> None:
        well, domain = tie.well, tie.axis.domain
        if (tie.untied, current_theme(), chosen_units()) != self._built_for:
            self._built_for = (tie.untied, current_theme(), chosen_units())
            self._build_curves(tie)
            self._build_facies(well)
        y, hole, depth = well.along(domain) / MILLISECOND, hole_of(well, domain), shown_depth()
        for curve, values in self._curves:
            curve.setData(values, self._means(y), connect="finite")
        self.measured.name_it("MD", depth.display_label, values=False)
        self.subsea.name_it("TVDSS", depth.display_label, values=False)
        for ruler, depths in zip(self.rulers, (hole.measured_depth, hole.subsea_depth), strict=True):
            ruler.show_depths(depths / depth.display_unit, hole.places / MILLISECOND)
        lane = Lane(well.source, edits.of(well.source), hole.measured_depth, hole.places / MILLISECOND)
        self._box.lanes = [lane]
        self.tops.show_tops(lane.levels)
        if self._facies is not None:
            ends = np.interp([(each.top, each.base) for each in well.source.facies], well.measured_depth, y)
            self._facies.setOpts(y0=ends[:, 0], height=ends[:, 1] - ends[:, 0])

    def _means(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self._starts) / np.diff(self._starts, append=len(values))

    def _build_curves(self, tie: WellTie) -> None:
        well, times = tie.well, tie.well.along(tie.axis.domain)
        self._curves, self._starts = [], np.unique(times // _SPACING, return_index=True)[1]
        seen = np.abs(self._means(times) - np.mean(tie.span)) <= np.ptp(tie.span) / 2

        def fill(track: ScaledTrack, title: str, *logs: tuple[str, str, Floats, str, Flags]) -> None:
            track.clear()
            scales = []
            for name, unit, values, colour, measured in logs:
                means, is_read = self._means(values), self._means(1.0 * measured) > 0.5
                scales.append(CurveScale.around(name, unit, means[seen], colour if is_read.any() else GREY))
                x = scales[-1].across(means)
                for part, ink, level in (
                    (is_read, colour or current_theme().ink, 3 - len(scales)),
                    (~is_read, _ESTIMATED, -1),
                ):
                    if part.any():
                        self._curves.append((track.curve(line=pen(ink)), np.where(part, x, np.nan)))
                        self._curves[-1][0].setZValue(level)
            track.show_scales(title, scales)

        logs, gamma = well.source.logs, well.source.logs.with_role(Role.GAMMA)
        if gamma is None:
            fill(self.lithology, "Facies" if well.source.facies else "Tops")
        else:
            values = np.interp(well.measured_depth, logs.measured_depth, gamma.values)
            fill(self.lithology, "GR, tops", ("", gamma.unit, values, "", np.isfinite(values)))
        has_p, has_s, has_density = map(well.measured, ELASTIC_ROLES)
        elastic = (
            ("Vp", *_shown(well.p_velocity, VELOCITY), BLUE, has_p),
            ("Vs", *_shown(well.s_velocity, VELOCITY), GREEN, has_s),
            ("ρ", *_shown(well.density, DENSITY), RED, has_density),
        )
        fill(self.elastic, "Logs", *elastic)
        impedances = (
            ("Ip", *_shown(well.p_velocity * well.density, IMPEDANCE), BLUE, has_p),
            ("Is", *_shown(well.s_velocity * well.density, IMPEDANCE), GREEN, has_s),
        )
        fill(self.impedance, "Impedance", *impedances)

    def _build_facies(self, well: TimedWell) -> None:
        self._facies = None
        if brushes := [pg.mkBrush(facies_colour(each.name)) for each in well.source.facies]:
            zeros = np.zeros(len(brushes))
            self._facies = pg.BarGraphItem(
                x0=0, width=1, y0=zeros, height=zeros, pen=pg.mkPen(None), brushes=brushes
            )
            self._facies.setOpacity(_FACIES_OPACITY)
            self._facies.setZValue(-10)
            self.lithology.addItem(self._facies)
