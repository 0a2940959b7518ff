"""Power spectra for display and QC."""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..data import Floats

_MOST_TRACES = 64
_TAPERED_SHARE = 0.1
_FLOOR = 1e-12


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
