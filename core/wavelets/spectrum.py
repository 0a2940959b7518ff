"""The wavelet's amplitude spectrum from the seismic's second-order statistics (Lu 2.6).

Power spectra here run evenly over `frequencies(step)`, whatever the length of the traces.
"""

from collections.abc import Sequence

import numpy as np
from scipy import fft
from scipy.ndimage import gaussian_filter1d

from ..data import Floats
from ..signals.filters import end_taper

_SIZE = 1024
_TAPERED_PART = 0.3
_FLOOR = 1e-3
_NARROWEST_SMOOTHING = 0.12
_TYPICAL_COLOUR = 0.8
"""Reflectivity's power rises about as f^β, with β from 0.5 to 1.5 (Walden and Hosken 1985)."""
_COLOUR_SPREAD = 0.5


def frequencies(step: float) -> Floats:
    return np.fft.rfftfreq(_SIZE, step)


def _transforms(traces: Floats) -> Floats:
    longer = -(-traces.shape[-1] // _SIZE)
    windowed = np.ascontiguousarray(traces) * end_taper(traces.shape[-1], _TAPERED_PART)
    return np.asarray(fft.rfft(windowed / np.sqrt(traces.shape[-1]), _SIZE * longer))


def _mean_product(first: Floats, second: Floats) -> Floats:
    left, right = (each.reshape(-1, first.shape[-1]).view(float) for each in (first, second))
    product = np.einsum("xf,xf->f", left, right).reshape(-1, 2).sum(axis=1) / len(left)
    longer = (len(product) - 1) // (_SIZE // 2)
    return product if longer == 1 else gaussian_filter1d(product, longer / 2, mode="mirror")[::longer]


def total_power(traces: Floats) -> Floats:
    """The mean spectrum of the tapered traces' autocorrelations: signal and noise together."""
    spectra = _transforms(traces)
    return _mean_product(spectra, spectra)


def signal_power(triples: Floats) -> Floats:
    """The power that neighbouring traces share. `triples` is (3, group, sample): runs of three traces.

    Noise that differs from trace to trace drops out of a cross-spectrum. A dip lowers the cross-spectrum
    C at distance k by a term in k², which (4C₁ − C₂)/3 cancels.
    """
    spectra = _transforms(triples)
    near, far = _mean_product(spectra[:-1], spectra[1:]), _mean_product(spectra[0], spectra[2])
    return np.minimum((4 * near - far) / 3, _mean_product(spectra, spectra))


def shared_power(traces: Floats) -> Floats:
    """The power that each trace along the first axis shares with the next, such as adjacent profiles."""
    spectra = _transforms(traces)
    return _mean_product(spectra[:-1], spectra[1:])


def without_white_noise(power: Floats) -> Floats:
    """For a lone trace: less the level of the top fifth of the frequencies, where there is no signal."""
    return power - min(float(np.median(power[-len(power) // 5 :])), float(np.mean(power)) / 2)


def centre_frequency(power: Floats, step: float) -> float:
    positive = np.maximum(gaussian_filter1d(power, _SIZE / 100, mode="mirror"), np.finfo(float).tiny)
    return float(positive @ frequencies(step) / positive.sum())


def reflectivity_colour(reflectivities: Sequence[Floats], step: float, centre: float) -> float:
    """β of the wells' reflectivity round the seismic band; the typical value where the logs are short."""
    grid = frequencies(step)
    band = (grid >= centre / 4) & (grid <= min(2 * centre, 0.7 * grid[-1]))
    weighted, precision = _TYPICAL_COLOUR / _COLOUR_SPREAD**2, 1 / _COLOUR_SPREAD**2
    for reflectivity in reflectivities:
        if band.sum() > 2 and np.any(reflectivity):
            duration, octaves = len(reflectivity) * step, np.log(grid[band])
            power = gaussian_filter1d(total_power(reflectivity), 0.7 / duration / grid[1], mode="mirror")
            information = float(np.ptp(grid[band]) * duration * octaves.var())
            weighted += information * np.polyfit(octaves, np.log(power[band]), 1)[0]
            precision += information
    return float(np.clip(weighted / precision, 0, 2))


def colour_gain(at: Floats, colour: float, centre: float) -> Floats:
    """The amplitude filter that whitens f^β. It levels off far below the band."""
    return np.maximum(at / centre, 0.2) ** (-colour / 2)


def wavelet_amplitude(power: Floats, step: float, duration: float, colour: float = 0.0) -> Floats:
    """√(P / f^β), smoothed, with a peak of 1. `duration` is the length of the traces behind P.

    Smoothing P itself, as a lag window does, would spread energy to the lowest frequencies, which then
    come out of an inversion too weak. So a trend a + b ln f + cf + df² is taken out of ln P first.
    """
    grid, centre = frequencies(step), centre_frequency(power, step)
    white = power * colour_gain(grid, colour, centre) ** 2
    white = white / np.abs(white).max()

    def smooth(values: Floats, width: float) -> Floats:
        return gaussian_filter1d(values, width / grid[1], mode="mirror")

    rough = np.maximum(smooth(white, max(0.5 / duration, centre / 40)), _FLOOR**2)
    rough /= rough.max()
    ratio = np.maximum(grid, grid[1]) / centre
    basis = np.column_stack([np.ones_like(ratio), np.log(ratio), ratio, ratio**2])
    trust = rough / (rough + 10 * _FLOOR)
    terms = np.linalg.lstsq(basis * trust[:, None], np.log(rough) * trust, rcond=None)[0]
    trend = np.exp(np.clip(basis @ terms, 3 * np.log(_FLOOR), 1))
    width, level = max(_NARROWEST_SMOOTHING * centre, 2 / duration), trend + _FLOOR
    estimate = np.maximum(trend * smooth(white / level, width) / smooth(trend / level, width), 0)
    return np.sqrt(estimate / estimate.max()) if estimate.max() > 0 else np.sqrt(rough)
