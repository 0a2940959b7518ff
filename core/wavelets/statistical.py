"""Wavelet shapes from the seismic alone, and the checks on whether the data can support them."""

from dataclasses import dataclass, replace

import numpy as np

from ..data import Floats, ProfileSet, Section, Wavelet
from ..errors import InputError, Unavailable
from ..signals.filters import filtered_traces
from . import spectrum
from .analytic import butterworth, ormsby, ricker, zero_phase
from .choice import WaveletChoice, WaveletMethod
from .cumulant import mixed_phase
from .kurtosis import KurtosisScan, scan_kurtosis
from .operations import (
    Band,
    band_of,
    peak_amplitude,
    resampled,
    rotated,
    scaled,
    similarity,
    tapered,
)

_MOST_GROUPS = 100
_SHORTEST_WINDOW = 0.6
_FEWEST_SAMPLES = 16
_HALF_LENGTH_IN_PERIODS = 3.5
_LONGEST_HALF_LENGTH = 0.25
_STABLE_PHASE = np.radians(20.0)
_STABLE_SIMILARITY = 0.9


@dataclass(frozen=True, eq=False)
class LineSample:
    """Traces spread along a line, (trace, sample) with zeros where muted, and their signal's power."""

    traces: Floats
    step: float
    power: Floats

    @property
    def duration(self) -> float:
        return self.traces.shape[1] * self.step

    @property
    def centre(self) -> float:
        return spectrum.centre_frequency(self.power, self.step)

    @property
    def signal_variance(self) -> float:
        """Of a live sample."""
        share = np.clip(self.power.sum() / spectrum.total_power(self.traces).sum(), 0.05, 1)
        return float(share * np.mean(self.traces[self.traces != 0] ** 2))

    @property
    def usable(self) -> bool:
        return self.traces.shape[1] >= _FEWEST_SAMPLES and bool(np.any(self.traces)) and self.power.max() > 0


@dataclass(frozen=True, eq=False)
class WaveletCheck:
    """Whether statistics can give the phase: the estimates again from the middle half of the window.

    `stability` is the similarity of the two mixed-phase wavelets.
    """

    band: Band
    kurtosis: KurtosisScan
    half_kurtosis: KurtosisScan
    mixed_phase: Wavelet
    half_mixed_phase: Wavelet
    stability: float
    warnings: tuple[str, ...]


def analysis_window(profiles: ProfileSet) -> tuple[float, float]:
    """The inversion's window, widened if it is too short to give a spectrum."""
    first, last = profiles.window
    extra = max(_SHORTEST_WINDOW - (last - first), 0) / 2
    return first - extra, last + extra


def _live_values(section: Section, positions: Floats, samples: slice) -> Floats:
    values = section.values[positions, samples].astype(float)
    return values if section.weight is None else np.where(section.weight[positions, samples] > 0, values, 0)


def sample_line(profiles: ProfileSet, index: int | None = None) -> LineSample:
    """Of one profile, or with no index of their stack. Noise is kept out of the power as the data allow."""
    section = profiles.stack if index is None else profiles.profiles[index].section
    samples, count = profiles.axis.between(*analysis_window(profiles)), len(profiles.geometry)
    if samples.stop - samples.start < _FEWEST_SAMPLES:
        raise Unavailable(f"The {profiles.mode.value} seismic is too short to give a wavelet.")
    starts = np.unique(np.linspace(0, max(count - 3, 0), _MOST_GROUPS).astype(int))
    groups = _live_values(section, starts + np.arange(min(count, 3))[:, None], samples)
    traces = groups[len(groups) // 2]
    if count >= 3:
        power = spectrum.signal_power(groups * np.all(groups != 0, axis=0))
    elif index is None and len(profiles.profiles) > 1:
        across = [_live_values(profile.section, np.arange(count), samples) for profile in profiles.profiles]
        power = spectrum.shared_power(np.stack(across))
    else:
        power = np.zeros(1)
    total = spectrum.total_power(groups)
    if power.sum() <= 0.05 * total.sum():
        traces = groups.reshape(-1, groups.shape[-1]) if count < 3 or not traces.any() else traces
        power = spectrum.without_white_noise(total)
    return LineSample(traces, profiles.axis.step, power)


def statistical_wavelet(sample: LineSample, colour: float, length: float | None = None) -> Wavelet:
    """Zero phase, with the spectrum of the signal less a reflectivity colour f^β."""
    if not sample.usable:
        raise Unavailable("The seismic has no live samples in the window, so it gives no wavelet.")
    half = (
        min(_HALF_LENGTH_IN_PERIODS / sample.centre, _LONGEST_HALF_LENGTH) if length is None else length / 2
    )
    amplitude = spectrum.wavelet_amplitude(sample.power, sample.step, sample.duration, colour)
    return zero_phase(amplitude, sample.step, max(round(half / sample.step), 2), "Statistical")


def _whitened(sample: LineSample, colour: float) -> Floats:
    """Higher-order statistics assume white reflectivity (Lu 2.3)."""
    count = sample.traces.shape[1]
    gain = spectrum.colour_gain(np.fft.rfftfreq(2 * count, sample.step), colour, sample.centre)
    return filtered_traces(sample.traces, gain, 2 * count) * (sample.traces != 0)


def _formula_wavelet(choice: WaveletChoice, statistical: Wavelet) -> Wavelet:
    """Frequencies that are not given follow the statistical wavelet's band."""
    step, half, band = statistical.step, statistical.half_length, band_of(statistical)
    low, high = float(np.clip(band.low, band.centre / 10, band.centre)), max(band.high, 1.1 * band.centre)
    nyquist = 0.5 / step
    peak = choice.frequency or band.centre * 3 * np.sqrt(2 * np.pi) / 8
    passband = choice.passband or (low, high)
    corners = choice.corners or (
        0.5 * low,
        min(1.5 * low, band.centre),
        band.centre,
        2 * high - band.centre,
    )
    lowest = {WaveletMethod.RICKER: peak, WaveletMethod.ORMSBY: corners[1]}.get(choice.method, passband[0])
    if lowest >= nyquist:
        raise InputError(
            f"a wavelet of {lowest:g} Hz lies above the seismic's Nyquist frequency, {nyquist:g} Hz"
        )
    if choice.method is WaveletMethod.RICKER:
        return ricker(peak, step, half)
    if choice.method is WaveletMethod.ORMSBY:
        return ormsby(corners, step, half)
    return butterworth(*passband, choice.order, step, half)


def wavelet_shape(choice: WaveletChoice, sample: LineSample, colour: float) -> Wavelet:
    """The chosen wavelet before it meets a well, with a peak envelope of 1."""
    colour, method = colour if choice.remove_colour else 0.0, choice.method
    wavelet = statistical_wavelet(sample, colour, choice.length)
    if method is WaveletMethod.IMPORTED and choice.sample_step is not None:
        wavelet = resampled(Wavelet(np.array(choice.samples), choice.sample_step, "Imported"), sample.step)
    elif choice.phase_from_statistics:
        traces = _whitened(sample, colour)
        wavelet = replace(tapered(rotated(wavelet, scan_kurtosis(traces).phase)), name="Maximum kurtosis")
        if method is WaveletMethod.CUMULANT:
            wavelet = replace(mixed_phase(traces, wavelet), name="Mixed phase")
    else:
        if method in (WaveletMethod.RICKER, WaveletMethod.ORMSBY, WaveletMethod.BUTTERWORTH):
            wavelet = _formula_wavelet(choice, wavelet)
        if choice.phase is not None and not choice.phase_from_wells:
            wavelet = rotated(wavelet, choice.phase)
    return scaled(wavelet, 1 / peak_amplitude(wavelet))


def check_statistics(sample: LineSample, colour: float) -> WaveletCheck:
    """The bandwidth test of White (1988) and the half-window test of Longbottom and others (1988)."""
    start, whole = statistical_wavelet(sample, colour), _whitened(sample, colour)
    half = whole[:, whole.shape[1] // 4 : -(whole.shape[1] // 4)]
    parts = (whole, half if half.any() else whole)
    scans = [scan_kurtosis(traces) for traces in parts]
    mixed = [mixed_phase(part, rotated(start, scan.phase)) for part, scan in zip(parts, scans, strict=True)]
    band, stability, warnings = band_of(start), similarity(*mixed), []
    change = abs(np.angle(np.exp(2j * (scans[0].phase - scans[1].phase)))) / 2
    if band.high - band.low < band.centre:
        warnings.append(
            f"The bandwidth ({band.low:.0f}-{band.high:.0f} Hz) is below the centre frequency "
            f"({band.centre:.0f} Hz), so statistics cannot give the wavelet's phase."
        )
    if scans[0].kurtosis.max() <= 3:
        warnings.append("The seismic is no spikier than Gaussian noise, so statistics cannot give its phase.")
    if change > _STABLE_PHASE or stability < _STABLE_SIMILARITY:
        warnings.append(
            f"The statistical phase is unstable: half of the window changes it by {np.degrees(change):.0f}°, "
            f"and the two mixed-phase wavelets correlate at {stability:.2f}."
        )
    return WaveletCheck(band, scans[0], scans[1], mixed[0], mixed[1], stability, tuple(warnings))
