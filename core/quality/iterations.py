"""What each Cauchy iteration does to the fit and to the spectrum (Lu figures 3.5 and 3.6)."""

from dataclasses import dataclass

import numpy as np

from ..data import Floats, Section, Wavelet
from ..inversion.reflectivity import cauchy_reflectivity
from ..signals.spectra import decibels, mean_power
from ..wavelets.operations import synthesise
from .residuals import residual_share


@dataclass(frozen=True, eq=False)
class History:
    """`series` is the reflectivity after each iteration, from least squares on; `residual` is a share
    of the seismic's energy.

    `spectra` is (iteration, frequency) in dB below the peak of least squares; `seismic` peaks at 0 dB.
    """

    series: tuple[Floats, ...]
    residual: Floats
    frequencies: Floats
    seismic: Floats
    spectra: Floats


def follow_iterations(
    section: Section,
    precision: Floats,
    wavelet: Wavelet,
    least_squares: Floats,
    scale: float,
    count: int,
    inside: slice,
) -> History:
    """Iterate `count` times from `least_squares` with λ = `scale`, and measure the samples `inside`."""
    series = [least_squares]
    for _ in range(count):
        series.append(cauchy_reflectivity(section.values, precision, wavelet, series[-1], scale))
    observed, step = section.values[:, inside], section.axis.step
    residual = [
        residual_share(observed, synthesise(r, wavelet)[:, inside], precision[:, inside]) for r in series
    ]
    frequencies, seismic = mean_power(observed, step)
    powers = np.array([mean_power(each[:, inside], step)[1] for each in series])
    return History(
        tuple(series),
        np.array(residual),
        frequencies,
        decibels(seismic),
        decibels(powers, float(powers[0].max())),
    )
