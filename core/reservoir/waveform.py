"""Damped Gauss-Newton inversion of one gather for its layers (Pan, Young and Castagna 1994, eqs. 1-3).

It minimises |w (d − f(m))|² + (m − m₀)ᵀ C⁻¹ (m − m₀). The unknowns are the logarithms of each layer's Vp, Vs,
density and two-way time, and the time of the top. The encasing rock is fixed.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from scipy.linalg import block_diag

from ..data import Floats
from ..progress import checkpoint
from .layers import Layers
from .seismograms import Modeller

_DIFFERENCE = 1e-6
_LARGEST_SHEAR_RATIO = 0.72
"""Of Vs to Vp: a Poisson's ratio of about zero."""
_THINNEST, _THICKEST = 0.02, 4.0
"""A layer's time, over that in the a priori model."""
_TOP_REACH = 4.0
_STAGES = ((0.5, 0.7), (0.75, 1.4))
"""The early stages: their share of the ray parameters, and their low-pass over the peak frequency."""
_STAGE_ITERATIONS = 3
_STRETCHES = (1.0, 2 / 3, 1.5)
_MARQUARDT = 10.0 ** np.arange(-6, 2)
_LONGEST_STEP = 0.7


class Stop(IntEnum):
    """Why the iterations ended."""

    FITTED = 0
    SETTLED = 1
    ITERATIONS = 2


@dataclass(frozen=True)
class Stopping:
    """The residual's power below the data's (dB), the most iterations, and the least relative change."""

    residual_decibels: float = 20.0
    iterations: int = 15
    least_change: float = 0.005


@dataclass(frozen=True, eq=False)
class Prior:
    """`covariance` is that of ln Vp, ln Vs and ln density: 3×3, or one such matrix a layer.

    `bounds` is (2, 3): the least and greatest Vp, Vs and density.
    `thickness_spread` is the standard deviation of a layer's ln time, and `top_spread` that of the top (s).
    """

    layers: Layers
    covariance: Floats
    bounds: Floats
    thickness_spread: float
    top_spread: float


@dataclass(frozen=True, eq=False)
class Fit:
    """`cost` is the objective; `residual` is the weighted power of the residual over that of the data."""

    layers: Layers
    cost: float
    residual: float
    stop: Stop


class _Objective:
    def __init__(self, modeller: Modeller, data: Floats, weights: Floats, prior: Prior) -> None:
        self.modeller, self.data, self.weights, self.prior = modeller, data, weights, prior
        count = prior.layers.count
        self.centre = self.pack(prior.layers)
        rocks = np.broadcast_to(np.linalg.inv(prior.covariance), (count, 3, 3))
        blocks = [block for rock in rocks for block in (rock, prior.thickness_spread**-2)]
        self.precision = block_diag(*blocks, (modeller.step / prior.top_spread) ** 2)
        times, reach = self.centre[3::4], _TOP_REACH * prior.top_spread / modeller.step
        self.low, self.high = (
            np.append(np.column_stack([np.tile(np.log(rock), (count, 1)), times + np.log(factor)]), top)
            for rock, factor, top in zip(
                prior.bounds, (_THINNEST, _THICKEST), self.centre[-1] + np.array([-reach, reach]), strict=True
            )
        )

    def pack(self, layers: Layers) -> Floats:
        unknowns = np.column_stack([layers.values[1:-1, :3], np.diff(layers.times)])
        return np.append(np.log(unknowns), layers.top / self.modeller.step)

    def unpack(self, unknowns: Floats) -> Layers:
        shape, values = unknowns.shape[:-1], self.prior.layers.values
        values = np.broadcast_to(values, (*shape, *values.shape)).copy()
        values[..., 1:-1, :] = np.exp(unknowns[..., :-1]).reshape(*shape, -1, 4)
        values[..., 3] *= values[..., 0] / 2
        return Layers(values, unknowns[..., -1] * self.modeller.step)

    def bounded(self, unknowns: Floats) -> Floats:
        unknowns = np.clip(unknowns, self.low, self.high)
        unknowns[1::4] = np.minimum(unknowns[1::4], unknowns[:-1:4] + np.log(_LARGEST_SHEAR_RATIO))
        return unknowns

    def residuals(self, unknowns: Floats, stage: tuple[float, float] | None) -> Floats:
        residuals = self.weights * (self.data - self.modeller.traces(self.unpack(unknowns)))
        if stage is not None:
            share, cut = stage
            times = self.modeller.step * np.arange(self.modeller.samples)
            smoothing = np.exp(
                -2 * (np.pi * cut * self.modeller.peak_frequency * (times - times[:, None])) ** 2
            )
            kept = residuals[..., : max(round(share * len(self.data)), 2), :]
            residuals = kept @ (smoothing / smoothing.sum(axis=0).max())
        return residuals.reshape(*unknowns.shape[:-1], -1)

    def cost(self, unknowns: Floats, residuals: Floats) -> float:
        departure = unknowns - self.centre
        return float(residuals @ residuals + departure @ self.precision @ departure)

    def step(self, unknowns: Floats, stage: tuple[float, float] | None) -> tuple[Floats, Floats]:
        """The next model and its residuals. Marquardt's damping grows until the cost falls."""
        probes = self.residuals(np.vstack([unknowns, unknowns + _DIFFERENCE * np.eye(len(unknowns))]), stage)
        residuals, derivatives = probes[0], (probes[0] - probes[1:]) / _DIFFERENCE
        descent = derivatives @ residuals - self.precision @ (unknowns - self.centre)
        free = ~(((unknowns <= self.low) & (descent < 0)) | ((unknowns >= self.high) & (descent > 0)))
        hessian = (derivatives @ derivatives.T + self.precision)[np.ix_(free, free)]
        before, change = self.cost(unknowns, residuals), np.zeros_like(unknowns)
        for damping in _MARQUARDT * np.diag(hessian).mean():
            change[free] = np.linalg.solve(hessian + damping * np.eye(len(hessian)), descent[free])
            if np.abs(change[:-1]).max() <= _LONGEST_STEP:
                trial = self.bounded(unknowns + change)
                left = self.residuals(trial, stage)
                if self.cost(trial, left) < before:
                    return trial, left
        return unknowns, residuals


def _staged(objective: _Objective, stretch: float) -> Floats:
    """The a priori model with its layers stretched, fitted on small p and low frequencies."""
    unknowns = objective.centre.copy()
    unknowns[3::4] += np.log(stretch)
    unknowns = objective.bounded(unknowns)
    for stage in _STAGES:
        for _ in range(_STAGE_ITERATIONS):
            unknowns, _ = objective.step(unknowns, stage)
    return unknowns


def _iterate(objective: _Objective, unknowns: Floats, stopping: Stopping) -> Fit:
    power, stop = float(np.sum((objective.weights * objective.data) ** 2)), Stop.ITERATIONS
    residuals, enough = objective.residuals(unknowns, None), power * 10 ** (-stopping.residual_decibels / 10)
    for number in range(1, stopping.iterations + 1):
        checkpoint()
        before = unknowns
        unknowns, residuals = objective.step(unknowns, None)
        # Starts can be compared only once each has had a stage on all the data.
        if number >= _STAGE_ITERATIONS and residuals @ residuals < enough:
            stop = Stop.FITTED
        elif np.abs(unknowns - before)[:-1].max() < stopping.least_change:
            stop = Stop.SETTLED
        if stop is not Stop.ITERATIONS:
            break
    cost = objective.cost(unknowns, residuals)
    return Fit(objective.unpack(unknowns), cost, float(residuals @ residuals) / power, stop)


def invert_gather(
    modeller: Modeller,
    data: Floats,
    weights: Floats,
    prior: Prior,
    stopping: Stopping,
    neighbour: Layers | None = None,
) -> Fit:
    """`data` and `weights` are (ray parameter, sample); a weight is 1 over the noise, and 0 where muted.

    Thickness has local minima, so the best of several starts is kept: the a priori model, and either a
    `neighbour`'s result or the a priori model thinned and thickened.
    """
    objective = _Objective(modeller, data, weights, prior)
    starts = [_staged(objective, stretch) for stretch in ((1.0,) if neighbour else _STRETCHES)]
    if neighbour:
        starts.append(objective.bounded(objective.pack(neighbour)))
    return min((_iterate(objective, start, stopping) for start in starts), key=lambda fit: fit.cost)


def misfit_map(
    modeller: Modeller,
    data: Floats,
    weights: Floats,
    layers: Layers,
    pair: tuple[tuple[int, int], tuple[int, int]],
    changes: Floats,
) -> Floats:
    """The residual's share of the data's power as two parameters take these relative changes (Pan's fig. 4).

    Each of `pair` is a layer, from 0, and one of `PROPERTIES`. The first runs along the result's first axis.
    """
    (first_layer, first_property), (second_layer, second_property) = pair
    rows = []
    for change in changes:
        checkpoint()
        values = np.tile(layers.values, (len(changes), 1, 1))
        values[:, first_layer + 1, first_property] *= 1 + change
        values[:, second_layer + 1, second_property] *= 1 + changes
        traces = modeller.traces(Layers(values, layers.top))
        rows.append(np.sum((weights * (data - traces)) ** 2, axis=(1, 2)))
    return np.array(rows) / np.sum((weights * data) ** 2)
