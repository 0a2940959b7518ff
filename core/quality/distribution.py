"""Whether reflectivity is Cauchy or Gaussian, and how sharply it fixes λ (Lu 3.3, 3.4)."""

from dataclasses import dataclass

import numpy as np

from ..data import Floats
from ..inversion.cauchy import cauchy_misfit, fit_cauchy_scale

_REACH_PERCENTILE = 99.5
_SCALES_TRIED = np.logspace(-1.3, 1.3, 79)


@dataclass(frozen=True, eq=False)
class Distribution:
    """A histogram as probability density between `edges`, and the two fitted densities at `points`.

    Both fits have zero mean and greatest likelihood: `scale` is λ, `deviation` is σ. `misfits` is Q(λ)/N at
    `scales` (Lu eq. 3.14). `cauchy_misfit` is its least value and `gaussian_misfit` the Gaussian's
    counterpart: the lower of the two describes the coefficients better.
    """

    count: int
    edges: Floats
    density: Floats
    points: Floats
    cauchy: Floats
    gaussian: Floats
    scale: float
    deviation: float
    scales: Floats
    misfits: Floats
    cauchy_misfit: float
    gaussian_misfit: float

    @property
    def better_fit(self) -> str:
        return "Cauchy" if self.cauchy_misfit < self.gaussian_misfit else "Gaussian"

    @property
    def outline(self) -> tuple[Floats, Floats]:
        """The histogram as a line of steps."""
        return np.repeat(self.edges, 2), np.pad(np.repeat(self.density, 2), 1)


def describe_reflectivity(coefficients: Floats) -> Distribution:
    """Raises `Unavailable` if all are zero."""
    values = coefficients[np.isfinite(coefficients)].astype(float)
    scale, deviation = fit_cauchy_scale(values), float(np.sqrt(np.mean(values**2)))
    reach = max(float(np.percentile(np.abs(values), _REACH_PERCENTILE)), 3 * scale)
    bins = int(np.clip(2 * np.sqrt(values.size), 15, 80)) | 1
    counts, edges = np.histogram(values, bins, (-reach, reach))
    points, scales = np.linspace(-reach, reach, 301), scale * _SCALES_TRIED
    return Distribution(
        count=values.size,
        edges=edges,
        density=counts / (values.size * np.diff(edges)),
        points=points,
        cauchy=scale / (np.pi * (scale**2 + points**2)),
        gaussian=np.exp(-((points / deviation) ** 2) / 2) / (deviation * np.sqrt(2 * np.pi)),
        scale=scale,
        deviation=deviation,
        scales=scales,
        misfits=np.array([cauchy_misfit(values, each) for each in scales]),
        cauchy_misfit=cauchy_misfit(values, scale),
        gaussian_misfit=float(np.log(deviation * np.sqrt(2 * np.pi * np.e))),
    )
