"""Following an event from seeds by the likeness of its waveform."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np

from ..data import Fault, Floats, Horizon, Section
from ..data.fault import crossed
from ..errors import InputError
from ..progress import checkpoint
from ..signals.interpolation import peak_offset
from ..signals.spectra import dominant_period
from .edits import confidence_of
from .fault_zones import seeded_block
from .snapping import Event, nearest_event

# Lengths in dominant periods. The search stays well inside half a period, so it cannot reach the next cycle.
_HALF_WINDOW = 1.25
_SEED_REACH = 0.75
_SEARCH = 0.2
_SNAP_REACH = 0.15

_PILOT_RENEWAL = 0.15
_DIP_RENEWAL = 0.25
_BREAK_FACTOR, _BREAK_FLOOR = 3.0, 0.05
_MOST_MISSES = 1
_MOST_DEAD = 5


@dataclass(frozen=True)
class TrackingLimits:
    """Tracking stops below this correlation with the recent waveform, or this share of the seed's RMS."""

    similarity: float = 0.8
    amplitude: float = 0.25

    def __post_init__(self) -> None:
        if not (0 <= self.similarity <= 1 and 0 <= self.amplitude <= 1):
            raise InputError("the tracker's limits on similarity and amplitude are from 0 to 1")


_USUAL_LIMITS = TrackingLimits()


def track(
    section: Section,
    horizon: Horizon,
    seeds: Sequence[tuple[int, float]],
    event: Event,
    limits: TrackingLimits = _USUAL_LIMITS,
    faults: Sequence[Fault] = (),
) -> Horizon:
    """Snap each (position, time) seed, and follow it both ways up to a fault, weak signal or another pick.

    A pick's confidence is its correlation with a running mean of the waveforms before it. Picks that the
    horizon already has are kept, except under a seed. Where two seeds reach one position, the better
    match wins. No track crosses one of the given `faults`, however alike its two sides are.
    """
    section.axis.require(horizon.domain)
    axis, period = section.axis, dominant_period(section)
    times, confidence = horizon.times.copy(), confidence_of(horizon)
    starts: dict[int, float] = {}
    for position, time in seeds:
        if 0 <= position < times.size:
            at = nearest_event(
                section, position, (time - axis.start) / axis.step, event, _SEED_REACH * period
            )
            if math.isfinite(at):
                starts[position], times[position], confidence[position] = at, axis.start + axis.step * at, 1.0
    fixed, follower = np.isfinite(times), _Follower(section, event, limits, period)
    for seed, start in starts.items():
        checkpoint()
        left, right = (
            list(takewhile(lambda pick: not fixed[pick[0]], follower.follow(seed, start, direction)))
            for direction in (-1, 1)
        )
        picks = [*reversed(left), (seed, start, 1.0), *right]
        positions, places = (np.array([pick[part] for pick in picks]) for part in (0, 1))
        block = seeded_block(section, positions, places, len(left), period, limits.similarity)
        fault_block = np.cumsum(
            [0, *crossed(faults, positions.astype(float), axis.start + axis.step * places)]
        )
        for (position, place, similarity), own in zip(picks[block], fault_block[block], strict=True):
            if own == fault_block[len(left)] and similarity > confidence[position]:
                times[position], confidence[position] = axis.start + axis.step * place, similarity
    return replace(horizon, times=times, confidence=confidence)


def loose_ends(horizon: Horizon) -> list[tuple[int, float]]:
    """The picks that lie next to a gap: the seeds from which tracking can go on."""
    picked = np.pad(np.isfinite(horizon.times), 1, constant_values=True)
    ends = np.flatnonzero(picked[1:-1] & ~(picked[:-2] & picked[2:]))
    return [(int(position), float(horizon.times[position])) for position in ends]


class _Follower:
    """Places are fractional samples."""

    def __init__(self, section: Section, event: Event, limits: TrackingLimits, period: float) -> None:
        self._section, self._event, self._limits, self._period = section, event, limits, period
        self._half = math.ceil(_HALF_WINDOW * period)
        self._lags = math.ceil(_SEARCH * period) + 1
        self._taper = np.hanning(2 * self._half + 3)[1:-1] ** 0.5

    def follow(self, seed: int, place: float, direction: int) -> Iterator[tuple[int, float, float]]:
        """Position, place and similarity of each pick in turn."""
        pilot = self._window(seed, place, self._half)
        weakest = self._limits.amplitude**2 * float(self._taper @ pilot**2)
        last, dip, picks, misses, unlikeness = seed, 0.0, 0, 0, 1.0
        for position in range(
            seed + direction, len(self._section.geometry) if direction > 0 else -1, direction
        ):
            distance = abs(position - last)
            expected = place + dip * distance
            if not self._is_live(position, expected):
                if distance > _MOST_DEAD:
                    return
                continue
            # Until the dip is known, the search has to allow for it.
            found, waveform = self._match(position, expected, pilot, _SEARCH * (1 if picks else 1.5))
            weighted = self._taper * waveform
            energy = float(weighted @ waveform)
            norm = math.sqrt(energy * float((self._taper * pilot) @ pilot))
            similarity = min(float(weighted @ pilot) / norm, 1.0) if norm else 0.0
            # A throw of a whole cycle leaves a fair likeness, but far less than the noise had allowed.
            least = max(self._limits.similarity, 1 - _BREAK_FACTOR * unlikeness - _BREAK_FLOOR)
            if math.isnan(found) or similarity < least or energy <= weakest:
                misses += 1
                if misses > _MOST_MISSES:
                    return
                continue
            picks += 1
            dip += max(_DIP_RENEWAL, 1 / (picks + 1)) * (found - expected) / distance
            pilot += max(_PILOT_RENEWAL, 1 / (picks + 1)) * (waveform - pilot)
            unlikeness += max(_PILOT_RENEWAL, 1 / picks) * (1 - similarity - unlikeness)
            last, place, misses = position, found, 0
            yield position, found, similarity

    def _match(self, position: int, expected: float, pilot: Floats, search: float) -> tuple[float, Floats]:
        """The event that fits the pilot best near the expected place, or NaN, and the waveform there."""
        wide = self._window(position, expected, self._half + self._lags)
        fit = np.correlate(wide, self._taper * pilot).tolist()
        best = max(range(1, len(fit) - 1), key=fit.__getitem__)
        before, here, after = fit[best - 1 : best + 2]
        if not before < here >= after:
            return math.nan, pilot
        lag = best - self._lags + peak_offset(before, here, after)
        found = nearest_event(
            self._section, position, expected + lag, self._event, _SNAP_REACH * self._period
        )
        if math.isnan(found) or abs(lag) > search * self._period:
            return math.nan, pilot
        return found, self._window(position, found, self._half)

    def _is_live(self, position: int, place: float) -> bool:
        weight, sample = self._section.weight, round(place)
        return 0 <= sample < self._section.axis.count and (weight is None or weight[position, sample] > 0)

    def _window(self, position: int, place: float, half: int) -> Floats:
        """The trace around a place, with zeros where it is muted or has ended."""
        whole, section = math.floor(place), self._section
        first, stop = whole - half, whole + half + 2
        inside = slice(max(first, 0), min(stop, section.axis.count))
        values = section.values[position, inside].astype(np.float64)
        if section.weight is not None:
            values *= section.weight[position, inside] > 0
        if values.size < stop - first:
            values = np.pad(values, (inside.start - first, stop - inside.stop))
        return values[:-1] + (place - whole) * (values[1:] - values[:-1])
