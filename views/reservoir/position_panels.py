"""The target at the selected position: gathers, layers, and the crossplot with its trends."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Domain, Scale
from ...core.data.units import DENSITY, IMPEDANCE, MILLISECOND, VELOCITY
from ...core.graph.stage import Stage
from ...core.methods.target.checks import TARGET_AT_CURSOR, TargetAtCursor
from ..panels.panel import Panel
from ..plotting.canvas import Plot, domain_caption, pen, text_label
from ..plotting.colours import facies_colour
from ..plotting.gathers import GatherPlot
from ..plotting.images import Colouring
from ..plotting.theme import BLUE, GREY, current_theme
from ..plotting.units import on_screen


def describe_model(at: TargetAtCursor) -> str:
    return f"{at.place}, {'inverted layers' if at.inverted else 'starting model (Run inverts it)'}"


class _PositionPanel(Panel):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.toolbar.hide()

    def required(self) -> Sequence[Stage[Any]]:
        return (TARGET_AT_CURSOR,)

    def draw(self, results: Results) -> None:
        at = results.value(TARGET_AT_CURSOR)
        assert at is not None
        self.draw_position(at)

    def draw_position(self, at: TargetAtCursor) -> None:
        raise NotImplementedError

    def share_time(self, plots: Sequence[Plot]) -> None:
        plots[0].caption("left", domain_caption(Domain.PP_TIME))
        for plot in plots[1:]:
            plot.hideAxis("left")
            plot.box.setYLink(plots[0].box)
        for column, plot in enumerate(plots):
            self.canvas.grid.setColumnPreferredWidth(column, 0 if column else plot.getAxis("left").width())


class GathersPanel(_PositionPanel):
    title = "Target gathers"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.plots = [GatherPlot() for _ in range(3)]
        for plot, name in zip(self.plots, ("Observed", "Modelled", "Residual"), strict=True):
            self.canvas.add(plot).show_title(name)
        self.share_time(self.plots)

    def draw_position(self, at: TargetAtCursor) -> None:
        observed = at.gathers[0]
        reach = 2 * float(np.abs(observed.values[observed.live]).max())
        colouring = Colouring.of(Scale.DIVERGING, -reach, reach)
        for plot, gather in zip(self.plots, at.gathers, strict=True):
            plot.show_gather(gather, colouring, wiggles=True)
        self.plots[0].fit_y(observed.axis.values[observed.live.any(axis=0)] / MILLISECOND, padding=0)
        stop = f"; {at.stop}" if at.stop else ""
        self.note(f"{describe_model(at)}: {at.residual:.1%} of the power is left{stop}.")


class LayersPanel(_PositionPanel):
    title = "Target layers"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.plots = [self.canvas.add(Plot(caption, downward=True)) for caption in ("", "", "", "Fraction")]
        self.share_time(self.plots)

    def draw_position(self, at: TargetAtCursor) -> None:
        quantities = {"Vp": on_screen(VELOCITY), "Vs": on_screen(VELOCITY), "ρ": on_screen(DENSITY)}
        window, units = at.gathers[0].axis, np.array([each.display_unit for each in quantities.values()])
        for plot, (name, quantity) in zip(self.plots, quantities.items(), strict=False):
            plot.caption("bottom", f"{name} ({quantity.display_label})")
        for plot in self.plots:
            plot.clear()
        models = [(at.start, pen(GREY), "Start"), (at.layers, pen(BLUE, 2), "Inverted")]
        times = np.empty(0)
        for layers, line, name in models[: 1 + at.inverted]:
            edges = np.concatenate([[window.start], window.start + layers.times, [window.end]])
            times = np.repeat(edges, 2)[1:-1] / MILLISECOND
            for column, values in enumerate((layers.values[:, :3] / units).T):
                self.plots[column].curve(np.repeat(values, 2), times, line, "" if column else name)
        for plot, limits in zip(self.plots, (at.target.prior.bounds / units).T, strict=False):
            plot.fit_x(limits)
        for name, values in (("Sand", at.sand_fraction), ("Gas", at.gas_fraction)):
            self.plots[-1].curve(np.repeat(values, 2), times[2:-2], pen(facies_colour(name), 2), name)
        self.plots[-1].box.setXRange(0, 1, padding=0.12)
        self.plots[0].fit_y(times, padding=0)
        self.note(f"{describe_model(at)}.")


class TrendsPanel(_PositionPanel):
    title = "Rock trends"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.plot = self.canvas.add(Plot())

    def draw_position(self, at: TargetAtCursor) -> None:
        impedance = on_screen(IMPEDANCE)
        plot, unit, ink = self.plot, impedance.display_unit, current_theme().ink
        plot.caption("bottom", f"Ip ({impedance.display_label})")
        plot.caption("left", f"Is ({impedance.display_label})")
        plot.clear()
        for name in at.trends.curves:
            p_impedance, s_impedance = at.trends.impedances(name)
            line = pen(facies_colour(name), 2, dashed=name not in at.trends.calibrated)
            plot.curve(p_impedance / unit, s_impedance / unit, line, name.capitalize())
        x, y = at.layers.p_impedance / unit, at.layers.s_impedance / unit
        plot.dots(ink, 7, "Layers", x, y)
        for number, place in enumerate(zip(x, y, strict=True), 1):
            label = text_label(str(number), anchor=(-0.3, 0))
            label.fill = pg.mkBrush(None)
            label.setPos(*place)
            plot.addItem(label)
        p_velocity, s_velocity, density = at.target.prior.bounds.T
        plot.fit_x(p_velocity * density / unit, padding=0)
        plot.fit_y(s_velocity * density / unit, padding=0)
        dashed = (
            "" if len(at.trends.calibrated) == len(at.trends.curves) else " Dashed: not seen in the well."
        )
        self.note(f"{describe_model(at)}, numbered from the top.{dashed}")
