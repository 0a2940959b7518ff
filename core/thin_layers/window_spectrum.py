"""The energy spectrum of a window of a section, and what can be read from it (Nowak 2004, appendix B)."""

from dataclasses import dataclass

import numpy as np

from ..data import Floats, Section
from ..errors import Unavailable
from ..signals.interpolation import peak_offset
from ..signals.spectra import mean_power

_LEAST_SAMPLES = 8
_MOST_PEAKS = 3
_LEAST_PEAK = 0.2
_PEAK_OVER_SADDLE = 1.4


@dataclass(frozen=True, eq=False)
class EnergySpectrum:
    """`energy` peaks at 1. In Hz follow its mean, its standard deviation and its peaks, highest first."""

    frequencies: Floats
    energy: Floats
    mean_frequency: float
    bandwidth: float
    peaks: tuple[float, ...]


def spectral_peaks(frequencies: Floats, energy: Floats) -> tuple[float, ...]:
    """The few maxima that stand clear of every higher one, highest first."""
    inner = energy[1:-1]
    maxima = 1 + np.flatnonzero((inner > energy[:-2]) & (inner >= energy[2:]))
    kept: list[int] = []
    for index in maxima[np.argsort(-energy[maxima], kind="stable")]:
        saddles = (energy[min(index, other) : max(index, other)].min() for other in kept)
        high = energy[index] >= _LEAST_PEAK * energy[maxima].max()
        if high and all(energy[index] >= _PEAK_OVER_SADDLE * saddle for saddle in saddles):
            kept.append(index)
    places = np.array(kept[:_MOST_PEAKS], int)
    vertex = peak_offset(energy[places - 1], energy[places], energy[places + 1])
    return tuple((frequencies[places] + vertex * (frequencies[1] - frequencies[0])).tolist())


def window_spectrum(window: Section) -> EnergySpectrum:
    """The mean over the traces. The moments are those of the spectrum normalised to unit area.

    Nowak's B.8 and B.9 omit that normalisation.
    """
    if window.axis.count < _LEAST_SAMPLES:
        raise Unavailable(
            f"A spectrum needs a window of at least {_LEAST_SAMPLES} samples: drag a taller one."
        )
    traces = (window.values * window.live)[window.live.any(axis=1)].astype(float)
    if not traces.any():
        raise Unavailable("The window holds no live samples: drag another.")
    frequencies, power = mean_power(traces, window.axis.step, smoothing=0.5)
    mean = float(np.average(frequencies, weights=power))
    bandwidth = float(np.sqrt(np.average((frequencies - mean) ** 2, weights=power)))
    return EnergySpectrum(
        frequencies, power / power.max(), mean, bandwidth, spectral_peaks(frequencies, power)
    )
