"""Plane-wave seismograms of a target, one trace a ray parameter."""

from collections.abc import Sequence

import numpy as np

from ..data import Floats, Wavelet
from ..wavelets.operations import response_at
from .kennett import Propagation, layered_response
from .layers import Layers

_NEGLIGIBLE_AMPLITUDE = 2e-3


class Modeller:
    """Traces of `samples` samples from time 0, at the wavelets' sampling.

    The target must lie within the traces. `peak_frequency` (Hz) is that of the wavelets' mean spectrum.
    """

    def __init__(
        self, ray_parameters: Floats, wavelets: Sequence[Wavelet], samples: int, propagation: Propagation
    ) -> None:
        self.ray_parameters, self.propagation = np.asarray(ray_parameters, float), propagation
        self.step, self.samples = wavelets[0].step, samples
        # Room for the wavelet's tails and for late multiples, which would otherwise wrap round.
        period = samples + max(wavelets[0].half_length, samples // 2)
        self._spacing = 1 / (period * self.step)
        frequencies = self._spacing * np.arange(1, (period + 1) // 2)
        spectra = np.array([response_at(wavelet, frequencies) for wavelet in wavelets])
        amplitude = np.abs(spectra).mean(axis=0)
        count = np.flatnonzero(amplitude >= _NEGLIGIBLE_AMPLITUDE * amplitude.max())[-1] + 1
        self._frequencies, self._spectra = frequencies[:count], spectra[:, :count]
        self.peak_frequency = float(np.average(frequencies, weights=(amplitude / amplitude.max()) ** 8))
        synthesis = (
            2 / period * np.exp(2j * np.pi * np.outer(self._frequencies, self.step * np.arange(samples)))
        )
        self._synthesis = np.stack([synthesis.real, -synthesis.imag], axis=1).reshape(-1, samples)

    def traces(self, layers: Layers) -> Floats:
        """(…, ray parameter, sample), for one model or a row of them."""
        models = layers.values.reshape(-1, *layers.values.shape[-2:])
        count = len(self._frequencies)
        response = layered_response(models, self.ray_parameters, self._spacing, count, self.propagation)
        delays = np.exp(-2j * np.pi * np.reshape(layers.top, (-1, 1, 1)) * self._frequencies)
        spectra = response[..., 0] * self._spectra * delays
        traces = spectra.view(float).reshape(-1, 2 * count) @ self._synthesis
        return traces.reshape(*layers.values.shape[:-2], len(self.ray_parameters), self.samples)
