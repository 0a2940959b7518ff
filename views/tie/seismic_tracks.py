"""The tie's tracks at the seismic's sampling: reflectivity, the traces round the well, and its gathers."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg

from ...core.data import Floats, Horizon, Section
from ...core.data.units import MILLISECOND, SECOND_PER_KILOMETRE
from ...core.methods.ties.gathers import GatherPair
from ...core.methods.ties.stages import WellTie
from ..plotting.canvas import pen, text_label
from ..plotting.scales import CurveScale, ScaledTrack
from ..plotting.theme import BLUE, GREY, current_theme
from ..plotting.tracks import Track
from ..plotting.wiggles import Wiggles
from ..section.horizons_overlay import horizon_colour

_NEIGHBOURS = 4
_ROOM = 1.3
"""Traces, beside the first and the last, for their swing."""


class ReflectivityTrack(ScaledTrack):
    """A spike for each sample."""

    def __init__(self) -> None:
        super().__init__()
        self.spikes = pg.PlotCurveItem()
        self.addItem(self.spikes)
        self.addItem(pg.InfiniteLine(0.5, pen=pen(GREY)))

    def show_series(self, tie: WellTie, series: Floats, rescale: bool) -> None:
        if rescale or not self.scales:
            largest = np.abs(series[tie.axis.between(*tie.window)]).max(initial=0)
            reach = float(f"{max(1.2 * largest, 0.01):.1g}")
            self.show_scales("Reflect.", [CurveScale("", "", -reach, reach)])
        ends = np.column_stack([np.full(len(series), 0.5), self.scales[0].across(series)])
        y = np.repeat(tie.axis.values / MILLISECOND, 2)
        self.spikes.setData(ends.ravel(), y, connect="pairs", pen=pen(current_theme().ink))


class TracesTrack(Track):
    """The traces along the hole and beside it, and the horizons across them."""

    def __init__(self) -> None:
        super().__init__()
        self._wiggles = Wiggles()
        self.box.addItem(self._wiggles, ignoreBounds=True)
        self._drawn: tuple[Any, ...] = ()

    def show_traces(self, tie: WellTie, section: Section, swing: float, horizons: Sequence[Horizon]) -> None:
        well, axis, count, theme = tie.well, tie.axis, len(section.geometry), current_theme()
        position, path = well.position or 0, well.positions_on(axis, count)
        if (subject := (section, path.tobytes(), horizons, theme)) == self._drawn:
            return
        self._drawn = subject
        places = np.arange(max(position - _NEIGHBOURS, 0), min(position + _NEIGHBOURS + 1, count))
        aside = (places - position).tolist()
        traces = np.array(
            [well.read(section.values, axis, k) * well.read(section.live, axis, k) for k in aside]
        )
        self._wiggles.show_traces(traces / swing, places, axis.values / MILLISECOND, 1, theme.ink)
        self.box.setXRange(places[0] - _ROOM, places[-1] + _ROOM, padding=0)
        line = section.take(places).geometry
        label, numbers = line.label, line.numbers
        if well.source.trajectory is not None:
            label, numbers = "From the hole", aside
        elif line.in_volume and line.inlines is not None and line.crosslines is not None:
            label, numbers = f"On inline {line.inlines[position - places[0]]}", line.crosslines
        self.name_it("Traces", label)
        ticks = [(at, str(number)) for at, number in zip(places.tolist(), numbers, strict=True)]
        self.getAxis("bottom").setTicks([[tick for tick in ticks if (tick[0] - position) % 3 == 0], []])
        self.clear()
        self.addItem(pg.InfiniteLine(position, pen=pen(GREY, dashed=True)))
        for horizon in (each for each in horizons if each.domain is axis.domain):
            # Where a slanted hole meets the horizon.
            gaps = np.nan_to_num(np.abs(horizon.times[path] - axis.values), nan=np.inf)
            y = horizon.times[np.clip(path[gaps.argmin()] + aside, 0, count - 1)] / MILLISECOND
            if np.isfinite(y).any():
                last = np.flatnonzero(np.isfinite(y))[-1]
                self.curve(places, y, pen(horizon_colour(horizon, horizons), 2)).setZValue(20)
                name = text_label(horizon.name, anchor=(1, 1))
                name.setPos(float(places[-1]) + 1.2, float(y[last]))
                name.setZValue(21)
                self.addItem(name)


class GathersTrack(Track):
    """The synthetic gather on the left and the recorded one on the right, to one scale."""

    def __init__(self) -> None:
        super().__init__()
        self.pair: GatherPair | None = None
        self._synthetic, self._recorded = Wiggles(), Wiggles()
        for item in (self._synthetic, self._recorded):
            self.box.addItem(item, ignoreBounds=True)

    def show_pair(self, pair: GatherPair | None, window: tuple[float, float]) -> None:
        self.pair = pair
        self.name_it("Gathers: synthetic, seismic", "p (s/km)" if pair else "none", values=False)
        for item in (self._synthetic, self._recorded):
            item.setVisible(pair is not None)
        if pair is None:
            return
        recorded, axis = pair.recorded, pair.recorded.axis
        count, times = len(recorded.coordinates), axis.values / MILLISECOND
        swing = float(np.percentile(np.abs(recorded.values[:, axis.between(*window)]), 99.5) or 1.0)
        ticks, rays = [], recorded.coordinates / SECOND_PER_KILOMETRE
        for item, gather, first, colour in (
            (self._synthetic, pair.synthetic, 0, BLUE),
            (self._recorded, recorded, count + 1, current_theme().ink),
        ):
            item.show_traces(gather.values * gather.live / swing, first + np.arange(count), times, 1, colour)
            ticks += [(first + k, f"{rays[k]:.2f}") for k in ((1, count - 2) if count > 4 else (count // 2,))]
        self.getAxis("bottom").setTicks([ticks, []])
        self.box.setXRange(-_ROOM, 2 * count + _ROOM, padding=0)
