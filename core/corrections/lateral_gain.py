"""Gain and bandwidth along the line, as the overburden and processing leave them on whole traces.

The profiles are flattened on the beds, and their amplitude A is measured in cells of about a period, in a
low, a middle and a high band. With x(f) the frequency in standard deviations of the wavelet's band,

    ln A(position, bed, f) = reference(bed, f) + gain(position) + tilt(position) · x(f) + rock.

The fit is robust, and a bed that changes much along the line counts for little. So a shadow, which dims all
beds, is found, and a bright spot, which is in few, stays bright. A window shorter than about ten periods
cannot tell them apart, and is left alone.

Tuned constants were chosen on seven synthetic lines, each clean and with three sizes of flaw.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import fft

from ..background.structure import Structure
from ..data import Axis, Floats, ProfileSet
from ..errors import Unavailable
from ..signals.filters import filtered_traces
from ..signals.interpolation import RowReader, sample_rows
from ..signals.smoothing import gaussian_filter1d
from ..ties.calibration import Calibration
from ..wavelets.balancing import TILT, departure_terms
from ..wavelets.operations import Band, band_of
from .smooth_field import fit_field, local_size, share_kept

LARGEST_GAIN = np.log(5.0)
"""Seismic dimmer than this is mostly noise, and is raised no further."""

_FEWEST_CELLS = 10
_BANDS = np.array([-1.0, 0.0, 1.0])
_BAND_SPACING, _CELL_WIDTH = 1.2, 0.7
"""In standard deviations of the band, and in periods. A cell so short passes a wide band, whose centre the
wavelet's slope pulls inwards: to about x = ±1."""
_CELL_POSITIONS = 1.5
_NOISE_SHARE = 0.1
"""A cell's signal is taken as no less than this share of the noise's power."""
_LEAST_SCATTER, _OUTLIER, _ROUNDS = 0.05, 2.0, 4
"""A bed's least scatter in ln A; the scatters at which a cell has half its weight; and the reweightings."""
_WIDTH, _SIZE_WIDTH = 3.0, 8.0
"""Positions: of the smoothing, and of the fields' size as in `local_size`."""
_EVIDENCE = (0.16, 0.05)
"""The share of the cells that count as independent, for gain and for tilt. Tuned: tuning of thin beds passes
for tilt, so that has the less."""
_TILT_IN_A_SHADOW = 0.5
"""Absorption narrows the band where it dims, so there a tilt of this share of the loss is plausible."""
_ROCK_LIMITS = (0.07, 0.12)
"""RMS of ln gain. Clean lines show up to the first, so that is left, and above the second all is removed.
Tuned: lower limits correct slighter gain, and weaken reservoirs that lie where all beds are bright."""
_STEEPEST_BURIAL = 3.0
"""Beds thin and soften over a high. Up to this change of ln A for a second of relief is no sign of gain."""
_AMPLIFIED_NOISE = 0.5
"""The share of the noise that does not dim with the signal, and so is raised with it."""


@dataclass(frozen=True, eq=False)
class Beds:
    """A line's profiles and where its beds lie in them. `ps_time` is the warp, for PS."""

    profiles: ProfileSet
    structure: Structure
    ps_time: Floats | None = None

    def times(self, ages: Floats) -> Floats:
        """(position, age), in the profiles' own time."""
        axis = self.structure.axis
        age = self.structure.age
        times = ages + np.array([np.interp(ages, *row) for row in zip(age, axis.values - age, strict=True)])
        return times if self.ps_time is None else sample_rows(self.ps_time, (times - axis.start) / axis.step)


@dataclass(frozen=True, eq=False)
class LateralGain:
    """For each position, ln of the amplitude at the centre of `band`, and its `tilt`, against the wells'.

    `kept` is the share of what was measured that rock could not have caused.
    """

    gain: Floats
    tilt: Floats
    kept: Floats
    band: Band

    @property
    def found(self) -> bool:
        return bool(self.gain.any() or self.tilt.any())

    def removed(self, traces: Floats, axis: Axis) -> Floats:
        """Traces, (..., position, sample), as they would be under the wells' overburden."""
        return self._filtered(traces, axis, slice(None), -1)

    def imposed(self, traces: Floats, axis: Axis, position: int) -> Floats:
        """The reverse of `removed`, for traces of one position."""
        return self._filtered(traces, axis, slice(position, position + 1), 1)

    def _filtered(self, traces: Floats, axis: Axis, positions: slice, sign: int) -> Floats:
        length = fft.next_fast_len(2 * axis.count, real=True) or 0
        place = departure_terms(self.band, fft.rfftfreq(length, axis.step))[TILT].real
        loss = np.maximum(self.gain[positions, None] + self.tilt[positions, None] * place, -LARGEST_GAIN)
        return filtered_traces(traces, np.exp(sign * loss, dtype=np.float32), length)

    def removed_from(self, profiles: ProfileSet) -> ProfileSet:
        """Where the seismic is raised its weight falls, so the other mode and the prior count for more."""
        if not self.found:
            return profiles
        values = self.removed(profiles.values, profiles.axis)
        noise = 1 + _AMPLIFIED_NOISE * np.expm1(-2 * np.clip(self.gain, -LARGEST_GAIN, 0))
        return profiles.with_values(values, profiles.weights / noise[:, None].astype(np.float32))


@dataclass(frozen=True, eq=False)
class GainReference:
    """What is usual near the wells, against which any line is measured.

    `amplitude` is ln A, (profile, 1, cell, band), NaN where unknown. `stretch` is the profiles' time for a
    second of age, `time` the beds' mean time, and `at_wells` the gain and tilt where the wavelets were tied.
    """

    ages: Floats
    stretch: float
    band: Band
    amplitude: Floats
    time: float
    at_wells: tuple[float, float] = (0.0, 0.0)


def _amplitudes(profiles: ProfileSet, times: Floats, period: float, band: Band) -> Floats:
    """ln A, (profile, position, cell, band), NaN where masked. `period` is in samples of `times`."""
    axis, samples = profiles.axis, np.arange(times.shape[1])
    places = (times - axis.start) / axis.step
    reader = RowReader(places, axis.count)
    distance = (samples[:, None] - np.arange(period, len(samples) - period / 2, period)) / period
    windows = np.exp(-0.5 * (distance / _CELL_WIDTH) ** 2).astype(np.float32)
    cycles = 1 + _BANDS * _BAND_SPACING * band.spread / band.centre
    waves = (windows[..., None] * np.exp(2j * np.pi * distance[..., None] * cycles)).astype(np.complex64)
    found = []
    for values, weight in zip(profiles.values, profiles.weights, strict=True):
        live = (reader.least(weight * values.any(axis=1, keepdims=True)) > 0) & (
            np.abs(2 * places - axis.count + 1) < axis.count
        )
        cells = np.tensordot(reader.spline(values), waves, 1)
        whole = (live @ windows > 0.95 * windows.sum(axis=0))[..., None]
        # The product of neighbours holds their signal's power, and none of their random noise.
        pairs = whole[1:] & whole[:-1]
        power = cells[1:] * cells[:-1].conj() * pairs
        total, count = (np.pad(each, ((1, 1), (0, 0), (0, 0))) for each in (power, pairs.astype(np.float32)))
        total, count = (
            gaussian_filter1d(each[1:] + each[:-1], _CELL_POSITIONS, axis=0) for each in (total, count)
        )
        power = np.abs(total) / np.maximum(count, 1e-6)
        noise = np.median(np.mean(np.abs(cells) ** 2 - power, axis=0), axis=0)
        least = np.maximum(_NOISE_SHARE * noise, 1e-7 * power.mean() + 1e-30)
        found.append(np.where(whole & (count > 0.1), np.log(np.maximum(power, least)) / 2, np.nan))
    return np.array(found)


def _usual(values: Floats) -> Floats:
    """The median along the line of what is known. NaN is sorted last."""
    ordered, count = np.sort(values, axis=1), np.isfinite(values).sum(axis=1, keepdims=True)
    return np.take_along_axis(ordered, np.hstack([count - 1, count]) // 2, axis=1).mean(axis=1, keepdims=True)


def _fit(amplitudes: Floats, reference: Floats | None) -> tuple[Floats, Floats, Floats]:
    """Gain and tilt, (2, position), their precisions, and the reference: if none is given, the median."""
    terms, fitted = np.array([np.ones(len(_BANDS)), _BANDS]), np.zeros((2, amplitudes.shape[1]))
    precision, usual = fitted, amplitudes
    for _ in range(_ROUNDS):
        rest = amplitudes - (fitted.T @ terms)[:, None]
        usual = _usual(rest) if reference is None else reference
        known, miss = np.isfinite(rest - usual), np.nan_to_num(rest - usual)
        mean = np.minimum(np.abs(miss), 1).sum(axis=1, keepdims=True) / np.maximum(
            known.sum(1, keepdims=True), 1
        )
        variance = np.pi / 2 * mean**2 + _LEAST_SCATTER**2
        weight = known / (variance + (miss / _OUTLIER) ** 2) / len(amplitudes)
        normal = np.einsum("xf,if,jf->xij", weight.sum(axis=(0, 2)), terms, terms) + 1e-6 * np.eye(2)
        right_side = np.sum(weight * miss, axis=(0, 2)) @ terms.T
        fitted, precision = (
            fitted + np.linalg.solve(normal, right_side[..., None])[..., 0].T,
            normal.diagonal(0, 1, 2).T,
        )
    return fitted, precision, usual


def _smoothed(measured: Floats, precision: Floats, least_size: Floats | float) -> Floats:
    field, size = measured, np.full(len(measured), 0.2)
    for _ in range(_ROUNDS):
        field = fit_field(precision, precision * measured, size, (_WIDTH,))
        size = np.maximum(local_size(field, _SIZE_WIDTH), least_size)
    return field


def _beyond_rock(fitted: Floats, precision: Floats, relief: Floats) -> tuple[Floats, Floats, Floats]:
    """Gain, tilt and the share kept. `relief` is how much later the beds lie than in the reference."""
    gain = _smoothed(fitted[0], _EVIDENCE[0] * precision[0], 0.0)
    slope = np.clip(gain @ relief / (relief @ relief + 1e-12), -_STEEPEST_BURIAL, 0)
    kept = share_kept(local_size(gain - slope * relief, _SIZE_WIDTH), _ROCK_LIMITS)
    tilt = _smoothed(fitted[1], _EVIDENCE[1] * precision[1], _TILT_IN_A_SHADOW * np.maximum(-gain, 0))
    return kept * gain, kept * tilt, kept


def _period(band: Band, stretch: float, ages: Floats) -> float:
    return 1 / (band.centre * stretch * (ages[1] - ages[0]))


def fit_reference(beds: Beds, window: tuple[float, float], band: Band, wells: Sequence[int]) -> GainReference:
    """On the line that the wells are tied on, at the positions `wells`. `window` is in PP time."""
    axis = beds.structure.axis
    first, last = np.median(beds.structure.age[:, axis.between(*window)][:, [0, -1]], axis=0)
    ages = np.arange(first, last + axis.step, axis.step)
    times = beds.times(ages)
    stretch = float(np.mean(np.diff(times))) / axis.step
    if len(times) < 4 * _WIDTH or len(ages) < _FEWEST_CELLS * _period(band, stretch, ages):
        raise Unavailable("Gain along the line is told from rock only on a dozen traces and ten periods.")
    fitted, precision, usual = _fit(
        _amplitudes(beds.profiles, times, _period(band, stretch, ages), band), None
    )
    level = np.median(times.mean(axis=1))
    gain, tilt, _ = _beyond_rock(fitted, precision, (times.mean(axis=1) - level) / stretch)
    at_wells = (float(gain[wells].mean()), float(tilt[wells].mean())) if wells else (0.0, 0.0)
    return GainReference(ages, stretch, band, usual, float(level), at_wells)


def measure_lateral_gain(beds: Beds, reference: GainReference) -> LateralGain:
    """On any line of the survey."""
    times, band = beds.times(reference.ages), reference.band
    amplitudes = _amplitudes(beds.profiles, times, _period(band, reference.stretch, reference.ages), band)
    relief = (times.mean(axis=1) - reference.time) / reference.stretch
    gain, tilt, kept = _beyond_rock(*_fit(amplitudes, reference.amplitude)[:2], relief)
    return LateralGain(gain - reference.at_wells[0], tilt - reference.at_wells[1], kept, band)


def balanced(beds: Beds, window: tuple[float, float], ties: Calibration) -> ProfileSet:
    """All of it, for the line that the wells are tied on. One too short to judge is left as it is."""
    wells = [tie.well.position or 0 for tie in ties.ties.values()]
    try:
        reference = fit_reference(beds, window, band_of(ties.common), wells)
    except Unavailable:
        return beds.profiles
    return measure_lateral_gain(beds, reference).removed_from(beds.profiles)
