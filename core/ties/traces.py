"""The seismic at a well: the traces along the hole and beside it, averaged along the dip."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d, map_coordinates

from ..data import Flags, Floats, Integers, ProfileSet, TimedWell

_NEIGHBOURS = 2
"""Each side. Five traces cut random noise by √5; more would average rock that the well did not meet."""
_STEEPEST_DIP = 1.5
"""Samples a trace. Steeper events are close to spatial aliasing."""
_DIP_STEP = 0.125
"""Samples a trace: the outer traces are then misaligned by an eighth of a sample at most."""
_DIP_SMOOTHING = 0.06
"""Seconds, the Gaussian's deviation. Longer steadies the dip in noise, and blurs unconformities. Tuned."""
_EXPLAINED_BY_CHANCE = 0.06
"""The squared correlation between a trace's difference and its time derivative that noise alone gives over
the smoothing window, about one over its independent samples."""
_LEAST_RELATIVE_CORRELATION = 0.6
"""Of the best neighbour's similarity to the well's trace; less suggests a fault between them. Tuned."""


@dataclass(frozen=True, eq=False)
class WellTraces:
    """Arrays are (profile, sample) on the profiles' axis, and zero where muted.

    `averaged` takes in the neighbours; `single` is the trace along the hole. `mix` sums to 1 over the
    live profiles and makes their stack. `noise` is the variance of the random noise left in that stack at
    each sample, or None if there are no neighbours to measure it from.
    """

    position: int
    averaged: Floats
    single: Floats
    mix: Floats
    noise: Floats | None

    @property
    def stack(self) -> Floats:
        return np.sum(self.mix * self.averaged, axis=0)

    @property
    def live(self) -> Flags:
        return self.mix.sum(axis=0) > 0


def _read_profiles(profiles: ProfileSet, well: TimedWell) -> tuple[Integers, Floats, Floats]:
    """Offsets from the hole; then values, zero where muted, and weights, as (trace, profile, sample)."""
    axis, offsets = profiles.axis, np.arange(-_NEIGHBOURS, _NEIGHBOURS + 1)
    positions = well.positions_at(axis.values, axis.domain) + offsets[:, None]
    on_line = (positions >= 0) & (positions < len(profiles.geometry))
    kept = on_line.any(axis=1) | (offsets == 0)
    values, weights = np.ones((2, kept.sum(), len(profiles.profiles), axis.count))
    for row, aside in enumerate(offsets[kept]):
        for column, profile in enumerate(profiles.profiles):
            values[row, column] = well.read(profile.section.values, axis, aside)
            if profile.section.weight is not None:
                weights[row, column] = well.read(profile.section.weight, axis, aside)
    weights *= on_line[kept, None]
    return offsets[kept], np.where(weights > 0, values, 0), weights * values.any(axis=2, keepdims=True)


def _dips(stacks: Floats, offsets: Floats, smoothing: float) -> Floats:
    """The local dip, in samples a trace, along which the slant stack has the most power."""
    count = stacks.shape[1]
    trials = np.arange(-_STEEPEST_DIP, _STEEPEST_DIP + _DIP_STEP / 2, _DIP_STEP)
    size = 2 ** int(np.ceil(np.log2(count + 16)))
    advance = np.exp(2j * np.pi * np.fft.rfftfreq(size) * np.outer(trials, offsets)[..., None])
    sums = np.fft.irfft(np.sum(np.fft.rfft(stacks, size) * advance, axis=1))[:, :count]
    power = gaussian_filter1d(sums**2, smoothing, axis=1, truncate=2.5)
    return gaussian_filter1d(np.where(power.any(axis=0), trials[power.argmax(axis=0)], 0.0), smoothing / 2)


def _aligned_samples(stacks: Floats, offsets: Floats, smoothing: float) -> Floats:
    """(trace, sample): where each trace holds what the well's trace holds at that sample.

    A dip alone would make a well on a crest tie late, so the residual delay is found by least squares:
    δ = ⟨Δ d′⟩/⟨d′²⟩, for the difference Δ from the well's trace and the time derivative d′.
    """
    places = np.arange(stacks.shape[1]) + np.outer(offsets, _dips(stacks, offsets, smoothing))

    def read(shift: float) -> Floats:
        pairs = zip(stacks, places + shift, strict=True)
        return np.stack([map_coordinates(stack, at[None], mode="mirror") for stack, at in pairs])

    aligned, slope = read(0.0), np.mean(read(_DIP_STEP) - read(-_DIP_STEP), axis=0) / (2 * _DIP_STEP)
    difference, tiny = aligned[offsets == 0] - aligned, np.finfo(float).tiny
    cross, scatter, power = (
        gaussian_filter1d(product, 2 * smoothing) for product in (difference * slope, difference**2, slope**2)
    )
    # The well's own trace is noisy too: keep only as much of a delay as stands clear of chance.
    explained = cross**2 / (scatter + tiny) / (power + tiny)
    kept = 1 - _EXPLAINED_BY_CHANCE / np.maximum(explained, _EXPLAINED_BY_CHANCE)
    return places + np.clip(kept * cross / (power + tiny), -1, 1)


def traces_along(profiles: ProfileSet, well: TimedWell) -> WellTraces:
    """Up to two traces either side of the hole are averaged in, unless they look unlike its own."""
    offsets, values, weights = _read_profiles(profiles, well)
    centre = int(np.flatnonzero(offsets == 0)[0])
    single, samples = values[centre].copy(), np.arange(profiles.axis.count)
    if len(offsets) > 1:
        stacks = np.sum(values * _shares(weights, axis=1), axis=1)
        aligned = _aligned_samples(stacks, offsets, _DIP_SMOOTHING / profiles.axis.step)
        for index in np.flatnonzero(offsets):
            places = aligned[index]
            for trace, weight in zip(values[index], weights[index], strict=True):
                trace[:] = map_coordinates(trace, places[None], order=5, mode="mirror")
                weight *= np.interp(places, samples, weight > 0, left=0, right=0) == 1
        weights *= _correlated(np.sum(values * _shares(weights, axis=1), axis=1), centre)[:, None, None]
    shares, mix = _shares(weights, axis=0), _shares(weights.sum(axis=0), axis=0)
    averaged = np.sum(values * shares, axis=0)
    others = np.count_nonzero(weights.any(axis=1), axis=0) - 1
    scatter = np.sum(mix * np.sqrt(shares) * (values - averaged), axis=1)
    noise = np.sum(scatter**2, axis=0) / np.maximum(others, 1) if others.max() > 0 else None
    return WellTraces(well.position or 0, averaged, single, mix, noise)


def _shares(weights: Floats, axis: int) -> Floats:
    total = weights.sum(axis=axis, keepdims=True)
    return weights / np.where(total > 0, total, 1)


def _correlated(stacks: Floats, centre: int) -> Flags:
    if not stacks[centre].any():
        return np.ones(len(stacks), bool)
    similarity = stacks @ stacks[centre] / np.maximum(np.linalg.norm(stacks, axis=1), np.finfo(float).tiny)
    kept = similarity >= _LEAST_RELATIVE_CORRELATION * np.delete(similarity, centre).max()
    kept[centre] = True
    return kept
