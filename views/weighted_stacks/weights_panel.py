"""The stacking weights at the selected position, against offset and time."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...controllers.cursor import Pointer
from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Domain, Mode, Quantity, Scale
from ...core.graph.stage import Stage
from ...core.methods.profiles.stages import WINDOW
from ...core.methods.weighted_stacks.stages import STACKING_WEIGHTS
from ..panels.chooser import Chooser
from ..panels.panel import Panel
from ..plotting.canvas import Plot
from ..plotting.gathers import COORDINATES, GatherPlot
from ..plotting.images import ColourBar, Colouring, colour_limits
from ..plotting.time_link import TimeLink

_WEIGHT = Quantity("Weight", scale=Scale.DIVERGING)


class WeightsPanel(Panel):
    """Both modes share one colour scale, which is fitted afresh for each contrast and method."""

    title = "Weights"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.contrast = Chooser(
            "The contrast that the weights give", ["Weights for ΔI/I", "Weights for ΔJ/J"]
        )
        self.contrast.setCurrentIndex(1)
        self.contrast.chosen.connect(self.redraw)
        self.toolbar.addWidget(self.contrast)
        self.plots = {mode: GatherPlot() for mode in Mode}
        self._bar = ColourBar()
        for plot in self.plots.values():
            self.canvas.add(plot)
        self.plots[Mode.PS].hideAxis("left")
        self.canvas.add(self._bar, stretch=0)
        self.link = TimeLink(workbench.cursor, list(self.plots.values()), self, self._describe)
        self._limits: dict[tuple[Any, ...], tuple[float, float]] = {}

    def required(self) -> Sequence[Stage[Any]]:
        return (STACKING_WEIGHTS, WINDOW)

    def forget(self) -> None:
        self._limits.clear()

    def draw(self, results: Results) -> None:
        index = self.contrast.currentIndex()
        gathers = {mode: pair[index] for mode, pair in (results.value(STACKING_WEIGHTS) or {}).items()}
        shown = np.concatenate([gather.values[gather.live] for gather in gathers.values()])
        if not shown.size:
            self.show_hint("This position has too few live stacks: select another.")
            return
        kind = (index, *((mode, len(gather.values)) for mode, gather in gathers.items()))
        limits = self._limits.setdefault(kind, colour_limits(shown, None, _WEIGHT.scale, 98))
        colouring = Colouring.of(_WEIGHT.scale, *limits, smooth=False)
        self._bar.describe(colouring, _WEIGHT)
        self.link.show_domain(Domain.PP_TIME, *(results.value(WINDOW) or (0.0, 1.0)))
        for mode, plot in self.plots.items():
            plot.getAxis("bottom").setTicks(None if mode in gathers else [])
            if mode in gathers:
                plot.show_gather(gathers[mode], colouring)
                plot.caption("bottom", f"{mode.value}: {COORDINATES[gathers[mode].coordinate].caption}")
            else:
                plot.gather = None
                plot.picture.hide()
                plot.caption("bottom", f"{mode.value} is not used")

    def _describe(self, plot: Plot, x: float, pointer: Pointer) -> Pointer:
        assert isinstance(plot, GatherPlot)
        return replace(pointer, value=plot.reading(x, pointer.time or 0.0).replace("amplitude", "weight"))
