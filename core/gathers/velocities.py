"""Flat layers for ray tracing from the velocities of seismic processing.

Stacking velocities are taken as RMS velocities, which holds for gentle dip, weak anisotropy and offsets
no longer than the depth. Times are two-way and in seconds, velocities in m/s.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..data import Domain, Floats, VelocityModel

_STEP = 0.008
_THINNEST_INTERVAL = 0.04
"""Dix's differences magnify the rounding of picks that lie closer than this."""
_P_VELOCITIES = (300.0, 7500.0)
_VELOCITY_RATIOS = (2**0.5, 10.0)


@dataclass(frozen=True, eq=False)
class Intervals:
    """`values[k]` holds from `bases[k - 1]`, or 0, down to `bases[k]`, and the last one below that too.

    `doubtful` counts the picks that gave no possible rock.
    """

    bases: Floats
    values: Floats
    doubtful: int = 0

    def means_between(self, times: Floats) -> Floats:
        bases = np.concatenate([[0.0], self.bases, [max(self.bases[-1], times[-1]) + 1]])
        integral = np.append(0.0, np.cumsum(np.diff(bases) * np.append(self.values, self.values[-1])))
        return np.diff(np.interp(times, bases, integral)) / np.diff(times)


def _spaced(times: Floats, velocities: Floats) -> list[tuple[float, float]]:
    """Picks far enough apart to difference. A lone one at time 0 stands for a constant velocity."""
    picks, previous = [], 0.0
    for time, velocity in zip(times.tolist(), velocities.tolist(), strict=True):
        if time - previous >= _THINNEST_INTERVAL * 0.999:
            picks.append((time, velocity))
            previous = time
    return picks or [(_THINNEST_INTERVAL, float(velocities[-1]))]


def dix_intervals(times: Floats, rms_velocities: Floats) -> Intervals:
    """V² = (V₂² t₂ − V₁² t₁) / (t₂ − t₁) (Dix 1955). A pick that gives no possible rock is left out."""
    picks = _spaced(times, rms_velocities)
    kept = picks[:1]
    values = [picks[0][1]]
    for time, velocity in picks[1:]:
        above, velocity_above = kept[-1]
        square = (velocity**2 * time - velocity_above**2 * above) / (time - above)
        if _P_VELOCITIES[0] ** 2 <= square <= _P_VELOCITIES[1] ** 2:
            kept.append((time, velocity))
            values.append(square**0.5)
    return Intervals(np.array(kept)[:, 0], np.array(values), len(picks) - len(kept))


def given_intervals(times: Floats, velocities: Floats) -> Intervals:
    """Each velocity holds down to its time; in a list that starts at time 0, down from its time."""
    if times[0] > 0:
        return Intervals(times, velocities)
    first = np.count_nonzero(times <= 0) - 1
    return Intervals(np.append(times[first + 1 :], max(times[-1], 0) + _STEP), velocities[first:])


def velocity_ratios(times: Floats, ps_velocities: Floats, p_velocity: Intervals) -> Intervals:
    """Vp/Vs in intervals of PP time, from PS stacking velocities at PS times.

    The moveout of a converted wave obeys V² t = Σ h (Vp + Vs), with t = Σ h (1/Vp + 1/Vs) (Tessmer and
    Behle 1988, as used in Zhang 3.5). An interval of constant γ = Vp/Vs that takes the P wave τ one way
    therefore has Δt = (1 + γ) τ and Δ(V² t) = (1 + 1/γ) ∫ Vp² dτ, which fix τ and γ. For a single
    layer this is Vs = V² / Vp. A ratio outside √2 to 10 is held at the limit.
    """
    picks = _spaced(times, ps_velocities)
    grid = np.arange(0, picks[-1][0] + 2 * _STEP, _STEP)
    moment = np.append(0.0, np.cumsum(p_velocity.means_between(grid) ** 2) * _STEP / 2)
    trials = np.geomspace(_VELOCITY_RATIOS[1], _VELOCITY_RATIOS[0], 200)
    bases, ratios, doubtful = [0.0], [], 0
    ps_time = ps_moment = 0.0
    for time, velocity in picks:
        ends = bases[-1] + 2 * (time - ps_time) / (1 + trials)
        gains = (1 + 1 / trials) * (np.interp(ends, grid, moment) - np.interp(bases[-1], grid, moment))
        wanted = velocity**2 * time - ps_moment
        gain = float(np.clip(wanted, gains[0], gains[-1]))
        doubtful += gain != wanted
        ratios.append(float(np.interp(gain, gains, trials)))
        bases.append(bases[-1] + 2 * (time - ps_time) / (1 + ratios[-1]))
        ps_time, ps_moment = time, ps_moment + gain
    return Intervals(np.array(bases[1:]), np.array(ratios), doubtful)


def mean_intervals(functions: Sequence[Intervals]) -> Intervals:
    """At each time, the mean of the functions that reach it."""
    times = np.arange(np.ceil(max(function.bases[-1] for function in functions) / _STEP) + 1) * _STEP
    values = [
        np.where(times[:-1] <= function.bases[-1], function.means_between(times), np.nan)
        for function in functions
    ]
    return Intervals(times[1:], np.nanmean(values, axis=0), sum(function.doubtful for function in functions))


def lateral_spread(functions: Sequence[Intervals]) -> float:
    """The largest relative departure from the mean of the average velocity down to a time that all reach."""
    times = np.array([0.0, min(function.bases[-1] for function in functions)])
    averages = np.array([function.means_between(times)[0] for function in functions])
    return float(np.abs(averages / averages.mean() - 1).max())


def ratios_of(model: VelocityModel) -> Intervals:
    return Intervals(model.vertical_time(Domain.PP_TIME)[1:], model.p_velocity / model.s_velocity)


def layered_model(p_velocity: Intervals, ratios: Intervals) -> VelocityModel:
    times = np.append(0.0, p_velocity.bases)
    depth = np.append(0.0, np.cumsum(p_velocity.values * np.diff(times) / 2))
    return VelocityModel(depth, p_velocity.values, p_velocity.values / ratios.means_between(times))


def rms_velocities(model: VelocityModel, domain: Domain) -> Floats:
    """The stacking velocity of the PP or PS reflection from the base of each layer."""
    upward = model.p_velocity if domain is Domain.PP_TIME else model.s_velocity
    moment = np.cumsum(np.diff(model.depth) * (model.p_velocity + upward))
    return np.sqrt(moment / model.vertical_time(domain)[1:])


def mean_model(models: Sequence[VelocityModel]) -> VelocityModel:
    """The mean slowness, at each depth, of the models that reach it."""
    depth = max(models, key=lambda model: model.depth[-1]).depth
    middles = (depth[1:] + depth[:-1]) / 2
    slowness = [
        [
            np.interp(middles, model.depth, 1 / np.append(velocity, velocity[-1]), right=np.nan)
            for velocity in (model.p_velocity, model.s_velocity)
        ]
        for model in models
    ]
    return VelocityModel(depth, *(1 / np.nanmean(slowness, axis=0)))
