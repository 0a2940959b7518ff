"""What a tied well says of a target: the starting model, its spread, the rock trends and the pay."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..data import Axis, Flags, Floats, Mode, TimedWell, Wavelet
from ..data.units import MILLISECOND
from ..errors import Unavailable
from ..lithology.labels import in_intervals
from ..physics.reflection import Medium
from ..physics.upscaling import resample_log, well_reflectivity
from ..signals.runs import flagged_runs
from ..wavelets.operations import synthesise
from .layers import Layers, blocked
from .trends import BRINE_SAND, GAS_SAND, SHALE, Trends, fit_trends, with_gas
from .waveform import Prior

_LOG_STEP = 1 * MILLISECOND
_ENCASING_SAMPLES = 12
_THINNEST_BLOCK = 4
_TREND_REACH = 150 * MILLISECOND
_BOUND_MARGIN = 0.05
_LEAST_SPREAD = 0.015
_FLUID_SPREAD = 0.5
"""Of a clean sand, as a share of the change from brine to gas."""
_PICKING_ERROR = 3 * MILLISECOND


def _rock_of(facies: str) -> str | None:
    words = facies.lower().replace("-", " ").replace("_", " ").split()
    if "gas" in words:
        return GAS_SAND
    if "oil" in words:
        return None
    return BRINE_SAND if {"sand", "sandstone"} & set(words) else SHALE if "shale" in words else None


def _logged_as(well: TimedWell, rock: str) -> Flags:
    """The log samples whose facies name says that they are this rock."""
    return in_intervals(well, (each for each in well.source.facies if _rock_of(each.name) == rock))


def thickest_gas(well: TimedWell) -> tuple[float, float] | None:
    """The two-way times of the top and base of the thickest logged gas sand."""
    edges = flagged_runs(_logged_as(well, GAS_SAND))
    spans = [(float(well.pp_time[first]), float(well.pp_time[stop - 1])) for first, stop in edges]
    return max(spans, key=lambda span: span[1] - span[0], default=None)


def logged_pay(well: TimedWell, top: float, base: float) -> float | None:
    """Vertical metres of gas sand between two times; None without facies, or if the logs stop short."""
    if not well.source.facies or not well.pp_time[0] <= top < base <= well.pp_time[-1]:
        return None
    inside = (well.pp_time >= top) & (well.pp_time < base)
    return float(np.gradient(well.depth)[inside & _logged_as(well, GAS_SAND)].sum())


def _logs(well: TimedWell) -> Floats:
    return np.column_stack([well.p_velocity, well.s_velocity, well.density])


def well_trends(well: TimedWell, top: float, base: float) -> Trends:
    """Trends through each rock's logs near the target, or anywhere in the well if it has none near."""
    near = (well.pp_time >= top - _TREND_REACH) & (well.pp_time <= base + _TREND_REACH)
    rocks = {rock: _logged_as(well, rock) for rock in (SHALE, BRINE_SAND, GAS_SAND)}
    return fit_trends(
        {rock: _logs(well)[found & near if (found & near).any() else found] for rock, found in rocks.items()}
    )


def well_prior(
    well: TimedWell, top: float, base: float, count: int, trends: Trends, thickness_spread: float
) -> Prior:
    """The logs between two times in `count` blocks.

    A layer may stray as far as the logs do within the blocks, and a sandy one may also change its fluid.
    With one variance for all layers, as Pan has, shales drift into the gas field.
    The bounds are the logs' extremes, widened to hold brine sand and gas sand.
    """
    inside, margin = round((base - top) / _LOG_STEP), _ENCASING_SAMPLES * _LOG_STEP
    span = f"{top / MILLISECOND:.0f}–{base / MILLISECOND:.0f} ms"
    if top - margin < well.pp_time[0] or base + margin > well.pp_time[-1]:
        raise Unavailable(f"The logs of {well.name} do not cover the target, {span}, and the rock around it.")
    if inside < count * _THINNEST_BLOCK:
        raise Unavailable(f"The target, {span} at {well.name}, is too thin for {count} layers: use fewer.")
    axis = Axis(top - margin + _LOG_STEP / 2, _LOG_STEP, inside + 2 * _ENCASING_SAMPLES)
    logs = np.exp(np.column_stack([resample_log(well.pp_time, log, axis) for log in np.log(_logs(well)).T]))
    layers = blocked(logs, top, _LOG_STEP, _ENCASING_SAMPLES, count, _THINNEST_BLOCK)
    brine = trends.rock(BRINE_SAND, np.median(logs[:, 1] * logs[:, 2]))
    gas = np.array(with_gas(Medium(*brine)))
    blocks = layers.values[np.searchsorted(layers.times, axis.values), :3]
    bedding = np.cov(np.log(logs / blocks).T) + _LEAST_SPREAD**2 * np.eye(3)
    sandy, fluid = trends.sand_fraction(layers.p_impedance, layers.s_impedance), np.log(gas / brine)
    covariance = bedding + (_FLUID_SPREAD * sandy[:, None, None]) ** 2 * np.outer(fluid, fluid)
    rocks = np.vstack([logs, brine, gas])
    bounds = np.array([(1 - _BOUND_MARGIN) * rocks.min(axis=0), (1 + _BOUND_MARGIN) * rocks.max(axis=0)])
    return Prior(layers, covariance, bounds, thickness_spread, _PICKING_ERROR)


def surrounding_synthetics(
    well: TimedWell, layers: Layers, rays: Floats, wavelets: Sequence[Wavelet], axis: Axis
) -> Floats:
    """(2, ray parameter, sample): the well's primaries from above the target, and from below it."""
    top, base = layers.times[[0, -1]]
    parts = []
    for outside, encasing in (
        (well.pp_time < top, layers.values[0]),
        (well.pp_time > base, layers.values[-1]),
    ):
        p_velocity, s_velocity, density = np.where(outside[:, None], _logs(well), encasing[:3]).T
        stripped = replace(well, p_velocity=p_velocity, s_velocity=s_velocity, density=density)
        reflectivity = (well_reflectivity(stripped, axis, p, Mode.PP) for p in rays)
        parts.append(list(map(synthesise, reflectivity, wavelets)))
    return np.array(parts)
