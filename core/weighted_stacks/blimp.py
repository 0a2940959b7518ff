"""Band-limited impedance inversion, BLIMP, as Mahmoudian and Margrave describe it.

The contrast is integrated first, which their list of steps leaves out. ln impedance is taken to be mirrored
at its ends, so that it is a sum of cosines and its contrast a sum of sines, and no trend need be removed.
"""

import numpy as np
from scipy import fft

from ..data import Floats
from ..signals.filters import low_pass_response


def _radians_a_sample(count: int) -> Floats:
    return np.pi * np.arange(1, count) / count


def contrast_of(impedance: Floats) -> Floats:
    """The change of ln impedance over one sample, centred on each sample of the last axis."""
    cosines = np.asarray(fft.dct(np.log(impedance)))
    sines = np.zeros_like(cosines)
    sines[..., :-1] = -cosines[..., 1:] * _radians_a_sample(cosines.shape[-1])
    return np.asarray(fft.idst(sines))


def relative_impedance(contrast: Floats, step: float, cutoff: float) -> Floats:
    """The part of ln impedance that a background with this `cutoff` (Hz) lacks."""
    sines, radians = np.asarray(fft.dst(contrast)), _radians_a_sample(contrast.shape[-1])
    passed = 1 - low_pass_response(radians / (2 * np.pi * step), cutoff)
    cosines = np.zeros_like(sines)
    cosines[..., 1:] = -sines[..., :-1] * passed / radians
    return np.asarray(fft.idct(cosines))


def matching_scalar(logged: Floats, inverted: Floats) -> float:
    """The factor that gives the inverted relative impedance the RMS of the logs' in the same band."""
    energy = float(np.sum(inverted**2))
    return float(np.sqrt(np.sum(logged**2) / energy)) if energy > 0 else 1.0
