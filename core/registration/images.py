"""PP and PS made alike: one phase, one band and one kind of reflectivity.

Each profile is deconvolved with its own wavelet and then limited to what the other mode resolves as well.
The PS profiles are stacked to their gradient with p, which is mostly S reflectivity. The PP profiles are
blended into the best linear prediction of that stack, which takes out what the pore fluid does to PP alone.

For a wavelet's spectrum W, the filter is W*/(|W|² + ε·max|W|²), times the other mode's resolution
|W|²/(|W|² + ε·max|W|²) at the frequency that the warp maps it to. The PS stack is −Σ w·p·d / Σ w·p², the
least-squares slope of Rps against p with the fold w as weight. One mean stretch serves the whole window.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import fft
from scipy.ndimage import minimum_filter1d

from ..data import Axis, Flags, Floats, Geometry, ProfileSet, Section, Wavelet
from ..errors import Unavailable
from ..signals.filters import filtered_traces, rotated_traces
from ..wavelets.operations import response_at

_WATER_LEVEL = 0.02
"""ε, of a wavelet's peak power. Lower widens the band, which sharpens the match and lets in noise. Tuned."""
_UPSAMPLING = 4
"""Linear interpolation then loses at most 2% of the amplitude at half the Nyquist frequency."""
_FEWEST_SAMPLES = 12
"""For each coefficient of the regression; with fewer it would fit noise."""
_BLEND_DAMPING = 1e-3
"""Of the mean diagonal. Neighbouring profiles are nearly collinear; more damping leaves more of the fluid in.
"""
_LEAST_SHARED_POWER = 0.01
"""Of the two resolutions multiplied and squared, which is 1 at a frequency that both modes restore."""


@dataclass(frozen=True, eq=False)
class ConvertedImage:
    """The PS image, sampled finely enough to be read linearly. Arrays are (position, sample)."""

    values: Floats
    live: Flags
    axis: Axis

    def indices(self, ps_time: Floats) -> tuple[Floats, Floats]:
        """The flat index of the sample above each time, and how far below it the time lies."""
        places = np.clip((ps_time - self.axis.start) / self.axis.step, 0, self.axis.count - 2)
        above = places.astype(np.intp)
        part = (places - above).astype(np.float32)
        return above + self.axis.count * np.arange(len(above))[:, None], part

    def read(self, ps_time: Floats) -> tuple[Floats, Floats, Flags]:
        """The image at a warp's times, its slope against PS time, and where it is live."""
        index, part = self.indices(ps_time)
        upper = self.values.ravel()[index]
        change = self.values.ravel()[index + 1] - upper
        return upper + part * change, change / np.float32(self.axis.step), self.live.ravel()[index]

    def rotated(self, phase: float) -> "ConvertedImage":
        return replace(self, values=rotated_traces(self.values, phase))

    def as_section(self, geometry: Geometry) -> Section:
        """At the seismic's own sampling."""
        values, live = self.values[:, ::_UPSAMPLING], self.live[:, ::_UPSAMPLING]
        axis = replace(self.axis, step=self.axis.step * _UPSAMPLING, count=values.shape[1])
        return Section(values, axis, geometry, "PS", weight=live.astype(np.float32))


@dataclass(frozen=True, eq=False)
class MatchedProfiles:
    """`pp` and `pp_live` are (profile, position, sample). `period` is the common one, in PP seconds."""

    pp: Floats
    pp_live: Flags
    ps: ConvertedImage
    period: float

    def blend(self, ps_time: Floats, trusted: Flags) -> Floats:
        """The PP profiles' least-squares prediction of PS, fitted where the warp is trusted.

        Each set of live profiles has its own coefficients. The result is 0 where nothing is live.
        """
        target, _, live = self.ps.read(ps_time)
        patterns = np.tensordot(2 ** np.arange(len(self.pp)), self.pp_live, 1)
        predicted = np.zeros(target.shape, np.float32)
        for pattern in np.unique(patterns[patterns > 0]):
            members = (pattern >> np.arange(len(self.pp))) % 2 > 0
            fitted, wanted = trusted & live & (patterns & pattern == pattern), patterns == pattern
            if fitted.sum() >= _FEWEST_SAMPLES * members.sum():
                design = self.pp[:, fitted][members].astype(float)
                normal = design @ design.T
                normal += (_BLEND_DAMPING * normal.diagonal().mean() + 1e-30) * np.eye(len(normal))
                predicted[wanted] = (
                    np.linalg.solve(normal, design @ target[fitted]) @ self.pp[:, wanted][members]
                )
        return predicted

    def combined(self, weights: Floats) -> Floats:
        """A given blend, for want of a warp to fit one to. It is 0 unless every profile is live."""
        return np.tensordot(weights.astype(np.float32), self.pp, 1) * self.pp_live.all(axis=0)


def _inverse(wavelet: Wavelet, frequencies: Floats) -> tuple[Floats, Floats]:
    """The damped inverse filter, and the share of each frequency that it restores."""
    spectrum = response_at(wavelet, frequencies)
    spectrum[frequencies >= 0.5 / wavelet.step] = 0
    power = np.abs(spectrum) ** 2
    damped = power + _WATER_LEVEL * np.abs(np.fft.rfft(wavelet.values, 512)).max() ** 2 + 1e-30
    return np.conj(spectrum) / damped, power / damped


def _resolution(wavelets: Sequence[Wavelet], frequencies: Floats) -> Floats:
    return np.mean([_inverse(wavelet, frequencies)[1] for wavelet in wavelets], axis=0)


def _deconvolved(
    profiles: ProfileSet, wavelets: Sequence[Wavelet], others: Sequence[Wavelet], scale: float
) -> Floats:
    """(profile, position, sample). `scale` turns this mode's frequencies into the other's."""
    axis = profiles.axis
    size = fft.next_fast_len(axis.count + 2 * len(wavelets[0].values), real=True) or 0
    frequencies = fft.rfftfreq(size, axis.step)
    passed, results = _resolution(others, scale * frequencies), []
    for profile, wavelet in zip(profiles.profiles, wavelets, strict=True):
        traces = (profile.section.values * profile.section.live).astype(np.float32)
        response = (_inverse(wavelet, frequencies)[0] * passed).astype(np.complex64)
        results.append(filtered_traces(traces, response, size))
    return np.array(results)


def _live(profiles: ProfileSet, period: float) -> Flags:
    """Without dead traces, and without the edges of mutes and of the record, where the filters ring."""
    sections = [profile.section for profile in profiles.profiles]
    live = np.array([item.live & item.values.any(axis=1, keepdims=True) for item in sections])
    size = 2 * round(period / profiles.axis.step / 2) + 1
    return np.asarray(minimum_filter1d(live, size, axis=-1, mode="constant"), bool)


def _converted_image(ps: ProfileSet, deconvolved: Floats, live: Flags) -> ConvertedImage:
    ray_parameters = np.array(ps.ray_parameters, np.float32)[:, None, None]
    ray_parameters /= ray_parameters.mean()
    folds = [1.0 if item.section.weight is None else item.section.weight for item in ps.profiles]
    weights = np.array([fold * alive for fold, alive in zip(folds, live, strict=True)]) * ray_parameters
    # The sign makes a rise in S impedance a peak, as a rise in P impedance is on PP.
    stack = -np.sum(weights * deconvolved, axis=0) / np.maximum(
        np.sum(weights * ray_parameters, axis=0), 1e-12
    )
    count, size = ps.axis.count * _UPSAMPLING, int(fft.next_fast_len(ps.axis.count + 16, real=True) or 0)
    fine = _UPSAMPLING * np.asarray(fft.irfft(fft.rfft(stack, size), size * _UPSAMPLING))[:, :count]
    axis = replace(ps.axis, step=ps.axis.step / _UPSAMPLING, count=count)
    return ConvertedImage(fine.astype(np.float32), np.repeat(live.any(axis=0), _UPSAMPLING, axis=1), axis)


def match_profiles(
    pp: ProfileSet,
    pp_wavelets: Sequence[Wavelet],
    ps: ProfileSet,
    ps_wavelets: Sequence[Wavelet],
    stretch: float,
) -> MatchedProfiles:
    """`stretch` is the mean dψ/dT: squeezing PS into PP time raises its frequencies by that factor."""
    frequencies = np.linspace(0, 0.5 / pp.axis.step, 257)
    power = (_resolution(pp_wavelets, frequencies) * _resolution(ps_wavelets, frequencies / stretch)) ** 2
    if power.max() < _LEAST_SHARED_POWER:
        raise Unavailable("PP and PS share no band of frequencies in PP time, so they cannot be registered.")
    period = float(power.sum() / (power @ frequencies))
    converted = _deconvolved(ps, ps_wavelets, pp_wavelets, stretch)
    return MatchedProfiles(
        _deconvolved(pp, pp_wavelets, ps_wavelets, 1 / stretch),
        _live(pp, period),
        _converted_image(ps, converted, _live(ps, stretch * period)),
        period,
    )
