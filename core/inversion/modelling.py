"""Constant-p profiles from ln Vp, ln Vs and ln density, and the derivative of that, for a block of traces.

Models are in PP time and single precision. Each boundary between two samples reflects
with its exact Zoeppritz coefficient. A PS reflection is put at its PS time before the wavelet is applied,
so the data are never stretched and one wavelet serves at any Vp/Vs.

    d(t) = Σ_boundaries R(p) · w(t − t_boundary)

The derivative is that of the linearised coefficient (Aki and Richards 1980). The model holds primaries only,
with no transmission loss, and takes each profile's wavelet as the same at all times and positions.
"""

import numpy as np
from scipy import fft

from ..compiled import lanes
from ..data import Axis, Floats, Integers, Mode
from ..physics.impedance import LARGEST_SINE
from ..signals.transforms import filter_in_turn, whole_spectra
from .descent import dot
from .modelling_kernels import differentiate, exchange, reflect, weigh
from .observations import Observations, soft_edged

_LARGEST_VELOCITY_RATIO = 0.85
"""Vs/Vp; at 0.87 the bulk modulus vanishes."""
MARGIN = 8
"""Samples of model above the data, and at least as many below, for reflectors whose wavelets reach in."""
_NOWHERE = -9
"""The place of a boundary that lies beyond the data."""


def model_length(axis: Axis) -> int:
    return fft.next_fast_len(axis.count + 2 * MARGIN, real=True) or 0


def with_margins(values: Floats, axis: Axis) -> Floats:
    """Values on `axis`, held at their ends to the model's length."""
    widths = [(0, 0)] * (values.ndim - 1) + [(MARGIN, model_length(axis) - axis.count - MARGIN)]
    return np.pad(values, widths, "edge")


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
        precision = 1 / observed.noise_at(frequencies)
        self.filters = whole_spectra(np.array([spectra, precision, spectra.conj()]), self.length)
        """The wavelets, the inverse of the noise, and the wavelets reversed."""


class Modelling:
    """For traces side by side. `rock` is (3, group, sample, lane), as from `rock_of`.

    `background` is the block's model before inversion, side by side too, which decides where p is
    post-critical. `noise` multiplies the noise power.
    """

    def __init__(
        self, observed: Observations, response: Response, background: Floats, noise: float = 1
    ) -> None:
        self._response, self._converted = response, observed.mode is Mode.PS
        self._filters = response.filters * np.array([1, 1 / noise, 1], np.float32)[:, None, None]
        self._ray_parameters = np.array(observed.ray_parameters, np.float32)
        self._samples = slice(MARGIN, MARGIN + observed.axis.count)
        self._places = None if observed.ps_time is None else self._placed(observed.ps_time, observed.axis)
        self._shape = len(self._ray_parameters), background.shape[1], background.shape[2] - 1
        self.sensitivity = lanes.empty(0, *self._shape)
        """Each coefficient's derivative by the whitened contrasts, as last linearised."""
        sines, precritical = (
            np.multiply.outer(self._ray_parameters, np.exp(background[0, :, 1:])),
            self._blank(),
        )
        precritical[:, :, : self._shape[2]] = sines < LARGEST_SINE
        reached = self._to_traces(precritical)[:, :, self._samples] > 0.1
        self._data, self._root_weight = lanes.zeros(2, *self._shape[:2], response.length)
        self._data[:, :, self._samples] = lanes.side_by_side(observed.values)
        weight = soft_edged(lanes.side_by_side(observed.weight) * reached, axis=2)
        self._root_weight[:, :, self._samples] = np.sqrt(weight)

    def _placed(self, ps_time: Floats, ps_axis: Axis) -> tuple[Floats, Integers]:
        """The places and the reach of `exchange`."""
        axis = self._response.axis
        beyond = np.arange(model_length(axis)) - MARGIN
        beyond -= np.clip(beyond, 0, axis.count - 1)
        times = with_margins(ps_time, axis) + beyond * axis.step * self._response.stretch
        places = lanes.side_by_side(
            ((times[:, 1:] + times[:, :-1]) / 2 - ps_axis.start) / ps_axis.step + MARGIN
        )
        stop = min(self._samples.stop + MARGIN, self._response.length - 2)
        inside = (places >= 1) & (places < stop)
        first = np.where(inside, places, stop + 3).min(axis=-1)
        places[~inside] = _NOWHERE
        return places, np.stack([first, places.max(axis=-1)], axis=-1).astype(np.intp) + np.array([-1, 3])

    def _blank(self) -> Floats:
        """For the boundaries' values. Those of PP are its traces already."""
        return lanes.zeros(*self._shape[:2], self._shape[2] if self._places else self._response.length)

    def _to_traces(self, boundaries: Floats) -> Floats:
        if self._places is None:
            return boundaries
        traces = lanes.zeros(*self._shape[:2], self._response.length)
        exchange(boundaries, *self._places, traces, False)
        return traces

    def _to_boundaries(self, traces: Floats) -> Floats:
        if self._places is None:
            return traces
        boundaries = self._blank()
        exchange(boundaries, *self._places, traces, True)
        return boundaries

    def _synthetic(self, rock: Floats) -> Floats:
        boundaries = self._blank()
        reflect(rock, self._ray_parameters, self._converted, boundaries)
        traces = self._to_traces(boundaries)
        filter_in_turn(traces, self._filters[:1], self._root_weight)
        return traces

    def profiles(self, rock: Floats) -> Floats:
        """The profiles and their data's weights: (2, profile, group, sample, lane) on the data's axis."""
        return np.array([self._synthetic(rock), self._root_weight**2])[..., self._samples, :]

    def coverage(self) -> Floats:
        """(profile, group, boundary, lane): the weight of the data at each boundary's time."""
        return self._to_boundaries(self._root_weight**2)[:, :, : self._shape[2]]

    def linearise(self, rock: Floats, root: Floats, gradient: Floats) -> Floats:
        """Each trace's χ². Adds half its gradient by the contrasts of z, where m = m₀ + `root` z."""
        self.sensitivity = lanes.empty(len(gradient), *self._shape)
        differentiate(rock, self._ray_parameters, self._converted, root, self.sensitivity)
        traces = self._synthetic(rock)
        traces -= self._data
        traces *= self._root_weight
        residual = traces.copy()
        filter_in_turn(traces, self._filters[1:2], self._root_weight)
        misfit = dot(residual, traces)
        traces *= self._root_weight
        filter_in_turn(traces, self._filters[2:], self._root_weight)
        weigh(self.sensitivity, gradient, self._to_boundaries(traces), True)
        return misfit

    def add_normal(self, contrasts: Floats, total: Floats) -> None:
        """Adds Gᵀ N⁻¹ G applied to a change of the contrasts of z."""
        boundaries = self._blank()
        weigh(self.sensitivity, contrasts, boundaries, False)
        traces = self._to_traces(boundaries)
        filter_in_turn(traces, self._filters, self._root_weight)
        weigh(self.sensitivity, total, self._to_boundaries(traces), True)


def rock_of(model: Floats) -> Floats:
    """Velocities and density, with Vs kept below Vp."""
    rock = np.exp(model)
    np.minimum(rock[1], _LARGEST_VELOCITY_RATIO * rock[0], out=rock[1])
    return rock
