"""The amplitude of each stack at the wells, beside that of the synthetics."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Mode
from ...core.data.units import PERCENT
from ...core.graph.stage import Stage
from ...core.methods.weighted_stacks.stages import WEIGHTED_STACKS
from ..panels.panel import Panel
from ..plotting.canvas import Plot, pen
from ..plotting.gathers import COORDINATES
from ..plotting.theme import BLUE, ORANGE


class AmplitudePanel(Panel):
    title = "Amplitude with offset"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.toolbar.hide()
        self.plots = {mode: self.canvas.add(Plot(left=f"RMS {mode.value} reflectivity (%)")) for mode in Mode}
        self.modelled = {
            mode: plot.curve(line=pen(BLUE, 1.5), name="Synthetic") for mode, plot in self.plots.items()
        }
        self.recorded = {mode: plot.dots(ORANGE, 7, "Recorded") for mode, plot in self.plots.items()}

    def required(self) -> Sequence[Stage[Any]]:
        return (WEIGHTED_STACKS,)

    def draw(self, results: Results) -> None:
        result = results.value(WEIGHTED_STACKS)
        assert result is not None
        matched, gains = {each.stacks.mode: each for each in result.stacker.matched}, []
        for mode, plot in self.plots.items():
            plot.setVisible(mode in matched)
            if mode not in matched:
                continue
            each = matched[mode]
            quantity, seen = COORDINATES[each.stacks.coordinate], np.isfinite(each.modelled)
            places = each.stacks.centres[seen] / quantity.display_unit
            modelled, recorded = each.modelled[seen] / PERCENT, each.recorded[seen] / PERCENT
            self.modelled[mode].setData(places, modelled)
            self.recorded[mode].setData(places, recorded)
            plot.caption("bottom", quantity.caption)
            plot.fit_x(np.zeros(1), places, padding=0.08)
            plot.fit_y(np.zeros(1), 1.25 * modelled, 1.25 * recorded, padding=0)
            gains.append(f"{mode.value} {each.gains.min():.2f} to {each.gains.max():.2f}")
        restored = result.stacker.options.restore_amplitudes
        self.note(f"Gains applied: {', '.join(gains)}." if restored else "No gains are applied.")
