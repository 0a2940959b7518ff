"""The velocities that rays are traced through, against what they were made from."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Domain, Floats, VelocityModel
from ...core.data.units import MILLISECOND, VELOCITY
from ...core.graph.stage import Stage
from ...core.methods.velocities.stages import VELOCITY_CHECK, VelocityCheck
from ..panels.labels import plain_label
from ..panels.panel import Panel
from ..plotting.canvas import Canvas, Plot, domain_caption, pen
from ..plotting.theme import BLUE, GREEN, GREY, ORANGE

_MOST_PICKS = 1500


def _times(model: VelocityModel) -> tuple[Floats, Floats]:
    """The middle and the base of each layer, in milliseconds."""
    times = model.vertical_time(Domain.PP_TIME) / MILLISECOND
    return (times[1:] + times[:-1]) / 2, times[1:]


class VelocityPlots:
    def __init__(self, canvas: Canvas) -> None:
        self.velocity = canvas.add(
            Plot(VELOCITY.caption, domain_caption(Domain.PP_TIME), downward=True), stretch=3
        )
        self.ratio = canvas.add(Plot("Vp/Vs", downward=True))
        self.ratio.hideAxis("left")
        self.ratio.box.setYLink(self.velocity.box)

    def draw(self, check: VelocityCheck | None) -> None:
        self.velocity.clear()
        self.ratio.clear()
        if check is None:
            return
        model, (middles, bases) = check.model, _times(check.model)
        if wells := check.wells:
            self.velocity.curve(wells.p_velocity, _times(wells)[0], pen(GREY), "Vp of the wells")
            self.ratio.curve(wells.p_velocity / wells.s_velocity, _times(wells)[0], pen(GREY), "Wells")
        if len(check.picks):
            times, velocities = check.picks[:: len(check.picks) // _MOST_PICKS + 1].T
            self.velocity.dots(ORANGE, 5, f"Imported {check.p_source}", velocities, times / MILLISECOND)
        self.velocity.curve(model.p_velocity, middles, pen(BLUE, 1.5), "Interval Vp")
        self.velocity.curve(check.rms, bases, pen(BLUE, dashed=True), "RMS Vp (dashed)")
        self.velocity.curve(model.s_velocity, middles, pen(GREEN, 1.5), "Interval Vs")
        ratios = model.p_velocity / model.s_velocity
        self.ratio.curve(ratios, middles, pen(GREEN, 1.5), "In use")
        self.velocity.fit_x(np.zeros(1), 1.1 * model.p_velocity, check.picks[:, 1], padding=0)
        self.velocity.fit_y(np.zeros(1), bases, padding=0.01)
        self.ratio.fit_x(np.array([1.4, 2.5]), ratios, padding=0.1)


class VelocityPanel(Panel):
    title = "Velocities"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.plots, self.origin = VelocityPlots(self.canvas), plain_label(small=True)
        self.toolbar.addWidget(self.origin)

    def required(self) -> Sequence[Stage[Any]]:
        return (VELOCITY_CHECK,)

    def draw(self, results: Results) -> None:
        if check := results.value(VELOCITY_CHECK):
            self.plots.draw(check)
            self.origin.setText(f"Vp from {check.p_source}; Vs from {check.s_source}")
