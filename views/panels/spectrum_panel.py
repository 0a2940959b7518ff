"""Amplitude spectra of a profile, its wavelet and its reflectivity."""

from collections.abc import Sequence
from typing import Any

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.graph.stage import Stage
from ...core.methods.reflectivity.spectra import SPECTRA
from ..plotting.canvas import Plot, pen
from ..plotting.theme import BLUE, GREEN, GREY, ORANGE
from .chooser import LinkedChooser
from .panel import Panel

_DECIBELS_SHOWN = (-50, 16)


class SpectrumPanel(Panel):
    title = "Spectrum"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.profiles = LinkedChooser(workbench.cursor, "profile", "Profile")
        self.toolbar.addWidget(self.profiles)
        self.profiles.chosen.connect(self.redraw)
        self.plot = self.canvas.add(Plot("Frequency (Hz)", "Amplitude (dB)"))
        self.seismic = self.plot.curve(line=pen(BLUE, 1.5), name="Seismic")
        self.wavelet = self.plot.curve(line=pen(GREEN, 1.5), name="Wavelet")
        self.logged = self.plot.curve(line=pen(GREY), name="Well reflectivity")
        self.inverted = self.plot.curve(line=pen(ORANGE, 1.5), name="Inverted")

    def required(self) -> Sequence[Stage[Any]]:
        return (SPECTRA,)

    def draw(self, results: Results) -> None:
        every = results.value(SPECTRA) or ()
        spectra = every[self.profiles.offer([each.name for each in every], -1)]
        self.seismic.setData(spectra.frequencies, spectra.seismic)
        self.wavelet.setData(spectra.frequencies, spectra.wavelet)
        self.inverted.setData(spectra.frequencies, spectra.inverted)
        self.logged.setData(
            *((spectra.frequencies, spectra.logged) if spectra.logged is not None else ([], []))
        )
        if self.is_new(nyquist := spectra.frequencies[-1]):
            self.plot.box.setRange(xRange=(0, nyquist), yRange=_DECIBELS_SHOWN, padding=0)
