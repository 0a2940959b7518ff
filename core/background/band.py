"""The band that the seismic lacks and the wells supply."""

import numpy as np
from scipy import fft
from scipy.ndimage import gaussian_filter1d

from ..data import Floats, Section
from ..horizons.traces import mean_spectrum

_USUAL_CUTOFFS = (4.0, 8.0)
_BAND_EDGE_POWER = 0.1
_PASSED_PART = 0.6


def choose_cutoff(section: Section) -> float:
    """4 to 8 Hz, such that the logs are halved where the spectrum first comes within 10 dB of its peak."""
    frequencies, power = mean_spectrum(section)
    power = gaussian_filter1d(power, 1.0 / frequencies[1], mode="mirror")
    start = frequencies[np.argmax(power >= _BAND_EDGE_POWER * power.max())]
    return round(float(np.clip(2 * start / (1 + _PASSED_PART), *_USUAL_CUTOFFS)), 1)


def low_pass_response(frequencies: Floats, cutoff: float) -> Floats:
    """1 up to 0.6 of the cut-off, then a half cosine down to 0 at the cut-off."""
    within = np.clip((np.abs(frequencies) / cutoff - _PASSED_PART) / (1 - _PASSED_PART), 0, 1)
    return (1 + np.cos(np.pi * within)) / 2


def low_pass(values: Floats, step: float, cutoff: float) -> Floats:
    """Zero-phase `low_pass_response` along the last axis. The ends are mirrored."""
    count = values.shape[-1]
    response = low_pass_response(np.arange(count) / (2 * count * step), cutoff)
    return np.asarray(fft.idct(np.asarray(fft.dct(values)) * response))
