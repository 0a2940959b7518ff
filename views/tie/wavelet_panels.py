"""Each profile's wavelet with its spectra, and the checks on a phase taken from statistics."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg

from ...controllers.results import Results
from ...controllers.tying import Tying
from ...controllers.wavelet_choices import WaveletChoices
from ...core.data import Floats
from ...core.data.units import MILLISECOND
from ...core.graph.stage import Stage
from ...core.methods.ties.exports import TIED_PROFILES
from ...core.methods.ties.stages import Calibration
from ..panels.chooser import LinkedChooser
from ..plotting.canvas import Plot, pen
from ..plotting.theme import BLUE, GREY, ORANGE, SERIES
from .base import TyingPanel

_GAUSSIAN_KURTOSIS = 3.0
_AMPLITUDE_AXIS_WIDTH = 62
_WAVELET_TIME = "Time (ms)"


class _ProfilePanel(TyingPanel):
    def __init__(self, tying: Tying, choices: WaveletChoices) -> None:
        super().__init__(tying)
        self._choices = choices
        self.profiles = LinkedChooser(tying.workbench.cursor, "profile", "Profile")
        self.profiles.chosen.connect(self.redraw)
        self.toolbar.addWidget(self.profiles)

    def chosen_profile(self, results: Results) -> int:
        profiles = results.value(TIED_PROFILES[self.tying.mode])
        index = self.profiles.offer([each.section.name for each in profiles.profiles] if profiles else [])
        self._choices.choose_profile(index)
        return index


class WaveletPanel(_ProfilePanel):
    title = "Wavelets"

    def __init__(self, tying: Tying, choices: WaveletChoices) -> None:
        super().__init__(tying, choices)
        self.shape = Plot(_WAVELET_TIME, "Amplitude")
        self.shape.getAxis("left").setWidth(_AMPLITUDE_AXIS_WIDTH)
        self.canvas.ci.addItem(self.shape, 0, 0, 1, 2)
        self.canvas.plots.append(self.shape)
        self.amplitude = self.canvas.add(Plot("Frequency (Hz)", "Relative amplitude"), row=1)
        self.phase = self.canvas.add(Plot("Frequency (Hz)", "Phase (°)"), row=1)
        self.amplitude.box.setYRange(0, 1.05, padding=0)
        self.phase.getAxis("left").setTickSpacing(90, 90)
        self._fitted: tuple[Any, ...] = ()
        self._on_show: tuple[Any, ...] = ()

    def required(self) -> Sequence[Stage[Any]]:
        return (self.tying.stages.ties, TIED_PROFILES[self.tying.mode])

    def forget(self) -> None:
        self._fitted = self._on_show = ()

    def draw(self, results: Results) -> None:
        calibration, chosen = results.value(self.tying.stages.ties), self.chosen_profile(results)
        assert calibration is not None
        ratio = calibration.signal_to_noise[chosen]
        scale = f"signal to noise {ratio:.1f} at the wells" if np.isfinite(ratio) else "scaled with no well"
        self.note(f"{calibration.wavelets[chosen].name}; {scale}.")
        # Held wavelets stay the same through a drag.
        if (calibration.wavelets, chosen) != self._on_show:
            self._on_show = (calibration.wavelets, chosen)
            self._draw_wavelets(calibration, chosen)

    def _draw_wavelets(self, calibration: Calibration, chosen: int) -> None:
        wavelets, spectra = calibration.drawn_wavelets, calibration.spectra
        strongest = max(float(spectrum.amplitude.max()) for spectrum in spectra) or 1.0
        for plot in (self.shape, self.amplitude, self.phase):
            plot.clear()
        for plot, angle in ((self.shape, 90), (self.shape, 0), (self.phase, 0)):
            plot.addItem(pg.InfiniteLine(0, angle=angle, pen=pen(GREY, dashed=True)))
        for index, (wavelet, spectrum) in enumerate(zip(wavelets, spectra, strict=True)):
            line = pen(SERIES[index % len(SERIES)], 2.2 if index == chosen else 1)
            self.shape.curve(wavelet.times / MILLISECOND, wavelet.values, line, self.profiles.itemText(index))
            self.amplitude.curve(spectrum.frequencies, spectrum.amplitude / strongest, line)
            self.phase.curve(spectrum.frequencies, np.degrees(spectrum.phase), line)
        self._fit(
            wavelets[chosen].times,
            max(float(np.abs(each.values).max()) for each in wavelets),
            spectra[chosen].frequencies,
            spectra[chosen].phase,
        )

    def _fit(self, times: Floats, peak: float, frequencies: Floats, phase: Floats) -> None:
        """The scales hold still while the phase turns or a slider moves, unless the wavelet outgrows them."""
        known = np.degrees(phase[np.isfinite(phase)])
        middle = 180 * round(float(np.median(known)) / 180) if known.size else 0
        self.phase.box.setYRange(middle - 180, middle + 180, padding=0.03)
        subject = (self.tying.mode, float(times[-1]), round(np.log2(peak or 1.0) / 2))
        if subject == self._fitted and peak < self.shape.box.viewRange()[1][1]:
            return
        self._fitted = subject
        self.shape.fit_x(times / MILLISECOND, padding=0)
        self.shape.box.setYRange(-1.15 * peak, 1.5 * peak, padding=0)
        highest = 1.2 * frequencies[np.isfinite(phase)].max(initial=1.0)
        for plot in (self.amplitude, self.phase):
            plot.box.setXRange(0, min(highest, frequencies[-1]), padding=0)


class PhaseCheckPanel(_ProfilePanel):
    title = "Phase check"

    def __init__(self, tying: Tying, choices: WaveletChoices) -> None:
        super().__init__(tying, choices)
        self.kurtosis = self.canvas.add(Plot("Wavelet phase (°)", "Kurtosis"))
        self.mixed = self.canvas.add(Plot(_WAVELET_TIME, "Mixed phase"), row=1)
        self._curves = [
            plot.curve(line=pen(colour, 1.5), name=name)
            for plot in (self.kurtosis, self.mixed)
            for colour, name in ((BLUE, "Whole window"), (ORANGE, "Middle half"))
        ]
        self.kurtosis.curve([-90, 90], [_GAUSSIAN_KURTOSIS] * 2, pen(GREY, dashed=True), "Gaussian")
        self.kurtosis.box.setXRange(-90, 90, padding=0)

    def required(self) -> Sequence[Stage[Any]]:
        return (self.tying.stages.checks, TIED_PROFILES[self.tying.mode])

    def draw(self, results: Results) -> None:
        check = (results.value(self.tying.stages.checks) or ())[self.chosen_profile(results)]
        if check is None:
            self.show_hint("This profile has no live samples in the window.")
            return
        scans, wavelets = (check.kurtosis, check.half_kurtosis), (check.mixed_phase, check.half_mixed_phase)
        shapes = [wavelet.values / np.abs(wavelet.values).max() for wavelet in wavelets]
        for curve, scan in zip(self._curves[:2], scans, strict=True):
            curve.setData(np.degrees(scan.phases), scan.kurtosis)
        for curve, wavelet, shape in zip(self._curves[2:], wavelets, shapes, strict=True):
            curve.setData(wavelet.times / MILLISECOND, shape)
        self.kurtosis.fit_y(*(scan.kurtosis for scan in scans), np.array([_GAUSSIAN_KURTOSIS]), padding=0.25)
        self.mixed.fit_x(wavelets[0].times / MILLISECOND, padding=0)
        self.mixed.box.setYRange(-1.1, 1.4, padding=0)
        whole, half = (np.degrees(scan.phase) for scan in scans)
        figures = (
            f"Kurtosis peaks at {whole:+.0f}° ({half:+.0f}° on half). The mixed-phase wavelets correlate at "
            f"{check.stability:.2f}. Band {check.band.low:.0f}–{check.band.high:.0f} Hz."
        )
        self.note("\n".join([figures, *(f"⚠ {warning}" for warning in check.warnings)]))
