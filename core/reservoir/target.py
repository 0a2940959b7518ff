"""A target made ready for inversion: its windowed plane-wave gathers and its a priori model."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.ndimage import map_coordinates

from ..data import Axis, Flags, Floats, Geometry, Integers, ProfileSet, Wavelet
from ..errors import Unavailable
from ..physics.impedance import LARGEST_SINE
from .kennett import Propagation
from .layers import Layers
from .placement import Placement
from .seismograms import Modeller
from .trends import GAS_SAND, Trends
from .waveform import Prior, Stopping
from .well_model import surrounding_synthetics, well_prior, well_trends

_MARGIN_PERIODS = 0.5
_AWAY_FROM_WELLS = 2.0
"""The error of a few layers in the well's surroundings, over that of the full logs at the well."""
_LEAST_LIVE_SHARE = 0.5
_GREATEST_THICKENING = 3.0


@dataclass(frozen=True)
class Tuning:
    """`damping` scales the a priori model's weight; `strip` subtracts the surrounding rock's echoes."""

    layers: int = 10
    damping: float = 1.0
    thickness_spread: float = 0.4
    strip: bool = True
    propagation: Propagation = field(default_factory=Propagation)
    stopping: Stopping = field(default_factory=Stopping)


@dataclass(frozen=True, eq=False)
class Target:
    """`data` and `weights` are (position, ray parameter, sample), each from its sample in `firsts` of `axis`.

    `usable` marks the positions that have picks, and data on two ray parameters. `prior` is at the well.
    """

    placement: Placement
    geometry: Geometry
    axis: Axis
    firsts: Integers
    data: Floats
    weights: Floats
    usable: Flags
    modeller: Modeller
    prior: Prior
    stopping: Stopping
    trends: Trends
    fingerprint: str
    """Differs when anything that the inversion reads does."""

    @property
    def tuning_thickness(self) -> float:
        """A quarter wavelength (m) in gas sand at the wavelet's peak frequency."""
        p_velocity = self.trends.rock(GAS_SAND, np.median(self.prior.layers.s_impedance))[0]
        return float(p_velocity / (4 * self.modeller.peak_frequency))

    def window_at(self, position: int) -> Axis:
        start = self.axis.start + self.axis.step * int(self.firsts[position])
        return replace(self.axis, start=start, count=self.modeller.samples)

    def hung_at(self, position: int, layers: Layers, origin: int) -> Layers:
        """Layers of the position `origin`, moved and stretched as the horizons are, in the window's time."""
        (top, base), (old_top, old_base) = (self.placement.span_at(each) for each in (position, origin))
        values = layers.values * [1, 1, 1, (base - top) / (old_base - old_top)]
        return Layers(values, layers.top + top - old_top - self.window_at(position).start)

    def prior_at(self, position: int) -> Prior:
        return replace(self.prior, layers=self.hung_at(position, self.prior.layers, self.placement.position))


def _windows(traces: Floats, samples: Integers) -> Floats:
    """Zero beyond the traces' ends."""
    inside = (samples >= 0) & (samples < traces.shape[1])
    return np.take_along_axis(traces, np.where(inside, samples, 0), axis=1) * inside


def _weights(profiles: ProfileSet, kept: Sequence[int], samples: Integers, noise: Floats) -> Floats:
    """One over the noise, which is `noise` at each profile's usual fold."""
    weights = []
    for index in kept:
        section = profiles.profiles[index].section
        fold = np.ones(section.values.shape) if section.weight is None else section.weight
        weights.append(np.sqrt(_windows(fold, samples) / np.median(fold[fold > 0])) / noise[index])
    return np.stack(weights, axis=1)


def _without_surroundings(
    data: Floats, samples: Integers, placement: Placement, synthetics: Floats, step: float
) -> Floats:
    """The overburden's part follows the target's top, and the underburden's its base."""
    limits = zip(
        synthetics, (placement.tops, placement.bases), placement.span_at(placement.position), strict=True
    )
    for traces, times, at_well in limits:
        places = samples - np.nan_to_num(times - at_well)[:, None] / step
        data = data - np.stack([map_coordinates(trace, [places], order=5) for trace in traces], axis=1)
    return data


def _fingerprint(tuning: Tuning, *arrays: Floats) -> str:
    digest = hashlib.sha256(repr(tuning).encode())
    for array in arrays:
        digest.update(np.ascontiguousarray(array, "<f4").tobytes())
    return digest.hexdigest()


def prepare_target(
    profiles: ProfileSet,
    wavelets: Sequence[Wavelet],
    misfits: Sequence[float],
    placement: Placement,
    tuning: Tuning,
) -> Target:
    """`wavelets` and `misfits` are each profile's, from the well tie; the misfit stands for its noise."""
    well, axis, (top, base) = placement.well, profiles.axis, placement.span_at(placement.position)
    if top < axis.start or base > axis.end:
        raise Unavailable(
            "The target lies outside the inversion window: move the target or widen the window."
        )
    trends = well_trends(well, top, base)
    prior = well_prior(well, top, base, tuning.layers, trends, tuning.thickness_spread)
    velocities = prior.layers.values[:, 0]
    rays = np.array([profile.ray_parameter_in(velocities.mean()) for profile in profiles.profiles])
    live = np.array([profile.section.live.any() for profile in profiles.profiles])
    kept = np.flatnonzero(live & (rays * velocities.max() < LARGEST_SINE) & (np.array(misfits) > 0)).tolist()
    if len(kept) < 2:
        raise Unavailable("The target needs two ray parameters that are tied and below the critical angle.")
    wavelets, rays = [wavelets[index] for index in kept], rays[kept]
    fastest = min(prior.bounds[1, 0], LARGEST_SINE / rays.max())
    prior = replace(prior, bounds=np.minimum(prior.bounds, [fastest, np.inf, np.inf]))

    peak = Modeller(rays, wavelets, len(wavelets[0].values), tuning.propagation).peak_frequency
    margin, lengths = _MARGIN_PERIODS / peak, placement.bases - placement.tops
    picked = (lengths > axis.step) & (lengths <= _GREATEST_THICKENING * (base - top))
    counts = np.ceil((np.where(picked, lengths, 0) + 2 * margin) / axis.step).astype(int) + 2
    firsts = np.floor((np.where(picked, placement.tops, top) - margin - axis.start) / axis.step).astype(int)
    samples = firsts[:, None] + np.arange(counts.max())
    data = np.stack([_windows(profiles.profiles[index].section.values, samples) for index in kept], axis=1)
    if tuning.strip:
        synthetics = surrounding_synthetics(well, prior.layers, rays, wavelets, axis)
        data = _without_surroundings(data, samples, placement, synthetics, axis.step)
    # Noise in the wavelet's band is independent only from one quarter period to the next.
    noise = (
        _AWAY_FROM_WELLS * np.array(misfits) * np.sqrt(tuning.damping * max(1 / (4 * peak * axis.step), 1))
    )
    weights = _weights(profiles, kept, samples, noise) * (np.arange(counts.max()) < counts[:, None])[:, None]
    seen = np.count_nonzero(weights * data, axis=2) >= _LEAST_LIVE_SHARE * counts[:, None]
    usable = picked & (seen.sum(axis=1) >= 2)
    if not usable.any():
        raise Unavailable("No position has both picks and live data on two ray parameters in the target.")
    inputs = (data, weights, rays, placement.tops, placement.bases, prior.layers.values, prior.covariance)
    fingerprint = _fingerprint(tuning, *inputs, prior.bounds, *(wavelet.values for wavelet in wavelets))
    modeller = Modeller(rays, wavelets, int(counts.max()), tuning.propagation)
    gathers = (profiles.geometry, axis, firsts, data, weights, usable)
    return Target(placement, *gathers, modeller, prior, tuning.stopping, trends, fingerprint)
