"""The spectrum of a window of the stack, beside the response of a stack of thin layers."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data.units import MILLISECOND
from ...core.graph.stage import Stage
from ...core.methods.thin_layers.stages import THIN_LAYERS, ThinLayers
from ..panels.panel import Panel
from ..plotting.canvas import Plot, pen
from ..plotting.depths import depth_text
from ..plotting.theme import BLUE, GREEN, GREY, ORANGE, RED


def _reading(result: ThinLayers) -> str:
    spectrum = result.measured.spectrum
    peaks = [f"{peak:.0f} Hz" for peak in spectrum.peaks]
    periods = ", ".join(depth_text(period, int(period < 20)) for period in result.periods)
    text = f"Mean {spectrum.mean_frequency:.1f} Hz, bandwidth {spectrum.bandwidth:.1f} Hz. "
    text += f"Peaks at {', '.join(peaks)}" if peaks else "No peak"
    if periods:
        text += f". If layers cause them, and not the wavelet, these repeat every {periods}"
        text += f" at {result.velocity:.0f} m/s"
    return f"{text}."


class ThinLayerPanel(Panel):
    title = "Thin layers"
    urgency = 1

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.toolbar.hide()
        self.measured = self.canvas.add(Plot("Frequency (Hz)", "Energy (peak = 1)"))
        self.modelled = self.canvas.add(Plot("Frequency (Hz)", "Share of incident energy"))
        self.energy = self.measured.curve(line=pen(BLUE, 1.5), name="Window")
        self._moments = self.measured.curve(line=pen(GREY, dashed=True), name="Mean ± bandwidth")
        self._peaks = self.measured.dots(RED, 8, "Peaks")
        self.reflected = self.modelled.curve(line=pen(ORANGE, 1.5), name="Reflected")
        self.transmitted = self.modelled.curve(line=pen(GREEN, 1.5), name="Transmitted")

    def required(self) -> Sequence[Stage[Any]]:
        return (THIN_LAYERS,)

    def draw(self, results: Results) -> None:
        result = results.value(THIN_LAYERS)
        assert result is not None
        spectrum, window, response = result.measured.spectrum, result.measured.window, result.response
        self.note(_reading(result))
        first, last = (time / MILLISECOND for time in window.times)
        self.measured.show_title(
            f"{window.mode.value} stack {window.numbers[0]}–{window.numbers[1]}, {first:.0f}–{last:.0f} ms",
        )
        source = "Periodic model" if result.well is None else f"Logs of {result.well}"
        self.modelled.show_title(
            source if result.resonance is None else f"{source}: first peak {result.resonance:.0f} Hz",
        )
        self.energy.setData(spectrum.frequencies, spectrum.energy)
        marks = spectrum.mean_frequency + spectrum.bandwidth * np.array([-1, 0, 1])
        self._moments.setData(np.repeat(marks, 3), np.array([0, 0.5, np.nan, 0, 1, np.nan, 0, 0.5, np.nan]))
        self._peaks.setData(spectrum.peaks, np.interp(spectrum.peaks, spectrum.frequencies, spectrum.energy))
        self.reflected.setData(response.frequencies, response.reflected)
        self.transmitted.setData(response.frequencies, response.transmitted)
        if self.is_new(nyquist := spectrum.frequencies[-1]):
            for plot in (self.measured, self.modelled):
                plot.box.setRange(xRange=(0, nyquist), yRange=(0, 1.2), padding=0)
