"""Constant-p profiles from ln Vp, ln Vs and ln density, and the derivative of that, for a block of traces.

Models are (3, position, sample) in PP time, single precision. Each boundary between two samples reflects
with its exact Zoeppritz coefficient. A PS reflection is put at its PS time before the wavelet is applied,
so the data are never stretched and one wavelet serves at any Vp/Vs.

    d(t) = Σ_boundaries R(p) · w(t − t_boundary)

The derivative is that of the linearised coefficient (Aki and Richards 1980). The model holds primaries only,
with no transmission loss, and takes each profile's wavelet as the same at all times and positions.
"""

import numpy as np
from numba import njit
from scipy import fft

from ..data import Axis, Floats
from ..physics.impedance import LARGEST_SINE
from ..physics.reflection import Medium, exact_reflectivity, linear_weights
from .observations import Observations, soft_edged

_LARGEST_VELOCITY_RATIO = 0.85
"""Vs/Vp; at 0.87 the bulk modulus vanishes."""
MARGIN = 8
"""Samples of model above the data, and at least as many below, for reflectors whose wavelets reach in."""


def model_length(axis: Axis) -> int:
    return fft.next_fast_len(axis.count + 2 * MARGIN, real=True) or 0


def with_margins(values: Floats, axis: Axis) -> Floats:
    """Values on `axis`, held at their ends to the model's length."""
    widths = [(0, 0)] * (values.ndim - 1) + [(MARGIN, model_length(axis) - axis.count - MARGIN)]
    return np.pad(values, widths, "edge")


def contrasts_adjoint(contrasts: Floats) -> Floats:
    """The transpose of `np.diff`."""
    result = np.empty((*contrasts.shape[:-1], contrasts.shape[-1] + 1), contrasts.dtype)
    np.subtract(contrasts[..., :-1], contrasts[..., 1:], out=result[..., 1:-1])
    result[..., 0], result[..., -1] = -contrasts[..., 0], contrasts[..., -1]
    return result


@njit(cache=True, nogil=True, fastmath=True)
def _exchange(boundaries: Floats, traces: Floats, places: Floats, to_traces: bool) -> None:
    """Add each boundary's value to the trace at its place, as a cubic B-spline, or do the transpose."""
    for position in range(places.shape[0]):
        for boundary in range(places.shape[1]):
            place = places[position, boundary]
            if not 1 <= place < traces.shape[2] - 2:
                continue
            k = np.uint64(place - 1)
            late = place - np.floor(place)
            early, sixth, half = np.float32(1) - late, np.float32(1 / 6), np.float32(0.5)
            a, d = sixth * early * early * early, sixth * late * late * late
            b = np.float32(2 / 3) - late * late * (np.float32(1) - half * late)
            taps = (a, b, np.float32(1) - a - b - d, d)
            for profile in range(traces.shape[0]):
                for tap in range(4):
                    sample = k + np.uint64(tap)
                    if to_traces:
                        traces[profile, position, sample] += (
                            taps[tap] * boundaries[profile, position, boundary]
                        )
                    else:
                        boundaries[profile, position, boundary] += (
                            taps[tap] * traces[profile, position, sample]
                        )


def typical_stretch(observed: Observations, axis: Axis) -> float:
    """Seconds of the mode's own time for each second of PP time."""
    if observed.ps_time is None:
        return 1.0
    return float(np.mean(observed.ps_time[:, -1] - observed.ps_time[:, 0])) / (axis.end - axis.start)


class Response:
    """One mode's wavelets and noise as spectra, which all blocks share. `axis` is the model's PP axis."""

    def __init__(self, observed: Observations, axis: Axis, stretch: float) -> None:
        step, reach = observed.axis.step, max(wavelet.half_length for wavelet in observed.wavelets)
        span = model_length(axis) if observed.ps_time is None else observed.axis.count + 2 * MARGIN
        self.axis, self.stretch = axis, stretch
        self.length = fft.next_fast_len(span + reach, real=True) or 0
        frequencies = fft.rfftfreq(self.length, step)
        placed = np.zeros((len(observed.wavelets), self.length))
        for row, wavelet in zip(placed, observed.wavelets, strict=True):
            np.add.at(
                row, (np.arange(len(wavelet.values)) - wavelet.half_length) % self.length, wavelet.values
            )
        # A difference of samples falls short of the contrast between them by this sinc.
        spectra = np.asarray(fft.rfft(placed)) / np.sinc(np.minimum(frequencies * stretch * axis.step, 0.5))
        if observed.ps_time is None:
            spectra *= np.exp(-1j * np.pi * frequencies * step)
        else:
            spectra *= (frequencies * stretch * axis.step < 0.5) / np.sinc(frequencies * step) ** 4
        self.wavelets = spectra[:, None].astype(np.complex64)
        self.precision = (1 / observed.noise_at(frequencies))[:, None].astype(np.float32)


def _filtered(traces: Floats, spectrum: Floats, length: int) -> Floats:
    transformed = np.asarray(fft.rfft(traces, length))
    transformed *= spectrum
    return np.asarray(fft.irfft(transformed, length, overwrite_x=True))


class Modelling:
    """`background` is the block's model before inversion, which decides where p is post-critical."""

    def __init__(self, observed: Observations, response: Response, background: Floats) -> None:
        self.mode, self._response = observed.mode, response
        self._ray_parameters = np.array(observed.ray_parameters, np.float32)[:, None, None]
        self._samples = slice(MARGIN, MARGIN + observed.axis.count)
        self._places = None if observed.ps_time is None else self._placed(observed.ps_time, observed.axis)
        self._boundaries = background.shape[-1] - 1
        self._largest_velocity = np.float32(LARGEST_SINE) / np.maximum(self._ray_parameters, np.float32(1e-9))
        precritical = np.exp(background[0, :, 1:]) < self._largest_velocity
        reached = self._to_traces(precritical.astype(np.float32))[..., self._samples] > 0.1
        padding = ((0, 0), (0, 0), (MARGIN, response.length - self._samples.stop))
        self._data = np.pad(observed.values, padding)
        self._root_weight = np.pad(np.sqrt(soft_edged(observed.weight * reached)), padding)

    def _placed(self, ps_time: Floats, ps_axis: Axis) -> Floats:
        axis = self._response.axis
        beyond = np.arange(model_length(axis)) - MARGIN
        beyond -= np.clip(beyond, 0, axis.count - 1)
        times = with_margins(ps_time, axis) + beyond * axis.step * self._response.stretch
        places = ((times[:, 1:] + times[:, :-1]) / 2 - ps_axis.start) / ps_axis.step + MARGIN
        return np.where(places < self._samples.stop + MARGIN, places, -1).astype(np.float32)

    def _to_traces(self, boundaries: Floats) -> Floats:
        if self._places is None:
            return boundaries
        traces = np.zeros((*boundaries.shape[:2], self._response.length), np.float32)
        _exchange(boundaries, traces, self._places, True)
        return traces

    def _to_boundaries(self, traces: Floats) -> Floats:
        if self._places is None:
            return traces[..., : self._boundaries]
        boundaries = np.zeros((*traces.shape[:2], self._boundaries), np.float32)
        _exchange(boundaries, traces, self._places, False)
        return boundaries

    def _convolved(self, reflectivity: Floats) -> Floats:
        return _filtered(self._to_traces(reflectivity), self._response.wavelets, self._response.length)

    def _reachable(self, p_velocity: Floats) -> Floats:
        """In a streak too fast for it, p is held just below critical, as in the wells' synthetics."""
        return np.minimum(self._ray_parameters, np.float32(LARGEST_SINE) / p_velocity)

    def _synthetic(self, rock: Floats) -> Floats:
        upper, lower = Medium(*rock[..., :-1]), Medium(*rock[..., 1:])
        ray_parameters = self._reachable(np.maximum(upper.p_velocity, lower.p_velocity))
        return self._convolved(exact_reflectivity(upper, lower, ray_parameters, self.mode).astype(np.float32))

    def profiles(self, model: Floats) -> Floats:
        """The profiles and the weights of their data: (2, profile, position, sample) on the data's axis."""
        return np.array([self._synthetic(rock_of(model)), self._root_weight**2])[..., self._samples]

    def sensitivity(self, model: Floats) -> Floats:
        """(3, profile, position, boundary): each coefficient's derivative by the three contrasts."""
        p_velocity, s_velocity, _ = rock_of((model[..., 1:] + model[..., :-1]) / 2)
        return linear_weights(p_velocity, s_velocity, self._reachable(p_velocity), self.mode)

    def coverage(self) -> Floats:
        """(profile, position, boundary): the weight of the data at each boundary's time."""
        return self._to_boundaries(self._root_weight**2)

    def misfit(self, model: Floats, sensitivity: Floats) -> tuple[Floats, Floats]:
        """Each trace's χ², and half its gradient with respect to the contrasts."""
        residual = (self._synthetic(rock_of(model)) - self._data) * self._root_weight
        whitened = _filtered(residual, self._response.precision, self._response.length)
        return np.einsum("kxt,kxt->x", residual, whitened), self._pulled_back(whitened, sensitivity)

    def normal(self, contrasts: Floats, sensitivity: Floats) -> Floats:
        """Gᵀ N⁻¹ G applied to a change of the contrasts."""
        traces = self._convolved(np.einsum("ikxt,ixt->kxt", sensitivity, contrasts))
        traces *= self._root_weight
        return self._pulled_back(
            _filtered(traces, self._response.precision, self._response.length), sensitivity
        )

    def _pulled_back(self, whitened: Floats, sensitivity: Floats) -> Floats:
        traces = _filtered(
            whitened * self._root_weight, self._response.wavelets.conj(), self._response.length
        )
        return np.einsum("ikxt,kxt->ixt", sensitivity, self._to_boundaries(traces))


def rock_of(model: Floats) -> Floats:
    """Velocities and density, with Vs kept below Vp."""
    rock = np.exp(model)
    np.minimum(rock[1], _LARGEST_VELOCITY_RATIO * rock[0], out=rock[1])
    return rock
