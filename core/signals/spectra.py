"""Mean power spectra of traces, and the period that sets the size of windows on them."""

import numpy as np
from scipy import fft
from scipy.ndimage import gaussian_filter1d

from ..data import Floats, Section

_MOST_TRACES = 64
_TAPERED_SHARE = 0.1
_FLOOR = 1e-12
_SHORTEST_PERIOD = 4.0


def mean_power(traces: Floats, step: float, smoothing: float = 1.5) -> tuple[Floats, Floats]:
    """Frequencies in Hz, and the power a sample, averaged over an even selection of (trace, sample).

    The ends are tapered, and the spectrum is smoothed over `smoothing` Hz.
    """
    count = traces.shape[1]
    from_end = np.minimum(np.arange(count), np.arange(count)[::-1]) + 0.5
    taper = np.sin(np.pi / 2 * np.minimum(from_end / (_TAPERED_SHARE * count), 1)) ** 2
    padded = max(1 << (count - 1).bit_length(), 256)
    some = traces[:: -(-len(traces) // _MOST_TRACES)]
    power = np.mean(np.abs(np.fft.rfft(some * taper, padded)) ** 2, axis=0) / np.sum(taper**2)
    if smoothing > 0:
        power = gaussian_filter1d(power, smoothing * padded * step, mode="mirror")
    return np.fft.rfftfreq(padded, step), power


def decibels(power: Floats, reference: float | None = None) -> Floats:
    """Relative to `reference`, by default the peak."""
    reference = float(power.max()) if reference is None else reference
    return 10 * np.log10(np.maximum(power / (reference or 1.0), _FLOOR))


def mean_spectrum(section: Section) -> tuple[Floats, Floats]:
    """Frequencies (Hz) and the mean power at them, over traces spread along the line.

    Unlike `mean_power` it removes each trace's mean and tapers all of it, so little leaks to low frequencies.
    """
    some = section.take(slice(None, None, max(len(section.geometry) // _MOST_TRACES, 1)))
    count = section.axis.count
    values = np.where(some.live, some.values, 0).astype(np.float64)
    values = (values - values.mean(axis=1, keepdims=True)) * np.sqrt(np.hanning(count + 2)[1:-1])
    length = fft.next_fast_len(max(count, 256))
    power = np.mean(np.abs(np.asarray(fft.rfft(values, length))) ** 2, axis=0)
    return fft.rfftfreq(length, section.axis.step), power


def dominant_period(section: Section) -> float:
    """The period, in samples, of the power spectrum's centroid."""
    frequencies, power = mean_spectrum(section)
    moment = float(frequencies @ power) * section.axis.step
    period = float(power.sum()) / moment if moment > 0 else 0.0
    return max(min(period, section.axis.count / 2), _SHORTEST_PERIOD)
