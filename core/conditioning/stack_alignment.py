"""The shift, phase and polarity by which angle stacks differ, and the stacks without them.

Stacks that were processed or delivered apart need not match, and profiles mix neighbouring stacks, so they
are matched first. What is left within the window goes into each profile's wavelet.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..data import Axis, Floats, GatherBlock, Integers, SeismicLine, TimedWell
from ..data.units import MILLISECOND
from ..physics.upscaling import well_reflectivities
from ..signals.correlation import correlation
from ..signals.filters import filtered_traces
from ..signals.interpolation import spread_indices
from ..signals.mistie import Mistie, analytic_correlation

_SURVEYED_POSITIONS = 24
_LARGEST_SHIFT = 40 * MILLISECOND
_GAIN_LENGTH = 200 * MILLISECOND
_LEAST_CORRELATION = 0.3
"""Stacks that are less alike than this, in the seismic or by the wells' AVO, cannot be compared."""
_BEST_EXPLAINED = 0.9
_COST_OF_A_PARAMETER = 5.0
"""In log-likelihood, about three standard errors. Less would take the geology's AVO for a mistie."""
_LEAST_SHIFT, _LEAST_PHASE = 1 * MILLISECOND, np.radians(10.0)
"""Smaller differences are left to the wavelets, so that matched stacks pass unchanged."""
_TYPICAL_FREQUENCY = 30.0


def measure_stacks(line: SeismicLine, wells: Sequence[TimedWell]) -> dict[float, Mistie]:
    """By angle (radians), each stack against the one that is most like the rest, over the whole record.

    Each is compared with the next, which AVO changes least. Of two stacks the nearer is taken as right.
    """
    block = line.read(spread_indices(len(line.geometry), _SURVEYED_POSITIONS))
    angles = np.nanmax(block.coordinates, axis=0)
    energy = gaussian_filter1d(block.values.astype(float) ** 2, _GAIN_LENGTH / line.axis.step)
    balanced = block.values / np.sqrt(energy + 0.01 * energy.mean(axis=(0, 2), keepdims=True) + 1e-300)
    shifts, phases = np.zeros((2, len(angles)))
    for near, far in pairwise(range(len(angles))):
        both, step = (block.values[:, near] != 0) & (block.values[:, far] != 0), Mistie()
        if both.any() and _alike_at_wells(line, wells, angles[[near, far]]):
            step = _mistie(balanced[:, near] * both, balanced[:, far] * both, line.axis.step)
        shifts[far], phases[far] = shifts[near] + step.shift, phases[near] + step.rotation
    turns = np.abs(np.angle(np.exp(1j * (phases - phases[:, None]))))
    apart = 2 * np.pi * _TYPICAL_FREQUENCY * np.abs(shifts - shifts[:, None]) + turns
    best = np.argmin(apart.sum(axis=1).round(6))
    found = (Mistie.of(*pair) for pair in zip(shifts - shifts[best], phases - phases[best], strict=True))
    return {float(angle): _if_notable(each) for angle, each in zip(angles, found, strict=True)}


def _if_notable(mistie: Mistie) -> Mistie:
    notable = abs(mistie.shift) >= _LEAST_SHIFT or abs(mistie.phase) >= _LEAST_PHASE
    return mistie if notable else Mistie(polarity=mistie.polarity)


def _alike_at_wells(line: SeismicLine, wells: Sequence[TimedWell], angles: Floats) -> bool:
    """False where the rock itself reverses polarity between these angles."""
    series = [np.empty((2, 0))]
    for well in wells:
        axis = Axis(float(well.pp_time[0]), line.axis.step, int(np.ptp(well.pp_time) / line.axis.step) + 1)
        rays = np.sin(angles) / np.median(well.p_velocity)
        series.append(well_reflectivities(well, axis, rays, line.mode))
    near, far = np.hstack(series)
    return not wells or correlation(near, far) > _LEAST_CORRELATION


def _mistie(reference: Floats, traces: Floats, step: float) -> Mistie:
    """The likeliest of: no difference, or reversed polarity, a shift, a phase, or several of these.

    Each scores −(N/2) ln(1 − 0.9 ρ²) less the cost of its parameters. N is the independent samples of one
    trace, since all traces see much the same rock.
    """
    lags, values, share = analytic_correlation(reference, traces, step, _LARGEST_SHIFT)
    independent, zero = share * np.count_nonzero(traces, axis=1).max(), len(lags) // 2
    peak, trough, envelope = np.argmax(np.real(values)), np.argmin(np.real(values)), np.argmax(np.abs(values))
    options = [
        (zero, 0.0, 0),
        (zero, np.pi, 1),
        (zero, np.angle(values[zero]), 1.5),
        (peak, 0.0, 1),
        (trough, np.pi, 2),
        (envelope, np.angle(values[envelope]), 2.5),
    ]

    def score(option: tuple[int, float, float]) -> float:
        match = max(np.real(values[option[0]] * np.exp(-1j * option[1])), 0)
        return -independent / 2 * np.log1p(-_BEST_EXPLAINED * match**2) - _COST_OF_A_PARAMETER * option[2]

    lag, phase, _ = max(options, key=score)
    return Mistie.of(float(lags[lag]), phase) if abs(values[envelope]) > _LEAST_CORRELATION else Mistie()


def aligned_stacks(line: SeismicLine, misties: dict[float, Mistie]) -> SeismicLine:
    """The line itself if no stack needs correcting."""
    return line if all(each == Mistie() for each in misties.values()) else _AlignedStacks(line, misties)


class _AlignedStacks(SeismicLine):
    def __init__(self, line: SeismicLine, misties: dict[float, Mistie]) -> None:
        self._line, self._length = line, 2 * line.axis.count
        self.name, self.mode, self.kind = line.name, line.mode, line.kind
        self.axis, self.geometry = line.axis, line.geometry
        frequencies = np.fft.rfftfreq(self._length, line.axis.step)
        self._responses = np.array([1 / each.response(frequencies) for each in misties.values()])

    def read(self, positions: Integers, samples: slice = slice(None)) -> GatherBlock:
        block = self._line.read(positions)
        values = filtered_traces(block.values, self._responses, self._length).astype(np.float32) * block.live
        return replace(
            block, values=values[..., samples], live=block.live[..., samples], axis=self.axis.part(samples)
        )
