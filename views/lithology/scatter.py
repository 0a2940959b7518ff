"""One crossplot on a plot: the inversion's points with the logs' over them."""

from typing import Any

import numpy as np

from ...core.data import Floats, Quantity
from ...core.methods.lithology.attributes import DEPTH, PP_TIME
from ...core.methods.lithology.crossplot import Crossplot, Points
from ..plotting.canvas import Plot
from ..plotting.colours import BRUSH_COLOUR, colour_rows, colour_table, facies_colour
from ..plotting.images import Colouring, colour_limits
from ..plotting.legend import DASHES, PATCH, POINT
from ..plotting.theme import BLUE, GREEN, GREY, current_theme
from ..plotting.units import on_screen
from .marks import Cloud

_SAMPLES_FOR_LIMITS = 20_000
_MARGIN = 0.08
_SHADES_OF_DOTS = 8
_FAINT = "#b9bcc2"
_SIDES = {"above": GREEN, "below": "#8e5bd6"}


def group_colour(name: str) -> str:
    """A facies, or the side of a horizon."""
    return _SIDES.get(name.partition(" ")[0]) or facies_colour(name)


def _limits(*arrays: Floats) -> tuple[float, float]:
    """Wide enough for nearly all of each array."""
    some = [values[:: len(values) // _SAMPLES_FOR_LIMITS | 1] for values in arrays if len(values)]
    ends = np.array([np.percentile(values, [0.3, 99.7]) for values in some] or [[0, 1]])
    return float(ends[:, 0].min()), float(ends[:, 1].max())


class Scatter:
    """The plot is in display units. Its limits and `colouring` hold still until `refit` or other axes.

    The limits widen for as long as points would leave them, unless the user has zoomed.
    """

    def __init__(self, plot: Plot) -> None:
        self.plot = plot
        self.inverted, self.brushed, self.logs = Cloud(plot, 0, 3.5), Cloud(plot, 5, 3.0), Cloud(plot, 10)
        self.modelled = Cloud(plot, 8)
        self.colouring: Colouring | None = None
        self.units = (1.0, 1.0)
        self._axes: tuple[Any, ...] = ()
        self._home = self._framing = np.zeros((2, 2))
        self._third: Quantity | None = None

    def refit(self) -> None:
        self._axes, self._third = (), None

    def show(
        self,
        crossplot: Crossplot,
        with_logs: bool = True,
        legend: bool = True,
        brushed: Points | None = None,
        modelled: Points | None = None,
        line: str = "",
    ) -> None:
        """`line` names, in the legend, the dashed line that is drawn over the points."""
        x, y = crossplot.x, crossplot.y
        quantities = on_screen(x.quantity), on_screen(y.quantity)
        logs, inverted = crossplot.logs if with_logs else None, crossplot.inverted
        self.units = (quantities[0].display_unit, quantities[1].display_unit)
        shown = [points for points in (inverted, logs) if points]
        axes = (x.name, y.name, self.units, len(modelled.names) if modelled else 0)
        self.plot.caption("bottom", quantities[0].caption)
        self.plot.caption("left", quantities[1].caption)
        if shown:
            across, up = zip(*map(self._framed, filter(None, [*shown, modelled])), strict=True)
            self._frame(np.array([_limits(*across), _limits(*up)]), afresh=axes != self._axes)
            self._axes = axes
            self.plot.box.invertY(y.name in (PP_TIME, DEPTH))
        self._choose_colouring(crossplot, shown)
        theme = current_theme()
        entries = self._draw(self.inverted, inverted, theme.faint, "inversion", PATCH)
        entries |= self._draw(self.brushed, brushed, BRUSH_COLOUR, "brushed", POINT)
        entries |= self._draw(self.logs, logs, GREY if logs and logs.names else BLUE, "logs", POINT)
        entries |= self._draw(self.modelled, modelled, GREY, "modelled", POINT)
        entries |= {line: (theme.ink, DASHES)} if line else {}
        if legend and entries != self.plot.key.entries:
            self.plot.key.entries = entries
            self.plot.key.apply_theme(theme)

    def coordinates(self, points: Points) -> tuple[Floats, Floats]:
        return points.x / self.units[0], points.y / self.units[1]

    def _frame(self, needed: Floats, afresh: bool) -> None:
        """`needed` is (axis, end)."""
        margin = np.ptp(needed, axis=1, keepdims=True) * [-1, 1] * _MARGIN
        if afresh:
            self._home = needed + margin
        elif not np.allclose(self.plot.box.viewRange(), self._framing):
            return
        both = np.array([self._home, needed + margin / 2])
        wanted = np.column_stack([both[..., 0].min(axis=0), both[..., 1].max(axis=0)])
        self.plot.box.setRange(xRange=wanted[0].tolist(), yRange=wanted[1].tolist(), padding=0)
        self._framing = np.array(self.plot.box.viewRange())

    def _framed(self, points: Points) -> tuple[Floats, Floats]:
        """The view is fitted to the points that have a facies, if any has."""
        x, y = self.coordinates(points)
        named = None if points.groups is None or points.third is not None else points.groups >= 0
        return (x, y) if named is None or not named.any() else (x[named], y[named])

    def _choose_colouring(self, crossplot: Crossplot, shown: list[Points]) -> None:
        known = [
            points.third for points in shown if points.third is not None and np.isfinite(points.third).any()
        ]
        if crossplot.third is None or not known:
            self.colouring, self._third = None, None
        elif crossplot.third.quantity != self._third:
            self._third = crossplot.third.quantity
            table = colour_table("Viridis").copy()
            table[0] = colour_rows([GREY])[0]
            self.colouring = Colouring(*colour_limits(known[-1], None, self._third.scale), table)

    def _draw(
        self, cloud: Cloud, points: Points | None, plain: str, name: str, mark: str
    ) -> dict[str, tuple[str, str]]:
        """Returns the legend's entries."""
        if not points:
            cloud.show_nothing()
            return {}
        x, y = self.coordinates(points)
        rim = (
            current_theme().paper
            if cloud in (self.logs, self.modelled) and len(self.inverted.x_values)
            else None
        )
        if self.colouring is not None and points.third is not None:
            shades = self.colouring.rows(points.third, np.isfinite(points.third))
            shades = np.where(shades > 0, shades | (_SHADES_OF_DOTS - 1), 0)
            cloud.show_points(
                x, y, self.colouring.table, shades, ordered=True, rim=rim and current_theme().ink
            )
            return {name: (GREY, mark)}
        if points.groups is None or not points.names:
            cloud.show_points(x, y, colour_rows([plain]), rim=rim)
            return {name: (plain, mark)}
        colours = [group_colour(each) for each in points.names]
        table = colour_rows([plain, *colours])
        table[0, 3] = 60
        rim = rim and (current_theme().ink if self.inverted.coloured else rim)
        cloud.show_points(x, y, table, points.groups + 1, rim=rim)
        entries = {each: (colour, POINT) for each, colour in zip(points.names, colours, strict=True)}
        return entries | ({"no facies": (_FAINT, POINT)} if points.groups.min() < 0 else {})
