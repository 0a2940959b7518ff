"""The low-frequency model from any set of wells (Lu 4.2.1)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.fft import next_fast_len

from ..data import Axis, Background, ElasticModel, Flags, Floats, Geometry, TimedWell
from ..data.trust import ELASTIC_ROLES
from ..errors import Unavailable
from ..physics.upscaling import upscale
from ..progress import map_blocks
from ..signals.filters import low_pass
from ..signals.interpolation import sample_rows
from .dip import Dip
from .structure import Structure

_MARGIN_PERIODS = 2.0
_TREND_REACH = 0.5
"""Seconds over which a log's trend levels off beyond its ends, at most."""
_UNLOGGED_WEIGHT = 1e-4
_LEAST_SAMPLES = 30
_LEAST_DEVIATION = 2e-3
_LARGEST_VELOCITY_RATIO = 0.8


@dataclass(frozen=True, eq=False)
class _ContinuedLogs:
    """ln Vp, ln Vs and ln density, (3, sample), on an axis that outreaches the logs and the section."""

    axis: Axis
    values: Floats
    trend: Floats
    logged: Flags
    weight: Floats


@dataclass(frozen=True, eq=False)
class ContinuedWells:
    """The part of the work that is the same on every line of a survey. `made_for` says for which it holds."""

    made_for: tuple[tuple[str, ...], Axis, float]
    padded: Axis
    logs: tuple[_ContinuedLogs, ...]
    covariance: Floats


def _usable(wells: Sequence[TimedWell], structure: Structure) -> list[TimedWell]:
    if usable := [well for well in wells if well.position is not None or structure.surroundings]:
        return usable
    raise Unavailable("The background model needs a well on the line. Import one, or place it there.")


def continue_wells(wells: Sequence[TimedWell], structure: Structure, cutoff: float) -> ContinuedWells:
    wells, axis = _usable(wells, structure), structure.axis
    margin = math.ceil(_MARGIN_PERIODS / cutoff / axis.step)
    count = next_fast_len(axis.count + 2 * margin, real=True) or 0
    padded = Axis(axis.start - margin * axis.step, axis.step, count, axis.domain)
    logs = tuple(_continued(well, padded, cutoff) for well in wells)
    made_for = tuple(well.name for well in wells), axis, cutoff
    return ContinuedWells(made_for, padded, logs, _covariance(wells, logs, axis, cutoff))


def build_background(
    wells: Sequence[TimedWell],
    structure: Structure,
    dip: Dip,
    geometry: Geometry,
    cutoff: float,
    compaction: float = 0.0,
    continued: ContinuedWells | None = None,
) -> Background:
    """Carry the wells' logs along the structure, average them and remove all above `cutoff` (Hz).

    At each sample a well counts with the inverse square of the distance to where it met that bed, and
    hardly at all where it has no sonic there. `compaction`, from 0 to 1, is the share of the logs' trend that
    belongs to burial and so stays at its time; the rest moves with the beds. Wells off the line are left out.
    """
    wells, axis = _usable(wells, structure), structure.axis
    if continued is None or continued.made_for != (tuple(well.name for well in wells), axis, cutoff):
        continued = continue_wells(wells, structure, cutoff)
    padded, logs, covariance = continued.padded, continued.logs, continued.covariance
    margin = padded.nearest(axis.start)
    nearness = [_nearness(geometry, well, structure) for well in wells]

    def places_of(times: Floats) -> Floats:
        return (times - axis.start) / axis.step

    def carry(block: slice) -> Floats:
        ages = Structure(structure.age[block], axis).age_at(padded.values[None])
        (total, burial), weights = np.zeros((2, 3, *ages.shape), np.float32), np.zeros(ages.shape, np.float32)
        for well, log, near in zip(wells, logs, nearness, strict=True):
            times, known = structure.times_at_well(well, ages), log.axis.values
            places = (times.reshape(1, -1) - log.axis.start) / log.axis.step
            read = sample_rows(np.vstack([log.weight, log.values, log.trend]), places).astype(np.float32)
            (weight,), values, trend = np.split(read.reshape(-1, *ages.shape), [1, 4])
            weight *= near[block] if near.shape[1] == 1 else sample_rows(near[block], places_of(times))
            in_place = np.array([np.interp(padded.values, known, each) for each in log.trend], np.float32)
            weights += weight
            total += weight * values
            burial += weight * (in_place[:, None] - trend)
        carried = np.stack([total + np.float32(compaction) * burial, burial]) / weights
        smooth = low_pass(carried, axis.step, cutoff)
        return np.stack([*smooth, carried[0] - smooth[0]])[..., margin : margin + axis.count]

    smooth, burial, detail = np.concatenate(map_blocks(carry, len(geometry)), axis=2)
    p_velocity, s_velocity, density = np.exp(smooth, dtype=float)
    s_velocity = np.minimum(s_velocity, _LARGEST_VELOCITY_RATIO * p_velocity)
    # Copies, so that the logarithms are not kept alive.
    burial, detail = burial.copy(), detail.copy()
    model = ElasticModel(p_velocity, s_velocity, density, axis, geometry)
    return Background(model, cutoff, covariance, dip.slope, dip.continuity, detail, compaction, burial)


def _continued(well: TimedWell, around: Axis, cutoff: float) -> _ContinuedLogs:
    """Beyond its ends a log relaxes from its last level to its trend, and the trend levels off."""
    places, step = well.along(around.domain), around.step
    before = max(math.ceil((around.start - places[0]) / step), 0)
    after = max(math.ceil((places[-1] - around.end) / step), 0)
    axis = Axis(around.start - before * step, step, around.count + before + after, around.domain)
    upscaled, times = upscale(well, axis), axis.values
    values = np.log([upscaled.p_velocity, upscaled.s_velocity, upscaled.density])
    logged = upscaled.logged | (np.arange(axis.count) == axis.nearest(places[0]))
    inside = np.clip(times, *times[logged][[0, -1]])
    beyond, centre = times - inside, times[logged].mean()
    # Over less than a period of the cut-off, a gradient is bedding and not a trend; this damps it.
    spread = np.mean((times[logged] - centre) ** 2) + (0.25 / cutoff) ** 2
    gradient = values[:, logged] @ (times[logged] - centre) / (logged.sum() * spread)
    reach = min(_TREND_REACH, max(float(np.ptp(places)), step) / 2)
    course = inside + reach * np.tanh(beyond / reach) - centre
    trend = values[:, logged].mean(axis=1, keepdims=True) + gradient[:, None] * course
    rest, end = (values - trend)[:, logged], math.ceil(0.5 / cutoff / step)
    level = np.where(beyond < 0, rest[:, :end].mean(axis=1)[:, None], rest[:, -end:].mean(axis=1)[:, None])
    values = np.where(logged, values, trend + level * np.exp(-np.abs(beyond) * cutoff / 2))
    sonic = np.where(
        upscaled.logged, well.mean_on(axis, 1.0 if well.trust is None else well.trust.values[0]), 1
    )
    weight = _UNLOGGED_WEIGHT + sonic * np.exp(-((4 * beyond * cutoff) ** 2))
    return _ContinuedLogs(axis, values, trend, logged, weight)


def _nearness(geometry: Geometry, well: TimedWell, structure: Structure) -> Floats:
    """Inverse squared distance along the line, or over the map, in trace spacings.

    It is (position, sample of the well's time), with one sample for a vertical well.
    """
    axis = structure.axis if well.source.trajectory else structure.axis.part(slice(1))
    if structure.surroundings:
        return 1 / (structure.surroundings.distances_along(well, axis.values) ** 2 + 0.25)
    steps = np.hypot(np.diff(geometry.x), np.diff(geometry.y))
    located = steps.size > 0 and bool(np.all(steps > 0))
    along = np.cumsum([0.0, *(steps / np.median(steps) if located else np.ones(steps.size))])
    return 1 / ((along[:, None] - along[well.positions_on(axis, len(along))]) ** 2 + 0.25)


def _covariance(
    wells: Sequence[TimedWell], logs: Sequence[_ContinuedLogs], axis: Axis, cutoff: float
) -> Floats:
    """Of the logs about their low-passed selves, within the section if enough of them lies there.

    A sample counts by its `rock_weight`.
    """
    within = [log.logged & (log.axis.values >= axis.start) & (log.axis.values <= axis.end) for log in logs]
    if sum(used.sum() for used in within) < _LEAST_SAMPLES:
        within = [log.logged for log in logs]
    total, count = np.zeros((3, 3)), 0.0
    for well, log, used in zip(wells, logs, within, strict=True):
        weight = (well.rock_weight_on(log.axis) + _UNLOGGED_WEIGHT) * used
        rest = (log.values - low_pass(log.values, axis.step, cutoff)) * np.sqrt(weight)
        # An estimated curve follows its source exactly, which real rock does not.
        estimated = np.array([~well.measured_on(log.axis, role) for role in ELASTIC_ROLES])
        total += rest @ rest.T + np.diag(np.sum(estimated * rest**2, axis=1) / 3)
        count += weight.sum()
    return total / count + _LEAST_DEVIATION**2 * np.eye(3)
