"""The band that the seismic lacks and the wells supply."""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..data import Section
from ..signals.filters import LOW_PASS_FLAT_PART
from ..signals.spectra import mean_spectrum

_USUAL_CUTOFFS = (4.0, 8.0)
_BAND_EDGE_POWER = 0.1


def choose_cutoff(section: Section) -> float:
    """4 to 8 Hz, such that the logs are halved where the spectrum first comes within 10 dB of its peak."""
    frequencies, power = mean_spectrum(section)
    power = gaussian_filter1d(power, 1.0 / frequencies[1], mode="mirror")
    start = frequencies[np.argmax(power >= _BAND_EDGE_POWER * power.max())]
    return round(float(np.clip(2 * start / (1 + LOW_PASS_FLAT_PART), *_USUAL_CUTOFFS)), 1)
